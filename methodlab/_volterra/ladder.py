"""Step sizes to choose from, and the threshold that judges them.

The steps come from the a priori rule, or the ladder of section 4.2. The threshold is the sharp one,
a number, or the paper's beta, just over 2 C2.
"""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _limits as limits
from .._algebra.numbers import positive, read_interval
from .._errors import MethodLabError, one_of, option, shown, warn
from .._figures.constants import quiet_constants
from .discretization.discretization import Discretization
from .discretization.discretize import DEFAULT_N, checked_size
from .problem.grid import Grid
from .problem.kernels import Kernel
from .problem.noise import noise_level

_OVER_TWICE = 2.05
_COARSEST = 8

_FINEST_CONVOLUTION, _FINEST_GENERAL = 2**17, 2**13
_SLACK = 1e-9  # so that 1e-6 ** (-1/3) counts as 100


@dataclass(frozen=True)
class Threshold:
    """`beta` is None for the sharp one. No grid of the ladder has under `fewest_steps`."""

    beta: float | None
    fewest_steps: int
    notes: tuple[str, ...] = ()
    keeps_h_bar: bool = False


def read_threshold(given: Any, probe: Discretization, lipschitz: Any, kernel_max: Any) -> Threshold:
    if isinstance(given, str):
        one_of(given, ("sharp", "paper"), "threshold (a number also works)")
    if given == "paper" and probe.kernel.alpha:
        raise MethodLabError(
            "the paper's constants are for smooth kernels; use " + option("threshold", "sharp")
        )
    if given == "paper":
        return _paper_threshold(probe, lipschitz, kernel_max)
    if lipschitz is not None or kernel_max is not None:
        raise MethodLabError('lipschitz and kernel_max serve only threshold="paper"')
    if given == "sharp":
        return Threshold(None, max(_COARSEST, probe.weights.first_row + 1))
    return Threshold(float(positive(given, "threshold")), probe.weights.first_row)


def _paper_threshold(probe: Discretization, lipschitz: Any, kernel_max: Any) -> Threshold:
    """The constants assume k(x, x) = 1, so L and the bound are those of k(x, y)/k(x, x)."""
    kernel, grid, method = probe.kernel, probe.grid, probe.method
    estimated_lipschitz, estimated_max, least_diagonal = _estimates(kernel, grid)
    settings = {"L": (lipschitz, estimated_lipschitz), "|k|": (kernel_max, estimated_max)}
    values = [estimate if given is None else given for given, estimate in settings.values()]
    length = grid.step * grid.n
    constants = quiet_constants(method, values[0], values[1], length, digits=12)
    described = " and ".join(
        f"{name} <= {value} ({'estimated' if given is None else 'given'})"
        for (name, (given, _)), value in zip(settings.items(), values)
    )
    # C2 is for the paper's start, so it applies to the noise in the prepared samples.
    magnification = probe.start.magnification(method)
    beta = _OVER_TWICE * magnification * float(constants.C2.upper) / least_diagonal
    note = f"beta = {beta:.4g}, from C2 = {constants.C2.upper.evalf(5)} for {described}."
    if magnification > 1:
        note += f" It has a factor {magnification:.4g} for the {probe.start.name} start."
    fewest = math.ceil(float(length / constants.h_bar.upper) - 1e-9)
    return Threshold(beta, fewest, (note,), keeps_h_bar=True)


def _estimates(kernel: Kernel, grid: Grid) -> tuple[float, float, float]:
    """From difference quotients on the grid, to four digits. They prove nothing."""
    if kernel.is_convolution:
        lags = kernel.lags(grid)
        scaled, diagonal = (lags / lags[0])[:, None], lags[:1]
        slopes = abs(np.diff(scaled, axis=0))
    else:
        x = grid.nodes
        i, j = np.tril_indices(len(x))
        diagonal, scaled = kernel(x, x), np.zeros((len(x), len(x)), complex)
        scaled[i, j] = kernel(x[i], x[j]) / diagonal[i]
        slopes = np.tril(abs(np.diff(scaled, axis=0)))
    slope, size = slopes.max() / grid.h, abs(scaled).max()
    return float(f"{slope:.4g}"), float(f"{size:.4g}"), float(abs(diagonal).min())


