"""The map window. All its modules but `extra` need the maps extra."""
