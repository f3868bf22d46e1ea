"""A user's functions and numbers, checked, counted and put into doubles or into mpmath."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp
from mpmath import mp

from .. import _limits as limits
from .._algebra.numbers import exact
from .._errors import MethodLabError, shown, warn

Function = Callable[[Any, Any], Any]


def bits_for(digits: int | None) -> int:
    if digits is None:
        return 53
    return math.ceil(limits.whole(digits, "digits", 1, limits.DIGITS) * math.log2(10)) + 20


class Space:
    """Where the values live. With digits, use it only at their precision."""

    def __init__(self, y0: Any, has_digits: bool, also: Any = None) -> None:
        self.has_digits = has_digits
        first = self.numbers(y0, "y0")
        if first.ndim > 1 or not first.size:
            raise MethodLabError(
                f"y0 must be a number or a flat list of them, but has the shape {first.shape}"
            )
        self.is_scalar, self.size = not first.ndim, first.size
        given = [first] if also is None else [first, self.numbers(also, "dy0")]
        self.dtype = np.result_type(*given)
        self.bits = mp.prec if has_digits else 53
        self.epsilon = +mp.eps if has_digits else 2.0**-52

    def numbers(self, given: Any, what: str) -> np.ndarray:
        """Finite ones, of any shape. With digits, 0.1 means 1/10."""
        try:
            array = np.asarray(given, object if self.has_digits else None)
            if array.dtype.kind not in "iufc":
                read = [_number(each, what) for each in np.asarray(given, object).flat]
                array = np.array(read, object).reshape(array.shape)
            if not self.has_digits:
                array = in_doubles(array)
        except MethodLabError:
            raise
        except (TypeError, ValueError):
            raise MethodLabError(f"{what} must hold numbers, not {shown(given)}") from None
        if not is_finite(array):
            raise MethodLabError(f"{what} must be finite, not {shown(given)}")
        return array

    def rounded(self, values: Any) -> np.ndarray:
        """Our own exact real numbers."""
        array = np.asarray(values, object)
        if not self.has_digits:
            return array.astype(float)
        return np.array([_number(each, "") for each in array.flat], object).reshape(array.shape)

    def state(self, given: Any, what: str) -> np.ndarray:
        return self.shaped(self.numbers(given, what), what)

    def shaped(self, array: np.ndarray, what: str) -> np.ndarray:
        if array.size != self.size or array.ndim > 1:
            raise MethodLabError(
                f"{what} has the shape {array.shape}, but y0 has {self.size} component(s); give "
                "one number for each, in a flat list"
            )
        if array.dtype.kind == "c" and self.dtype.kind == "f":
            raise MethodLabError(f"{what} is complex, but y0 is real; give a complex y0, as 1 + 0j")
        return array.astype(self.dtype).reshape(self.size)


class Slope:
    """f(t, y), with its Jacobian. That is in doubles, as Newton's method corrects its errors."""

    def __init__(self, function: Function, name: str, space: Space, jac: Any = None) -> None:
        if not callable(function):
            raise MethodLabError(
                f"{name} must be a function of t and y, such as lambda t, y: -y, not "
                f"{shown(function)}"
            )
        self.function, self.name, self.space, self.jac = function, name, space, jac
        self.calls = self.jacobians = 0
        self.is_constant = jac is not None and not callable(jac)
        if self.is_constant:
            self.jac = self._matrix(jac)
        self._shape, self._has_warned = (space.size,), False

    def __call__(self, t: Any, y: np.ndarray) -> np.ndarray:
        self.calls += 1
        space = self.space
        given = self.function(t, y[0] if space.is_scalar else y)
        try:
            value = np.asarray(given)
            if value.shape == self._shape and value.dtype == space.dtype and not space.has_digits:
                return value
            if given is None or value.dtype.kind not in "iufcO":
                raise TypeError
            if space.has_digits:
                value = np.vectorize(self._with_digits, otypes=[object])(value)
            else:
                value = in_doubles(value)
        except (TypeError, ValueError):
            raise MethodLabError(
                f"{self.name} must return a number for each component, not {shown(given)}"
            ) from None
        return space.shaped(value, f"the value of {self.name}")

    def _with_digits(self, value: Any) -> Any:
        is_double = isinstance(value, (float, complex))
        if is_double and not self._has_warned and np.complex64(value).item() != value:
            self._has_warned = True
            warn(
                f"{self.name} returned a double, so only about 16 digits are right; compute it "
                "with mpmath's functions and numbers"
            )
        return mp.mpmathify(value)

    def jacobian(self, t: Any, y: np.ndarray) -> Any:
        if self.is_constant:
            return self.jac
        self.jacobians += 1
        if self.jac is not None:
            return self._matrix(self.jac(t, y[0] if self.space.is_scalar else y))
        if len(y) > limits.ODE_DIFFERENCES:
            raise MethodLabError(
                f"Newton's method needs a Jacobian, and {len(y)} components are too many for "
                "differences; give jac, as a sparse matrix or a function that returns one"
            )
        here, sizes = self(t, y).copy(), abs(y)
        steps = self.space.epsilon**0.5 * (sizes + (1e-4 * sizes.max() or 1))
        columns = []
        for j, step in enumerate(steps):
            moved = y.copy()
            moved[j] += step
            columns.append(in_doubles((self(t, moved) - here) / (moved[j] - y[j])))
        return np.array(columns).T

    def _matrix(self, given: Any) -> Any:
        from scipy import sparse

        try:
            matrix = given if sparse.issparse(given) else np.atleast_2d(in_doubles(given))
        except (TypeError, ValueError):
            raise MethodLabError(
                f"jac must be a matrix, or a function of t and y that returns one, not "
                f"{shown(given)}"
            ) from None
        if matrix.shape != (size := self.space.size, size):
            raise MethodLabError(
                f"jac has the shape {matrix.shape}, but y0 has {size} component(s); give a "
                f"{size} by {size} matrix"
            )
        if matrix.dtype.kind == "c" and self.space.dtype.kind == "f":
            raise MethodLabError("jac is complex, but y0 is real; give a complex y0, as 1 + 0j")
        return matrix


def in_doubles(given: Any) -> np.ndarray:
    array = np.asarray(given)
    if array.dtype == object:
        array = np.array([complex(each) for each in array.flat]).reshape(array.shape)
        is_complex = any(isinstance(each, (complex, mp.mpc)) for each in np.asarray(given).flat)
        return array if is_complex or array.imag.any() else array.real
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def is_finite(array: np.ndarray) -> bool:
    if array.dtype == object:
        return all(map(mp.isfinite, array.flat))
    return bool(np.isfinite(array).all())


def _number(value: Any, what: str) -> Any:
    """In mpmath."""
    if isinstance(value, (mp.mpf, mp.mpc, mp.constant)):
        return +value
    if isinstance(value, complex):
        return mp.mpc(_number(value.real, what), _number(value.imag, what))
    number = value if isinstance(value, sp.Expr) else exact(value, what, quiet=True)
    if not number.is_number:
        raise TypeError
    return +mp.mpmathify(number.evalf(mp.dps + 10))
