"""Plain text as a stream of numbers, names and signs."""

import re
from dataclasses import dataclass

from ..._errors import MethodLabError, shown

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+|\.\.\.)?"
_TOKEN = re.compile(rf"(?P<number>{_NUMBER})|(?P<name>[^\W\d_][^\W_]*)|(?P<sign>\*\*|\S)")
_CONTEXT = 25  # characters quoted in an error


@dataclass(frozen=True)
class Token:
    kind: str
    text: str
    start: int
    end: int


class Tokens:
    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0
        self._all = [Token(m.lastgroup or "", m[0], *m.span()) for m in _TOKEN.finditer(text)]

    def peek(self, ahead: int = 0) -> Token:
        if self.position + ahead < len(self._all):
            return self._all[self.position + ahead]
        return Token("end", "", len(self.text), len(self.text))

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def accept(self, *signs: str) -> str:
        """The next token if it is one of these, and else an empty string."""
        return self.take().text if self.peek().text in signs else ""

    def since(self, start: Token) -> str:
        return " ".join(self.text[start.start : self.peek().start].split())

    def error(self, complaint: str) -> MethodLabError:
        rest = " ".join(self.text[self.peek().start :][:_CONTEXT].split())
        return MethodLabError(f"{complaint} at {shown(rest) if rest else 'the end'}")
