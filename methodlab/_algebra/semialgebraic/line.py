"""Conditions on one parameter, as a SymPy Set with exact end points."""

import itertools
from collections.abc import Callable, Sequence

import sympy as sp
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from ..roots import rational_between, real_roots, sign_at


def solution_set(
    formula: Boolean,
    parameter: sp.Symbol,
    critical: Sequence[sp.Poly] = (),
    also: Callable[[sp.Expr], bool] = lambda value: True,
) -> sp.Set:
    """The formula's truth can change only at a root of one of its polynomials.

    `also` is a further test. Its set must be closed, and end only at roots of `critical`.
    """
    polys = {
        test: sp.Poly(test.lhs - test.rhs, parameter, extension=True).to_field()
        for test in formula.atoms(Relational)
    }
    points = real_roots([*polys.values(), *critical])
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
    inside = [holds(sign_of) and also(x) for sign_of, x in zip(signs, samples)]
    at_points = [
        found and (left or right or also(point))
        for found, point, left, right in zip(at_points, points, inside, inside[1:])
    ]
    return union(cells, inside, [False, *at_points, False])


def union(cells: list[tuple[sp.Expr, sp.Expr]], inside: list[bool], at_ends: list[bool]) -> sp.Set:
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
