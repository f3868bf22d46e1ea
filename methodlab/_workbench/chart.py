"""A small chart in SVG. Matplotlib takes too long for three pictures to follow a drag."""

import html
from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from .._figures.error_model import Floats
from .._present.geometry import Range

_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 10, 22, 36  # margins, in pixels
_KEY_LINE, _LETTER = 16, 6.2
_FAR_OUT = 1e5
_SHAPES = {
    "circle": "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
    "cross": "M-4-4l8 8m0-8l-8 8",
    "halo": "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0",
    "target": "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0M-12 0h8M12 0h-8M0-12v8M0 12v-8",
}


class Chart:
    """Points are complex numbers x + iy, and NaN breaks a line."""

    def __init__(self, x: Range, y: Range, size: tuple[int, int]) -> None:
        self.x, self.y, self.size = x, y, size
        self.width, self.height = size[0] - _LEFT - _RIGHT, size[1] - _TOP - _BOTTOM
        self._parts: list[str] = []
        self._key: list[str] = []

    def pixels(self, points: Floats | complex) -> Floats:
        """From the top left corner of the frame."""
        z = np.asarray(points, complex)
        across = (z.real - self.x[0]) / (self.x[1] - self.x[0]) * self.width
        down = (self.y[1] - z.imag) / (self.y[1] - self.y[0]) * self.height
        return across.clip(-_FAR_OUT, _FAR_OUT) + 1j * down.clip(-_FAR_OUT, _FAR_OUT)

    def point_at(self, across: float, down: float) -> complex:
        """The point in the frame that is nearest to this pixel of the whole picture."""
        x = np.interp(across - _LEFT, (0, self.width), self.x)
        return complex(x, np.interp(down - _TOP, (0, self.height), self.y[::-1]))

    def line(self, points: Floats, colour: str, dashed: bool = False, width: float = 1.5) -> None:
        dash = 'stroke-dasharray="4 3"' if dashed else ""
        style = f'fill="none" stroke="{colour}" stroke-width="{width}" {dash}'
        self._parts.append(f'<path d="{self._path(points)}" {style}/>')

    def area(self, rings: Sequence[Floats], colour: str, opacity: float = 0.25) -> None:
        self._parts.append(f'<path d="{self._rings(rings)}" fill="{colour}" opacity="{opacity}"/>')

    def image(self, source: str, rings: Sequence[Floats]) -> None:
        """It fills the frame, and shows only within the rings."""
        edge = self._rings(rings)
        self._parts += [
            f'<image href="{source}" width="{self.width}" height="{self.height}" '
            'preserveAspectRatio="none"/>',
            f'<path d="M-1-1H{_FAR_OUT}V{_FAR_OUT}H-1Z{edge}" fill="white" fill-rule="evenodd"/>',
            f'<path d="{edge}" fill="none" stroke="black" stroke-width="0.6"/>',
        ]

    def mark(self, point: complex, shape: str, colour: str, fill: str = "none") -> None:
        at = self.pixels(point)
        self._parts.append(
            f'<path class="{shape}" transform="translate({at.real:.1f} {at.imag:.1f})" '
            f'd="{_SHAPES[shape]}" stroke="{colour}" stroke-width="1.6" fill="{fill}"/>'
        )

    def label(self, point: complex, text: str, colour: str = "black", lift: int = 10) -> None:
        """Kept within the frame."""
        at, half = self.pixels(point), len(text) * _LETTER / 2
        x = np.clip(at.real, half, self.width - half)
        y = np.clip(at.imag - lift + (8 if lift < 0 else 0), 11, self.height - 3)
        halo = 'stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'
        self._parts.append(_text(x, y, text, f'fill="{colour}" text-anchor="middle" {halo}'))

    def key(self, text: str, colour: str = "black") -> None:
        """A line of the legend, which stands below the chart."""
        y = self.size[1] + len(self._key) * _KEY_LINE + 10
        self._key.append(_text(_LEFT, y, text, f'fill="{colour}"'))

    def colour_bar(self, colours: Sequence[str], left: str, right: str) -> None:
        """A line of the legend, with a text at each end."""
        y, x = self.size[1] + len(self._key) * _KEY_LINE + 10, _LEFT + len(left) * _LETTER + 4
        cells = (
            f'<rect x="{x + 4 * j:.0f}" y="{y - 9}" width="5" height="10" fill="{colour}"/>'
            for j, colour in enumerate(colours)
        )
        ends = (
            _text(x - 4, y, left, 'text-anchor="end"'),
            _text(x + 4 * len(colours) + 5, y, right, ""),
        )
        self._key.append("".join([*cells, *ends]))

    def svg(self, title: str, x_label: str, y_label: str, is_log: bool = False) -> str:
        """With `is_log`, y holds decimal logarithms."""
        width, height = self.size[0], self.size[1] + len(self._key) * _KEY_LINE
        centred, middle = 'text-anchor="middle"', _LEFT + self.width / 2
        frame = f'x="{_LEFT}" y="{_TOP}" width="{self.width}" height="{self.height}"'
        parts = [
            f'<svg role="img" aria-label="{html.escape(title)}" width="{width}" height="{height}" '
            f'style="background:white;font:11px sans-serif;display:block;user-select:none">',
            f"<svg {frame}>{''.join(self._parts)}</svg>",
            f'<rect {frame} fill="none" stroke="#444"/>',
            _text(middle, 15, title, f'{centred} font-size="13"'),
            _text(middle, self.size[1] - 5, x_label, centred),
            _text(-_TOP - self.height / 2, 11, y_label, f'{centred} transform="rotate(-90)"'),
        ]
        bottom = _TOP + self.height
        for value, text in _ticks(self.x, False):
            x = _LEFT + float(self.pixels(complex(value, 0)).real)
            parts += [_tick(f"{x:.1f} {bottom}v4"), _text(x, bottom + 15, text, centred)]
        for value, text in _ticks(self.y, is_log):
            y = _TOP + float(self.pixels(complex(0, value)).imag)
            parts += [
                _tick(f"{_LEFT} {y:.1f}h-4"),
                _text(_LEFT - 6, y + 4, text, 'text-anchor="end"'),
            ]
        return "".join([*parts, *self._key, "</svg>"])

    def _path(self, points: Floats) -> str:
        at = self.pixels(points)
        is_known = np.isfinite(at)
        follows = np.append(False, is_known[:-1])[is_known].tolist()
        steps = zip(follows, at[is_known].tolist())
        return "".join(f"{'L' if joined else 'M'}{z.real:.1f} {z.imag:.1f}" for joined, z in steps)

    def _rings(self, rings: Sequence[Floats]) -> str:
        return "".join(self._path(ring @ [1, 1j]) + "Z" for ring in rings)


def _text(x: float, y: float, text: str, style: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{html.escape(text)}</text>'


def _tick(path: str) -> str:
    return f'<path d="M{path}" stroke="#444"/>'


def _ticks(ends: Range, is_log: bool) -> list[tuple[float, str]]:
    values = MaxNLocator(5, steps=[1, 2, 5, 10], integer=is_log).tick_values(*ends)
    inside = [float(value) + 0 for value in values if ends[0] <= value <= ends[1]]
    return [(v, f"1e{v:.0f}" if is_log else f"{round(v, 12):.6g}") for v in inside]
