"""A user's kernel, f and interval become one checked `Problem`."""
