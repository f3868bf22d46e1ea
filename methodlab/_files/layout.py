"""Where a file's data begin, which columns hold numbers, and what they are called."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from .._errors import MethodLabError, did_you_mean, shown, warn
from .numerals import is_moment, is_number, is_sample, looks_numeric, value
from .rows import Row, why_no_table

_UNIT = re.compile(r"\s*([(\[].*|/.*)$")
_INDEX_NAMES = ("", "index", "idx", "id", "i", "no", "no.", "nr", "nr.", "row", "sample", "point")
_MOST_STEP_RATIO = 1.6  # between the steps of a rounded grid
_FEWEST_TELLING_ROWS = 6
_FEWEST_IN_A_COLUMN = 3


@dataclass(frozen=True)
class Layout:
    """`headers` holds each row that names the columns, the likeliest first.

    `clock` holds the columns that give a date or a time together, if they may be x.
    """

    source: str
    data: list[Row]
    numeric: list[int]
    width: int
    headers: list[list[str]]
    clock: list[int]

    def column(self, key: str) -> int:
        """By name, whatever its case, spacing or unit, or else by number, from 1."""
        forms: list[Callable[[str], str]] = [str.strip, _simple, _without_unit]
        for names, form in itertools.product(self.headers, forms):
            found = [j for j, name in enumerate(names) if name and form(name) == form(key)]
            if len(found) > 1:
                raise MethodLabError(
                    f"{self.source} has several columns {shown(key)}; give its number"
                )
            if found:
                return found[0]
        if re.fullmatch(r"\d{1,9}", key.strip()):
            if 1 <= int(key) <= self.width:
                return int(key) - 1
            raise MethodLabError(f"{self.source} has the columns 1 to {self.width}, and no {key}")
        known = [name for names in self.headers for name in names if name]
        absent = f"It has no header that fits its {self.width} columns, so give a number, from 1."
        hint = did_you_mean(key, known) if known else absent
        raise MethodLabError(f"{self.source} has no column {shown(key)}. {hint}")

    def default_columns(self, flag: str) -> list[int]:
        """The first two, past any margin, text labels or row numbers. `flag` chooses x."""

        def has_digits(j: int) -> bool:
            return any(re.search(r"\d", row.cell(j)) for row in self.data)

        first, *others = filter(has_digits, range(self.width))
        is_named_so = self.headers and _simple(self.title(first)) in _INDEX_NAMES
        if (is_named_so and _counts_rows(self.data, first)) or self._is_old_index(first):
            found = f"{self.source}: {self.name(first)} only numbers the rows"
            others = list(itertools.dropwhile(self._is_old_index, others))
            if sum(j in self.numeric for j in others) < 2:
                warn(f"{found}, but is taken for x, so the step is 1. {flag} confirms that")
            else:
                first = others[0]
                warn(f"{found}, so x is taken from {self.name(first)}. {flag} chooses another")
        filled = (
            j
            for j in range(first + 1, self.width)
            if (any(row.cell(j) for row in self.data) or self.title(j))
            and not {first, j} <= set(self.clock)
        )
        return [first, next(filled, first + 1)]

    def _is_old_index(self, column: int) -> bool:
        """pandas keeps an index that it has loaded as the column Unnamed: 0."""
        return self.title(column).startswith("Unnamed: 0") and _counts_rows(self.data, column)

    def title(self, column: int) -> str:
        return self.headers[0][column] if self.headers and column < len(self.headers[0]) else ""

    def name(self, column: int) -> str:
        return f"column {column + 1}" + (f" ({self.title(column)})" if self.title(column) else "")


def find_layout(sample: Sequence[Row], source: str, gaps: bool = False) -> Layout:
    """With `gaps`, the last columns may end early."""
    clock = _clock_columns(sample)
    sample = [_as_numbers(row, clock) for row in sample]
    rows = [row for row in sample if not row.is_comment]
    runs = [list(run) for is_data, run in itertools.groupby(rows, _has_two_numbers) if is_data]
    if sum(map(len, runs)) < 2:
        raise MethodLabError(
            f"{source} holds no table: it needs rows with at least two plain numbers, x and f, "
            f"separated by commas, semicolons, tabs or spaces{why_no_table(rows)}"
        )
    longest = max(runs, key=len)
    counts = Counter(
        j for row in longest for j, cell in enumerate(row.cells) if looks_numeric(cell)
    )
    numeric = sorted(j for j, count in counts.items() if 2 * count > len(longest))
    if len(numeric) < 2:
        raise MethodLabError(
            f"{source}, line {longest[0].line}: the numbers are not in regular columns"
        )
    longest = list(itertools.dropwhile(lambda row: _is_labelled(row, numeric[0]), longest))
    first = _first_data_row(rows, rows.index(longest[0]), numeric)
    if first and all(is_number(rows[first - 1].cell(j)) for j in numeric[1:]):
        line, text = rows[first - 1].line, shown(" ".join(rows[first - 1].cells))
        warn(f"{source}, line {line}: {text} is taken for a title. If it is data, give it an x")
    data = [row for row in rows[first:] if _has_two_numbers(row)]
    width = Counter(len(row.cells) for row in longest).most_common(1)[0][0]
    if gaps:
        width = max(width, min(len(row.cells) for row in data[:_FEWEST_IN_A_COLUMN]))
    above = [row for row in sample if row.line < rows[first].line]
    if above and not above[-1].is_comment:
        _refuse_split_thousands(data, len(above[-1].cells), source)
    headers = _headers(above, data, width, numeric[-1] + 1)
    if not headers and _numbers_the_columns(rows[first], rows[first + 1 :], numeric, source):
        first += 1  # the columns stay unnamed, as we count them from 1
        data, headers = [row for row in data if row.line >= rows[first].line], [[""] * width]
    if not headers and _runs_along_rows(data, numeric):
        raise MethodLabError(
            f"{source}, line {data[0].line}: the data seem to run along rows, as there are "
            f"{len(data)} rows of {len(numeric)} numbers. Transpose them, so that x and f are "
            "columns and each sample is a row"
        )
    if above and not headers and not above[-1].is_comment and 2 <= len(above[-1].cells) < width:
        _refuse_split_decimals(data, len(above[-1].cells), source)
    width = max(width, numeric[-1] + 1, *map(len, headers[:1]))
    data = [rows[first], *data[data[0] is rows[first] :]]
    return Layout(source, data, numeric, width, headers, clock)


def _clock_columns(sample: Sequence[Row]) -> list[int]:
    """A date, a time of day, and AM or PM may each have a cell. After x and f they are labels."""

    def columns(cells: list[str]) -> tuple[int, ...]:
        first = next((j for j, cell in enumerate(cells) if is_moment(cell)), None)
        if first is None or sum(map(looks_numeric, cells[:first])) > 1:
            return ()
        ends = (end for end in (first + 3, first + 2, first + 1) if end <= len(cells))
        last = next(end for end in ends if cells[end - 1] and is_moment(" ".join(cells[first:end])))
        return tuple(range(first, last))

    rows = (row.cells for row in sample if not row.is_comment and is_sample(row.cells))
    found = Counter(map(columns, rows)).most_common(1)
    return list(found[0][0]) if found else []


def _as_numbers(row: Row, clock: list[int]) -> Row:
    """The layout is found as if the clock's first cell held a number that rises."""
    if not clock or not is_moment(row.cell(clock[0])):
        return row
    cells = list(row.cells)
    cells[clock[0]] = f"{row.line}.0"
    return row._replace(cells=cells)


