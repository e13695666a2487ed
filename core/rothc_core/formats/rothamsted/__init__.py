"""The input file of Rothamsted's current RothC code."""
