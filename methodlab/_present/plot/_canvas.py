"""What all plots share. Matplotlib is imported only once something is drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._methods.method import Method, label
from ..._tables.escaping import one_line

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From the Okabe-Ito palette, which stays distinct for colour-blind readers.
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#777777"


def axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from ._figures import panels

    return panels(1)[0]


def name(method: Method) -> str:
    """Matplotlib reads $...$ as mathematics, and a legend drops what begins with an underscore."""
    text = one_line(label(method)).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text