def a_priori_n(delta: float, order: int, interval: Any = (0, 1)) -> int:
    """The n whose step is nearest to delta^(1/(order + 1)), as in Corollary 3.9.

    The error is then of the order delta^(order/(order + 1)), provided that u is that smooth.
    The rule takes u, its derivatives and k to be of size 1; `balance` needs no such knowledge.

    >>> import methodlab as ml
    >>> ml.a_priori_n(1e-6, order=2)
    100
    """
    order, length = limits.whole(order, "order", 1, 2 * limits.STEPS), read_interval(interval)[1]
    return max(int((length / noise_level(delta) ** (1 / (order + 1))).evalf().round()), 1)


def choose_ladder(
    probe: Discretization,
    delta: float,
    threshold: Threshold,
    ratio: int,
    given: Iterable[int] | None,
) -> tuple[int, list[int]]:
    """The finest n, and the strides that give each grid from it. `probe` is on any grid."""
    n, least = probe.problem.n, threshold.fewest_steps
    if given is None and n is not None:
        if threshold.keeps_h_bar and n < least:
            warn(f"even the finest step exceeds h_bar, which asks for n >= {least}")
        return n, sample_strides(n, least, ratio)
    counts = (
        _default_ladder(probe, delta, threshold, ratio) if given is None else given_ladder(given)
    )
    n = counts[0] if n is None else n
    if n % counts[0]:
        raise MethodLabError(f"the ladder's {counts[0]} does not divide the samples' n = {n}")
    checked_size(counts[-1], probe.problem, probe.weights, probe.direct, probe.kind)
    return n, [n // count for count in counts]


def _default_ladder(
    probe: Discretization, delta: float, threshold: Threshold, ratio: int
) -> list[int]:
    most = _FINEST_CONVOLUTION if probe.kernel.is_convolution else _FINEST_GENERAL
    least, length = threshold.fewest_steps, float(probe.problem.length)
    if threshold.beta is not None:
        rate = probe.method.order + probe.noise_power
        return paper_ladder(delta, rate, length, least, ratio, max(most, least))
    # The same rule h_0 <= delta^(1/2), but in a form that does not depend on the units.
    wanted = 2 * math.sqrt(abs(probe.problem.rhs.on(probe.grid)).max() / delta)
    return climb(2 ** math.ceil(math.log2(least)), max(wanted, DEFAULT_N), ratio, most)


def paper_ladder(
    delta: float, rate: float, length: float, least: int, ratio: int, most: int
) -> list[int]:
    """From the smallest step of at least delta^(1/rate) to the largest of at most delta^(1/2)."""
    coarsest = math.floor(min(length * delta ** (-1 / rate) + _SLACK, most))
    return climb(max(coarsest, least), length / math.sqrt(delta), ratio, most)


def climb(coarsest: int, wanted: float, ratio: int, most: int) -> list[int]:
    """Step counts, finest first, until one reaches `wanted` or the next would pass `most`."""
    ladder = [coarsest]
    while ladder[-1] < wanted - _SLACK and ladder[-1] * ratio <= most:
        ladder.append(ladder[-1] * ratio)
    return ladder[::-1]


def sample_strides(n: int, least: int, ratio: int) -> list[int]:
    strides = itertools.takewhile(lambda s: n // s >= least, (ratio**j for j in itertools.count(1)))
    return [1, *strides]


def given_ladder(ladder: Iterable[int]) -> list[int]:
    if isinstance(ladder, str) or not isinstance(ladder, Iterable):
        raise MethodLabError(
            f"ladder must list values of n, such as [16, 32, 64], not {shown(ladder)}"
        )
    counts = sorted({limits.whole(n, "each n of the ladder") for n in ladder}, reverse=True)
    if not counts or any(finer % coarser for finer, coarser in itertools.pairwise(counts)):
        raise MethodLabError(
            "the ladder's grids must be nested: each n divides the next, as in [16, 32, 64]"
        )
    return counts
