"""A `Problem` and a method become a linear system: its weights, start, solution and gain."""
