"""The three arithmetics. Each holds its numbers in NumPy arrays, so one solver serves all."""

import numbers
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import mpmath
import numpy as np
import sympy as sp

from ... import _limits as limits
from ..._algebra.decimals import bits_for
from ..._algebra.formula import parse
from ..._algebra.long_numbers import exact_text, printable
from ..._algebra.numbers import exact
from ..._algebra.precision import exclusive, precision
from ..._errors import MethodLabError, shown

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]


class Arithmetic(ABC):
    bits: int
    dtype: type = object

    @abstractmethod
    def number(self, value: Any) -> Any:
        """Any number that a user or SymPy gives, rounded once."""

    @abstractmethod
    def is_finite(self, values: Array) -> Array: ...

    @property
    def epsilon(self) -> Any:
        """The relative size of one rounding."""
        return 0

    @contextmanager
    def active(self) -> Iterator[None]:
        """The context that all work in this arithmetic runs in.

        Even in doubles, formulas pass through SymPy and a user's kernel may call mpmath.
        """
        with exclusive(), np.errstate(all="ignore"):  # we look for NaN and infinity ourselves
            yield

    def array(self, values: Any) -> Array:
        return np.asarray(np.frompyfunc(self.number, 1, 1)(np.array(values, object)), object)

    def scaled(self, integers: list[int], shift: int) -> Array:
        """integers / 2**shift."""
        return self.array([Fraction(integer, 1 << shift) for integer in integers])

    def public(self, values: Any) -> Any:
        """Results in the form that users get."""
        return values

    def solve(self, matrix: Array, rhs: Array) -> Array:
        """Gaussian elimination with pivoting; mpmath's and SymPy's take one number type each."""
        rows = np.hstack([matrix, rhs])
        for j in range(len(rows)):
            pivot = j + int(np.argmax(abs(rows[j:, j])))
            if rows[pivot, j] == 0:
                raise np.linalg.LinAlgError
            rows[[j, pivot]] = rows[[pivot, j]]
            rows[j + 1 :] -= np.outer(rows[j + 1 :, j] / rows[j, j], rows[j])
        upper = rows[:, : len(rows)]
        return self.solve_lower(upper[::-1, ::-1], rows[::-1, len(rows) :])[::-1]

    def solve_lower(self, matrix: Array, rhs: Array) -> Array:
        result = rhs.copy()
        for j in range(len(matrix)):
            if matrix[j, j] == 0:
                raise np.linalg.LinAlgError
            result[j] = (rhs[j] - matrix[j, :j] @ result[:j]) / matrix[j, j]
        return result


@dataclass(frozen=True)
class Double(Arithmetic):
    bits = 53
    dtype = float

    @property
    def epsilon(self) -> float:
        return 2.0**-53

    def number(self, value: Any) -> float | complex:
        value = _checked(value)
        try:
            if isinstance(value, sp.Rational):
                return value.p / value.q
            number = complex(value.evalf(20) if isinstance(value, sp.Expr) else value)
        except OverflowError:
            return np.inf
        return number if number.imag else number.real

    def array(self, values: Any) -> Array:
        array = np.asarray(values)
        if array.dtype.kind not in "biufc":
            array = np.array(super().array(values).tolist())
        return array.astype(complex if array.dtype.kind == "c" else float, copy=False)

    def scaled(self, integers: list[int], shift: int) -> Array:
        unit = 1 << shift
        return np.array([i / unit if abs(i) >> shift + 1023 == 0 else np.inf for i in integers])

    def is_finite(self, values: Array) -> Array:
        return np.isfinite(values)

    def solve(self, matrix: Array, rhs: Array) -> Array:
        return np.linalg.solve(matrix, rhs)

    def solve_lower(self, matrix: Array, rhs: Array) -> Array:
        from scipy.linalg import solve_triangular

        # For a few columns, waking BLAS's threads costs more than it saves.
        if 1 < rhs.shape[1] <= 8:
            return np.hstack([self.solve_lower(matrix, column[:, None]) for column in rhs.T])
        return solve_triangular(matrix, rhs, lower=True, check_finite=False)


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
        value = _checked(value)
        if isinstance(value, numbers.Rational):
            return mpmath.fdiv(int(value.numerator), int(value.denominator))
        if isinstance(value, sp.Expr):
            return mpmath.mpmathify(value.evalf(self.digits + 10)) * 1
        return mpmath.mpmathify(value.item() if isinstance(value, np.generic) else value)

    def scaled(self, integers: list[int], shift: int) -> Array:
        return np.array([mpmath.mpf((integer, -shift)) for integer in integers], object)

    def is_finite(self, values: Array) -> Array:
        return np.frompyfunc(mpmath.isfinite, 1, 1)(values).astype(bool)


@dataclass(frozen=True)
class Exact(Arithmetic):
    def number(self, value: Any) -> Fraction | float:
        """NaN stands for a value that is not finite."""
        if isinstance(value, Fraction):
            return value
        if isinstance(value, (float, np.floating)) and not np.isfinite(value):
            return np.nan
        number = exact(value, "with exact=True, every value", quiet=True)
        if number.has(sp.I):  # SymPy leaves (1 + I)*(1 - I) as it is
            number = sp.expand_complex(number)
        if number.is_Rational:
            return Fraction(number.p, number.q)
        if number.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            return np.nan
        raise MethodLabError(
            f"exact=True works in rational numbers, and {exact_text(number)[:70]} is not one. "
            "Use digits=50 instead"
        )

    def is_finite(self, values: Array) -> Array:
        return values == values

    def public(self, values: Any) -> Any:
        def shown_to_users(value: Fraction) -> sp.Rational:
            return printable(sp.Rational(value.numerator, value.denominator))

        return np.frompyfunc(shown_to_users, 1, 1)(values)


DOUBLE = Double()


def choose_arithmetic(digits: int | None, exact: bool) -> Arithmetic:
    if exact and digits is not None:
        raise MethodLabError("choose one arithmetic: give either digits or exact, not both")
    if exact:
        return Exact()
    return DOUBLE if digits is None else Digits(limits.whole(digits, "digits", 1, limits.DIGITS))


def _checked(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    number = parse(value) if isinstance(value, str) else value
    if number.is_number if isinstance(number, sp.Expr) else isinstance(number, numbers.Number):
        return number
    if isinstance(number, np.bool_):
        return int(number)
    raise MethodLabError(f"expected a number, not {shown(value)}")
