"""Newton's method for implicit stages:  X[i] = known[i] + sum_j B[i, j] f(t_j, X[j]).

It iterates down to rounding, so that a run shows the formula and no tolerance. Factors are kept
until the iterations that they waste would have paid for new ones.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .system import Slope, Space, in_doubles

Solver = Callable[[np.ndarray], np.ndarray]

_FULL_STEPS = 40  # each with a new Jacobian


class NoRoot(ArithmeticError):
    """Newton's method did not converge."""


class Coupling(NamedTuple):
    slope: Slope
    weights: np.ndarray  # B
    times: Sequence[Any]  # of the stages, after the t of `solve`


class Newton:
    """Only the last slope's Jacobian is used: any before it is an IMEX pair's mild part.

    If `is_mild`, it tries to do without a Jacobian, by fixed-point iteration.
    """

    def __init__(self, couplings: list[Coupling], space: Space, is_mild: bool = False) -> None:
        self.couplings, self.space = couplings, space
        self.factorisations = 0
        self._solver: Solver | None = (lambda residual: residual) if is_mild else None
        has_jac = couplings[-1].slope.jac is not None
        self._price = 8 + (min(space.size // 10, 50) if has_jac else space.size)  # in iterations
        self._length = math.ceil(space.bits / 53)
        self._wasted, self._noise = 0, 4 * space.epsilon
        self._factored_at: Any = None
        self._residual: Any = None  # the latest

    def solve(self, t: Any, known: np.ndarray, guess: np.ndarray, last: np.ndarray) -> np.ndarray:
        """If the bold `guess` fails with old factors, full steps go on from the `last` value."""
        try:
            if self._solver is None or self._wasted > self._price:
                self._factor(t, guess[-1:])
            return self._iterate(t, known, guess)
        except ArithmeticError:
            return self._full_steps(t, known, np.tile(last, (len(known), 1)))

    def _iterate(self, t: Any, known: np.ndarray, x: np.ndarray) -> np.ndarray:
        """With the factors as they are."""
        epsilon, before, allowed = self.space.epsilon, 0, math.inf
        for count in range(self._price + 12 * self._length):
            change = self._correction(t, known, x)
            x = x + change
            moved = abs(change)
            if not count:  # small components count too, down to a floor
                scale = abs(x)
                largest = scale.max() or moved.max() or 1
                scale += 1e-8 * largest
            size = (moved / scale).max()
            # Factors from a far stiffer time shrink any residual to nothing.
            is_stale = not count and size <= 4 * epsilon and t != self._factored_at
            if is_stale and abs(self._residual).max() > epsilon**0.5 * largest:
                break
            is_done = size <= 4 * epsilon or size * size <= epsilon / 8 * (before - size)
            if is_done or (count and 2 * size > before and moved.max() <= self._noise * largest):
                self._wasted += max(count - self._length, 0)
                return x
            if not size < allowed:
                break
            before, allowed = size, 0.8 * allowed if count else 2 * size
        raise NoRoot

    def _full_steps(self, t: Any, known: np.ndarray, x: np.ndarray) -> np.ndarray:
        before = math.inf
        for _ in range(_FULL_STEPS * self._length):
            self._factor(t, x)
            change = self._correction(t, known, x)
            x = x + change
            size = abs(change).max() / (abs(x).max() or 1)
            if not size < math.inf:
                break
            if before <= size < self.space.epsilon**0.5:  # only the rounding in f is left
                self._noise = max(self._noise, 4 * size)
                return x
            before = size
            if size < 1e-3:
                try:
                    return self._iterate(t, known, x)
                except NoRoot:
                    continue
        raise NoRoot

    def _correction(self, t: Any, known: np.ndarray, x: np.ndarray) -> np.ndarray:
        residual = known - x
        for slope, weights, times in self.couplings:
            for j, time in enumerate(times):
                residual += weights[:, j : j + 1] * slope(t + time, x[j])
        assert self._solver
        self._residual = residual
        if not self.space.has_digits:
            return self._solver(residual.ravel()).reshape(x.shape)
        size = abs(residual).max() or 1  # which may lie below all doubles
        scaled = in_doubles(residual.ravel() / size)
        change = self._solver(scaled.real)
        if np.iscomplexobj(scaled):
            change = change + 1j * self._solver(scaled.imag)
        return change.reshape(x.shape).astype(object) * size

    def _factor(self, t: Any, points: np.ndarray) -> None:
        """With a Jacobian for each stage, or with that of the last for all."""
        slope, weights, times = self.couplings[-1]
        self._wasted, self._factored_at = 0, t
        if slope.is_constant and self.factorisations and self._solver:
            return
        jacobians = [slope.jacobian(t + time, x) for time, x in zip(times[-len(points) :], points)]
        dtype = np.result_type(
            complex if self.space.dtype.kind == "c" else float, jacobians[0].dtype
        )
        self.factorisations += 1
        self._solver = None
        self._solver = _factored(
            in_doubles(weights), jacobians * (len(times) // len(points)), dtype
        )


def _factored(weights: np.ndarray, jacobians: list[Any], dtype: np.dtype) -> Solver:
    """Solves with the matrix of blocks I - weights[i, j] jacobians[j]."""
    from scipy import linalg, sparse

    first = jacobians[0]
    size = len(weights) * first.shape[0]
    if sparse.issparse(first) or (size > 200 and np.count_nonzero(first) < first.size / 20):
        blocks = [
            [b * sparse.csc_array(each) for b, each in zip(row, jacobians)] for row in weights
        ]
        matrix = sparse.eye_array(size, dtype=dtype) - sparse.block_array(blocks)
        try:
            return sparse.linalg.splu(matrix.tocsc()).solve
        except RuntimeError:  # it is singular
            raise NoRoot from None
    coupled = np.einsum("ij,jkl->ikjl", weights, jacobians).reshape(size, size)
    matrix = np.eye(size, dtype=dtype) - coupled
    factor, solve = linalg.get_lapack_funcs(("getrf", "getrs"), (matrix,))
    lu, pivots, is_singular = factor(matrix)
    if is_singular or not np.isfinite(lu).all():
        raise NoRoot
    return lambda residual: solve(lu, pivots, residual)[0]
