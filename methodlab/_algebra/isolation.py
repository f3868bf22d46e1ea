"""Real roots of polynomials over Q or a real algebraic field, and exact signs and values there.

Descartes' rule isolates the roots by bisection. It works in the field itself, so the roots of
conjugate polynomials never appear. Whether another polynomial vanishes at a root is read off a
gcd; if it does not, a narrow enough enclosure shows its sign.
"""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from mpmath import iv
from sympy.polys.polyroots import preprocess_roots
from sympy.polys.rootisolation import RealInterval
from sympy.polys.rootoftools import _reals_cache

from .fields import Z, coefficients, polynomial, sign, without_denominators
from .intervals import Interval, ends, interval, narrow_interval
from .precision import precision
from .roots import horner, interval_coefficients, real_roots, scaled_value, short_rational, sign_at

_FIRST_BITS = 32  # enough for most signs, and cheaper than a gcd
_COARSE_BITS = 8
_LENT_BITS, _LEAST_LENT_DEGREE = 128, 5
_TIE_BITS = 64  # a resultant is dear, so it waits until the values agree this far


@dataclass(eq=False)
class RealRoot:
    """The only root of a square-free polynomial in [low, high], which narrows as it is used.

    Unless low == high, the polynomial is not zero at either end.
    """

    poly: sp.Poly
    low: sp.Rational
    high: sp.Rational

    def is_root_of(self, poly: sp.Poly) -> bool:
        if self.low == self.high:
            return sign_at(poly, self.low) == 0
        if 0 not in self._evaluate(poly, _FIRST_BITS):
            return False
        common = self.poly.gcd(poly)
        return sign_at(common, self.low) * sign_at(common, self.high) <= 0

    def sign_of(self, poly: sp.Poly) -> int:
        return int(sp.sign(ends(self.value_of(poly, 1))[0]))

    def signs_beside(self, poly: sp.Poly) -> tuple[int, int]:
        """Just below the root and just above: the first derivative that is not 0 decides."""
        for order in range(len(poly.rep.to_list())):
            if above := self.sign_of(poly):
                return (-1) ** order * above, above
            poly = poly.diff()
        return 0, 0

    def value_of(self, poly: sp.Poly, bits: int) -> Interval:
        """An enclosure of relative width 2**-bits, so exactly 0 if the value is."""
        if self.is_root_of(poly):
            return iv.mpf(0)
        working = bits + _FIRST_BITS
        while True:
            value = self._evaluate(poly, working)
            low, high = ends(value)
            if (high - low) * 2**bits < min(abs(low), abs(high)):
                return value
            working *= 2

    def minimal_polynomial(self) -> sp.Poly:
        """Over the field of the coefficients."""
        if self.low == self.high:
            return _vanishing_at(self.low, self.poly)
        return next(factor for factor, _ in self.poly.factor_list()[1] if self.is_root_of(factor))

    def as_expr(self) -> sp.Expr:
        minimal = self.minimal_polynomial()
        if minimal.domain.is_QQ:  # count the roots below it
            below = positive_roots(minimal.compose(polynomial(minimal.domain, [self.low, -1])))
            _lend_boxes_to_sympy(minimal.monic())
            return minimal.monic().real_roots()[len(below)]
        candidates, bits = real_roots([minimal]), _FIRST_BITS
        while len(candidates) > 1:
            boxes = [(ends(narrow_interval(root, bits)), root) for root in candidates]
            candidates = [root for (a, b), root in boxes if a <= self.high and self.low <= b]
            self._narrow(bits := 2 * bits)
        return candidates[0]

    def _evaluate(self, poly: sp.Poly, bits: int) -> Interval:
        self._narrow(bits)
        with precision(bits):
            box = iv.mpf([interval(self.low).a, interval(self.high).b])
            return horner(interval_coefficients(poly), box)

    def _narrow(self, bits: int) -> None:
        """Bisect in plain integers over one scale, as SymPy's rationals would take most time."""
        field, scale = self.poly.domain, math.lcm(self.low.q, self.high.q)
        low, high = (end.p * (scale // end.q) for end in (self.low, self.high))
        descending = without_denominators(field, coefficients(self.poly)[::-1])

        def sign_there(top: int) -> int:
            if field.is_QQ:
                return sign(field, scaled_value(descending, top, scale))
            return sign_at(self.poly, sp.Rational(top, scale))

        below = sign_there(low)
        while (high - low) << bits > scale:
            low, middle, high, scale = 2 * low, low + high, 2 * high, 2 * scale
            there = sign_there(middle)
            if there != below:
                high = middle
            if there != -below:
                low = middle
        self.low, self.high = sp.Rational(low, scale), sp.Rational(high, scale)


def isolate(poly: sp.Poly, low: sp.Rational, high: sp.Rational) -> list[RealRoot]:
    """The distinct roots in [low, high], ascending, of a polynomial that is not 0."""
    roots: list[RealRoot] = []

    def without_root_at(point: sp.Rational, poly: sp.Poly) -> sp.Poly:
        if sign_at(poly, point):
            return poly
        roots.append(RealRoot(poly, point, point))
        return poly.exquo(_vanishing_at(point, poly))

    pending = [(without_root_at(low, without_root_at(high, poly.sqf_part())), low, high)]
    while pending:
        poly, low, high = pending.pop()
        most = most_roots(poly, low, high)
        if most == 1:
            roots.append(RealRoot(poly, low, high))
        elif most > 1:
            middle = (low + high) / 2
            poly = without_root_at(middle, poly)
            pending += [(poly, low, middle), (poly, middle, high)]
    return sorted(roots, key=lambda root: (root.low, root.high))


def positive_roots(poly: sp.Poly) -> list[RealRoot]:
    """The distinct ones, ascending, of a polynomial that is not 0."""
    poly, bound = poly.terms_gcd()[1].sqf_part(), sp.Integer(2)
    if poly.degree() == 0:
        return []
    while len({sign(poly.domain, c) for c in coefficients(poly.shift(bound))}) > 1:
        bound *= 16
    return isolate(poly, sp.S.Zero, bound)


def _lend_boxes_to_sympy(irreducible: sp.Poly) -> None:
    """Put narrow boxes about its real roots where CRootOf keeps them. That changes no value.

    SymPy finds its own by continued fractions, which take minutes for some resultants.
    """
    poly = preprocess_roots(irreducible)[1]
    if poly.degree() < _LEAST_LENT_DEGREE or sp.PurePoly(poly) in _reals_cache:
        return
    boxes = []
    for side in (-1, 1):
        for root in positive_roots(poly.compose(polynomial(sp.ZZ, [0, side])).to_field())[::side]:
            root._narrow(_LENT_BITS)
            box = sorted(sp.QQ.from_sympy(side * end) for end in (root.low, root.high))
            boxes.append(RealInterval(box, poly.rep.to_list(), poly.domain))
    _reals_cache[sp.PurePoly(poly)] = boxes


def rational_in_gap(left: RealRoot | None, right: RealRoot | None) -> sp.Rational:
    """A short one between two positive roots. None stands for 0 on the left, oo on the right."""
    for bits in itertools.count(0, 4):
        low = left.high if left else sp.S.Zero
        if right is None or low < right.low:
            break
        for root in filter(None, (left, right)):
            root._narrow(bits)
    return short_rational(low, right.low if right else low + 1)


def separate_roots(polys: Iterable[sp.Poly]) -> list[RealRoot]:
    """All real roots over Q, ascending, with minimal polynomials and gaps between the boxes."""
    factors = {
        factor.monic().replace(poly.gen, Z)
        for poly in polys
        if poly.degree() > 0
        for factor, _ in poly.factor_list()[1]
    }
    roots = [RealRoot(f, -f.TC(), -f.TC()) for f in factors if f.degree() == 1]
    roots += [RealRoot(f, *box) for f in factors if f.degree() > 1 for box in f.intervals(sqf=True)]
    for bits in itertools.count(0, 4):
        roots.sort(key=lambda root: root.low)
        touching = [pair for pair in itertools.pairwise(roots) if pair[0].high >= pair[1].low]
        if not touching:
            break
        for root in itertools.chain(*touching):
            root._narrow(bits)
    return roots


def most_roots(poly: sp.Poly, low: sp.Rational, high: sp.Rational) -> int:
    """Descartes' bound on the number of roots in (low, high). It is exact if 0 or 1,
    which it is for any narrow enough interval if the polynomial is square-free."""
    if poly.domain.is_QQ:
        poly = poly.clear_denoms(convert=True)[1]  # integers are far faster
    field, scale = poly.domain, sp.ilcm(low.q, high.q)
    top, bottom = (polynomial(field, [scale * a, scale * b]) for a, b in ((low, high), (1, 1)))
    signs = [sign(field, c) for c in poly.transform(top, bottom).rep.to_list() if c]
    return sum(left != right for left, right in itertools.pairwise(signs))


def _vanishing_at(point: sp.Rational, like: sp.Poly) -> sp.Poly:
    return polynomial(like.domain, [-point, 1])


@dataclass(frozen=True, eq=False)
class Quotient:
    """top/bottom at a point where bottom is not 0. The two have no common factor.

    Enclosures tell unequal values apart. Equal ones are both roots of a resultant, and are proven
    equal by an interval that holds both and only one of its roots.
    """

    top: sp.Poly
    bottom: sp.Poly
    point: RealRoot

    def bounds(self, bits: int) -> tuple[sp.Rational, sp.Rational]:
        """About 2**-bits of the value apart."""
        tops, bottoms = (ends(self.point.value_of(p, bits)) for p in (self.top, self.bottom))
        corners = [top / bottom for top in tops for bottom in bottoms]
        return min(corners), max(corners)

    def rational_up_to(self, other: "Quotient") -> sp.Rational | None:
        """A short rational with self < it < other, or None if there is none."""
        bits = _COARSE_BITS
        while True:
            (low, high), (other_low, other_high) = self.bounds(bits), other.bounds(bits)
            if high < other_low:
                return short_rational(high, other_low)
            if other_high <= low:
                return None
            if bits >= _TIE_BITS:
                values = self._annihilator().lcm(other._annihilator())
                start, stop = min(low, other_low), max(high, other_high)
                margin = stop - start  # as a value may be an end of its enclosure
                if most_roots(values, start - margin, stop + margin) == 1:
                    return None
            bits *= 2

    def __lt__(self, other: "Quotient") -> bool:
        return self.rational_up_to(other) is not None

    def as_expr(self) -> sp.Expr:
        """Without the point if the value lies in the field, and as p + q sqrt(r) if it can be."""
        minimal = self.point.minimal_polynomial()
        top, bottom = lowest_terms(self.top.rem(minimal), self.bottom.rem(minimal))
        if minimal.degree() <= 2 or bottom.degree() == 0:
            value = (top * bottom.invert(minimal)).rem(minimal).as_expr()
            return value.subs(Z, self.point.as_expr()).expand() if value.has(Z) else value
        return (top.as_expr() / bottom.as_expr()).subs(Z, self.point.as_expr())

    def _annihilator(self) -> sp.Poly:
        return _values_at_roots(self.top, self.bottom, self.point.minimal_polynomial())


def lowest_terms(top: sp.Poly, bottom: sp.Poly) -> tuple[sp.Poly, sp.Poly]:
    common = top.gcd(bottom)
    return top.exquo(common), bottom.exquo(common)


@lru_cache(maxsize=64)
def _values_at_roots(top: sp.Poly, bottom: sp.Poly, poly: sp.Poly) -> sp.Poly:
    """A polynomial whose roots are the values of top/bottom at the roots of poly."""
    value = sp.Dummy("value")

    def times_value(factor: sp.Poly, power: int) -> sp.Poly:
        terms = {(j, power): c for j, c in enumerate(coefficients(factor))}
        return sp.Poly.from_dict(terms, Z, value, domain=poly.domain)

    difference = times_value(top.rem(poly), 0) - times_value(bottom.rem(poly), 1)
    return times_value(poly, 0).resultant(difference).replace(value, Z).sqf_part()
