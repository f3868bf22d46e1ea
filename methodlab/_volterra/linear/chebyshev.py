"""Interpolation along a run of indices, from those nearest to its Chebyshev points."""

import numpy as np

POINTS = 16


class Interpolation:
    """A polynomial's values at 0, ..., length - 1 are `basis` times its values at `nodes`.

    The nodes are indices, so nothing is ever evaluated off the grid. Both ends are among them.
    """

    def __init__(self, length: int) -> None:
        if length <= 4 * POINTS:  # too short to keep the points apart
            self.nodes, self.basis = np.arange(length), np.eye(length)
            return
        points = (1 - np.cos(np.linspace(0, np.pi, POINTS))) / 2
        self.nodes = np.rint(points * (length - 1)).astype(int)
        gaps = (self.nodes[:, None] - self.nodes) / length + np.eye(POINTS)
        distances = np.arange(length, dtype=float) - self.nodes[:, None]
        distances[:, self.nodes] = np.inf
        distances[range(POINTS), self.nodes] = 1
        terms = np.divide(1 / gaps.prod(axis=1)[:, None], distances, out=distances)
        terms /= terms.sum(axis=0)  # the barycentric formula
        self.basis = terms.T
