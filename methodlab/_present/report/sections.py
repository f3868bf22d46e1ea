"""What a report says, in which section and in which order, whatever the format."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp

from ..._algebra.enclosure import Enclosure, proven_decimal
from ..._algebra.long_numbers import exact_latex, exact_text
from ..._figures import constants as paper
from ..._formulas.method import Method
from ..._tables.cells import Cell, Math
from .findings import Findings

TITLES = ("The method", "For Volterra equations", "For ODEs")
_WEIGHT_STEPS = 8  # the weights of longer methods are left to `table`
_LONGEST_WEIGHT, _WEIGHT_DIGITS = 18, 8  # in characters; longer ones become decimals


@dataclass(frozen=True)
class Line:
    key: Cell
    value: Cell | list[sp.Expr] | sp.ImmutableMatrix
    remark: str = ""
    is_compared: bool = True

    @property
    def cell(self) -> Cell:
        if isinstance(self.value, sp.MatrixBase):
            rows = "; ".join(_listed(row).text for row in self.value.tolist())
            return Math(rows, sp.latex(self.value))
        return _listed(self.value) if isinstance(self.value, list) else self.value


def sections(report: Findings) -> dict[str, list[Line]]:
    parts = zip(TITLES, (_method(report), _volterra(report), _odes(report)))
    return {title: lines for title, part in parts if (lines := list(part))}


def heading(title: str) -> Math:
    """For a table's row."""
    return Math(title.upper(), rf"\textbf{{{title}}}")


def shown_row(method: Method) -> int:
    """The row of weights to show: a little past the start."""
    return method.steps + method.lag + 2


def _method(report: Findings) -> Iterator[Line]:
    method, reasons = report.method, report.reasons
    yield Line("a, oldest first", list(method.a))
    yield Line("b, oldest first", list(method.b))
    yield Line("steps", method.steps)
    yield Line("lag", method.lag, "explicit" if method.lag else "implicit")
    yield Line("order", method.order, reasons["order"])
    if method.error_constant is not None:
        yield Line("error constant", method.error_constant)
    if not method.parameters:
        yield Line("null stable", method.is_null_stable, reasons["is_null_stable"])


def _volterra(report: Findings) -> Iterator[Line]:
    method, reasons = report.method, report.reasons
    if not method.parameters:
        yield Line("Schur condition", method.is_schur, reasons["is_schur"])
        yield Line("admissible", method.is_admissible, reasons["is_admissible"])
    if method.steps <= _WEIGHT_STEPS:
        yield Line("starting weights T", method.start_matrix, is_compared=False)
        if not method.parameters:
            row = shown_row(method)
            yield Line(f"weights, n = {row}", _short(method.weights(row)), is_compared=False)
    if values := report.constants:
        for name, symbol in paper.LABELS.items():
            remark = f"for {paper.setting(values)}" if name == "C2" else ""
            yield Line(symbol, _to_digits(getattr(values, name), report._digits), remark)
    if worst := report.worst_case:
        yield Line("worst case W", worst.constant, f"no rule can go below {worst.limit:.4g}")
        yield Line("truncation P", worst.truncation)
        yield Line("noise gain S", worst.noise_gain)
        yield Line("start gain", worst.start_gain)


def _odes(report: Findings) -> Iterator[Line]:
    if report.ode_stability:
        yield from (Line(key, value) for key, value in report.ode_stability._table().rows)


def _to_digits(value: Cell, digits: int | None) -> Cell:
    if digits and isinstance(value, Enclosure) and not (value.exact and value.exact.is_Rational):
        text = proven_decimal(value, digits)
        return Math(text, text)
    return value


def _short(weights: Sequence[sp.Expr]) -> list[sp.Expr]:
    if max(len(exact_text(weight)) for weight in weights) > _LONGEST_WEIGHT:
        return [weight.evalf(_WEIGHT_DIGITS) for weight in weights]
    return list(weights)


def _listed(values: Sequence[sp.Expr]) -> Math:
    return Math(", ".join(map(exact_text, values)), r",\ ".join(map(exact_latex, values)))
