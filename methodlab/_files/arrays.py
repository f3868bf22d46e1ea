"""A file of complex numbers: a list of them, or a matrix."""

import csv
import io
import re

import numpy as np

from .. import _limits as limits
from .._errors import MethodLabError, shown
from .text import FilePath, decode, read_bytes

_FULL_WIDTH = {chr(0xFF01 + j): chr(ord("!") + j) for j in range(94)}
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " "} | _FULL_WIDTH)
_SIZE = r"(?:\d+[.,]?\d*|[.,]\d+)(?:[eEdD][-+]?\d+)?"
_NUMBER = re.compile(rf"[-+]?{_SIZE}|(?:[-+]?{_SIZE}(?=[-+]))?[-+]?(?:{_SIZE})?[ij]")
_SPACED_SIGN = re.compile(r"(?<=[\d.]) +([-+]) +(?=[\d.][\d.eE+-]*\*?(im|[ijI])\b)")  # -1 + 2i
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//|!|```|sep=.$)')
_MAY_BE_DATA = re.compile(r"(?i)^[-+(.,]*\d|(?<!\w)-\d|\d\.\d|^[-+]?(nan|inf|n/?a|#.*)$")
_PARTS = re.compile(r"(?i)(re|real)(?![a-z])"), re.compile(r"(?i)(im|imag|imaginary)(?![a-z])")

Row = tuple[int, list[str]]


def read_array(path: FilePath) -> tuple[np.ndarray, list[str]]:
    """With a warning if it could be read in another way.

    Columns headed re and im hold the parts of a list, and so do two columns that are no square.
    """
    content = read_bytes(path, limits.DATA_BYTES)
    if content.startswith(b"\x93NUMPY"):
        try:
            return np.load(io.BytesIO(content), allow_pickle=False), []
        except Exception as error:  # a damaged header can raise almost anything
            raise MethodLabError(f"cannot read {path} as a NumPy array: {error}") from None
    text = decode(content, str(path)).translate(_TYPOGRAPHY)
    if text.startswith("%%MatrixMarket"):
        raise MethodLabError(f"{path} is a Matrix Market file; load it with scipy.io.mmread")
    header, rows = _table(text, path)
    if parts := _parts(header):
        if len(header) != len(rows[0][1]):
            raise MethodLabError(
                f"{path} has {len(header)} headings, but {len(rows[0][1])} entries in line "
                f"{rows[0][0]}; give each column one heading, and fill it"
            )
        chosen = [(line, [cells[j] for j in parts]) for line, cells in rows]
        return _joined(_numbers(chosen, path), path), []
    array = _numbers(rows, path)
    if header and min(array.shape) > 1 and np.array_equal(*_as_index(array)):
        raise MethodLabError(f"the first column of {path} seems to count the rows; leave it out")
    if array.shape[1] != 2 or array.imag.any():
        return array, []
    cure = "Head the columns re and im if they are real and imaginary parts"
    if len(array) == 2:
        return array, [f"{path} is read as a 2 by 2 matrix. {cure}; for a matrix, use .npy"]
    return _joined(array, path), [f"{path} is read as one eigenvalue a row. {cure}"]


def _parts(header: list[str]) -> list[int]:
    """The columns of the real and the imaginary parts, if it names both."""
    named = [[j for j, name in enumerate(header) if part.match(name)] for part in _PARTS]
    return sum(named, []) if all(len(columns) == 1 for columns in named) else []


def _as_index(array: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return array[:, 0], np.arange(len(array)) + (array[0, 0] == 1)


def _joined(array: np.ndarray, path: FilePath) -> np.ndarray:
    if array.imag.any():
        raise MethodLabError(f"{path} has a complex number among its real and imaginary parts")
    return array[:, 0] + 1j * array[:, 1]


def _table(text: str, path: FilePath) -> tuple[list[str], list[Row]]:
    """The headings, if there are any, and the rows of numbers."""
    numbered = list(enumerate(_SPACED_SIGN.sub(r"\1", text).split("\n"), start=1))
    lines = [(n, line) for n, line in numbered if line.strip() and not _COMMENT.match(line)]
    last = next((line for _, line in reversed(lines) if re.search(r"\d", line)), "")
    delimiter = next((mark for mark in "\t;|," if mark in last), " ")
    rows = [(n, cells) for n, line in lines if (cells := _cells(line, delimiter, path))]
    start = next((j for j, (_, cells) in enumerate(rows) if _is_data(cells, rows[-1][1])), None)
    if start is None:
        raise MethodLabError(f"{path} has no row of numbers; write them as -1.5 or -1+2i")
    above = [line.lstrip("#%/! ") for _, line in numbered[: rows[start][0] - 1]]
    titles = [cells for line in reversed(above) if (cells := _cells(line, delimiter, path))]
    header = next(filter(_parts, titles), titles[0] if titles else [])
    rows = rows[start:]
    for line, cells in rows:
        if len(cells) != len(rows[0][1]):
            raise MethodLabError(
                f"{path}, line {line}: {len(cells)} entries, but line {rows[0][0]} has "
                f"{len(rows[0][1])}; give rows of one length, and write decimals with a point"
            )
    are_decimals = all(re.fullmatch(r"[-+]?\d+,\d+(e.*)?", ",".join(c), re.I) for _, c in rows)
    if delimiter == "," and are_decimals and len(rows[0][1]) == 2 != len(header):
        raise MethodLabError(
            f"in {path}, {shown(','.join(rows[0][1]))} may be one number or two; write decimals "
            "with a point, or head two columns re,im"
        )
    return header, rows


def _cells(line: str, delimiter: str, path: FilePath) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise MethodLabError(f"{path} is not a table of numbers: {error}") from None
    cells = [cell.strip().strip("'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _plain(cell: str) -> str:
    """NumPy brackets a complex number, but a spreadsheet's (1.5) is negative, and is refused."""
    cell = re.sub(r"^\((.*j)\)$", r"\1", cell)
    return re.sub(r"(?<=[\d.])\*?(im|[iI]|(?<=\*)j)$", "i", cell).replace("+-", "-")


def _is_data(cells: list[str], last: list[str]) -> bool:
    """A first row with a fault must be refused, and not be passed over as a title."""
    if len(cells) == len(last) and any(map(_MAY_BE_DATA.search, cells)):
        return True
    return bool(_NUMBER.fullmatch(_plain(cells[0]))) and (cells[0] not in "ij" or len(last) == 1)


def _numbers(rows: list[Row], path: FilePath) -> np.ndarray:
    return np.array([[_number(cell, line, path) for cell in cells] for line, cells in rows])


def _number(cell: str, line: int, path: FilePath) -> complex:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", cell):
        raise MethodLabError(
            f"{path}, line {line}: the comma of {cell} may mark decimals or thousands; write "
            "decimals with a point, and thousands without a mark"
        )
    if not _NUMBER.fullmatch(text := _plain(cell)):
        raise MethodLabError(
            f"{path}, line {line}: {shown(cell)} is no number; write one as -1.5 or -1+2i"
        )
    return complex(text.translate(str.maketrans("dD,i", "ee.j")))
