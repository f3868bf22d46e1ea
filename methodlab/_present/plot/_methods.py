"""Plots of how methods treat noise."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _limits as limits
from ..._algebra.precision import serial
from ..._compat import forwarder
from ..._errors import MethodLabError
from ..._figures import worst_case as analysis
from ..._figures.error_model import landau_kolmogorov_limit, worst_case_constant
from ..._sources import names
from ..._sources.names import MethodLike
from ._canvas import GREY, axes, drawable, legend, log_scale, name, styles

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__getattr__ = forwarder(__name__)


@serial
def gamma_inverse(
    methods: MethodLike | Iterable[MethodLike], ax: Axes | None = None, *, count: int = 60
) -> Axes:
    """How fast the weights of differentiation decay, for one method or several.

    >>> import methodlab as ml
    >>> len(ml.plot.gamma_inverse("ab2..4").lines)
    3
    """
    ax, count = axes(ax), limits.whole(count, "count", 1, limits.TERMS)
    for method, style in zip(drawable(methods), styles(ax)):
        sizes = np.array([abs(float(term)) or np.nan for term in method.gamma_inverse(count)])
        ax.plot(sizes, linewidth=0.7, markersize=2.5, label=name(method), **style)
    log_scale(ax, "y")
    ax.set_ylim(bottom=max(ax.get_ylim()[0], 1e-12 * ax.dataLim.y1))
    ax.set(xlabel="$s$", ylabel=r"$|\gamma^{-1}_s|$", title=r"Decay of $\gamma^{-1}$")
    legend(ax)
    return ax


@serial
def worst_case(methods: MethodLike | Iterable[MethodLike], ax: Axes | None = None) -> Axes:
    """Truncation constant against noise gain, with the limit that no rule of an order passes.

    >>> import methodlab as ml
    >>> ml.plot.worst_case(["ab4", "bdf4"]).get_xlabel()
    'noise gain $S$'
    """
    listed = [(method, analysis.worst_case(method)) for method in names.method_list(methods)]
    if not listed:
        raise MethodLabError("there are no methods to plot")
    ax, gains = axes(ax), [w.noise_gain for _, w in listed]
    # Far enough to the left that each limit curve passes the heights of its methods.
    span = np.geomspace(min(*gains, 1) / 3, max(gains) * 2, 50)
    for (method, w), style in zip(listed, styles(ax)):
        text = f"{name(method)}: {w.constant:.3g}"
        ax.plot(w.noise_gain, w.truncation, style["marker"], color=style["color"], label=text)
    lowest = min(w.truncation for _, w in listed) / 20
    for order in sorted({method.order for method, _ in listed}):
        _draw_limit(ax, order, span, lowest)
    ax.plot([], "--", color=GREY, linewidth=0.8, label="limit for order $p$")
    log_scale(ax, "xy")
    ax.set(xlim=(span[0], span[-1]), ylim=(lowest, max(w.truncation for _, w in listed) * 2))
    ax.set(xlabel="noise gain $S$", ylabel="truncation constant $P$", title="Worst case")
    legend(ax, "$W$")
    return ax


def _draw_limit(ax: Axes, order: int, span: Any, lowest: float) -> None:
    """P S^order is at least this. Its label stands where it leaves the frame."""
    product = (landau_kolmogorov_limit(order) / worst_case_constant(order, 1, 1)) ** (order + 1)
    ax.plot(span, product / span**order, "--", color=GREY, linewidth=0.8)
    gain = min((product / lowest / 1.5) ** (1 / order), span[-1] / 1.15)
    place = gain, product / gain**order
    ax.annotate(f" {order}", place, color=GREY, fontsize="small", va="bottom")
