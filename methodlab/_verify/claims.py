"""Reading a claims file into the methods and statements that it holds."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sympy as sp

from .. import _limits as limits
from .._algebra.printed import Printed, read_printed
from .._analysis.constants import checked_setting
from .._errors import MethodLabError, shown
from .._io.documents import check_keys, read_document
from .._io.text import FilePath
from .._methods.method import Method, renamed, require_numbers
from .._methods.names import method_list
from .._methods.rounding import expecting_rounding
from . import facts

FORMAT = 1


@dataclass(frozen=True)
class Claim:
    """`is_spelled_out` if printed coefficients, and not a name, define the method."""

    where: str
    method: Method
    statements: dict[str, Any]
    settings: dict[str, sp.Expr]
    is_spelled_out: bool


def read_claims(path: FilePath) -> tuple[str, list[Claim]]:
    """The source's name, and one Claim for each method of each [[claim]] table."""
    source, tables = _claim_tables(path)
    claims = []
    for number, table in enumerate(tables, start=1):
        place = f"{path}, claim {number}"
        check_keys(table, ("method", "name", "where", *facts.KEYS, *facts.SETTINGS), place)
        try:
            with expecting_rounding():
                claims += _read_claim(table, f"claim {number}", Path(path).parent)
        except MethodLabError as error:
            raise MethodLabError(f"{place}: {error}") from None
    return source, claims


def method_files(path: FilePath) -> list[Path]:
    """The other files that a claims file needs."""
    names = (
        name for table in _claim_tables(path)[1] for name in _method_names(table, Path(path).parent)
    )
    return [name for name in names if isinstance(name, Path)]


def _claim_tables(path: FilePath) -> tuple[str, list[dict[str, Any]]]:
    document = read_document(path, "TOML", FORMAT, ("source", "claim"))
    tables = document.get("claim")
    if not (isinstance(tables, list) and tables and all(isinstance(t, dict) for t in tables)):
        raise MethodLabError(f"{path} holds no claims; begin each one with the line [[claim]]")
    return str(document.get("source", Path(path).name)), tables


def _method_names(table: dict[str, Any], folder: Path) -> list[Any]:
    given = table.get("method", [])
    names = given if isinstance(given, list) else [given]
    return [folder / n if isinstance(n, str) and os.path.isfile(folder / n) else n for n in names]


def _read_claim(table: dict[str, Any], default_where: str, folder: Path) -> list[Claim]:
    statements = {key: _read(key, value) for key, value in table.items() if key in facts.KEYS}
    given = (table.get(key, default) for key, default in zip(facts.SETTINGS, (0, 1, 1)))
    settings = dict(zip(facts.SETTINGS, checked_setting(*given)))
    is_spelled_out = "method" not in table
    if "method" in table:
        methods = method_list(_method_names(table, folder))
    elif "a" in statements and "b" in statements:
        a, b = statements.pop("a"), statements.pop("b")
        methods = [Method(a, b)]
    else:
        raise MethodLabError('it needs a method, as in method = "ab4", or both lists a and b')
    if not statements or not methods:
        raise MethodLabError("it states nothing to check; add a line such as order = 4")
    for method in methods:
        require_numbers(method)
    if "name" in table and len(methods) == 1:
        methods = [renamed(methods[0], str(table["name"]))]
    where = str(table.get("where", default_where))
    return [Claim(where, method, statements, settings, is_spelled_out) for method in methods]


def _read(key: str, value: Any) -> Any:
    if key in facts.COUNTS:
        return limits.whole(value, key, 0, 2 * limits.STEPS)
    if key in facts.YES_OR_NO:
        if not isinstance(value, bool):
            raise MethodLabError(f"{key} must be true or false, without quotes, not {shown(value)}")
        return value
    if key == "start_matrix":
        return [_numbers("each row of start_matrix", row) for row in _listed(key, value)]
    if key == "weights":
        if not (
            isinstance(value, dict) and value and all(n.isdecimal() and len(n) < 9 for n in value)
        ):
            raise MethodLabError('give weights by row number, as in weights.3 = [0, "3/2", "3/2"]')
        return {
            limits.whole(int(n), "a row number", 0, limits.TERMS): _numbers(key, row)
            for n, row in value.items()
        }
    return _numbers(key, value) if key in ("a", "b", *facts.SEQUENCES) else read_printed(value, key)


def _listed(key: str, value: Any) -> list[Any]:
    if not (isinstance(value, list) and 0 < len(value) <= limits.TERMS + 1):
        raise MethodLabError(
            f"{key} must be a list of 1 to {limits.TERMS + 1} entries, not {shown(value)}"
        )
    return value


def _numbers(key: str, value: Any) -> list[Printed]:
    return [read_printed(entry, key) for entry in _listed(key, value)]
