"""A cell as pieces of LaTeX between which a line may break, with estimates of their widths.

Widths are in em, for Computer Modern, and err on the wide side.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from .cells import Math
from .escaping import for_latex, for_latex_math, one_line

SPACE = 0.34
_RELUCTANT_BREAK = r"\nolinebreak[3]"
_LETTERS_A_PIECE = 4  # of a word or number that is wider than its column
_CHARACTER_WIDTHS = {
    **dict.fromkeys("ijl.,:;!'|[]", 0.28),
    **dict.fromkeys("frstI()", 0.39),
    **dict.fromkeys("acegoz0123456789/*_^", 0.5),
    **dict.fromkeys("bdhknpquvxy", 0.56),
}
_OTHER_LETTER, _WIDEST_CHARACTER = 0.8, 1.03
_SCRIPT_SCALE = 0.82  # of an index, and of the parts of a fraction
_MATH_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\[A-Za-z]+|\\.|\S")
_MATH_WIDTHS = {
    **dict.fromkeys(("+", "-", "=", "<", ">", r"\le", r"\ge", r"\pm"), 1.3),
    **dict.fromkeys((r"\left", r"\right", r"\mathrm", r"\operatorname", r"\bar", r"\,"), 0.15),
    **dict.fromkeys((",", "\\ "), 0.45),
    r"\sum": 1.25,
}
_MATRIX = re.compile(r"\\begin\{matrix\}(.*?)\\end\{matrix\}")


class Piece(NamedTuple):
    """`joint` goes between the piece before and this one."""

    latex: str
    width: float
    joint: str = " "


def pieces(cell: Math | str, room: float) -> list[Piece]:
    """As few as it takes for each to fit. Mathematics that cannot be broken is set as text."""
    if isinstance(cell, str):
        return [piece for word in one_line(cell).split() for piece in _word(word, room)]
    whole = _maths(cell.latex)
    if whole.width <= room:
        return [whole]
    parts = terms(cell)
    return parts if all(part.width <= room for part in parts) else pieces(cell.text, room)


def terms(cell: Math) -> list[Piece]:
    """Cut before each +, - and = and after each comma, outside all braces."""
    latex = cell.latex.replace(r"\left(", r"\bigl(").replace(r"\right)", r"\bigr)")
    parts, depth = [""], 0
    for token in re.split(r"(\\left\b|\\right\b|\\[{}]|[{}]| [-+=] |,\\ )", latex):
        depth += (token in ("{", r"\left")) - (token in ("}", r"\right"))
        if depth == 0 and token == ",\\ ":
            parts[-1:] = [parts[-1] + ",", ""]
        elif depth == 0 and token in (" + ", " - ", " = "):
            parts.append("{}" + token)
        else:
            parts[-1] += token
    return [_maths(p, r"\allowbreak" if p.startswith("{}") else " ") for p in parts if p]


def joined(parts: list[Piece]) -> str:
    return "".join((part.joint if j else "") + part.latex for j, part in enumerate(parts))


def width(parts: list[Piece]) -> float:
    return sum(part.width for part in parts) + SPACE * sum(p.joint == " " for p in parts[1:])


def _word(word: str, room: float) -> Iterator[Piece]:
    size = len(word) if _text_width(word) <= room else _LETTERS_A_PIECE
    for start in range(0, len(word), size):
        part = word[start : start + size]
        latex = for_latex(part)
        if start == 0:
            latex = re.sub(r"^(\(?)-(?=\d)", r"\1$-$", latex)
            latex = re.sub(r'^(\(?)"(?=.)', r"\1``", latex)
        yield Piece(latex, _text_width(part), _RELUCTANT_BREAK if start else " ")


def _text_width(text: str) -> float:
    def each(character: str) -> float:
        is_wide = character in "mMW%@" or not character.isascii()
        return _CHARACTER_WIDTHS.get(character, _WIDEST_CHARACTER if is_wide else _OTHER_LETTER)

    return sum(each(unicodedata.normalize("NFD", character)[0]) for character in text)


def _maths(latex: str, joint: str = " ") -> Piece:
    # Stacked fractions touch the next row of a matrix unless it is pushed down.
    spaced = _MATRIX.sub(lambda matrix: matrix[0].replace("\\\\", r"\\[2pt]"), latex)
    return Piece(f"${for_latex_math(spaced)}$", _math_width(latex), joint)


def _math_width(latex: str) -> float:
    total = 0.0
    for matrix in _MATRIX.findall(latex):
        columns = zip(*(row.split("&") for row in matrix.split("\\\\")))
        total += sum(max(map(_math_width, column)) + 1.1 for column in columns)
    tokens = iter(_MATH_TOKEN.findall(_MATRIX.sub("", latex)))
    sign = -0.5 if latex.lstrip().startswith("-") else 0  # it has no space around it
    return total + sign + sum(_atom_width(token, tokens) for token in tokens)


def _atom_width(token: str, rest: Iterator[str]) -> float:
    def argument() -> float:
        return _atom_width(next(rest, ""), rest)

    if token == "{":
        return sum(_atom_width(inner, rest) for inner in iter(lambda: next(rest, "}"), "}"))
    if token == r"\frac":
        return _SCRIPT_SCALE * max(argument(), argument()) + 0.25
    if token in ("^", "_"):
        return _SCRIPT_SCALE * argument() + 0.05
    if token in _MATH_WIDTHS:
        return _MATH_WIDTHS[token]
    if token.startswith("\\"):
        return 0.9
    return _text_width(token) + (0.1 if token.isalpha() else 0)
