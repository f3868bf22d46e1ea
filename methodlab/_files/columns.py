"""Chosen columns of a data file as arrays, or an error that names the line and the cause."""

import itertools
import math
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import MethodLabError, shown, warn
from . import numerals
from .layout import Layout, find_layout
from .rows import SAMPLE, Block, Row, read_blocks
from .text import FilePath
from .workbook import Stored, Uncalculated

Roles = Mapping[str, str]  # what the leading columns hold, and the flag that chooses each
X_AND_F: Roles = {"x": "--x-column", "f": "--rhs-column"}


@dataclass(frozen=True)
class Columns:
    source: str
    names: list[str]
    values: list[np.ndarray[Any, Any]]
    lines: Sequence[int]


def read_columns(
    path: FilePath,
    keys: Sequence[str | None],
    decimal_comma: bool = False,
    *,
    gaps: bool = False,
    roles: Roles = X_AND_F,
    progress: Callable[[float], Any] = lambda _: None,
) -> Columns:
    """A key is a column's name or number. For x and f, None means the first two not named.

    With `gaps`, an empty cell is read as NaN instead of being refused.
    """
    source = "standard input" if path == "-" else str(path)
    blocks = read_blocks(path, source)
    sample, rest = _sample(blocks)
    layout = find_layout(sample, source, gaps)
    chosen, unused = _choose(layout, keys, next(iter(roles.values())))
    table = _TableReader(layout, chosen, gaps, roles)
    table.read_rows(itertools.chain(sample, rest))
    for block in blocks:
        if not table.read_at_once(block):
            table.read_rows(block.rows)
        progress(block.done)
    table.report_footer()
    if isinstance(table.columns[0], _ClockReader):
        table.columns[0].count_time(table.lines)
    elif all(numerals.is_compact_date(row.cell(chosen[0])) for row in layout.data):
        warn(
            f"{source}: {layout.name(chosen[0])} is read as plain numbers, which jump at the end "
            "of each month if they are dates. Write dates as 2024-01-31"
        )
    _check_decimal_marks(table.columns, decimal_comma, source)
    if None in keys and unused:
        taken = " and ".join(f"{role} from {layout.name(j)}" for role, j in zip(roles, chosen))
        warn(
            f"{source} has more columns of numbers; {taken.replace(' from ', ' is taken from ', 1)}"
            f". {' and '.join(roles.values())} settle{'s' * (len(roles) == 1)} that"
        )
    values = [np.array(column.values) for column in table.columns]
    return Columns(source, list(map(layout.name, chosen)), values, table.lines)


def _sample(blocks: Iterator[Block]) -> tuple[list[Row], Iterable[Row]]:
    """The first rows, which show the layout, and what is left of their last block."""
    sample, content = [], 0
    for block in blocks:
        for row in block.rows:
            sample.append(row)
            content += not row.is_comment
            if content == SAMPLE:
                return sample, block.rows
    return sample, []


def _choose(layout: Layout, keys: Sequence[str | None], x_flag: str) -> tuple[list[int], list[int]]:
    """The column for each key, and the columns of numbers that could have been meant instead."""
    named = [None if key is None else layout.column(key) for key in keys]
    if (x := named[0]) is None:
        defaults = layout.default_columns(x_flag)
        candidates = [j for j in layout.numeric if j >= defaults[0]]
    else:  # f follows x, unless that is the last column
        after = (layout.clock[-1] if x in layout.clock else x) + 1
        defaults = [x, after if after < layout.width else layout.numeric[0]]
        candidates = layout.numeric
    candidates = [j for j in candidates if j not in layout.clock]
    chosen = [defaults[role] if j is None else j for role, j in enumerate(named)]
    free = [j for j in candidates if j not in named]
    if len(set(chosen)) < len(chosen) and len(free) >= named.count(None):
        chosen = [free.pop(0) if j is None else j for j in named]
    if len(set(chosen)) < len(chosen):
        twice = layout.name(max(chosen, key=chosen.count))
        raise MethodLabError(f"{layout.source}: {twice} is chosen for two roles; name each column")
    return chosen, [j for j in candidates if j not in chosen]


