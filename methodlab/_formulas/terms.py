"""The equations of a scheme, as lists of terms that sum to 0."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import sympy as sp

from .. import _limits as limits
from .._algebra.fields import field_of
from .._algebra.numbers import exact
from .._errors import MethodLabError, shown
from .nodes import is_zero
from .parameters import one_symbol_a_name


class Term(NamedTuple):
    """coefficient * sequence[n + shift]; with a slope f, coefficient * h^d f(that value)."""

    coefficient: Any
    sequence: str
    shift: int
    slope: str = ""


Equation = tuple[Term, ...]


def sequences_of(equations: Iterable[Iterable[Term]]) -> list[str]:
    return list(dict.fromkeys(term.sequence for equation in equations for term in equation))


def collapsed(equation: Iterable[Term]) -> dict[tuple[int, bool], sp.Expr]:
    """By shift and by whether it is a slope, as if all sequences were one."""
    sums: dict[tuple[int, bool], sp.Expr] = {}
    for coefficient, _, shift, slope in equation:
        sums[shift, bool(slope)] = sums.get((shift, bool(slope)), 0) + coefficient
    return {place: value for place, value in sums.items() if not is_zero(value)}


def checked_equations(given: Any, solution: str, implicit: str | None) -> tuple[Equation, ...]:
    """With exact coefficients, and with like terms joined."""
    try:
        listed = [[_checked(Term(*term)) for term in equation] for equation in given]
    except TypeError:
        raise MethodLabError(
            "Scheme takes lists of terms (coefficient, sequence, shift, slope), not "
            f"{shown(given)}. For a name or printed equations, use ml.scheme"
        ) from None
    field, elements = field_of(one_symbol_a_name([t.coefficient for e in listed for t in e]))
    values, equations = iter(elements), []
    for terms in listed:
        sums: dict[tuple[Any, ...], Any] = {}
        for term in terms:
            sums[term[1:]] = sums.get(term[1:], field.zero) + next(values)
        equations.append(tuple(Term(field.to_sympy(c), *key) for key, c in sums.items() if c))
    _check_shape(equations, solution, implicit)
    return tuple(equations)


def _checked(term: Term) -> Term:
    if not (term.sequence and isinstance(term.sequence, str) and isinstance(term.slope, str)):
        raise TypeError
    shift = limits.whole(term.shift, "a shift", -limits.STEPS, limits.STEPS)
    return term._replace(coefficient=exact(term.coefficient, "a coefficient"), shift=shift)


def _check_shape(equations: Sequence[Equation], solution: str, implicit: str | None) -> None:
    names = sequences_of(equations)
    limits.whole(len(names), "the number of sequences", 1, limits.SCHEME_SEQUENCES)
    for number, equation in enumerate(equations, start=1):
        if all(term.slope for term in equation):
            raise MethodLabError(f"equation {number} has no value outside a slope; give it one")
        shifts = [term.shift for term in equation]
        limits.whole(max(shifts) - min(shifts), "a scheme's steps", 0, limits.SCHEME_DEGREE)
    if len(equations) != len(names):
        raise MethodLabError(
            f"there are {len(equations)} equation(s) for the {len(names)} sequence(s) "
            f"{', '.join(names)}; give one equation for each"
        )
    if solution not in names:
        raise MethodLabError(
            f"the solution must be one of {', '.join(names)}, not {shown(solution)}"
        )
    slopes = {term.slope for equation in equations for term in equation if term.slope}
    if len(slopes - {implicit}) != 1 or (implicit is not None and implicit not in slopes):
        raise MethodLabError(
            f"the slopes are {', '.join(sorted(slopes)) or 'missing'}, but a scheme has one slope, "
            "or an explicit and an implicit one"
        )
