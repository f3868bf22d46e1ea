"""Cut from a formula the parts and factors that decide no case, and keep its shape.

This reads better than a cover by boxes where products of many factors matter.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..fields import Element
from .signed import Product, SignedFormula, Signs, relation, settled


def trimmed(formula: SignedFormula, cases: Sequence[tuple[Signs, bool]]) -> Boolean:
    """The cases must cover all points."""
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
