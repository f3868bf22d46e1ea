"""A formula as a function that works in mpmath's numbers throughout."""

from collections.abc import Callable, Sequence
from typing import Any

import mpmath
import sympy as sp
from sympy.printing.pycode import MpmathPrinter

_HUGE_BITS = 4096


class _MpmathOnly(MpmathPrinter):
    """SymPy's printer leaves Python's own numbers, and 1/3 or 1j**-2 of those is a double."""

    def _print_Integer(self, number: sp.Integer) -> str:
        return f"mpf({number.p:#x})"  # hexadecimal has no limit on its length

    def _print_Rational(self, number: sp.Rational) -> str:
        return f"fdiv({number.p:#x}, {number.q:#x})"

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "mpc(0, 1)"

    _print_Zero = _print_One = _print_NegativeOne = _print_Integer


def in_mpmath(formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Any:
    printer = _MpmathOnly(
        {
            "fully_qualified_modules": False,
            "allow_unknown_functions": True,
            "user_functions": {name: name for name in _GUARDED},
        }
    )
    return sp.lambdify(variables, formula, [_GUARDED, "mpmath"], printer, docstring_limit=0)


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """mpmath never overflows, so exp(exp(exp(100 x))) would run until memory ends."""

    def call(*arguments: Any) -> Any:
        if mpmath.mag(arguments[-1]) > _HUGE_BITS:
            raise OverflowError
        return function(*arguments)

    return call


_GROWING = "exp sin cos tan cot sec csc sinc sinh cosh tanh gamma erfc floor power"
_GUARDED = {name: _guarded(getattr(mpmath, name)) for name in _GROWING.split()}
