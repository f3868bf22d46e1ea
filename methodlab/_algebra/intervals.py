"""Interval arithmetic with mpmath: every result contains the true value."""

from functools import reduce
from operator import mul
from typing import Any, TypeAlias

import sympy as sp
from mpmath import iv, libmp

from .._errors import MethodLabError
from .formula import power
from .precision import precision

Interval: TypeAlias = Any

_FUNCTIONS = {
    sp.exp: iv.exp,
    sp.log: iv.log,
    sp.sin: iv.sin,
    sp.cos: iv.cos,
    sp.tan: iv.tan,
    sp.Abs: abs,
    sp.sinh: lambda z: (iv.exp(z) - iv.exp(-z)) / 2,
    sp.cosh: lambda z: (iv.exp(z) + iv.exp(-z)) / 2,
}


def interval(value: sp.Expr) -> Interval:
    """A real SymPy number at the current precision."""
    if value.is_Rational:
        return iv.mpf(value.p) / value.q
    if value.is_Add:
        return sum(map(interval, value.args))
    if value.is_Mul:
        return reduce(mul, map(interval, value.args))
    if value.is_Pow and value.exp.is_Integer:
        return interval(value.base) ** int(value.exp)
    if value.is_Pow or isinstance(value, power):
        return iv.exp(interval(value.args[1]) * iv.log(interval(value.args[0])))
    if value.func in _FUNCTIONS:
        return _FUNCTIONS[value.func](interval(value.args[0]))
    if isinstance(value, sp.CRootOf) and value.is_real:
        width = sp.Rational(1, 2**iv.prec)
        return interval(value.eval_rational(dx=width)) + iv.mpf([-1, 1]) * interval(width)
    if isinstance(value, sp.AlgebraicNumber):
        return interval(value.as_expr())
    if value is sp.GoldenRatio:
        return (1 + iv.sqrt(5)) / 2
    if value in (sp.pi, sp.E):
        return +(iv.pi if value is sp.pi else iv.e)
    raise MethodLabError(f"cannot put proven bounds on {value}; give a rational number instead")


def ends(enclosure: Interval) -> tuple[sp.Rational, sp.Rational]:
    low, high = (sp.Rational(*map(int, libmp.to_rational(end))) for end in enclosure._mpi_)
    return low, high


def narrow_interval(value: sp.Expr, bits: int) -> Interval:
    """An interval of relative width 2**-bits, however much the terms of `value` cancel."""
    for working in (bits + 16 << doubling for doubling in range(10)):
        with precision(working):
            try:
                result = interval(value)
            except libmp.ComplexResult:  # a radicand's interval still reaches below zero
                continue
            if value == 0 or (0 not in result and result.delta.b <= abs(result).a / 2**bits):
                return result
    raise MethodLabError(f"cannot tell {value} from zero; give it in a simpler form")
