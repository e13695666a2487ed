"""Scenario files: ours, and the way in to those of other programs."""
