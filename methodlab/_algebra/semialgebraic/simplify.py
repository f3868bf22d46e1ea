"""Shorten a Boolean of polynomial relations without changing its set of real points."""

import itertools
from collections.abc import Callable, Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from . import plane, space
from .cover import length, short_formula
from .signed import SignedFormula, Signs, settled, total_degree
from .trimming import trimmed

Cases = list[tuple[Signs, bool]]  # they cover all points, or there are none

_READABLE = 60  # by `length`; about three lines

# Each of these keeps a step to a few seconds. A formula that exceeds one skips that step.
_LONGEST = 1_000  # by `length`
_MOST_CASES = 600
_MOST_SQUARED_DEGREES = 40  # summed over the curves in the plane


def simplified(formula: Boolean, symbols: Sequence[sp.Symbol]) -> Boolean:
    """The same set. A formula with irrational coefficients is returned as it is."""
    if not _is_rational(formula):
        return formula
    formula = _as_a_whole(formula, symbols)
    if isinstance(formula, sp.And) and length(formula) > _READABLE:
        # A part may be small enough for a step that the whole had to skip.
        parts = (p if p.is_Relational else _as_a_whole(p, symbols) for p in formula.args)
        return sp.And(*parts)
    return formula


def _as_a_whole(formula: Boolean, symbols: Sequence[sp.Symbol]) -> Boolean:
    while (shorter := _shortest(formula, symbols, _by_cases)) != formula:
        formula = shorter
    return _shortest(formula, symbols, _by_cylinders) if len(symbols) == 2 else formula


def _shortest(
    formula: Boolean, symbols: Sequence[sp.Symbol], cases_of: Callable[[SignedFormula], Cases]
) -> Boolean:
    if not 0 < length(formula) <= _LONGEST:
        return formula
    signed = SignedFormula(formula, symbols)
    if not (cases := cases_of(signed)):
        return formula
    return min(formula, short_formula(signed.factors, cases), trimmed(signed, cases), key=length)


def _by_cases(signed: SignedFormula) -> Cases:
    cases = list(itertools.islice(space.cases(signed.factors, signed.tree), _MOST_CASES + 1))
    return [] if len(cases) > _MOST_CASES else cases


def _by_cylinders(signed: SignedFormula) -> Cases:
    degrees = [total_degree(factor) for factor in signed.factors]
    if sum(degree**2 for degree in degrees) > _MOST_SQUARED_DEGREES:
        return []
    patterns = (dict(enumerate(pattern)) for pattern in sorted(plane.patterns(signed.factors)))
    return [(signs, settled(signed.tree, signs)) for signs in patterns]


def _is_rational(formula: Boolean) -> bool:
    return all(
        node.is_Rational or not getattr(node, "is_number", False)
        for node in sp.preorder_traversal(formula)
    )
