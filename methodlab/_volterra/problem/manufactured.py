"""The f that belongs to a given u, by adaptive quadrature in the working arithmetic."""

from functools import lru_cache
from typing import Any

import mpmath
import numpy as np

from ..._algebra.precision import precision
from ..._errors import MethodLabError
from ..linear.arithmetics import Arithmetic, Array
from .functions import Function
from .problem import Problem
from .right_side import RightHandSide

_ROWS = 128  # at once
_MOST_PANELS = 1024  # for a row
_ROUNDINGS = 4  # of the largest integral, allowed on a panel


class Manufactured(RightHandSide):
    """The integral of k u, or for the second kind u less that."""

    def __init__(self, problem: Problem, u: RightHandSide, is_first_kind: bool) -> None:
        if problem.arithmetic.is_exact:
            raise MethodLabError("f is derived by quadrature, which is not exact; give f or digits")
        self.what, self.samples, self.is_single = "f", None, u.is_single
        self.functions = [_Image(problem, each, is_first_kind) for each in u.functions]


class _Image(Function):
    def __init__(self, problem: Problem, u: Function, is_first_kind: bool) -> None:
        super().__init__(self, "f", 1, problem.arithmetic)
        self._kernel, self._u, self._is_first_kind = problem.kernel, u, is_first_kind
        self._start = self.arithmetic.number(problem.start)
        self._power = self.arithmetic.number(1 - problem.kernel.alpha)
        self._known: dict[Any, Any] = {self._start: 0}  # a study's grids share their nodes
        self._scale: Any = 0

    def __call__(self, *points: Array) -> Array:
        (x,) = points
        new = sorted(set(x.flat) - set(self._known), reverse=True)  # long rows set the scale
        for j in range(0, len(new), _ROWS):
            rows = new[j : j + _ROWS]
            self._known.update(zip(rows, self._integrals(self.arithmetic.array(rows))))
        integrals = self.arithmetic.array([self._known[each] for each in x.flat]).reshape(x.shape)
        return integrals if self._is_first_kind else self._u(x) - integrals

    def _integrals(self, x: Array) -> Array:
        """In the variable (x - y)^(1 - alpha), which removes Abel's singularity."""
        arithmetic, power = self.arithmetic, self._power
        nodes, weights, error_weights = _rule(arithmetic)
        parts = 8 if arithmetic.takes_arrays else 1
        row = np.repeat(np.arange(len(x)), parts)
        width = ((x - self._start) ** power / parts)[row]
        left, totals = width * np.tile(np.arange(parts), len(x)), x * 0
        while len(row):
            lag = left[:, None] + width[:, None] * nodes
            y = np.maximum(x[row, None] - (lag if power == 1 else lag ** (1 / power)), self._start)
            values = self._kernel(x[row, None], y) * self._u(y)
            if not arithmetic.is_finite(values).all() or len(row) > _MOST_PANELS * len(x):
                raise MethodLabError(
                    "cannot derive f to the working precision, as k(x, y) u(y) is not finite "
                    "everywhere, or too rough, or lost in rounding; give f"
                )
            self._scale = max(self._scale, (abs(values) @ weights * width).max() * parts)
            doubt = abs(values @ error_weights) * width
            rough = doubt > _ROUNDINGS * arithmetic.epsilon * self._scale
            settled = (values[~rough] @ weights) * width[~rough] / power
            totals = totals.astype(np.result_type(totals, settled))
            np.add.at(totals, row[~rough], settled)
            row, left, width = row[rough], left[rough], width[rough] / 2
            row, left, width = np.tile(row, 2), np.append(left, left + width), np.tile(width, 2)
        return totals


@lru_cache(maxsize=8)
def _rule(arithmetic: Arithmetic) -> tuple[Array, Array, Array]:
    """Clenshaw and Curtis's on [0, 1], and its excess over the rule on every second node.

    Unlike Gauss's it has the ends among its nodes, so no kink can hide beside them.
    """
    n = 4 * (arithmetic.bits // 8 + 2)
    with precision(arithmetic.bits + 32):
        cosines = [mpmath.cospi(mpmath.mpf(j) / n) for j in range(2 * n)]
        weights, coarse = _weights(cosines), _weights(cosines[::2])
        excess = [w - (0 if j % 2 else coarse[j // 2]) for j, w in enumerate(weights)]
        nodes = [(1 - cosine) / 2 for cosine in cosines[: n + 1]]
    return arithmetic.array(nodes), arithmetic.array(weights), arithmetic.array(excess)


def _weights(cosines: list[Any]) -> list[Any]:
    """From cos(j pi/n) for j < 2n, with n even."""
    n = len(cosines) // 2

    def weight(j: int) -> Any:
        terms = (
            cosines[k * j % (2 * n)] * (2 if 0 < k < n else 1) / (1 - k * k)
            for k in range(0, n + 1, 2)
        )
        return sum(terms) / (n if 0 < j < n else 2 * n)

    return [weight(j) for j in range(n + 1)]
