"""A data file as numbered rows of text cells: delimited text, .xlsx or .npy."""

import csv
import io
import itertools
import re
import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from .. import _limits as limits
from .._errors import MethodLabError
from .numerals import is_number
from .text import FilePath, decode, read_bytes
from .workbook import cell_text, sheet_cells

SAMPLE = 2000
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//|!)+')  # but not #DIV/0!
_TWO_NUMBERS = re.compile(r"[-+−\d.eEdD]*(?:[\s,;|][-+−\d.eEdD]*)+")


class Row(NamedTuple):
    """`width` includes empty cells at the end. Where spaces part the cells of a row of words,
    `phrases` are its parts between wider gaps."""

    line: int
    cells: list[str]
    width: int
    is_comment: bool = False
    phrases: list[str] | None = None

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def read_rows(path: FilePath, source: str) -> Iterator[Row]:
    """Without the empty rows, and without empty cells at a row's end."""
    content = read_bytes(path, limits.DATA_BYTES)
    if content.startswith(b"\x93NUMPY"):
        rows = _array_rows(content, source)
    elif content.startswith(b"PK\x03\x04"):
        rows = _sheet_rows(content, source)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise MethodLabError(f"{source} is an old .xls workbook; save it as .xlsx or CSV")
    else:
        rows = _text_rows(decode(content, source), source)
    del content
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
        if row.cells:
            yield row


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"^.*$", text, re.MULTILINE))


def _text_rows(text: str, source: str) -> Iterator[Row]:
    content = (line for line in _lines(text) if line.strip() and not _COMMENT.match(line))
    sample = list(itertools.islice(content, SAMPLE))
    try:
        delimiter = max(("\t", ";", ",", "|", None), key=lambda d: _fit(_splitter(d), sample))
        split = _splitter(delimiter)
        for number, line in enumerate(_lines(text), start=1):
            if marker := _COMMENT.match(line):
                line = line[marker.end() :].replace('"', "")
            cells, phrases = split(line), None
            if delimiter is None and number <= 4 * SAMPLE:
                phrases = cells if '"' in line else re.split(r"\s{2,}|\t", line.strip())
            yield Row(number, cells, len(cells), bool(marker), phrases)
    except csv.Error as error:
        raise MethodLabError(f"{source} is not a table of numbers: {error}") from None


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


def _fit(split: Callable[[str], list[str]], lines: list[str]) -> tuple[int, int]:
    """The right delimiter gives the most rows of numbers, and mangles the fewest numbers."""
    rows = [split(line) for line in lines]
    data = [row for row in rows if sum(map(is_number, row)) >= 2]
    mangled = sum(
        1 for row in data for cell in row if _TWO_NUMBERS.fullmatch(cell) and not is_number(cell)
    )
    # Tabs that only line the columns up leave an uneven number of empty cells.
    gaps = sum(row[:-1].count("") for row in data)
    return len(data) - mangled, -gaps if gaps > 1 and len({len(row) for row in data}) > 1 else 0


def _sheet_rows(content: bytes, source: str) -> Iterator[Row]:
    for number, cells in enumerate(sheet_cells(content, source, SAMPLE), start=1):
        yield Row(number, cells, sys.maxsize, bool(cells and _COMMENT.match(cells[0])))


def _array_rows(content: bytes, source: str) -> Iterator[Row]:
    try:
        array = np.load(io.BytesIO(content), allow_pickle=False)
    except Exception as error:  # a damaged header can raise almost anything
        raise MethodLabError(f"cannot read {source} as a NumPy array: {error}") from None
    if array.dtype.names and array.ndim == 1:
        yield Row(0, list(array.dtype.names), len(array.dtype))
    elif array.ndim != 2 or array.dtype.kind not in "iuf":
        raise MethodLabError(
            f"{source} holds an array of shape {array.shape} and type {array.dtype}; it needs "
            "real numbers, in one row for each sample"
        )
    elif array.shape[1] > max(len(array), 16):
        raise MethodLabError(f"{source} has shape {array.shape}; transpose it to one row a sample")
    for number, values in enumerate(array, start=1):
        yield Row(number, list(map(cell_text, values)), len(values))
