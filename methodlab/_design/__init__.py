"""Families with free parameters, their admissible regions, and the optimiser."""
