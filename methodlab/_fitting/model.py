"""The linear map from the unknowns to f, and a small least-squares problem that stands for it.

The integrals are smooth in x. So with many samples, they are found only at the Chebyshev points of
short cells and interpolated, and the samples of a cell are reduced to one row for each such point.
Time and memory then grow only in proportion to the samples.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from .._volterra.linear.dense import Array, triangle_of
from .basis import Basis
from .forward import forward_matrix
from .response import Response
from .summed import Summed

_POINTS = chebyshev.chebpts1(8)
_FROM_VALUES = np.linalg.inv(chebyshev.chebvander(_POINTS, len(_POINTS) - 1))
_CELLS_AN_INTERVAL = 3


@dataclass(frozen=True, eq=False)
class _Cell:
    samples: slice
    nodes: slice
    x: Array

    def interpolation(self) -> Array:
        """From the values at its nodes to those at its samples."""
        unit = 2 * (self.x - self.x[0]) / (self.x[-1] - self.x[0] or 1) - 1
        return chebyshev.chebvander(unit, len(_POINTS) - 1) @ _FROM_VALUES


def _ends_of_cells(response: Response, basis: Basis, x: Array) -> list[int]:
    cuts = np.union1d(basis.knots(_CELLS_AN_INTERVAL), response.lag_cuts)
    return sorted({0, *np.searchsorted(x, cuts).tolist(), len(x)})


class Model:
    """The unknowns are the splines' coefficients, an offset and an impulse."""

    def __init__(
        self,
        response: Response | Summed,
        basis: Basis,
        x: Array,
        progress: Callable[[float], object],
    ) -> None:
        """x holds the sorted distances from a."""
        self.basis, self._cells = basis, []
        nodes: list[Array] = []
        ends = [] if isinstance(response, Summed) else _ends_of_cells(response, basis, x)
        is_alone = np.ones(len(x), bool)
        for first, end in zip(ends, ends[1:]):
            if end - first > len(_POINTS):
                count = len(nodes) * len(_POINTS)
                rows = slice(count, count + len(_POINTS))
                self._cells.append(_Cell(slice(first, end), rows, x[first:end]))
                nodes.append(x[first] + (x[end - 1] - x[first]) * (_POINTS + 1) / 2)
                is_alone[first:end] = False
        self._alone, self._count = np.flatnonzero(is_alone), len(x)
        self.points, self.kernel_noise = np.concatenate([*nodes, x[is_alone]]), response.noise
        if isinstance(response, Summed):
            matrix = response.matrix(basis, self.points)
        else:
            matrix = forward_matrix(response, basis, self.points, progress)
        self.has_impulse = bool(np.isfinite(matrix[:, -1]).all() and matrix[:, -1].any())
        matrix[:, -1] = matrix[:, -1] if self.has_impulse else 0
        self.matrix = matrix

    def at_samples(self, at_points: Array) -> Array:
        """From the values of a smooth function at the model's `points`."""
        f = np.empty(self._count)
        f[self._alone] = at_points[len(self.points) - len(self._alone) :]
        for cell in self._cells:
            f[cell.samples] = cell.interpolation() @ at_points[cell.nodes]
        return f

    def reduced(self, columns: Array, f: Array, deviations: Array) -> Array:
        """Few rows with the same weighted least squares: `columns`, given at the points, and f."""
        alone = np.column_stack([columns[len(self.points) - len(self._alone) :], f[self._alone]])
        blocks = [alone / deviations[self._alone, None]]
        for cell in self._cells:
            rows = np.column_stack([cell.interpolation(), f[cell.samples]])
            triangle = triangle_of(rows / deviations[cell.samples, None])
            blocks.append(
                np.column_stack([triangle[:, :-1] @ columns[cell.nodes], triangle[:, -1]])
            )
        return np.vstack(blocks)
