"""From text to the tree of grammar.lark. Each node knows its place, so that errors can show it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any

from ... import _limits as limits
from ..._errors import MethodLabError, shown

_DIALECTS = {
    "plain": "",
    "latex": "%override NAME: LATEX",
    "flattened": "%override NAME: FLATTENED\n%override RUN_ON.3: LOST_SCRIPT",
}
_LOOK_ALIKES = dict(zip("−–‐×·⋅∗÷⁄≈′’∆", "---****//=''Δ"))
_ESCAPES = dict(zip("\f\t\b\r\v\a", "ftbrva"))
_PAIRS = ("()", "[]", "{}", r"\{\}")
_PUNCTUATION = ("OPEN", "CLOSE", "SEPARATOR", "BREAK", "UNDERSCORE", "POWER", "FRAC")
_CONTEXT = 25  # characters on each side of a place that is shown


@dataclass(frozen=True)
class Node:
    """`kind` is a rule or a terminal. `text` is what it says, without decorations."""

    kind: str
    text: str
    start: int
    end: int
    source: str = field(repr=False, compare=False)
    parts: tuple["Node", ...] = ()

    @property
    def written(self) -> str:
        return " ".join(self.source[self.start : self.end].split())

    @property
    def inside(self) -> str:
        """The text of a script or a bracket, without its mark and its brackets."""
        return self.text.lstrip("_^").strip("([{}])")

    def only(self, kind: str) -> "Node | None":
        """The node of this kind that it consists of."""
        if self.kind == kind:
            return self
        return self.parts[0].only(kind) if len(self.parts) == 1 else None

    def made_of(self, parts: Sequence["Node"]) -> "Node":
        return replace(self, parts=tuple(parts), text="".join(part.text for part in parts))

    def gap(self, later: "Node") -> str:
        return self.source[self.end : later.start]

    def through(self, last: "Node") -> "Node":
        return Node("span", "", self.start, last.end, self.source)

    def fault(self, complaint: str) -> MethodLabError:
        quoted = shown(self.written.removeprefix("+").strip())
        return MethodLabError(f"at {_place(self.source, self.start)}, {quoted} {complaint}")


def parse(source: str) -> Node:
    limits.whole(len(source), "the length of a method's formula", 0, limits.METHOD_LENGTH)
    if lost := re.search("\frac|\tfrac|\theta|\tau|\times|\beta|\big|\right|\rho|\v|\a", source):
        raise MethodLabError(
            f"a backslash before {_ESCAPES[lost[0][0]]!r} was taken for an escape. Write LaTeX "
            "as r\"...\" in Python, and in 'single quotes' in TOML"
        )
    text = "".join(map(_usual_form, source))
    return _parsed(text, _dialect(text), source, 0)


def _usual_form(character: str) -> str:
    """One character for one, so that places stay: a minus for a dash, y for an italic y."""
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>", "<compat>")):
        usual = unicodedata.normalize("NFKC", character)
        character = usual if len(usual) == 1 else character
    return _LOOK_ALIKES.get(character, character)


def _dialect(text: str) -> str:
    has_scripts = re.search(r"(?:[_^][{(]+|[\w'][\[(]) ?[^\W\d]+ ?[-+] ?\d+ ?[\])},]", text)
    if not has_scripts and re.search(r"(?:[^\W\d_][ijkmn]|[_^][a-z])[-+]\d", text):
        return "flattened"
    return "latex" if "\\" in text else "plain"


@cache
def _parser(dialect: str) -> Any:
    from lark import Lark  # most users name their methods, and never need it

    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(f"{grammar}\n{_DIALECTS[dialect]}\n", parser="lalr", keep_all_tokens=True)


def _parsed(text: str, dialect: str, source: str, offset: int) -> Node:
    from lark import UnexpectedInput

    try:
        tree = _parser(dialect).parse(text)
    except UnexpectedInput as error:
        has_ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        at = len(text) if has_ended else error.pos_in_stream or 0
        raise _unexpected(source, offset + at) from None
    return _node(tree, source, offset, 0)


def _node(tree: Any, source: str, offset: int, depth: int) -> Node:
    if isinstance(tree, str):
        return _leaf(tree, source, offset)
    depth += tree.data in ("bracket", "top", "bottom")
    limits.whole(depth, "the nesting", 0, limits.FORMULA_DEPTH)
    every = [_node(child, source, offset, depth) for child in tree.children]
    if not every:
        raise MethodLabError("it has no equation")
    first, last = every[0], every[-1]
    if first.kind == "OPEN" and first.text + last.text not in _PAIRS:
        raise last.fault(f"does not close the {first.text} at {_place(source, first.start)}")
    parts = tuple(part for part in every if part.kind not in _PUNCTUATION)
    text = "".join(part.text for part in every).replace(r"\{", "(").replace(r"\}", ")")
    return Node(str(tree.data), text, first.start, last.end, source, parts)


def _leaf(token: Any, source: str, offset: int) -> Node:
    kind, text, start, end = token.type, str(token), token.start_pos, token.end_pos
    if kind in ("SMALL", "RUN_ON"):  # a whole script in one token
        is_high = text[0] == "^" or unicodedata.decomposition(text[0]).startswith("<super>")
        bare = unicodedata.normalize("NFKC", text.lstrip("_^")).replace("−", "-")
        inner = _parsed(f"{{{bare}}}", "plain", source, offset + start - 1).only("bracket")
        if inner is None:
            raise _unexpected(source, offset + start)
        kind, mark = ("sup", "^") if is_high else ("sub", "_")
        return Node(kind, mark + inner.text, offset + start, offset + end, source, (inner,))
    if kind in ("NAME", "CHARACTER"):
        kind, text = ("NUMBER", text) if text.isdigit() else ("NAME", _name(text))
    return Node(kind, _plain(kind, text), offset + start, offset + end, source)


def _name(text: str) -> str:
    text = re.sub(r"^(?:\\?[Dd]elta[ _]?|[Δδ] ?)(?=[txT])", "Δ", text)
    return "l" if text == r"\ell" else re.sub(r"\\\w+\{|\}|\\(?:var)?", "", text)


def _plain(kind: str, text: str) -> str:
    """One spelling for the terminals that have several."""
    match kind:
        case "NUMBER":
            return re.sub(r"…|\\l?dots", "...", re.sub(r"\\,|[dD]0$|_[dw]p|f", "", text))
        case "OPERATOR":
            return "/" if text in ("/", "./", r"\div") else "*"
        case "OPEN" | "CLOSE":
            return text[-2] if len(text) > 2 else text
        case "RELATION":
            return "≥" if re.search(">|≥|ge", text) else "="
        case "PRIMES":
            return "'" * (text.count("'") + text.count("prime"))
        case "STARS":
            return "*" * len(re.findall(r"\*|\\", text))
        case "REMARK":
            return re.sub(r"\\\w+\s*\{|\}", "", text).strip()
        case "POWER":
            return "^"
        case "BREAK":
            return ";"
    return text


def _unexpected(source: str, at: int) -> MethodLabError:
    before, rest = source[:at], source[at:]
    unclosed = [c for o, c in zip("([{", ")]}") if before.count(o) > before.count(c)]
    if not rest.strip():
        complaint = f"a {unclosed[0]} is missing" if unclosed else "a term is missing"
    elif rest[0] == "=":
        complaint = 'each equation needs two sides and one =. Part equations by ";"'
    elif rest[0] in "+-*/^_)]},;":
        complaint = f"a term or a bracket is missing before {rest[0]}"
    else:
        unknown = re.findall(r"\\(?:begin\{\w+\*?\}|[A-Za-z]+)|.", rest[:50], re.DOTALL)[0]
        complaint = f"{unknown} has no place there; leave it out, or write out what it means"
    left, right = (" ".join(part.split()) for part in (before[-_CONTEXT:], rest[:_CONTEXT]))
    return MethodLabError(f'at {_place(source, at)} ("{left} >>>{right}"), {complaint}')


def _place(source: str, at: int) -> str:
    line = f"line {source.count(chr(10), 0, at) + 1}, " if "\n" in source.strip() else ""
    return f"{line}character {at - source.rfind(chr(10), 0, at)}"
