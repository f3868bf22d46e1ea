"""Coefficients and weights as source code."""
