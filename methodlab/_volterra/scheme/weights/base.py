"""What a scheme needs of a quadrature."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, Self

import sympy as sp

from ...._formulas.method import Method
from ...linear.arithmetic import Array
from ...problem.grid import Grid


@dataclass(frozen=True)
class Weights(ABC):
    """The integral of psi up to x_n is  scale * sum_s w_ns psi_s,  where the scale is like h^power.

    The first `size` values have a matrix for the rows 1, ..., size, and columns of their own in
    the rows from `first_row` on. There, every later value has the weight gamma[n - lag - s].
    """

    method: Method

    @property
    @abstractmethod
    def size(self) -> int: ...

    @property
    def lag(self) -> int:
        return 0

    @property
    def first_row(self) -> int:
        return self.size + self.lag

    @property
    def power(self) -> float:
        return 1

    @property
    def start_powers(self) -> tuple[sp.Expr, ...]:
        """The powers of y - a that the start is exact for, unless polynomials cover them."""
        return ()

    @abstractmethod
    def scale(self, grid: Grid) -> Any: ...

    @abstractmethod
    def start_matrix(self, grid: Grid) -> Array: ...

    @abstractmethod
    def start_column(self, s: int, grid: Grid) -> Array: ...

    @abstractmethod
    def gamma(self, grid: Grid) -> Array: ...

    def bearing(self, bits: int) -> Self:
        """Weights that data of only so many bits can bear."""
        return self
