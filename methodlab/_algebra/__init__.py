"""Exact numbers, formulas, roots and power series. Knows nothing of methods."""
