"""Powers of the series gamma: the weights of Lubich's fractional multistep methods."""

from typing import Any

import sympy as sp
from sympy.polys.domains.domain import Domain

from .. import _limits as limits
from .._algebra.fields import Element, field_of, sign
from .._algebra.numbers import exact
from .._algebra.series import power_terms
from .._errors import MethodLabError, shown
from .parameters import one_symbol_a_name
from .weights import Recurrence, alpha, beta

_SYMBOLIC_TERMS = (101, 31, 13)  # for one symbol, two, and more; the last term then fills pages
_LARGEST_TRIAL_DIVISOR = 2**15  # as far as SymPy looks when it takes a root


def read_power(value: Any) -> sp.Expr:
    try:
        power = exact(value, "the power")
        field, (element,) = field_of([power])
    except MethodLabError as error:
        raise MethodLabError(
            'the power must be a number such as "1/2" or 0.9, or a rational expression such as '
            f'"1 - alpha", not {shown(value)} ({error})'
        ) from None
    power = field.to_sympy(element)
    if abs(power.as_coeff_Add()[0]) > limits.EXPONENT:
        raise MethodLabError(f"the size of the power is above the limit of {limits.EXPONENT}")
    return power


def leading_weight(method: Recurrence, power: sp.Expr, name: str) -> sp.Expr:
    """gamma[0], which must have a real power."""
    first = method._field.to_sympy(beta(method)[0] / alpha(method)[0])
    if first.is_number and not power.is_integer:
        field, (element,) = field_of([first])
        if sign(field, element) < 0:
            raise MethodLabError(
                f"the first weight of {name} is {first}, which is negative, so only whole powers "
                "of its series are real. Take a whole power, or another method such as BDF2"
            )
    return first


def gamma_power(
    method: Recurrence, power: sp.Expr, count: int, name: str
) -> tuple[sp.Expr, list[sp.Expr]]:
    """gamma[0]^power, and the series that it multiplies, which begins with 1."""
    first = leading_weight(method, power, name)
    top, bottom = ([c / side[0] for c in side] for side in (beta(method), alpha(method)))
    values = [power, *map(method._field.to_sympy, top + bottom)]
    field, (exponent, *elements) = field_of(one_symbol_a_name(values))
    if field.is_FractionField:
        most = _SYMBOLIC_TERMS[min(len(field.symbols), len(_SYMBOLIC_TERMS)) - 1]
        names = ", ".join(map(str, field.symbols))
        limits.whole(count, f"with no value for {names}, the number of terms", 0, most)
    terms = power_terms(elements[: len(top)], elements[len(top) :], exponent, count)
    factor = _raised(first, field.to_sympy(exponent))
    return factor, [_readable(field, term) for term in terms]


def _raised(base: sp.Expr, power: sp.Expr) -> sp.Expr:
    """Prime by prime: for a power such as 0.123456789, SymPy would build an enormous radicand."""
    if power.free_symbols and power.could_extract_minus_sign():
        return (1 / base) ** -power  # as the literature prints it
    if not power.is_Rational or power.is_Integer:
        return base**power
    number, rest = base.as_content_primitive()
    primes = sp.factorrat(number, limit=_LARGEST_TRIAL_DIVISOR)
    return sp.Mul(rest**power, *(sp.Pow(prime, times * power) for prime, times in primes.items()))


def _readable(field: Domain, term: Element) -> sp.Expr:
    value = field.to_sympy(term)
    return sp.factor(value) if value.free_symbols else value
