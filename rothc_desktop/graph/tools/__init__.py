"""The tools beside the graph."""
