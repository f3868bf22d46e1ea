"""Whether a verdict holds for all the exact methods that round to a table, or only for ours."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import sympy as sp

from .._algebra.enclosure import Enclosure, enclose
from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._sources.recovery import Recovery
from . import facts
from .judging import is_symbolic, judge
from .results import REFUTED
from .subjects import Subject

Value: TypeAlias = sp.Expr | Enclosure | None

_CURVATURE = 2  # a margin on the linear estimate of how far a figure can move
_BITS = 200


def roots_are_settled(recovered: Recovery, key: str) -> bool:
    """Whether the digits prove the places of the roots that this kind of claim rests on."""
    if key == "is_schur":
        return recovered.settles_schur
    if key == "is_admissible":
        method = recovered.method
        return (
            not 1 <= method.order <= method.steps
            or (recovered.settles_null_stability and not method.is_null_stable)
            or (recovered.settles_schur and not method.is_schur)
            or (recovered.settles_null_stability and recovered.settles_schur)
        )
    if key in facts.FREE_OF_ROOTS:
        return True
    needs_sigma = key != "is_null_stable" and not (key in facts.FOR_ODES and recovered.method.lag)
    return recovered.settles_null_stability and (recovered.settles_schur or not needs_sigma)


def answer_is_settled(recovered: Recovery, key: str) -> bool:
    if not roots_are_settled(recovered, key):
        return False
    if key != "is_a_stable":
        return True
    # These neighbours are the corners of a shape that holds every method that fits.
    corners = (each for pair in recovered.neighbours(recovered.freedom) for each in pair)
    answer = facts.YES_OR_NO[key]
    return all(answer(each)[0] == answer(recovered.method)[0] for each in corners)


def could_fit(
    method: Subject,
    neighbours: Sequence[tuple[Subject, Subject]],
    claimed: Sequence[Printed],
    compute: Callable[[Subject], Sequence[Value]],
) -> bool:
    """Whether each claimed number lies in the range that the digits leave for it."""
    if not neighbours:
        return False
    try:
        centre = compute(method)
        pairs = [tuple(map(compute, pair)) for pair in neighbours]
    except MethodLabError:  # a neighbour has no such figure
        return True
    return all(
        _is_within(printed, value, [(below[k], above[k]) for below, above in pairs])
        for k, (printed, value) in enumerate(zip(claimed, centre))
    )


def _is_within(claimed: Printed, centre: Value, pairs: list[tuple[Value, Value]]) -> bool:
    values = [centre, *(value for pair in pairs for value in pair)]
    if any(value is None or value in (sp.oo, -sp.oo) or is_symbolic(value) for value in values):
        return any(value != centre for value in values) or judge(claimed, centre) != REFUTED
    middle = _bounds(centre)
    spread = _CURVATURE * sum(
        max(abs(_bounds(value).lower - middle.lower) for value in pair) for pair in pairs
    )
    return judge(claimed, Enclosure(middle.lower - spread, middle.upper + spread)) != REFUTED


def _bounds(value: Value) -> Enclosure:
    return value if isinstance(value, Enclosure) else enclose(value, _BITS)
