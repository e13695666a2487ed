"""Reading and writing files: a module or a folder for each kind, over the shared reader in `tables`."""
