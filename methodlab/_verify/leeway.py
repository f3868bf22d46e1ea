"""Whether a verdict holds for all the exact methods that round to a table, or only for ours."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import sympy as sp

from .._algebra.enclosure import Enclosure, enclose
from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._figures.figure import ADMISSIBILITY, BASICS, ODES, Figure
from .._formulas.formula import Formula
from .._sources.recovery import Recovery
from . import facts
from .judging import is_symbolic, judge
from .results import REFUTED

Value: TypeAlias = sp.Expr | Enclosure | None

_CURVATURE = 2  # a margin on the linear estimate of how far a figure can move
_BITS = 200


def roots_are_settled(recovered: Recovery, figure: Figure) -> bool:
    """Whether the digits prove the places of the roots that this kind of claim rests on."""
    if figure.key == "is_schur":
        return recovered.settles_schur
    if figure.key == "is_admissible":
        method = recovered.method
        return (
            not 1 <= method.order <= method.steps
            or (recovered.settles_null_stability and not method.is_null_stable)
            or (recovered.settles_schur and not method.is_schur)
            or (recovered.settles_null_stability and recovered.settles_schur)
        )
    if not figure.rests_on_roots:
        return True
    needs_rho_alone = figure.topic is BASICS or (figure.topic is ODES and recovered.method.lag > 0)
    return recovered.settles_null_stability and (needs_rho_alone or recovered.settles_schur)


def answer_is_settled(recovered: Recovery, figure: Figure) -> bool:
    if not roots_are_settled(recovered, figure):
        return False
    if figure.topic in (BASICS, ADMISSIBILITY):  # the places of the roots decide these
        return True
    # These neighbours are the corners of a shape that holds every method that fits.
    corners = (each for pair in recovered.neighbours(recovered.freedom) for each in pair)
    own = facts.answer(figure, recovered.method)
    return all(facts.answer(figure, each) == own for each in corners)


def could_fit(
    method: Formula,
    neighbours: Sequence[tuple[Formula, Formula]],
    claimed: Sequence[Printed],
    compute: Callable[[Formula], Sequence[Value]],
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
