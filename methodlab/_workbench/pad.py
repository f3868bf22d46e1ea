"""A picture that reports where it is clicked or dragged."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets


class Pad(anywidget.AnyWidget):
    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    svg = traitlets.Unicode().tag(sync=True)

    def __init__(self, on_pointer: Callable[[float, float], None]) -> None:
        super().__init__()
        self._on_pointer = on_pointer
        self.on_msg(self._received)

    def _received(self, _: Any, pixel: dict[str, float], __: Any) -> None:
        try:
            self._on_pointer(pixel["across"], pixel["down"])
        finally:
            self.send({})  # ready for the next
