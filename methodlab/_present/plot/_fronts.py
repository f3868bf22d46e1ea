"""The front between two figures of merit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._design.goals import FIGURES
from ..._design.tradeoff import Tradeoff
from ..._errors import MethodLabError
from ._canvas import BLUE, ORANGE, axes, name

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def tradeoff(front: Tradeoff, ax: Axes | None = None) -> Axes:
    """The result of `ml.tradeoff`, with the classical methods of its order marked.

    >>> import methodlab as ml
    >>> ml.plot.tradeoff(ml.tradeoff(3, goal="angle", points=[0.2, 0.4])).get_ylabel()
    'angle in degrees'
    """
    if not isinstance(front, Tradeoff):
        raise MethodLabError("this plot needs the result of ml.tradeoff")
    ax = axes(ax)
    ax.plot(*np.transpose([front.figures(m) for m in front]), "o-", color=BLUE, label="designed")
    for method, marker in zip(front.classical, "sD"):
        point = front.figures(method)
        beyond = "" if np.isfinite(point).all() else " (at infinity)"
        ax.plot(*point, marker, color=ORANGE, label=name(method) + beyond)
    ax.set(xlabel=_axis_label(front.against), ylabel=_axis_label(front.goal))
    ax.grid(alpha=0.3)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    return ax


def _axis_label(figure: str) -> str:
    return FIGURES[figure].label + (" in degrees" if figure == "angle" else "")
