"""`Method`, the classical families, their names, quadrature weights and method files."""
