"""Warnings for a step so small that rounding, or the noise in the data, rules the error."""

import numpy as np

from .._errors import warn
from .._methods import weights
from .._methods.method import Method
from .arithmetic import Array
from .grid import Grid
from .samples import evident_noise

_STRIDE = 4


def warn_if_inaccurate(
    method: Method, grid: Grid, diagonal: Array, f: Array, u: Array, may_be_noisy: bool
) -> None:
    """For the first right-hand side; the advice is the same for all."""
    f, u, size = f[:, 0], u[:, 0], abs(u[:, 0]).max()
    gain = float(weights.row_sum_norm(weights.inverse_start_rows(method.steps))) / grid.h
    noise_gain = gain / np.median(abs(diagonal))
    if may_be_noisy and (deviation := evident_noise(f, above=size / (20 * noise_gain))):
        warn(
            f"f seems to carry noise of about {deviation:.1e}, which this step amplifies to about "
            f"{float(deviation * noise_gain):.1e} in u. Choose the step with ml.balance or --delta"
        )
        return
    # f is rounded, and so is the x that it was evaluated at.
    uncertain = abs(f / diagonal).max() + abs(grid.arithmetic.number(grid.start)) * size
    rounding, p = grid.arithmetic.epsilon * gain * uncertain, method.order
    if rounding <= size * max(100 / grid.n**p, 50_000 * grid.arithmetic.epsilon) or not size:
        return
    # The method's own error is about h^p times the p-th derivative of u.
    differences = np.diff(u[::_STRIDE], p)
    if len(differences) and abs(differences).max() < _STRIDE**p * rounding:
        warn(
            f"with n = {grid.n}, rounding (up to about {float(rounding / size):.0e} of max |u|) "
            "dominates the method's own error. A smaller n is more accurate; or use more digits"
        )
