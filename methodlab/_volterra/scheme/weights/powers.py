"""The powers of y - a for which a fractional quadrature is made exact.

The solution of an Abel equation holds the powers j + k (1 - alpha), and for the first kind also
j + alpha. Each one that would spoil the order takes a starting value. But powers that lie close
together need huge starting weights, which magnify rounding. A power that is close to others is
also nearly exact along with them. So we take the powers in the order of what they add, for as long
as the precision bears the weights.
"""

import itertools
from functools import lru_cache

import sympy as sp

from .starting import lost_bits

_MOST_POWERS, _MOST_MULTIPLES = 64, 64
_LEAST_GAP = 0.25
_DECAY = 0.1  # of a solution's terms on the starting nodes, with each unit of the power
# The share of the digits that the start may magnify; the rest is left for the missing powers.
_SHARE_OF_DIGITS = {1: 0.42, 2: 0.27}


@lru_cache(maxsize=256)
def exact_powers(order: int, alpha: sp.Expr, kind: int, bits: int) -> tuple[sp.Expr, ...]:
    """The most important first. The whole ones are always there, so a smooth u has the order."""
    powers = _by_importance(order, alpha, kind)
    count = order
    while count < len(powers):
        if lost_bits(powers[: count + 1], alpha, kind) > _SHARE_OF_DIGITS[kind] * bits:
            break
        count += 1
    return powers[:count]


@lru_cache(maxsize=64)
def _by_importance(order: int, alpha: sp.Expr, kind: int) -> tuple[sp.Expr, ...]:
    # A power p that is not exact costs h^p in a first-kind equation, and h^(p + 1 - alpha) else.
    limit = float(order if kind == 1 else order - 1 + alpha) - 1e-9
    shifts = [k * (1 - alpha) for k in range(_MOST_MULTIPLES)] + ([alpha] if kind == 1 else [])
    every = {j + shift for j, shift in itertools.product(range(order), shifts)}
    chosen = list(map(sp.Integer, range(order)))
    left = {p: float(p) for p in sorted(every - set(chosen), key=float) if float(p) < limit}
    # The distance of a power from the span of others is a product, by Müntz's formula.
    gains = {p: _DECAY**value for p, value in left.items()}

    def discount(taken: float) -> None:
        for power, value in left.items():
            gains[power] *= abs(value - taken) / (value + taken + 2 * float(1 - alpha))

    for whole in range(order):
        discount(whole)
    # In the first kind, a smooth f gives the powers j + alpha. Others are rare there, and a crowd
    # of them would magnify the truncation error at any precision.
    first = [alpha, 1 - alpha, *(j + alpha for j in range(order))] if kind == 1 else []
    while left and len(chosen) < _MOST_POWERS:
        best = next((p for p in first if p in left), None) or max(left, key=gains.__getitem__)
        value = left.pop(best)
        is_crowded = min(abs(value - float(power)) for power in chosen) < _LEAST_GAP
        if best in first or not (kind == 1 and is_crowded):
            chosen.append(best)
            discount(value)
    return tuple(chosen)
