"""What an arithmetic does. Each holds its numbers in NumPy arrays, so one scheme serves all."""

import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

from ...._algebra.expressions import parse
from ...._algebra.precision import exclusive
from ...._errors import MethodLabError, shown
from ..dense import Array, eliminate, substitute
from ..direct import Entries, solve_direct


class Arithmetic(ABC):
    bits: int
    dtype: type = object
    takes_arrays = False  # whether a user's callable may be tried on whole arrays

    @abstractmethod
    def number(self, value: Any) -> Any:
        """Any number that a user or SymPy gives, rounded once."""

    @abstractmethod
    def is_finite(self, values: Array) -> Array: ...

    @property
    def epsilon(self) -> Any:
        """The relative size of one rounding."""
        return 0

    @property
    def is_exact(self) -> bool:
        return not self.epsilon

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

    def multiples(self, start: sp.Expr, step: sp.Expr, count: int) -> Array:
        """start + j step, for j < count."""
        return np.arange(count).astype(object) * self.number(step) + self.number(start)

    @abstractmethod
    def compile(self, formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Callable[..., Any]:
        """A function of arrays. Where the formula has no value, it gives NaN."""

    @abstractmethod
    def size_limit(self, is_toeplitz: bool) -> tuple[int, str]:
        """The largest system, and words for that case."""

    def solve(self, matrix: Array, rhs: Array) -> Array:
        return eliminate(matrix, rhs)

    def solve_lower(self, matrix: Array, rhs: Array) -> Array:
        return substitute(matrix, rhs)

    def solve_direct(self, kernel_at: Entries, gamma: Array, rhs: Array) -> Array:
        """v in  sum_(j <= i) gamma[i - j] kernel_at(i, j) v[j] = rhs[i]."""
        return solve_direct(kernel_at, gamma, rhs, self.solve_lower)

    def solver(self, kernel_at: Entries, gamma: Array, blur: Any) -> Callable[[Array], Array]:
        """The quickest way from rhs to that v. The kernel's arguments are `blur` steps unsure."""
        return partial(self.solve_direct, kernel_at, gamma)

    def solve_toeplitz(self, g: Array, gamma: Array, rhs: Array) -> Array:
        """That v, for the kernel g[i - j]."""
        return self.solve_direct(lambda i, j: g[i - j], gamma, rhs)


def checked_number(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    number = parse(value) if isinstance(value, str) else value
    if number.is_number if isinstance(number, sp.Expr) else isinstance(number, numbers.Number):
        return number
    if isinstance(number, np.bool_):
        return int(number)
    raise MethodLabError(f"expected a number, not {shown(value)}")


def pointwise(function: Callable[..., Any], variables: Sequence[sp.Symbol]) -> Any:
    def value(*point: Any) -> Any:
        try:
            result = function(*point)
        except (ArithmeticError, ValueError):
            return np.nan
        return np.nan if result is None else result  # no piece of a piecewise formula applies

    return np.frompyfunc(value, len(variables), 1)


def kind_of_kernel(is_toeplitz: bool) -> str:
    return "a convolution kernel" if is_toeplitz else "a general kernel"
