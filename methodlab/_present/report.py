"""Everything known of one method, for a terminal, for Jupyter and as plain data."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import sympy as sp

from .. import _limits as limits
from .._algebra.enclosure import Enclosure, decimal_bounds, proven_decimal
from .._analysis import constants as paper
from .._analysis.ode import OdeStability, interval_text, ode_stability
from .._analysis.recovery import Recovery, likely_recovery
from .._analysis.worst_case import RIGHT_DIGITS, WorstCase, worst_case
from .._errors import MethodLabError
from .._io.cells import Cell, Math, Style, plain
from .._io.escaping import one_line
from .._io.table import Table, Tabular
from .._methods import names, verdicts
from .._methods.display import formula
from .._methods.method import Method, label
from .._methods.names import MethodLike
from .._methods.rounding import expecting_rounding

_WIDTH, _LABEL_WIDTH, _SHORT_LIST_STEPS = 100, 19, 8

Line = tuple[Cell, Cell, str]


@dataclass(frozen=True)
class Report(Tabular):
    """A part is None where the method has no such figures; `notes` says why."""

    method: Method
    constants: paper.Constants | None
    worst_case: WorstCase | None
    ode_stability: OdeStability | None
    notes: tuple[str, ...]
    _digits: int | None
    _is_recovered: bool  # then the first note says from what

    @property
    def reasons(self) -> dict[str, str]:
        reasons = {"order": verdicts.order_reason(self.method)}
        if not self.method.parameters:
            reasons["is_null_stable"] = verdicts.null_stability_reason(self.method)
            reasons["is_schur"] = verdicts.schur_reason(self.method)
            reasons["is_admissible"] = verdicts.admissibility_reason(self.method)
        return reasons

    def as_dict(self) -> dict[str, Any]:
        """Plain data, as `methodlab report --json` prints it. Exact numbers are strings."""
        method, reasons, ode = self.method, self.reasons, self.ode_stability
        data: dict[str, Any] = {"name": method.name, "formula": formula(method.a, method.b).text}
        for key in ("a", "b", "parameters", "steps", "lag", "order", "error_constant"):
            data[key] = _plain_data(getattr(method, key))
        for key in ("is_null_stable", "is_schur", "is_admissible"):
            data[key] = getattr(method, key) if key in reasons else None
        is_small = method.steps <= limits.ANALYSIS_STEPS
        data["reasons"] = reasons
        data["start_matrix"] = _plain_data(method.start_matrix.tolist()) if is_small else None
        data["weights"] = {str(n): _plain_data(method.weights(n)) for n in [self._row] * is_small}
        data["constants"] = self.constants and _constants_data(self.constants)
        data["worst_case"] = self.worst_case and asdict(self.worst_case)
        data["ode_stability"] = ode and {key: _plain_data(v) for key, v in vars(ode).items()}
        return data | {"notes": list(self.notes)}

    @property
    def _row(self) -> int:
        return self.method.steps + self.method.lag + 2

    def _lines(self) -> Iterator[Line]:
        method, reasons = self.method, self.reasons
        yield "steps", method.steps, f"lag {method.lag}, {'explicit' if method.lag else 'implicit'}"
        yield "order", method.order, reasons["order"]
        if method.error_constant is not None:
            yield "error constant", method.error_constant, ""
        if not method.parameters:
            yield "null stable", method.is_null_stable, reasons["is_null_stable"]
            yield "Schur condition", method.is_schur, reasons["is_schur"]
            yield "admissible", method.is_admissible, reasons["is_admissible"]
        if method.steps <= _SHORT_LIST_STEPS:
            matrix = method.start_matrix
            rows = "; ".join(_listed(row).text for row in matrix.tolist())
            yield "starting weights T", Math(rows, sp.latex(matrix)), ""
            if not method.parameters:
                yield f"weights, n = {self._row}", _listed(method.weights(self._row)), ""
        if values := self.constants:
            for name, symbol in paper.LABELS.items():
                yield symbol, getattr(values, name), f"for {paper.setting(values)}" * (name == "C2")
        if worst := self.worst_case:
            yield "worst case W", worst.constant, f"no rule can go below {worst.limit:.4g}"
            yield "truncation P", worst.truncation, ""
            yield "noise gain S", worst.noise_gain, f"start gain {worst.start_gain:.4g}"
        if ode := self.ode_stability:
            yield "A-stable", ode.is_a_stable, f"A(alpha) angle {ode.angle:.11g} degrees"
            yield "real interval", interval_text(ode), f"SSP coefficient {ode.ssp_coefficient}"

    def _table(self) -> Table:
        first = ("formula", formula(self.method.a, self.method.b), "")
        rows = [first, *((key, self._styled(value), why) for key, value, why in self._lines())]
        columns = ("property", "value", "remark")
        return Table(label(self.method), columns, rows, self.notes, RIGHT_DIGITS)

    def _styled(self, value: Cell) -> Cell:
        if (
            self._digits
            and isinstance(value, Enclosure)
            and not (value.exact and value.exact.is_Rational)
        ):
            text = proven_decimal(value, self._digits)
            return Math(text, text)
        return value

    def __str__(self) -> str:
        def wrapped(text: str, indent: int) -> str:
            options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
            return textwrap.fill(one_line(text), _WIDTH, subsequent_indent=" " * indent, **options)

        lead = self.notes[:1] if self._is_recovered else ()
        lines = [*(wrapped(note, 0) + "\n" for note in lead), wrapped(str(self.method), 4), ""]
        for key, value, why in self._lines():
            text = f"{plain(key):<{_LABEL_WIDTH}} {plain(self._styled(value), Style()):<7}  {why}"
            lines.append(wrapped(text.rstrip(), _LABEL_WIDTH + 1))
        return "\n".join([*lines, *(wrapped(note, 2) for note in self.notes[len(lead) :])])

    __repr__ = __str__


def report(
    method: MethodLike,
    *,
    lipschitz: Any = 0,
    kernel_max: Any = 1,
    length: Any = 1,
    digits: int | None = None,
) -> Report:
    """The formula, the verdicts with their reasons, the weights and the constants of a method.

    It prints in a terminal, renders in Jupyter, and gives plain data with `as_dict()`. The
    options are those of `constants`; `digits` also sets how many are shown.

    >>> import methodlab as ml
    >>> print(ml.report("ab2"))
    AB2: phi[r+2] - phi[r+1] = h/2 (3 psi[r+1] - psi[r])
    ...
    C2                  19/3     for L = 0, |k| <= 1, length 1
    ...
    """
    with expecting_rounding():
        given = names.method(method)
    recovered = likely_recovery(given)
    chosen, notes = given, []
    if recovered and recovered.method.order > given.order:
        chosen, notes = recovered.method, [_recovery_note(given, recovered)]
    if recovered:
        notes += _open_verdicts(recovered)
    setting = paper.checked_setting(lipschitz, kernel_max, length)
    digits = None if digits is None else limits.whole(digits, "digits", 1, limits.DIGITS)

    def attempt(compute: Any, *arguments: Any) -> Any:
        try:
            return compute(chosen, *arguments)
        except MethodLabError as error:  # one part is past a limit; the others still hold
            notes.append(f"{error}.")
            return None

    values = worst = ode = None
    if chosen.parameters:
        notes.append(
            f"The verdicts depend on {', '.join(map(str, chosen.parameters))}; "
            "ml.admissible_region gives the values for which they hold."
        )
    elif chosen.steps > limits.ANALYSIS_STEPS:
        notes.append(f"Constants and ODE stability have a limit of {limits.ANALYSIS_STEPS} steps.")
    else:
        if chosen.is_admissible:
            values = attempt(paper.quiet_constants, *setting, max(digits or 0, 30))
            worst = attempt(worst_case)
            notes += values.notes if values else ()
        else:
            notes.append("Only an admissible method has the constants of Proposition 4.1.")
        ode = attempt(ode_stability) if chosen.order else None
    return Report(chosen, values, worst, ode, tuple(notes), digits, chosen is not given)


def _recovery_note(given: Method, recovered: Recovery) -> str:
    doubt = f" That needs more than rounding: {recovered.found.doubt}."
    return (
        f"The decimals look rounded; taken exactly, they have order {given.order}. These results "
        f"are for {recovered.summary}.{doubt if recovered.found.doubt else ''} If the decimals are "
        "exact, give fractions."
    )


def _open_verdicts(recovered: Recovery) -> list[str]:
    verdicts = {
        "null stability": recovered.settles_null_stability,
        "the Schur condition": recovered.settles_schur,
    }
    return [
        f"If the decimals are rounded, their digits do not settle {verdict}."
        for verdict, is_settled in verdicts.items()
        if not is_settled
    ]


def _listed(values: Sequence[sp.Expr]) -> Math:
    if max(len(str(value)) for value in values) > 18:
        values = [value.evalf(8) for value in values]
    return Math(", ".join(map(str, values)), r",\ ".join(map(sp.latex, values)))


def _plain_data(value: Any) -> Any:
    if isinstance(value, (tuple, list)):
        return list(map(_plain_data, value))
    return str(value) if isinstance(value, sp.Basic) else value


def _constants_data(values: paper.Constants) -> dict[str, Any]:
    data = {key: _plain_data(getattr(values, key)) for key in ("lipschitz", "kernel_max", "length")}
    for name in paper.LABELS:
        constant = getattr(values, name)
        lower, upper = decimal_bounds(constant, values.digits + 2)
        data[name] = {"exact": _plain_data(constant.exact), "lower": lower, "upper": upper}
    return data