def _numbers_the_columns(top: Row, rest: list[Row], numeric: list[int], source: str) -> bool:
    """Whether the first row is pandas' header for unnamed columns: 0,1 or, over an index, ,0,1."""
    if len(rest) < 2 or not all(map(_has_two_numbers, rest[:2])):
        return False
    cells = top.cells if top.is_spaced else [top.cell(j) for j in numeric]
    names = cells if top.is_spaced else cells[1:]
    if len(names) == len(numeric) - 1 and (top.is_spaced or not cells[0]):
        if all(map(is_number, names)) and list(map(value, names)) == list(range(len(names))):
            return True
        index = [row.cell(numeric[0]) for row in rest[:_FEWEST_TELLING_ROWS]]
        return all(map(str.isdecimal, names)) and index == list(map(str, range(len(index))))
    if cells != list(map(str, range(len(numeric)))):
        return False
    x = [value(row.cell(numeric[0])) for row in rest if is_number(row.cell(numeric[0]))]
    found = f"{source}, line {top.line}: {shown(' '.join(cells))} is taken for"
    if len(x) > 1 and x[0] <= 0 and all(a < b for a, b in itertools.pairwise(x)):
        warn(f"{found} the columns' names. If it is data, write it with decimal points")
        return True
    if not any(cell.isdecimal() for row in rest for cell in row.cells):
        warn(f"{found} data. If it holds the columns' names, begin it with #")
    return False


def _has_two_numbers(row: Row) -> bool:
    return sum(map(is_number, row.cells)) >= 2


