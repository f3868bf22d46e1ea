"""Warnings for a solution that is ruled by noise, by rounding, or by too coarse a grid."""

import numpy as np

from ...._analysis.error_model import least_start_gain
from ...._errors import warn
from ...linear.arithmetic import Array
from ...problem.grid import where
from ..scheme import Scheme
from .blow_up import Data, find_blow_up
from .witness import Witness, coarser_witness, has_coarser_grid, nearest_witness

_TOLERANCE = 0.01
_QUICK_N = 256
_STRIDE = 4
# Rounding is news only above the error that a user expects of the order, and past the last four
# or five digits, which nobody expects to be right. With few digits, 1e-4 is news all the same.
_USUAL_ERROR_CONSTANT, _LAST_DIGITS, _ALWAYS_VISIBLE = 100, 50_000, 1e-4
_STEP_GROWTH = 2  # from one node to the next, in a u that the grid resolves


def warn_if_inaccurate(scheme: Scheme, data: Data, u: Array, noise_bound: Array | None) -> None:
    """One warning at most, the one that says most about the cause."""
    if scheme.grid.arithmetic.is_exact or not has_coarser_grid(scheme):
        witness, change, node = nearest_witness(scheme, data.f, u), 0.0, 0
    else:
        witness, change, node = _unexplained_change(scheme, data.f, u, noise_bound)
    blow_up = find_blow_up(scheme, data, u, noise_bound, witness)
    can_round = noise_bound is None and scheme.grid.arithmetic.epsilon and scheme.noise_power == 1
    rounding = _dominant_rounding(scheme, data.f, u) if can_round else 0
    if blow_up and blow_up.is_by_kernel:
        warn(str(blow_up))
    elif rounding and change <= 4 * rounding:
        warn(
            f"with n = {scheme.grid.n}, rounding (up to about {rounding:.0e} of max |u|) "
            "dominates the method's own error. A smaller n is more accurate; or use more digits"
        )
    elif change:
        amount = f"by {change:.1%} of its size" if change < 1 else "by more than its size"
        noise = (
            "If f is noisy or rounded, choose the step with ml.balance or --delta, or average the "
            "noise out with ml.fit (methodlab fit). Otherwise raise"
            if noise_bound is None
            else "Either the noise exceeds delta (ml.fit finds its level), or you need to raise"
        )
        warn(
            f"the solution may be far off: on every second node alone, it changes {amount}, "
            f"most near x = {where(scheme.grid.nodes[node])}. "
            f"{'Raise' if data.is_formula else noise} n, for a finer grid. If that does not help, "
            "u is not smooth, or the kernel amplifies every error, as ml.noise_gain shows"
        )
    elif blow_up and abs(data.f).max() > (data.delta or 0):
        warn(str(blow_up))
    elif blow_up and data.f.any():
        warn(
            f"the solution may be far off: f nowhere exceeds delta = {data.delta:.3g}, so u may be "
            "nothing but noise. Check that delta is in the units of f"
        )


def _sizes(u: Array) -> Array:
    sizes = abs(u).max(axis=0)
    sizes[sizes == 0] = 1
    return sizes


def _unexplained_change(
    scheme: Scheme, f: Array, u: Array, noise_bound: Array | None
) -> tuple[Witness, float, int]:
    """How far u moves, relative to its size, if the step is doubled; 0 if that is little. Also
    the node at which it moves most.

    With a noise bound, the noise that it allows for is no news.
    """
    n, sizes = scheme.grid.n, _sizes(u)
    tolerance = max(_TOLERANCE, 2 / n)  # nobody expects 1% from a few steps
    strides = [2]
    # A far coarser grid is cheaper, and as good a witness unless u has spikes between its nodes.
    if n > 4 * _QUICK_N and (abs(np.diff(u, axis=0)) <= tolerance * sizes).all():
        strides.insert(0, n // _QUICK_N)
    for stride in strides:
        witness = coarser_witness(scheme, f, u, stride)
        difference = witness.change
        if noise_bound is not None and stride == 2:  # a far coarser grid could hide behind it
            difference = difference - 2 * _shared_bound(noise_bound, stride, len(difference))
        changes = (difference / sizes).max(axis=1)
        change, node = float(changes.max()), int(changes.argmax()) * stride
        if n % stride and (leap := float((_last_leap(u, noise_bound) / sizes).max())) > change:
            change, node = leap, len(u) - 1
        if change <= tolerance:
            return witness, 0, 0
    return witness, change, node


def _last_leap(u: Array, noise_bound: Array | None) -> Array:
    """The coarser grid misses the last sample, which only the last value of u depends on. So we
    take for an error what that value's step has beyond all earlier steps.
    """
    steps = abs(np.diff(u, axis=0))
    noise = 0 if noise_bound is None else noise_bound[-2:].sum()
    return steps[-1] - _STEP_GROWTH * steps[:-1].max(axis=0, initial=0) - noise


def _shared_bound(bound: Array, stride: int, count: int) -> Array:
    """The coarse grid's noise is less, but its start lasts as many nodes as the fine one's."""
    return np.maximum(bound[::stride][:count], bound[:count])[:, None]


def _dominant_rounding(scheme: Scheme, f: Array, u: Array) -> float:
    """A bound on the relative rounding in u if the method's own error is far smaller, else 0."""
    method, grid, sizes = scheme.method, scheme.grid, _sizes(u)
    epsilon, p = grid.arithmetic.epsilon, method.order
    gain = least_start_gain(method.steps) / grid.h
    # f is rounded, and so is the x that it was evaluated at.
    f_sizes = abs(f / scheme.diagonal[:, None]).max(axis=0)
    rounding = epsilon * gain * (f_sizes / sizes + abs(grid.arithmetic.number(grid.start)))
    expected = min(_USUAL_ERROR_CONSTANT / grid.n**p, _TOLERANCE)
    is_visible = rounding > max(expected, min(_LAST_DIGITS * epsilon, _ALWAYS_VISIBLE))
    # The method's own error is about h^p times the p-th derivative of u.
    if not is_visible.any() or not len(differences := np.diff(u[::_STRIDE], p, axis=0)):
        return 0
    rules = is_visible & (abs(differences).max(axis=0) / sizes < _STRIDE**p * rounding)
    return float(rounding[rules].max(initial=0))
