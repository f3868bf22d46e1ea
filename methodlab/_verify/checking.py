"""Recomputing each statement of a claim."""

import dataclasses
import functools
from collections.abc import Callable, Iterator, Sequence
from operator import methodcaller
from typing import Any

import sympy as sp

from .. import _limits as limits
from .._algebra.enclosure import Enclosure
from .._algebra.fields import sign
from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._figures import constants
from .._formulas.method import Method, label
from .._formulas.stencil import Stencil
from .._sources.recovery import Recovery
from . import coefficients, facts, families, leeway, remarks
from .claims import Claim
from .judging import judge, worst, written_like
from .orders import judge_order, may_be_meant_as_printed, recovery_for
from .results import CONFIRMED, REFUTED, UNDECIDED, Check
from .subjects import Subject

Outcome = tuple[str, str, str, str, str]  # subject, claimed, computed, verdict, note

_OPEN = "The digits cannot settle it: other methods that round to them may differ here."
_OTHER_THRESHOLDS = (
    "The method has negative coefficients, so its SSP coefficient is 0. The thresholds with "
    "downwinding, and those for boundedness (TVB), are other quantities."
)


def check_claim(claim: Claim) -> Iterator[Check]:
    recovered = recovery_for(claim)
    checker = _Checker(claim, recovered.method if recovered else claim.method, recovered)
    basis, hint = (
        remarks.basis(claim, recovered),
        functools.cache(lambda: remarks.hint(claim, checker.method)),
    )
    literal = _Checker(claim, claim.method, None)
    is_ambiguous = may_be_meant_as_printed(claim, recovered)
    for key, claimed in claim.statements.items():
        outcomes = checker.outcomes(key, claimed)
        if is_ambiguous and key != "order":
            outcomes = map(_open_unless_agreed, outcomes, literal.outcomes(key, claimed))
        if recovered and not recovered.found.is_shown and key not in facts.COUNTS:
            outcomes = map(_left_open, outcomes)
        for subject, printed, computed, verdict, note in outcomes:
            title = f"{label(claim.method)}: {subject}"
            full = " ".join(filter(None, [note, hint() if verdict == REFUTED else "", basis]))
            yield Check(claim.where, title, printed, computed, verdict, full, basis)


