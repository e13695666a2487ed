"""The experiment file, and the sheets that it names."""
