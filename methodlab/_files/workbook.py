"""The cells of the one visible sheet with data in an .xlsx workbook."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from numbers import Real
from typing import Any

from .. import _limits as limits
from .._errors import MethodLabError, import_extra
from .numerals import is_sample

_MOST_ROWS = 2**20  # of a sheet in Excel
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_CALCULATE_ON_LOAD = re.compile(rb'fullCalcOnLoad="(1|true)"')


class Stored(str):
    """A number that the file holds as one, so its point can only be a decimal point."""


class Uncalculated(str):
    """Stands in for a formula that was saved without its value."""


def cell_text(value: Any) -> str:
    if isinstance(value, Real):
        return Stored(value)
    if isinstance(value, datetime.datetime) and (value.year, value.month) == (1900, 1):
        value -= _DAY_ZERO  # what a duration of a day or more comes as, in a format like mm:ss
    return "" if value is None else str(value).strip()


def sheet_cells(content: bytes, source: str, sample: int) -> Iterator[tuple[list[str], float]]:
    """Each row, empty ones too, and the part of the sheet so far.

    The first `sample` rows of a sheet show whether it holds data.
    """
    openpyxl = import_extra("openpyxl", "excel", "reading .xlsx files")
    try:
        book = _Workbook(openpyxl, content, sample)
        if title := book.data_sheet():
            for number, cells in enumerate(book.rows(title), start=1):
                yield cells, min(number / book.lengths[title], 1)
    except Exception as error:  # openpyxl and its XML parser have many classes
        raise MethodLabError(f"cannot read {source} as an .xlsx workbook: {error}") from None


class _Workbook:
    def __init__(self, openpyxl: Any, content: bytes, sample: int) -> None:
        def load(data_only: bool) -> Any:
            with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
                book = openpyxl.load_workbook(
                    io.BytesIO(content), read_only=True, data_only=data_only
                )
            for sheet in book.worksheets:
                self.lengths[sheet.title] = sheet.max_row or _MOST_ROWS
                sheet.reset_dimensions()  # some programs record a wrong size
            return book

        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_archive(archive)
            parts = [name for name in archive.namelist() if name.endswith(".xml")]
            has_formulas = any(_FORMULA.search(archive.read(n)) for n in parts if "sheets/" in n)
            self.asks_for_calculation = any(
                _CALCULATE_ON_LOAD.search(archive.read(n)) for n in parts if "workbook" in n
            )
        self.sample = sample
        self.lengths: dict[str, int] = {}
        self.values = load(data_only=True)
        self.formulas = load(data_only=False) if has_formulas else None

    def data_sheet(self) -> str | None:
        sheets = [sheet for sheet in self.values.worksheets if self._holds_numbers(sheet.title)]
        visible = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]
        if len(visible) > 1:
            raise MethodLabError(
                f"several sheets hold data ({', '.join(visible)}); hide or delete all but one"
            )
        if sheets and not visible:
            raise MethodLabError(f"its data are on the hidden sheet {sheets[0].title}; unhide it")
        return visible[0] if visible else None

    def rows(self, title: str) -> Iterator[list[str]]:
        if self.formulas is None:
            for values in self.values[title].iter_rows(values_only=True):
                yield list(map(cell_text, values))
            return
        absent = (None, 0) if self._has_only_placeholders(title) else (None,)
        for row in self._cells(title):
            yield [
                Uncalculated("0") if computed and value in absent else cell_text(value)
                for value, computed in row
            ]

    def _cells(self, title: str) -> Iterator[list[tuple[Any, bool]]]:
        """Each value, and whether a formula gives it. One that gives text does not count."""
        assert self.formulas is not None
        for cells, sources in zip(self.values[title].rows, self.formulas[title].rows):
            yield [
                (cell.value, source.data_type == "f" and cell.data_type == "n")
                for cell, source in zip(cells, sources)
            ]

    def _has_only_placeholders(self, title: str) -> bool:
        """XlsxWriter stores 0 for every formula, and leaves the rest to the spreadsheet."""
        rows = itertools.islice(self._cells(title), self.sample)
        results = (value for row in rows for value, computed in row if computed)
        return self.asks_for_calculation and not any(results)

    def _holds_numbers(self, title: str) -> bool:
        rows = itertools.islice(self.rows(title), self.sample)
        return sum(map(is_sample, rows)) >= 2


def _check_archive(archive: zipfile.ZipFile) -> None:
    if all(name.endswith(".npy") for name in archive.namelist()):
        raise MethodLabError("it is an .npz archive; save one array with numpy.save")
    if sum(entry.file_size for entry in archive.infolist()) > limits.DATA_BYTES:
        raise MethodLabError(f"it unpacks to more than the limit of {limits.DATA_BYTES >> 20} MiB")
