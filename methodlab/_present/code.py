"""Coefficients as source code."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from .. import _limits as limits
from .._algebra.decimals import decimal_text
from .._errors import MethodLabError
from .._methods.display import common_denominator
from .._methods.method import Method, label, require_numbers


@dataclass(frozen=True)
class Language:
    comment: str
    array: str
    indexing: str
    line_end: str = ""
    kind: str = ""
    opening: str = ""
    closing: str = ""
    most_digits: int = limits.DIGITS


LANGUAGES = {
    "python": Language("# {}", "{name} = [\n{entries}\n]", "a(j) is a[j]"),
    "c": Language(
        "/* {} */", "static const double {name}[{size}] = {{\n{entries}\n}};", "a(j) is a[j]"
    ),
    "fortran": Language(
        "! {}",
        "real(dp), parameter :: {name}(0:{last}) = [ &\n{entries}\n]",
        "the arrays start at 0",
        line_end=" &",
        kind="_dp",
        opening="module multistep_coefficients\nimplicit none\n"
        "integer, parameter :: dp = kind(1.0d0)",
        closing="end module multistep_coefficients",
        most_digits=100,  # a line ends at column 132, and no real kind holds as many
    ),
    "julia": Language("# {}", "const {name} = [\n{entries}\n]", "a(j) is a[j+1]"),
    "matlab": Language(
        "% {}", "{name} = [ ...\n{entries}\n];", "a(j) is entry j+1", line_end=" ..."
    ),
}


def convention(newest_first: bool) -> str:
    at = "r-j" if newest_first else "r+j"
    return f"The sum of a(j) phi({at}) equals h times the sum of b(j) psi({at}), for j = 0 to m."


def sides(method: Method, newest_first: bool) -> list[tuple[str, Sequence[sp.Expr]]]:
    step = -1 if newest_first else 1
    return [("a", method.a[::step]), ("b", method.b[::step])]


def source_code(
    methods: Sequence[Method], language: str, numbers: str, digits: int | None, newest_first: bool
) -> str:
    syntax = LANGUAGES[language]
    first = "newest" if newest_first else "oldest"
    header = [convention(newest_first), f"The {first} value comes first, and {syntax.indexing}."]
    if digits and digits > syntax.most_digits:
        digits = syntax.most_digits
        header.append(f"The values are rounded to {digits} digits, so that each fits on a line.")
    blocks = ["\n".join(map(syntax.comment.format, header)), syntax.opening]
    for method, name in zip(methods, _identifiers(methods)):
        require_numbers(method)
        title = re.sub(r"[^\w (),.+=-]", "_", _ascii(label(method)), flags=re.ASCII)[:80]
        lines = [syntax.comment.format(f"Method {title}, of order {method.order}.")]
        for side, values in sides(method, newest_first):
            literals = _literals(values, syntax.kind, numbers, digits)
            entries = f",{syntax.line_end}\n".join(f"    {text}" for text in literals)
            size = {"size": len(values), "last": method.steps}
            lines.append(
                syntax.array.format(
                    name=f"{name}_{side}", entries=entries + syntax.line_end, **size
                )
            )
        blocks.append("\n".join(lines))
    return "\n\n".join(filter(None, [*blocks, syntax.closing]))


def _literals(
    values: Sequence[sp.Expr], kind: str, numbers: str, digits: int | None
) -> Iterator[str]:
    """Floating-point literals only. A quotient is used where both of its parts are exact."""
    common = common_denominator(values)
    for value in values:
        if abs(value) > 1e308:
            raise MethodLabError("a coefficient is too large for a double; use normalized() first")
        bottom = common if numbers == "common" else value.q if value.is_Rational else 1
        top = value * bottom
        if numbers != "decimals" and value.is_Rational and max(abs(top), bottom) <= 2**53:
            yield f"{top}.0{kind}" + (f"/{bottom}.0{kind}" if bottom != 1 else "")
        else:
            text = decimal_text(value, digits) if digits else repr(float(decimal_text(value, 40)))
            yield re.sub(r"^(-?\d+)(?=e|$)", r"\1.0", text) + kind


def _identifiers(methods: Sequence[Method]) -> Iterator[str]:
    """Distinct, and valid in every language. The suffixes _a and _b keep them off keywords."""
    used: set[str] = set()
    for method in methods:
        words = re.findall("[a-z0-9]+", _ascii(method.name or "").lower())
        stem = "_".join(words if words and words[0][0].isalpha() else ["method", *words])[:40]
        options = itertools.chain([stem], (f"{stem}_{j}" for j in itertools.count(2)))
        used.add(name := next(option for option in options if option not in used))
        yield name


def _ascii(text: str) -> str:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
