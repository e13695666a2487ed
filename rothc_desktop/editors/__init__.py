"""Editors for weather, land management and measurements, and the import dialog."""
