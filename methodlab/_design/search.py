"""Minimising a function of a few real parameters, a population at a time."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._analysis.error_model import Floats
from .evolution import Cloud

Score = Callable[[Floats], Floats]
Progress = Callable[[float], Any]


class _Run(NamedTuple):
    step: float
    members_a_parameter: int
    keeps_best: bool  # ranks the best point in each generation, so that it cannot be lost


# A wide run can leave the start's valley. A close one stays in a narrow one, and goes on where
# the last run stalled on a ridge, so it is repeated for as long as that pays.
_WIDE, _CLOSE = _Run(0.4, 5, False), _Run(0.02, 3, True)
_RUNS = (_WIDE, _CLOSE, _CLOSE, _CLOSE)
_WORTH_A_RUN = 2e-3
_SPARE_MEMBERS, _GENERATIONS_A_PARAMETER = 8, 30
_PATIENCE, _SETTLED = 10, 5e-4  # a run ends when so many generations agree so closely
_NARROWEST, _WIDEST = 1e-10, 1e6
_WORST = 1e300  # stands for inf and NaN, so that differences stay finite


def search(score: Score, starts: Floats, random: np.random.Generator, progress: Progress) -> Floats:
    """A trail of good points in rows, the best first, which is no worse than any start.

    The later rows are the earlier records, which tend to lie deeper inside the constraints.

    score: maps points of shape (P, n) to P values. Less is better.
    starts: good known points, of shape (S, n). S may be 0.
    """
    size = starts.shape[1]
    if size == 0:
        return np.zeros((1, 0))
    trail = _Trail(score)
    trail.score(np.vstack([starts, np.zeros(size)]))
    for done, run in enumerate(_RUNS):
        before = trail.value
        for fraction in _descend(trail, run, random):
            progress((done + fraction) / len(_RUNS))
        if run.keeps_best and before - trail.value <= _WORTH_A_RUN * abs(trail.value):
            break
    progress(1.0)
    return np.array(trail.points[::-1])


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


def _descend(trail: _Trail, run: _Run, random: np.random.Generator) -> Iterator[float]:
    """Evolves a cloud from the best point so far, and yields the share of its budget spent."""
    size = len(trail.points[-1])
    cloud = Cloud(trail.points[-1], run.step, run.members_a_parameter * size + _SPARE_MEMBERS)
    generations = _GENERATIONS_A_PARAMETER * (size + 3)
    leaders: list[float] = []
    for generation in range(generations):
        yield generation / generations
        points = cloud.sample(random)
        values = trail.score(points)
        if not leaders and values.min() == values.max() and cloud.width < _WIDEST:
            cloud.step *= 2  # a plateau shows no way down, so look further
            continue
        ranks = values.argsort(kind="stable")
        points, values = points[ranks], values[ranks]
        leaders.append(values[0])
        spread = np.ptp([*leaders[-_PATIENCE:], values[len(values) // 4]])
        if len(leaders) > _PATIENCE and spread <= _SETTLED * abs(values[0]):
            return
        if run.keeps_best and trail.value < values[0]:
            points = np.vstack([trail.points[-1], points[:-1]])
        cloud.learn(points)
        if not _NARROWEST < cloud.width < _WIDEST:
            return
