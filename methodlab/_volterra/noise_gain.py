"""The entry point for the sharp noise gain."""

from typing import Any

from .._sources.names import MethodLike
from .linear.arithmetic import DOUBLE, Array
from .problem.problem import NO_F, pose
from .scheme.discretize import discretize
from .scheme.gain import gains, warn_if_lost_in_rounding


def noise_gain(
    kernel: Any,
    interval: Any = (0, 1),
    n: int | None = None,
    method: MethodLike | None = None,
    *,
    start: str = "paper",
    direct: bool = False,
    kind: int = 1,
) -> Array:
    """The gain g at each node: noise of size delta in f moves u there by g delta/h at most.

    Some noise attains that. n is 256 unless given, or fixed by a sampled kernel. For a kernel that
    is no convolution they take n solutions, so above n = 4096 the gains are carried over from a
    coarser grid, with a warning. The other arguments are as for `solve`.
    For Abel's kernel the bound is g delta/h^(1 - alpha), and for the second kind g delta.

    >>> import methodlab as ml
    >>> round(float(ml.noise_gain("cos(x-y)", method="bdf4").max()), 2)
    10.67
    """
    with DOUBLE.active():
        problem = pose(kernel, NO_F, interval, DOUBLE, n)
        scheme = discretize(problem, method, start=start, direct=direct, kind=kind)
        found = gains(scheme)
        warn_if_lost_in_rounding(scheme, found)
    return found
