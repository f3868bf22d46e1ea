"""A family in floats: what the optimiser minimises, as a function of the parameters."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._analysis.error_model import Floats, least_start_gain
from .._analysis.worst_case import WorstCase, figures
from .._errors import MethodLabError, shown
from .._methods.method import Method

# Any method that keeps a constraint ranks before any that breaks it.
BREAKS_GAIN, BREAKS_ROOTS = 1e40, 1e80
_LARGEST_SIGMA_ROOT = 0.997


@dataclass(frozen=True, eq=False)
class Candidate(WorstCase):
    """What an objective is given: the worst-case figures, and the coefficients as floats."""

    a: Floats
    b: Floats


def candidate(a: Floats, b: Floats, order: int, lag: int, sigma_radius: float) -> Candidate:
    from scipy.signal import lfilter

    beta = b[len(b) - 1 - lag :: -1]
    count = 4 * len(a) + int(math.log(1e-6) / math.log(max(sigma_radius, 0.1)))
    beta_inverse = lfilter([1.0], beta, np.eye(1, count)[0])
    return Candidate(**vars(figures(a, b, order, lag, beta_inverse, cells=8)), a=a, b=b)


def root_radii(a: Floats, b: Floats, lag: int) -> tuple[float, float]:
    """The largest modulus among the roots of rho other than 1, and among those of sigma."""
    return _radius(np.cumsum(a[::-1])[:-1]), _radius(b[len(b) - 1 - lag :: -1])


def _radius(descending: Floats) -> float:
    if abs(descending[0]) <= 1e-12 * abs(descending).max():
        return 1e12
    if len(descending) == 1:
        return 0.0
    companion = np.eye(len(descending) - 1, k=-1)
    companion[0] = -descending[1:] / descending[0]
    return float(abs(np.linalg.eigvals(companion)).max())


class Landscape:
    """Picklable, so that worker processes can evaluate it."""

    def __init__(
        self,
        family: Method,
        order: int,
        margin: float,
        start_gain_cap: float,
        objective: Callable[[Candidate], float] | None,
    ) -> None:
        values, symbols = family.a + family.b, family.parameters
        self.origin = np.array([float(v.subs(dict.fromkeys(symbols, 0))) for v in values])
        self.directions = np.array([[float(v.diff(s)) for s in symbols] for v in values])
        self.order, self.lag, self.objective = order, family.lag, objective
        self.radius = 1 - margin
        self.largest_gain = start_gain_cap * least_start_gain(family.steps)
        self.last_rejection: float | None = None  # NaN or a huge value, from the objective

    def __call__(self, parameters: Floats) -> float:
        values = self.origin + self.directions @ parameters
        a, b = values[: len(values) // 2], values[len(values) // 2 :]
        rho_radius, sigma_radius = root_radii(a, b, self.lag)
        excess = max(rho_radius - self.radius, sigma_radius - min(self.radius, _LARGEST_SIGMA_ROOT))
        if excess > 1e-12:
            return BREAKS_ROOTS * excess
        method = candidate(a, b, self.order, self.lag, sigma_radius)
        if (excess := method.start_gain / self.largest_gain - 1) > 1e-12:
            return BREAKS_GAIN * excess
        if self.objective is None:
            return method.constant
        value = _objective_value(self.objective, method)
        if is_feasible(value):
            return value
        self.last_rejection = value
        return BREAKS_ROOTS

    def gain_excess(self, parameters: Floats) -> float:
        """By what fraction the start gain is too large, if that is the only fault; else 0."""
        value = self(parameters)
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
