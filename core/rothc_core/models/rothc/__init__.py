"""RothC-26.3, monthly and in continuous form."""
