"""One estimate from those of all the beliefs about smoothness."""

from dataclasses import dataclass, replace

import numpy as np

from .._errors import MethodLabError
from .._volterra.linear.arithmetic import Array
from .smoothness import Estimate, LeastSquares, estimates

_NEGLIGIBLE = 1e-4  # of the best estimate's weight


@dataclass(frozen=True, eq=False)
class Average:
    """The covariance holds each estimate's own, and their spread.

    `gain` takes matrix.T @ rhs to the mean. `score` and `order` are those of the best estimate.
    """

    mean: Array
    covariance: Array
    variance: float
    freedom: float
    score: float
    order: int
    gain: Array


def average(problem: LeastSquares, nonnegative: Array | None = None) -> Average:
    """`nonnegative` holds combinations of the unknowns that may not fall below 0."""
    if not (found := list(estimates(problem))):
        raise MethodLabError(
            "the data do not determine u. Check that the kernel is not 0 over the samples, and "
            "that offset and impulse can be told apart; or give more samples"
        )
    best, order = min((estimate.score, estimate.order) for estimate in found)
    found = [estimate for estimate in found if estimate.score - best < -2 * np.log(_NEGLIGIBLE)]
    if nonnegative is not None:
        found = [_constrained(estimate, nonnegative) for estimate in found]
    weights = np.exp([(best - estimate.score) / 2 for estimate in found])
    weights /= weights.sum()
    means = np.array([estimate.mean for estimate in found])
    mean = weights @ means
    spreads = (np.column_stack([estimate.root, estimate.mean - mean]) for estimate in found)
    covariance = np.tensordot(weights, [spread @ spread.T for spread in spreads], 1)
    variance, freedom = weights @ [(estimate.variance, estimate.freedom) for estimate in found]
    if problem.variance is None:  # Student's t, as the noise level is itself an estimate
        covariance *= 1 + 2 / max(problem.count - freedom - 2, 1)
    gain = np.tensordot(weights, [each.root @ each.root.T / each.variance for each in found], 1)
    return Average(mean, covariance, variance, freedom, best, order, gain)


def _constrained(estimate: Estimate, rows: Array) -> Estimate:
    """The likeliest point with rows @ point >= 0, by Lawson and Hanson's least distance."""
    from scipy.optimize import nnls

    directions = rows @ estimate.root
    sizes = np.linalg.norm(directions, axis=1)
    shortfalls = -(rows @ estimate.mean) / sizes
    if (worst := shortfalls.max()) <= 0:
        return estimate
    system = np.vstack([directions.T / sizes, np.maximum(shortfalls / worst, -1e6)])
    target = np.eye(len(system))[-1]
    residual = system @ nnls(system, target, maxiter=50 * len(rows))[0] - target
    step = -worst * residual[:-1] / residual[-1]
    return replace(estimate, mean=estimate.mean + estimate.root @ step)
