"""The right-hand side as samples on a grid."""

from typing import Any

import numpy as np

from ..._algebra.expressions import parse
from ..._errors import Advice, MethodLabError, function, option, shown, warn
from ..linear.arithmetics import DOUBLE, Arithmetic, Array
from .functions import Function, check_precision, is_function
from .grid import Grid, where
from .noise import noise_deviation

# How far a printed x may lie from its node: as a part of a step, and of the whole range.
_OF_A_STEP, _OF_THE_RANGE = 0.2, 0.005
_SKIPS = Advice(". ", function("fit"), " skips such samples")
_FINDS_EITHER_TERM = Advice(
    ". For measured data, "
    + function("fit")
    + " finds either term with "
    + option("offset", True)
    + " or "
    + option("impulse", True)
    + ", and takes an "
    + option("a")
    + " before the first sample"
)


class RightHandSide:
    """One f or several, as functions or as samples. Values come as one column for each."""

    def __init__(self, given: Any, arithmetic: Arithmetic, what: str = "f") -> None:
        self.what = what
        self.samples: Array | None = None
        self.functions: list[Function] = []
        self.is_single = is_function(given)
        if self.is_single or _lists_functions(given):
            each = [given] if self.is_single else given
            self.functions = [Function(one, what, 1, arithmetic) for one in each]
        else:
            samples = read_samples(given, what, arithmetic, most_axes=2)
            self.is_single, self.samples = samples.ndim == 1, samples.reshape(len(samples), -1)

    @property
    def is_formula(self) -> bool:
        return self.samples is None and all(f.formula is not None for f in self.functions)

    def on(self, grid: Grid) -> Array:
        values = self.samples
        if values is None:
            values = np.stack([each(grid.nodes) for each in self.functions], axis=1)
        if not (finite := grid.arithmetic.is_finite(values)).all():
            j, column = np.argwhere(~finite)[0]
            fault = not_finite(values[j, column])
            cure = _SKIPS if self.samples is not None and fault == "NaN" else ""
            raise MethodLabError(
                f"{self.what} is {fault} at x = {where(grid.nodes[j])} "
                f"(sample {j}); it needs a finite value at every node" + cure
            )
        return values


def read_samples(given: Any, what: str, arithmetic: Arithmetic, most_axes: int) -> Array:
    if np.ma.is_masked(given):
        raise MethodLabError(
            f"some samples of {what} are masked; a value is needed at every node" + _SKIPS
        )
    try:
        raw = np.asarray(given, None if arithmetic.takes_arrays else object)
    except ValueError:
        raise MethodLabError(f"the rows of samples of {what} differ in length") from None
    if not 1 <= raw.ndim <= most_axes or raw.size == 0:
        raise MethodLabError(
            f"{what} must be a formula, a callable or a list of samples, not {shown(given)}"
        )
    if not arithmetic.is_exact:  # exact arithmetic reads a float as the decimal that it prints as
        check_precision(raw.flat, f"the samples of {what} are", arithmetic)
    return arithmetic.array(raw)


def not_finite(value: Any) -> str:
    return "NaN" if value != value else "infinite"


def check_start_value(
    values: Array,
    grid: Grid,
    corner: Any,
    delta: float | None,
    is_formula: bool,
    alpha: Any,
    advice: str,
) -> None:
    """The integral is 0 at x = a. Any other f(a) would put a spike into u. `corner` is k(a, a).

    `advice` follows the fault in a refusal.
    """
    a = grid.arithmetic.number(grid.start)
    for f in values.T:
        size, slope = abs(f[: grid.n // 8 + 2]).max(), abs(f[1] - f[0]) / grid.h
        rounding = grid.arithmetic.epsilon * (10**5 * size + 16 * slope * abs(a))
        if abs(f[0]) <= rounding + (delta or 0):
            continue
        start = f"f(a) = {where(f[0])} at a = {where(a)}"
        if delta and abs(f[0]) <= 3 * delta:
            warn(f"{start} should be 0, so the noise exceeds delta = {delta:.3g}; raise delta")
            continue
        # An estimate from few samples can come out far too low.
        spread = 8 if grid.n > 32 else 24
        if delta is None and not is_formula and abs(f[0]) <= spread * noise_deviation(f[1:]):
            continue
        if alpha:
            raise MethodLabError(
                f"{start} is not zero, so u is unbounded: it grows like (y - a)^({alpha - 1}) near "
                "a. If f(a) is an offset, subtract it. Otherwise, for a constant g, solve for "
                "f - f(a) and add f(a) sin(pi alpha)/(pi g) (y - a)^(alpha - 1) to the result"
            )
        if not is_formula and _vanishes_a_step_earlier(f):
            origin = where(grid.arithmetic.number(grid.start - grid.step))
            raise MethodLabError(
                f"{start} is not zero, but f heads for 0 at x = {origin}, so the data seem to "
                f"begin one step late. Add a first sample with x = {origin} and f = 0; a sampled "
                "kernel must then begin with g(0). If f(a) is an offset instead, subtract it"
                + Advice(
                    ". ",
                    function("fit"),
                    " takes the data as they are, with ",
                    option("a", float(origin)),
                )
                + advice
            )
        raise MethodLabError(
            f"{start} is not zero, beyond the noise level, so no function u solves the equation"
            + advice
            + ". If f(a) is an offset, subtract it. If u begins with an impulse at a, that "
            f"has the weight w = f(a)/k(a, a) = {where(f[0] / corner)}: subtract w*k(x, a) from f "
            "to find the rest of u. Otherwise start the interval where f is 0, or state a larger "
            "noise level as " + option("delta") + _FINDS_EITHER_TERM
        )


def _vanishes_a_step_earlier(f: Array) -> bool:
    """By a line or a parabola through the first samples. An offset would stay near f(a)."""
    earlier = [2 * f[0] - f[1], *(3 * f[0] - 3 * f[1] + f[2:3])]
    return bool(min(map(abs, earlier)) < abs(f[0]) / 3)


def _lists_functions(given: Any) -> bool:
    """Tells ["sin(x)", "x"] from the samples ["0", "1/2"]."""

    def varies(entry: Any) -> bool:
        entry = parse(entry) if isinstance(entry, str) else entry
        return bool(getattr(entry, "free_symbols", None)) or callable(entry)

    return isinstance(given, (list, tuple)) and any(map(varies, given[:16]))


def warn_if_first_column_is_x(samples: Array | None, grid: Grid) -> None:
    """A table of x and f, as loadtxt gives it, has the shape of two right-hand sides."""
    if samples is None or samples.shape[1] < 2:
        return
    with DOUBLE.active():
        column = DOUBLE.array(samples[:, 0])
        start, end = DOUBLE.number(grid.start), DOUBLE.number(grid.start + grid.n * grid.step)
        if (start, end) == (0, 1):  # the default: who left x in the table may have left this too
            start, end = column[0].real, column[-1].real
        slack = (end - start) * min(_OF_A_STEP / grid.n, _OF_THE_RANGE)
        is_x = abs(column - np.linspace(start, end, grid.n + 1)).max() < slack
    if is_x:
        rest = "1" if samples.shape[1] == 2 else "1:"
        warn(
            "the first column of f looks like x, but each column is solved as a right-hand side. "
            f"If it is x, give f[:, {rest}] and interval=({start:.12g}, {end:.12g})"
        )
