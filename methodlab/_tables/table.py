"""A table of cells, which any result can turn itself into."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any

from .cells import Style
from .contents import Contents
from .formats import FORMATS


class Table(Contents):
    def render(self, format: str, style: Style | None = None) -> str:
        style = replace(
            style or Style(), float_digits=self.float_digits, shown_digits=self.shown_digits
        )
        return FORMATS[format](self, style)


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
