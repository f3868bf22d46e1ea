"""The parts of a verification, folded to the width of a terminal."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from .._tables.escaping import one_line
from .._tables.table import Table

WIDTH = 100
_GAP = 2  # between the columns of a table
_TO_PASTE = "formula = '"


def folded_table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The widest columns give way, and their cells run on in further lines."""
    rows = [list(map(one_line, row)) for row in rows]
    widths = [min(max(map(len, column)), WIDTH) for column in zip(columns, *rows)]
    while sum(widths) + _GAP * (len(widths) - 1) > WIDTH:
        widths[widths.index(max(widths))] -= 1
    lines = [line for row in rows for line in zip_longest(*map(_wrap, row, widths), fillvalue="")]
    return Table("", columns, lines).render("terminal")


def paragraph(text: str) -> str:
    """A formula to paste gets lines of its own, and stays valid TOML if it needs several."""
    prose, found, formula = one_line(text).partition(_TO_PASTE)
    lines = _wrap(prose, WIDTH, indent="  ")
    if found and len(line := f"  {found}{formula}") <= WIDTH:
        lines.append(line)
    elif found:
        parts = _wrap(formula.removesuffix("'"), WIDTH - len("     \\"))
        lines += ['  formula = """\\', *(f"    {part} \\" for part in parts), '  """']
    return "\n".join(lines)


def _wrap(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False)
