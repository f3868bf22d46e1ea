"""Plots of single methods, and of sets of them."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ... import _limits as limits
from ..._algebra.roots import approximate_roots
from ..._analysis import worst_case as analysis
from ..._analysis.error_model import landau_kolmogorov_limit, worst_case_constant
from ..._errors import MethodLabError
from ..._methods import names
from ..._methods.method import Method, require_numbers
from ..._methods.names import MethodLike
from ..._methods.verdicts import require_few_steps
from ._canvas import BLUE, GREY, ORANGE, axes, name

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def roots(method: MethodLike, ax: Axes | None = None) -> Axes:
    """The roots of rho and sigma against the unit circle. A multiple root shows its count.

    >>> import methodlab as ml
    >>> ml.plot.roots("ab4").get_title()
    'AB4: roots'
    """
    chosen, ax = _single(method), axes(ax)
    circle = np.exp(np.linspace(0, 2j * np.pi, 361))
    ax.plot(circle.real, circle.imag, color=GREY, linewidth=0.8)
    kinds = ((chosen.rho, r"$\rho$", "o", BLUE, 6), (chosen.sigma, r"$\sigma$", "x", ORANGE, -13))
    for poly, letter, marker, color, lift in kinds:
        found = [(complex(root), times) for root, times in approximate_roots(poly)]
        z = np.array([root for root, _ in found])
        ax.plot(
            z.real,
            z.imag,
            marker,
            color=color,
            fillstyle="none",
            markersize=8,
            markeredgewidth=1.5,
            label=letter,
        )
        for root, times in found:
            if times > 1:
                place = (root.real, root.imag)
                ax.annotate(
                    f"×{times}", place, xytext=(6, lift), textcoords="offset points", color=color
                )
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xlabel=r"Re $\xi$", ylabel=r"Im $\xi$", title=f"{name(chosen)}: roots")
    ax.legend(loc="upper right", frameon=False)
    return ax


def ode_stability(method: MethodLike, ax: Axes | None = None) -> Axes:
    """The region of z = h lambda where the method is stable for ODEs, and its boundary locus.

    >>> import methodlab as ml
    >>> ml.plot.ode_stability("bdf3").get_title()
    'BDF3: stability region'
    """
    chosen, ax = _single(method), axes(ax)
    a, b = (np.array([float(c) for c in side]) for side in (chosen.a, chosen.b))
    circle = np.exp(np.linspace(0, 2j * np.pi, 1441))
    with np.errstate(all="ignore"):
        locus = np.polyval(a[::-1], circle) / np.polyval(b[::-1], circle)
    # Where sigma nears the circle the locus runs far off, so the view follows its bulk.
    finite = locus[np.isfinite(locus)]
    reach = (4 if chosen.lag or not chosen.is_schur else 40) * np.median(abs(finite))
    near = np.append(finite[abs(finite) <= reach], 0)
    x, y, radius = _sampled_around(near, a, b)
    stable = radius <= 1
    if stable.any() and not (stable[0].any() or stable[:, [0, -1]].any()):  # bounded: zoom in
        x, y, radius = _sampled_around(1.3 * (x + 1j * y[:, None])[stable], a, b)
    ax.contourf(x, y, radius, [0, 1], colors=[BLUE], alpha=0.25)
    locus[~(abs(locus) < 3 * reach)] = np.nan
    ax.plot(locus.real, locus.imag, color=BLUE, linewidth=1.3, label="boundary locus")
    ax.fill([], [], color=BLUE, alpha=0.25, linewidth=0, label="stable")
    for draw in (ax.axhline, ax.axvline):
        draw(0, color=GREY, linewidth=0.5, zorder=1)
    ax.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]), aspect="equal")
    ax.locator_params(nbins=6)
    ax.set(
        xlabel=r"Re $h\lambda$", ylabel=r"Im $h\lambda$", title=f"{name(chosen)}: stability region"
    )
    ax.legend(loc="upper right", fontsize="small")
    return ax


def gamma_inverse(
    methods: MethodLike | Iterable[MethodLike], ax: Axes | None = None, *, count: int = 60
) -> Axes:
    """How fast the weights of differentiation decay, for one method or several.

    >>> import methodlab as ml
    >>> len(ml.plot.gamma_inverse("ab2..4").lines)
    3
    """
    ax, count = axes(ax), limits.whole(count, "count", 1, limits.TERMS)
    for method in map(_single, names.method_list(methods)):
        sizes = np.array([abs(float(term)) or np.nan for term in method.gamma_inverse(count)])
        ax.semilogy(sizes, ".-", linewidth=0.6, markersize=4, label=name(method))
    ax.set_ylim(bottom=max(ax.get_ylim()[0], 1e-12))
    ax.set(xlabel="$s$", ylabel=r"$|\gamma^{-1}_s|$", title=r"Decay of $\gamma^{-1}$")
    ax.legend(fontsize="small")
    return ax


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
    markers = itertools.cycle("os^Dv*PX")
    orders = sorted({method.order for method, _ in listed})
    for order in orders:
        limit = (landau_kolmogorov_limit(order) / worst_case_constant(order, 1, 1)) ** (order + 1)
        text = f"limit, order {order}: {landau_kolmogorov_limit(order):.3g}"
        (curve,) = ax.loglog(span, limit / span**order, "--", linewidth=1, label=text)
        for method, w in (pair for pair in listed if pair[0].order == order):
            color = curve.get_color() if len(orders) > 1 else None
            style: Any = {"marker": next(markers), "color": color, "linestyle": ""}
            ax.plot(w.noise_gain, w.truncation, label=f"{name(method)}: {w.constant:.3g}", **style)
    sizes = [w.truncation for _, w in listed]
    ax.set(xlim=(span[0], span[-1]), ylim=(min(sizes) / 20, max(sizes) * 2), title="Worst case")
    ax.set(xlabel="noise gain $S$", ylabel="truncation constant $P$")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:e}"[0] in "25" else "")
    ax.legend(loc="lower right", fontsize="x-small", ncols=1 + len(listed) // 5, title="$W$")
    return ax


def _single(method: MethodLike) -> Method:
    chosen = names.method(method)
    require_numbers(chosen)
    require_few_steps(chosen)
    return chosen


def _sampled_around(points: Any, a: Any, b: Any) -> tuple[Any, Any, Any]:
    """A grid that covers the points and 0, and the largest root of rho - z sigma on it."""
    points = np.append(points, 0)
    side = 0.62 * max(np.ptp(points.real), 2 * abs(points.imag).max()) * np.linspace(-1, 1, 160)
    x = (points.real.max() + points.real.min()) / 2 + 1.2 * side
    p = a - (x + 1j * side[80:, None])[..., None] * b
    companion = np.zeros((*p.shape[:2], len(a) - 1, len(a) - 1), complex) + np.eye(len(a) - 1, k=-1)
    companion[..., 0, :] = -p[..., -2::-1] / p[..., -1:]
    radius = abs(np.linalg.eigvals(companion)).max(axis=-1)
    return x, side, np.vstack([radius[::-1], radius])  # real coefficients mirror the region
