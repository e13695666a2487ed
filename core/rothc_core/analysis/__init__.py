"""What is built on model runs: inverse modes, fits, comparisons, uncertainty and batches."""
