"""A plain sum f_i = g_0 u_i + ... + g_i u_0, as numpy.convolve gives it, in place of the integral.

Every smooth f is a sum for one u and an integral for another. So the data can hint at which is
meant, but only the user can say.
"""

from typing import Any

import numpy as np

from ..._errors import Advice, MethodLabError, function, option, warn
from ..linear.arithmetic import DOUBLE, Array
from .lagged import real_column

_DISCRETE = option("discrete", True)
IF_A_SUM = Advice(
    ". If f is a plain sum, as numpy.convolve(g, u) gives, give the kernel with ", _DISCRETE
)
NO_SUM = (
    "a plain sum ("
    + _DISCRETE
    + ") has no step to choose and no singular factor. Give it to "
    + function("solve")
    + " or, if f is noisy, to "
    + function("fit")
    + ", as the whole kernel"
)
_OF_A_STEP = 0.05  # how far a printed x may lie from its node
_FAR_APART = 0.05  # of the kernel's area


def is_on_steps(distances: Array, step: float) -> bool:
    """Whether these are 0, step, 2 step, ..."""
    return bool((abs(distances - step * np.arange(len(distances))) < _OF_A_STEP * step).all())


def check_lags(at: Any, count: int, step: float) -> None:
    if at is None:
        return
    lags = real_column(at, "the kernel's lags")
    if len(lags) != count or not is_on_steps(lags, step):
        raise MethodLabError(
            f"a sum takes the kernel's samples at the lags 0, h, 2h, ..., with the step h = "
            f"{step:.6g} of x. Give them there, or leave out " + _DISCRETE
        )


def warn_if_x_counts_samples(g: Array, step: float) -> None:
    """Then the readings differ by half of g_0, which does not catch the eye as a factor h does."""
    sizes = abs(DOUBLE.array(g))
    if step == 1 and (share := sizes[0] / 2 / np.trapezoid(sizes)) > _FAR_APART:
        warn(
            f"x has the step 1, and f is read as an integral, which gives a u about {share:.0%} "
            "larger than a sum over the samples would" + IF_A_SUM
        )
