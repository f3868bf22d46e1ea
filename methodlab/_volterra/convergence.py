"""Convergence studies against a known solution, with seeded noise or none."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import _limits as limits
from .._errors import MethodLabError, shown, warn
from .._figures.error_model import observed_orders
from .._formulas.method import Method
from .._sources.names import MethodLike
from .._tables.cells import Math
from .._tables.table import Table, Tabular
from .discretization.blow_up import amplifies, blame, response
from .discretization.discretization import Discretization
from .discretization.discretize import discretize
from .discretization.kinds import FIRST
from .discretization.resolution import checked_rows
from .discretization.solution import label_with_start
from .linear.arithmetics import DOUBLE, choose_arithmetic
from .problem.grid import where
from .problem.integrals import row_integrals
from .problem.noise import noise_level
from .problem.problem import pose
from .problem.right_side import RightHandSide

_STALLED = 0.5  # an observed order
_RESIDUAL = 1e-6  # of the terms of the equation; less may be the error of our own integral


@dataclass(frozen=True)
class Study(Tabular):
    """One entry for each n. `errors` are the largest errors at the nodes."""

    method: Method
    n: tuple[int, ...]
    h: tuple[float, ...]
    delta: tuple[float, ...]
    errors: tuple[float, ...]
    start: str = "paper"
    _noise_power: float = field(default=1, repr=False)

    @property
    def orders(self) -> tuple[float | None, ...]:
        """The observed order between each n and the one before; None for the first."""
        return observed_orders(self.h, self.errors)

    @property
    def ratios(self) -> tuple[float | None, ...]:
        """error/delta^(p/(p+1)), which Corollary 3.9 says is bounded; None without noise."""
        power = self.method.order / (self.method.order + self._noise_power)
        return tuple(e / d**power if d else None for e, d in zip(self.errors, self.delta))

    def _table(self) -> Table:
        p = self.method.order
        columns: dict[Any, Any] = {"n": self.n, "h": self.h, "error": self.errors}
        columns["observed order"] = self.orders
        if any(self.delta):
            rate = f"{p}/{p + self._noise_power:.4g}"
            ratio = Math(f"error/delta^({rate})", rf"\mathrm{{error}}/\delta^{{{rate}}}")
            columns |= {Math("delta", r"\delta"): self.delta, ratio: self.ratios}
        title = f"Convergence of {label_with_start(self.method, self.start)}, of order {p}"
        return Table(title, list(columns), list(zip(*columns.values())))


def convergence(
    kernel: Any,
    f: Any,
    u: Any,
    interval: Any = (0, 1),
    n: Iterable[int] = (16, 32, 64, 128, 256),
    method: MethodLike | None = None,
    digits: int | None = None,
    exact: bool = False,
    *,
    delta: float | str | Callable[[float], float] | None = None,
    seed: int = 0,
    start: str = "paper",
    allow_inadmissible: bool = False,
    direct: bool = False,
    kind: int = 1,
) -> Study:
    """Solve for each n and compare with the true solution `u`, a formula or a callable.

    `delta` adds uniform noise in [-delta, delta] to f: a number, a function of h, or "a_priori"
    for delta = h^(p+1), as in the paper's tables; the 1 becomes 1 - alpha for Abel's kernel, and
    0 for the second kind. The other arguments are those of `solve`.
    The result has `n`, `h`, `delta`, `errors`, `orders` and `ratios`, and prints as a table.

    >>> import methodlab as ml
    >>> study = ml.convergence("cos(x-y)", "1-cos(x)", "x", method="bdf4")
    >>> round(study.orders[-1])
    4
    """
    if isinstance(n, str) or not isinstance(n, Iterable) or not (counts := list(n)):
        raise MethodLabError(f"n must list several sizes, such as [16, 32, 64], not {shown(n)}")
    counts = sorted({limits.whole(count, "each n") for count in counts})
    arithmetic, seed = choose_arithmetic(digits, exact), limits.whole(seed, "seed", 0)
    with arithmetic.active():
        problem, truth = pose(kernel, f, interval, arithmetic), RightHandSide(u, arithmetic, "u")
        if problem.n is not None or truth.samples is not None:
            raise MethodLabError("a study needs many grids, so give functions and not samples")
        systems = [
            discretize(
                problem, method, count, allow_inadmissible, start=start, direct=direct, kind=kind
            )
            for count in counts
        ]
        levels = [_level(delta, system) for system in systems]
        errors = [
            DOUBLE.number(noisy_errors(system, truth, level, seed).max()).real
            for system, level in zip(systems, levels)
        ]
        size = DOUBLE.number(abs(truth.on(systems[0].grid)).max()).real
        falls = len(errors) > 1 and errors[-1] < errors[-2] * (counts[-2] / counts[-1]) ** _STALLED
        if errors[-1] > _RESIDUAL * size and not falls:
            _warn_unless_solution(systems[0], truth)
        _warn_if_amplified(systems, errors, size)
    steps = tuple(float(system.grid.step) for system in systems)
    columns = tuple(counts), steps, tuple(levels), tuple(errors)
    return Study(systems[0].method, *columns, start, systems[0].noise_power)


def noisy_errors(
    system: Discretization, u: RightHandSide, delta: float, seed: int, draws: int = 1
) -> Any:
    """The largest error at the nodes, for each draw of the noise."""
    grid, values = system.grid, system.values()
    if delta:
        noise = np.random.default_rng([seed, grid.n]).uniform(-delta, delta, (grid.n + 1, draws))
        values = values + grid.arithmetic.array(noise)
    computed = system.solve(values)
    return abs(computed - u.on(grid)[: len(computed)]).max(axis=0)


def _warn_unless_solution(system: Discretization, u: RightHandSide) -> None:
    """By putting u into the equation, as errors that stall may have other causes."""
    rows = checked_rows(system)
    values = DOUBLE.array(system.problem.sampled(system.grid)[rows])
    kernel, grid = system.kernel.in_doubles(), system.grid.in_doubles()
    # A callable may round as the solver's arithmetic does.
    tolerance = max(_RESIDUAL, 100 * float(system.grid.arithmetic.epsilon))
    truths = [function.in_doubles() for function in u.functions]
    for f, truth in zip(values.T, itertools.cycle(truths)):
        try:
            value, mass, _, doubt = row_integrals(kernel, grid, rows, truth)
        except MethodLabError:  # a callable that takes no doubles
            return
        needed = value if system.kind is FIRST else truth(grid.nodes[rows]) - value
        excess = abs(needed - f) - 10 * abs(doubt) - tolerance * (abs(mass) + abs(f)).max()
        if excess.max() > 0:
            j = excess.argmax()
            warn(
                "this u does not solve the equation, so the errors are not the method's. At x = "
                f"{where(grid.nodes[rows[j]])} it needs f = {where(needed[j])}, but f is "
                f"{where(f[j])}. Check u, f, the kind and the start of the interval"
            )
            return


def _warn_if_amplified(systems: list[Discretization], errors: list[float], size: float) -> None:
    """The table shows the errors, but not that the kernel is at fault and the method is not."""
    if not systems[0].converges:
        return
    swamped = [system for system, error in zip(systems, errors) if error > size > 0]
    factors = {system.grid.n: response(system)[1] for system in swamped}
    if counts := [str(n) for n, factor in factors.items() if amplifies(factor)]:
        warn(
            f"{blame(max(factors.values()))}, so for n = {', '.join(counts)} they exceed the size "
            "of u, and say little about the method. Shorten the interval; without noise, a larger "
            "n and more digits may help"
        )


def _level(delta: Any, system: Discretization) -> float:
    h = float(system.grid.step)
    if isinstance(delta, str) and delta == "a_priori":
        return h ** (system.method.order + system.noise_power)
    if delta is None or delta == 0:
        return 0.0
    return noise_level(delta(h) if callable(delta) else delta)
