"""The constant step ratios at which a variable-step formula is null stable."""

import itertools

import sympy as sp
from sympy import QQ
from sympy.polys.densetools import dup_eval
from sympy.polys.domains.domain import Domain

from ..._algebra.circle import Location, locate
from ..._algebra.fields import Element, Z
from ..._algebra.roots import rational_between, real_roots
from ..._algebra.semialgebraic.line import union
from ..._formulas.method import Method, cleared


def stable_ratios(rho: Method) -> sp.Set | None:
    """The positive step ratios at which a rho with rational coefficients meets the root condition.

    None if some root other than 1 stays on the circle, or mirrors another, at every ratio.

    These coefficients have high degrees in the ratio, and the conditions of the Schur-Cohn
    reduction far higher ones. But the verdict can change only where a root meets the circle, and
    there rho has a root in common with its reverse. So one resultant gives the ratios that matter.
    """
    (w,), (denominator, a, _) = rho.parameters, cleared(rho)
    poles, *coefficients = (sp.Poly(c.as_expr(), w, domain=QQ) for c in (denominator, *a))
    moving = sp.Poly([c.as_expr() for c in reversed(a)], Z, domain=QQ[w])
    if moving.eval(1) == 0:
        moving = moving.exquo(sp.Poly(Z - 1, Z, domain=QQ[w]))
    reverse = sp.Poly(moving.all_coeffs()[::-1], Z, domain=QQ[w])
    if (meeting := sp.Poly(moving.resultant(reverse), w, domain=QQ)).is_zero:
        return None
    factors = [factor for factor, _ in (meeting * poles * coefficients[-1]).factor_list()[1]]
    factors = [factor for factor in factors if factor.intervals(inf=0)]
    points = [point for point in real_roots(factors) if point > 0]

    def is_stable(ratio: sp.Expr) -> bool:
        field = QQ if ratio.is_Rational else QQ.algebraic_field(ratio)
        point = field.from_sympy(ratio) if field.is_QQ else field.unit
        pole, *p = (_value(poly, point, field) for poly in (poles, *coefficients))
        return bool(pole and p[-1]) and locate(field, p) <= Location.SIMPLE_ON_CIRCLE

    cells = list(itertools.pairwise([sp.S.Zero, *points, sp.oo]))
    inside = [is_stable(rational_between(*cell)) for cell in cells]
    return union(cells, inside, [False, *map(is_stable, points), False])


def _value(poly: sp.Poly, point: Element, field: Domain) -> Element:
    return dup_eval([field.convert_from(c, QQ) for c in poly.rep.to_list()], point, field)
