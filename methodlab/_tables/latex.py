"""A table as LaTeX that fits the page of an article.

A table that fits as it is stays a plain tabular. A wider one is set small, and its widest columns
wrap. If its numbers still do not fit side by side, the columns go into several tables, each with
the labels again. A table that is taller than a page becomes a longtable.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

from .cells import Math
from .escaping import beyond_pdflatex, one_line
from .typesetting import SPACE, Piece, joined, pieces, terms, width

Content = Math | str


class _Page(NamedTuple):
    """In em, for the narrowest of an article at 10, 11 and 12 pt."""

    width: float
    gap: float  # beside each column


_NORMAL, _SMALL = _Page(32.8, 1.2), _Page(35.4, 0.87)
_PAGE_LINES = 34  # leaves room for a caption at 12 pt
_ROW_LINES = 12  # a page can break only between rows, so a longer cell takes several
_READABLE_LINES = 10  # a column is widened to keep its cells this short
_FRACTION_LINES = 1.25
_WIDEST_WORD, _WIDEST_TERM = 10.0, 21.0  # a column is not widened for more
_PACKAGES = {
    "booktabs": r"\\toprule",
    "amsmath": r"\\(begin\{(.?matrix|cases)|operatorname|text\{|[dt]frac|binom|[lr][vV]ert)",
    "array": r"\\arraybackslash",
    "longtable": r"\\begin\{longtable",
}


@dataclass(frozen=True)
class _Column:
    cells: Sequence[Content]
    is_numeric: bool
    natural: float  # the width at which nothing wraps
    least: float  # the width at which no word or term is broken


def latex_table(
    grid: Sequence[Sequence[Content]],
    numeric: Sequence[bool],
    labels: int,
    comments: Sequence[str],
    notes: Sequence[str],
) -> str:
    """The grid's first row is the header, and its first `labels` columns say what a row is."""
    columns = [_measured(cells, is_numeric) for cells, is_numeric in zip(zip(*grid), numeric)]
    if sum(column.natural + _NORMAL.gap for column in columns) <= _NORMAL.width:
        body = _tabular(columns, [column.natural for column in columns])
    else:
        parts = (_tabular(part, _widths(part)) for part in _side_by_side(columns, labels))
        opening = r"\begingroup\small\setlength{\tabcolsep}{4pt}"
        body = "\n".join([opening, "\n\\par\\medskip\n".join(parts), r"\par\endgroup"])
    if notes:
        lines = (rf"\noindent {joined(pieces(note, _NORMAL.width))}\par" for note in notes)
        body = "\n".join([body, r"\par\smallskip{\footnotesize\raggedright", *lines, "}"])
    header = (f"% {one_line(comment)}" for comment in [*comments, _needs(body)] if comment)
    return "\n".join([*header, body])


def _needs(body: str) -> str:
    packages = ",".join(name for name, sign in _PACKAGES.items() if re.search(sign, body))
    foreign = beyond_pdflatex(body)
    engine = f", and XeLaTeX or LuaLaTeX with a font that has {foreign}" if foreign else ""
    return rf"Needs \usepackage{{{packages}}}{engine}."


def _measured(cells: Sequence[Content], is_numeric: bool) -> _Column:
    def least(cell: Content) -> float:
        if isinstance(cell, str):
            return min(max((p.width for p in pieces(cell, math.inf)), default=0), _WIDEST_WORD)
        whole = width(pieces(cell, math.inf))
        if whole <= _WIDEST_WORD:
            return whole
        widest = max(term.width for term in terms(cell))
        return widest if widest <= _WIDEST_TERM else _WIDEST_WORD

    natural = max(width(pieces(cell, math.inf)) for cell in cells)
    readable = min(natural / _READABLE_LINES, _WIDEST_WORD)
    return _Column(cells, is_numeric, natural, min(max(readable, *map(least, cells)), natural))


def _side_by_side(columns: list[_Column], labels: int) -> list[list[_Column]]:
    """Words stay together, as a row of them cannot be read in parts."""
    if sum(column.is_numeric for column in columns[labels:]) < 2:
        return [columns]
    parts = [columns[: labels + 1]]
    for column in columns[labels + 1 :]:
        if sum(each.least + _SMALL.gap for each in [*parts[-1], column]) > _SMALL.width:
            parts.append(columns[:labels])
        parts[-1].append(column)
    return [parts[0], *(_without_empty_rows(part, labels) for part in parts[1:])]


def _without_empty_rows(part: list[_Column], labels: int) -> list[_Column]:
    """A short method has ended before the later parts."""
    is_filled = [any(row) for row in zip(*(column.cells for column in part[labels:]))]
    return [replace(column, cells=list(compress(column.cells, is_filled))) for column in part]


def _widths(columns: list[_Column]) -> list[float]:
    """Narrow columns stay whole, and the wide ones share the rest evenly."""
    room = _SMALL.width - _SMALL.gap * len(columns)
    bounds = [(column.least, column.natural) for column in columns]
    if sum(column.least for column in columns) > room:
        bounds = [(0, column.least) for column in columns]
    level = room
    while sum(widths := [min(max(level, low), high) for low, high in bounds]) > room:
        level *= 0.99
    return widths


def _tabular(columns: list[_Column], widths: list[float]) -> str:
    rows = [list(_rows(cells, widths)) for cells in zip(*(column.cells for column in columns))]
    header = [r"\toprule", *(text for text, _ in rows[0]), r"\midrule"]
    body = [text for row in rows[1:] for text, _ in row]
    alignment = "".join(map(_alignment, columns, widths))
    if sum(height for row in rows for _, height in row) <= _PAGE_LINES:
        opening, closing = rf"\noindent\begin{{tabular}}{{{alignment}}}", r"\end{tabular}"
        return "\n".join([opening, *header, *body, r"\bottomrule", closing])
    head = [rf"\begin{{longtable}}[l]{{{alignment}}}", *header, r"\endhead"]
    return "\n".join([*head, r"\bottomrule", r"\endfoot", *body, r"\end{longtable}"])


def _alignment(column: _Column, room: float) -> str:
    if room >= column.natural:
        return "r" if column.is_numeric else "l"
    side = r"\raggedleft" if column.is_numeric else r"\raggedright"
    return rf">{{{side}\arraybackslash}}p{{{room / _SMALL.width:.3f}\linewidth}}"


def _rows(cells: Sequence[Content], widths: list[float]) -> Iterator[tuple[str, float]]:
    """The rows of LaTeX for one row of cells, each with its height in lines."""
    wrapped = [_lines(pieces(cell, room), room) for cell, room in zip(cells, widths)]
    for start in range(0, max(1, *map(len, wrapped)), _ROW_LINES):
        shares = [lines[start : start + _ROW_LINES] for lines in wrapped]
        text = " & ".join(joined([piece for line in share for piece in line]) for share in shares)
        height = max(1, *map(len, shares)) + text.count("\\\\")
        if r"\frac" in text:  # stacked fractions touch the next row unless it is pushed down
            yield text + r" \\[2pt]", height * _FRACTION_LINES
        else:
            yield text + r" \\", height


def _lines(parts: list[Piece], room: float) -> list[list[Piece]]:
    """About as TeX will break them."""
    lines: list[list[Piece]] = []
    for part in parts:
        if not lines or width([*lines[-1], part]) > room + SPACE / 2:
            lines.append([])
        lines[-1].append(part)
    return lines
