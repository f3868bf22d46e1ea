"""What keeps a file with no rows of numbers from being read, in the words of a cure."""

import re
from collections.abc import Sequence

from .._errors import shown
from .numerals import is_number
from .rows import Row

_CLOCK_OR_DATE = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d")
_WITH_UNIT = re.compile(r"[-+−]?[\d.,]*\d(e[-+]?\d+)? ?(%|°|[^\W\d])", re.IGNORECASE)


def why_no_table(rows: Sequence[Row]) -> str:
    """The end of a message. A row from the middle is neither a header nor a footer."""
    if not rows:
        return ""
    row = rows[len(rows) // 2]
    cells = [cell for cell in row.cells if cell]
    others = [cell for cell in cells if not is_number(cell)]
    if cells and not others:
        return f". Line {row.line} has only one; add a column of x"
    for cell in others:
        found = f". Line {row.line} has {shown(cell)}"
        if _CLOCK_OR_DATE.search(cell):
            return f"{found}; give x as the time since the start, not as a date or a time of day"
        if _WITH_UNIT.match(cell):
            return f"{found}; move the unit to the header"
    return f". Line {row.line} has {shown(' '.join(cells))}"
