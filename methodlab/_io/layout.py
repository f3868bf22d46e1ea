"""Where a file's data begin, which columns hold numbers, and what they are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from .._errors import MethodLabError, did_you_mean, shown
from .numerals import is_number, looks_numeric
from .rows import Row

_UNIT = re.compile(r"\s*([(\[].*|/.*)$")


@dataclass(frozen=True)
class Layout:
    source: str
    first_line: int
    numeric: list[int]
    width: int
    headers: list[list[str]]

    def column(self, key: str) -> int:
        """By name, whatever its case, spacing or unit, or else by number, from 1."""
        for form in (str.strip, _simple, lambda name: _simple(_UNIT.sub("", name))):
            found = {
                j for row in self.headers for j, name in enumerate(row) if form(name) == form(key)
            }
            if len(found) == 1:
                return found.pop()
            if found:
                raise MethodLabError(
                    f"{self.source} has several columns {shown(key)}; give its number"
                )
        if re.fullmatch(r"\d{1,9}", key.strip()):
            if 1 <= int(key) <= self.width:
                return int(key) - 1
            raise MethodLabError(f"{self.source} has the columns 1 to {self.width}, and no {key}")
        names = [name for row in self.headers for name in row if name]
        hint = did_you_mean(key, names) if names else "It has no header, so give a number, from 1."
        raise MethodLabError(f"{self.source} has no column {shown(key)}. {hint}")

    def name(self, column: int) -> str:
        names = [row[column] for row in self.headers if column < len(row) and row[column]]
        return f"column {column + 1}" + (f" ({names[0]})" if names else "")


def find_layout(sample: Sequence[Row], source: str) -> Layout:
    data = [row for row in sample if not row.is_comment and sum(map(is_number, row.cells)) >= 2]
    if len(data) < 2:
        raise MethodLabError(
            f"{source} holds no table: it needs rows with at least two numbers, x and f, "
            "separated by commas, semicolons, tabs or spaces"
        )
    counts = Counter(j for row in data for j, cell in enumerate(row.cells) if looks_numeric(cell))
    numeric = sorted(j for j, count in counts.items() if 2 * count > len(data))
    if len(numeric) < 2:
        raise MethodLabError(
            f"{source}, line {data[0].line}: the numbers are not in regular columns"
        )
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]

    def numbers_in(row: Row) -> list[bool]:
        return [looks_numeric(row.cells[j]) for j in numeric if j < len(row.cells) and row.cells[j]]

    rows = [row for row in sample if not row.is_comment]
    first = next((j for j, row in enumerate(rows) if sum(numbers_in(row)) == len(numeric)), 0)
    # A damaged first row must be reported, and not pass for a header.
    while first and (marks := numbers_in(rows[first - 1])) and (marks[0] or sum(marks) >= 2):
        first -= 1
    above = [row for row in sample if row.line < rows[first].line]
    headers = [cells for row in above if numeric[-1] < len(cells := _names(row, width)) <= width]
    if above and not headers and not above[-1].is_comment and 2 <= len(above[-1].cells) < width:
        _refuse_split_decimals(rows[first], len(above[-1].cells), data, source)
    return Layout(source, rows[first].line, numeric, max(width, numeric[-1] + 1), headers)


def _names(row: Row, width: int) -> list[str]:
    """Where spaces part the columns, they also part a name from its unit."""
    names: list[str] = []
    for cell in row.cells:
        if names and len(row.cells) > width and cell.startswith(("(", "[")):
            names[-1] += f" {cell}"
        else:
            names.append(cell)
    return names


def _refuse_split_decimals(first: Row, names: int, data: list[Row], source: str) -> None:
    if not any("." in cell or "," in cell for row in data for cell in row.cells):
        raise MethodLabError(
            f"{source}, line {first.line}: ambiguous, as the header has {names} names and the rows "
            "have more cells. If commas mark both decimals and columns, save with semicolons"
        )


def _simple(name: str) -> str:
    return re.sub(r"[\s_\-#]+", "", name.casefold())
