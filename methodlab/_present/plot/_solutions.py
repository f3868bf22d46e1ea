"""Plots of solutions, noise gains, convergence studies and balancing runs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._algebra.precision import serial
from ..._errors import MethodLabError, one_of
from ..._ode.studies import OdeStudy
from ..._sources.names import MethodLike
from ..._volterra.convergence import Study
from ..._volterra.discretization.solution import Solution
from ..._volterra.linear.arithmetics import DOUBLE
from ..._volterra.problem.functions import Function
from ..._volterra.solve import noise_gain as gains_of
from ..._volterra.trials import BalancedSolution
from ._canvas import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    axes,
    drawable,
    legend,
    log_scale,
    name,
    require,
    styles,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BAND_POINTS, _MARKED_NODES = 4000, 21


@serial
def solution(solution: Solution, ax: Axes | None = None, *, u: Any = None) -> Axes:
    """A solution with its noise band, if delta is known, and the true `u`, if you give it.

    The band bounds the effect of the noise, and not the method's own error.

    >>> import methodlab as ml
    >>> ml.plot.solution(ml.solve(1, "sin(x)", n=32, delta=1e-4), u="cos(x)").get_title()
    'AB4, n = 32'
    """
    require(solution, Solution, "ml.solve or ml.balance")
    ax, x = axes(ax), np.array(solution.x, float)
    values = np.array(solution.u, complex).reshape(len(x), -1)
    is_complex = bool(values.imag.any())
    parts = (
        {"real part": values.real, "imaginary part": values.imag}
        if is_complex
        else {"computed": values.real}
    )
    thin = slice(None, None, len(x) // _MOST_BAND_POINTS + 1)
    for (text, part), color in zip(parts.items(), (BLUE, GREEN)):
        for j, column in enumerate(part.T):
            ax.plot(
                x,
                column,
                ".-" if len(x) <= 70 else "-",
                color=color,
                linewidth=1.1,
                label=None if j else text,
            )
            if (bound := solution.noise_bound) is not None:
                band = "noise band" if j == 0 and color == BLUE else None
                ax.fill_between(
                    x[thin],
                    (column - bound)[thin],
                    (column + bound)[thin],
                    color=color,
                    alpha=0.22,
                    linewidth=0,
                    label=band,
                )
    if u is not None:
        fine = np.linspace(x[0], x[-1], 600)
        truth = Function(u, "u", 1, DOUBLE)(fine)
        ax.plot(fine, truth.real, "--", color=ORANGE, linewidth=1, label="true")
        if is_complex:
            ax.plot(fine, truth.imag, "--", color=ORANGE, linewidth=1)
    ax.set(
        xlabel="$x$",
        ylabel="$u$",
        title=f"{_named(solution.method, solution.start)}, n = {solution.n}",
    )
    legend(ax)
    return ax


@serial
def noise_gain(
    methods: MethodLike | Iterable[MethodLike],
    ax: Axes | None = None,
    *,
    kernel: Any = 1,
    interval: Any = (0, 1),
    n: int | None = None,
    start: str = "paper",
) -> Axes:
    """The noise gain at each node, for one method or several. Options as in `ml.noise_gain`.

    The axis of the nodes stretches the start, where the gain changes.

    >>> import methodlab as ml
    >>> len(ml.plot.noise_gain(["ab4", "bdf4"], kernel="cos(x-y)", n=32).lines)
    2
    """
    ax = axes(ax)
    for method, style in zip(drawable(methods), styles(ax)):
        gains = gains_of(kernel, interval, n, method, start=start)
        marks: Any = {"markevery": slice(_MARKED_NODES), "markersize": 3}
        ax.plot(gains, linewidth=1, label=_named(method, start), **marks, **style)
    last = ax.dataLim.x1
    ax.set_xscale("asinh", linear_width=3)
    ticks = [m * 10**k for k in range(8) for m in ((1, 2, 5) if last < 1000 else (1,))]
    ax.set_xticks([0, *(tick for tick in ticks if tick <= last)])
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_tick_params("minor", bottom=False)
    log_scale(ax, "y")
    ax.set(xlabel="node", ylabel="gain $g$", title="Noise gain by node", xlim=(-0.3, last))
    legend(ax)
    return ax


@serial
def convergence(studies: Any, ax: Axes | None = None, *, against: str = "h") -> Axes:
    """Error against step size for one study or several, each with the slope of its order.

    They come from `convergence` or `ode_convergence`. For the latter, against="evaluations" sets
    the error against the cost.

    >>> import methodlab as ml
    >>> ml.plot.convergence(ml.convergence(1, "sin(x)", "cos(x)")).get_xscale()
    'log'
    """
    is_by_cost = one_of(against, ("h", "evaluations"), "axis") == "evaluations"
    ax = axes(ax)
    for study, style in zip(studies if isinstance(studies, Iterable) else [studies], styles(ax)):
        if is_by_cost:
            require(study, OdeStudy, "ml.ode_convergence")
        require(study, Study | OdeStudy, "ml.convergence or ml.ode_convergence")
        x, errors = np.array(getattr(study, against), float), np.array(study.errors)
        if not errors.any():
            raise MethodLabError("every error of this study is 0, which a log scale cannot show")
        order, is_shown = study.method.order, (errors > 0) & np.isfinite(errors)
        label = f"{_named(study.method, getattr(study, 'start', 'paper'))}, $p$ = {order}"
        label += "" if is_shown.any() else ": breaks down"
        ax.plot(x, np.where(is_shown, errors, np.nan), markersize=4, label=label, **style)
        if is_shown.any() and not is_by_cost:
            x, middle = x[is_shown], np.median(errors[is_shown] / x[is_shown] ** order)
            ax.plot(x, middle / 3 * x**order, ":", color=style["color"], linewidth=0.8)
    log_scale(ax, "xy")
    across = "evaluations of $f$" if is_by_cost else "$h$"
    ax.set(xlabel=across, ylabel="largest error", title="Convergence")
    legend(ax, None if is_by_cost else "dotted: $h^p$")
    return ax


@serial
def balance(solution: BalancedSolution, ax: Axes | None = None) -> Axes:
    """The ladder of step sizes: each one's worst difference over its threshold, and the choice.

    >>> import methodlab as ml
    >>> ml.plot.balance(ml.balance(1, "sin(9*x)", delta=1e-6)).get_title()
    'Balancing ladder'
    """
    require(solution, BalancedSolution, "ml.balance")
    ax = axes(ax)
    points = [
        (t.h, t.comparison.ratio or np.nan, t.passed) for t in solution.trials if t.comparison
    ]
    ax.set(xlabel="$h$", ylabel="difference / threshold", title="Balancing ladder")
    ax.axhline(1, color=GREY, linewidth=0.8)
    ax.plot([p[0] for p in points], [p[1] for p in points], color=GREY, linewidth=0.6)
    for passed, marker, color, text in (
        (True, "o", BLUE, "passed"),
        (False, "s", ORANGE, "failed"),
    ):
        if chosen := [point[:2] for point in points if point[2] == passed]:
            ax.plot(*zip(*chosen), marker, color=color, label=text)
    ax.axvline(solution.h, color=GREEN, linestyle="--", label=f"chosen, n = {solution.n}")
    log_scale(ax, "xy")
    legend(ax)
    return ax


def _named(method: Any, start: str) -> str:
    return name(method) if start == "paper" else f"{name(method)}, {start} start"
