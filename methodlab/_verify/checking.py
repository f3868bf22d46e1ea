"""Recomputing each statement of a claim."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp

from .. import _limits as limits
from .._algebra.printed import Printed
from .._analysis import constants
from .._analysis.diagnosis import diagnose
from .._errors import MethodLabError
from .._methods.method import label
from .._methods.verdicts import order_reason
from . import facts
from .claims import Claim
from .judging import judge, worst, written_like
from .results import CONFIRMED, REFUTED, UNDECIDED, Check

Outcome = tuple[str, str, str, str, str]  # subject, claimed, computed, verdict, note


def check_claim(claim: Claim) -> Iterator[Check]:
    has_decimals = any(printed.half_unit for printed in claim.spelled_out.values())
    for key, claimed in claim.statements.items():
        for subject, *rest in _outcomes(claim, key, claimed):
            check = Check(claim.where, f"{label(claim.method)}: {subject}", *rest)
            if (
                has_decimals
                and key != "order"
                and (check.verdict == REFUTED or check.computed == "false")
            ):
                caution = "The decimal coefficients were taken as exact; rounding may be the cause."
                check = dataclasses.replace(check, note=f"{check.note} {caution}".strip())
            yield check


def _outcomes(claim: Claim, key: str, claimed: Any) -> Iterator[Outcome]:
    method = claim.method
    if key in facts.COUNTS:
        computed = getattr(method, key)
        missed = key == "order" and computed < claimed
        note = _why_order_is_missed(claim, claimed) if missed else ""
        yield key, str(claimed), str(computed), CONFIRMED if computed == claimed else REFUTED, note
    elif key in ("a", "b"):
        yield _sequence(key, claimed, _scaled_as_claimed(claim)[key])
    elif key in facts.SEQUENCES:
        yield _sequence(key, claimed, getattr(method, key)(len(claimed)))
    elif key == "weights":
        yield from (
            _sequence(f"weights({n})", row, method.weights(n)) for n, row in claimed.items()
        )
    elif key == "start_matrix":
        rows = method.start_matrix.tolist()
        if len(rows) != len(claimed):
            yield key, f"{len(claimed)} rows", f"{len(rows)} rows", REFUTED, ""
        for number, (printed, row) in enumerate(zip(claimed, rows), start=1):
            yield _sequence(f"row {number} of T", printed, row)
    else:
        try:
            yield (
                _yes_or_no(claim, key, claimed)
                if key in facts.YES_OR_NO
                else _number(claim, key, claimed)
            )
        except MethodLabError as error:  # this method has no such constant, or it is past a limit
            text = claimed.text if isinstance(claimed, Printed) else str(claimed).lower()
            is_for_odes = method.order and key in ("is_a_stable", "angle", "ssp_coefficient")
            has_one = method.is_admissible or is_for_odes or key in constants.OWN_CONSTANTS
            yield key, text, "none", UNDECIDED if has_one else REFUTED, f"{error}."


def _yes_or_no(claim: Claim, key: str, claimed: bool) -> Outcome:
    computed, reason = facts.YES_OR_NO[key](claim.method)
    verdict, note = (CONFIRMED, "") if computed == claimed else (REFUTED, reason and f"{reason}.")
    return key, str(claimed).lower(), str(computed).lower(), verdict, note


def _number(claim: Claim, key: str, claimed: Printed) -> Outcome:
    method = claim.method
    computed = facts.number(
        method, key, claim.settings, min(max(30, claimed.digits + 8), limits.DIGITS)
    )
    if computed is None:
        return key, claimed.text, "none", REFUTED, "It needs order >= 1 and sigma(1) != 0."
    verdict, note = judge(claimed, computed), ""
    if verdict == UNDECIDED:
        note = "The claim fits what is known of the value, which is not enough to confirm it."
    elif (
        verdict == REFUTED
        and judge(dataclasses.replace(claimed, may_be_cut=True), computed) == CONFIRMED
    ):
        note = 'The digits are right if cut off, not rounded. End such a claim with "...".'
    elif (
        verdict == REFUTED
        and claimed.value.is_Integer
        and judge(dataclasses.replace(claimed, half_unit=sp.S.Half), computed) == CONFIRMED
    ):
        note = "A whole number is an exact claim. Write a rounded one with a point or an exponent."
    elif verdict == REFUTED and key == "error_constant":
        if judge(claimed, method.error_constant * sp.Add(*method.b) / method.a[-1]) == CONFIRMED:
            note = "The claim is C_(p+1)/a_m, another convention. Ours is C_(p+1)/sigma(1)."
    elif verdict == REFUTED and key in constants.LABELS and key.startswith(("C2", "h_")):
        note = "Computed for " + ", ".join(f"{k} = {v}" for k, v in claim.settings.items()) + "."
    return key, claimed.text, written_like(claimed, computed), verdict, note


def _sequence(subject: str, claimed: Sequence[Printed], computed: Sequence[sp.Expr]) -> Outcome:
    printed = ", ".join(entry.text for entry in claimed)
    if len(claimed) != len(computed):
        note = f"{subject} has {len(computed)} entries, not {len(claimed)}."
        return subject, printed, ", ".join(map(str, computed)), REFUTED, note
    verdicts, texts = (
        list(map(judge, claimed, computed)),
        list(map(written_like, claimed, computed)),
    )
    wrong = [
        f"entry {j} is {texts[j]}, not {claimed[j].text}"
        for j, verdict in enumerate(verdicts)
        if verdict == REFUTED
    ]
    note = f"In {subject}, counting from 0, {'; '.join(wrong[:4])}." if wrong else ""
    return subject, printed, ", ".join(texts), worst(verdicts), note


def _scaled_as_claimed(claim: Claim) -> dict[str, list[sp.Expr]]:
    """A source may scale a and b by any common factor, and may keep shared leading zeros."""
    method, sides = claim.method, [key for key in "ab" if key in claim.statements]
    padding = [sp.S.Zero] * (len(claim.statements[sides[0]]) - len(method.a))
    own = {key: [*padding, *getattr(method, key)] for key in "ab"}
    pairs = [pair for key in sides for pair in zip(claim.statements[key], own[key])]
    scales = [sp.S.One, 1 / method.a[-1]]
    if "a" in sides:  # b alone says something only at a known scale
        # Not from a rounded entry: the scale could then be bent to fit wrong digits.
        leading = claim.statements["a"][-1]
        sure = [(leading, method.a[-1])] if leading.value.is_Integer else []
        sure += [pair for pair in pairs if not pair[0].half_unit]
        scales += [p.value / c for p, c in sure if c != 0 and p.value != 0 and p.value.is_finite]
    scale = max(
        dict.fromkeys(scales), key=lambda s: sum(judge(p, s * c) == CONFIRMED for p, c in pairs)
    )
    return {key: [scale * c for c in values] for key, values in own.items()}


def _why_order_is_missed(claim: Claim, order: int) -> str:
    reason = order_reason(claim.method)
    reason = f"{reason[0].upper()}{reason[1:]}."
    if not claim.spelled_out:
        return reason
    values = {name: printed.value for name, printed in claim.spelled_out.items()}
    rounding = {
        name: p.half_unit * (1 + p.may_be_cut)
        for name, p in claim.spelled_out.items()
        if p.half_unit
    }
    texts = {name: printed.text for name, printed in claim.spelled_out.items()}
    return f"{diagnose(values, order, rounding, texts)} {reason}"
