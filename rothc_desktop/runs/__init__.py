"""Dialogs that run the model."""
