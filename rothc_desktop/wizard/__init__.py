"""The scenario wizard."""
