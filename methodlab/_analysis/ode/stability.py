"""Linear stability for ODEs: z = h lambda is stable if rho - z sigma meets the root condition.

On the unit circle, with c = cos(theta), the boundary locus rho/sigma equals
(E(c) + i sin(theta) F(c))/N(c) for real polynomials E, F and N >= 0.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import mpmath
import sympy as sp

from ..._algebra.circle import Location, locate_roots
from ..._algebra.decimals import decimal_text
from ..._algebra.fields import Element, Z, coefficients, largest, polynomial, sign
from ..._algebra.roots import approximate_roots, rational_between, real_roots
from ..._errors import MethodLabError
from ..._io.table import Table, Tabular
from ..._methods import names
from ..._methods.method import Method, label, require_numbers
from ..._methods.names import MethodLike
from ..._methods.verdicts import order_reason, require_few_steps

_BITS = 160


@dataclass(frozen=True)
class OdeStability(Tabular):
    is_a_stable: bool
    angle: float
    real_interval: tuple[sp.Expr, sp.Expr] | None
    ssp_coefficient: sp.Expr

    def _table(self) -> Table:
        rows = [
            ("A-stable", self.is_a_stable),
            ("A(alpha) angle in degrees", f"{self.angle:.11g}"),
            ("real stability interval", interval_text(self)),
            ("SSP coefficient", self.ssp_coefficient),
        ]
        return Table("Stability for ODEs", ("property", "value"), rows)


def ode_stability(method: MethodLike) -> OdeStability:
    """How a consistent method behaves on y' = lambda y.

    is_a_stable: decided exactly.
    angle: the largest alpha, in degrees, for which it is A(alpha)-stable; 0 if there is none.
    real_interval: the exact ends (left, 0) of the stable stretch of the negative axis that
        touches 0, or None if the method is not null stable.
    ssp_coefficient: the largest step, in forward Euler steps, that preserves strong stability.

    >>> import methodlab as ml
    >>> round(ml.ode_stability("bdf4").angle, 9)
    73.351670475
    >>> ml.ode_stability("ab3").real_interval
    (-6/11, 0)
    """
    chosen = names.method(method)
    require_numbers(chosen)
    require_few_steps(chosen)
    if chosen.order == 0:
        raise MethodLabError(f"{label(chosen)} solves no ODE, as it is {order_reason(chosen)}")
    ssp = _ssp_coefficient(chosen)
    if not chosen.is_null_stable:
        return OdeStability(False, 0.0, None, ssp)
    real, imaginary, norm, shared = _locus(chosen)
    left = _left_end(chosen, real, imaginary, norm, shared)
    # If the whole negative axis is stable, so is every sector that the locus stays out of.
    is_a_stable = left == -sp.oo and _is_nonnegative(real)
    angle = 90.0 if is_a_stable else _least_angle(real, imaginary) if left == -sp.oo else 0.0
    return OdeStability(is_a_stable, angle, (left, sp.S.Zero), ssp)


def interval_text(stability: OdeStability) -> str:
    if stability.real_interval is None:
        return "none"
    left = stability.real_interval[0]
    return "only 0" if left == 0 else f"{left if len(str(left)) < 30 else left.evalf(10)} to 0"


def _locus(method: Method) -> tuple[sp.Poly, sp.Poly, sp.Poly, sp.Poly]:
    """E, F and N, and the squared modulus of the common factor of rho and sigma."""
    common = method.rho.gcd(method.sigma)
    a, b = (coefficients(p.exquo(common)) for p in (method.rho, method.sigma))
    zero = polynomial(method._field, [])

    def cosine(k: int) -> sp.Poly:
        return sp.chebyshevt_poly(abs(k), Z, polys=True).set_domain(method._field)

    def sine_over_sine(k: int) -> sp.Poly:
        return cosine(k).diff().quo_ground(k) if k else zero

    def combine(left: list, right: list, wave: Callable[[int], sp.Poly]) -> sp.Poly:
        by_gap: dict[int, Element] = {}
        for (j, p), (k, q) in itertools.product(enumerate(left), enumerate(right)):
            by_gap[j - k] = p * q + by_gap.get(j - k, 0)
        return sum((wave(gap).mul_ground(factor) for gap, factor in by_gap.items()), zero)

    shared = combine(coefficients(common), coefficients(common), cosine)
    return combine(a, b, cosine), combine(a, b, sine_over_sine), combine(b, b, cosine), shared


def _left_end(
    method: Method, real: sp.Poly, imaginary: sp.Poly, norm: sp.Poly, shared: sp.Poly
) -> sp.Expr:
    """Stability can change only where the locus meets the axis; test exactly between."""
    meets = (imaginary * sp.Poly(1 - Z**2, Z, domain=real.domain)).sqf_part()
    common = real.gcd(norm)
    real, norm = real.exquo(common), norm.exquo(common)
    meets = meets.exquo(meets.gcd(real * norm))  # leaves out z = 0 and z = infinity

    def locus_at(angles: sp.Poly) -> dict[str, sp.Expr]:
        cosines = [c for c in real_roots([angles]) if abs(c) <= 1]
        values = (real.as_expr().subs(Z, c) / norm.as_expr().subs(Z, c) for c in cosines)
        # Two angles can give one crossing, in different written forms.
        return {decimal_text(value, 60): value for value in values}

    distinct = locus_at(meets)
    # Where a moving root meets a fixed one on the circle, that single point is unstable.
    double = [distinct[text] for text in locus_at(meets.gcd(shared))]
    crossings = [distinct[text] for text in sorted(distinct, key=Decimal) if text.startswith("-")]
    for right, left in itertools.pairwise([sp.S.Zero, *reversed(crossings), -sp.oo]):
        characteristic = method.rho - method.sigma.mul_ground(rational_between(left, right))
        if (
            right in double
            or characteristic.degree() < method.steps
            or locate_roots(characteristic) > Location.SIMPLE_ON_CIRCLE
        ):
            return right
    return -sp.oo


def _is_nonnegative(poly: sp.Poly) -> bool:
    """On [-1, 1]."""
    inner = [root for root in real_roots([poly]) if abs(root) < 1]
    points = (rational_between(*cell) for cell in itertools.pairwise([-sp.S.One, *inner, sp.S.One]))
    return all(
        sign(poly.domain, poly.rep.eval(poly.domain.convert(point))) >= 0 for point in points
    )


def _least_angle(real: sp.Poly, imaginary: sp.Poly) -> float:
    """tan(angle)^2 = (1 - c^2) F^2/E^2 is least at a stationary point or an end of {E < 0}."""
    ends = sp.Poly(1 - Z**2, Z, domain=real.domain)
    top, bottom = ends * imaginary**2, real**2
    common = top.gcd(bottom)
    top, bottom = top.exquo(common), bottom.exquo(common)
    critical = (top.diff() * bottom - top * bottom.diff(), real, ends)
    with mpmath.workprec(_BITS):

        def value(poly: sp.Poly, c: mpmath.mpf) -> mpmath.mpf:
            return mpmath.polyval([mpmath.mpf(k.evalf(60)) for k in poly.all_coeffs()], c)

        roots = [
            r for poly in critical if not poly.is_zero for r, _ in approximate_roots(poly, _BITS)
        ]
        nudge, angles = mpmath.ldexp(1, -_BITS // 8), [90.0]
        for c in (root.real for root in roots if root.imag == 0 and abs(root) <= 1):
            if any(abs(near) < 1 and value(real, near) < 0 for near in (c - nudge, c + nudge)):
                sides = (mpmath.sqrt(abs(value(poly, c))) for poly in (top, bottom))
                angles.append(float(mpmath.degrees(mpmath.chop(mpmath.atan2(*sides), 1e-20))))
    return min(angles)


def _ssp_coefficient(method: Method) -> sp.Expr:
    field = method._field
    *keep, _ = (-c / method._a[-1] for c in method._a)
    slopes = [c / method._a[-1] for c in method._b]
    if any(sign(field, c) < 0 for c in keep + slopes):
        return sp.S.Zero
    negated = [-share / slope for share, slope in zip(keep, slopes) if slope]
    return field.to_sympy(-largest(field, negated)) if negated else sp.oo
