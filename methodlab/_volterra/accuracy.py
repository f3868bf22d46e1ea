"""Warnings for a solution that is ruled by noise, by rounding, or by too coarse a grid."""

import numpy as np

from .._errors import warn
from .._methods import weights
from .._methods.method import Method
from .arithmetic import Array
from .grid import Grid

_STRIDE = 4
# Waves with 9 and 15 nodes to their period are about this rough.
_ROUGH, _ROUGH_IF_NOISY = 0.01, 0.001
_FEWEST_NODES = 12


def warn_if_inaccurate(
    method: Method, grid: Grid, diagonal: Array, f: Array, u: Array, may_be_noisy: bool
) -> None:
    """For the first right-hand side; the advice is the same for all."""
    f, u, size = f[:, 0], u[:, 0], abs(u[:, 0]).max()
    if not size:
        return
    if rounding := _dominant_rounding(method, grid, abs(f / diagonal).max(), u, size):
        warn(
            f"with n = {grid.n}, rounding (up to about {float(rounding / size):.0e} of max |u|) "
            "dominates the method's own error. A smaller n is more accurate; or use more digits"
        )
        return
    rough = abs(np.diff(u, 4)).mean() / (16 * size) if len(u) >= _FEWEST_NODES else 0
    if rough > (_ROUGH_IF_NOISY if may_be_noisy else _ROUGH):
        noise = (
            "If f is noisy or rounded, this step amplifies that; choose the step with ml.balance "
            "or --delta. Otherwise, "
        )
        warn(
            f"the solution is unreliable: it jumps from node to node by about {float(rough):.1%} "
            f"of its size. {noise + 'u' if may_be_noisy else 'So u'} needs a finer grid"
        )


def _dominant_rounding(method: Method, grid: Grid, f_size: float, u: Array, size: float) -> float:
    """A bound on the rounding in u if the method's own error is far smaller, and else 0."""
    epsilon, p = grid.arithmetic.epsilon, method.order
    gain = float(weights.row_sum_norm(weights.inverse_start_rows(method.steps))) / grid.h
    # f is rounded, and so is the x that it was evaluated at.
    rounding = epsilon * gain * (f_size + abs(grid.arithmetic.number(grid.start)) * size)
    if rounding <= size * max(min(100 / grid.n**p, 0.01), min(50_000 * epsilon, 1e-4)):
        return 0
    # The method's own error is about h^p times the p-th derivative of u.
    differences = np.diff(u[::_STRIDE], p)
    return rounding if len(differences) and abs(differences).max() < _STRIDE**p * rounding else 0
