"""Stability regions for ODEs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ..._algebra.precision import serial
from ..._sources.names import MethodLike
from ..geometry.outline import Range
from ..geometry.stability import StabilityRegion, view_of
from ._canvas import BLUE, GREY, axes, drawable, frame, legend, name, path_of, styles

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SAMPLES = 400
_FEW_POINTS = 0.01  # so many may drop off the boundary where two roots meet


@serial
def ode_stability(method: MethodLike | Iterable[MethodLike], ax: Axes | None = None) -> Axes:
    """The region of z = h lambda where a method is stable for ODEs, and its boundary locus.

    Several methods are overlaid, each boundary shaded on its stable side.

    >>> import methodlab as ml
    >>> ml.plot.ode_stability("bdf3").get_title()
    'BDF3: stability region'
    >>> ml.plot.ode_stability("bdf1..6").figure.savefig("bdf.pdf")
    """
    methods, ax = drawable(method), axes(ax)
    regions = list(map(StabilityRegion, methods))
    view = view_of(regions)
    if len(methods) == 1:
        _draw_alone(ax, regions[0], view)
        ax.set_title(f"{name(methods[0])}: stability region")
    else:
        for each, region, style in zip(methods, regions, styles(ax)):
            label = name(each) + (" (empty)" if region.is_empty else "")
            _draw_edge(ax, region, view, label, style["color"], style["linestyle"])
        ax.set_title("Stability regions")
    for draw in (ax.axhline, ax.axvline):
        draw(0, color=GREY, linewidth=0.5, zorder=1)
    frame(ax, *view)
    ax.set(xlabel=r"Re $h\lambda$", ylabel=r"Im $h\lambda$")
    ax.locator_params(nbins=6)
    legend(ax, "stable on the\nshaded side" if len(methods) > 1 else None)
    return ax


def _draw_alone(ax: Axes, region: StabilityRegion, view: tuple[Range, Range]) -> None:
    from matplotlib.patches import PathPatch

    rings = region.rings(*view, _SAMPLES)
    if not region.is_empty:
        label = "boundary" if rings else "stable"
        ax.plot(region.boundary.real, region.boundary.imag, color=BLUE, label=label)
    if (np.isnan(region.boundary) & ~np.isnan(region.locus)).mean() > _FEW_POINTS:
        label = "locus; no region" if region.is_empty else "rest of the locus"
        ax.plot(region.locus.real, region.locus.imag, ":", color=BLUE, linewidth=0.8, label=label)
    if rings:
        is_cut = region.is_bounded and region.extent > region.reach
        label = f"stable, out to\n$|h\\lambda|$ = {region.extent:.4g}" if is_cut else "stable"
        ax.add_patch(PathPatch(path_of(rings), color=BLUE, alpha=0.25, linewidth=0, label=label))


def _draw_edge(
    ax: Axes, region: StabilityRegion, view: tuple[Range, Range], label: str, colour: str, dash: str
) -> None:
    x, y = region.boundary.real, region.boundary.imag
    ax.plot(x, y, color=colour, linestyle=dash, linewidth=1.2, label=label)
    if rings := region.rings(*view, _SAMPLES):
        (shade,) = ax.plot(x, y, color=colour, linewidth=8, alpha=0.22, zorder=1)
        shade.set_clip_path(path_of(rings), ax.transData)
