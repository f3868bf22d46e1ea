"""The region of z = h lambda in which a method is stable for ODEs."""

from collections.abc import Iterable

import numpy as np

from ..._figures.error_model import Floats
from ..._figures.population import root_radius
from ..._formulas.method import Method
from .outline import Range, outline

_SLACK = 1e-7  # a root this near the circle is on it, for the shading
_ON_CIRCLE, _SHRUNK = (1e-8, 1e-12), 0.6  # and for the boundary
_NEARBY, _FAR_OFF, _INFINITE = 8, 60, 1e6  # times the median distance of the locus from 0
_PAD, _BEYOND = 1.25, 5


class StabilityRegion:
    """`boundary` is the stable part of the `locus`, and goes `extent` far from 0."""

    def __init__(self, method: Method, points: int = 721) -> None:
        scaled = method.normalized()
        self.a, self.b = (np.array(side, float) for side in (scaled.a, scaled.b))
        even = np.linspace(0, 1, points)
        # Where sigma nears the circle the locus runs far off, so we follow its bulk.
        bulk = np.nanmedian(abs(self._locus_at(even)))
        upper = self._locus_at(np.union1d(even, even**5))  # a small region lies near z = 0
        upper[~(abs(upper) < _INFINITE * bulk)] = np.nan
        excess = root_radius(np.nan_to_num(self.a - upper[:, None] * self.b)[:, ::-1]) - 1
        loose, strict = (np.nanmax(abs(upper[excess < s]), initial=0) for s in _ON_CIRCLE)
        # A region that shrinks with the tolerance is only a root creeping off the circle.
        self.is_empty = bool(strict <= _SHRUNK * loose or loose < _ON_CIRCLE[1] * bulk)
        self.extent = loose
        self.is_bounded = bool(self.margin(np.array(-_INFINITE * bulk)) >= 0)
        closes_soon = (abs(upper) <= _FAR_OFF * bulk).all()
        self.reach = bulk * (_FAR_OFF if self.is_bounded or closes_soon else _NEARBY)
        self.locus = _mirrored(upper)
        self.boundary = _mirrored(np.where(excess < _ON_CIRCLE[0], upper, np.nan))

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
        slack = _SLACK * min(up[1] - up[0], 1)
        return outline(x, y, self.margin(x + 1j * y[:, None], slack))

    def landmarks(self) -> Floats:
        """What a picture must hold."""
        curve = self.locus if self.is_empty else self.boundary
        return np.append(curve[abs(curve) <= self.reach], 0)


def view_of(regions: Iterable[StabilityRegion]) -> tuple[Range, Range]:
    """A square about them all."""
    points = np.concatenate([region.landmarks() for region in regions])
    half = _PAD * max(np.ptp(points.real) / 2, abs(points.imag).max()) or 1
    middle = (points.real.max() + points.real.min()) / 2
    return (middle - half, middle + half), (-half, half)


def _mirrored(upper: Floats) -> Floats:
    return np.concatenate([upper[::-1].conj(), upper])
