"""A family's admissible region, coloured by the worst-case constant W."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from ..._design.population import Population
from ..._design.regions import region
from ..._errors import MethodLabError
from ..._methods import names
from ..._methods.method import Method
from ..._methods.names import MethodLike
from ._canvas import BLUE, ORANGE, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Range = tuple[float, float]


def admissible_region(
    family: MethodLike, ax: Axes | None = None, *, limits: Sequence[Range] | None = None
) -> Axes:
    """Where a family of one or two parameters is admissible, and its W there.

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
    if limits is not None and (
        np.size(limits) != 2 * count or np.any(np.diff(np.reshape(limits, (-1, 2))) <= 0)
    ):
        raise MethodLabError(f"limits must be {count} pair(s) (low, high), one for each parameter")
    ax, view = axes(ax), None if limits is None else np.reshape(limits, (-1, 2)).astype(float)
    (_draw_line if count == 1 else _draw_plane)(ax, chosen, view)
    ax.set(
        xlabel=f"${sp.latex(chosen.parameters[0])}$",
        title=f"Admissible region, order {chosen.order}",
    )
    return ax


def _constant(family: Method) -> Callable[..., Any]:
    """W as a function of arrays of the parameters; NaN outside the region."""
    coefficients = sp.lambdify(family.parameters, [family.a, family.b], "numpy")

    def at(*point: float) -> float:
        a, b = np.array(coefficients(*map(np.float64, point)), float)
        if not np.isfinite([a, b]).all() or family.order > family.steps:
            return np.nan
        member = Population(a[None], b[None], family.order, family.lag)
        if member.rho_radius[0] > 1 + 1e-9 or member.sigma_radius[0] > 0.999:
            return np.nan
        return member.constant[0]

    return np.errstate(all="ignore")(np.vectorize(at, otypes=[float]))


def _draw_line(ax: Axes, family: Method, view: Any) -> None:
    exact = region.admissible_region(family)
    pieces = exact.args if isinstance(exact, sp.Union) else (exact,)
    ends = [end for piece in pieces for end in piece.boundary]
    if view is None:
        low, high = (float(pick(ends, default=0)) for pick in (min, max))
        pad = (high - low or 1) * (0.15 if exact.measure.is_finite else 2)
        view = [(low - pad, high + pad)]
    x, floor = np.linspace(view[0][0], view[0][1], 400), ax.get_xaxis_transform()
    w = _constant(family)(x)
    ax.scatter(x, w, c=w, s=6, norm=_scale(w), cmap="viridis_r")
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
    ax.set(xlim=(x[0], x[-1]), ylim=(0, _scale(w).vmax * 1.1), ylabel="worst-case constant $W$")


def _draw_plane(ax: Axes, family: Method, view: Any) -> None:
    constant = _constant(family)
    if view is None:
        coarse = np.linspace(-4, 4, 65)
        rows, columns = np.nonzero(np.isfinite(constant(coarse, coarse[:, None])))
        view = [
            (coarse[j].min() - 0.25, coarse[j].max() + 0.25) if len(j) else (-4, 4)
            for j in (columns, rows)
        ]
    x, y = (np.linspace(low, high, 130) for low, high in view)
    w = constant(x, y[:, None])
    mesh = ax.pcolormesh(x, y, w, norm=_scale(w), cmap="viridis_r", rasterized=True)
    ax.figure.colorbar(mesh, ax=ax, extend="max", label="worst-case constant $W$")
    if np.isfinite(w).any():
        row, column = np.unravel_index(np.nanargmin(w), w.shape)
        ax.plot(
            x[column],
            y[row],
            "*",
            color=ORANGE,
            markersize=11,
            label=f"least $W$ = {w[row, column]:.3g}",
        )
        ax.legend(fontsize="small")
    ax.set_ylabel(f"${sp.latex(family.parameters[1])}$")


def _scale(w: Any) -> Any:
    """W grows without bound at the region's edge, which would wash out the rest."""
    from matplotlib.colors import Normalize

    finite = w[np.isfinite(w)]
    return (
        Normalize(finite.min(), min(finite.max(), 3 * finite.min()))
        if len(finite)
        else Normalize(1, 2)
    )
