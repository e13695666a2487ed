"""A field experiment: its plots run together, set against their samples, calibrated and carried on."""
