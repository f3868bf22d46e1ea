"""Chosen columns of a data file as arrays, or an error that names the line and the cause."""

import itertools
import math
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import MethodLabError, shown
from . import numerals
from .layout import Layout, find_layout
from .rows import SAMPLE, Row, read_rows
from .text import FilePath


@dataclass(frozen=True)
class Columns:
    source: str
    names: list[str]
    values: list[np.ndarray[Any, Any]]
    lines: Sequence[int]


def read_columns(
    path: FilePath, keys: Sequence[str | None], decimal_comma: bool = False
) -> Columns:
    """A key is a column's name or number. None at place j means the j-th column of numbers."""
    source = "standard input" if path == "-" else str(path)
    rows = read_rows(path, source)
    sample, content = [], 0
    for row in rows:
        sample.append(row)
        if (content := content + (not row.is_comment)) == SAMPLE:
            break
    layout = find_layout(sample, source)
    chosen = [
        layout.numeric[j] if key is None else layout.column(key) for j, key in enumerate(keys)
    ]
    if len(set(chosen)) < len(chosen):
        twice = layout.name(max(chosen, key=chosen.count))
        raise MethodLabError(f"{source}: {twice} is chosen for two roles; name each column")
    reader = _CellReader(layout)
    values, lines = [array("d") for _ in chosen], array("q")
    for row in _data_rows(itertools.chain(sample, rows), layout):
        lines.append(row.line)
        for column, store in zip(chosen, values):
            store.append(reader.number(row, column))
    reader.check_decimal_marks(decimal_comma)
    return Columns(source, list(map(layout.name, chosen)), list(map(np.array, values)), lines)


def _data_rows(rows: Iterator[Row], layout: Layout) -> Iterator[Row]:
    """Rows without any number may end the file, but not interrupt the data."""
    words: Row | None = None
    needed, first = layout.numeric[-1] + 1, layout.numeric[0]
    for row in rows:
        if row.is_comment or row.line < layout.first_line:
            continue
        cells = row.cells
        if not (len(cells) > first and cells[first][-1:].isdigit()) and not any(
            map(numerals.looks_numeric, cells)
        ):
            words = words or row
            continue
        if words:
            raise MethodLabError(
                f"{layout.source}, line {words.line}: {shown(' '.join(words.cells))} interrupts "
                "the data. Keep one table in the file, or begin the line with #"
            )
        if len(cells) < needed:
            raise MethodLabError(
                f"{layout.source}, line {row.line}: a cell is empty or missing, as there are "
                f"{len(cells)} where other rows have {needed}. Fill it in"
            )
        if (
            len(cells) > layout.width
            and not cells[layout.width].startswith("#")
            and any(map(numerals.is_number, cells[layout.width :]))
        ):
            raise MethodLabError(
                f"{layout.source}, line {row.line}: ambiguous, with {len(cells)} cells where other "
                f"rows have {layout.width}. Does a comma mark a decimal as well as a column?"
            )
        yield row


class _CellReader:
    """Keeps the first cell of each way of marking decimals, to judge them together."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.first: dict[str, tuple[int, str]] = {}

    def number(self, row: Row, column: int) -> float:
        cell = row.cells[column] if column < len(row.cells) else ""
        if numerals.is_number(cell) and math.isfinite(value := numerals.value(cell)):
            if "." in cell:
                self.first.setdefault("point", (row.line, cell))
            elif "," in cell:
                mark = "thousands" if numerals.may_be_thousands(cell) else "comma"
                self.first.setdefault(mark, (row.line, cell))
            return value
        if not cell:
            fault = "the cell is empty; fill it in"
        elif numerals.is_grouped(cell):
            fault = f"{shown(cell)} has a thousands separator; save the file without them"
        elif numerals.looks_numeric(cell):
            fault = f"{shown(cell)} is not a finite number; a value is needed in every row"
        else:
            fault = f"{shown(cell)} is not a number"
        raise MethodLabError(
            f"{self.layout.source}, line {row.line}, {self.layout.name(column)}: {fault}"
        )

    def check_decimal_marks(self, decimal_comma: bool) -> None:
        comma = self.first.get("comma") or self.first.get("thousands")
        if comma and (point := self.first.get("point")):
            raise MethodLabError(
                f"{self.layout.source}, line {max(comma, point)[0]}: ambiguous, as line {comma[0]} "
                f"has {comma[1]} and line {point[0]} has {point[1]}. Use one decimal mark, and no "
                "thousands separators"
            )
        if comma and "comma" not in self.first and not decimal_comma:
            raise MethodLabError(
                f"{self.layout.source}, line {comma[0]}: ambiguous, as the comma in {comma[1]} may "
                "mark decimals or thousands. Give --decimal-comma, or save without separators"
            )
