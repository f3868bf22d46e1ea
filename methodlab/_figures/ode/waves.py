"""What a step does to an oscillation exp(i omega t), as series in theta = omega h.

The principal root at z = x^d is exp(u), for a real series u = x + c_(p+1) x^(p+1) + ... At
x = i theta, its even powers change the modulus, and its odd ones the argument.
"""

import itertools
import math
from collections.abc import Iterator

import sympy as sp
from sympy.polys.ring_series import rs_mul
from sympy.polys.rings import ring

from ..._algebra.fields import Element
from ..._formulas.formula import Formula
from ..figure import once
from .characteristic import terms_of
from .rays import roots_along

THETA = sp.Symbol("theta")


@once
def amplitude_error(formula: Formula) -> sp.Expr | None:
    """The leading term of |xi| - 1. It is 0 if the principal root stays on the circle."""
    if not _slope(formula):
        return None
    for power, coefficient in _exponent(formula):
        if coefficient and power % 2 == 0:
            return _term(formula, coefficient, power)
        if power == formula.order + 3 and keeps_amplitude(formula):  # dearer than two terms
            break
    return sp.S.Zero


@once
def phase_error(formula: Formula) -> sp.Expr | None:
    """The leading term of arg(xi)/theta - 1. There is one, as exp is not algebraic."""
    if not _slope(formula):
        return None
    return next(_term(formula, c, power - 1) for power, c in _exponent(formula) if c and power % 2)


def keeps_amplitude(formula: Formula) -> bool:
    return roots_along(formula, sp.I**formula.derivative).keeps_one_on_the_circle()


def _term(formula: Formula, coefficient: Element, power: int) -> sp.Expr:
    return terms_of(formula)[0].to_sympy(coefficient * (-1) ** (power // 2)) * THETA**power


def _slope(formula: Formula) -> Element:
    """Of pi(exp(u), x^d) by u, over x^(d-1). It is 0 if no one root is the principal one."""
    d, terms = formula.derivative, terms_of(formula)[1]
    return sum(c * (d * math.comb(j, d)) for (j, k, i), c in terms.items() if not k + i)


def _exponent(formula: Formula) -> Iterator[tuple[int, Element]]:
    """Each further power of u with its coefficient, which cancels the residual's first term."""
    (field, terms), d = terms_of(formula), formula.derivative
    series, x = ring("x", field)
    by_power = [series.zero] * (max(terms)[0] + 1)
    for (j, k, i), c in terms.items():
        if not i:
            by_power[j] += series({(d * k,): c})
    u = {1: field.one}
    for power in itertools.count(formula.order + 1):
        growth = [field.one]  # exp(u), from its derivative u' exp(u)
        for n in range(1, power + d):
            growth.append(sum(c * k * growth[n - k] for k, c in u.items() if k <= n) / field(n))
        xi, residual = series.from_list(growth[::-1]), series.zero
        for coefficient in reversed(by_power):
            residual = rs_mul(residual, xi, x, power + d) + coefficient
        u[power] = -residual.coeff(x ** (power + d - 1)) / _slope(formula)
        yield power, u[power]
