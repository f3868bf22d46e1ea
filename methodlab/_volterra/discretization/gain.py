"""The sharp noise gain. The discretization is linear, u = M f, and the gain is h sum_j |M_nj|.

For Abel's kernel that h is h^(1 - alpha), and for the second kind it is 1. All of this works in
doubles, and so must the discretization that it is given.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._errors import warn
from ..linear.arithmetics import DOUBLE, Array
from ..problem.grid import Grid

if TYPE_CHECKING:
    from .discretization import Discretization

_EXACT_UP_TO, _COARSE = 4096, 1024
_SETTLED, _VISIBLE_ROUNDING = 0.05, 0.01
_HEAD = _COLUMNS_AT_ONCE = 512


def gains(system: Discretization) -> Array:
    """For a result that a user sees: exact, or else with a warning."""
    if system.kernel.is_convolution:
        return _convolution_gains(system)
    if system.grid.n <= _EXACT_UP_TO:
        return _general_gains(system)
    carried, has_settled = _carried_gains(system)
    doubt = (
        "" if has_settled else ". This kernel varies too fast for that grid: they may be far off"
    )
    warn(
        f"above n = {_EXACT_UP_TO}, a general kernel's noise gains are carried over from a coarser "
        f"grid, so they are estimates{doubt}"
    )
    return carried


def quick_gains(system: Discretization) -> Array:
    """For thresholds, where a close estimate serves."""
    if not system.kernel.is_convolution and system.grid.n > _COARSE:
        carried, has_settled = _carried_gains(system)
        if has_settled:
            return carried
    return gains(system)


def _responses(system: Discretization, samples: range) -> Array:
    """|M_nj| for the given j, times the power of h."""
    impulses = np.zeros((system.grid.n + 1, len(samples)))
    impulses[samples, range(len(samples))] = system.noise_scale
    return abs(system.solve(impulses))


def _first_sample(system: Discretization) -> int:
    """Only the second kind, whose noise has no power of h, reads f(a)."""
    return 1 if system.noise_power else 0


def _general_gains(system: Discretization) -> Array:
    samples = range(_first_sample(system), system.grid.n + 1)
    batches = (samples[j : j + _COLUMNS_AT_ONCE] for j in range(0, len(samples), _COLUMNS_AT_ONCE))
    return np.sum([_responses(system, batch).sum(axis=1) for batch in batches], axis=0)


def _convolution_gains(system: Discretization) -> Array:
    """Past the start, each column of M is the one before it, moved down by one."""
    width = max(system.start.width(system.grid, system.method), system.weights.size)
    total = np.zeros(system.grid.n + 1 - system.weights.lag)
    for j in range(_first_sample(system), width + 1):
        total += _responses(system, range(j, j + 1))[:, 0]
    later = max(width + 1, system.weights.first_row)
    if later <= system.grid.n:
        total += np.cumsum(_responses(system, range(later, later + 1))[:, 0])
    return total


def _carried_gains(system: Discretization) -> tuple[Array, bool]:
    """The gains, and whether a still coarser grid confirms them."""
    head = _general_gains(system.on(system.grid.first(_HEAD)))
    carried, check = (_continued(head, n, system) for n in (_COARSE, _COARSE // 2))
    return carried, bool(abs(check / carried - 1).max() <= _SETTLED)


def _continued(head: Array, n: int, system: Discretization) -> Array:
    """From a grid of n steps. Past the start, g |k(x, x)| depends on x and hardly on h."""
    kernel, grid = system.kernel, system.grid
    coarse = Grid(grid.start, grid.step * grid.n / n, n, DOUBLE)
    whole = _general_gains(system.on(coarse))
    # The coarse grid's own start says nothing of the fine one. For k = 1 we see how long it lasts.
    plain = _convolution_gains(system.on(coarse).plain(_HEAD))
    start = np.flatnonzero(abs(plain / plain[-1] - 1) > 1e-3).max(initial=16)
    later = np.arange(start, len(whole))
    later = later[coarse.nodes[later] > grid.nodes[len(head)]]
    x = np.append(grid.nodes[: len(head)], coarse.nodes[later])
    nodes = grid.nodes[: grid.n + 1 - system.weights.lag]
    known, wanted = (abs(kernel(at, at)) if system.noise_power else 1 for at in (x, nodes))
    return np.interp(nodes, x, np.append(head, whole[later]) * known) / wanted


def warn_if_lost_in_rounding(system: Discretization, found: Array) -> None:
    """The same impulses at another size are rounded differently, which shows the rounding."""
    impulses = np.eye(system.grid.n + 1, 4, -1) * system.noise_scale
    change = abs(system.solve(impulses * np.pi) / np.pi - system.solve(impulses)).sum(axis=1)
    if (is_lost := change > _VISIBLE_ROUNDING * found).any():
        warn(
            f"from node {is_lost.argmax()} on, these gains are mostly rounding and may be far too "
            "large, as the kernel spans too many decades. Divide the equation by k(x, x), or "
            "shorten the interval"
        )
