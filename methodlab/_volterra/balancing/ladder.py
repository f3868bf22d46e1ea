"""Step sizes to choose from: the a priori rule, and the ladder of section 4.2."""

import itertools
import math
from collections.abc import Iterable
from typing import Any

from ... import _limits as limits
from ..._errors import MethodLabError, shown, warn
from ..problem.grid import read_interval
from ..problem.noise import noise_level
from ..scheme.discretize import DEFAULT_N, checked_size
from ..scheme.scheme import Scheme
from .threshold import Threshold

_FINEST_CONVOLUTION, _FINEST_GENERAL = 2**17, 2**13
_SLACK = 1e-9  # so that 1e-6 ** (-1/3) counts as 100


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
    probe: Scheme, delta: float, threshold: Threshold, ratio: int, given: Iterable[int] | None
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


def _default_ladder(probe: Scheme, delta: float, threshold: Threshold, ratio: int) -> list[int]:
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
