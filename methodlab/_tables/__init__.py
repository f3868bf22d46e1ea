"""A table of cells, and its formats."""
