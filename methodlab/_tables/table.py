"""A table of cells, which any result can turn itself into."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from .cells import Cell, Style
from .formats import FORMATS


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    float_digits: int = 17  # how many of its floats' digits are right
    labels: int = 1  # how many leading columns say what a row is
    notes_are_caption: bool = False  # LaTeX leaves such notes to the author, as comments
    aligns_points: bool = False  # a terminal sets decimal points one below the other

    def render(self, format: str, style: Style | None = None) -> str:
        return FORMATS[format](self, replace(style or Style(), float_digits=self.float_digits))


class Tabular(ABC):
    """A result that prints as a table, in a terminal and in Jupyter."""

    @abstractmethod
    def _table(self) -> Table: ...

    def _records(self) -> Table:
        """For CSV, where a row must stand without footnotes."""
        return self._table()

    def __str__(self) -> str:
        return self._table().render("terminal")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        return self._table().render("html")
