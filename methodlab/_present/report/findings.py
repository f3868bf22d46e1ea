"""What a report has found of one method, before it is laid out."""

from dataclasses import dataclass
from typing import Any

from ..._figures import constants as paper
from ..._figures.ode import OdeStability
from ..._figures.worst_case import WorstCase
from ..._formulas import verdicts
from ..._formulas.method import Method


@dataclass(frozen=True, repr=False)
class Findings:
    """A part is None where the method has no such figures; `notes` says why."""

    method: Method
    constants: paper.Constants | None
    worst_case: WorstCase | None
    ode_stability: OdeStability | None
    notes: tuple[str, ...]
    _digits: int | None
    _is_recovered: bool = False  # then the first note says from what

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.1 pickled the stability without its method."""
        vars(self).update(state)
        if self.ode_stability:
            vars(self.ode_stability).setdefault("_method", self.method)

    @property
    def reasons(self) -> dict[str, str]:
        reasons = {"order": verdicts.order_reason(self.method)}
        if not self.method.parameters:
            reasons["is_null_stable"] = verdicts.null_stability_reason(self.method)
            reasons["is_schur"] = verdicts.schur_reason(self.method)
            reasons["is_admissible"] = verdicts.admissibility_reason(self.method)
        return reasons
