"""Measured data: a spline for u, whose smoothness the data choose."""
