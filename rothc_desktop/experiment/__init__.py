"""The experiment window."""
