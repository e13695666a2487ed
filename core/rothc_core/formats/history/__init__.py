"""Field histories, and the crops and amendments that a user adds for them."""
