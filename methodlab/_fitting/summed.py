"""The kernel of a plain sum, and the sums of its terms against each spline."""

from dataclasses import dataclass

import numpy as np

from .._errors import MethodLabError, function
from .._volterra.linear.arithmetic import Array
from .._volterra.problem.kernels import Convolution
from .._volterra.problem.lagged import real_column
from .._volterra.problem.sums import check_lags, is_on_steps
from .basis import Basis
from .hints import Hints, hints_of
from .kernel_noise import KernelNoise, kernel_noise
from .measurements import Measurements

_MOST_SAMPLES = 2**16  # sums are not smooth in x, so each sample keeps a row of its own
_FEWEST_FOR_NOISE = 17  # in fewer terms, the shape of g passes for noise


@dataclass(frozen=True, eq=False)
class Summed:
    """g holds the terms at the lags 0, step, 2 step, ..., and is 0 beyond them."""

    g: Array
    step: float

    @property
    def noise(self) -> KernelNoise | None:
        if len(self.g) < _FEWEST_FOR_NOISE:
            return None
        return kernel_noise(self.step * np.arange(len(self.g)), self.g / self.step)

    @property
    def hints(self) -> Hints:
        return hints_of(np.arange(len(self.g)), self.g)

    def matrix(self, basis: Basis, x: Array) -> Array:
        """As `forward_matrix`. The impulse is an extra part of the first u."""
        from scipy.fft import irfft, next_fast_len, rfft

        rows = np.rint(x / self.step).astype(int)
        count = rows.max() + 1
        g, length = np.pad(self.g, (0, count))[:count], next_fast_len(2 * count)
        spectrum, splines = rfft(g, length), basis.matrix(self.step * np.arange(count))
        sums = [irfft(spectrum * rfft(spline, length), length)[rows] for spline in splines.T]
        return np.column_stack([*sums, np.ones(len(x)), g[rows]])


def read_sum(kernel: Convolution, data: Measurements) -> Summed:
    x, step, g = data.given_x, data.step, real_column(kernel.g, "the kernel")
    if not is_on_steps(x - data.a, step):
        raise MethodLabError(
            "a sum needs x to rise from a in equal steps. Sort the samples, and give each that is "
            "missing a row with its x and an empty f (NaN)"
        )
    if len(x) > _MOST_SAMPLES:
        raise MethodLabError(
            f"a sum is fitted to {_MOST_SAMPLES} samples at most, not {len(x)}. Fit the first "
            "part, or use " + function("solve")
        )
    check_lags(kernel.at, len(g), step)
    g = g[: np.count_nonzero(~np.isnan(g))]  # a short column ends in empty cells
    if np.isnan(g).any():
        raise MethodLabError(f"sample {np.isnan(g).argmax()} of the kernel is empty; give it")
    if not g.any():
        raise MethodLabError("the kernel needs a sample that is not 0")
    return Summed(g, step)
