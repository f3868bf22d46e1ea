"""Shorten a Boolean of polynomial relations without changing its set of real points."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..fields import Element
from .cases import all_cases
from .cover import length, short_formula
from .cylinders import patterns
from .signed import Product, SignedFormula, Signs, relation, settled, total_degree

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
    cases = list(itertools.islice(all_cases(signed.factors, signed.tree), _MOST_CASES + 1))
    return [] if len(cases) > _MOST_CASES else cases


def _by_cylinders(signed: SignedFormula) -> Cases:
    degrees = [total_degree(factor) for factor in signed.factors]
    if sum(degree**2 for degree in degrees) > _MOST_SQUARED_DEGREES:
        return []
    found = (dict(enumerate(pattern)) for pattern in sorted(patterns(signed.factors)))
    return [(signs, settled(signed.tree, signs)) for signs in found]


def _is_rational(formula: Boolean) -> bool:
    return all(
        node.is_Rational or not getattr(node, "is_number", False)
        for node in sp.preorder_traversal(formula)
    )


def trimmed(formula: SignedFormula, cases: Sequence[tuple[Signs, bool]]) -> Boolean:
    """The cases must cover all points.

    This reads better than a cover by boxes where products of many factors matter.
    """
    checks = list(cases)

    def is_right(tree: Any) -> bool:
        for j, (signs, truth) in enumerate(checks):
            if settled(tree, signs) is not truth:
                checks.insert(0, checks.pop(j))  # it is likely to refute the next cut too
                return False
        return True

    return _boolean(formula.factors, _trim(formula.tree, is_right))


def _trim(tree: Any, fits: Callable[[Any], bool]) -> Any:
    """`fits` says whether the whole formula stays right with its argument in this place."""
    if isinstance(tree, Product):
        while shorter := next(filter(fits, _with_a_factor_less(tree)), None):
            tree = shorter
        return tree
    decisive, parts = tree[0], list(tree[1])
    for j in reversed(range(len(parts))):
        if fits((decisive, parts[:j] + parts[j + 1 :])):
            del parts[j]
    for j in reversed(range(len(parts))):

        def fits_here(part: Any, j: int = j) -> bool:
            return fits((decisive, [*parts[:j], part, *parts[j + 1 :]]))

        parts[j] = _trim(parts[j], fits_here)
    return decisive, parts


def _with_a_factor_less(product: Product) -> Iterator[Product]:
    for j in reversed(range(len(product.powers))):
        for unit in (1, -1):
            yield Product(unit, product.powers[:j] + product.powers[j + 1 :], product.allowed)


def _boolean(factors: Sequence[Element], tree: Any) -> Boolean:
    if isinstance(tree, Product):
        signs = frozenset(tree.unit * value for value in tree.allowed)
        return relation([(factors[j], times) for j, times in tree.powers], signs)
    return (sp.Or if tree[0] else sp.And)(*(_boolean(factors, part) for part in tree[1]))