def _runs_along_rows(data: list[Row], numeric: list[int]) -> bool:
    """The table is wider than long, and a row looks more like x than any column does."""

    def steps(cells: Iterable[str]) -> list[float]:
        return [b - a for a, b in itertools.pairwise(map(value, filter(is_number, cells)))]

    def is_grid(gaps: list[float]) -> bool:
        return len(gaps) > 1 and 0 < max(gaps) < _MOST_STEP_RATIO * min(gaps)

    if len(numeric) <= max(len(data), 3):
        return False
    # Among many short columns, a later one may be evenly spaced by chance.
    columns = numeric[:1] if len(data) < _FEWEST_TELLING_ROWS else numeric
    if any(is_grid(steps(row.cell(j) for row in data)) for j in columns):
        return False
    return any(min(steps(row.cells)) > 0 for row in data)


def _is_labelled(row: Row, first_column: int) -> bool:
    """A word where x belongs makes a title of numbers too, as in "Range, 0, 10"."""
    lead = row.cell(first_column)
    return bool(re.fullmatch(r"\D*[^\W\d]\D*", lead)) and not looks_numeric(lead)


def _first_data_row(rows: list[Row], inside: int, numeric: list[int]) -> int:
    """A damaged row, or an earlier table, must be reported and not pass for a title."""

    def is_data(row: Row) -> bool:
        filled = [row.cell(j) for j in numeric if row.cell(j)]
        numbers = [cell for cell in filled if looks_numeric(cell)]
        is_unit_row = set(numbers) == {"1"} and len(numbers) < len(filled)
        if not numbers or is_unit_row or _is_labelled(row, numeric[0]):
            return False
        return filled[0] == numbers[0] or len(numbers) > 1

    flags = [is_data(row) for row in rows[: inside + 1]]
    earlier_table = next(
        (
            j
            for j in range(inside - 2)
            if all(map(_has_two_numbers, rows[j : j + 3])) and all(flags[j : j + 3])
        ),
        inside,
    )
    first = earlier_table
    while first and flags[first - 1]:
        first -= 1
    return first


def _headers(above: list[Row], data: list[Row], width: int, needed: int) -> list[list[str]]:
    """Of the rows of words just above the data, names come before units. Comments come last."""
    plain = [row for row in above if not row.is_comment]
    fitting = [_names(row, data, width, needed) for row in plain]
    nearest = list(itertools.takewhile(bool, reversed(fitting)))[:2][::-1]
    comments = [_names(row, data, width, needed) for row in reversed(above) if row.is_comment]
    return list(
        filter(None, [*nearest, *reversed(fitting[: len(fitting) - len(nearest)]), *comments])
    )


def _names(row: Row, data: list[Row], width: int, needed: int) -> list[str]:
    """The row's cells, if they can be lined up with the columns."""
    names = row.cells
    if row.phrases is not None:  # spaces part the columns, and also the words of a name
        with_units = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", " ".join(row.cells))
        names = (
            row.phrases if len(row.phrases) > 1 and len(row.phrases) >= width - 1 else with_units
        )
        names = names if len(names) <= width else []
    elif len(names) > width and len(filled := list(filter(None, names))) == width:
        names = filled  # lined up with extra tabs
    if len(names) == width - 1 >= 2 and _counts_rows(data, 0):
        return ["", *names]  # R and NumPy leave the row numbers without a name
    return names if len(names) >= needed and not _has_two_numbers(row) else []


def _counts_rows(data: list[Row], column: int) -> bool:
    cells = [row.cell(column) for row in data]
    return (
        all(map(str.isdecimal, cells))
        and all(map(is_number, cells))
        and {value(b) - value(a) for a, b in itertools.pairwise(cells)} == {1}
    )


def _refuse_split_decimals(data: list[Row], names: int, source: str) -> None:
    if data[0].phrases is None and not any(
        set(cell) & set(".,") for row in data for cell in row.cells
    ):
        raise MethodLabError(
            f"{source}, line {data[0].line}: ambiguous, as the header has {names} names and the "
            "rows have more cells. If commas mark both decimals and columns, save with semicolons"
        )


def _refuse_split_thousands(data: list[Row], names: int, source: str) -> None:
    """Unquoted, 2,050.5 makes two cells, which the second one's leading zero gives away."""
    for row in data:
        if row.is_spaced or not 2 <= names < len(row.cells):
            continue
        for text in map(",".join, itertools.pairwise(row.cells[1:])):
            if re.fullmatch(r"[-+]?[1-9]\d{0,2},0\d\d(\.\d+)", text):
                raise MethodLabError(
                    f"{source}, line {row.line}: the row has more cells than the header has names, "
                    f"and {text} seems to have a thousands separator; save the file without them"
                )


def _without_unit(name: str) -> str:
    return _simple(_UNIT.sub("", name))


def _simple(name: str) -> str:
    return re.sub(r"[\s_\-#]+", "", name.casefold())
