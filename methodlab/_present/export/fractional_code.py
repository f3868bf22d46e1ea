"""Fractional weights as source code: arrays, or functions of a symbolic power."""

import re
import textwrap
from collections.abc import Sequence

import sympy as sp

from ..._algebra.fields import coefficients, without_denominators
from ..._algebra.series import power_equation
from ..._errors import MethodLabError
from ..._formulas.formula import label, require_numbers
from ..._formulas.method import Method
from ..._formulas.parameters import parameters_of
from ..._formulas.powers import leading_weight
from ..._formulas.weights import gamma_series
from ..fractional_table import convention, weight_count
from .assignments import statements
from .code import as_ascii, identifiers, safe_title
from .languages import (
    LANGUAGES,
    LARGEST_DOUBLE,
    WEIGHT_FUNCTIONS,
    Language,
    array,
    fitting_digits,
    literal,
    literals,
    module,
)

_COMMENT_WIDTH = 92
# A user's other symbols might be keywords, or clash with our names.
_SAFE_NAMES = ("alpha", "beta", "mu", "nu", "p", "q", "s")


def fractional_code(
    methods: Sequence[Method],
    power: sp.Expr,
    language: str,
    numbers: str,
    digits: int | None,
    n: int | None,
) -> str:
    syntax = LANGUAGES[language]
    if power.free_symbols and (numbers != "fractions" or n is not None):
        raise MethodLabError(
            "a function of the power has exact constants, and takes n when it is called; leave "
            "out numbers, digits and n, or give the power a value"
        )
    digits, rounding = fitting_digits(digits, syntax)
    header = [*convention(methods, power), f"Here {syntax.indexing.format('w')}.", *rounding]
    blocks = [syntax.for_powers, syntax.before_functions] if power.free_symbols else []
    for method, stem in zip(methods, identifiers(methods)):
        require_numbers(method)
        if power.free_symbols:
            code = _function(method, power, f"{stem}_weights", language)
        else:
            values = _doubles(method, power, weight_count(n))
            texts = list(literals(values, syntax.kind, numbers, digits))
            code = array(f"{stem}_weights", texts, syntax)
        title = f"Method {safe_title(method)}, of order {method.order}."
        blocks.append(f"{syntax.comment.format(title)}\n{code}")
    return module("weights", _comment(header, syntax), blocks, syntax)


def _doubles(method: Method, power: sp.Expr, count: int) -> Sequence[sp.Expr]:
    values = method.gamma(count, power)
    for j, value in enumerate(values):
        if abs(value.evalf(5)) > LARGEST_DOUBLE:
            raise MethodLabError(
                f"w({j}) of {label(method)} is too large for a double; take fewer weights or a "
                "smaller power, or export them as csv"
            )
    return values


def _function(method: Method, power: sp.Expr, name: str, language: str) -> str:
    """It runs the recurrence, so it gives any number of weights in linear time."""
    syntax, field = LANGUAGES[language], method._field

    def entries(values: Sequence[sp.Expr]) -> str:
        text = ", ".join(literals(values, syntax.kind, "fractions", None))
        lines = textwrap.wrap(text, 80, break_on_hyphens=False)
        return f"{syntax.line_end}\n        ".join(lines)

    ours = {
        symbol: sp.Symbol(symbol.name if symbol.name in _SAFE_NAMES else f"p{j}")
        for j, symbol in enumerate(parameters_of([power]), 1)
    }
    shared, (exponent,) = statements([power.xreplace(ours)], syntax.kind)
    assigned = [*shared, ("power", exponent)]
    series = gamma_series(method)
    left, right = power_equation(coefficients(series.top), coefficients(series.bottom))
    scaled = [field.to_sympy(field.convert(c)) for c in without_denominators(field, left + right)]
    arguments = list(map(str, ours.values()))
    converted = {each: syntax.as_double.format(each) for each in arguments}
    converted["n"] = syntax.as_count.format("n")
    code = WEIGHT_FUNCTIONS[language].format(
        name=name,
        arguments=", ".join(arguments),
        as_doubles="\n    ".join(syntax.assignment.format(*pair) for pair in converted.items()),
        typed_arguments=", ".join(f"double {argument}" for argument in arguments),
        variables=", ".join(variable for variable, _ in assigned),
        power="\n    ".join(syntax.local + syntax.assignment.format(*pair) for pair in assigned),
        first=literal(leading_weight(method, power, label(method)), syntax.kind),
        left=entries(scaled[: len(left)]),
        right=entries(scaled[len(left) :]),
        last=len(left) - 1,
    )
    renamed = (f" {new} stands for {old}." for old, new in ours.items() if old.name != new.name)
    return _comment(["It gives w(0) to w(n), for n >= 0." + "".join(renamed)], syntax) + "\n" + code


def _comment(notes: Sequence[str], syntax: Language) -> str:
    """Nothing in a method's name can end the comment, or continue it on the next line."""
    texts = (re.sub(r"[^ -~]|[\\?]|\*/|/\*", "_", as_ascii(note)) for note in notes)
    lines = (line for text in texts for line in textwrap.wrap(text, _COMMENT_WIDTH))
    return "\n".join(map(syntax.comment.format, lines))
