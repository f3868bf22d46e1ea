"""Numbers as instruments and spreadsheets write them."""

import re
from collections.abc import Sequence

from .clock import is_moment

_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "d": "e", "D": "e"})
_NUMBER = re.compile(r"[-+−–]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eEdD][-+−–]?[0-9]+)?")
_GROUPED = re.compile(r"[-+−–]?[1-9][0-9]{0,2}([.,' \u00a0\u202f][0-9]{3})+([.,][0-9]*)?")
_NOT_FINITE = re.compile(r"[-+−]?(nan|inf|infinity|#?n/a|na|#[a-z/0]+[!?])", re.IGNORECASE)
_MISSING = re.compile(r"([-+]?nan|#?n/a|na)?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[-+−–]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_number(cell: str) -> bool:
    return len(cell) < 400 and _NUMBER.fullmatch(cell) is not None


def looks_numeric(cell: str) -> bool:
    """Also what stands in a number's place, such as NaN or 1,234.5."""
    return is_number(cell) or bool(_NOT_FINITE.fullmatch(cell) or is_grouped(cell))


def is_sample(cells: Sequence[str]) -> bool:
    """Whether a row may hold x and f, if only in a form that is then refused by name."""
    numbers = sum(is_number(cell) or is_grouped(cell) for cell in cells)
    return numbers > 1 or (numbers == 1 and any(map(is_moment, cells)))


def is_missing(cell: str) -> bool:
    """Empty, or a program's word for that. #DIV/0! and inf are faults instead."""
    return _MISSING.fullmatch(cell) is not None


def is_grouped(cell: str) -> bool:
    return len(cell) < 400 and _GROUPED.fullmatch(cell) is not None


def style(cell: str) -> str:
    """What a number says of the decimal mark. 1,234 is about 1 in Berlin, but not in Boston."""
    if mark := "comma" if "," in cell else "point" if "." in cell else "":
        return f"{mark} or thousands" if _THOUSANDS.fullmatch(cell) else mark
    return "hundreds" if len(cell.lstrip("-+−")) == 3 else "whole"


def value(cell: str) -> float:
    """Of a cell for which `is_number` holds."""
    try:
        return float(cell)
    except ValueError:
        return float(cell.translate(_TYPOGRAPHY).replace(",", "."))
