"""One side of an equation as a sum of terms, each a factor times at most one value like y[n+1].

Products may be implied, and go from left to right: h/2 (...) is (h/2) times the bracket.
"""

from dataclasses import dataclass, replace

import sympy as sp

from ... import _limits as limits
from ..._algebra.computed import Decimals
from ..._algebra.expressions import FUNCTIONS, checked, raised
from ..._errors import MethodLabError, shown
from .markup import FUNCTION_NAMES
from .tokens import Token, Tokens

STEP_NAMES = ("h", "dt", "Δt", "Δx", "ΔT", "dx", "H", "k", "tau", "τ")
BRACKETS = {"(": ")", "[": "]", "{": "}"}


@dataclass(frozen=True)
class Value:
    """`offset` counts steps from the index. `arguments` names what a slope is taken at."""

    name: str
    offset: int
    arguments: tuple[str, ...] = ()


@dataclass(frozen=True)
class Term:
    factor: sp.Expr
    value: Value | None = None
    source: str = ""


Sum = list[Term]


def fault(source: str, complaint: str) -> MethodLabError:
    return MethodLabError(f"the term {shown(source.removeprefix('+').strip())} {complaint}")


def as_number(terms: Sum) -> sp.Expr | None:
    return None if any(term.value for term in terms) else sp.Add(*(t.factor for t in terms))


def scaled(terms: Sum, factor: sp.Expr | int) -> Sum:
    return [replace(term, factor=checked(term.factor * factor)) for term in terms]


class TermReader:
    """Knows numbers and parameters; a subclass adds values. With `step_divides`, /2h is /(2h)."""

    def __init__(self, text: str, decimals: Decimals, step_divides: bool = False) -> None:
        self.tokens, self.decimals, self.step_divides = Tokens(text), decimals, step_divides
        self._depth = 0

    def whole(self) -> Sum:
        terms = self.sum()
        if self.tokens.peek().text == ",":
            raise self.tokens.error("write decimals with a point; a comma is out of place")
        if self.tokens.peek().kind != "end":
            raise self.tokens.error("a sign or a bracket is out of place")
        return terms

    def sum(self) -> Sum:
        start, terms = self.tokens.peek(), self._product()
        while self.tokens.peek().text in ("+", "-"):
            terms += self._product()
        if self.tokens.accept("÷"):  # TeX's \over
            return self._quotient(terms, self.nested_sum(), start)
        return terms

    def nested_sum(self) -> Sum:
        self._depth = limits.whole(self._depth + 1, "the nesting", 0, limits.FORMULA_DEPTH)
        terms = self.sum()
        self._depth -= 1
        return terms

    def bracketed(self) -> list[Sum]:
        """What stands between a pair of brackets, split at commas."""
        closing = BRACKETS[self.tokens.take().text]
        parts = [self.nested_sum()]
        while self.tokens.accept(",", ";"):
            parts.append(self.nested_sum())
        if not self.tokens.accept(closing):
            raise self.tokens.error(f"a {closing} is missing")
        return parts

    def named(self) -> Sum:
        name = self.tokens.take().text
        while self.tokens.accept("_"):
            name += self.subscript()
        return [Term(sp.pi if name == "pi" else sp.Symbol(name))]

    def subscript(self) -> str:
        """As part of a name: LaTeX's a_{0} is a0."""
        start = self.tokens.peek()
        if start.kind in ("name", "number"):
            return f"_{self.tokens.take().text}"
        self.operand()
        label = self.tokens.since(start)[1:-1].replace(" ", "")
        return label if label.isdigit() else "_" + label.replace("-", "m").replace(",", "_")

    def operand(self) -> Sum:
        token = self.tokens.peek()
        if token.kind == "number":
            return [Term(self.decimals.number(self.tokens.take().text))]
        if token.text in FUNCTION_NAMES:
            return self._function()
        if token.kind == "name":
            return self.named()
        if token.text not in BRACKETS:
            raise self.tokens.error("a number, a name or a bracket is missing")
        terms, *others = self.bracketed()
        if others:
            raise fault(self.tokens.since(token), "has a comma; write decimals with a point")
        return terms

    def _product(self) -> Sum:
        tokens, start = self.tokens, self.tokens.peek()
        terms = self._signed()
        while True:
            if tokens.accept("/"):
                terms = self._quotient(terms, self._divisor(), start)
            elif tokens.accept("*") or self._implies_product():
                terms = self._times(terms, self._signed(), start)
            else:
                return terms if len(terms) > 1 else [replace(terms[0], source=tokens.since(start))]

    def _implies_product(self) -> bool:
        token = self.tokens.peek()
        if token.kind == "number":  # as in "h 2", from a fraction that lost its bar
            raise self.tokens.error("a sign such as * or / is missing before the number")
        return token.kind == "name" or token.text in BRACKETS

    def _divisor(self) -> Sum:
        start, divisor = self.tokens.peek(), self._signed()
        if self.step_divides and self.tokens.peek().text in STEP_NAMES:
            return self._times(divisor, self._signed(), start)
        return divisor

    def _signed(self) -> Sum:
        sign, start = self._sign(), self.tokens.peek()
        terms = self.operand()
        if self.tokens.accept("^", "**"):
            exponent = scaled([Term(sp.S.One)], self._sign())
            exponent = self._times(exponent, self.operand(), start)
            terms = [Term(self._power(terms, exponent, start))]
        return terms if sign > 0 else scaled(terms, -1)

    def _sign(self) -> int:
        sign = 1
        while found := self.tokens.accept("+", "-"):
            sign = -sign if found == "-" else sign
        return sign

    def _times(self, left: Sum, right: Sum, start: Token) -> Sum:
        for terms, other in ((left, right), (right, left)):
            if (factor := as_number(other)) is not None:
                own = as_number(terms)
                return scaled(terms if own is None else [Term(own)], factor)
        raise fault(self.tokens.since(start), "multiplies two values, so it is not linear")

    def _quotient(self, top: Sum, bottom: Sum, start: Token) -> Sum:
        if self.decimals.exact(divisor := self._number(bottom, start)) == 0:
            raise fault(self.tokens.since(start), "divides by zero")
        return scaled(top, 1 / divisor)

    def _power(self, base: Sum, exponent: Sum, start: Token) -> sp.Expr:
        number, power = self._number(base, start), self._number(exponent, start)
        power = self.decimals.exact(power)
        if not power.is_Rational or (number.free_symbols and abs(power) > limits.STEPS):
            raise fault(self.tokens.since(start), f"needs a number up to {limits.STEPS} as a power")
        return checked(raised(number if power.is_Integer else self.decimals.exact(number), power))

    def _function(self) -> Sum:
        start = self.tokens.take()
        if self.tokens.peek().text not in BRACKETS:
            raise self.tokens.error(f"{start.text} needs brackets")
        arguments = [self.decimals.exact(self._number(part, start)) for part in self.bracketed()]
        try:
            value = FUNCTIONS[start.text.lower()](*arguments)
        except Exception:  # SymPy rejects senseless arguments with many classes
            raise fault(self.tokens.since(start), "has no value") from None
        return [Term(checked(value))]

    def _number(self, terms: Sum, start: Token) -> sp.Expr:
        if (number := as_number(terms)) is None:
            raise fault(self.tokens.since(start), "is not linear")
        return number
