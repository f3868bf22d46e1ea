"""Shapes that both the plots and the workbench draw. They are floats, and decide no verdict."""

import numpy as np

from ..._figures.error_model import Floats

Range = tuple[float, float]


def outline(x: Floats, y: Floats, margin: Floats) -> list[Floats]:
    """Closed rings of points (x, y) about the set where margin < 0. Holes run clockwise."""
    from contourpy import contour_generator

    pieces = contour_generator(x, y, margin, fill_type="OuterOffset").filled(-np.inf, 0)
    return [ring for points, ends in zip(*pieces) for ring in np.split(points, ends[1:-1])]
