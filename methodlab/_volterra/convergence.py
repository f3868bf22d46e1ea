"""Convergence studies against a known solution, with seeded noise or none."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .. import _limits as limits
from .._errors import MethodLabError, shown, warn
from .._figures.error_model import observed_orders
from .._formulas.method import Method
from .._sources.names import MethodLike
from .._tables.cells import Math
from .._tables.table import Table, Tabular
from .balance import balance
from .discretization.blow_up import amplifies, blame, response
from .discretization.discretization import Discretization
from .discretization.discretize import discretize
from .discretization.kinds import FIRST
from .discretization.resolution import checked_rows
from .discretization.solution import label_with_start
from .linear.arithmetics import DOUBLE, choose_arithmetic
from .problem.grid import where
from .problem.integrals import row_integrals
from .problem.manufactured import Manufactured
from .problem.noise import noise_level
from .problem.problem import NO_F, Problem, pose
from .problem.right_side import RightHandSide

_SIZES = (16, 32, 64, 128, 256)
_PERCENT = Math("100 delta/max|f|", r"100\,\delta/\Vert f\Vert_\infty")
_STALLED = 0.5  # an observed order
_RESIDUAL = 1e-6  # of the terms of the equation; less may be the error of our own integral


@dataclass(frozen=True)
class Study(Tabular):
    """One entry for each n. `errors` are the largest errors at the nodes.

    `noise_percent` is 100 delta/max |f|, over the nodes at which u is found, as in the paper.
    """

    method: Method
    n: tuple[int, ...]
    h: tuple[float, ...]
    delta: tuple[float, ...]
    errors: tuple[float, ...]
    start: str = "paper"
    _noise_power: float = field(default=1, repr=False)
    noise_percent: tuple[float | None, ...] = ()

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
            columns |= {_PERCENT: self.noise_percent} if self.noise_percent else {}
        title = f"Convergence of {label_with_start(self.method, self.start)}, of order {p}"
        return Table(title, list(columns), list(zip(*columns.values())))


class BalancingStudy(Study):
    """One entry for each delta, with the n that balancing chose."""

    def _table(self) -> Table:
        roots = np.sqrt(self.delta)
        columns: dict[Any, Any] = {
            Math("delta", r"\delta"): self.delta,
            _PERCENT: self.noise_percent,
            "n": self.n,
            Math("h/delta^(1/2)", r"h/\delta^{1/2}"): (self.h / roots).tolist(),
            "error": self.errors,
            Math("error/delta^(1/2)", r"\mathrm{error}/\delta^{1/2}"): (
                self.errors / roots
            ).tolist(),
        }
        title = f"Balancing with {label_with_start(self.method, self.start)}"
        return Table(title, list(columns), list(zip(*columns.values())))


def convergence(
    kernel: Any,
    f: Any,
    u: Any,
    interval: Any = (0, 1),
    n: Iterable[int] = _SIZES,
    method: MethodLike | None = None,
    digits: int | None = None,
    exact: bool = False,
    *,
    delta: float | str | Callable[[float], float] | Iterable[float] | None = None,
    seed: int = 0,
    start: str = "paper",
    allow_inadmissible: bool = False,
    direct: bool = False,
    kind: int = 1,
    threshold: float | str | None = None,
) -> Study:
    """Solve for each n and compare with the true solution `u`, a formula or a callable.

    If `f` is None, it is derived from u, to the working precision.
    `delta` adds uniform noise in [-delta, delta] to f: a number, a function of h, or "a_priori"
    for delta = h^(p+1), as in the paper's tables; the 1 becomes 1 - alpha for Abel's kernel, and
    0 for the second kind. The other arguments are those of `solve`.
    With a `threshold`, `delta` lists noise levels, and `balance` chooses n for each.
    The result has `n`, `h`, `delta`, `errors`, `orders`, `ratios` and `noise_percent`, and prints
    as a table.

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
        problem = pose(kernel, NO_F if f is None else f, interval, arithmetic)
        truth = RightHandSide(u, arithmetic, "u")
        if problem.n is not None or truth.samples is not None:
            raise MethodLabError("a study needs many grids, so give functions and not samples")
        if f is None:
            problem = replace(problem, f=Manufactured(problem, truth, kind == 1))
        if threshold is not None:
            if n is not _SIZES or arithmetic != DOUBLE or kind != 1 or allow_inadmissible:
                raise MethodLabError(
                    "with a threshold, balancing chooses n, in doubles and for the first kind; "
                    "leave out n, digits, exact, kind and allow_inadmissible"
                )
            options = {"method": method, "threshold": threshold, "start": start, "direct": direct}
            return _balancing_study(kernel, problem, truth, delta, seed, options)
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
        percents = tuple(
            _percent(level, problem.rhs.on(system.grid)[: system.grid.n + 1 - system.method.lag])
            for system, level in zip(systems, levels)
        )
    steps = tuple(float(system.grid.step) for system in systems)
    columns = tuple(counts), steps, tuple(levels), tuple(errors)
    return Study(systems[0].method, *columns, start, systems[0].noise_power, percents)


def _balancing_study(
    kernel: Any, problem: Problem, u: RightHandSide, delta: Any, seed: int, options: dict[str, Any]
) -> Study:
    is_list = isinstance(delta, Iterable) and not isinstance(delta, str)
    if not (
        is_list
        and (levels := list(map(noise_level, delta)))
        and u.is_single
        and problem.rhs.is_single
    ):
        raise MethodLabError(
            "with a threshold, give one u, and list noise levels as delta, such as [1e-5, 1e-6]"
        )
    (f,), (truth,), rows = problem.rhs.functions, u.functions, []
    interval = problem.start, problem.start + problem.length
    for row, level in enumerate(levels):
        random = np.random.default_rng([seed, row])

        def noisy(x: Any, random: Any = random, level: float = level) -> Any:
            return f(x) + random.uniform(-level, level, np.shape(x))

        f(problem.grid(_SIZES[0]).nodes)  # so that a fault in f is not blamed on `noisy`
        found = balance(kernel, noisy, level, interval, **options)
        error = float(abs(found.u - truth(found.x)).max())
        rows.append((found.n, found.h, level, error, _percent(level, f(found.x))))
    system = discretize(problem, found.method, found.n, start=found.start, direct=options["direct"])
    _warn_unless_solution(system, u)
    n, h, deltas, errors, percents = zip(*rows)
    return BalancingStudy(
        found.method, n, h, deltas, errors, found.start, system.noise_power, percents
    )


def _percent(delta: float, f: Any) -> float | None:
    size = DOUBLE.number(abs(f).max()).real
    return 100 * delta / size if size else None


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
    if isinstance(delta, Iterable) and not isinstance(delta, str) and np.ndim(delta):  # type: ignore[arg-type]
        raise MethodLabError('several noise levels need a threshold, such as "sharp"; or give one')
    if delta is None or delta == 0:
        return 0.0
    return noise_level(delta(h) if callable(delta) else delta)
