"""The graph window."""
