"""The carbon models, and the one engine that runs all but the whole of CENTURY."""
