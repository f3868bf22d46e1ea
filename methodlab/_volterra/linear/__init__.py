"""The three arithmetics and the triangular solvers. They know nothing of methods or equations."""
