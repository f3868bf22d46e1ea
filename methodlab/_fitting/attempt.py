"""A fit with one basis, one model of the noise and one choice of extra terms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._algebra.precision import cached_property
from .._volterra.linear.direct import Array, triangle_of
from .measurements import Measurements
from .model import Model
from .smoothness import ORDERS, Average, LeastSquares, average

_RULING = 3  # times the noise that the residuals show
TERMS = ("offset", "impulse")  # in the order of their columns


@dataclass(frozen=True, eq=False)
class Attempt:
    """The noise is `deviations` if `is_known`, and otherwise an unknown multiple of them."""

    data: Measurements
    model: Model
    deviations: Array
    is_known: bool
    terms: tuple[str, ...]
    nonnegative: bool
    orders: Sequence[int] = ORDERS

    @cached_property
    def mean(self) -> Array:
        """Of all the model's unknowns, with 0 for a term that is left out."""
        return self._to_unknowns @ self._average.mean

    @cached_property
    def covariance(self) -> tuple[float, Array]:
        """A unit, and the splines' covariance in it, whose squares could overflow otherwise."""
        size = self.model.basis.size
        return float(self._to_unknowns[0, 0]), self._covariance[:size, :size]

    @cached_property
    def fitted(self) -> Array:
        return self.model.at_samples(self.model.matrix @ self.mean)

    @property
    def sigma(self) -> Array:
        return self.deviations * (np.sqrt(self._average.variance) * self._scales[-1])

    @property
    def order(self) -> int:
        """Of the differences in the best belief about smoothness."""
        return self._average.order

    @property
    def freedom(self) -> float:
        return self._average.freedom

    @property
    def score(self) -> float:
        """Lower is better. It compares attempts on the same data, of the same `is_known`."""
        units = np.log(self.deviations).sum() + len(self.data.f) * np.log(self._scales[-1])
        return self._average.score + (0 if self.is_known else 2 * units)

    @cached_property
    def is_ruled_by_the_kernels_noise(self) -> bool:
        if (effects := self._kernel_effects) is None:
            return False
        assert self.model.kernel_noise
        by_noise = effects[:, : len(self.model.kernel_noise.deviations)]
        sizes = self.model.at_samples(np.hypot.reduce(abs(by_noise), axis=1))
        return bool(np.median(sizes / self.sigma) > _RULING)

    def value_of(self, term: str) -> float:
        return float(self.mean[self.model.basis.size + TERMS.index(term)])

    def error_of(self, term: str) -> float:
        j = self.model.basis.size + self.terms.index(term)
        return float(self._to_unknowns[:, j].max() * np.sqrt(self._covariance[j, j]))

    def with_term(self, term: str) -> "Attempt":
        other = replace(self, terms=(*self.terms, term), nonnegative=False, orders=[self.order])
        vars(other)["_triangle"] = self._triangle
        return other

    @cached_property
    def _triangle(self) -> Array:
        rows = self.model.reduced(self.model.matrix, self.data.f, self.deviations)
        return triangle_of(rows)

    @cached_property
    def _kernel_effects(self) -> Array | None:
        noise, basis = self.model.kernel_noise, self.model.basis
        return noise.effects(basis, self.mean[: basis.size], self.model.points) if noise else None

    @cached_property
    def _covariance(self) -> Array:
        """In the scaled unknowns, with what the kernel's own noise adds."""
        if (effects := self._kernel_effects) is None:
            return self._average.covariance
        columns = np.hstack([self.model.matrix[:, self._columns] / self._scales[:-1], effects])
        rows = self.model.reduced(columns, self.data.f, self.deviations)[:, :-1]
        matrix, changes = np.hsplit(rows, [len(self._columns)])
        moves = self._average.gain @ (matrix.T @ (changes / self._scales[-1]))
        return self._average.covariance + moves @ moves.T

    @cached_property
    def _columns(self) -> list[int]:
        size = self.model.basis.size
        return [*range(size), *(size + TERMS.index(term) for term in self.terms)]

    @cached_property
    def _scales(self) -> Array:
        """Of the columns in use and the right-hand side. The splines share theirs."""
        scales = abs(self._triangle[:, [*self._columns, -1]]).max(axis=0)
        scales[: self.model.basis.size] = scales[: self.model.basis.size].max()
        return np.where(scales > 0, scales, 1)

    @cached_property
    def _to_unknowns(self) -> Array:
        chosen = np.eye(self._triangle.shape[1] - 1)[:, self._columns]
        return chosen * (self._scales[-1] / self._scales[:-1])

    @cached_property
    def _average(self) -> Average:
        basis, scaled = self.model.basis, self._triangle[:, [*self._columns, -1]] / self._scales
        variance = self._scales[-1] ** -2.0 if self.is_known else None
        # Repeats tell the noise, but cannot determine more of what a belief leaves free.
        distinct = 1 + np.count_nonzero(np.diff(self.data.x))
        orders = [order for order in self.orders if order + len(self.terms) + 2 <= distinct]
        problem = LeastSquares(
            scaled[:, :-1], scaled[:, -1], basis.size, len(self.data.f), variance, orders
        )
        if not self.nonnegative:
            return average(problem)
        rows = np.pad(basis.matrix(basis.knots(3)), [(0, 0), (0, len(self.terms))])
        if "impulse" in self.terms:
            rows = np.vstack(
                [rows, np.eye(rows.shape[1])[basis.size + self.terms.index("impulse")]]
            )
        return average(problem, rows)
