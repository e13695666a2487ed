"""A map's own files: its set-up, the survey of its layers, and the record of a run."""
