"""Warnings for a solution that is ruled by noise, by rounding, or by too coarse a grid."""

import numpy as np

from .._errors import MethodLabError, warn
from .._methods import weights
from .arithmetic import Array
from .equation import Equation
from .scheme import Scheme, fewest_steps

_TOLERANCE = 0.01
_QUICK_N = 256
_STRIDE = 4


def warn_if_inaccurate(
    equation: Equation, f: Array, u: Array, noise_bound: Array | None, may_be_noisy: bool
) -> None:
    """With a noise bound, the noise that it allows for is no news."""
    sizes = abs(u).max(axis=0)
    sizes[sizes == 0] = 1
    change = _unexplained_change(equation, f, u, sizes, noise_bound)
    rounding = 0 if noise_bound is not None else _dominant_rounding(equation, f, u, sizes)
    if rounding and change <= 4 * rounding:
        warn(
            f"with n = {equation.grid.n}, rounding (up to about {rounding:.0e} of max |u|) "
            "dominates the method's own error. A smaller n is more accurate; or use more digits"
        )
    elif change:
        amount = f"by {change:.1%} of its size" if change < 1 else "by more than its size"
        noise = (
            "If f is noisy or rounded, choose the step with ml.balance or --delta. Otherwise raise"
            if noise_bound is None
            else "Either the noise exceeds delta, or you need to raise"
        )
        warn(
            f"the solution may be far off: on every second node alone, it changes {amount}. "
            f"{noise if may_be_noisy else 'Raise'} n, for a finer grid. If that does not help, u "
            "is not smooth, or the kernel amplifies every error, as ml.noise_gain shows"
        )


def _unexplained_change(
    equation: Equation, f: Array, u: Array, sizes: Array, noise_bound: Array | None
) -> float:
    """How far u moves, relative to its size, if the step is doubled; 0 if that is little."""
    n = equation.grid.n
    if n // 2 < fewest_steps(equation.method):
        return 0
    tolerance = max(_TOLERANCE, 2 / n)  # nobody expects 1% from a few steps
    # A far coarser grid is cheaper, and as good a witness unless u has spikes between its nodes.
    has_shortcut = n > 4 * _QUICK_N and (abs(np.diff(u, axis=0)) <= tolerance * sizes).all()
    for stride in [n // _QUICK_N] * bool(has_shortcut) + [2]:
        kernel, grid = equation.kernel.every(stride), equation.grid.every(stride)
        try:
            coarse = Scheme(kernel, grid, equation.method).solve(f[::stride])
        except MethodLabError:  # singular, or overflowing
            change = np.inf
            continue
        difference = abs(coarse - u[::stride][: len(coarse)])
        if noise_bound is not None:
            difference = difference - 2 * _shared_bound(noise_bound, stride, len(coarse))
        if (change := float((difference / sizes).max())) <= tolerance:
            return 0
    return change


def _shared_bound(bound: Array, stride: int, count: int) -> Array:
    """The coarse grid's noise is less, but its start lasts as many nodes as the fine one's."""
    return np.maximum(bound[::stride][:count], bound[:count])[:, None]


def _dominant_rounding(equation: Equation, f: Array, u: Array, sizes: Array) -> float:
    """A bound on the relative rounding in u if the method's own error is far smaller, else 0."""
    method, grid = equation.method, equation.grid
    epsilon, p = grid.arithmetic.epsilon, method.order
    gain = float(weights.row_sum_norm(weights.inverse_start_rows(method.steps))) / grid.h
    # f is rounded, and so is the x that it was evaluated at.
    f_sizes = abs(f / equation.diagonal[:, None]).max(axis=0)
    rounding = epsilon * gain * (f_sizes / sizes + abs(grid.arithmetic.number(grid.start)))
    is_visible = rounding > max(min(100 / grid.n**p, 0.01), min(50_000 * epsilon, 1e-4))
    # The method's own error is about h^p times the p-th derivative of u.
    if not is_visible.any() or not len(differences := np.diff(u[::_STRIDE], p, axis=0)):
        return 0
    rules = is_visible & (abs(differences).max(axis=0) / sizes < _STRIDE**p * rounding)
    return float(rounding[rules].max(initial=0))
