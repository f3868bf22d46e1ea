"""The two kinds of equation, as parts of a discretization.

The first is  integral = f,  and the second  integral - u = -f.  So the second only adds a term to
the diagonal, and has the equation at x = a in place of the start's last.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ... import _limits as limits
from ..._formulas.method import Method
from ..._sources.diagnoses.refusals import require_admissible, require_convergent
from ..linear.arithmetics import Array
from ..linear.direct import Entries
from ..problem.diagonal import checked_diagonal, finite_diagonal
from ..problem.grid import Grid
from ..problem.kernels import Kernel


class Kind(ABC):
    """`scale` is the factor of the weights, and the integrals come divided by it."""

    number: int
    sign: int  # of f, beside the integral

    @abstractmethod
    def suits(self, method: Method) -> bool: ...

    @abstractmethod
    def require(self, method: Method, way_out: str) -> None: ...

    @abstractmethod
    def diagonal(self, kernel: Kernel, grid: Grid) -> Array:
        """k(x, x), unless the kernel is unfit for this kind."""

    @abstractmethod
    def start_system(self, integrals: Array, f: Array, scale: Any) -> tuple[Array, Array]:
        """From the matrix of the integrals up to the nodes 1, ..., size."""

    def weights(self, gamma: Array) -> Array:
        return gamma

    def entries(self, kernel_at: Entries, gamma: Array, scale: Any) -> Entries:
        """Those that go with `weights`."""
        return kernel_at


class FirstKind(Kind):
    number, sign = 1, 1

    def suits(self, method: Method) -> bool:
        return method.is_admissible

    def require(self, method: Method, way_out: str) -> None:
        require_admissible(method, way_out)

    def diagonal(self, kernel: Kernel, grid: Grid) -> Array:
        return checked_diagonal(kernel, grid)

    def start_system(self, integrals: Array, f: Array, scale: Any) -> tuple[Array, Array]:
        return integrals, f[1 : len(integrals) + 1] / scale


class SecondKind(Kind):
    """gamma[0] is 0 for an explicit method, so the whole diagonal goes into the kernel's entry."""

    number, sign = 2, -1

    def suits(self, method: Method) -> bool:
        return method.order > 0 and method.is_null_stable

    def require(self, method: Method, way_out: str) -> None:
        require_convergent(method, way_out)

    def diagonal(self, kernel: Kernel, grid: Grid) -> Array:
        return finite_diagonal(kernel, grid)

    def start_system(self, integrals: Array, f: Array, scale: Any) -> tuple[Array, Array]:
        matrix = -np.roll(integrals, 1, axis=0) * scale
        matrix[0] *= 0
        matrix[np.diag_indices(len(matrix))] += 1
        return matrix, f[: len(matrix)]

    def weights(self, gamma: Array) -> Array:
        return np.concatenate([gamma[:1] * 0 + 1, gamma[1:]])

    def entries(self, kernel_at: Entries, gamma: Array, scale: Any) -> Entries:
        def with_identity(i: Array, j: Array) -> Array:
            values = kernel_at(i, j)
            if not values.size or i.min() > j.max():
                return values
            return np.where(i == j, values * gamma[0] - 1 / scale, values)

        return with_identity


FIRST, SECOND = FirstKind(), SecondKind()


def choose_kind(kind: Any) -> Kind:
    return (FIRST, SECOND)[limits.whole(kind, "kind (1 or 2)", 1, 2) - 1]
