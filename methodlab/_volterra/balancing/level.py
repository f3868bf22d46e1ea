"""The noise level that balancing works with."""

from ..._errors import MethodLabError, function, warn
from ..linear.arithmetic import DOUBLE, Array
from ..problem.noise import estimated_noise_bound, noise_deviation, noise_level
from ..problem.samples import RightHandSide


def read_level(delta: float | str, f: RightHandSide) -> tuple[float, list[str]]:
    """The level, and a note if it is our estimate."""
    if isinstance(delta, str) and delta == "estimate":
        level = _estimated_level(f)
        return level, [f"delta = {level:.3g} is an estimate, from differences of the samples."]
    _warn_if_noisier(f, level := noise_level(delta))
    return level, []


def _estimated_level(f: RightHandSide) -> float:
    if f.samples is None or len(f.samples) < 17:
        raise MethodLabError("to estimate the noise level, give f as 17 samples or more")
    estimate = max(estimated_noise_bound(column) for column in f.samples.T)
    return max(estimate, _rounding(f.samples))


def _warn_if_noisier(f: RightHandSide, delta: float) -> None:
    """The usual slip is to give a standard deviation. Uniform noise has one of 0.58 delta."""
    if f.samples is None or len(f.samples) <= 100:
        return
    deviation = max(map(noise_deviation, f.samples.T))
    if deviation > 0.8 * max(delta, _rounding(f.samples)):
        warn(
            f"the samples seem to scatter with a standard deviation of {deviation:.2g}, but delta "
            f'= {delta:.3g} must bound the noise. Give about three deviations, or "estimate"; '
            "or use " + function("fit") + ", which is more accurate for random noise"
        )


def _rounding(f: Array) -> float:
    return max(8 * DOUBLE.epsilon * float(abs(f).max()), 1e-300)


def at_least_rounding(delta: float, f: Array) -> float:
    if delta < _rounding(f):
        warn(f"delta = {delta:.3g} is below the rounding of f, so {_rounding(f):.3g} is used")
    return max(delta, _rounding(f))
