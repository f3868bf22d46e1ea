"""Ticks of a log scale that read 0.6, wherever that is shorter than a power of ten."""

import math

from matplotlib.ticker import LogFormatterSciNotation

_PLAIN_FROM, _PLAIN_TO = 1e-5, 1e6  # an axis that reaches further keeps to powers of ten
_LEADING_DIGITS = ((0.5, "123456789"), (1, "2346"), (2.2, "25"))  # labelled, up to so many decades


class PlainLog(LogFormatterSciNotation):
    def __init__(self, is_minor: bool) -> None:
        super().__init__()
        self._is_minor = is_minor

    def __call__(self, x: float, pos: int | None = None) -> str:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        if not _PLAIN_FROM < low < high < _PLAIN_TO:
            return super().__call__(x, pos)
        decades = math.log10(high / low)
        wanted = next((digits for most, digits in _LEADING_DIGITS if decades <= most), "")
        return f"{x:g}" if not self._is_minor or f"{x:e}"[0] in wanted else ""
