"""A formula's characteristic polynomial, in the forms that its figures need."""

import sympy as sp
from sympy.polys.domains.domain import Domain

from ..._algebra.fields import Element, field_of
from ..._formulas.formula import Formula
from ..._formulas.method import Method
from ..figure import once

Terms = dict[tuple[int, ...], Element]  # by the powers of xi, z and w


@once
def terms_of(formula: Formula) -> tuple[Domain, Terms]:
    powers, values = zip(*formula.characteristic.terms())
    field, elements = field_of(values)
    return field, {(j, k, sum(i)): c for (j, k, *i), c in zip(powers, elements) if c}


def has_implicit_part(formula: Formula) -> bool:
    return not formula._rule and len(formula.characteristic.gens) > 2


@once
def equivalent_method(formula: Formula) -> Method | None:
    """The method with the same roots at w = 0, if the polynomial is linear in z there."""
    if formula._method or formula.derivative != 1:
        return formula._method
    field, terms = terms_of(formula)
    kept = {(j, k): field.to_sympy(c) for (j, k, i), c in terms.items() if not i}
    if max(k for _, k in kept) != 1:
        return None
    powers = range(min(kept)[0], max(kept)[0] + 1)
    a, b = ([kept.get((j, k), sp.S.Zero) for j in powers] for k in (0, 1))
    return Method(a, [-value for value in b])
