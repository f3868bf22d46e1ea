"""The order conditions: q! C_q = sum_j j^q a_j - q sum_j j^(q-1) b_j = 0 for q = 0, ..., p."""

import itertools
from collections.abc import Sequence

from sympy.polys.domains.domain import Domain

from .._algebra.fields import Element, without_denominators


def condition_row(q: int, steps: int) -> list[int]:
    """The factors of a_0, ..., a_m, b_0, ..., b_m in q! C_q."""
    nodes = range(steps + 1)
    return [j**q for j in nodes] + [-q * j ** (q - 1) if q else 0 for j in nodes]


def defect(q: int, a_and_b: Sequence[Element]) -> Element:
    """q! C_q."""
    return sum(c * factor for factor, c in zip(condition_row(q, len(a_and_b) // 2 - 1), a_and_b))


def first_unmet_condition(field: Domain, a: Sequence[Element], b: Sequence[Element]) -> int:
    scaled = without_denominators(field, [*a, *b])
    left, right = scaled[: len(a)], scaled[len(a) :]
    if sum(left):
        return 0
    for q in itertools.count(1):
        left = [c * j for j, c in enumerate(left)]
        if sum(left) - sum(right) * q:
            break
        right = [c * j for j, c in enumerate(right)]
    return q


def condition_text(q: int) -> str:
    known = {0: "sum a_j = 0", 1: "sum j a_j = sum b_j", 2: "sum j^2 a_j = 2 sum j b_j"}
    return known.get(q, f"sum j^{q} a_j = {q} sum j^{q - 1} b_j")


def dahlquist_barrier(steps: int, lag: int) -> int:
    """The highest order of a null stable method."""
    return steps if lag else steps + 2 - steps % 2
