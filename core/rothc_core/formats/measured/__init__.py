"""Tables of measured carbon and radiocarbon."""
