"""The uniform grid x_j = a + j h, kept exact until its nodes are asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..._algebra.precision import cached_property
from ..._errors import MethodLabError
from ..linear.arithmetics import DOUBLE, Arithmetic, Array


@dataclass(frozen=True)
class Grid:
    start: sp.Expr
    step: sp.Expr
    n: int
    arithmetic: Arithmetic

    @cached_property
    def h(self) -> Any:
        return self.arithmetic.number(self.step)

    @cached_property
    def nodes(self) -> Array:
        return self.multiples(self.start)

    def multiples(self, start: sp.Expr) -> Array:
        return self.arithmetic.multiples(start, self.step, self.n + 1)

    def every(self, stride: int) -> Grid:
        return Grid(self.start, self.step * stride, self.n // stride, self.arithmetic)

    def in_doubles(self) -> Grid:
        return self if self.arithmetic == DOUBLE else Grid(self.start, self.step, self.n, DOUBLE)

    def first(self, n: int) -> Grid:
        return Grid(self.start, self.step, n, self.arithmetic)


def make_grid(start: sp.Expr, length: sp.Expr, n: int, arithmetic: Arithmetic) -> Grid:
    grid = Grid(start, length / n, n, arithmetic)
    reach = max(abs(arithmetic.number(end)) for end in (start, start + length))
    if not grid.h > 8 * arithmetic.epsilon * reach:
        raise MethodLabError(
            f"the step {grid.step.evalf(3)} is lost in rounding on this interval. Shift or "
            "rescale the interval, lower n, or use more digits"
        )
    return grid


def where(value: Any) -> str:
    """A number for a message."""
    try:
        number = complex(value)
    except OverflowError:
        return "a huge number"
    return f"{number:.6g}" if number.imag else f"{number.real:.6g}"
