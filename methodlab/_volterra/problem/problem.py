"""A user's kernel, f and interval, read and checked once."""

from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from ... import _limits as limits
from ..._algebra.letters import check_letters
from ..._algebra.numbers import read_interval
from ..._errors import Advice, MethodLabError, function, warn
from ..linear.arithmetics import Arithmetic, Array
from .grid import Grid, make_grid
from .kernels import IF_A_SUM, Kernel, warn_if_x_counts_samples
from .right_side import RightHandSide, check_start_value, warn_if_first_column_is_x

NO_F = object()  # None is a slip that users make, and gets its own message
_TAKES_SHORT_KERNELS = Advice(". ", function("fit"), " takes a shorter kernel, if it has decayed")


@dataclass(frozen=True, eq=False)
class Problem:
    """`f` is None where only the left-hand side matters. `n` is fixed by samples or by the user."""

    kernel: Kernel
    f: RightHandSide | None
    start: sp.Expr
    length: sp.Expr
    n: int | None

    @property
    def arithmetic(self) -> Arithmetic:
        return self.kernel.arithmetic

    @property
    def rhs(self) -> RightHandSide:
        assert self.f is not None
        return self.f

    def grid(self, n: int) -> Grid:
        return make_grid(self.start, self.length, n, self.arithmetic)

    def sampled(self, grid: Grid) -> Array:
        """f at the nodes, a column for each."""
        warn_if_first_column_is_x(self.rhs.samples, grid)
        return self.rhs.on(grid)

    def check_start(self, values: Array, grid: Grid, corner: Any, delta: float | None) -> None:
        """Whether some u can give these values of f. `corner` is k(a, a)."""
        g, alpha = self.kernel.samples, self.kernel.alpha
        may_be_sum = g is not None and self.rhs.samples is not None and not alpha
        advice = IF_A_SUM if may_be_sum else ""
        check_start_value(values, grid, corner, delta, self.rhs.is_formula, alpha, advice)
        if may_be_sum and g is not None:
            warn_if_x_counts_samples(g, float(grid.step))

    def with_kernel(self, kernel: Kernel) -> "Problem":
        """For another grid or arithmetic, on which the samples of f would be out of place."""
        return replace(self, kernel=kernel, f=None, n=None)


def pose(kernel: Any, f: Any, interval: Any, arithmetic: Arithmetic, n: Any = None) -> Problem:
    rhs = None if f is NO_F else RightHandSide(f, arithmetic)
    read = Kernel(kernel, arithmetic)
    problem = Problem(read, rhs, *read_interval(interval), _sample_steps(read, rhs, n))
    if read.response and (note := read.response.check_reach(float(problem.length))):
        warn(note)
    check_letters(kernel, f)
    return problem


def _sample_steps(kernel: Kernel, f: RightHandSide | None, n: int | None) -> int | None:
    """The n that the arguments agree on, if any of them fixes it."""
    n = None if n is None else limits.whole(n, "n")
    reason = f"n = {n} needs"
    for what, samples in (("f", f.samples if f else None), ("the kernel", kernel.samples)):
        if samples is None:
            continue
        if n is not None and len(samples) != n + 1:
            is_short = reason == "f has" and len(samples) <= n
            cure = _TAKES_SHORT_KERNELS if is_short else ""
            cure += IF_A_SUM if reason == "f has" else ""
            raise MethodLabError(
                f"{what} has {len(samples)} samples, but {reason} {n + 1}: one for each node, "
                f"both ends included, and one row for each node if there are several f" + cure
            )
        n, reason = len(samples) - 1, f"{what} has"
    return n
