"""Sign patterns in any dimension, by cases on one factor after another.

A case is dropped only if it is proven empty. That is decided exactly for linear factors.
Another factor is restricted to the linear equations in force, where it often
splits into linear pieces, whose signs then limit its own.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from sympy import QQ

from ..fields import Element, sign, without_denominators
from .signed import Signs, factored, factors_in, settled, total_degree

Equations: TypeAlias = tuple[tuple[Element, Element], ...]  # each sets a variable, in turn
_LONGEST_PROOF = 50  # cases
Row: TypeAlias = tuple[int, ...]  # (c, p, q, ...) stands for c + p x + q y + ... > 0
_MOST_PAIRS = 2_000  # each step can square the number of rows; past this we prove nothing


def all_cases(factors: Sequence[Element], tree: Any) -> Iterator[tuple[Signs, bool]]:
    """Patterns that cover all space, each with the tree's truth there."""

    def split(
        tree: Any, signs: Signs, equations: Equations, positive: list[Element]
    ) -> Iterator[tuple[Signs, bool]]:
        tree = settled(tree, signs)
        if isinstance(tree, bool):
            yield signs, tree
            return
        # Linear factors go first, as only they tell us about others.
        unknown = (j for j in factors_in(tree) if j not in signs)
        index = min(unknown, key=lambda j: total_degree(factors[j]) > 1)
        factor = _restricted(factors[index], equations)
        possible = _possible_signs(factor, positive)
        for value in possible:
            more = {**signs, index: value}
            if total_degree(factor) != 1 or len(possible) == 1:
                yield from split(tree, more, equations, positive)
            elif value:
                yield from split(tree, more, equations, [*positive, value * factor])
            else:
                solved = (_solved(factor),)
                rest = [_restricted(form, solved) for form in positive]
                yield from split(tree, more, equations + solved, rest)

    return split(tree, {}, (), [])


def is_proven_empty(factors: Sequence[Element], tree: Any) -> bool:
    for count, (_, truth) in enumerate(all_cases(factors, tree)):
        if truth or count > _LONGEST_PROOF:
            return False
    return True


def _possible_signs(poly: Element, positive: list[Element]) -> list[int]:
    if poly.is_ground:
        return [sign(QQ, poly.LC)]
    constant, powers = factored(poly)
    possible = {sign(QQ, constant)}
    for piece, times in powers:
        choices = _linear_signs(piece, positive) if total_degree(piece) == 1 else [-1, 0, 1]
        possible = {value * choice**times for value in possible for choice in choices}
    return sorted(possible)


def _linear_signs(form: Element, positive: list[Element]) -> list[int]:
    """The cell is open and convex, so the form is 0 in it just if it takes both signs."""
    rows = [_row(each) for each in positive]
    sides = [side for side in (-1, 1) if can_be_positive([*rows, _row(side * form)])]
    return [-1, 0, 1] if len(sides) == 2 else sides


@lru_cache(maxsize=1024)
def _row(form: Element) -> Row:
    coefficients = [form.coeff(x) for x in (1, *form.ring.gens)]
    return tuple(map(int, without_denominators(QQ, coefficients)))


def _solved(form: Element) -> tuple[Element, Element]:
    """The leading variable, and its value where the linear form is 0."""
    x = form.ring.gens[form.LM.index(1)]
    return x, x - form.monic()


@lru_cache(maxsize=1024)
def _restricted(poly: Element, equations: Equations) -> Element:
    return _restricted(poly, equations[:-1]).compose(*equations[-1]) if equations else poly


def can_be_positive(given: Iterable[Row]) -> bool:
    """False only if no point meets all rows, by Fourier and Motzkin's elimination.

    On systems this small, that is about three times as fast as `Simplex`.
    """
    rows = set(given)
    while True:
        if any(row[0] <= 0 and not any(row[1:]) for row in rows):
            return False
        sides = [
            (j, [row for row in rows if row[j] > 0], [row for row in rows if row[j] < 0])
            for j, column in enumerate(zip(*rows))
            if j and any(column)
        ]
        if not sides:
            return True
        j, rising, falling = min(sides, key=lambda side: len(side[1]) * len(side[2]))
        if len(rising) * len(falling) > _MOST_PAIRS:
            return True
        rows = {row for row in rows if not row[j]}
        rows |= {_without(j, *pair) for pair in itertools.product(rising, falling)}


def _without(j: int, up: Row, down: Row) -> Row:
    combined = [q * up[j] - p * down[j] for p, q in zip(up, down)]
    common = math.gcd(*combined) or 1
    return tuple(entry // common for entry in combined)
