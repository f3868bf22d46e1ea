"""Figures that pyplot does not know of, and that still show themselves in Jupyter."""

import io
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._errors import one_of
from ..._files.atomic import check_writable, replacing
from ..._files.text import FilePath


class _ShownAxes(Axes):
    def _repr_png_(self) -> bytes:
        return png(self)


def panels(
    count: int, size: tuple[float, float] = (4.8, 3.8), layout: Any = "constrained", rows: int = 1
) -> list[Axes]:
    figure = Figure(figsize=(size[0] * count, size[1] * rows), layout=layout)
    return [
        figure.add_subplot(rows, count, j + 1, axes_class=_ShownAxes) for j in range(rows * count)
    ]


def stacked(heights: tuple[float, ...], width: float = 6.4) -> list[Axes]:
    """One above the other, with one x axis. Sizes are in inches."""
    figure = Figure(figsize=(width, sum(heights) + 1), layout="constrained")
    kind = {"axes_class": _ShownAxes}
    return list(figure.subplots(len(heights), sharex=True, height_ratios=heights, subplot_kw=kind))


def png(ax: Axes, dpi: int = 110) -> bytes:
    image = io.BytesIO()
    _figure(ax).savefig(image, format="png", dpi=dpi)
    return image.getvalue()


def check_plot_file(path: FilePath) -> str:
    check_writable(path)
    return one_of(Path(path).suffix.lower(), (".png", ".pdf", ".svg"), "ending for a plot file")[1:]


def save(ax: Axes, path: FilePath) -> None:
    kind = check_plot_file(path)
    with replacing(path) as stream:
        _figure(ax).savefig(stream, format=kind, dpi=200)


def _figure(ax: Axes) -> Figure:
    assert isinstance(ax.figure, Figure)
    return ax.figure
