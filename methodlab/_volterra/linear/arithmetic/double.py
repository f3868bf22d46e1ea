"""NumPy's doubles."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from .... import _limits as limits
from ...._algebra.expressions import power
from ..dense import Array, substitute_doubles
from ..direct import Entries
from ..hierarchical import Hierarchical
from ..toeplitz import solve_toeplitz
from .base import Arithmetic, checked_number, kind_of_kernel

_DIRECT_UP_TO = 1024  # rows; with so few, interpolation saves next to nothing
_NUMPY_KNOWS = (
    *(sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan),
    *(sp.sinh, sp.cosh, sp.tanh, sp.Abs, sp.Piecewise, power),
)


@dataclass(frozen=True)
class Double(Arithmetic):
    bits = 53
    dtype = float
    takes_arrays = True

    @property
    def epsilon(self) -> float:
        return 2.0**-53

    def number(self, value: Any) -> float | complex:
        value = checked_number(value)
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
        return substitute_doubles(matrix, rhs)

    def solver(self, kernel_at: Entries, gamma: Array, blur: Any) -> Callable[[Array], Array]:
        if len(gamma) <= _DIRECT_UP_TO:
            return super().solver(kernel_at, gamma, blur)
        return Hierarchical(kernel_at, gamma, blur).solve

    def solve_toeplitz(self, g: Array, gamma: Array, rhs: Array) -> Array:
        return solve_toeplitz(gamma * g, rhs)

    def multiples(self, start: sp.Expr, step: sp.Expr, count: int) -> Array:
        indices = np.arange(float(count))
        if start.is_Rational and step.is_Rational:
            scale = math.lcm(start.q, step.q)
            if max(1, abs(start) + (count - 1) * step) * scale < 2**53:  # one rounding each
                return (indices * int(step * scale) + int(start * scale)) / scale
        return indices * self.number(step) + self.number(start)

    def compile(self, formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Callable[..., Any]:
        is_special = any(not isinstance(f, _NUMPY_KNOWS) for f in formula.atoms(sp.Function))
        libraries = ["scipy", "numpy"] if is_special else ["numpy"]
        # Python's ints can be too long for NumPy, and its floats raise where NumPy's give NaN.
        long = {r: sp.Float(r, 20) for r in formula.atoms(sp.Integer) if abs(r) > 2**53}
        modules = [{"power": np.float_power}, *libraries]
        return sp.lambdify(variables, formula.xreplace(long), modules, docstring_limit=0)

    def size_limit(self, is_toeplitz: bool) -> tuple[int, str]:
        limit = limits.N_CONVOLUTION if is_toeplitz else limits.N_GENERAL
        return limit, f"{kind_of_kernel(is_toeplitz)} in doubles"
