"""The roots of rho and sigma against the unit circle."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._methods import names
from ..._methods.names import MethodLike
from ..geometry.roots import Root, roots_of_rho, roots_of_sigma
from ._canvas import BLUE, GREEN, GREY, ORANGE, axes, drawable, legend, name

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
        for root in found:
            _remark(ax, root, letter, colour, side, reach)
    if offending := [root.value for root in rho + sigma if root.offends and not root.is_far]:
        z = np.array(offending)
        halo = {"color": ORANGE, "alpha": 0.35, "markersize": 16, "markeredgewidth": 0}
        ax.plot(z.real, z.imag, "o", zorder=1, label="offends", **halo)  # type: ignore[arg-type]
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.set(xlabel=r"Re $\xi$", ylabel=r"Im $\xi$", title=f"{name(chosen)}: roots")
    legend(ax)
    return ax


def _remark(ax: Axes, root: Root, letter: str, colour: str, side: int, reach: float) -> None:
    """Above the roots of rho and below those of sigma. An arrow points to one that is far off."""
    if not root.remark:
        return
    z, colour = root.value, ORANGE if root.offends else colour
    text, arrow, lift = root.remark, None, 10
    if root.is_far:
        z, text, lift = z / abs(z) * reach * 0.99, f"{letter}: {text}", 30
        arrow = {"arrowstyle": "->", "color": colour}
    edge = int(np.sign(z.real)) if abs(z.real) > reach / 2 else 0
    inward = -22 * z / abs(z) if root.is_far else 8 * edge + 0j
    ax.annotate(
        text,
        (z.real, z.imag),
        (inward.real, inward.imag + side * lift),
        textcoords="offset points",
        ha=("center", "right", "left")[edge],
        va="center" if root.is_far else "bottom" if side > 0 else "top",
        color=colour,
        fontsize="small",
        arrowprops=arrow,
        bbox={"color": "white", "alpha": 0.7, "pad": 0.5, "linewidth": 0},
        zorder=1.5,
    )