@dataclasses.dataclass(frozen=True)
class _Checker:
    """`method` is the claim's own, or the one recovered from its decimals."""

    claim: Claim
    method: Any  # a Stencil meets only the keys in facts.FOR_STENCILS
    recovered: Recovery | None

    def outcomes(self, key: str, claimed: Any) -> Iterator[Outcome]:
        if key == "order":
            order, verdict, note = judge_order(self.claim, self.recovered, claimed)
            yield key, str(claimed), str(order), verdict, note
        elif key in facts.COUNTS:
            count = getattr(self.method, key)
            yield key, str(claimed), str(count), CONFIRMED if count == claimed else REFUTED, ""
        elif key in ("a", "b"):
            outcome = self._sequence(
                key, claimed, lambda m: coefficients.as_claimed(self.claim, m)[key]
            )
            hint = outcome[3] == REFUTED and coefficients.other_notation(self.claim, self.method)
            yield (*outcome[:4], hint) if hint else outcome
        elif key in facts.SEQUENCES:
            yield self._sequence(key, claimed, lambda m: getattr(m, key)(len(claimed)))
        elif key == "weights":
            for n, row in claimed.items():
                yield self._sequence(f"weights({n})", row, methodcaller("weights", n))
        elif key == "start_matrix":
            rows = self.method.start_matrix.tolist()
            if len(rows) != len(claimed):
                yield key, f"{len(claimed)} rows", f"{len(rows)} rows", REFUTED, ""
            for number, (printed, row) in enumerate(zip(claimed, rows), start=1):
                yield _compared(f"row {number} of T", printed, row)
        else:
            outcome = self._single(key, claimed)
            is_open = self.recovered and not leeway.roots_are_settled(self.recovered, key)
            outcome = _left_open(outcome) if is_open else outcome
            if key == "ssp_coefficient" and _has_negative_coefficients(self.method):
                outcome = *outcome[:4], f"{_OTHER_THRESHOLDS} {outcome[4]}".strip()
            yield outcome

    def _single(self, key: str, claimed: Any) -> Outcome:
        try:
            return (self._yes_or_no if key in facts.YES_OR_NO else self._number)(key, claimed)
        except MethodLabError as error:  # this method has no such constant, or it is past a limit
            text = claimed.text if isinstance(claimed, Printed) else str(claimed).lower()
            if isinstance(self.method, Stencil):
                return key, text, "none", UNDECIDED, f"{error}."
            is_for_odes = self.method.order and key in facts.FOR_ODES
            has_one = self.method.is_admissible or is_for_odes or key in constants.OWN_CONSTANTS
            return key, text, "none", UNDECIDED if has_one else REFUTED, f"{error}."

    def _yes_or_no(self, key: str, claimed: bool) -> Outcome:
        def answer(method: Subject) -> tuple[bool, str]:
            return facts.YES_OR_NO[key](families.stand_in(method, key))

        computed, reason = answer(self.method)
        verdict = CONFIRMED if computed == claimed else REFUTED
        note = f"{reason}." if reason and verdict == REFUTED else ""
        outcome = key, str(claimed).lower(), str(computed).lower(), verdict, note
        if self.recovered and not leeway.answer_is_settled(self.recovered, key):
            return _left_open(outcome)
        others = (answer(each)[0] for pair in self.claim.neighbours for each in pair)
        return outcome if all(other == computed for other in others) else _left_open(outcome)

    def _number(self, key: str, claimed: Printed) -> Outcome:
        digits = min(max(30, claimed.digits + 8), limits.DIGITS)

        def compute(method: Subject) -> list[leeway.Value]:
            return [facts.number(method, key, self.claim.settings, digits)]

        (computed,) = compute(self.method)
        if computed is None:
            needs = "null stability" if key in facts.FOR_ODES else "order >= 1 and sigma(1) != 0"
            return key, claimed.text, "none", REFUTED, f"It needs {needs}."
        verdict, note = judge(claimed, computed), ""
        if verdict == UNDECIDED:
            note = "The claim fits what is known of the value, which is not enough to confirm it."
        elif verdict == REFUTED:
            note = self._why_refuted(key, claimed, computed)
        outcome = key, claimed.text, written_like(claimed, computed), verdict, note
        return self._within_digits(outcome, [claimed], compute)

    def _why_refuted(self, key: str, claimed: Printed, computed: sp.Expr | Enclosure) -> str:
        if judge(dataclasses.replace(claimed, may_be_cut=True), computed) == CONFIRMED:
            return 'The digits are right if cut off, not rounded. End such a claim with "...".'
        rounded = dataclasses.replace(claimed, half_unit=sp.S.Half)
        if claimed.value.is_Integer and judge(rounded, computed) == CONFIRMED:
            return (
                "A whole number is an exact claim. Write a rounded one with a point or an exponent."
            )
        if key == "real_interval" and judge(claimed, sp.Abs(computed)) == CONFIRMED:
            return "The claim is the interval's length. Give its left end, which is negative."
        if key == "error_constant":
            unscaled = computed * sp.Add(*self.method.b) / self.method.a[-1]
            if judge(claimed, unscaled) == CONFIRMED:
                name = f"C_(p+{self.method._conditions.derivative})"
                return f"The claim is {name}/a_m, another convention. Ours is {name}/sigma(1)."
        if key in constants.LABELS and key.startswith(("C2", "h_")):
            settings = ", ".join(f"{name} = {value}" for name, value in self.claim.settings.items())
            return f"Computed for {settings}."
        return ""

    def _sequence(
        self, subject: str, claimed: list[Printed], compute: Callable[[Subject], Sequence[sp.Expr]]
    ) -> Outcome:
        computed = compute(self.method)
        outcome = _compared(subject, claimed, computed)
        if len(claimed) != len(computed):
            return outcome
        return self._within_digits(outcome, claimed, compute)

    def _within_digits(
        self, outcome: Outcome, claimed: list[Printed], compute: Callable[[Subject], Sequence[Any]]
    ) -> Outcome:
        if outcome[3] != REFUTED:
            return outcome
        pairs = [*(self.recovered.neighbours() if self.recovered else ()), *self.claim.neighbours]
        return (
            _left_open(outcome)
            if leeway.could_fit(self.method, pairs, claimed, compute)
            else outcome
        )


def _has_negative_coefficients(method: Method) -> bool:
    """In the recurrence, solved for the newest value."""
    *older, newest = method._a
    terms = [*(-c for c in older), *method._b]
    return method.order > 0 and any(sign(method._field, c / newest) < 0 for c in terms)


def _left_open(outcome: Outcome) -> Outcome:
    return *outcome[:3], UNDECIDED, _OPEN


def _open_unless_agreed(recovered: Outcome, literal: Outcome) -> Outcome:
    if recovered[3] in (literal[3], UNDECIDED):
        return recovered
    note = f"If the decimals are exact, it is {literal[2]}; give fractions to settle that."
    return *recovered[:3], UNDECIDED, note


def _compared(subject: str, claimed: Sequence[Printed], computed: Sequence[sp.Expr]) -> Outcome:
    printed = ", ".join(entry.text for entry in claimed)
    if len(claimed) != len(computed):
        note = f"{subject} has {len(computed)} entries, not {len(claimed)}."
        return subject, printed, ", ".join(map(str, computed)), REFUTED, note
    verdicts = list(map(judge, claimed, computed))
    texts = list(map(written_like, claimed, computed))
    wrong = [
        f"entry {j} is {texts[j]}, not {claimed[j].text}"
        for j, verdict in enumerate(verdicts)
        if verdict == REFUTED
    ]
    note = f"In {subject}, counting from 0, {'; '.join(wrong[:4])}." if wrong else ""
    return subject, printed, ", ".join(texts), worst(verdicts), note
