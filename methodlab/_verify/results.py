"""The outcome of checking claims."""

from collections import Counter
from dataclasses import asdict, astuple, dataclass, fields
from typing import Any

from .._io.table import Table, Tabular

CONFIRMED, REFUTED, UNDECIDED = "confirmed", "refuted", "undecided"
# Only the paper's own checks give these.
REPRODUCED, MISPRINT, ROUNDING, CONTINUED = "reproduced", "known misprint", "rounding", "continued"


@dataclass(frozen=True)
class Check:
    where: str
    subject: str
    claimed: str
    computed: str
    verdict: str
    note: str = ""


@dataclass(frozen=True)
class Verification(Tabular):
    source: str
    checks: tuple[Check, ...]

    @property
    def refuted(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.verdict == REFUTED)

    @property
    def ok(self) -> bool:
        """Whether nothing was refuted."""
        return not self.refuted

    def __bool__(self) -> bool:
        return self.ok

    def as_dict(self) -> dict[str, Any]:
        """Plain data, as `methodlab verify --json` prints it."""
        return {"source": self.source, "ok": self.ok, "checks": list(map(asdict, self.checks))}

    def _records(self) -> Table:
        columns = [field.name for field in fields(Check)]
        return Table(self.source, columns, list(map(astuple, self.checks)))

    def _table(self) -> Table:
        notes = list(dict.fromkeys(check.note for check in self.checks if check.note))
        marks = {note: f" ({number})" for number, note in enumerate(notes, start=1)} | {"": ""}
        rows = [
            (c.where, c.subject, c.claimed, c.computed, c.verdict + marks[c.note])
            for c in self.checks
        ]
        counts = Counter(check.verdict for check in self.checks)
        summary = ", ".join(f"{counts[kind]} {kind}" for kind in dict.fromkeys([*counts, REFUTED]))
        columns = ("where", "claim", "claimed", "computed", "verdict")
        numbered = [f"{marks[note].strip()} {note}" for note in notes]
        return Table(self.source, columns, rows, [*numbered, f"In all: {summary}."])
