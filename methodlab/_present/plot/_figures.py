"""Figures that pyplot does not know of, and that still show themselves in Jupyter."""

import io
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._algebra.precision import serial
from ..._errors import one_of
from ..._files.atomic import check_writable, replacing
from ..._files.text import FilePath


class _SerialFigure(Figure):
    """Matplotlib has one parser of mathematics for the whole process, and does not guard it.

    So whatever measures text takes turns: each of our plots, and these methods.
    """

    draw = serial(Figure.draw)
    get_tightbbox = serial(Figure.get_tightbbox)
    savefig = serial(Figure.savefig)
    tight_layout = serial(Figure.tight_layout)


class _ShownAxes(Axes):
    room = 0.0  # by which the figure has grown for the legend

    def _repr_png_(self) -> bytes:
        return png(self)


def panels(
    count: int, size: tuple[float, float] = (4.8, 3.8), layout: Any = "constrained", rows: int = 1
) -> list[Axes]:
    figure = _SerialFigure(figsize=(size[0] * count, size[1] * rows), layout=layout)
    return [
        figure.add_subplot(rows, count, j + 1, axes_class=_ShownAxes) for j in range(rows * count)
    ]


def stacked(heights: tuple[float, ...], width: float = 6.4) -> list[Axes]:
    """One above the other, with one x axis. Sizes are in inches."""
    figure = _SerialFigure(figsize=(width, sum(heights) + 1), layout="constrained")
    kind = {"axes_class": _ShownAxes}
    return list(figure.subplots(len(heights), sharex=True, height_ratios=heights, subplot_kw=kind))


def make_room(ax: Axes, pixels: float) -> None:
    """For a legend at the right. Our own figures grow, and in a user's the Axes shrink."""
    figure, place = _figure(ax), ax.get_subplotspec()
    if isinstance(ax, _ShownAxes):
        if place is None or place.is_first_row():
            figure.set_figwidth(figure.get_figwidth() + max(pixels - ax.room, 0) / figure.dpi)
        ax.room = max(pixels, ax.room)
    elif figure.get_layout_engine() is None and place is not None:
        box = place.get_position(ax.figure)  # type: ignore[arg-type]
        width = max(box.width - pixels / ax.figure.bbox.width, box.width / 4)
        ax.set_position((box.x0, box.y0, width, box.height))
        ax.set_in_layout(True)  # so that tight_layout still works


def must_fill_its_place(ax: Axes) -> bool:
    """In a user's tight layout, Axes that shrink to a square push labels out of the figure."""
    is_shared = any(
        len(g.get_siblings(ax)) > 1 for g in (ax.get_shared_x_axes(), ax.get_shared_y_axes())
    )
    return not (isinstance(ax, _ShownAxes) or is_shared or _figure(ax).get_layout_engine() is None)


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
    figure = ax.figure.figure  # ax.figure may be a subfigure
    assert isinstance(figure, Figure)
    return figure
