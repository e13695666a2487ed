"""Maps, apart from their files: judging layers, running cells, and adding them up."""
