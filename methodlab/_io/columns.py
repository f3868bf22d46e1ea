"""Chosen columns of a data file as arrays, or an error that names the line and the cause."""

import itertools
import math
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import MethodLabError, shown, warn
from . import numerals
from .layout import Layout, find_layout
from .rows import SAMPLE, Row, read_rows
from .text import FilePath
from .workbook import Stored, Uncalculated


@dataclass(frozen=True)
class Columns:
    source: str
    names: list[str]
    values: list[np.ndarray[Any, Any]]
    lines: Sequence[int]


def read_columns(
    path: FilePath, keys: Sequence[str | None], decimal_comma: bool = False
) -> Columns:
    """A key is a column's name or number. For x and f, None means the first two not named."""
    source = "standard input" if path == "-" else str(path)
    rows = read_rows(path, source)
    sample, content = [], 0
    for row in rows:
        sample.append(row)
        if (content := content + (not row.is_comment)) == SAMPLE:
            break
    layout = find_layout(sample, source)
    chosen, unused = _choose(layout, keys)
    readers = [_ColumnReader(layout, column) for column in chosen]
    lines = array("q")
    for row in _data_rows(itertools.chain(sample, rows), layout):
        lines.append(row.line)
        for reader in readers:
            reader.read(row)
    _check_decimal_marks(readers, decimal_comma, source)
    if None in keys and unused:
        warn(
            f"{source} has more columns of numbers; x is taken from {layout.name(chosen[0])} and f "
            f"from {layout.name(chosen[1])}. --x-column and --rhs-column settle that"
        )
    values = [np.array(reader.values) for reader in readers]
    return Columns(source, list(map(layout.name, chosen)), values, lines)


def _choose(layout: Layout, keys: Sequence[str | None]) -> tuple[list[int], list[int]]:
    """The column for each key, and the columns of numbers that could have been meant instead."""
    named = [None if key is None else layout.column(key) for key in keys]
    if (x := named[0]) is None:
        defaults = layout.default_columns()
        candidates = [j for j in layout.numeric if j >= defaults[0]]
    else:  # f follows x, unless that is the last column
        defaults = [x, x + 1 if x + 1 < layout.width else layout.numeric[0]]
        candidates = layout.numeric
    chosen = [defaults[role] if j is None else j for role, j in enumerate(named)]
    free = [j for j in candidates if j not in named]
    if len(set(chosen)) < len(chosen) and len(free) >= named.count(None):
        chosen = [free.pop(0) if j is None else j for j in named]
    if len(set(chosen)) < len(chosen):
        twice = layout.name(max(chosen, key=chosen.count))
        raise MethodLabError(f"{layout.source}: {twice} is chosen for two roles; name each column")
    return chosen, [j for j in candidates if j not in chosen]


def _data_rows(rows: Iterator[Row], layout: Layout) -> Iterator[Row]:
    """Rows that begin with words may end the file, but not interrupt the data."""
    words: list[Row] = []
    first_line, needed, first = layout.data[0].line, layout.numeric[-1] + 1, layout.numeric[0]
    for row in rows:
        if row.is_comment or row.line < first_line:
            continue
        lead = row.cell(first) or row.cells[0]
        if lead and not lead[0].isdigit() and not numerals.looks_numeric(lead):
            words.append(row)
            continue
        if words:
            raise MethodLabError(
                f"{layout.source}, line {words[0].line}: {shown(' '.join(words[0].cells))} "
                "interrupts the data. Keep one table in the file, or begin the line with #"
            )
        if row.width < needed:
            raise MethodLabError(
                f"{layout.source}, line {row.line}: a cell is empty or missing, as there are "
                f"{row.width} where other rows have {needed}. Fill it in, or if the line holds no "
                "data, begin it with #"
            )
        if len(row.cells) > layout.width:
            extra = itertools.takewhile(lambda cell: cell[:1] != "#", row.cells[layout.width :])
            if any(map(numerals.is_number, extra)):
                raise MethodLabError(
                    f"{layout.source}, line {row.line}: ambiguous, with {len(row.cells)} cells "
                    f"where other rows have {layout.width}. Does a comma mark a decimal as well "
                    "as a column?"
                )
        yield row
    if any(numerals.is_number(cell) for row in words for cell in row.cells):
        warn(f"{layout.source}: the text from line {words[0].line} on is taken for a footer")


class _ColumnReader:
    """Keeps the first cell of each way of writing a number, to judge them together."""

    def __init__(self, layout: Layout, column: int) -> None:
        self.layout, self.column = layout, column
        self.values = array("d")
        self.styles: dict[str, tuple[int, str]] = {}

    def read(self, row: Row) -> None:
        cell = row.cell(self.column)
        if isinstance(cell, Uncalculated):
            raise MethodLabError(
                f"{self._place(row)}: the cell's formula was never calculated. Open the workbook "
                "in a spreadsheet program, recalculate it and save it"
            )
        if numerals.is_number(cell) and math.isfinite(value := numerals.value(cell)):
            self.values.append(value)
            if isinstance(cell, Stored) and "." in cell:
                return
            if "," in cell or "." not in cell or "point" not in self.styles:
                self.styles.setdefault(numerals.style(cell), (row.line, cell))
            return
        if not cell:
            fault = "the cell is empty; fill it in"
        elif numerals.is_grouped(cell):
            fault = f"{shown(cell)} has a thousands separator; save the file without them"
        elif numerals.looks_numeric(cell):
            fault = f"{shown(cell)} is not a finite number; a value is needed in every row"
        else:
            fault = f"{shown(cell)} is not a number"
        if not self.values:
            fault += ". If this is the wrong column, give --x-column and --rhs-column"
        raise MethodLabError(f"{self._place(row)}: {fault}")

    def _place(self, row: Row) -> str:
        return f"{self.layout.source}, line {row.line}, {self.layout.name(self.column)}"


def _check_decimal_marks(readers: list[_ColumnReader], decimal_comma: bool, source: str) -> None:
    seen = {style: first for reader in readers for style, first in reader.styles.items()}
    comma, point = (
        seen.get(mark) or seen.get(f"{mark} or thousands") for mark in ("comma", "point")
    )
    if comma and point:
        raise MethodLabError(
            f"{source}, line {max(comma, point)[0]}: ambiguous, as line {comma[0]} has {comma[1]} "
            f"and line {point[0]} has {point[1]}. Use one decimal mark, and no thousands separators"
        )
    if comma and "comma" not in seen and not decimal_comma:
        raise MethodLabError(
            f"{source}, line {comma[0]}: ambiguous, as the comma in {comma[1]} may mark decimals "
            "or thousands. Give --decimal-comma, or save without separators"
        )
    if (
        point
        and "point" not in seen
        and any({"hundreds", "point or thousands"} <= r.styles.keys() for r in readers)
    ):
        raise MethodLabError(
            f"{source}, line {point[0]}: ambiguous, as among whole hundreds the point in "
            f"{point[1]} may mark thousands. Save without separators, or with decimals in "
            "every cell"
        )
