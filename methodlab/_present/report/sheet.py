"""How the report of one method or stencil prints, in a terminal and as a table."""

from abc import abstractmethod
from typing import Any

from ..._figures.worst_case import RIGHT_DIGITS
from ..._formulas.display import formula
from ..._formulas.method import Method, label
from ..._formulas.stencil import Stencil
from ..._tables.cells import Cell, Math
from ..._tables.table import Table, Tabular
from ..conventions import derivative
from . import terminal
from .sections import Line, heading


class Sheet(Tabular):
    method: Method | Stencil
    notes: tuple[str, ...]

    @abstractmethod
    def as_dict(self) -> dict[str, Any]: ...

    @abstractmethod
    def _sections(self) -> dict[str, list[Line]]: ...

    @abstractmethod
    def _refusals(self) -> list[str]:
        """The reason for each no, for where there is no room for remarks."""

    def _leading_notes(self) -> int:
        """How many notes must be read before the figures."""
        return 0

    def _formula(self) -> Math:
        nodes = getattr(self.method, "nodes", ())
        return formula(self.method.a, self.method.b, derivative(self.method), nodes)

    def _headline(self) -> str:
        return (f"{self.method.name}: " if self.method.name else "") + self._formula().text

    def _table(self) -> Table:
        rows: list[tuple[Cell, Cell, str]] = []
        for title, lines in self._sections().items():
            rows += [(heading(title), "", ""), *map(_row, lines)]
        return self._with_formula(rows)

    def _records(self) -> Table:
        return self._with_formula(
            [_row(line) for lines in self._sections().values() for line in lines]
        )

    def _with_formula(self, rows: list[tuple[Cell, Cell, str]]) -> Table:
        first = ("formula", self._formula(), "")
        columns = ("property", "value", "remark")
        return Table(label(self.method), columns, [first, *rows], self.notes, RIGHT_DIGITS)

    def __str__(self) -> str:
        first = self._leading_notes()
        blocks = [
            terminal.notes(self.notes[:first]),
            terminal.formula(self._headline()),
            *(terminal.section(title, lines) for title, lines in self._sections().items()),
            terminal.notes(self.notes[first:]),
        ]
        return terminal.page(blocks)

    __repr__ = __str__


def _row(line: Line) -> tuple[Cell, Cell, str]:
    return line.key, line.cell, line.remark
