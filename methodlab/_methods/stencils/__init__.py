"""Formulas on any nodes, and for y'' = f."""
