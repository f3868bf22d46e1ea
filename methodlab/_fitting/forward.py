"""The integral of the kernel against each spline, up to each x. Nothing divides by k(x, x).

Gauss's rule runs on pieces cut at the knots and at the kernel's own cuts. Over many decades, y - a
and the lag x - y cannot both be held as a difference from x. So the half of the range near a is
measured from a, and the half near x from x.
"""

from collections.abc import Callable

import numpy as np

from .._errors import MethodLabError
from .._volterra.linear.arithmetic import Array
from .basis import DEGREE, LOCAL, Basis
from .response import Response

_NODES, _WEIGHTS = (np.array(np.polynomial.legendre.leggauss(6)) + [[1], [0]]) / 2
_PIECES_AT_ONCE = 2**14


def forward_matrix(
    response: Response, basis: Basis, x: Array, progress: Callable[[float], object]
) -> Array:
    """A row for each distance x from a: the splines' columns, then an offset and an impulse."""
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
