"""The many ways to write the unknown or its slope at a node.

They are y[n+1], y_{n+1}, u^{n+1}, y(n+1), y(t + h), y'_n, f(t_n, y_n) and f(y_n). Where no letter
serves as the index, whole numbers do, as in y_2.
"""

import re
from collections import Counter

import sympy as sp

from ..._algebra.computed import Decimals
from .markup import ACCENTS
from .terms import BRACKETS, STEP_NAMES, Sum, Term, TermReader, Value, as_number, fault
from .tokens import Token

SLOPE_NAMES = ("f", "F")
TIME_NAMES = ("t", "x")

_SHIFT = r"\s*(?:([^\W\d_]+)\s*[-+]\s*\d|\d+\s*\+\s*([^\W\d_]+)\s*[\])}])"
_SHIFTED_SCRIPT = re.compile(rf"(?:[_^]\s*[{{(]+|(?<=[\w'])\[){_SHIFT}")
_SHIFTED_ARGUMENT = re.compile(rf"(?<=[\w'])\({_SHIFT}+\s*\)")
_AT_A_TIME = re.compile(r"\(\s*[tx]\s*[-+,)]")


def with_clear_indices(text: str) -> str:
    """Mends y_n+1, and the yn+1 and hfn that come of copying from a PDF."""
    if not _SHIFTED_SCRIPT.search(text):
        if run_on := re.search(r"[^\W\d_]([ijkmn])[-+]\d", text):
            text = re.sub(rf"(?<=[^\W\d_]){run_on[1]}(?![^\W\d_])", rf"_{run_on[1]}", text)
        text = re.sub(r"([_^])([a-z][-+]\d+)(?=\s*(?:$|[-+=),\]}]))", r"\1{\2}", text)
    return re.sub(r"(?<![^\W\d])(h|dt)(?=[A-Za-z]'*[_^\[(])", r"\1 ", text)


def index_of(text: str) -> sp.Symbol | None:
    """The letter that is shifted most often."""
    found = _SHIFTED_SCRIPT.findall(text)
    if not found:
        found = [(letter, "") for letter, _ in _SHIFTED_ARGUMENT.findall(text)]
    letters = Counter(first or second for first, second in found)
    return sp.Symbol(letters.most_common(1)[0][0]) if letters else None


