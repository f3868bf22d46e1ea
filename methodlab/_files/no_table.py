"""What keeps a file with no rows of numbers from being read, in the words of a cure."""

import re
from collections.abc import Sequence

from .._errors import shown
from .clock import cure_for_date, is_moment
from .numerals import is_grouped, is_number
from .rows import Row

_CLOCK_OR_DATE = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d")
_WITH_UNIT = re.compile(r"[-+−]?[\d.,]*\d(e[-+]?\d+)? ?(%|°|[^\W\d])", re.IGNORECASE)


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
