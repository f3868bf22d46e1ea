"""A Boolean of polynomial relations, as a function of the signs of its irreducible factors."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import sympy as sp
from sympy import QQ
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from ..fields import Element, sign

Signs: TypeAlias = Mapping[int, int]  # from a factor's index to -1, 0 or 1; the others are unknown
_RELATIONS = {
    frozenset({1}): sp.Gt,
    frozenset({0, 1}): sp.Ge,
    frozenset({-1}): sp.Lt,
    frozenset({-1, 0}): sp.Le,
    frozenset({0}): sp.Eq,
    frozenset({-1, 1}): sp.Ne,
}
_ALLOWED = {relation: signs for signs, relation in _RELATIONS.items()}


class Product(NamedTuple):
    """A relation's left side less its right, and the signs of it that meet the relation."""

    unit: int
    powers: list[tuple[Element, int]]
    allowed: frozenset[int]


class SignedFormula:
    """`formula` is made of And, Or and relations with rational coefficients."""

    def __init__(self, formula: Boolean, symbols: Sequence[sp.Symbol]) -> None:
        self.ring = QQ[tuple(symbols)].ring
        products = {test: self._product(test) for test in formula.atoms(Relational)}
        distinct = {factor for product in products.values() for factor, _ in product.powers}
        self.factors = sorted(distinct, key=lambda f: (total_degree(f), len(f), str(f)))
        self.tree = self._tree(formula, products)

    def _product(self, test: Relational) -> Product:
        unit, powers = 1, []
        for part in sp.Mul.make_args(test.lhs - test.rhs):  # often in factors already
            base, exponent = part.as_base_exp() if part.is_Pow else (part, 1)
            constant, pieces = factored(self.ring(base))
            unit *= sign(QQ, constant) ** int(exponent)
            powers += [(piece, times * int(exponent)) for piece, times in pieces]
        return Product(unit, powers, _ALLOWED[test.func])

    def _tree(self, formula: Boolean, products: Mapping[Relational, Product]) -> Any:
        if formula in products:
            unit, powers, allowed = products[formula]
            return Product(unit, [(self.factors.index(f), times) for f, times in powers], allowed)
        parts = [self._tree(part, products) for part in formula.args]
        # Short parts come first, as they settle a case soonest.
        return formula.func is sp.Or, sorted(parts, key=lambda part: len(set(factors_in(part))))


@lru_cache(maxsize=1024)
def factored(poly: Element) -> tuple[Element, list[tuple[Element, int]]]:
    """A constant, and the monic irreducible factors with their powers."""
    powers = [(poly, 1)] if total_degree(poly) == 1 else poly.factor_list()[1]
    return poly.LC, [(factor.monic(), times) for factor, times in powers]


def relation(powers: Sequence[tuple[Element, int]], signs: frozenset[int]) -> Boolean:
    """That a product has one of these signs, as people write it: a >= 1/2, and 2*a + b < 3."""
    if not powers:
        return sp.true if 1 in signs else sp.false
    (first, times), *others = powers
    if others or times > 1:
        left, right = sp.Mul(*(f.clear_denoms()[1].as_expr() ** k for f, k in powers)), sp.S.Zero
    else:
        if len(first - first.coeff(1)) > 1:
            first = first.clear_denoms()[1]
        left, right = (first - first.coeff(1)).as_expr(), QQ.to_sympy(-first.coeff(1))
    return _RELATIONS[signs](left, right, evaluate=False)


def total_degree(poly: Element) -> int:
    return max(map(sum, poly.itermonoms()), default=0)


def settled(tree: Any, signs: Signs) -> Any:
    """True or False if these signs decide it, or else the part of the tree that is still open."""
    if isinstance(tree, Product):
        possible = {tree.unit}
        for index, times in tree.powers:
            choices = [signs[index]] if index in signs else [-1, 0, 1]
            possible = {value * choice**times for value in possible for choice in choices}
        if possible <= tree.allowed:
            return True
        return tree if possible & tree.allowed else False
    decisive, parts = tree  # True decides an Or, and False an And
    still_open = []
    for part in parts:
        rest = settled(part, signs)
        if rest is decisive:
            return decisive
        if not isinstance(rest, bool):
            still_open.append(rest)
    return (decisive, still_open) if still_open else not decisive


def factors_in(tree: Any) -> Iterator[int]:
    if isinstance(tree, Product):
        yield from (index for index, _ in tree.powers)
    else:
        for part in tree[1]:
            yield from factors_in(part)
