"""A claim of the order, and the exact method on which the other claims are then judged."""

from collections.abc import Sequence

from .. import _limits as limits
from .._algebra.printed import Printed
from .._analysis.diagnosis import diagnose, find_fault
from .._analysis.recovery import Recovery, likely_recovery, recovery, table_of
from .._methods import rounding
from .._methods.method import Method
from .._methods.readings import aligned, is_plain, is_rounded, most_digits
from .._methods.verdicts import order_reason
from .claims import Claim
from .cures import convention_note
from .families import could_have_order
from .results import CONFIRMED, REFUTED, UNDECIDED

_CONCLUSIVE_DIGITS = 8  # with these, no table meets one more order condition by chance


def recovery_for(claim: Claim) -> Recovery | None:
    """None unless the coefficients are decimals. If they fit no method, they stay as printed."""
    table, order = table_of(claim.method), claim.statements.get("order")
    if not rounding.can_unround(table):
        return None
    as_claimed = recovery(table, order) if order and not _is_surely_higher(table, order) else None
    return as_claimed or likely_recovery(claim.method) or recovery(table, 0) or recovery(table, -1)


def may_be_meant_as_printed(claim: Claim, recovered: Recovery | None) -> bool:
    """Whether the decimals make a method as they stand, and little speaks for another one."""
    if recovered is None or not 0 < claim.method.order < recovered.method.order:
        return False
    is_guess = "order" not in claim.statements and is_plain(claim.method.a + claim.method.b)
    return is_guess or bool(recovered.found.doubt)


def judge_order(claim: Claim, recovered: Recovery | None, claimed: int) -> tuple[int, str, str]:
    """The order, the verdict and a note."""
    method = recovered.method if recovered else claim.method
    if method.order < claimed:
        return method.order, *_missed(claim, method, claimed)
    if recovered is None or _is_surely_higher(recovered.table, claimed):
        return method.order, CONFIRMED if method.order == claimed else REFUTED, ""
    if doubt := recovered.found.doubt:
        return method.order, UNDECIDED, f"The decimals have order {claimed} only if {doubt}."
    highest = max(rounding.highest_order(recovered.table), method.order)
    if highest == claimed:
        return claimed, CONFIRMED, ""
    if claim.method.order == claimed:
        return claimed, CONFIRMED, f"That holds as printed; a method of order {highest} fits too."
    return highest, UNDECIDED, f"Methods of order {claimed} and {highest} fit these few digits."


def _is_surely_higher(table: Sequence[Printed], order: int) -> bool:
    claimed, higher = (rounding.near(table, p, aligned(table)) for p in (order, order + 1))
    if higher.is_empty:
        return False
    return most_digits(table) >= _CONCLUSIVE_DIGITS or higher.freedom == claimed.freedom


def _missed(claim: Claim, method: Method, order: int) -> tuple[str, str]:
    table = table_of(claim.method)
    if any(map(is_rounded, table)) and not rounding.can_unround(table):
        return (
            UNDECIDED,
            f"Decimals are judged up to {limits.ANALYSIS_STEPS} steps; give fractions.",
        )
    if could_have_order(method, claim.neighbours, order):
        return UNDECIDED, "It may hold for parameters that round to these; give them exactly."
    reason = order_reason(method)
    reason = f"{reason[0].upper()}{reason[1:]}."
    if method.parameters:
        return REFUTED, f"{reason} A claim on one member needs parameters = {{...}}."
    if claim.lists and (note := convention_note(*claim.lists, claim.notation, order)):
        return REFUTED, note
    if claim.is_spelled_out:
        return REFUTED, f"{find_fault(table, order)} {reason}"
    return REFUTED, f"{diagnose(table, order)} {reason}" if claim.method._printed else reason
