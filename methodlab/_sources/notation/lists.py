"""a and b as two lists, as in `a = [0, -1, 1]; b = ...` or the repr of a method."""

import ast
import re

from ..._errors import MethodLabError
from .coefficients import Coefficients

_LISTS = re.compile(r"\s*a\s*=(?P<a>[^=]+?)\bb\s*=(?P<b>[^=]+)")
_REPR = re.compile(r"\s*(?:ml\.)?Method\((?P<lists>[^\0]+?)(?:, name=(?P<name>['\"].*))?\)\s*")


def read_lists(text: str) -> Coefficients | None:
    call = _REPR.fullmatch(text)
    if not (lists := _LISTS.fullmatch(call["lists"] if call else text)):
        return None
    a, b = (_entries(lists[side]) for side in "ab")
    return Coefficients(a, b, name=_quoted(call["name"]) if call and call["name"] else None)


def _entries(text: str) -> str:
    text = re.sub("['\"]", "", text).strip().rstrip(",;")
    is_tuple = re.fullmatch(r"\((?:[^()]|\([^()]*\))*\)", text)
    return text[1:-1] if is_tuple else text


def _quoted(text: str) -> str:
    try:
        return str(ast.literal_eval(text))
    except (SyntaxError, ValueError):
        raise MethodLabError("the quotes around its name do not match") from None
