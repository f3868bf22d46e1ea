"""Tables with one row of figures a method: properties, constants and stability for ODEs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._errors import MethodLabError
from .._figures import constants as paper
from .._figures.ode import OdeStability, ode_stability
from .._formulas.method import Method, label
from .._formulas.stencil import Stencil
from .._tables.cells import Cell
from .._tables.table import Table
from .conventions import derivative, figure_notes, node_notes
from .stencil_verdicts import null_stability

_ANGLE_DIGITS = 15  # it is rounded to a double


def properties(methods: Sequence[Method | Stencil]) -> Table:
    shows_derivative = any(derivative(each) != 1 for each in methods)
    shows_volterra = any(isinstance(each, Method) for each in methods)
    columns = ["method", *["derivative"] * shows_derivative]
    columns += ["steps", "lag", "order", "error constant", "null stable"]
    columns += ["Schur", "admissible"] * shows_volterra
    rows, notes = [], [*node_notes(methods, lists_nodes=False), *figure_notes(methods)]
    for each in methods:
        verdicts: list[Cell]
        if isinstance(each, Method):
            verdicts = [each.is_null_stable, each.is_schur, each.is_admissible]
        else:
            verdict, reason = null_stability(each)
            verdicts = [verdict, *[None, None] * shows_volterra]
            notes += [f"{label(each)}: {reason}."] if verdict is None else []
        figures = [each.steps, each.lag, each.order, each.error_constant]
        rows.append([label(each), *[derivative(each)] * shows_derivative, *figures, *verdicts])
    return Table("Properties", columns, rows, notes)


def constants(methods: list[Method], digits: int | None, narrow: bool) -> Table:
    shown = {
        key: symbol
        for key, symbol in paper.LABELS.items()
        if key not in ("T_condition", "C2a", "C2b", "h_bar")
    }
    if narrow:  # the headers set the width of the table
        shown = {key: replace(s, text=s.text.replace(" |", "|")) for key, s in shown.items()}
    rows: list[list[Any]] = []
    notes = ["For L = 0 and a kernel bounded by 1."]
    for method in methods:
        values = (
            paper.quiet_constants(method, digits=max(digits or 0, 30))
            if method.is_admissible
            else None
        )
        rows.append([label(method), *(getattr(values, key, None) for key in shown)])
        notes += [f"{label(method)}: {note}" for note in (values.notes if values else ())]
    if refused := [label(method) for method in methods if not method.is_admissible]:
        notes.append(f"Not admissible, so without constants: {', '.join(refused)}.")
    columns: list[Cell] = ["method", *shown.values()]
    return Table("Constants of Proposition 4.1", columns, rows, notes, aligns_points=True)


def stability(methods: list[Method]) -> Table:
    columns = [
        "method",
        "A-stable",
        "angle",
        "real interval",
        "imaginary interval",
        "damping",
        "SSP coefficient",
    ]
    rows: list[list[Cell]] = []
    notes = [
        "The angle is in degrees. The intervals run from the value shown to 0, and from -iy to iy "
        "for the y shown. The damping is that at infinity, and is infinite for an explicit method."
    ]
    for method in methods:
        try:
            figures = _figures(ode_stability(method))
        except MethodLabError as error:
            figures = [None] * (len(columns) - 1)
            notes.append(f"No figures for {label(method)}: {str(error).rstrip('.')}.")
        else:
            if not method.is_null_stable:
                notes.append(f"{label(method)} is not null stable, so it has no intervals.")
        rows.append([label(method), *figures])
    return Table("Stability for ODEs", columns, rows, notes, _ANGLE_DIGITS, aligns_points=True)


def _figures(found: OdeStability) -> list[Cell]:
    left = found.real_interval[0] if found.real_interval else None
    height = found.imaginary_interval[1] if found.imaginary_interval else None
    return [found.is_a_stable, found.angle, left, height, found.damping, found.ssp_coefficient]
