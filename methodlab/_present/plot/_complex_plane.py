"""Plots in the complex plane: stability regions for ODEs, and the roots of rho and sigma."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._algebra.precision import serial
from ..._sources import names
from ..._sources.names import MethodLike
from ..geometry import Range
from ..geometry.complex_plane import Root, StabilityRegion, roots_of_rho, roots_of_sigma, view_of
from ._canvas import BLUE, GREEN, GREY, ORANGE, axes, drawable, frame, legend, name, path_of, styles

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


@serial
def roots(method: MethodLike, ax: Axes | None = None) -> Axes:
    """The roots of rho and sigma against the unit circle.

    A root that breaks null stability or the Schur condition has a halo, and shows its modulus.

    >>> import methodlab as ml
    >>> ml.plot.roots("ab4").get_title()
    'AB4: roots'
    """
    (chosen,), ax = drawable([names.method(method)]), axes(ax)
    circle = np.exp(np.linspace(0, 2j * np.pi, 361))
    ax.plot(circle.real, circle.imag, color=GREY, linewidth=0.8)
    rho, sigma = roots_of_rho(chosen), roots_of_sigma(chosen)
    reach = 1.3 * max([1, *(abs(root.value) for root in rho + sigma if not root.is_far)])
    kinds = ((rho, r"$\rho$", "o", BLUE, 1), (sigma, r"$\sigma$", "x", GREEN, -1))
    for found, letter, marker, colour, side in kinds:
        z = np.array([root.value for root in found if not root.is_far])
        style = {"fillstyle": "none", "markersize": 7, "markeredgewidth": 1.5, "color": colour}
        ax.plot(z.real, z.imag, marker, label=f"root of {letter}", **style)  # type: ignore[arg-type]
        for root in (root for root in found if root.remark):
            _remark(ax, root, letter, colour, side)
    if offending := [root.value for root in rho + sigma if root.offends and not root.is_far]:
        z = np.array(offending)
        halo = {"color": ORANGE, "alpha": 0.35, "markersize": 16, "markeredgewidth": 0}
        ax.plot(z.real, z.imag, "o", zorder=1, label="offends", **halo)  # type: ignore[arg-type]
    frame(ax, (-reach, reach), (-reach, reach))
    ax.set(xlabel=r"Re $\xi$", ylabel=r"Im $\xi$", title=f"{name(chosen)}: roots")
    legend(ax)
    return ax


def _remark(ax: Axes, root: Root, letter: str, colour: str, side: int) -> None:
    """Above the roots of rho and below those of sigma. An arrow points to one that is far off."""
    z, edge = root.value, round(root.value.real / max(abs(root.value), 1))
    style: Any = {
        "textcoords": "offset points",
        "ha": ("center", "right", "left")[edge],
        "color": ORANGE if root.offends else colour,
        "fontsize": "small",
        "bbox": {"color": "white", "alpha": 0.7, "pad": 0.5, "linewidth": 0},
        "zorder": 1.5,
    }
    if root.is_far:
        way = z / max(abs(z.real), abs(z.imag))
        tip, back = (1 + 1j + way) / 2, -30 * way + 45j * side * abs(edge)
        text, arrow = (
            f"{letter}: {root.remark},\noff the plot",
            {"arrowstyle": "->", "color": ORANGE},
        )
        style |= {"xycoords": "axes fraction", "va": "center", "arrowprops": arrow}
        ax.annotate(text, (tip.real, tip.imag), (back.real, back.imag), **style)
    else:
        style["va"] = "bottom" if side > 0 else "top"
        ax.annotate(root.remark, (z.real, z.imag), (8 * edge, 10 * side), **style)
