"""Spijker's step-size coefficient for boundedness.

With x = 1/xi, let M(gamma) be the series of sigma/(rho + gamma sigma). A gamma serves if M has no
negative term and no pole in the closed disc. For a smaller one, less by d, the series is
M + d M^2 + d^2 M^3 + ..., so that serves too, and bisection applies. This sum also has a positive
term wherever its square has one, and a first pole that is simple and nearer than any other. So a
gamma whose series lacks either is the last that can serve, which proves an exact value.
"""

import enum
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp
from sympy import QQ

from ..._algebra.circle import Location, locate_roots
from ..._algebra.enclosure import Enclosure
from ..._algebra.fields import Element, Z, coefficients, polynomial, reverse
from ..._algebra.isolation import isolate, positive_roots
from ..._algebra.positivity import Signs, opposite_roots, scaled_terms, signs_of, term_signs
from ..._algebra.series import Series, quotient
from ..._errors import MethodLabError
from ..._formulas.formula import label
from ..._formulas.method import Method
from ..figure import once

_BITS = 64  # of an enclosure, and of the range in which the coefficient is sought
_GUESS_BITS = (10, 24, _BITS)  # the widths at which an exact value is tried
_GUESS_TERMS, _GUESS_DEGREE = 32, 8


class _Verdict(enum.Enum):
    SERVES = enum.auto()
    IS_LAST = enum.auto()
    FAILS = enum.auto()
    UNSETTLED = enum.auto()


@once
def boundedness(method: Method) -> sp.Expr | Enclosure | None:
    if not method.is_null_stable:
        return None
    pencil = _Pencil.of(method)
    # At gamma = 0 the first pole is 1, so no other may lie on the circle.
    if locate_roots(reverse(pencil.rho).exquo(polynomial(method._field, [-1, 1]))):
        return None
    if pencil.judge(sp.S.Zero) in (_Verdict.FAILS, _Verdict.IS_LAST):
        return None
    if pencil.serves_always():
        return sp.oo
    low, high = sp.S.Zero, sp.oo
    widths = list(_GUESS_BITS)
    while widths and low < 2**_BITS and high * 2**_BITS > 1:
        middle = 2 * low + 1 if high is sp.oo else (low + high) / 2
        for gamma in (middle, (low + 2 * middle) / 3):  # the first may be just where roots tie
            if (verdict := pencil.judge(gamma)) is not _Verdict.UNSETTLED:
                break
        if verdict is _Verdict.IS_LAST:
            return gamma
        if verdict is _Verdict.UNSETTLED:
            break
        low, high = (gamma, high) if verdict is _Verdict.SERVES else (low, gamma)
        if (high - low) * 2 ** widths[0] <= low:
            del widths[0]
            if (exact := pencil.last_between(low, high)) is not None:
                return exact
    if low == 0 or high is sp.oo:
        raise MethodLabError(
            f"the boundedness coefficient of {label(method)} is not settled: no root of rho + "
            "gamma sigma dominates clearly enough to give the signs of the series' tail. "
            + (f"It is at least {low}" if low else f"If there is one, it is at most {high}")
        )
    return Enclosure(low, high)


@dataclass(frozen=True)
class _Pencil:
    """rho and sigma in x, in lowest terms. If both are in x^g, then x stands for that."""

    rho: sp.Poly
    sigma: sp.Poly

    @classmethod
    def of(cls, method: Method) -> "_Pencil":
        series = quotient(*(polynomial(method._field, c[::-1]) for c in (method._b, method._a)))
        both = series.bottom, series.top
        period = math.gcd(*(power for poly in both for (power,) in poly.monoms()))
        return cls(*(polynomial(method._field, coefficients(poly)[::period]) for poly in both))

    def judge(self, gamma: sp.Expr) -> _Verdict:
        series = self._series(gamma)
        if gamma != 0 and locate_roots(series.characteristic) is not Location.INSIDE:
            return _Verdict.FAILS
        verdict, head = signs_of(series)
        if verdict is not Signs.NONE_NEGATIVE:
            return _Verdict.FAILS if verdict is Signs.SOME_NEGATIVE else _Verdict.UNSETTLED
        zeros = [n for n, sign in enumerate(head) if not sign]
        has_gap = any(head[j] and head[n - j] for n in zeros for j in range(n))
        is_last = series.is_finite or has_gap or _first_pole_is_shared(series.bottom)
        return _Verdict.IS_LAST if is_last else _Verdict.SERVES

    def serves_always(self) -> bool:
        """M is 1/(gamma + rho/sigma), so rho/sigma may have no positive term but its first."""
        first = coefficients(self.sigma)[0]
        if not first or locate_roots(reverse(self.sigma)) is not Location.INSIDE:
            return False
        rest = quotient(self.sigma - self.rho.mul_ground(first), self.sigma.mul_ground(first))
        return signs_of(rest)[0] is Signs.NONE_NEGATIVE

    def last_between(self, low: sp.Rational, high: sp.Rational) -> sp.Expr | None:
        for poly in filter(None, self._suspects(high)):
            for root in isolate(poly, low, high):
                minimal = root.minimal_polynomial()
                if minimal.degree() <= (_GUESS_DEGREE if poly.domain.is_QQ else 1):
                    gamma = root.as_expr() if poly.domain.is_QQ else -minimal.monic().TC()
                    if self.judge(gamma) is _Verdict.IS_LAST:
                        return gamma
        return None

    def _series(self, gamma: sp.Expr) -> Series:
        field = self.rho.domain
        if field.is_QQ and not gamma.is_Rational:
            field = QQ.algebraic_field(gamma)
        rho, sigma = self.rho.set_domain(field), self.sigma.set_domain(field)
        return quotient(sigma, rho + sigma.mul_ground(field.from_sympy(gamma)))

    def _suspects(self, high: sp.Rational) -> Iterator[sp.Poly]:
        """Polynomials in gamma that are 0 where a term is, or where two roots meet or mirror."""
        field = self.rho.domain
        pairs: list[tuple[Element, Element]] = list(
            itertools.zip_longest(*map(coefficients, (self.rho, self.sigma)), fillvalue=field.zero)
        )
        head = list(itertools.islice(term_signs(self._series(high)), _GUESS_TERMS))
        if -1 in head:
            top = [polynomial(field, [b]) for _, b in pairs]
            terms = scaled_terms(top, [polynomial(field, pair) for pair in pairs])
            yield next(itertools.islice(terms, head.index(-1), None))
        elif 2 < len(pairs) <= _GUESS_DEGREE + 1:
            x = sp.Dummy()

            def in_x(part: list[tuple[Element, Element]]) -> sp.Poly:
                terms = {(j, k): c for j, pair in enumerate(part) for k, c in enumerate(pair)}
                return sp.Poly.from_dict(terms, x, Z, domain=field)

            yield in_x(pairs).discriminant()
            yield in_x(pairs[::2]).resultant(in_x(pairs[1::2]))


def _first_pole_is_shared(bottom: sp.Poly) -> bool:
    """Whether it is multiple, or its negative is a pole too."""
    shared = bottom.gcd(bottom.diff()) * opposite_roots(bottom)
    return shared.degree() > 0 and positive_roots(bottom)[0].is_root_of(shared)
