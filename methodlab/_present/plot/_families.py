"""Plots for design: a family's admissible region, and the front between two figures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from ..._algebra.numbers import real
from ..._algebra.precision import serial
from ..._design.regions import region
from ..._design.rivals import classical_members
from ..._design.tradeoff import Tradeoff
from ..._errors import MethodLabError
from ..._figures.error_model import Floats
from ..._figures.registry import FIGURES
from ..._formulas.method import Method
from ..._sources import names
from ..._sources.names import MethodLike
from ..geometry import Range
from ..geometry.parameter_plane import Plane, colour_range
from ._canvas import BLUE, ORANGE, axes, legend, name, path_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SAMPLES = 130
_WAYS = list(np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)]))
_LABEL_SIZE = np.array([0.08, 0.04])  # from a mark to its label's middle, as parts of the Axes
_MOST_WIDENING = 3


@serial
def admissible_region(
    family: MethodLike, ax: Axes | None = None, *, limits: Sequence[Range] | None = None
) -> Axes:
    """Where a family of one or two parameters is admissible, its W, and the classical members.

    `limits` gives a (low, high) for each parameter; without it the view is fitted to the region.
    The picture is sampled in floats. `ml.admissible_region` gives the exact set.

    >>> import methodlab as ml
    >>> ml.plot.admissible_region(ml.family(order=2, steps=2)).get_xlabel()
    '$a_{0}$'
    """
    chosen = names.method(family)
    count = len(chosen.parameters)
    if count not in (1, 2):
        raise MethodLabError(
            f"this plot needs one or two free parameters, not {count}; see family.subs"
        )
    if chosen.order == 0:
        raise MethodLabError("this family is not consistent for all its parameters, so it has no W")
    view, ax = None if limits is None else _read_limits(limits, count), axes(ax)
    (_draw_line if count == 1 else _draw_plane)(ax, chosen, view)
    ax.set(
        xlabel=f"${sp.latex(chosen.parameters[0])}$",
        title=f"Admissible region, order {chosen.order}",
    )
    return ax


def _read_limits(limits: Any, count: int) -> Any:
    ends = np.array(limits, object).ravel()
    if len(ends) == 2 * count and not any(map(np.ndim, ends)):
        view = np.reshape([float(real(end, "a limit")) for end in ends], (-1, 2))
        if (np.diff(view) > 0).all():
            return view
    raise MethodLabError(f"limits must be {count} pair(s) (low, high), one for each parameter")


def _plane(family: Method) -> Plane:
    members = classical_members(family)
    point = members[0][1] if members else dict.fromkeys(family.parameters, sp.S.Zero)
    return Plane(family, family.parameters, point)


def _draw_line(ax: Axes, family: Method, view: Any) -> None:
    exact = region.admissible_region(family)
    pieces = exact.args if isinstance(exact, sp.Union) else (exact,)
    ends = [end for piece in pieces for end in piece.boundary]
    if view is None:
        low, high = (float(pick(ends, default=0)) for pick in (min, max))
        pad = (high - low or 1) * (0.15 if exact.measure.is_finite else 2)
        view = [(low - pad, high + pad)]
    x, floor = np.linspace(view[0][0], view[0][1], 400), ax.get_xaxis_transform()
    plane = _plane(family)
    _, w = plane.sample(x)
    ax.plot(x, w, color=BLUE)
    for piece in (piece for piece in pieces if isinstance(piece, sp.Interval)):
        ax.axvspan(
            *np.clip([float(piece.inf), float(piece.sup)], x[0], x[-1]),
            color=BLUE,
            alpha=0.1,
            linewidth=0,
        )
    for end in ends:  # filled if it belongs to the region
        face = ORANGE if exact.contains(end) is sp.true else "white"
        ax.plot(
            float(end),
            0,
            "o",
            color=ORANGE,
            markerfacecolor=face,
            transform=floor,
            clip_on=x[0] > end or end > x[-1],
            zorder=5,
        )
    ax.set(xlim=(x[0], x[-1]), ylim=(0, 1.1 * colour_range(w, "worst_case")[1]))
    ax.set_ylabel("worst-case constant $W$")
    marks = []
    for method, point in classical_members(family):
        (value,) = map(float, point.values())
        height = float(plane.sample([value])[1][0])
        marks.append((name(method), "o", value, height if np.isfinite(height) else 0))
    _mark(ax, marks)


def _draw_plane(ax: Axes, family: Method, view: Any) -> None:
    from matplotlib.patches import PathPatch

    plane = _plane(family)
    view = plane.fitted_view() if view is None else view
    w, rings = plane.picture(view, _SAMPLES)
    ax.set(xlim=view[0], ylim=view[1], ylabel=f"${sp.latex(family.parameters[1])}$")
    ax.locator_params(nbins=6)
    if not rings:
        ax.text(0.5, 0.5, "no admissible member in view", ha="center", transform=ax.transAxes)
        return
    low, high = colour_range(w, "worst_case")
    x, y = (np.linspace(first, last, _SAMPLES) for first, last in view)
    colours: Any = {"cmap": "viridis_r", "vmin": low, "vmax": high}
    mesh = ax.pcolormesh(x, y, w.clip(max=high), shading="gouraud", rasterized=True, **colours)
    mesh.set_clip_path(ax.add_patch(PathPatch(path_of(rings), fill=False, linewidth=0.6)))
    ax.figure.colorbar(mesh, ax=ax, extend="max", label="worst-case constant $W$")
    marks = [
        (name(method), "o", *map(float, point.values()))
        for method, point in classical_members(family)
    ]
    if np.isfinite(w).any():
        inside = np.where(plane.margin(x, y[:, None]) < 0, w, np.inf)
        row, column = np.unravel_index(np.argmin(inside), w.shape)
        marks.append((f"$W$ = {low:.3g}", "*", x[column], y[row]))
    _mark(ax, marks)


def _mark(ax: Axes, marks: list[tuple[Any, ...]]) -> None:
    """Each label stands where it is furthest from the other marks."""
    ax.set_autoscale_on(False)
    spots = [ax.transLimits.transform(mark[2:]) for mark in marks]
    taken = list(spots)
    for (text, marker, *place), spot in zip(marks, spots):
        if not ((spot >= 0) & (spot <= 1)).all():
            continue
        others = [other for other in taken if other is not spot] + [np.array([-1, -1])]
        ways = [way for way in _WAYS if (abs(spot + way * _LABEL_SIZE - 0.5) < 0.44).all()]
        way = max(
            ways or _WAYS,
            key=lambda way: min(np.hypot(*(spot + way * _LABEL_SIZE - o)) for o in others),
        )
        taken.append(spot + way * _LABEL_SIZE)
        size = 11 if marker == "*" else 6
        ax.plot(*place, marker, color="white", markeredgecolor="black", markersize=size)
        ax.annotate(
            text,
            (place[0], place[1]),
            6 * way,
            textcoords="offset points",
            ha="left" if way[0] > 0 else "right",
            va="bottom" if way[1] > 0 else "top",
            fontsize="small",
            bbox={"color": "white", "alpha": 0.8, "pad": 0.8, "linewidth": 0},
        )


@serial
def tradeoff(front: Tradeoff, ax: Axes | None = None) -> Axes:
    """The result of `ml.tradeoff`, with the classical methods of its order marked.

    >>> import methodlab as ml
    >>> ml.plot.tradeoff(ml.tradeoff(3, goal="angle", points=[0.2, 0.4], margin=0.1)).get_ylabel()
    'angle in degrees'
    """
    if not isinstance(front, Tradeoff):
        raise MethodLabError("this plot needs the result of ml.tradeoff")
    ax = axes(ax)
    points = np.array([front.figures(method) for method in front])
    ax.plot(*points.T, "o-", color=BLUE, label="designed")
    for method, marker in zip(front.classical, "sD"):
        x, y = front.figures(method)
        if _is_near((x, y), points):
            ax.plot(x, y, marker, color=ORANGE, label=name(method))
        else:
            ax.plot([], " ", label=f"{name(method)}: off the plot,\nat ({x:.3g}, {y:.3g})")
    ax.set(xlabel=_axis_label(front.against), ylabel=_axis_label(front.goal))
    ax.grid(alpha=0.3)
    legend(ax)
    return ax


def _is_near(point: tuple[float, float], front: Floats) -> bool:
    """Whether it can be shown without flattening the front."""
    known = np.ma.masked_invalid(front)
    size = np.maximum(known.ptp(axis=0), abs(known).max(axis=0) / 10)
    return bool((abs(point - known.mean(axis=0)) <= _MOST_WIDENING * size).filled(False).all())


def _axis_label(figure: str) -> str:
    return FIGURES[figure].short + (" in degrees" if figure == "angle" else "")
