"""The largest modulus r of a polynomial's roots, as an exact real number.

No product of two roots exceeds r^2 in modulus, and that of an outermost root and its conjugate is
r^2. So r^2 is the largest real one among those products. Their polynomial has about half the
square of the degree, so proven boxes first set aside the roots that cannot be outermost.
"""

import sympy as sp
from sympy.polys.domains.domain import Domain

from .circle import Location, locate_roots
from .fields import Element, polynomial
from .precision import precision
from .roots import enclose_roots, real_roots

_BITS = 64  # any number is right; more would only set aside more roots


def largest_modulus(poly: sp.Poly) -> sp.Expr:
    """For a real polynomial. It is 0 if there is no root but 0."""
    _, poly = poly.terms_gcd()
    if poly.degree() == 0:
        return sp.S.Zero
    if Location.INSIDE < locate_roots(poly) < Location.OUTSIDE:
        return sp.S.One
    factors, all_real = _outermost_factors(poly)
    if all_real:
        mirrored = [factor.compose(polynomial(poly.domain, [0, -1])) for factor in factors]
        return real_roots(factors + mirrored)[-1]
    products = [part for factor in factors for part in _products_of_roots(factor)]
    return sp.sqrt(real_roots(products)[-1])


def _outermost_factors(poly: sp.Poly) -> tuple[list[sp.Poly], bool]:
    """The factors with a root that may be outermost, and whether all such roots are real."""
    boxes = [(f, box) for f, _ in poly.factor_list()[1] for box, _ in enclose_roots(f, _BITS)]
    with precision(_BITS):
        at_least = max(abs(box).a for _, box in boxes)
        outer = [(factor, box) for factor, box in boxes if abs(box).b >= at_least]
    return list(dict.fromkeys(f for f, _ in outer)), all(box.imag == 0 for _, box in outer)


def _products_of_roots(poly: sp.Poly) -> tuple[sp.Poly, sp.Poly]:
    """One polynomial for the squares of the roots, and one for the products of two of them."""
    degree, field = poly.degree(), poly.domain
    pairs = degree * (degree - 1) // 2
    sums = _power_sums(poly, 2 * max(degree, pairs))
    squares = [sums[2 * k] for k in range(degree + 1)]
    products = [(sums[k] ** 2 - sums[2 * k]) / field(2) for k in range(pairs + 1)]
    return _with_power_sums(field, squares), _with_power_sums(field, products)


def _power_sums(poly: sp.Poly, last: int) -> list[Element]:
    """The sums of the roots' powers 0 to last, by Newton's identities."""
    field, degree, c = poly.domain, poly.degree(), poly.monic().rep.to_list()
    sums = [field(degree)]
    for k in range(1, last + 1):
        own = field(k) * c[k] if k <= degree else field.zero
        sums.append(-sum((c[j] * sums[k - j] for j in range(1, min(k, degree + 1))), own))
    return sums


def _with_power_sums(field: Domain, sums: list[Element]) -> sp.Poly:
    """The same identities, solved for the coefficients."""
    c = [field.one]
    for k in range(1, len(sums)):
        c.append(-sum((c[j] * sums[k - j] for j in range(k)), field.zero) / field(k))
    return polynomial(field, c[::-1])
