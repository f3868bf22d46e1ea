"""Tables of methods: coefficients and weights, and the choice among all the tables."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace

import sympy as sp

from .. import _limits as limits
from .._errors import MethodLabError, one_of
from .._io.cells import Cell, Math, Style
from .._io.formats import FORMATS
from .._io.table import Table, Tabular
from .._methods.display import common_denominator
from .._methods.method import Method, label
from .._methods.names import MethodLike, method_list
from .._methods.verdicts import require_few_steps
from . import comparison
from .code import LANGUAGES, convention, sides, source_code

CONTENTS = ("coefficients", "start_matrix", "weights", "properties", "constants", "stability")
_IN_TIME = CONTENTS[:3]  # their columns run from old values to new ones
NUMBER_STYLES = ("fractions", "common", "decimals")
ALL_FORMATS = (*FORMATS, *LANGUAGES)
_GLANCE_DIGITS = 6  # enough to compare, and a row fits 100 columns
_ANGLE_DIGITS = 12  # beside exact values, as for a constant that has none

Labelled = tuple[Sequence[Cell], Sequence[sp.Expr]]


def table(
    methods: MethodLike | Iterable[MethodLike] | Tabular,
    what: str = "coefficients",
    format: str = "markdown",
    *,
    numbers: str | None = None,
    digits: int | None = None,
    n: int | None = None,
    newest_first: bool = False,
) -> str:
    """A table of methods, or of a result such as a convergence study or a verification.

    methods: one method or a list. Ranges work: "ab1..6", and by number of steps
        "admissible1..4" or "triples1..4" for the admissible or all (tau, mu, m).
    what: "coefficients", "start_matrix" (the starting weights T), "weights" (row `n` of the
        quadrature weights), "properties", "constants" or "stability" (for ODEs).
    format: "terminal", "markdown", "latex", "html", "csv" or "json". Coefficients also come as
        source code: "python", "c", "fortran", "julia" or "matlab".
    numbers: "fractions", "common" for integers over a common denominator, or "decimals",
        correctly rounded to `digits` significant digits. Giving `digits` implies decimals.
        The default is fractions, but constants and stability are there to be compared, and come
        as six-digit decimals except in CSV and JSON.
    newest_first: start each row of coefficients or weights at the newest value, not the oldest.

    >>> import methodlab as ml
    >>> print(ml.table("ab3", numbers="common"))
    | method | row | denominator | j = 0 | j = 1 | j = 2 | j = 3 |
    | ------ | --- | ----------: | ----: | ----: | ----: | ----: |
    | AB3    | a   |           1 |     0 |     0 |    -1 |     1 |
    | AB3    | b   |          12 |     5 |   -16 |    23 |     0 |
    ...
    """
    one_of(what, CONTENTS, "table")
    one_of(format, ALL_FORMATS, "format")
    is_for_comparing = what in ("constants", "stability") and format not in ("csv", "json")
    if is_for_comparing and numbers is None and digits is None:
        digits = _GLANCE_DIGITS
    numbers = one_of(
        numbers or ("decimals" if digits is not None else "fractions"),
        NUMBER_STYLES,
        "number style",
    )
    if digits is not None:
        digits = limits.whole(digits, "digits", 1, limits.DIGITS)
        if numbers != "decimals":
            raise MethodLabError(f"digits applies to decimals, not to numbers={numbers!r}")
    if n is not None and what != "weights":
        raise MethodLabError("n chooses a row of the weights, so it needs the table of weights")
    if newest_first and (what not in _IN_TIME or isinstance(methods, Tabular)):
        raise MethodLabError(
            "newest first is an order of coefficients or weights, which this table does not list; "
            "leave it out"
        )
    if format in LANGUAGES and (what != "coefficients" or isinstance(methods, Tabular)):
        raise MethodLabError(f"only coefficients are exported as {format}; use csv or json")
    style = Style(decimals=numbers == "decimals", digits=digits)
    if isinstance(methods, Tabular):
        if what != "coefficients":
            raise MethodLabError(f"what={what!r} applies to methods; a result has one table")
        if format == "json" and hasattr(methods, "as_dict"):
            if style.decimals:
                raise MethodLabError("this result's JSON keeps exact values; for decimals use csv")
            return json.dumps(methods.as_dict(), indent=2)
        cells = methods._records() if format == "csv" else methods._table()
        return cells.render(format, style)
    if not (listed := method_list(methods)):
        raise MethodLabError(
            'there are no methods to tabulate; give one, or a range such as "ab1..6"'
        )
    if format in LANGUAGES:
        return source_code(listed, format, numbers, digits, newest_first)
    if what == "properties":
        cells = comparison.properties(listed)
    elif what == "constants":
        cells = comparison.constants(listed, digits, narrow=format == "terminal")
    elif what == "stability":
        cells = comparison.stability(listed)
        if is_for_comparing and digits is None:
            style = replace(style, digits=_ANGLE_DIGITS)
    elif what == "coefficients":
        cells = _coefficients(listed, numbers == "common", newest_first)
    else:
        cells = _weights(listed, what, numbers == "common", n)
        cells = _mirrored(cells) if newest_first else cells
    return cells.render(format, style)


def _coefficients(methods: list[Method], common: bool, newest_first: bool) -> Table:
    rows: list[Labelled] = [
        ((label(m), side), values) for m in methods for side, values in sides(m, newest_first)
    ]
    note = convention(newest_first)
    if not newest_first:
        return _sequences("Coefficients", ("method", "row"), "j = {}", rows, common, note)
    # CSV has neither title nor notes, so the headers too must tell the two orders apart.
    note += " Column r-j holds a(j) and b(j)."
    return _sequences("Coefficients, newest first", ("method", "row"), "r-{}", rows, common, note)


def _weights(methods: list[Method], what: str, common: bool, n: int | None) -> Table:
    rows: list[Labelled]
    for method in methods:
        require_few_steps(method)
    if what == "start_matrix":
        rows = [
            ((label(m), r + 1), row)
            for m in methods
            for r, row in enumerate(m.start_matrix.tolist())
        ]
        return _sequences(
            "Starting weights",
            ("method", Math("r", "r")),
            "s = {}",
            rows,
            common,
            "phi(r) = h sum over s of w(r, s) psi(s).",
        )
    row = max(m.steps + m.lag for m in methods) + 2 if n is None else n
    rows = [((label(m), row), m.weights(row)) for m in methods]
    return _sequences(
        "Quadrature weights",
        ("method", Math("n", "n")),
        "s = {}",
        rows,
        common,
        "phi(n) = h sum over s of w(n, s) psi(s).",
    )


def _sequences(
    title: str, heads: Sequence[Cell], header: str, rows: list[Labelled], common: bool, note: str
) -> Table:
    width = max(len(values) for _, values in rows)
    indices = [Math(header.format(j), header.format(j)) for j in range(width)]
    cells = []
    for labels, values in rows:
        if common:
            scale = common_denominator(values)
            labels, values = [*labels, scale], [sp.expand(value * scale) for value in values]
        cells.append([*labels, *values, *[None] * (width - len(values))])
    heads = [*heads, "denominator"] if common else heads
    return Table(
        title, [*heads, *indices], cells, [note], labels=len(heads), notes_are_caption=True
    )


def _mirrored(table: Table) -> Table:
    """With the columns after the labels in reverse, each under its own header."""
    columns, *rows = (
        [*row[: table.labels], *reversed(row[table.labels :])]
        for row in (table.columns, *table.rows)
    )
    return replace(table, columns=columns, rows=rows)
