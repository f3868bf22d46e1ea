"""Text to SymPy through an allow-list of syntax. Nothing in the text is ever run."""

import ast
import keyword
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any
from unicodedata import normalize

import sympy as sp

from .. import _limits as limits
from .._errors import MethodLabError, did_you_mean, shown
from .precision import serial


class power(sp.Function):
    """base**exponent, kept as it is: SymPy's own rules can build huge integers from it."""

    nargs = 2

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        base, exponent = (part.evalf(prec // 3 + 10) for part in self.args)
        return base**exponent if self.is_number else None


CONSTANTS = {"pi": sp.pi, "e": sp.E, "E": sp.E, "I": sp.I}
_SAME_NAME = (
    "sin cos tan cot sec csc asin acos atan atan2 sinh cosh tanh asinh acosh atanh sinc "
    "exp log erf erfc gamma besselj besseli sign floor"
)
FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **{name: getattr(sp, name) for name in _SAME_NAME.split()},
    "arcsin": sp.asin,
    "arccos": sp.acos,
    "arctan": sp.atan,
    "ln": sp.log,
    "log10": lambda z: sp.log(z, 10),
    "sqrt": lambda z: raised(z, sp.Rational(1, 2)),
    "abs": sp.Abs,
    "min": sp.Min,
    "max": sp.Max,
    "heaviside": lambda z: sp.Piecewise((1, z >= 0), (0, True)),
    "piecewise": sp.Piecewise,
    "crootof": lambda polynomial, index: _root_of(polynomial, index),
}
_COMPARISONS = {ast.Lt: sp.Lt, ast.LtE: sp.Le, ast.Gt: sp.Gt, ast.GtE: sp.Ge, ast.Eq: sp.Eq}
_TYPOGRAPHY = str.maketrans(
    {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "π": "pi"} | {"≤": "<=", "≥": ">="}
)
_NUMBER_BITS = int(limits.NUMBER_DIGITS * 3.33)
_OUR_KEYWORDS = ("if", "else", "and", "or", "not", "True", "False")
_KEYWORD = re.compile(rf"\b({'|'.join(k for k in keyword.kwlist if k not in _OUR_KEYWORDS)})\b")
# Python warns of "1if", and to silence it would silence other threads' warnings too.
_NUMBER_BEFORE_WORD = re.compile(
    r"(?<!\w)((?:\d[\d_]*\.?|\.\d)[\d_]*(?:[eE][-+]?\d+)?[jJ]?)(?=and|else|for|i[fns]|not|or)"
)


@serial
def parse(text: str) -> sp.Expr:
    """The formula in `text`. Decimals are exact, and unknown names become symbols."""
    if len(text) > limits.FORMULA_LENGTH:
        raise MethodLabError(
            f"a formula of {len(text)} characters is above the limit of {limits.FORMULA_LENGTH}"
        )
    source = re.sub("⁻?[⁰¹²³⁴-⁹]+", lambda run: f"^({normalize('NFKC', run[0])})", text)
    source = " ".join(source.translate(_TYPOGRAPHY).split())
    source = _NUMBER_BEFORE_WORD.sub(r"\1 ", source)
    try:
        if "#" in source or "\\" in source:  # Python would see a comment, or warn of an escape
            raise SyntaxError
        tree = ast.parse(_KEYWORD.sub(_placeholder, source), mode="eval")
        return _Reader(source).value(tree.body, 0)
    except MethodLabError as error:
        reason = str(error)
    except SyntaxError as error:
        reason = _syntax_reason(source, str(error))
    except (RecursionError, MemoryError):
        reason = _TOO_DEEP
    except Exception as error:  # SymPy rejects senseless arguments with many classes
        reason = " ".join(str(error).split())[:200] or "it has no value"
    raise MethodLabError(f"cannot read the formula {shown(text)}: {reason}")


def decimal_value(number: Decimal) -> sp.Rational:
    if not number.is_finite():
        raise MethodLabError(f"{number} is not a finite number")
    _, digits, exponent = number.as_tuple()
    if max(len(digits), abs(int(exponent))) > limits.NUMBER_DIGITS:
        raise MethodLabError(_TOO_LARGE)
    return sp.Rational(*number.as_integer_ratio())


_TOO_DEEP = f"it is nested deeper than the limit of {limits.FORMULA_DEPTH}"
_TOO_LARGE = f"a number is beyond the limit of {limits.NUMBER_DIGITS} digits"
_BIG_EXPONENT = f"an exponent is above the limit of {limits.EXPONENT}"


def _placeholder(word: re.Match[str]) -> str:
    """A plain name as long as a keyword such as lambda, so that it can be read from the source."""
    return "k" * len(word[0])


def _syntax_reason(source: str, complaint: str) -> str:
    if not source:
        return "it is empty"
    if "too many nested" in complaint:
        return _TOO_DEEP
    if "Exceeds the limit" in complaint:
        return _TOO_LARGE
    if source.count("(") != source.count(")"):
        return "its parentheses do not match"
    for word in _OUR_KEYWORDS:
        if re.search(rf"(^|[-+*/(]) ?{word} ?($|[-+*/)])", source):
            return f"{word!r} belongs to conditions, so it cannot name a parameter"
    if "|" in source:
        return "write abs(z) for |z|"
    if re.search(r"[\d)] ?[A-Za-z]|\w \w", source):
        return "write each product with *, as in 2*x, and each call with parentheses"
    return "its syntax is wrong; a good one is 1 - exp(-x/2)*cos(x)^2"


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source.encode()

    def text(self, node: ast.expr) -> str:
        return self.source[node.col_offset : node.end_col_offset].decode()

    def name(self, node: ast.Name) -> str:
        return normalize("NFKC", self.text(node))

    def value(self, node: ast.expr, depth: int) -> sp.Expr:
        if depth > limits.FORMULA_DEPTH:
            raise MethodLabError(_TOO_DEEP)
        return checked(self._unchecked(node, depth + 1))

    def _unchecked(self, node: ast.expr, depth: int) -> sp.Expr:
        match node:
            case ast.Constant(value=int() | float() | complex() as number):
                digits = self.text(node).rstrip("jJ")
                if re.fullmatch(r"[\d._]+([eE][-+]?\d+)?", digits):
                    if re.search(r"[eE][-+]?0*[1-9]\d{6}", digits):
                        raise MethodLabError(_TOO_LARGE)
                    unit = sp.I if isinstance(number, complex) else 1
                    return decimal_value(Decimal(digits)) * unit
            case ast.Name() if not (name := self.name(node)).startswith("_"):
                return CONSTANTS[name] if name in CONSTANTS else sp.Symbol(name)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return self.value(operand, depth) * (-1 if isinstance(sign, ast.USub) else 1)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return sp.Add(*self._chain(node, ast.Add, ast.Sub, lambda z: -z, depth))
            case ast.BinOp(op=ast.Mult() | ast.Div()):
                return sp.Mul(*self._chain(node, ast.Mult, ast.Div, _reciprocal, depth))
            case ast.BinOp(op=ast.Pow(), left=left, right=right):
                return raised(self.value(left, depth), self.value(right, depth))
            case ast.IfExp(test=test, body=body, orelse=rest):
                first = (self.value(body, depth), self._condition(test, depth))
                return sp.Piecewise(first, (self.value(rest, depth), True))
            case ast.Call(func=ast.Name() as function, args=arguments, keywords=[]):
                return self._call(self.name(function), arguments, depth)
            case ast.Call(func=ast.Attribute(attr=name)) if name in FUNCTIONS:
                raise MethodLabError(f"write {name}(...) without a prefix")
            case ast.Call(func=ast.Constant() | ast.BinOp()):
                raise MethodLabError("write each product with *, as in 2*(x + 1)")
            case ast.Tuple():
                raise MethodLabError("a comma is out of place; write decimals with a point")
        raise MethodLabError(
            f"{shown(self.text(node))} is not allowed; use numbers, + - * / ^ and named functions"
        )

    def _chain(
        self, node: ast.expr, same: type, inverse: type, invert: Callable, depth: int
    ) -> list[sp.Expr]:
        """The operands of a + b - c + ..., read in a loop: a long sum is not a deep one."""
        operands = []
        while isinstance(node, ast.BinOp) and isinstance(node.op, (same, inverse)):
            operand = self.value(node.right, depth)
            operands.append(invert(operand) if isinstance(node.op, inverse) else operand)
            node = node.left
        return [self.value(node, depth), *reversed(operands)]

    def _call(self, name: str, nodes: list[ast.expr], depth: int) -> sp.Expr:
        key = name.lower()
        if len(name) == 1 or name in CONSTANTS:
            raise MethodLabError(f"write a product with *, as in {name}*(...)")
        if key not in FUNCTIONS:
            raise MethodLabError(f"unknown function {name!r}. {did_you_mean(name, FUNCTIONS)}")
        if key == "piecewise":
            return sp.Piecewise(*(self._piece(node, depth) for node in nodes))
        arguments = [self.value(node, depth) for node in nodes]
        if key in ("exp", "sinh", "cosh", "gamma", "besselj", "besseli", "erfc"):
            for argument in arguments:
                _check_exponent(argument)
        try:
            return FUNCTIONS[key](*arguments)
        except TypeError:
            raise MethodLabError(f"{name} cannot take these {len(nodes)} argument(s)") from None

    def _piece(self, node: ast.expr, depth: int) -> tuple[sp.Expr, Any]:
        if not (isinstance(node, ast.Tuple) and len(node.elts) == 2):
            raise MethodLabError("write piecewise((value, x <= 1), (other value, True))")
        return self.value(node.elts[0], depth), self._condition(node.elts[1], depth)

    def _condition(self, node: ast.expr, depth: int) -> Any:
        match node:
            case ast.Constant(value=True):
                return sp.true
            case ast.BoolOp(op=op, values=values):
                join = sp.And if isinstance(op, ast.And) else sp.Or
                return join(*(self._condition(value, depth + 1) for value in values))
            case ast.Compare(ops=ops) if all(type(op) in _COMPARISONS for op in ops):
                sides = [self.value(side, depth) for side in (node.left, *node.comparators)]
                tests = zip(ops, sides, sides[1:])
                return sp.And(*(_COMPARISONS[type(op)](p, q) for op, p, q in tests))
        raise MethodLabError(f"{shown(self.text(node))} is no condition; write one like x <= 1/2")


def _reciprocal(value: sp.Expr) -> sp.Expr:
    if value == 0:
        raise MethodLabError("it divides by zero")
    return 1 / value


def _root_of(polynomial: sp.Expr, index: sp.Expr) -> sp.Expr:
    """SymPy's name for a root with no radical form, so that such a method can be saved."""
    powers = polynomial.atoms(sp.Pow)
    if any(not part.base.is_Symbol or part.exp > limits.ALGEBRAIC_DEGREE for part in powers):
        raise MethodLabError(
            f"CRootOf needs an expanded polynomial of degree {limits.ALGEBRAIC_DEGREE} at most"
        )
    return sp.CRootOf(polynomial, index)


def _bits(value: sp.Expr) -> int:
    return max((max(abs(r.p), r.q).bit_length() for r in value.atoms(sp.Rational)), default=0)


def _check_exponent(exponent: sp.Expr) -> None:
    # exp(n*log(9)) turns into 9**n by itself, even beside a variable.
    sizes = exponent.atoms(sp.Rational) if exponent.has(sp.log) else set()
    if exponent.is_number:
        sizes.add(exponent.evalf(5))
    if any(abs(size) > limits.EXPONENT for size in sizes):
        raise MethodLabError(_BIG_EXPONENT)


def raised(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    _check_exponent(exponent)
    if base == sp.E:
        return sp.exp(exponent)
    if not exponent.is_Rational or exponent.q > limits.ALGEBRAIC_DEGREE:
        return power(base, exponent)
    if _bits(base) * abs(exponent) > 50 * _NUMBER_BITS:
        raise MethodLabError(_TOO_LARGE)
    if exponent.q > 1 and _bits(base) * exponent.q > 4096:  # SymPy would try to factor it
        return power(base, exponent)
    return base**exponent


def checked(value: sp.Expr) -> sp.Expr:
    if _bits(value) > _NUMBER_BITS:
        raise MethodLabError(_TOO_LARGE)
    if value.is_Atom and value.is_finite is not False and value is not sp.nan:
        return value
    if value.has(sp.zoo, sp.oo, -sp.oo, sp.nan):
        raise MethodLabError("part of it is infinite or undefined")
    for part in value.atoms(sp.Pow):
        _check_exponent(part.exp)
    if value.is_number and abs(value.evalf(5)) > sp.Float(10) ** limits.NUMBER_DIGITS:
        raise MethodLabError(_TOO_LARGE)
    return value
