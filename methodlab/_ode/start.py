"""Starting values by Radau IIA collocation, which has any order and is L-stable."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from mpmath import mp

from .._algebra.precision import precision
from .newton import Coupling, Newton
from .system import Slope, Space


class Radau:
    """For y^(d) = the sum of the slopes, with errors below those of a formula of that order."""

    def __init__(
        self, slopes: list[Slope], space: Space, h: Any, order: int, d: int, is_stiff: bool
    ) -> None:
        # s stages have the order 2s - 1, but only s on stiff problems.
        stages = max(order + d - 1 if is_stiff else 0, (order + d) // 2 + 1)
        nodes, matrix, last_rate = map(space.rounded, _tableau(stages, space.bits))
        weights = np.linalg.matrix_power(matrix * h, d)
        couplings = [Coupling(slope, weights, (nodes * h).tolist()) for slope in slopes]
        self.newton = Newton(couplings, space, is_mild=not is_stiff)
        self.h, self.nodes, self.last_rate = h, nodes[:, None], last_rate

    def values(self, t0: Any, y: np.ndarray, dy: np.ndarray | None, count: int) -> Iterator[Any]:
        stride = y * 0 if dy is None else dy * self.h  # h y', for y'' = f
        for j in range(count):
            known = y + self.nodes * stride
            stages = self.newton.solve(t0 + j * self.h, known, known, y)
            if dy is not None:
                stride = self.last_rate.dot(stages - y)
            y = stages[-1]
            yield y


@lru_cache(maxsize=32)
def _tableau(stages: int, bits: int) -> tuple[list[Any], list[list[Any]], list[Any]]:
    """The nodes c, the matrix A, and the last row of its inverse."""
    from scipy.special import roots_jacobi

    with precision(bits + 8 * stages + 20):
        inner = [
            mp.findroot(
                lambda x: mp.legendre(stages, x) - mp.legendre(stages - 1, x), (x, x + 1e-9)
            )
            for x in (roots_jacobi(stages - 1, 1, 0)[0].tolist() if stages > 1 else ())
        ]
        nodes = [(x + 1) / 2 for x in inner] + [mp.one]
        powers = mp.matrix([[c**k for k in range(stages)] for c in nodes])
        integrals = mp.matrix([[c ** (k + 1) / (k + 1) for k in range(stages)] for c in nodes])
        matrix = integrals * powers**-1
        return nodes, matrix.tolist(), (matrix**-1).tolist()[-1]
