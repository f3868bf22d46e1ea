"""The roots of rho and sigma in the complex plane."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._algebra.precision import serial
from ..._sources import names
from ..._sources.names import MethodLike
from ..geometry.complex_plane import Root, roots_of_rho, roots_of_sigma
from ._canvas import BLUE, GREEN, GREY, ORANGE, axes, drawable_formulas, frame, legend, name

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@serial
def roots(method: MethodLike, ax: Axes | None = None) -> Axes:
    """The roots of rho and sigma against the unit circle; of a scheme, its roots at h = 0.

    A root that breaks null stability or the Schur condition has a halo, and shows its modulus.

    >>> import methodlab as ml
    >>> ml.plot.roots("ab4").get_title()
    'AB4: roots'
    """
    (chosen,), ax = drawable_formulas([names.named_formula(method)]), axes(ax)
    circle = np.exp(np.linspace(0, 2j * np.pi, 361))
    ax.plot(circle.real, circle.imag, color=GREY, linewidth=0.8)
    rho, sigma = roots_of_rho(chosen), roots_of_sigma(chosen._method) if chosen._method else []
    reach = 1.3 * max([1, *(abs(root.value) for root in rho + sigma if not root.is_far)])
    kinds = [(rho, r"$\rho$", "o", BLUE, 1), (sigma, r"$\sigma$", "x", GREEN, -1)]
    if not chosen._method:
        kinds = [(rho, "$h = 0$", "o", BLUE, 1)]
    for found, letter, marker, colour, side in kinds:
        z = np.array([root.value for root in found if not root.is_far])
        style = {"fillstyle": "none", "markersize": 7, "markeredgewidth": 1.5, "color": colour}
        label = f"root {'of' if chosen._method else 'at'} {letter}"
        ax.plot(z.real, z.imag, marker, label=label, **style)  # type: ignore[arg-type]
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
