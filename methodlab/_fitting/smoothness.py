"""Fits under several beliefs about smoothness, each with its weight chosen by the data.

A belief is that the differences of some order of the splines' coefficients are small. Its weight
comes from the restricted likelihood. For peaks and kinks a second fit lets that weight vary along
x: each difference gets the variance that its neighbours show, per degree of freedom that the data
give them, which is MacKay's update with local sums. One estimate is then averaged from all.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._errors import MethodLabError
from .._volterra.linear.direct import Array, triangle_of

ORDERS, _HIGHEST_ADAPTIVE_ORDER = range(1, 7), 4
_UPDATES, _NEIGHBOURS = 8, 3.0
_LEAST_FREEDOM, _LEAST_SHARE = 0.05, 1e-4  # keep the variance of a flat stretch finite, and above 0
_COST_OF_FREEDOM, _COST_OF_ADAPTING = 3.5, 3.0  # Akaike's 2 suits f, but leaves u too rough
_ROUNDING = 1e-14
_UNSEEN = 1e-6  # of the largest column

_NEGLIGIBLE = 1e-4  # of the best estimate's weight


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """matrix @ unknowns = rhs, up to white noise, stands for `count` samples.

    The first `splines` unknowns are smooth. `variance` is the noise's, or None if it is not known.
    """

    matrix: Array
    rhs: Array
    splines: int
    count: int
    variance: float | None
    orders: Sequence[int]

    def noise_variance(self, squares: Array | float, freedom: float) -> Array | float:
        return self.variance or (squares + self.rounding) / freedom

    @property
    def rounding(self) -> float:
        return _ROUNDING**2 * max(float(self.rhs @ self.rhs), _ROUNDING**2)


@dataclass(frozen=True, eq=False)
class Estimate:
    """The posterior's covariance is root @ root.T. A lower `score` is better, as for Akaike's."""

    mean: Array
    root: Array
    variance: float
    freedom: float
    score: float
    order: int


def estimates(problem: LeastSquares) -> Iterator[Estimate]:
    for order in problem.orders:
        differences = np.diff(np.eye(problem.splines, problem.matrix.shape[1]), order, axis=0)
        if (weight := _likeliest_weight(problem, differences)) is None:
            return
        estimate, shares = _posterior(problem, differences, np.full(len(differences), weight))
        yield estimate
        if order <= _HIGHEST_ADAPTIVE_ORDER and estimate.mean.any():
            yield _adapted(problem, differences, weight, estimate, shares)


def _likeliest_weight(problem: LeastSquares, differences: Array) -> float | None:
    """None if the data do not determine what the differences leave free."""
    size, free = len(differences), differences.shape[1] - len(differences)
    rotation, triangle = np.linalg.qr(differences.T, mode="complete")
    unpenalised, sizes, _ = np.linalg.svd(problem.matrix @ rotation[:, size:], full_matrices=False)
    if problem.count < free + 3 or len(sizes) < free or sizes[-1] <= _ROUNDING * sizes[0]:
        return None
    # In standard form the unknowns are the differences, and one SVD serves every weight.
    standard = np.linalg.solve(triangle[:size], (problem.matrix @ rotation[:, :size]).T).T
    both = np.column_stack([standard, problem.rhs])
    both -= unpenalised @ (unpenalised.T @ both)
    left, singular, _ = np.linalg.svd(both[:, :-1], full_matrices=False)
    rank = min(problem.count - free, np.count_nonzero(singular > _ROUNDING * singular[0]))
    if rank == 0:
        return 1.0
    singular, parts = singular[:rank], left[:, :rank].T @ both[:, -1]
    unexplained = np.sum((both[:, -1] - left[:, :rank] @ parts) ** 2)
    weights = np.geomspace(singular[-1] ** 2 / 1e3, singular[0] ** 2 * 1e3, 600)
    shrinkage = weights[:, None] / (singular**2 + weights[:, None])
    squares = unexplained + shrinkage @ parts**2
    variance = problem.noise_variance(squares, problem.count - free)
    deviance = (problem.count - free) * np.log(variance) + squares / variance
    deviance -= np.log(shrinkage).sum(axis=1)
    # With few samples the likelihood is flat toward interpolation. So take a median, with equal
    # odds for each degree of freedom, and for having none beyond the free ones.
    mass = np.exp((deviance.min() - deviance) / 2) * np.append(np.diff(shrinkage.sum(axis=1)), 1)
    return float(weights[np.searchsorted(mass.cumsum(), mass.sum() / 2)])


def _posterior(
    problem: LeastSquares, differences: Array, weights: Array, extra_cost: float = 0
) -> tuple[Estimate, Array]:
    """Also the degrees of freedom that the data give each difference. By QR, to keep the digits."""
    from scipy.linalg import solve_triangular

    size, free = differences.shape[1], differences.shape[1] - len(differences)
    penalty = np.sqrt(weights)[:, None] * differences
    stacked = np.block([[problem.matrix, problem.rhs[:, None]], [penalty, 0 * penalty[:, :1]]])
    triangle = triangle_of(stacked[np.argsort(-abs(stacked[:, :-1]).max(axis=1))])
    inverse = solve_triangular(triangle[:size, :size], np.eye(size), check_finite=False)
    mean = solve_triangular(triangle[:size, :size], triangle[:size, -1], check_finite=False)
    shares = np.maximum(1 - np.sum((penalty @ inverse) ** 2, axis=1), 0)
    squares, freedom = np.sum((problem.matrix @ mean - problem.rhs) ** 2), free + shares.sum()
    variance = float(problem.noise_variance(triangle[size, size] ** 2, problem.count - free))
    if problem.variance:
        misfit = squares / problem.variance + 2 * freedom
    else:  # generalised cross-validation, which stays finite as a fit comes to interpolate
        left = max(1 - freedom / problem.count, 1e-6)
        misfit = problem.count * np.log((squares + problem.rounding) / left**2)
    score = misfit + (_COST_OF_FREEDOM - 2) * freedom + extra_cost
    order = problem.splines - len(differences)
    return Estimate(mean, inverse * variance**0.5, variance, freedom, float(score), order), shares


def _adapted(
    problem: LeastSquares, differences: Array, weight: float, estimate: Estimate, shares: Array
) -> Estimate:
    places = np.arange(len(differences))
    nearby = np.exp(-abs(places[:, None] - places) / _NEIGHBOURS)
    # Where the data say nothing, a flat stretch beside it is no evidence that u stays flat.
    columns = np.linalg.norm(problem.matrix[:, : problem.splines], axis=0)
    is_unseen = abs(differences[:, : problem.splines]) @ (columns > _UNSEEN * columns.max()) == 0
    for _ in range(_UPDATES):
        squares = (differences @ estimate.mean) ** 2 + problem.rounding * _ROUNDING**2
        variances = (nearby @ squares + _LEAST_SHARE * squares.mean()) / (
            nearby @ shares + _LEAST_FREEDOM
        )
        weights = np.minimum(estimate.variance / variances, weight / _ROUNDING)
        weights[is_unseen] = np.minimum(weights[is_unseen], weight)
        estimate, shares = _posterior(problem, differences, weights, _COST_OF_ADAPTING)
    return estimate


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
