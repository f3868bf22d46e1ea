"""Short formulas for sets that polynomial inequalities describe.

A formula's truth depends only on the signs of its irreducible factors. We list sign patterns that
between them cover every point, each with its truth, and find a short formula that agrees on all
of them. A listed pattern that no point has can cost brevity, but never changes the set.
"""
