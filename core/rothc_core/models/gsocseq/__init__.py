"""FAO's GSOCseq procedure on arrays of cells: its three phases, under standard RothC or FAO's own rules."""
