"""The quadrature of a scheme: a method's own weights, or its fractional ones."""
