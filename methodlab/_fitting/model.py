"""The linear map from the unknowns to f, and a small least-squares problem that stands for it.

The integrals are smooth in x. So with many samples, they are found only at the Chebyshev points of
short cells and interpolated, and the samples of a cell are reduced to one row for each such point.
Time and memory then grow only in proportion to the samples.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from .._errors import MethodLabError
from .._volterra.linear.direct import Array, triangle_of
from .basis import DEGREE, LOCAL, Basis
from .response import Response, Summed

_POINTS = chebyshev.chebpts1(8)
_FROM_VALUES = np.linalg.inv(chebyshev.chebvander(_POINTS, len(_POINTS) - 1))
_CELLS_AN_INTERVAL = 3

_NODES, _WEIGHTS = (np.array(np.polynomial.legendre.leggauss(6)) + [[1], [0]]) / 2
_PIECES_AT_ONCE = 2**14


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


def forward_matrix(
    response: Response, basis: Basis, x: Array, progress: Callable[[float], object]
) -> Array:
    """A row for each distance x from a: the splines' columns, then an offset and an impulse.

    The kernel is integrated against each spline, so nothing divides by k(x, x). Gauss's rule runs
    on pieces cut at the knots and at the kernel's own cuts. Over many decades, y - a and the lag
    x - y cannot both be held as a difference from x. So the half of the range near a is measured
    from a, and the half near x from x.
    """
    y_cuts = np.union1d(basis.knots(), response.y_cuts)
    at_once = max(_PIECES_AT_ONCE // (len(y_cuts) + len(response.lag_cuts)), 1)
    blocks = []
    for first in range(0, len(x), at_once):
        rows = x[first : first + at_once]
        halves = (_half(response, basis, rows, y_cuts, is_near_x) for is_near_x in (False, True))
        blocks.append(sum(halves))
        progress(first / len(x))
    if not np.isfinite(splines := np.vstack(blocks)).all():
        raise MethodLabError("the kernel is not finite somewhere; it needs a value wherever y < x")
    return np.column_stack(
        [splines, np.ones(len(x)), response.at(x, 0 * x, x) * x**-response.alpha]
    )


def _rule(alpha: float, is_on_diagonal: Array) -> tuple[Array, Array]:
    """Gauss's nodes and weights on [0, 1]; Jacobi's where the integrand is like t^-alpha."""
    if not alpha:
        return _NODES, _WEIGHTS
    from scipy.special import roots_sh_jacobi

    nodes, weights = roots_sh_jacobi(len(_NODES), 1 - alpha, 1 - alpha)
    return (
        np.where(is_on_diagonal, nodes, _NODES),
        np.where(is_on_diagonal, weights * nodes**alpha, _WEIGHTS),
    )


def _half(response: Response, basis: Basis, x: Array, y_cuts: Array, is_near_x: bool) -> Array:
    own, mirrored = (response.lag_cuts, y_cuts) if is_near_x else (y_cuts, response.lag_cuts)
    ends = np.hstack([np.tile([0, np.inf, *own], (len(x), 1)), x[:, None] - mirrored])
    ends = np.sort(np.clip(ends, 0, x[:, None] / 2))
    row, piece = np.nonzero(widths := np.diff(ends))
    width, end = widths[row, piece, None], x[row, None]
    nodes, weights = _rule(response.alpha, is_near_x & (ends[row, piece, None] == 0))
    near = ends[row, piece, None] + width * nodes
    y, lag = (end - near, near) if is_near_x else (near, end - near)
    terms = response.at(np.broadcast_to(end, y.shape), y, lag) * width * weights
    terms *= lag**-response.alpha if response.alpha else 1
    first = basis.interval(y[:, len(_NODES) // 2])
    local, moments = basis.coordinate(y) - first[:, None], []
    for _ in range(DEGREE + 1):
        moments.append(terms @ np.ones(len(_NODES)))
        terms *= local
    places = (row * basis.size + first)[:, None] + np.arange(DEGREE + 1)
    integrals = np.transpose(moments) @ LOCAL
    return np.bincount(places.ravel(), integrals.ravel(), len(x) * basis.size).reshape(len(x), -1)
