"""The front between two figures of merit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._algebra.precision import serial
from ..._design.goals import FIGURES
from ..._design.tradeoff import Tradeoff
from ..._errors import MethodLabError
from ..._figures.error_model import Floats
from ._canvas import BLUE, ORANGE, axes, legend, name

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_WIDENING = 3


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
    return FIGURES[figure].label + (" in degrees" if figure == "angle" else "")
