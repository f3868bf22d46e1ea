"""The paper's threshold for balancing, beta just over 2 C2, for a kernel of any scale."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._analysis.constants import quiet_constants
from ..._methods.method import Method
from ..problem.grid import Grid
from ..problem.kernels import Kernel

_OVER_TWICE = 2.05


@dataclass(frozen=True)
class PaperThreshold:
    beta: float
    fewest_steps: int  # keeps h <= h_bar
    note: str


def paper_threshold(
    kernel: Kernel, grid: Grid, method: Method, lipschitz: Any, kernel_max: Any
) -> PaperThreshold:
    """The constants assume k(x, x) = 1, so L and the bound are those of k(x, y)/k(x, x)."""
    estimated_lipschitz, estimated_max, least_diagonal = _estimates(kernel, grid)
    settings = {"L": (lipschitz, estimated_lipschitz), "|k|": (kernel_max, estimated_max)}
    values = [estimate if given is None else given for given, estimate in settings.values()]
    length = grid.step * grid.n
    constants = quiet_constants(method, values[0], values[1], length, digits=12)
    described = " and ".join(
        f"{name} <= {value} ({'estimated' if given is None else 'given'})"
        for (name, (given, _)), value in zip(settings.items(), values)
    )
    beta = _OVER_TWICE * float(constants.C2.upper) / least_diagonal
    note = f"beta = {beta:.4g}, from C2 = {constants.C2.upper.evalf(5)} for {described}."
    return PaperThreshold(beta, math.ceil(float(length / constants.h_bar.upper) - 1e-9), note)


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
