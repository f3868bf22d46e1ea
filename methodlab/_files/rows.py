"""A data file as numbered rows of text cells: delimited text, .xlsx or .npy."""

import csv
import io
import itertools
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import _limits as limits
from .._errors import MethodLabError, shown
from .numerals import cure_for_date, is_grouped, is_moment, is_number, is_sample
from .text import FilePath, decode, read_bytes
from .workbook import cell_text, sheet_cells

Numbers = np.ndarray[Any, Any]

SAMPLE = 2000
_BLOCK_CHARACTERS, _BLOCK_ROWS = 2**16, 2**11  # few enough that one odd line costs little
_PLAIN = re.compile(r"[-+0-9.eE,;| \t\n]*")
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//|!)+')  # but not #DIV/0!
_TWO_NUMBERS = re.compile(r"[-+−\d.eEdD]*(?:[\s,;|][-+−\d.eEdD]*)+")
_CLOCK_OR_DATE = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d")
_WITH_UNIT = re.compile(r"[-+−]?[\d.,]*\d(e[-+]?\d+)? ?(%|°|[^\W\d])", re.IGNORECASE)


class Row(NamedTuple):
    """`width` includes empty cells at the end. Where spaces part the cells of a row of words,
    `phrases` are its parts between wider gaps."""

    line: int
    cells: list[str]
    width: int
    is_comment: bool = False
    phrases: list[str] | None = None
    is_spaced: bool = False  # then an empty cell leaves no trace

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Block(NamedTuple):
    """Rows that follow each other. Where they hold nothing but plain numbers, `numbers` gives
    them much faster than `rows`; otherwise it gives None. `done` is the part of the file so far."""

    line: int
    rows: Iterator[Row]
    done: float
    numbers: Callable[[], Numbers | None] = lambda: None
    is_stored: bool = False  # as numbers, not as text


def read_blocks(path: FilePath, source: str) -> Iterator[Block]:
    """Without the empty rows, and without empty cells at a row's end."""
    content = read_bytes(path, limits.DATA_BYTES)
    if content.startswith(b"\x93NUMPY"):
        blocks = _array_blocks(content, source)
    elif content.startswith(b"PK\x03\x04"):
        blocks = _sheet_blocks(content, source)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise MethodLabError(f"{source} is an old .xls workbook; save it as .xlsx or CSV")
    else:
        blocks = _text_blocks(decode(content, source), source)
    return (block._replace(rows=_trimmed(block.rows)) for block in blocks)


def _trimmed(rows: Iterator[Row]) -> Iterator[Row]:
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
        if row.cells:
            yield row


def _text_blocks(text: str, source: str) -> Iterator[Block]:
    delimiter = _delimiter(text, source)
    start, line = 0, 1
    while start < len(text):
        end = text.find("\n", start + _BLOCK_CHARACTERS) + 1 or len(text)
        part = text[start:end].removesuffix("\n")
        rows = _text_rows(part, line, delimiter, source)
        yield Block(line, rows, end / len(text), partial(_plain_numbers, part, delimiter))
        start, line = end, line + part.count("\n") + 1


@contextmanager
def _csv_errors(source: str) -> Iterator[None]:
    try:
        yield
    except csv.Error as error:
        raise MethodLabError(f"{source} is not a table of numbers: {error}") from None


def _delimiter(text: str, source: str) -> str | None:
    lines = (match[0] for match in re.finditer(r"^.*$", text, re.MULTILINE))
    content = (line for line in lines if line.strip() and not _COMMENT.match(line))
    sample = list(itertools.islice(content, SAMPLE))
    with _csv_errors(source):
        return max(("\t", ";", ",", "|", None), key=lambda d: _fit(d, sample))


def _text_rows(text: str, first: int, delimiter: str | None, source: str) -> Iterator[Row]:
    split = _splitter(delimiter)
    with _csv_errors(source):
        for number, line in enumerate(text.split("\n"), start=first):
            if marker := _COMMENT.match(line):
                line = line[marker.end() :].replace('"', "")
            cells, phrases = split(line), None
            if delimiter is None and number <= 4 * SAMPLE:
                phrases = cells if '"' in line else re.split(r"\s{2,}|\t", line.strip())
            yield Row(number, cells, len(cells), bool(marker), phrases, delimiter is None)


