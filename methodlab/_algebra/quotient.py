"""The value of a quotient of polynomials at a real root, compared exactly.

Enclosures tell unequal values apart. Equal ones are both roots of a resultant, and are proven
equal by an interval that holds both and only one of its roots.
"""

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from .fields import Z, coefficients
from .intervals import ends
from .isolation import RealRoot, most_roots
from .roots import short_rational

_FIRST_BITS = 8
_TIE_BITS = 64  # a resultant is dear, so it waits until the values agree this far


@dataclass(frozen=True, eq=False)
class Quotient:
    """top/bottom at a point where bottom is not 0. The two have no common factor."""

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
        bits = _FIRST_BITS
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
