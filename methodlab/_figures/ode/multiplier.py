"""Multipliers of Nevanlinna and Odeh: mu = 1 - eta_1/xi - ... with Re rho/(sigma mu) >= 0 outside.

For mu = 1 - eta/xi, that real part has the sign of E - eta H on the circle, where E and H are those
of rho/sigma and xi rho/sigma. So eta is at least E/H where H < 0, and at most E/H where H > 0.
What remains is that rho + sigma mu has its roots inside. None of them crosses the circle as eta
shrinks to 0, since arg mu moves by less than 90 degrees. So rho + sigma decides that.
"""

from collections.abc import Sequence

import sympy as sp

from ... import _limits as limits
from ..._algebra.fields import field_of, polynomial
from ..._algebra.isolation import Quotient, lowest_terms
from ..._errors import MethodLabError
from ..._formulas.method import Method
from .locus import cosines_where_zero, real_on_circle
from .positivity import edges, has_schur_sum, is_ever_negative, is_negative_beside, is_positive_real


def least_multiplier(method: Method) -> sp.Expr | None:
    rho, sigma = lowest_terms(method.rho, method.sigma)
    if not (method.is_null_stable and has_schur_sum(rho, sigma)):
        return None
    real, turned = (
        real_on_circle(rho, sigma),
        real_on_circle(rho * polynomial(rho.domain, [0, 1]), sigma),
    )
    if not is_ever_negative(real):
        return sp.S.Zero
    if not is_ever_negative(turned):
        return None
    top, bottom = lowest_terms(real, turned)
    if any(is_negative_beside(real, pole) for pole in cosines_where_zero(bottom)):
        return None
    slope = top.diff() * bottom - top * bottom.diff()
    points = edges(turned) + ([] if slope.is_zero else cosines_where_zero(slope))
    values = [Quotient(top, bottom, point) for point in points if not point.is_root_of(bottom)]
    floors = [value for value in values if is_negative_beside(turned, value.point)]
    least = max(floors)
    is_in_range = least.point.sign_of(top * (bottom - top)) > 0
    ceilings = (value for value in values if is_negative_beside(-turned, value.point))
    if not is_in_range or any(value < least for value in ceilings):
        return None
    return least.as_expr()


def multiplier_flaw(method: Method, etas: Sequence[sp.Expr]) -> str:
    """Why 1 - etas[0]/xi - etas[1]/xi^2 - ... does not serve. It is empty if it does."""
    if len(etas) > limits.ANALYSIS_STEPS:
        raise MethodLabError(f"A multiplier has a limit of {limits.ANALYSIS_STEPS} terms")
    if not method.is_null_stable:
        return "The method is not null stable."
    field, values = field_of([*method.a, *method.b, *etas])
    size = len(method.a)
    rho, sigma = polynomial(field, values[:size]), polynomial(field, values[size : 2 * size])
    power = polynomial(field, [0, 1]) ** len(etas)
    mu = power - polynomial(field, values[2 * size :][::-1])
    if cosines_where_zero(real_on_circle(mu, power)):  # its mean is 1
        return "Re mu is not positive on all of the unit circle."
    if not is_positive_real(rho * power, sigma * mu):
        return "Re rho/(sigma mu) is negative somewhere outside the unit circle."
    return ""
