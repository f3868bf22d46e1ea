"""Stability along any ray z = t lambda, for any formula on equal steps.

An implicit part has w = implicit + t mu. All three numbers are complex with rational parts. For
y'' = f, z is h^2 lambda.
"""

from collections.abc import Iterator

import sympy as sp

from ..._algebra.moving_roots import MovingRoots, Stretch
from ..._formulas.formula import Formula
from ..figure import once
from .characteristic import terms_of

_ZERO = sp.S.Zero


def reach(
    formula: Formula, direction: sp.Expr, *, implicit: sp.Expr = _ZERO, mu: sp.Expr = _ZERO
) -> sp.Expr:
    """The supremum of the T for which every t in (0, T) is stable. It may be 0 or oo."""
    roots = roots_along(formula, direction, implicit, mu)
    return next((end for _, end in roots.stable_stretches(only_from_zero=True)), _ZERO)


@once
def rough_reach(formula: Formula, direction: sp.Expr, mu: sp.Expr) -> float:
    """That of `reach`, decided as exactly, but given as a double."""
    roots = roots_along(formula, direction, _ZERO, mu)
    found = roots.stable_stretches(only_from_zero=True, rounded=True)
    return next((float(end) for _, end in found), 0.0)


def stretches(
    formula: Formula, direction: sp.Expr, *, implicit: sp.Expr = _ZERO, mu: sp.Expr = _ZERO
) -> Iterator[Stretch]:
    """The ends of each stable stretch of t > 0, ascending."""
    return roots_along(formula, direction, implicit, mu).stable_stretches()


@once
def roots_along(
    formula: Formula, direction: sp.Expr, implicit: sp.Expr = _ZERO, mu: sp.Expr = _ZERO
) -> MovingRoots:
    lines = (_ZERO, sp.S(direction)), (sp.S(implicit), sp.S(mu))
    return MovingRoots.along(*terms_of(formula), *lines)
