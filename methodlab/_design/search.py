"""Minimising a function of a few real parameters, a population at a time."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._figures.error_model import Floats
from .reflection_chart import Chart

Score = Callable[[Floats], Floats]
Progress = Callable[[float], Any]


class _Run(NamedTuple):
    step: float
    members_a_parameter: int
    keeps_best: bool  # ranks the best point in each generation, so that it cannot be lost


class Outcome(NamedTuple):
    """`trail` has good points in rows, the best first, which is no worse than any start.

    Its later rows are the earlier records, which tend to lie deeper inside the constraints.
    `ends` has the best score of each independent attempt, if there were several.
    """

    trail: Floats
    ends: list[float]


# A wide run can leave the start's valley. A close one stays in a narrow one, and goes on where
# the last run stalled on a ridge, so it is repeated for as long as that pays. A chart's valleys
# are round, so a small cloud will do there.
_WIDE, _CLOSE, _CHARTED = _Run(0.4, 5, False), _Run(0.02, 3, True), _Run(0.3, 1, False)
_CLOSE_RUNS = 3
_PLAIN_ATTEMPTS, _CHARTED_ATTEMPTS = 4, 8  # at most
_SAME = 0.01  # two attempts agree if they end so near
_HOPELESS = 0.05  # a run that gains less of its distance from the record is given up
_WORTH_A_RUN = 2e-3
_SPARE_MEMBERS, _GENERATIONS_A_PARAMETER = 8, 30
_PATIENCE, _SETTLED = 10, 5e-4  # a run ends when so many generations agree so closely
_NARROWEST, _WIDEST = 1e-10, 1e6
_FLATTEST = 1e-16  # the least ratio of two variances
_WORST = 1e300  # stands for inf and NaN, so that differences stay finite


def search(
    score: Score, starts: Floats, random: np.random.Generator, progress: Progress, confirm: bool
) -> Outcome:
    """Descends from the best start. To `confirm`, does so again until two attempts agree.

    score: maps points of shape (P, n) to P values. Less is better.
    starts: good known points, of shape (S, n). S may be 0.
    """
    if starts.shape[1] == 0:
        return Outcome(np.zeros((1, 0)), [])
    record = _Trail(score)
    ends: list[float] = []
    most = _PLAIN_ATTEMPTS if confirm else 1
    for attempt in range(most):
        trail, shown = _Trail(record.score), part(progress, attempt, most)
        trail.score(np.vstack([starts, np.zeros(starts.shape[1])]))
        _descend(trail, _WIDE, random, part(shown, 0, 2))
        if agreeing([*ends, trail.value]) < 2:
            _polish(trail, random, part(shown, 1, 2))
        ends.append(trail.value)
        if agreeing(ends) >= 2:
            break
    progress(1.0)
    return Outcome(np.array(record.points[::-1]), ends if confirm else [])


def search_chart(
    score: Score, starts: Floats, random: np.random.Generator, progress: Progress, chart: Chart
) -> Outcome:
    """Descends from all over the chart, until three attempts agree, and polishes the best."""
    record, ends = _Trail(score), []
    record.score(np.vstack([starts, np.zeros(starts.shape[1])]))
    most = _CHARTED_ATTEMPTS
    for attempt in range(most):
        trail = _Trail(lambda coordinates: record.score(chart(coordinates)))
        trail.score(chart.scatter(attempt, random))
        _descend(trail, _CHARTED, random, part(progress, attempt, most + 1), record.value)
        ends.append(trail.value)
        if agreeing(ends) >= 3:
            break
    _polish(record, random, part(progress, most, most + 1))
    progress(1.0)
    return Outcome(np.array(record.points[::-1]), ends)


def agreeing(ends: list[float]) -> int:
    """How many attempts ended at the best score, or nearly."""
    return sum(end <= min(ends) + _SAME * (abs(min(ends)) + _SAME) for end in ends)


def part(progress: Progress, done: int, parts: int) -> Progress:
    return lambda fraction: progress((done + fraction) / parts)


class _Trail:
    """Scores points, and keeps each one that sets a record."""

    def __init__(self, score: Score) -> None:
        self._score, self.value = score, np.inf
        self.points: list[Floats] = []

    def score(self, points: Floats) -> Floats:
        values = np.nan_to_num(self._score(points), nan=_WORST, posinf=_WORST)
        if values.min() < self.value:
            self.value = values.min()
            self.points.append(points[values.argmin()])
        return values


def _polish(trail: _Trail, random: np.random.Generator, progress: Progress) -> None:
    for done in range(_CLOSE_RUNS):
        before = trail.value
        _descend(trail, _CLOSE, random, part(progress, done, _CLOSE_RUNS))
        if before - trail.value <= _WORTH_A_RUN * abs(trail.value):
            return


def _descend(
    trail: _Trail, run: _Run, random: np.random.Generator, progress: Progress, rival: float = np.inf
) -> None:
    """Evolves a cloud from the trail's best point, until it settles or cannot catch the rival."""
    size = len(trail.points[-1])
    cloud = Cloud(trail.points[-1], run.step, run.members_a_parameter * size + _SPARE_MEMBERS)
    generations = _GENERATIONS_A_PARAMETER * (size + 3)
    leaders: list[float] = []
    for generation in range(generations):
        progress(generation / generations)
        points = cloud.sample(random)
        values = trail.score(points)
        if not leaders and values.min() == values.max() and cloud.width < _WIDEST:
            cloud.step *= 2  # a plateau shows no way down, so look further
            continue
        ranks = values.argsort(kind="stable")
        points, values = points[ranks], values[ranks]
        leaders.append(values[0])
        spread = np.ptp([*leaders[-_PATIENCE:], values[len(values) // 4]])
        enough = max(_SETTLED * abs(values[0]), _HOPELESS * (values[0] - rival))
        if len(leaders) > _PATIENCE and spread <= enough:
            return
        if run.keeps_best and trail.value < values[0]:
            points = np.vstack([trail.points[-1], points[:-1]])
        cloud.learn(points)
        if not _NARROWEST < cloud.width < _WIDEST:
            return


class Cloud:
    """A normal distribution that learns from ranked samples where to look next (CMA-ES).

    The updates and their rates are those of N. Hansen, "The CMA Evolution Strategy: A Tutorial".
    It learns the shape of a narrow valley in a fraction of the samples that differential evolution
    needs, and it sees only their order, so the size of a penalty does not matter.
    """

    def __init__(self, centre: Floats, step: float, members: int) -> None:
        n = len(centre)
        self.centre, self.step, self.members = centre, step, members
        self._covariance, self._axes, self._widths = np.eye(n), np.eye(n), np.ones(n)
        self._drift, self._whitened_drift = np.zeros((2, n))

        weights = np.log((members + 1) / 2 / np.arange(1, members + 1))
        good, bad = np.split(weights, [members // 2])
        self._parents = good / good.sum()
        self._mass = mass = 1 / (self._parents**2).sum()
        self._drift_rate = (4 + mass / n) / (n + 4 + 2 * mass / n)
        self._step_rate = (mass + 2) / (n + mass + 5)
        self._damping = 1 + self._step_rate + 2 * max(0, math.sqrt((mass - 1) / (n + 1)) - 1)
        self._from_drift = one = 2 / ((n + 1.3) ** 2 + mass)
        self._from_samples = many = min(
            1 - one, 2 * (mass - 1.75 + 1 / mass) / ((n + 2) ** 2 + mass)
        )
        # The worse half narrows the cloud, by less than would make a variance negative.
        narrowing = min(1 + one / many, (1 - one - many) / (n * many))
        self._weights = np.concatenate([self._parents, -narrowing * bad / bad.sum()])
        self._usual_length = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))

    @property
    def width(self) -> float:
        return self.step * self._widths.max()

    def sample(self, random: np.random.Generator) -> Floats:
        normal = random.standard_normal((self.members, len(self.centre)))
        return self.centre + self.step * (normal * self._widths) @ self._axes.T

    def learn(self, ranked: Floats) -> None:
        """From `members` points, the best first. They need not all be samples."""
        n, parents = len(self.centre), len(self._parents)
        normal = (ranked - self.centre) @ self._axes / (self.step * self._widths)
        # A point from far outside counts as one on the cloud's edge.
        lengths = np.linalg.norm(normal, axis=1) + _FLATTEST
        clipped = np.minimum(lengths, math.sqrt(n) + 2)
        normal *= (clipped / lengths)[:, None]
        moves = (normal * self._widths) @ self._axes.T
        move = self._parents @ moves[:parents]
        self.centre = self.centre + self.step * move

        haste = self._adapt_step(self._axes @ (self._parents @ normal[:parents]))
        is_steady = haste < 1.4 + 2 / (n + 1)  # otherwise the step must catch up first
        self._drift = self._blend(self._drift, move if is_steady else 0 * move, self._drift_rate)
        self._adapt_shape(moves, clipped)

    def _adapt_step(self, whitened_move: Floats) -> float:
        """The step grows if the centre drifts faster than in a random walk. Gives that ratio."""
        self._whitened_drift = self._blend(self._whitened_drift, whitened_move, self._step_rate)
        haste = float(np.linalg.norm(self._whitened_drift)) / self._usual_length
        self.step *= math.exp(min(1, self._step_rate / self._damping * (haste - 1)))
        return haste

    def _adapt_shape(self, moves: Floats, lengths: Floats) -> None:
        """Stretches the cloud along the drift and the good moves, and narrows it along the bad."""
        # A bad move counts by its direction alone, or a long one could make a variance negative.
        as_if_usual = len(self.centre) / lengths**2
        weights = np.where(self._weights > 0, self._weights, self._weights * as_if_usual)
        self._covariance *= 1 - self._from_drift - self._from_samples * self._weights.sum()
        self._covariance += self._from_drift * np.outer(self._drift, self._drift)
        self._covariance += self._from_samples * (moves.T * weights) @ moves
        variances, self._axes = np.linalg.eigh(self._covariance)
        self._widths = np.sqrt(np.maximum(variances, _FLATTEST * variances[-1]))

    def _blend(self, drift: Floats, move: Floats, rate: float) -> Floats:
        return (1 - rate) * drift + math.sqrt(rate * (2 - rate) * self._mass) * move
