"""Minimising a function of a few real parameters, a population at a time."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._figures.error_model import Floats
from .chart import Chart
from .evolution import Cloud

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
