"""Method files: JSON with a format version, a name and the exact coefficients."""

import json
from collections.abc import Sequence
from typing import Any

import sympy as sp

from .._algebra.expressions import parse
from .._errors import MethodLabError
from .._files.atomic import write_text
from .._files.documents import read_document
from .._files.text import FilePath

FORMAT = 1


def write_method(
    path: FilePath, name: str | None, a: Sequence[sp.Expr], b: Sequence[sp.Expr]
) -> None:
    write_text(path, method_text(name, a, b))


def method_text(name: str | None, a: Sequence[sp.Expr], b: Sequence[sp.Expr]) -> str:
    entries = {"format": FORMAT, "name": name, "a": list(map(_text, a)), "b": list(map(_text, b))}
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in entries.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def read_method(path: FilePath) -> dict[str, Any]:
    """The arguments of `Method`."""
    document = read_document(path, "JSON", FORMAT, ("name", "a", "b"))
    for key in "ab":
        if not isinstance(document.get(key), list):
            raise MethodLabError(f'{path} needs a list such as "{key}": ["-1", "1"]')
    return {key: document.get(key) for key in ("a", "b", "name")}


def _text(value: sp.Expr) -> str:
    """Refuses what would not open again, such as a parameter named `e`."""
    text = str(value.subs(sp.GoldenRatio, (1 + sp.sqrt(5)) / 2))
    names = {str(symbol) for symbol in value.free_symbols}
    try:
        if {str(symbol) for symbol in parse(text).free_symbols} == names:
            return text
        reason = "a name in it would be read as something else; rename the parameter"
    except MethodLabError as error:
        reason = str(error)
    raise MethodLabError(f"the coefficient {text[:70]} cannot be saved: {reason}")
