"""The parameter plane as a picture, and the exact point under a pointer."""

import base64
import io
import math
from collections.abc import Sequence
from copy import deepcopy

import numpy as np
import sympy as sp
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.image import imsave

from .._design.rivals import Point
from .._figures.registry import FIGURES
from .._formulas.method import Method
from .._present.geometry import Range
from .._present.geometry.parameter_plane import Plane, colour_range
from .._present.plot._canvas import BLUE, GREY
from .chart import Chart
from .figures import short_name

SIZE = (440, 350)
_SAMPLES, _LINE_SAMPLES = 56, 240
_GRID_LINES = 200  # at least so many values can be picked across the view
_PULL = 6  # pixels, within which a classical method draws the pointer to itself
_CROWDED = 30


class PlaneMap:
    """The colours are slow, so they are found once. Only the marks are drawn for each move."""

    def __init__(
        self, plane: Plane, classical: list[tuple[Method, Point]], view: Sequence[Range] | None
    ) -> None:
        self.plane, self._classical = plane, classical
        self.view = list(view or plane.fitted_view())
        self._region = "admissible" if plane.goal == "worst_case" else "null stable"
        self._chart = self._coloured() if len(plane.axes) == 2 else self._curve()

    def shows(self, plane: Plane) -> bool:
        """Whether it is this one, but for a point that has moved along the axes."""
        mine = self.plane
        same = mine.family is plane.family and (mine.axes, mine.goal) == (plane.axes, plane.goal)
        return same and self._holds(plane.point)

    def has_in_view(self, point: Point) -> bool:
        ends = zip(self.plane.axes, self.view)
        return all(low <= float(point[axis]) <= high for axis, (low, high) in ends)

    def zoomed(self, point: Point, factor: float) -> list[Range]:
        halves = (factor * (high - low) / 2 for low, high in self.view)
        middles = (float(point[axis]) for axis in self.plane.axes)
        return [(middle - half, middle + half) for middle, half in zip(middles, halves)]

    def picked(self, across: float, down: float) -> Point:
        """A classical method nearby, or else a short decimal for each axis."""
        chart = self._chart
        z = chart.point_at(across, down)
        for _, point in self._classical:
            gap = chart.pixels(self._place(point)) - chart.pixels(z)
            if self._holds(point) and abs(gap if len(self.view) == 2 else gap.real) < _PULL:
                return point
        coordinates = zip(self.plane.axes, (z.real, z.imag), self.view)
        return {axis: _on_grid(value, *ends) for axis, value, ends in coordinates}

    def svg(self, point: Point) -> str:
        chart, labelled = deepcopy(self._chart), list[complex]()
        for method, place in self._classical:
            z, is_here = self._place(place), self._holds(place)
            if not self.has_in_view(place):
                continue
            chart.mark(z, "circle", "black" if is_here else GREY, "white" if is_here else "none")
            near = sum(abs(chart.pixels(z) - other) < _CROWDED for other in labelled)
            if near < 2:
                chart.label(
                    z, short_name(method), "black" if is_here else GREY, -14 if near else 14
                )
            labelled.append(complex(chart.pixels(z)))
        if not all(self._holds(p) for _, p in self._classical if self.has_in_view(p)):
            chart.key("grey rings: classical methods that lie off this plane", GREY)
        chart.mark(self._place(point), "target", "#E00000")
        names = [*(axis.name for axis in self.plane.axes), FIGURES[self.plane.goal].short]
        return chart.svg("Click or drag to move the method", names[0], names[1])

    def _holds(self, point: Point) -> bool:
        plane = self.plane
        return all(p in plane.axes or point[p] == value for p, value in plane.point.items())

    def _place(self, point: Point) -> complex:
        x, *rest = (float(point[axis]) for axis in self.plane.axes)
        if rest:
            return complex(x, rest[0])
        (value,), (low, high) = self.plane.sample([x])[1], self._chart.y
        return complex(x, low if np.isnan(value) else min(value, high))

    def _coloured(self) -> Chart:
        values, rings = self.plane.picture(self.view, _SAMPLES)
        chart, figure = Chart(self.view[0], self.view[1], SIZE), FIGURES[self.plane.goal]
        if not rings:
            chart.key(f"No {self._region} method was found in this view.")
            return chart
        low, high = colour_range(values, self.plane.goal)
        colours = "viridis_r" if figure.sign > 0 else "viridis"
        imsave(png := io.BytesIO(), values.clip(low, high), low, high, colours, "png", "lower")
        chart.image(f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}", rings)
        blank = f"white: not {self._region}"
        if values.min() == values.max():
            value = f"{values.min():.3g}".replace("inf", "∞")
            chart.key(f"{figure.short} is {value} throughout; {blank}")
        else:
            shades = [to_hex(shade) for shade in colormaps[colours](np.linspace(0, 1, 20))]
            top = f"{high:.3g}" + (" or more" if values.max() > high else "")
            chart.colour_bar(shades, f"{figure.short}: {low:.3g}", f"{top}; {blank}")
        return chart

    def _curve(self) -> Chart:
        x = np.linspace(*self.view[0], _LINE_SAMPLES)
        margin, values = self.plane.sample(x)
        top = 1.1 * colour_range(values, self.plane.goal)[1]
        chart = Chart(self.view[0], (0, top), SIZE)
        skyline = np.c_[x, np.where(margin < 0, top, 0)]
        chart.area([np.vstack([(x[0], 0), skyline, (x[-1], 0)])], BLUE, 0.12)
        chart.line(x + 1j * values.clip(max=2 * top), BLUE)
        chart.key(f"shaded: {self._region}", BLUE)
        return chart


def _on_grid(value: float, low: float, high: float) -> sp.Rational:
    """The nearest multiple of a round step, within the view."""
    finest = (high - low) / _GRID_LINES
    unit = sp.Integer(10) ** math.floor(math.log10(finest))
    step = max(unit * k for k in (1, 2, 5) if k == 1 or unit * k <= finest)
    return step * min(max(round(value / step), math.ceil(low / step)), math.floor(high / step))
