"""Every sign pattern of polynomials in y and x, by a cylindrical decomposition of the plane.

Between the roots in x of their leading coefficients, discriminants and resultants, the curves
neither meet, turn nor escape. So the vertical lines at those roots, and one line between each
two of them, meet every pattern.
"""

import itertools
from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import QQ

from ..fields import Element, Z, polynomial
from ..isolation import RealRoot, separate_roots
from ..roots import short_rational

_MOST_WORK = 250  # the squared degrees of the lines' x, summed; this takes a second or two


def patterns(factors: Sequence[Element]) -> set[tuple[int, ...]]:
    """For distinct irreducible polynomials. None is missed; see `_on_line` for spare ones.

    The set is empty if the work is too much.
    """
    polys = [sp.Poly.from_dict(dict(f), *f.ring.symbols, domain=QQ) for f in factors]
    curves = [poly for poly in polys if poly.degree(0) > 0]  # the first variable is y
    critical = [_leading_coefficient(poly) for poly in polys]
    critical += [poly.discriminant() for poly in curves if poly.degree(0) > 1]
    critical += [p.resultant(q) for p, q in itertools.combinations(curves, 2)]
    roots = separate_roots(critical)
    if sum(root.poly.degree() ** 2 for root in roots) > _MOST_WORK:
        return set()
    between = [RealRoot(polynomial(QQ, [-x, 1]), x, x) for x in _between(roots)]
    return {pattern for x in roots + between for pattern in _on_line(polys, x)}


def _on_line(polys: Sequence[sp.Poly], x: RealRoot) -> Iterator[tuple[int, ...]]:
    """Upwards along the line. A polynomial's zeros on it are among the roots of its norm.

    If x is irrational, a multiple root of the norm at which the sign stays may be a zero, or
    belong to the conjugate lines. Then we list both patterns.
    """
    norms = [_norm(poly, x) for poly in polys]
    multiple = [norm.gcd(norm.diff()) for norm in norms]
    roots = separate_roots(norms)
    lowest, *heights = _between(roots)
    below = [_sign(poly, x, lowest) for poly in polys]
    yield tuple(below)
    for root, y in zip(roots, heights):
        above, at_root = list(below), [{value} for value in below]
        for j, poly in enumerate(polys):
            if not _divides(root.poly, norms[j]):
                continue
            above[j] = _sign(poly, x, y)
            if above[j] != below[j] or x.low == x.high:
                at_root[j] = {0}
            elif _divides(root.poly, multiple[j]):
                at_root[j].add(0)
        yield from itertools.product(*at_root)
        yield tuple(below := above)


def _leading_coefficient(poly: sp.Poly) -> sp.Poly:
    return sp.Poly.from_list(poly.rep.to_list()[0], Z, domain=QQ)


def _norm(poly: sp.Poly, x: RealRoot) -> sp.Poly:
    """The product of the polynomial's restrictions to the line and its conjugates."""
    second, first = poly.gens[::-1]
    if x.low == x.high:
        return poly.eval(second, x.low).replace(first, Z).to_field()
    minimal = sp.Poly(x.poly.replace(Z, second), second, first, domain=QQ)
    return minimal.resultant(poly.reorder(second, first)).replace(first, Z).to_field()


def _sign(poly: sp.Poly, x: RealRoot, y: sp.Rational) -> int:
    across = poly.eval(y).replace(poly.gens[1], Z).to_field()
    return int(sp.sign(across.eval(x.low))) if x.low == x.high else x.sign_of(across)


def _divides(factor: sp.Poly, poly: sp.Poly) -> bool:
    return poly.degree() >= factor.degree() and poly.rem(factor).is_zero


def _between(roots: Sequence[RealRoot]) -> list[sp.Rational]:
    if not roots:
        return [sp.S.Zero]
    inner = [short_rational(left.high, right.low) for left, right in itertools.pairwise(roots)]
    return [sp.floor(roots[0].low) - 1, *inner, sp.ceiling(roots[-1].high) + 1]
