"""Thresholds for balancing: the sharp one, a number, or the paper's beta, just over 2 C2."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._algebra.numbers import positive
from ..._errors import MethodLabError, one_of, option
from ..._figures.constants import quiet_constants
from ..problem.grid import Grid
from ..problem.kernels import Kernel
from ..scheme.scheme import Scheme

_OVER_TWICE = 2.05
_COARSEST = 8


@dataclass(frozen=True)
class Threshold:
    """`beta` is None for the sharp one. No grid of the ladder has under `fewest_steps`."""

    beta: float | None
    fewest_steps: int
    notes: tuple[str, ...] = ()
    keeps_h_bar: bool = False


def read_threshold(given: Any, probe: Scheme, lipschitz: Any, kernel_max: Any) -> Threshold:
    if isinstance(given, str):
        one_of(given, ("sharp", "paper"), "threshold (a number also works)")
    if given == "paper" and probe.kernel.alpha:
        raise MethodLabError(
            "the paper's constants are for smooth kernels; use " + option("threshold", "sharp")
        )
    if given == "paper":
        return _paper_threshold(probe, lipschitz, kernel_max)
    if lipschitz is not None or kernel_max is not None:
        raise MethodLabError('lipschitz and kernel_max serve only threshold="paper"')
    if given == "sharp":
        return Threshold(None, max(_COARSEST, probe.weights.first_row + 1))
    return Threshold(float(positive(given, "threshold")), probe.weights.first_row)


def _paper_threshold(probe: Scheme, lipschitz: Any, kernel_max: Any) -> Threshold:
    """The constants assume k(x, x) = 1, so L and the bound are those of k(x, y)/k(x, x)."""
    kernel, grid, method = probe.kernel, probe.grid, probe.method
    estimated_lipschitz, estimated_max, least_diagonal = _estimates(kernel, grid)
    settings = {"L": (lipschitz, estimated_lipschitz), "|k|": (kernel_max, estimated_max)}
    values = [estimate if given is None else given for given, estimate in settings.values()]
    length = grid.step * grid.n
    constants = quiet_constants(method, values[0], values[1], length, digits=12)
    described = " and ".join(
        f"{name} <= {value} ({'estimated' if given is None else 'given'})"
        for (name, (given, _)), value in zip(settings.items(), values)
    )
    # C2 is for the paper's start, so it applies to the noise in the prepared samples.
    magnification = probe.start.magnification(method)
    beta = _OVER_TWICE * magnification * float(constants.C2.upper) / least_diagonal
    note = f"beta = {beta:.4g}, from C2 = {constants.C2.upper.evalf(5)} for {described}."
    if magnification > 1:
        note += f" It has a factor {magnification:.4g} for the {probe.start.name} start."
    fewest = math.ceil(float(length / constants.h_bar.upper) - 1e-9)
    return Threshold(beta, fewest, (note,), keeps_h_bar=True)


def _estimates(kernel: Kernel, grid: Grid) -> tuple[float, float, float]:
    """From difference quotients on the grid, to four digits. They prove nothing."""
    if kernel.is_convolution:
        lags = kernel.lags(grid)
        scaled, diagonal = (lags / lags[0])[:, None], lags[:1]
        slopes = abs(np.diff(scaled, axis=0))
    else:
        x = grid.nodes
        i, j = np.tril_indices(len(x))
        diagonal, scaled = kernel(x, x), np.zeros((len(x), len(x)), complex)
        scaled[i, j] = kernel(x[i], x[j]) / diagonal[i]
        slopes = np.tril(abs(np.diff(scaled, axis=0)))
    slope, size = slopes.max() / grid.h, abs(scaled).max()
    return float(f"{slope:.4g}"), float(f"{size:.4g}"), float(abs(diagonal).min())
