"""Formulas in x and y: their structure, and their values on arrays."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from sympy.printing.pycode import MpmathPrinter

from ..._algebra.formula import power
from ..._errors import MethodLabError
from ..linear.arithmetic import Arithmetic, Array, Digits, Double
from .letters import X, Y

_SMOOTH = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.tanh, sp.atan)
_NUMPY_KNOWS = (*_SMOOTH, sp.tan, sp.log, sp.Abs, sp.Piecewise, sp.asin, sp.acos, power)
_HUGE_BITS = 4096


def is_smooth(formula: sp.Expr) -> bool:
    """Whether each part is smooth everywhere. Even a pole can make a jump: atan(1/(x - y))."""
    calls = formula.atoms(sp.Function, sp.Min, sp.Max)
    return all(isinstance(call, _SMOOTH) or call.is_number for call in calls) and all(
        (part.exp.is_Integer and part.exp > 0) or part.base.is_number
        for part in formula.atoms(sp.Pow)
    )


def convolution_profile(kernel: sp.Expr) -> sp.Expr | None:
    """g(X), if the kernel is provably g(X - Y)."""
    one_sided = kernel.replace(lambda e: e.is_Relational, lambda e: e.func(e.lhs - e.rhs, 0))
    shifted = one_sided.xreplace({X: X + Y})
    if not shifted.has(Y):
        return shifted
    degree = math.prod(abs(p.exp) for p in kernel.atoms(sp.Pow) if p.exp.is_Rational)
    small = all(abs(number) < 10**4 for number in kernel.atoms(sp.Rational))
    if small and degree <= 32 and sp.count_ops(kernel) <= 24 and not sp.expand(shifted).has(Y):
        return shifted.xreplace({Y: sp.S.Zero})
    return None


@lru_cache(maxsize=64)
def compiled(
    formula: sp.Expr, variables: Sequence[sp.Symbol], arithmetic: Arithmetic
) -> Callable[..., Any]:
    """A function of arrays. Where the formula has no value, it gives NaN."""
    if isinstance(arithmetic, Double):
        special = any(not isinstance(f, _NUMPY_KNOWS) for f in formula.atoms(sp.Function))
        libraries = ["scipy", "numpy"] if special else ["numpy"]
        # Python's ints can be too long for NumPy, and its floats raise where NumPy's give NaN.
        long = {r: sp.Float(r, 20) for r in formula.atoms(sp.Integer) if abs(r) > 2**53}
        modules = [{"power": np.float_power}, *libraries]
        return _with_clear_errors(
            formula, lambda: _lambdify(formula.xreplace(long), variables, modules)
        )
    if isinstance(arithmetic, Digits):
        return _with_clear_errors(
            formula, lambda: _pointwise(_in_mpmath(formula, variables), variables)
        )

    def substituted(*point: Any) -> sp.Expr:
        value = formula.xreplace(dict(zip(variables, map(sp.Rational, point))))
        return value.replace(
            power, lambda b, e: b**e if e.is_Integer and abs(e) < 999 else power(b, e)
        )

    return _with_clear_errors(formula, lambda: _pointwise(substituted, variables))


def _lambdify(formula: sp.Expr, variables: Sequence[sp.Symbol], modules: list[Any]) -> Any:
    return sp.lambdify(variables, formula, modules, docstring_limit=0)


class _MpmathOnly(MpmathPrinter):
    """SymPy's printer leaves Python's own numbers, and 1/3 or 1j**-2 of those is a double."""

    def _print_Integer(self, number: sp.Integer) -> str:
        return f"mpf({number.p:#x})"  # hexadecimal has no limit on its length

    def _print_Rational(self, number: sp.Rational) -> str:
        return f"fdiv({number.p:#x}, {number.q:#x})"

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "mpc(0, 1)"

    _print_Zero = _print_One = _print_NegativeOne = _print_Integer


def _in_mpmath(formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Any:
    printer = _MpmathOnly(
        {
            "fully_qualified_modules": False,
            "allow_unknown_functions": True,
            "user_functions": {name: name for name in _GUARDED},
        }
    )
    return sp.lambdify(variables, formula, [_GUARDED, "mpmath"], printer, docstring_limit=0)


def _pointwise(function: Callable[..., Any], variables: Sequence[sp.Symbol]) -> Any:
    def value(*point: Any) -> Any:
        try:
            result = function(*point)
        except (ArithmeticError, ValueError):
            return np.nan
        return np.nan if result is None else result  # no piece of a piecewise formula applies

    return np.frompyfunc(value, len(variables), 1)


def _with_clear_errors(formula: sp.Expr, build: Callable[[], Any]) -> Callable[..., Any]:
    built: list[Any] = []

    def evaluate(*arrays: Array) -> Any:
        try:
            if not built:
                built.append(build())
            return built[0](*arrays)
        except ArithmeticError:
            return np.nan
        except Exception as error:  # SymPy's printers and NumPy each have their own classes
            reason = " ".join(str(error).split())[:200]
            raise MethodLabError(f"cannot evaluate {str(formula)[:70]}: {reason}") from error

    return evaluate


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """mpmath never overflows, so exp(exp(exp(100 x))) would run until memory ends."""

    def call(*arguments: Any) -> Any:
        if mpmath.mag(arguments[-1]) > _HUGE_BITS:
            raise OverflowError
        return function(*arguments)

    return call


_GROWING = "exp sin cos tan cot sec csc sinc sinh cosh tanh gamma erfc floor power"
_GUARDED = {name: _guarded(getattr(mpmath, name)) for name in _GROWING.split()}
