"""Everything known of one method."""

from typing import Any

from ... import _limits as limits
from ..._errors import MethodLabError
from ..._figures import constants as paper
from ..._figures.ode import ode_stability
from ..._figures.worst_case import worst_case
from ..._formulas.method import Method
from ..._sources.recovery import Recovery, likely_recovery
from .data import report_data
from .findings import Findings
from .sections import Line, sections
from .sheet import Sheet


class Report(Findings, Sheet):
    method: Method

    def as_dict(self) -> dict[str, Any]:
        """Plain data, as `methodlab report --json` prints it. Exact numbers are strings."""
        return report_data(self)

    def _sections(self) -> dict[str, list[Line]]:
        return sections(self)

    def _refusals(self) -> list[str]:
        reasons, method = self.reasons, self.method
        if method.parameters or method.is_admissible:
            return []
        failed = [key for key in ("is_null_stable", "is_schur") if not getattr(method, key)]
        return [f"{reasons[key]}." for key in failed or ["is_admissible"]]

    def _leading_notes(self) -> int:
        return int(self._is_recovered)


def single_report(given: Method, setting: tuple[Any, ...], digits: int | None) -> Report:
    recovered = likely_recovery(given)
    chosen, notes = given, []
    if recovered and recovered.method.order > given.order:
        chosen, notes = recovered.method, [_recovery_note(given, recovered)]
    if recovered:
        notes += _open_verdicts(recovered)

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
