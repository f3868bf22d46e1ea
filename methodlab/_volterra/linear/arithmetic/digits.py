"""mpmath's numbers, at any precision."""

import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import mpmath
import numpy as np
import sympy as sp
from sympy.printing.pycode import MpmathPrinter

from .... import _limits as limits
from ...._algebra.decimals import bits_for
from ...._algebra.precision import precision
from ..dense import Array
from ..kronecker import solve_toeplitz_digits
from .base import Arithmetic, checked_number, kind_of_kernel, pointwise

_HUGE_BITS = 4096


@dataclass(frozen=True)
class Digits(Arithmetic):
    digits: int

    @property
    def bits(self) -> int:  # type: ignore[override]
        return bits_for(self.digits + 1)

    @property
    def epsilon(self) -> mpmath.mpf:
        return mpmath.ldexp(1, -self.bits)

    @contextmanager
    def active(self) -> Iterator[None]:
        with super().active(), precision(mpmath.libmp.dps_to_prec(self.digits)):
            yield

    def number(self, value: Any) -> mpmath.mpf | mpmath.mpc:
        if isinstance(value, (mpmath.mpf, mpmath.mpc)):
            return value
        value = checked_number(value)
        if isinstance(value, numbers.Rational):
            return mpmath.fdiv(int(value.numerator), int(value.denominator))
        if isinstance(value, sp.Expr):
            return mpmath.mpmathify(value.evalf(self.digits + 10)) * 1
        return mpmath.mpmathify(value.item() if isinstance(value, np.generic) else value)

    def scaled(self, integers: list[int], shift: int) -> Array:
        return np.array([mpmath.mpf((integer, -shift)) for integer in integers], object)

    def is_finite(self, values: Array) -> Array:
        return np.frompyfunc(mpmath.isfinite, 1, 1)(values).astype(bool)

    def solve_toeplitz(self, g: Array, gamma: Array, rhs: Array) -> Array:
        return solve_toeplitz_digits(gamma * g, rhs)

    def compile(self, formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Callable[..., Any]:
        return pointwise(_in_mpmath(formula, variables), variables)

    def size_limit(self, is_toeplitz: bool) -> tuple[int, str]:
        limit = limits.N_DIGITS_CONVOLUTION if is_toeplitz else limits.N_DIGITS_GENERAL
        return limit, f"{kind_of_kernel(is_toeplitz)} in mpmath"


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


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """mpmath never overflows, so exp(exp(exp(100 x))) would run until memory ends."""

    def call(*arguments: Any) -> Any:
        if mpmath.mag(arguments[-1]) > _HUGE_BITS:
            raise OverflowError
        return function(*arguments)

    return call


_GROWING = "exp sin cos tan cot sec csc sinc sinh cosh tanh gamma erfc floor power"
_GUARDED = {name: _guarded(getattr(mpmath, name)) for name in _GROWING.split()}
