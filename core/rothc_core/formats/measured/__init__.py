"""The parts of a table of measurements: its columns, its layers, and which rows belong together."""
