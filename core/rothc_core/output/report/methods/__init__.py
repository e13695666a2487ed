"""A paper's methods paragraph, written from what was run."""
