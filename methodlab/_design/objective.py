"""A user's own objective: what it is given, and what it must return."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .._errors import MethodLabError, shown
from .._figures.error_model import Floats, landau_kolmogorov_limit
from .._figures.figure import WORST_CASE
from .._figures.population import LARGEST_SIGMA_ROOT, Population
from .._figures.registry import boundable, spellings
from .._figures.worst_case import WorstCase

LARGEST_SCORE = 1e28


@dataclass(frozen=True, eq=False)
class Candidate(WorstCase):
    """The figures of one method in floats. Those of `worst_case` are NaN unless sigma is Schur."""

    a: Floats
    b: Floats
    _methods: Population = field(repr=False)
    _row: int = field(repr=False)

    def __getattr__(self, name: str) -> float:
        figure = spellings(boundable()).get(name)
        if figure is None or figure.topic is WORST_CASE:
            raise AttributeError(f"a candidate has no figure {name!r}")
        return max(float(self._methods.figure(figure.key)[self._row]), 0.0)


Objective = Callable[[Candidate], float]


def objective_values(objective: Objective, methods: Population, steps: int) -> Floats:
    """The objective sees `steps` steps, though the methods may have fewer."""
    is_schur = methods.sigma_radius <= LARGEST_SIGMA_ROOT + 1e-12
    schur, figures = methods[is_schur], np.full((len(methods), 4), np.nan)
    figures[is_schur] = np.c_[schur.constant, schur.truncation, schur.noise_gain, schur.start_gain]
    limit = landau_kolmogorov_limit(methods.order)
    a, b = (np.pad(c, [(0, 0), (steps + 1 - c.shape[1], 0)]) for c in (methods.a, methods.b))
    candidates = (
        Candidate(w, p, s, gain, limit, a[row], b[row], methods, row)
        for row, (w, p, s, gain) in enumerate(figures.tolist())
    )
    return np.array([_value(objective, candidate) for candidate in candidates])


def needs_worst_case(objective: Objective, methods: Population, steps: int) -> bool:
    """Whether the objective would miss the figures that only an admissible method has."""

    def without_them(method: Candidate) -> float:
        unknown: Any = dict.fromkeys(["constant", "truncation", "noise_gain", "start_gain"], np.nan)
        return objective(replace(method, **unknown))

    values = objective_values(objective, methods, steps)
    try:
        return not np.array_equal(values, objective_values(without_them, methods, steps))
    except MethodLabError:
        return True


def _value(objective: Objective, method: Candidate) -> float:
    def fault(what: str, cure: str) -> MethodLabError:
        a, b = (", ".join(f"{c:.6g}" for c in side) for side in (method.a, method.b))
        return MethodLabError(f"the objective {what} at a = ({a}), b = ({b}); {cure}")

    try:
        result = objective(method)
    except Exception as error:
        cure = "it must give a number for every candidate, or inf to reject one"
        raise fault(f"raised {type(error).__name__} ({error})", cure) from error
    try:
        value = None if np.iscomplexobj(result) else float(result)
    except (TypeError, ValueError, OverflowError):
        value = None
    if value is None:
        raise fault(f"returned {shown(result)}", "it must return one real number")
    if value <= -LARGEST_SCORE:
        raise fault(f"returned {value}", "it must be bounded below")
    return value
