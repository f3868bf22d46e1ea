"""The verdicts as polynomial conditions on a family's parameters, right on the boundary too.

This is the reduction of `_algebra.circle` with each branch kept, since the signs are unknown.
"""

from collections.abc import Sequence
from functools import reduce

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..._algebra.circle import derivative, reduce_degree
from ..._algebra.fields import Element, sign
from ..._formulas.method import Method, cleared
from ..._formulas.order import defect


def condition(family: Method, kind: str) -> Boolean:
    """Where the family is a method at all, and is "null_stable", "schur" or "admissible".

    Or "convergent", which is null stable and consistent, or that and "stable_at_minus_one".
    """
    denominator, a, b = cleared(family)
    parts = [_nonzero(denominator), _nonzero(a[-1])]
    if kind in ("null_stable", "schur"):  # the others imply these
        parts += [_some_nonzero(b), _some_nonzero(a[:-1] + b[:-1])]
    if kind != "schur":
        parts.append(_simple_von_neumann(a))
    if kind in ("schur", "admissible"):
        # The lag grows where the last b's vanish.
        parts.append(sp.Or(*(_all_zero(b[j + 1 :]) & _schur(b[: j + 1]) for j in range(len(b)))))
    if kind == "admissible":
        parts.append(_order_fits(a, b))
    if kind in ("convergent", "stable_at_minus_one"):
        parts.append(_all_zero([defect(q, a + b) for q in range(2)]))
    if kind == "stable_at_minus_one":
        both = [p + q for p, q in zip(a, b)]
        parts.append(_nonzero(both[-1]) & _simple_von_neumann(both))
    return sp.And(*parts)


def _order_fits(a: list[Element], b: list[Element]) -> Boolean:
    """1 <= order <= m, where m shrinks by one for each shared leading zero."""
    m = len(a) - 1
    defects = [defect(q, a + b) for q in range(m + 2)]
    if not b[-1]:  # by Dahlquist's barrier, a null stable explicit method has order <= m
        return _all_zero(defects[:2])
    not_too_high = (
        _some_nonzero(a[:dropped] + b[:dropped] + defects[2 : m - dropped + 2])
        for dropped in range(m)
    )
    return sp.And(_all_zero(defects[:2]), *not_too_high)


def _schur(p: Sequence[Element]) -> Boolean:
    if len(p) == 1 or not p[-1]:
        return _nonzero(p[-1])
    shrinks = _leads(p)
    return shrinks if shrinks is sp.false else shrinks & _schur(_primitive(reduce_degree(p)))


def root_condition(family: Method, multiplicity: int) -> Boolean:
    """Where rho has no root outside the circle, and none on it of a higher multiplicity."""
    denominator, a, _ = cleared(family)
    return sp.And(_nonzero(denominator), _nonzero(a[-1]), _simple_von_neumann(a, multiplicity))


def _simple_von_neumann(p: Sequence[Element], multiplicity: int = 1) -> Boolean:
    """Given that the last coefficient is not zero."""
    if multiplicity == 0:
        return _schur(p)
    if len(p) == 1:
        return sp.true
    reduced = reduce_degree(p)
    shrinks, symmetric = _leads(p), _all_zero(reduced)
    if shrinks is not sp.false:
        shrinks &= _simple_von_neumann(_primitive(reduced), multiplicity)
    if symmetric is not sp.false:
        symmetric &= _simple_von_neumann(derivative(p), multiplicity - 1)
    return shrinks | symmetric


def _primitive(p: list[Element]) -> list[Element]:
    """The common factor divides the last coefficient, which is not zero where this is used."""
    common = reduce(lambda f, g: f.gcd(g), sorted((c for c in p if c), key=len))
    return [c.exquo(common) for c in p]


def _leads(p: Sequence[Element]) -> Boolean:
    """|last| > |first|."""
    return sp.Gt(positive_multiple(p[-1] - p[0]) * positive_multiple(p[-1] + p[0]), 0)


def _nonzero(value: Element) -> Boolean:
    return sp.Not(_all_zero([value]))


def _some_nonzero(values: Sequence[Element]) -> Boolean:
    return sp.Or(*map(_nonzero, values))


def _all_zero(values: Sequence[Element]) -> Boolean:
    if any(value and value.is_ground for value in values):
        return sp.false
    return sp.And(*(sp.Eq(value.monic().as_expr(), 0, evaluate=False) for value in values if value))


def positive_multiple(value: Element) -> sp.Expr:
    """In factors, if they are quick to find."""
    if not value:
        return sp.S.Zero
    if not value.ring.domain.is_QQ or len(value) > 60:
        return sp.S(sign(value.ring.domain, value.LC)) * value.monic().as_expr()
    constant, factors = value.factor_list()
    return sp.Mul(sign(value.ring.domain, constant), *(f.as_expr() ** k for f, k in factors))
