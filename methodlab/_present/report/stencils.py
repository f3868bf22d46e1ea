"""Everything known of one stencil."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..._design.regions.region import admissible_region
from ..._errors import MethodLabError
from ..._formulas.stencil import Stencil
from ..._tables.cells import Math
from ..conventions import figure_notes, is_in_ratios, is_uneven, node_notes
from ..stencil_verdicts import null_stability, order_reason
from .data import plain_data
from .sections import TITLES, Line
from .sheet import Sheet

_REGION_STEPS = 5  # the region of more steps is too slow to give unasked
_END_DIGITS = 6
_FACTS = ("a", "b", "nodes", "derivative", "parameters", "steps", "lag", "order", "error_constant")


@dataclass(frozen=True, repr=False)
class StencilReport(Sheet):
    """For variable steps, `stable_ratios` are the constant ratios at which it is null stable."""

    method: Stencil
    stable_ratios: sp.Set | None
    notes: tuple[str, ...]

    @property
    def reasons(self) -> dict[str, str]:
        verdict, reason = null_stability(self.method)
        reasons = {"order": order_reason(self.method)}
        return reasons if verdict is None else reasons | {"is_null_stable": reason}

    def as_dict(self) -> dict[str, Any]:
        """Plain data, as `methodlab report --json` prints it. Exact numbers are strings."""
        return {
            "name": self.method.name,
            "formula": self._formula().text,
            **{key: plain_data(getattr(self.method, key)) for key in _FACTS},
            "is_null_stable": null_stability(self.method)[0],
            "stable_ratios": plain_data(self.stable_ratios),
            "reasons": self.reasons,
            "notes": list(self.notes),
        }

    def _sections(self) -> dict[str, list[Line]]:
        stencil, (verdict, reason) = self.method, null_stability(self.method)
        lines = [Line("a, oldest first", list(stencil.a)), Line("b, oldest first", list(stencil.b))]
        if is_uneven(stencil):
            lines.append(Line("nodes", list(stencil.nodes)))
        lines += [
            Line("equation", "y' = f" if stencil.derivative == 1 else "y'' = f", is_compared=False),
            Line("steps", stencil.steps),
            Line("lag", stencil.lag, "explicit" if stencil.lag else "implicit"),
            Line("order", stencil.order, order_reason(stencil)),
        ]
        if stencil.error_constant is not None:
            lines.append(Line("error constant", stencil.error_constant))
        if verdict is not None:
            lines.append(Line("null stable", verdict, reason))
        if self.stable_ratios is not None:
            remark = "null stable if every step is w times the one before"
            lines.append(Line("stable ratios", _inequalities(self.stable_ratios), remark))
        return {TITLES[0]: lines}

    def _refusals(self) -> list[str]:
        verdict, reason = null_stability(self.method)
        return [f"{reason}."] if verdict is False else []

    def _leading_notes(self) -> int:
        return int(self.method._printed is not None)


def stencil_report(stencil: Stencil) -> StencilReport:
    notes = [*node_notes([stencil], lists_nodes=False), *figure_notes([stencil])]
    if stencil._printed is not None:
        notes.insert(
            0,
            "The decimals are taken exactly. If they are rounded, that lowers the order; "
            "ml.verify judges a claimed order to the printed digits.",
        )
    ratios, (verdict, reason) = None, null_stability(stencil)
    has_only_ratios = is_in_ratios(stencil) and len(stencil.parameters) == stencil.steps - 1
    is_quick = stencil.steps <= _REGION_STEPS or not any(value.free_symbols for value in stencil.a)
    if has_only_ratios and is_quick:
        try:
            ratios = admissible_region(stencil)
        except MethodLabError as error:
            reason = str(error)
    if verdict is None and ratios is None:
        notes.append(f"No verdict: {reason}.")
    return StencilReport(stencil, ratios, tuple(notes))


def _inequalities(ratios: sp.Set) -> Math | str:
    """As in 0 < w < 1 + sqrt(2). An end with no short form is a decimal."""
    if ratios is sp.S.EmptySet:
        return "none"
    parts: list[Math] = []
    for piece in ratios.args if isinstance(ratios, sp.Union) else [ratios]:
        if isinstance(piece, sp.Interval):
            chain = [_end(piece.inf), _below(piece.left_open), Math("w", "w")]
            chain += [_below(piece.right_open), _end(piece.sup)] if piece.sup.is_finite else []
            parts.append(_joined(chain, " ", " "))
        else:
            parts += [_joined([Math("w", "w"), _end(point)], " = ", " = ") for point in piece]
    return _joined(parts, " or ", r"\ \mathrm{or}\ ")


def _end(value: sp.Expr) -> Math:
    if value.has(sp.CRootOf):
        decimal = str(value.evalf(_END_DIGITS))
        return Math(f"about {decimal}", rf"\mathrm{{about}}\ {decimal}")
    return Math(str(value), sp.latex(value))


def _below(is_open: bool) -> Math:
    return Math("<", "<") if is_open else Math("<=", r"\le")


def _joined(parts: list[Math], text: str, latex: str) -> Math:
    return Math(text.join(part.text for part in parts), latex.join(part.latex for part in parts))
