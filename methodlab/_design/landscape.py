"""A family in floats: what the optimiser minimises, as a function of the parameters."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from .._analysis.error_model import Floats, landau_kolmogorov_limit, least_start_gain
from .._analysis.worst_case import WorstCase
from .._errors import MethodLabError, shown
from .._methods.method import Method
from .population import Population

# Any method that keeps a constraint ranks before any that breaks it.
BREAKS_GAIN, BREAKS_ROOTS = 1e40, 1e80
_LARGEST_SIGMA_ROOT = 0.997


@dataclass(frozen=True, eq=False)
class Candidate(WorstCase):
    """What an objective is given: the worst-case figures, and the coefficients as floats."""

    a: Floats
    b: Floats


def candidates(methods: Population, steps: int) -> list[Candidate]:
    limit = landau_kolmogorov_limit(methods.order)
    figures = methods.constant, methods.truncation, methods.noise_gain, methods.start_gain
    sides = (np.pad(c, [(0, 0), (steps + 1 - c.shape[1], 0)]) for c in (methods.a, methods.b))
    return [
        Candidate(w, p, s, gain, limit, a, b)
        for (w, p, s, gain), a, b in zip(np.transpose(figures).tolist(), *sides)
    ]


class Landscape:
    """Picklable, so that worker processes can evaluate it."""

    def __init__(
        self,
        family: Method,
        order: int,
        margin: float,
        start_gain_cap: float,
        objective: Callable[[Candidate], float] | None,
        steps: int,
    ) -> None:
        self.steps = steps  # the objective sees this many, though the family may have fewer
        values, symbols = family.a + family.b, family.parameters
        self.origin = np.array([float(v.subs(dict.fromkeys(symbols, 0))) for v in values])
        self.directions = np.array([[float(v.diff(s)) for s in symbols] for v in values])
        self.order, self.lag, self.objective = order, family.lag, objective
        self.radius = 1 - margin
        self.largest_gain = start_gain_cap * least_start_gain(family.steps)
        self.last_rejection: float | None = None  # NaN or a huge value, from the objective

    def __call__(self, points: Floats) -> Floats:
        """The score of each row of parameters."""
        methods = self.population(points)
        excess = np.maximum(
            methods.rho_radius - self.radius,
            methods.sigma_radius - min(self.radius, _LARGEST_SIGMA_ROOT),
        )
        scores = BREAKS_ROOTS * excess
        (kept,) = np.nonzero(excess <= 1e-12)
        methods = methods[kept]
        if np.isfinite(self.largest_gain):
            excess = methods.start_gain / self.largest_gain - 1
            scores[kept] = BREAKS_GAIN * excess
            kept, methods = kept[excess <= 1e-12], methods[excess <= 1e-12]
        if self.objective is None:
            scores[kept] = methods.constant
        else:
            scores[kept] = [
                self._judged(self.objective, one) for one in candidates(methods, self.steps)
            ]
        return scores

    def at(self, point: Floats) -> float:
        return float(self(point[None])[0])

    def population(self, points: Floats) -> Population:
        # Stacked, so that a row's rounding does not depend on how many there are.
        values = self.origin + (self.directions @ points[:, :, None])[:, :, 0]
        a, b = np.hsplit(values, 2)
        return Population(a, b, self.order, self.lag)

    def locate(self, methods: Iterable[Method]) -> Floats:
        """The parameters of those methods that are members, if need be with idle steps added."""
        size, points = len(self.origin) // 2, []
        for method in methods:
            if (idle := size - len(method.a)) < 0:
                continue
            sides = np.array([method.a, method.b], float) / float(method.a[-1])
            offset = np.pad(sides, [(0, 0), (idle, 0)]).ravel() - self.origin
            point = np.linalg.lstsq(self.directions, offset)[0]
            if np.allclose(self.directions @ point, offset, rtol=0, atol=1e-7):
                points.append(point)
        return np.reshape(points, (len(points), self.directions.shape[1]))

    def _judged(self, objective: Callable[[Candidate], float], method: Candidate) -> float:
        value = _objective_value(objective, method)
        if is_feasible(value):
            return value
        self.last_rejection = value
        return BREAKS_ROOTS

    def gain_excess(self, parameters: Floats) -> float:
        """By what fraction the start gain is too large, if that is the only fault; else 0."""
        value = self.at(parameters)
        return value / BREAKS_GAIN if not is_feasible(value) and value < BREAKS_ROOTS * 1e-12 else 0


def _objective_value(objective: Callable[[Candidate], float], method: Candidate) -> float:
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
    if value < 0 and not is_feasible(-value):
        raise fault(f"returned {value}", "it must be bounded below")
    return value


def is_feasible(value: float) -> bool:
    return value < BREAKS_GAIN * 1e-12
