"""All real solutions of polynomial equations, where they are points or rationally parametrised.

Each step either solves for one unknown or splits into cases that together lose no solution.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

import sympy as sp

from .._errors import MethodLabError
from .fields import field_of
from .roots import real_roots

Solution: TypeAlias = dict[sp.Symbol, sp.Expr]  # the unknowns that it leaves out are free
_MOST_SOLUTIONS = 256  # by Bezout's bound; a Groebner basis for more can take hours


class NotParametrised(MethodLabError):
    """The solutions could not be written out. The message is the equations that are left."""

    def __init__(self, polys: Sequence[sp.Poly]) -> None:
        super().__init__(" and ".join(f"{poly.as_expr()} = 0" for poly in polys))


def real_solutions(zeros: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol]) -> list[Solution]:
    """Where the numerators vanish. The first unknowns are solved for first."""
    found = _solve(zeros, unknowns)
    for solution in list(found):
        if any(other is not solution and _lies_in(solution, other) for other in found):
            found.remove(solution)
    return found


def value_at(value: sp.Expr, solution: Solution) -> sp.Expr | None:
    """In lowest terms, or None if it divides by zero."""
    field, (top, bottom) = field_of([sp.S(p.xreplace(solution)) for p in value.as_numer_denom()])
    return field.to_sympy(top / bottom) if bottom else None


def _solve(zeros: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol]) -> list[Solution]:
    tops = [sp.numer(sp.together(zero)) for zero in zeros]
    polys = [sp.Poly(top, *unknowns, extension=True).to_field() for top in tops]
    polys = [poly for poly in polys if not poly.is_zero]
    if not polys:
        return [{}]
    if not any(slope.is_number for _, slope, _ in _linear_parts(polys)):
        polys = _basis(polys)
    if any(poly.is_ground for poly in polys):
        return []
    zeros, linear = [poly.as_expr() for poly in polys], _linear_parts(polys)
    for x, slope, rest in linear:
        if slope.is_number:
            return _with(x, -rest / slope, zeros, unknowns)
    for poly in polys:
        if len(poly.free_symbols) == 1:
            alone = sp.Poly(poly.as_expr(), *poly.free_symbols, domain=poly.domain)
            return [s for r in real_roots([alone]) for s in _with(alone.gen, r, zeros, unknowns)]
    for poly in polys:
        factors = poly.factor_list()[1]
        if sum(times for _, times in factors) > 1:
            return [s for f, _ in factors for s in _solve([*zeros, f.as_expr()], unknowns)]
    if not linear:
        raise NotParametrised(polys)
    x, slope, rest = linear[0]
    return _with(x, -rest / slope, zeros, unknowns) + _solve([*zeros, slope], unknowns)


def _basis(polys: list[sp.Poly]) -> list[sp.Poly]:
    used = set().union(*(poly.free_symbols for poly in polys))
    degrees = sorted((poly.total_degree() for poly in polys), reverse=True)
    if math.prod(degrees[: len(used)]) > _MOST_SOLUTIONS:
        raise NotParametrised(polys)
    zeros = [poly.as_expr() for poly in polys]
    basis = sp.groebner(zeros, *polys[0].gens, order="lex", extension=True)
    return [poly.to_field() for poly in basis.polys]


def _linear_parts(polys: list[sp.Poly]) -> list[tuple[sp.Symbol, sp.Expr, sp.Expr]]:
    """Each way to write one of them as slope * x + rest."""
    return [
        (x, poly.diff(x).as_expr(), poly.as_expr().xreplace({x: sp.S.Zero}))
        for x in polys[0].gens
        for poly in polys
        if poly.degree(x) == 1
    ]


def _with(
    x: sp.Symbol, value: sp.Expr, zeros: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol]
) -> list[Solution]:
    others = _solve([zero.xreplace({x: value}) for zero in zeros], unknowns)
    return [{x: at, **other} for other in others if (at := value_at(value, other)) is not None]


def _lies_in(solution: Solution, other: Solution) -> bool:
    return all(value_at(x - value, solution) == 0 for x, value in other.items())
