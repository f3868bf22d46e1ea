"""The kernel values of the start system, some of which lie above the diagonal."""

from functools import lru_cache

import numpy as np
import sympy as sp

from ..._formulas.interpolation import basis_values
from ..linear.arithmetic import Arithmetic, Array
from ..problem.grid import Grid
from ..problem.kernels import Kernel


def start_kernel(kernel: Kernel, grid: Grid, size: int, order: int) -> Array:
    """k(x_n, x_s) for n = 1, ..., size and s = 0, ..., size - 1.

    Above the diagonal, the method needs the smooth continuation of the kernel from below. The
    kernel's own values are used if they are that, and an extrapolation otherwise.
    """
    degree = min(max(order, 1), size)
    n, s = np.indices((size, size))
    n, x = n + 1, grid.first(size).nodes
    above = s > n
    if kernel.samples is not None:
        values = kernel.samples[abs(n - s)]
    else:
        values = kernel(x[n], x[np.minimum(s, n)])
    if not above.any():
        return values
    n, s = n[above], s[above]
    wanted = None if kernel.samples is not None else kernel(x[n], x[s])
    if wanted is None or not grid.arithmetic.is_finite(wanted).all():
        wanted = _extrapolated(kernel, grid, n, s, degree)
    elif not kernel.is_smooth_formula:
        low, usual, high = (_extrapolated(kernel, grid, n, s, degree + k) for k in (-1, 0, 1))
        rounding = 8**degree * 16 * grid.arithmetic.epsilon * abs(usual).max()
        uncertainty = max(abs(high - usual).max() * 4, abs(usual - low).max() / 4) + rounding
        if abs(wanted - high).max() > uncertainty or wanted.dtype != usual.dtype:
            wanted = usual
    values = values.astype(np.result_type(values, wanted))
    values[above] = wanted
    return values


def _extrapolated(kernel: Kernel, grid: Grid, n: Array, s: Array, degree: int) -> Array:
    """Along x, from k(x_s + j spacing, x_s) for j = 0, ..., degree."""
    arithmetic, spacing = grid.arithmetic, sp.S.One
    if kernel.samples is not None:
        known = kernel.samples[None, : degree + 1]
    else:
        room = grid.n - int(s.max())  # stay inside [a, b]
        spacing = min(spacing, sp.Rational(room, degree or 1))
        y = grid.first(int(s.max())).nodes[s][:, None]
        known = kernel(
            y + arithmetic.array([j * spacing * grid.step for j in range(degree + 1)]), y
        )
    factors = np.array([_factors(degree, int(gap) / spacing, arithmetic) for gap in n - s])
    return (factors * known).sum(axis=1)


@lru_cache(maxsize=512)
def _factors(degree: int, point: sp.Rational, arithmetic: Arithmetic) -> Array:
    return arithmetic.array(basis_values(degree, point))
