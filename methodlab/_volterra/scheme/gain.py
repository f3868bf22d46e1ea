"""The sharp noise gain. The scheme is linear, u = M f, and the gain is h sum_j |M_nj|."""

from typing import Any

import numpy as np

from ..._errors import warn
from ..._methods.method import Method
from ..._methods.names import MethodLike
from ..linear.arithmetic import DOUBLE, Array
from ..problem.grid import Grid
from ..problem.kernels import Kernel
from ..problem.slips import check_letters
from .discretize import discretize
from .scheme import Scheme

_EXACT_UP_TO, _COARSE = 4096, 1024
_SETTLED = 0.05
_HEAD = _COLUMNS_AT_ONCE = 512


def noise_gain(
    kernel: Any, interval: Any = (0, 1), n: int | None = None, method: MethodLike = "ab4"
) -> Array:
    """The gain g at each node: noise of size delta in f moves u there by g delta/h at most.

    Some noise attains that. n is 256 unless given, or fixed by a sampled kernel. For a kernel
    that is no convolution the cost is cubic, so above n = 4096 the gains are carried over from a
    coarser grid, with a warning.

    >>> import methodlab as ml
    >>> round(float(ml.noise_gain("cos(x-y)", method="bdf4").max()), 2)
    10.67
    """
    with DOUBLE.active():
        equation = discretize(kernel, None, interval, n, method, DOUBLE)
        check_letters(kernel)
        return gains(equation.kernel, equation.grid, equation.method)


def gains(kernel: Kernel, grid: Grid, method: Method) -> Array:
    """For a result that a user sees: exact, or else with a warning."""
    if kernel.is_convolution:
        return _convolution_gains(Scheme(kernel, grid, method))
    if grid.n <= _EXACT_UP_TO:
        return _general_gains(Scheme(kernel, grid, method))
    carried, has_settled = _carried_gains(kernel, grid, method)
    warn(
        f"above n = {_EXACT_UP_TO}, a general kernel's noise gains are carried over from a coarser "
        "grid, so they are estimates"
        + (
            ""
            if has_settled
            else ". This kernel varies too fast for that grid: they may be far off"
        )
    )
    return carried


def quick_gains(kernel: Kernel, grid: Grid, method: Method) -> Array:
    """For thresholds, where a close estimate serves."""
    if not kernel.is_convolution and grid.n > _COARSE:
        carried, has_settled = _carried_gains(kernel, grid, method)
        if has_settled:
            return carried
    return gains(kernel, grid, method)


def _responses(scheme: Scheme, samples: range) -> Array:
    """h |M_nj| for the given j."""
    impulses = np.zeros((scheme.grid.n + 1, len(samples)))
    impulses[samples, range(len(samples))] = scheme.grid.h
    return abs(scheme.solve(impulses))


def _general_gains(scheme: Scheme) -> Array:
    samples = range(1, scheme.grid.n + 1)
    batches = (samples[j : j + _COLUMNS_AT_ONCE] for j in range(0, len(samples), _COLUMNS_AT_ONCE))
    return np.sum([_responses(scheme, batch).sum(axis=1) for batch in batches], axis=0)


def _convolution_gains(scheme: Scheme) -> Array:
    """Past the start, each column of M is the one before it, moved down by one."""
    m = scheme.method.steps
    total = np.sum([_responses(scheme, range(j, j + 1))[:, 0] for j in range(1, m + 1)], axis=0)
    later = max(m + 1, scheme.first_row)
    if later <= scheme.grid.n:
        total += np.cumsum(_responses(scheme, range(later, later + 1))[:, 0])
    return total


def _carried_gains(kernel: Kernel, grid: Grid, method: Method) -> tuple[Array, bool]:
    """The gains, and whether a still coarser grid confirms them."""
    head = _general_gains(Scheme(kernel, grid.first(_HEAD), method))
    carried, check = (_continued(head, n, kernel, grid, method) for n in (_COARSE, _COARSE // 2))
    return carried, bool(abs(check / carried - 1).max() <= _SETTLED)


def _continued(head: Array, n: int, kernel: Kernel, grid: Grid, method: Method) -> Array:
    """From a grid of n steps. Past the start, g |k(x, x)| depends on x and hardly on h."""
    coarse = Grid(grid.start, grid.step * grid.n / n, n, DOUBLE)
    whole = _general_gains(Scheme(kernel, coarse, method))
    # The coarse grid's own start says nothing of the fine one. For k = 1 we see how long it lasts.
    plain = _convolution_gains(Scheme(Kernel(1, DOUBLE), coarse.first(_HEAD), method))
    start = np.flatnonzero(abs(plain / plain[-1] - 1) > 1e-3).max(initial=16)
    later = np.arange(start, len(whole))
    later = later[coarse.nodes[later] > grid.nodes[len(head)]]
    x = np.append(grid.nodes[: len(head)], coarse.nodes[later])
    scaled = np.append(head, whole[later]) * abs(kernel(x, x))
    nodes = grid.nodes[: grid.n + 1 - method.lag]
    return np.interp(nodes, x, scaled) / abs(kernel(nodes, nodes))
