"""What the samples of a kernel suggest about the equation that was meant."""

from dataclasses import dataclass

import numpy as np

from .._volterra.linear.arithmetic import Array
from .._volterra.problem.noise import noise_deviation

_FEWEST_FOR_A_LEVEL = 12
_FLAT, _MUCH_AREA = 0.05, 0.04


@dataclass(frozen=True)
class Hints:
    """g may settle at a `level`, as a modulus does by right and a detector by its baseline."""

    level: float = 0
    starts_at_level: bool = False
    note: str = ""
    if_a_sum: str = ""

    @property
    def baseline(self) -> str:
        return (
            f"kernel settles at {self.level:.3g} and not at 0, and that is taken as part of the "
            "response. If it is a baseline, u is far off: subtract it from the kernel's samples"
        )

    @property
    def notes(self) -> list[str]:
        return [self.note] * bool(self.note) + [f"The {self.baseline}."] * bool(self.level)


def hints_of(lags: Array, values: Array, note: str = "", if_a_sum: str = "") -> Hints:
    level = _final_level(lags, values)
    starts_at_level = abs(values[0] - level) < min(
        abs(level) / 2, _FLAT * abs(values - level).max()
    )
    return Hints(level, bool(starts_at_level), note, if_a_sum)


def _final_level(lags: Array, values: Array) -> float:
    """The constant at which g settles, if that is not 0 and holds much of its area; else 0."""
    if len(values) < _FEWEST_FOR_A_LEVEL:
        return 0.0
    tail = values[-max(len(values) // 4, 4) :]
    before, level = (float(half.mean()) for half in np.array_split(tail, 2))
    noise, rest = noise_deviation(tail), abs(values - level)
    error = 2 * noise / len(tail) ** 0.5  # of before - level
    is_flat = abs(before - level) < _FLAT * min(abs(level), rest.max()) + 3 * error
    is_real = abs(level) > 4 * error and rest.max() > 8 * noise
    matters = abs(level) * lags[-1] > _MUCH_AREA * np.trapezoid(rest, lags)
    return level if is_flat and is_real and matters else 0.0
