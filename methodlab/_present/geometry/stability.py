"""The region of z = h lambda in which a method is stable for ODEs."""

from collections.abc import Iterable

import numpy as np

from ..._analysis.error_model import Floats
from ..._methods.method import Method
from .outline import Range, outline

_SLACK = 1e-7  # a root this near the circle is on it
_NEARBY, _FAR_OFF = 8, 60  # times the median distance of the locus from 0
_POINT = 1e-5  # a region below this part of the locus's size is just z = 0
_PAD, _BEYOND = 1.25, 5


class StabilityRegion:
    def __init__(self, method: Method, points: int = 1441) -> None:
        scaled = method.normalized()
        self.a, self.b = (np.array(side, float) for side in (scaled.a, scaled.b))
        even = np.linspace(-1, 1, points)
        # Where sigma nears the circle the locus runs far off, so we follow its bulk.
        bulk = np.nanmedian(abs(self._locus_at(even)))
        locus = self._locus_at(np.union1d(even, even**5))  # a small region lies near z = 0
        closes_soon = (abs(locus) <= _FAR_OFF * bulk).all()
        is_bounded = self.margin(np.array(-_FAR_OFF * bulk)) >= 0
        self._reach = bulk * (_FAR_OFF if is_bounded or closes_soon else _NEARBY)
        self.locus = np.where(abs(locus) < 1e3 * bulk, locus, np.nan)
        self.boundary = np.where(self.margin(self.locus, 10 * _SLACK) < 0, self.locus, np.nan)

    def _locus_at(self, half_turns: Floats) -> Floats:
        xi = np.exp(1j * np.pi * half_turns)
        with np.errstate(all="ignore"):
            return np.polyval(self.a[::-1], xi) / np.polyval(self.b[::-1], xi)

    def margin(self, z: Floats, slack: float = _SLACK) -> Floats:
        """Below 0 where rho - z sigma has no root outside the circle, and continuous at the edge.

        It is the largest reflection coefficient of Schur and Cohn's test, less 1.
        """
        scale = (1 + slack) ** np.arange(len(self.a))
        p = (self.a * scale)[:, None] - (self.b * scale)[:, None] * np.ravel(z)
        largest = np.zeros(p.shape[1])
        with np.errstate(all="ignore"):
            while len(p) > 1:
                k = p[0] / p[-1].conj()
                largest = np.where(largest < 1, np.maximum(largest, abs(k)), largest)
                p = (p - k * p[::-1].conj())[1:]
        return np.nan_to_num(largest.clip(max=2), nan=2).reshape(np.shape(z)) - 1

    def rings(self, across: Range, up: Range, count: int) -> list[Floats]:
        """From `count` samples across the view, and fewer beyond it, in case a frame is wider."""
        beyond = np.geomspace(1, _BEYOND, count // 4)[1:]
        # An even count keeps the grid off the axes, where roots stay on the circle.
        unit = np.concatenate([-beyond[::-1], np.linspace(-1, 1, count + count % 2), beyond])
        x, y = ((low + high + unit * (high - low)) / 2 for low, high in (across, up))
        return outline(x, y, self.margin(x + 1j * y[:, None]))

    @property
    def is_empty(self) -> bool:
        """Whether it has no boundary but 0."""
        return not (abs(self.boundary) > _POINT * self._reach).any()

    def landmarks(self) -> Floats:
        """What a picture must hold."""
        curve = self.locus if self.is_empty else self.boundary
        return np.append(curve[abs(curve) <= self._reach], 0)


def view_of(regions: Iterable[StabilityRegion]) -> tuple[Range, Range]:
    """A square about them all."""
    points = np.concatenate([region.landmarks() for region in regions])
    half = _PAD * max(np.ptp(points.real) / 2, abs(points.imag).max()) or 1
    middle = (points.real.max() + points.real.min()) / 2
    return (middle - half, middle + half), (-half, half)
