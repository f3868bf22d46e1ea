"""The exact set of parameter values for which a family is admissible."""

import itertools

import sympy as sp
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from ... import _limits as limits
from ..._algebra.precision import exclusive
from ..._algebra.roots import rational_between, real_roots, sign_at
from ..._errors import MethodLabError, one_of
from ..._methods import names
from ..._methods.method import label
from ..._methods.names import MethodLike
from .conditions import condition as polynomial_condition


@exclusive()
def admissible_region(family: MethodLike, *, condition: str = "admissible") -> sp.Set | Boolean:
    """Where a family is admissible, or only "null_stable" or only "schur".

    For one parameter, a SymPy Set with exact end points and any isolated points. For more, a
    SymPy Boolean of polynomial conditions; substitute rationals into it to get True or False.
    The Boolean takes for granted what its symbols assume, such as positive=True.

    >>> import methodlab as ml
    >>> ml.admissible_region(ml.Method(a=[-1, 1], b=["1 - theta", "theta"]))
    Union({0}, Interval.open(1/2, oo))
    >>> three_step = ml.family(order=3, steps=3)
    >>> ml.admissible_region(three_step).subs({"a0": 0, "a1": -1})
    True
    """
    chosen = names.method(family)
    one_of(condition, ("admissible", "null_stable", "schur"), "condition")
    if not chosen.parameters:
        raise MethodLabError(
            f"{label(chosen)} has no free parameters; ask for its is_admissible, or make a "
            "family with ml.family"
        )
    most = limits.REGION_STEPS[min(len(chosen.parameters), len(limits.REGION_STEPS)) - 1]
    if chosen.steps > most:
        raise MethodLabError(
            f"with {len(chosen.parameters)} parameter(s), the limit for an exact region is {most} "
            "steps. Fix more coefficients, or test single members with subs"
        )
    if len(chosen.parameters) > 1:
        return polynomial_condition(chosen, condition)
    # SymPy would settle conditions by a symbol's assumptions, but the set spans the whole line.
    plain = sp.Symbol(chosen.parameters[0].name)
    return _solution_set(polynomial_condition(chosen.subs({plain: plain}), condition), plain)


def _solution_set(formula: Boolean, parameter: sp.Symbol) -> sp.Set:
    """The formula's truth can change only at a root of one of its polynomials."""
    polys = {
        test: sp.Poly(test.lhs - test.rhs, parameter, extension=True).to_field()
        for test in formula.atoms(Relational)
    }
    points = real_roots(polys.values())
    cells = list(itertools.pairwise([-sp.oo, *points, sp.oo]))
    samples = [rational_between(*cell) for cell in cells]
    signs = [{test: sign_at(poly, x) for test, poly in polys.items()} for x in samples]
    square_free = {test: poly.sqf_part() for test, poly in polys.items()}
    flips = [{test: sign_at(poly, x) for test, poly in square_free.items()} for x in samples]

    def holds(sign_of: dict[Relational, int]) -> bool:
        return bool(formula.xreplace({test: test.func(s, 0) for test, s in sign_of.items()}))

    # A polynomial vanishes at a point just if its square-free part changes sign there.
    at_points = [
        holds({test: sign if before[test] == after[test] else 0 for test, sign in left.items()})
        for left, before, after in zip(signs, flips, flips[1:])
    ]
    return _union(cells, list(map(holds, signs)), [False, *at_points, False])


def _union(cells: list[tuple[sp.Expr, sp.Expr]], inside: list[bool], at_ends: list[bool]) -> sp.Set:
    """Cell j runs from end j to end j + 1."""
    pieces, first = [], 0
    for j, (left, right) in enumerate(cells):
        if not (j and inside[j - 1] and at_ends[j]):
            first = j
            if at_ends[j] and not inside[j]:
                pieces.append(sp.FiniteSet(left))
        goes_on = at_ends[j + 1] and inside[j + 1]
        if inside[j] and not goes_on:
            pieces.append(
                sp.Interval(cells[first][0], right, not at_ends[first], not at_ends[j + 1])
            )
    return sp.Union(*pieces)
