"""Formulas such as sin(x - y)/(x - y), which are 0/0 at a point where they have a limit.

Close to that point they also cancel, as (1 - cos t)/t^2 does. So they are replaced by their Taylor
polynomial as far out as it is right to the last digit.
"""

from typing import Any

import sympy as sp

from ..._algebra.expressions import power
from .letters import X, Y

_LONGEST = 40  # operations; SymPy's series can take very long
_TERMS, _TRUSTED_TERMS = 10, 6  # the others measure the error
_NEAR = sp.Rational(1, 64)
_PIECEWISE = (sp.Piecewise, sp.Heaviside, sp.Abs, sp.sign, sp.floor, sp.Min, sp.Max)
_OFFSET = sp.Dummy("t", positive=True)


def with_limits(formula: sp.Expr, epsilon: Any) -> sp.Expr:
    """The same function, with values at its removable singularities."""
    if not _denominators(formula):
        return formula
    if not formula.has(*_PIECEWISE):
        return _patched(formula, sp.Float(epsilon, 3))
    if formula.is_Mul:  # a series holds only for the smooth factors
        rough, smooth = sp.sift(formula.args, lambda part: part.has(*_PIECEWISE), binary=True)
        return sp.Mul(*(with_limits(part, epsilon) for part in (sp.Mul(*smooth), *rough)))
    if isinstance(formula, sp.Piecewise):
        return sp.Piecewise(*((with_limits(value, epsilon), when) for value, when in formula.args))
    return formula.func(*(with_limits(part, epsilon) for part in formula.args))


def _denominators(formula: sp.Expr) -> list[sp.Expr]:
    powers = (part.args for part in formula.atoms(sp.Pow, power))
    return [base for base, exponent in powers if exponent.is_negative and base.free_symbols]


def _patched(formula: sp.Expr, epsilon: sp.Float) -> sp.Expr:
    if sp.count_ops(formula) > _LONGEST:
        return formula
    pieces = []
    for variable, point in _suspects(formula):
        if formula.xreplace({variable: point}).has(sp.nan) and (
            terms := _taylor_terms(formula.xreplace({variable: point + _OFFSET}))
        ):
            offset = variable - point
            terms = [term.xreplace({_OFFSET: offset}) for term in terms]
            lead = next((term for term in terms if term != 0), sp.S.Zero)
            error = sum(abs(term) for term in terms[_TRUSTED_TERMS:])
            is_near = (abs(offset) <= _NEAR) & (error <= epsilon * abs(lead))
            pieces.append((with_limits(sp.Add(*terms), epsilon), is_near | sp.Eq(offset, 0)))
    return sp.Piecewise(*pieces, (formula, True))


def _suspects(formula: sp.Expr) -> list[tuple[sp.Symbol, sp.Expr]]:
    """The diagonal, the axes, and the zeros of denominators that are linear."""
    variables = [each for each in (X, Y) if formula.has(each)]
    places = [(X, Y)] if len(variables) == 2 else []
    places += [(each, sp.S.Zero) for each in variables]
    for base in sorted(_denominators(formula), key=str):
        variable = X if base.has(X) else Y
        if base.is_Add and (slope := base.diff(variable)).is_Rational and slope:
            places.append((variable, -base.xreplace({variable: sp.S.Zero}) / slope))
    return list(dict.fromkeys(places))


def _taylor_terms(shifted: sp.Expr) -> list[sp.Expr] | None:
    """By degree; None for a pole, a logarithm or a root."""
    try:
        series = sp.series(shifted.replace(power, sp.Pow), _OFFSET, 0, _TERMS).removeO()
        polynomial = sp.Poly(series, _OFFSET)
    except (sp.PoleError, sp.PolynomialError, NotImplementedError, ValueError):
        return None
    return [c * _OFFSET**k for k, c in enumerate(reversed(polynomial.all_coeffs()))]
