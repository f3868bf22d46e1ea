"""From a user's arguments to a checked equation on a grid."""

from dataclasses import dataclass
from typing import Any

from ... import _limits as limits
from ..._algebra.numbers import positive
from ..._errors import MethodLabError
from ..._methods import names
from ..._methods.method import Method
from ..._methods.names import MethodLike
from ..._methods.verdicts import require_admissible, require_few_steps
from ..linear.arithmetic import Arithmetic, Array
from ..problem.diagonal import checked_diagonal
from ..problem.grid import Grid, make_grid
from ..problem.kernels import Kernel
from ..problem.samples import RightHandSide
from .scheme import check_size

DEFAULT_N = 256


@dataclass(frozen=True)
class Equation:
    kernel: Kernel
    grid: Grid
    method: Method
    diagonal: Array

    def every(self, stride: int) -> "Equation":
        """On a grid that is `stride` times coarser."""
        kernel, grid = self.kernel.every(stride), self.grid.every(stride)
        return Equation(kernel, grid, self.method, self.diagonal[::stride])


def discretize(
    kernel: Any,
    f: RightHandSide | None,
    interval: Any,
    n: int | None,
    method: MethodLike,
    arithmetic: Arithmetic,
    allow_inadmissible: bool = False,
) -> Equation:
    chosen = usable_method(method, allow_inadmissible)
    kernel = kernel if isinstance(kernel, Kernel) else Kernel(kernel, arithmetic)
    n = sample_steps(kernel, f, n)
    n = check_size(DEFAULT_N if n is None else n, kernel, chosen, arithmetic)
    grid = make_grid(interval, n, arithmetic)
    return Equation(kernel, grid, chosen, checked_diagonal(kernel, grid))


def usable_method(method: MethodLike, allow_inadmissible: bool = False) -> Method:
    chosen = names.method(method)
    if allow_inadmissible and not chosen.is_admissible:
        require_few_steps(chosen)
    else:
        way_out = ". To watch it fail, solve with allow_inadmissible=True (--allow-inadmissible)"
        require_admissible(chosen, way_out)
    return chosen


def sample_steps(kernel: Kernel, f: RightHandSide | None, n: int | None = None) -> int | None:
    """The n that the arguments agree on, if any of them fixes it."""
    n = None if n is None else limits.whole(n, "n")
    reason = f"n = {n} needs"
    for what, samples in (("f", f.samples if f else None), ("the kernel", kernel.samples)):
        if samples is None:
            continue
        if n is not None and len(samples) != n + 1:
            raise MethodLabError(
                f"{what} has {len(samples)} samples, but {reason} {n + 1}: one for each node, "
                "both ends included, and one row for each node if there are several f"
            )
        n, reason = len(samples) - 1, f"{what} has"
    return n


def noise_level(delta: Any) -> float:
    level = float(positive(delta, "the noise level delta"))
    if not 1e-300 < level < 1e300:
        raise MethodLabError("the noise level delta must lie between 1e-300 and 1e300")
    return level