class ValueReader(TermReader):
    def __init__(self, side: str, equation: str, decimals: Decimals, step_divides: bool) -> None:
        super().__init__(side, decimals, step_divides)
        self.index = index_of(equation)
        # Vorticity is called omega too, but a step ratio stands in sums such as 1 + omega.
        self.has_ratio = bool(re.search(r"\b1\s*\+[\s\d*]*(omega|ω)", equation))
        self.is_timed = self.index is None and bool(_AT_A_TIME.search(equation))
        self.step_offsets: set[int] = set()
        self.ratio_offsets: set[int] = set()
        self.ratios: set[sp.Symbol] = set()

    def named(self) -> Sum:
        tokens, start = self.tokens, self.tokens.take()
        name, offset = start.text, None
        while True:
            if tokens.accept("'"):
                name += "'"
            elif offset is None and (offset := self._index(start)) is not None:
                continue
            elif tokens.accept("_"):
                name += self.subscript()
            elif label := self._superscript(offset is not None):
                name += label
            else:
                break
        if name in STEP_NAMES and (name != "k" or offset is None):
            self.step_offsets |= set() if offset is None else {offset}
            return [Term(sp.Symbol(name))]
        if self.has_ratio and name in ("omega", "ω") and offset is not None:
            self.ratio_offsets.add(offset)
            self.ratios.add(sp.Symbol(name))
            return [Term(sp.Symbol(name))]
        value = self._call(name, start) if offset is None else Value(name, offset)
        if value is None:
            if set(re.findall(r"\^[\s{(]*([A-Za-z]+)", name)) - set(ACCENTS):  # as in e^{hA}
                raise fault(tokens.since(start), "needs a number as its power")
            return [Term(sp.pi if name == "pi" else sp.Symbol(name))]
        return [Term(sp.S.One, value, tokens.since(start))]

    def _index(self, start: Token) -> int | None:
        """Takes the script or square bracket that comes next, if it holds the index."""
        tokens, mark, before = self.tokens, self.tokens.peek().text, self.tokens.position
        if mark not in ("_", "^", "["):
            return None
        tokens.accept("_", "^")
        inside = self._script()
        is_numbered = self.index is None and not self.is_timed and mark != "^"
        if is_numbered and re.fullmatch(r"-?[0-9]{1,9}", inside):
            return int(inside)
        words = re.findall(r"[^\W\d_]+", inside)
        is_bracket = mark == "[" and bool(re.search(r"[_^\[(]", inside))
        if str(self.index) not in words or is_bracket:
            tokens.position = before
            return None
        shift = re.fullmatch(rf"(?:([0-9]{{1,9}})\+)?{self.index}((?:[-+][0-9]{{1,9}})*)", inside)
        if not shift:
            raise fault(tokens.since(start), f"needs {self.index} plus a whole number as its index")
        return int(shift[1] or 0) + sum(map(int, re.findall("[-+][0-9]+", shift[2])))

    def _script(self) -> str:
        """The next token or bracket as text, without the brackets around it."""
        tokens, start, depth = self.tokens, self.tokens.peek(), 0
        while (token := tokens.take()).kind != "end":
            depth += (token.text in BRACKETS) - (token.text in BRACKETS.values())
            if depth <= 0:
                break
        text = tokens.since(start).replace(" ", "")
        while len(text) > 1 and BRACKETS.get(text[0]) == text[-1]:
            text = text[1:-1]
        return text

    def _superscript(self, has_index: bool) -> str:
        """A label such as that of the predicted y^*, as opposed to a power."""
        tokens, before, start = self.tokens, self.tokens.position, self.tokens.peek()
        if tokens.accept("^"):
            inside, text = self._script(), tokens.since(start)
            if re.fullmatch(r"\*+|[A-Za-z]+", inside) or (has_index and "(" in text):
                return text
        tokens.position = before
        return ""

    def _call(self, name: str, start: Token) -> Value | None:
        """f(t_n, y_n) or y(t + h). None for a parameter times a bracket."""
        tokens = self.tokens
        if tokens.peek().text != "(" or not self._may_be_call(name):
            return None
        arguments = self.bracketed()
        offsets = {self._node(terms) for terms in arguments if not self._is_parameter(terms)}
        names = tuple(term.value.name for terms in arguments for term in terms if term.value)
        if len(offsets) == 1 and (offset := offsets.pop()) is not None:
            return Value(name, offset, names)
        raise fault(
            tokens.since(start),
            "is not taken at one node, as in f(t[n], y[n]). Runge-Kutta and one-leg methods are "
            "no linear multistep methods",
        )

    def _may_be_call(self, name: str) -> bool:
        """Judged from the text, so that no bracket is read twice."""
        before, inside = self.tokens.position, self._script()
        self.tokens.position = before
        if name.rstrip("'") in SLOPE_NAMES or name.endswith("'") or "," in _outermost(inside):
            return True
        if self.is_timed:
            return bool(re.match(r"[tx](?![^\W\d])|[^\W\d]+\([^()]*\)$", inside))
        at_index = rf"{self.index}(?:[-+]\d+)?" if self.index else r"-?\d+"
        if re.fullmatch(at_index, inside):
            return True
        later = rf"(?:[-+][\d*]*(?:{'|'.join(STEP_NAMES)}))?"
        is_one_name = re.fullmatch(rf"(?![fF]\b|[fF]_)[^\W\d][^-+*/]*{later}", _outermost(inside))
        return bool(is_one_name and re.search(rf"[_^\[({{]{at_index}(?![^\W\d_])", inside))

    def _is_parameter(self, terms: Sum) -> bool:
        number = as_number(terms)
        is_name = number is not None and number.is_Symbol
        return is_name and number != self.index and str(number) not in TIME_NAMES

    def _node(self, terms: Sum) -> int | None:
        """The offset of y[n+1], t[n] + h, t + h or n + 1."""
        values = [term for term in terms if term.value]
        rest = sp.Add(*(term.factor for term in terms if not term.value))
        if len(values) > 1 or any(term.factor != 1 for term in values):
            return None
        if values and values[0].value:
            steps = _whole_steps(rest)
            is_time = rest == 0 or values[0].value.name in TIME_NAMES
            return values[0].value.offset + steps if is_time and steps is not None else None
        if self.is_timed:
            shifts = (_whole_steps(rest - sp.Symbol(time)) for time in TIME_NAMES)
            return next((shift for shift in shifts if shift is not None), None)
        shift = rest - (self.index or 0)
        return int(shift) if shift.is_Integer else None


def _whole_steps(time: sp.Expr) -> int | None:
    counts = (time / sp.Symbol(step) for step in STEP_NAMES)
    return next((int(count) for count in counts if count.is_Integer), None)


def _outermost(text: str) -> str:
    """Without what stands in brackets."""
    depth, kept = 0, ""
    for character in text:
        depth += (character in BRACKETS) - (character in BRACKETS.values())
        kept += character if depth == 0 else ""
    return kept
