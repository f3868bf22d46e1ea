"""Minimising a function of a few real parameters, a population at a time."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._analysis.error_model import Floats
from .._errors import MethodLabError

Score = Callable[[Floats], Floats]
Progress = Callable[[float], Any]

_RUNS, _GENERATIONS_A_PARAMETER, _MEMBERS_A_PARAMETER = 2, 40, 8
_REACH = 2.0**12


def search(score: Score, starts: Floats, random: np.random.Generator, progress: Progress) -> Floats:
    """A trail of good points in rows, the best first, and none worse than the best start.

    score: maps points of shape (P, n) to P values. Less is better.
    starts: good known points, of shape (S, n). S may be 0.
    """
    from scipy.optimize import differential_evolution

    size = starts.shape[1]
    if size == 0:
        return np.zeros((1, 0))
    generations = _GENERATIONS_A_PARAMETER * (size + 1)
    trail: dict[float, Floats] = {}

    def record(intermediate_result: Any) -> None:
        trail[intermediate_result.fun] = intermediate_result.x
        progress((run + intermediate_result.nit / generations) / _RUNS)

    for run in range(_RUNS):
        population = random.normal(0, 0.5, (_MEMBERS_A_PARAMETER * size + 8, size))
        if run == 0 and len(starts):
            best = starts[score(starts).argmin()]
            population = np.vstack([starts, best + population / 10])
        try:
            differential_evolution(
                lambda columns: score(np.ascontiguousarray(columns.T)),
                [(-_REACH, _REACH)] * size,
                strategy="randtobest1bin",
                maxiter=generations,
                tol=1e-4,
                mutation=(0.5, 0.9),
                recombination=0.95,
                seed=random,
                callback=record,
                polish=False,
                init=population,
                updating="deferred",
                vectorized=True,
            )
        except RuntimeError as error:  # SciPy takes any ValueError for a fault in the shapes
            if isinstance(ours := error.__cause__, MethodLabError):
                raise ours from ours.__cause__
            raise
    return np.array([trail[value] for value in sorted(trail)])
