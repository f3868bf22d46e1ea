"""What a formula is: its kinds, the classical families, order conditions and weights."""