def _plain_numbers(text: str, delimiter: str | None) -> Numbers | None:
    if not text.strip() or not _PLAIN.fullmatch(text):
        return None
    lines = text.split("\n")
    try:
        numbers = np.loadtxt(lines, delimiter=delimiter, ndmin=2)
    except ValueError:
        return None
    return numbers if len(numbers) == len(lines) else None  # empty lines would shift the others


def _splitter(delimiter: str | None) -> Callable[[str], list[str]]:
    def split(line: str) -> list[str]:
        if delimiter is None:
            line = " ".join(line.split())
        if '"' in line:
            cells = next(csv.reader([line], delimiter=delimiter or " ", skipinitialspace=True))
        else:
            cells = line.split(delimiter)
        if "'" in line:
            return [cell.strip().strip("'") for cell in cells]
        return list(map(str.strip, cells))

    return split


def _fit(delimiter: str | None, lines: list[str]) -> tuple[int, int]:
    """The right delimiter gives the most rows of numbers, and mangles the fewest numbers."""

    def is_mangled(cell: str) -> bool:
        if is_number(cell) or not _TWO_NUMBERS.fullmatch(cell):
            return False
        # Commas cut "1,5 100,5" into cells of which one looks like five thousand one hundred.
        return not is_grouped(cell) or (delimiter == "," and cell.replace(" ", "").isdecimal())

    rows = list(map(_splitter(delimiter), lines))
    data = [row for row in rows if is_sample(row)]
    mangled = sum(is_mangled(cell) for row in data for cell in row)
    # Tabs that only line the columns up leave an uneven number of empty cells.
    gaps = sum(row[:-1].count("") for row in data)
    return len(data) - mangled, -gaps if gaps > 1 and len({len(row) for row in data}) > 1 else 0


def _sheet_blocks(content: bytes, source: str) -> Iterator[Block]:
    for number, (cells, done) in enumerate(sheet_cells(content, source, SAMPLE), start=1):
        row = Row(number, cells, sys.maxsize, bool(cells and _COMMENT.match(cells[0])))
        yield Block(number, iter([row]), done)


def _array_blocks(content: bytes, source: str) -> Iterator[Block]:
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except Exception as error:  # a damaged header can raise almost anything
        raise MethodLabError(f"cannot read {source} as a NumPy array: {error}") from None
    if array.dtype.names and array.ndim == 1:
        yield Block(0, iter([Row(0, list(array.dtype.names), len(array.dtype))]), 0)
    elif array.ndim != 2 or array.dtype.kind not in "iuf":
        raise MethodLabError(
            f"{source} holds an array of shape {array.shape} and type {array.dtype}; it needs "
            "real numbers, in one row for each sample"
        )
    elif array.shape[1] > max(len(array), 16):
        raise MethodLabError(f"{source} has shape {array.shape}; transpose it to one row a sample")
    for start in range(0, len(array), _BLOCK_ROWS):
        part = array[start : start + _BLOCK_ROWS]
        rows = (
            Row(number, list(map(cell_text, values)), len(values))
            for number, values in enumerate(part, start=start + 1)
        )
        done = (start + len(part)) / len(array)
        yield Block(start + 1, rows, done, partial(_doubles, part), is_stored=True)


def _doubles(array: Numbers) -> Numbers | None:
    """A single-precision number is read as the decimal that it prints as, so not here."""
    return array if array.dtype == np.float64 else None


def why_no_table(rows: Sequence[Row]) -> str:
    """The end of a message. A row from the middle is neither a header nor a footer."""
    if not rows:
        return ""
    row = rows[len(rows) // 2]
    cells = [cell for cell in row.cells if cell]
    others = [cell for cell in cells if not (is_number(cell) or is_moment(cell))]
    if len(cells) == 1 and is_number(cells[0]):
        return f". Line {row.line} has only one; add a column of x"
    if cells and all(map(is_moment, cells)):
        return f". Line {row.line} has only a date or a time; add a column of f"
    for cell in others:
        found = f". Line {row.line} has {shown(cell)}"
        if is_grouped(cell):
            return f"{found}, with a thousands separator; save the file without them"
        if cure_for_date(cell) or _CLOCK_OR_DATE.search(cell):
            cure = cure_for_date(cell) or "write times as 13:05:00 or 2024-01-31 13:05:00"
            return f"{found}; {cure}, or give x as the time since the start"
        if _WITH_UNIT.match(cell):
            return f"{found}; move the unit to the header"
    return f". Line {row.line} has {shown(' '.join(cells))}"
