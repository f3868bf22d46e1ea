"""The balancing principle of section 4.2: the largest step that agrees with all finer ones."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ... import _limits as limits
from ..._algebra.numbers import positive
from ..._errors import MethodLabError, one_of, warn
from ..._methods.names import MethodLike
from ..linear.arithmetic import DOUBLE, Array
from ..problem.grid import read_interval, where
from ..problem.kernels import Kernel
from ..problem.samples import (
    RightHandSide,
    check_start_value,
    estimated_noise_bound,
    noise_deviation,
)
from ..problem.slips import check_letters, warn_if_first_column_is_x
from ..scheme.accuracy.blow_up import BlowUp, Data, find_blow_up
from ..scheme.accuracy.witness import Witness, nearest_witness
from ..scheme.discretize import (
    DEFAULT_N,
    Equation,
    discretize,
    noise_level,
    sample_steps,
    usable_method,
)
from ..scheme.gain import gains, quick_gains
from ..scheme.scheme import Scheme, check_size, fewest_steps
from ..scheme.solution import Solution
from .ladder import climb, given_ladder, paper_ladder, sample_strides
from .threshold import paper_threshold
from .trials import BalancedSolution, Trial, compare

_FINEST_CONVOLUTION, _FINEST_GENERAL = 2**17, 2**13


def balance(
    kernel: Any,
    f: Any,
    delta: float | str,
    interval: Any = (0, 1),
    method: MethodLike = "ab4",
    threshold: float | str = "sharp",
    *,
    kappa: int = 1,
    ladder: Iterable[int] | None = None,
    early_stop: bool = True,
    lipschitz: Any = None,
    kernel_max: Any = None,
) -> BalancedSolution:
    """Solve with noisy f, choosing the step size from the data and the noise bound `delta`.

    A step h' passes if its solution differs from that of each finer step h by no more than
    noise can explain. `kernel` and `f` are as for `solve`; coarser grids take every second,
    fourth, ... sample.

    delta: a bound on the noise, or "estimate" to estimate one from samples.
    threshold: "sharp" uses the true noise gain at each node. A number beta allows
        beta delta/h. "paper" takes beta = 2.05 C2 and keeps h <= h_bar, with `lipschitz` and
        `kernel_max` of k(x, y)/k(x, x) estimated unless you give them.
    kappa: neighbouring steps differ by the factor 2**kappa.
    ladder: your own values of n, each dividing the next.
    early_stop: stop at the first step that fails. False takes the largest of all that pass.

    The result is a solution with `noise_bound`, `trials`, `stopped_by` and `notes`.

    >>> import numpy as np, methodlab as ml
    >>> x = np.linspace(0, 1, 4097)
    >>> f = np.sin(9 * x) / 9 + np.random.default_rng(0).uniform(-1e-6, 1e-6, x.size)
    >>> solution = ml.balance(1, f, delta=1e-6)
    >>> solution.n, bool(abs(solution.u - np.cos(9 * solution.x)).max() < 2e-3)
    (64, True)
    """
    chosen, notes = usable_method(method), []
    ratio = 2 ** limits.whole(kappa, "kappa", 1, 20)
    if isinstance(threshold, str):
        one_of(threshold, ("sharp", "paper"), "threshold (a number also works)")
    if threshold != "paper" and (lipschitz is not None or kernel_max is not None):
        raise MethodLabError('lipschitz and kernel_max serve only threshold="paper"')
    with DOUBLE.active():
        k, rhs = Kernel(kernel, DOUBLE), RightHandSide(f, DOUBLE)
        n = sample_steps(k, rhs)
        probe = discretize(k, None, interval, n if k.samples is not None else None, chosen, DOUBLE)
        if isinstance(delta, str) and delta == "estimate":
            level = _estimated_level(rhs)
            notes.append(f"delta = {level:.3g} is an estimate, from differences of the samples.")
        else:
            level = noise_level(delta)
            _warn_if_noisier(rhs, level)

        beta, least = None, max(8, fewest_steps(chosen) + 1)
        if threshold == "paper":
            rule = paper_threshold(k, probe.grid, chosen, lipschitz, kernel_max)
            beta, least = rule.beta, rule.fewest_steps
            notes.append(rule.note)
        elif threshold != "sharp":
            beta, least = float(positive(threshold, "threshold")), fewest_steps(chosen)

        if ladder is None and n is not None:
            if threshold == "paper" and n < least:
                warn(f"even the finest step exceeds h_bar, which asks for n >= {least}")
            strides = sample_strides(n, least, ratio)
        else:
            if ladder is None:
                counts = _default_ladder(probe, rhs, level, interval, beta is None, least, ratio)
            else:
                counts = given_ladder(ladder)
            n = counts[0] if n is None else n
            if n % counts[0]:
                raise MethodLabError(
                    f"the ladder's {counts[0]} does not divide the samples' n = {n}"
                )
            check_size(counts[-1], k, chosen, DOUBLE)
            strides = [n // count for count in counts]

        equation = discretize(k, rhs, interval, n, chosen, DOUBLE)
        check_letters(kernel, f)
        warn_if_first_column_is_x(rhs.samples, equation.grid)
        values = rhs.on(equation.grid)
        level = _at_least_rounding(level, values)
        check_start_value(values, equation.grid, equation.diagonal[0], level, rhs.is_formula)
        data = values[:, 0] if rhs.is_single else values
        trials = _run_trials(equation, data, level, strides, beta, early_stop)
        best = [trial for trial in trials if trial.passed][-1]
        grid, stride = best.solution._grid, round(best.h / equation.grid.h)
        bound = gains(k.every(stride), grid, chosen) * level / grid.h
        blow_up = _blow_up(equation, Data(values, rhs.is_formula, level), trials, best, bound)
    if blow_up:
        warn(str(blow_up))
    else:
        _warn_at_ends(trials, best, len(strides))
    return BalancedSolution(
        chosen, grid, best.solution.u, tuple(trials), tuple(notes), delta=level, noise_bound=bound
    )


def _run_trials(
    equation: Equation, f: Array, delta: float, strides: list[int], beta: float | None, early: bool
) -> list[Trial]:
    trials: list[Trial] = []
    for stride in strides:
        kernel, grid, data = equation.kernel.every(stride), equation.grid.every(stride), f[::stride]
        u = Scheme(kernel, grid, equation.method).solve(data.reshape(len(data), -1))
        u = u.reshape(-1, *f.shape[1:])
        bound = None if beta else quick_gains(kernel, grid, equation.method) * delta / grid.h
        solution = Solution(equation.method, grid, u, delta=delta, noise_bound=bound)
        comparisons = (compare(solution, finer.solution, beta) for finer in trials)
        trials.append(Trial(solution, max(comparisons, key=lambda c: c.ratio, default=None)))
        if early and not trials[-1].passed:
            break
    return trials


def _blow_up(
    equation: Equation, data: Data, trials: list[Trial], best: Trial, bound: Array
) -> BlowUp | None:
    """Passing proves little where the finer grids are all noise, so a neighbour must agree."""
    stride = round(best.h / equation.grid.h)
    chosen, u = equation.every(stride), best.solution.u.reshape(len(bound), -1)
    witness = nearest_witness(chosen, data.f[::stride], u)
    if place := trials.index(best):
        finer = trials[place - 1].solution
        change = abs(finer.u[:: round(best.h / finer.h)][: len(u)].reshape(u.shape) - u)
        witness = min(Witness(1, change), witness, key=lambda each: each.change.max())
    return find_blow_up(chosen, replace(data, f=data.f[::stride]), u, bound, witness)


def _default_ladder(
    probe: Equation,
    f: RightHandSide,
    delta: float,
    interval: Any,
    sharp: bool,
    least: int,
    ratio: int,
) -> list[int]:
    most = _FINEST_CONVOLUTION if probe.kernel.is_convolution else _FINEST_GENERAL
    if not sharp:
        length = float(read_interval(interval)[1])
        return paper_ladder(delta, probe.method.order, length, least, ratio, max(most, least))
    # The same rule h_0 <= delta^(1/2), but in a form that does not depend on the units.
    wanted = 2 * math.sqrt(abs(f.on(probe.grid)).max() / delta)
    return climb(2 ** math.ceil(math.log2(least)), max(wanted, DEFAULT_N), ratio, most)


def _estimated_level(f: RightHandSide) -> float:
    if f.samples is None or len(f.samples) < 17:
        raise MethodLabError("to estimate the noise level, give f as 17 samples or more")
    estimate = max(estimated_noise_bound(column) for column in f.samples.T)
    return max(estimate, _rounding(f.samples))


def _warn_if_noisier(f: RightHandSide, delta: float) -> None:
    """The usual slip is to give a standard deviation. Uniform noise has one of 0.58 delta."""
    if f.samples is None or len(f.samples) <= 100:
        return
    deviation = max(map(noise_deviation, f.samples.T))
    if deviation > 0.8 * max(delta, _rounding(f.samples)):
        warn(
            f"the samples seem to scatter with a standard deviation of {deviation:.2g}, but delta "
            f'= {delta:.3g} must bound the noise. Give about three deviations, or "estimate"'
        )


def _rounding(f: Array) -> float:
    return max(8 * DOUBLE.epsilon * float(abs(f).max()), 1e-300)


def _at_least_rounding(delta: float, f: Array) -> float:
    if delta < _rounding(f):
        warn(f"delta = {delta:.3g} is below the rounding of f, so {_rounding(f):.3g} is used")
    return max(delta, _rounding(f))


def _warn_at_ends(trials: list[Trial], best: Trial, grids: int) -> None:
    place, n = trials.index(best), best.n
    if place == 0:
        worst = trials[1].comparison if len(trials) > 1 else None
        outlier = f", or f has an outlier near x = {where(worst.x)}" if worst else ""
        warn(
            f"balancing chose n = {n}, the finest grid of the ladder, so a finer one may be "
            f"better. If the solution looks noisy, delta is too small{outlier}"
        )
    elif place == grids - 1 and grids > 2:  # of two grids, that is the best outcome there is
        warn(
            f"balancing chose n = {n}, the coarsest grid of the ladder. Either u is very smooth, "
            "or delta or the threshold is too large to tell the grids apart"
        )