class _TableReader:
    """Rows that begin with words may end the file, but not interrupt the data."""

    def __init__(self, layout: Layout, chosen: list[int], gaps: bool, roles: Roles) -> None:
        self.layout, self.gaps = layout, gaps
        self.columns = [_ColumnReader(layout, column, gaps, roles) for column in chosen]
        x = chosen[0]
        usual = layout.data[len(layout.data) // 2].cell(x)
        self.has_clock = x in layout.clock or numerals.is_moment(usual)
        if self.has_clock:
            self.columns[0] = _ClockReader(layout, x, gaps, roles)
        self.leading = max(chosen[: len(roles)]) + 1
        self.shortened: Row | None = None
        self.lines = array("q")
        self.words: list[Row] = []

    def read_rows(self, rows: Iterable[Row]) -> None:
        first_line, first_column = self.layout.data[0].line, self.layout.numeric[0]
        for row in rows:
            if row.is_comment or row.line < first_line:
                continue
            lead = row.cell(first_column) or row.cells[0]
            if lead and not lead[0].isdigit() and not numerals.looks_numeric(lead):
                self.words.append(row)
                continue
            self._check(row)
            self.lines.append(row.line)
            for column in self.columns:
                column.read(row)

    def read_at_once(self, block: Block) -> bool:
        """Whether the block was read. Anything doubtful is left to `read_rows`, to be named."""
        if self.words or self.shortened or self.has_clock or (numbers := block.numbers()) is None:
            return False
        if numbers.shape[1] != self.layout.width or not np.isfinite(numbers).all():
            return False
        if not block.is_stored and not any("point" in column.styles for column in self.columns):
            return False  # a point may still turn out to mark thousands
        self.lines.frombytes((block.line + np.arange(len(numbers), dtype=np.int64)).tobytes())
        for column in self.columns:
            column.values.frombytes(numbers[:, column.column].tobytes())
        return True

    def report_footer(self) -> None:
        if any(numerals.is_number(cell) for row in self.words for cell in row.cells):
            line = self.words[0].line
            warn(f"{self.layout.source}: the text from line {line} on is taken for a footer")

    def _check(self, row: Row) -> None:
        layout, needed = self.layout, self.layout.numeric[-1] + 1
        if self.words:
            line, text = self.words[0].line, shown(" ".join(self.words[0].cells))
            raise MethodLabError(
                f"{layout.source}, line {line}: {text} interrupts the data. Keep one table in "
                "the file, or begin the line with #"
            )
        if self.gaps:
            self._check_gaps(row)
        elif row.width < needed:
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

    def _check_gaps(self, row: Row) -> None:
        """Between spaces, a gap shifts the cells after it. Only a last column's end is clear."""
        if not row.is_spaced or row.width == 1:
            return
        if row.width < (self.shortened.width if self.shortened else self.layout.width):
            self.shortened = row
        if self.shortened and not self.leading <= row.width <= self.shortened.width:
            raise MethodLabError(
                f"{self.layout.source}, line {self.shortened.line}: a cell is missing, and spaces "
                "do not show which. Write NaN in its place, or save the file with commas"
            )


class _ColumnReader:
    """Keeps the first cell of each way of writing a number, to judge them together."""

    def __init__(self, layout: Layout, column: int, gaps: bool, roles: Roles) -> None:
        self.layout, self.column, self.gaps, self.roles = layout, column, gaps, roles
        self.values = array("d")
        self.styles: dict[str, tuple[int, str]] = {}

    def read(self, row: Row) -> None:
        cell = row.cell(self.column)
        if isinstance(cell, Uncalculated):
            raise MethodLabError(
                f"{self._place(row.line)}: the cell's formula was never calculated. Open the "
                "workbook in a spreadsheet program, recalculate it and save it"
            )
        if numerals.is_number(cell) and math.isfinite(value := numerals.value(cell)):
            self.values.append(value)
            if isinstance(cell, Stored) and "." in cell:
                return
            if "," in cell or "." not in cell or "point" not in self.styles:
                self.styles.setdefault(numerals.style(cell), (row.line, cell))
            return
        if self.gaps and numerals.is_missing(cell):
            self.values.append(math.nan)
            return
        if not cell:
            fault = "the cell is empty; fill it in"
        elif numerals.is_grouped(cell):
            fault = f"{shown(cell)} has a thousands separator; save the file without them"
        elif numerals.looks_numeric(cell):
            cure = "empty the cell to skip it" if self.gaps else "a value is needed in every row"
            fault = f"{shown(cell)} is not a finite number; {cure}"
        elif numerals.is_number(unicodedata.normalize("NFKC", cell)):
            fault = f"{shown(cell)} has full-width or raised characters; type it in plain digits"
        elif numerals.is_moment(cell):
            fault = f"{shown(cell)} is a date or a time, where a number is needed"
        elif cure := numerals.cure_for_date(cell):
            fault = f"{shown(cell)} is not a number; if it is x, {cure}"
        else:
            fault = f"{shown(cell)} is not a number"
        if not self.gaps and numerals.is_missing(cell):
            fault += ", or use methodlab fit, which skips it"
        if not self.values:
            fault += f". If this is the wrong column, give {' and '.join(self.roles.values())}"
        raise MethodLabError(f"{self._place(row.line)}: {fault}")

    def _place(self, line: int) -> str:
        return f"{self.layout.source}, line {line}, {self.layout.name(self.column)}"


class _ClockReader(_ColumnReader):
    """Keeps the text of dates and times, whose meaning only the whole column shows."""

    def __init__(self, layout: Layout, column: int, gaps: bool, roles: Roles) -> None:
        super().__init__(layout, column, gaps, roles)
        self.parts = layout.clock if column in layout.clock else [column]
        self.texts: dict[int, str] = {}

    def read(self, row: Row) -> None:
        cells = [row.cell(j) for j in self.parts]
        if all(numerals.is_missing(cell) or cell == "NaT" for cell in cells) and self.gaps:
            self.values.append(math.nan)
        elif not all(cells):
            raise MethodLabError(f"{self._place(row.line)}: the date or time is empty; fill it in")
        else:
            self.texts[len(self.values)] = " ".join(cells)
            self.values.append(0)

    def count_time(self, lines: Sequence[int]) -> None:
        rows, role = list(self.texts), next(iter(self.roles))
        values, how = numerals.elapsed(
            list(self.texts.values()),
            " ".join(names[self.column] for names in self.layout.headers if names[self.column :]),
            lambda j: self._place(lines[rows[j]]),
            is_lag=role != "x",
        )
        for row, value in zip(rows, values):
            self.values[row] = value
        warn(f"{self.layout.source}: {role} is read from {self.layout.name(self.column)} as {how}")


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
