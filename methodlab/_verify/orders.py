"""A claim of the order, and the exact method on which the other claims are then judged."""

import sympy as sp

from .. import _limits as limits
from .._formulas import rounding
from .._formulas.method import Method
from .._formulas.readings import aligned, is_plain, is_rounded, most_digits
from .._sources.diagnoses.diagnosis import diagnose, typo_note, unexplained
from .._sources.recovery import Recovery, conditions_of, likely_recovery, recovery, table_of
from .claims import Claim
from .cures import convention_note
from .families import could_have_order
from .hints import faulty_stencil_note, stencil_note
from .pasted import mended_number
from .results import CONFIRMED, REFUTED, UNDECIDED
from .subjects import Subject

_CONCLUSIVE_DIGITS = 8  # with these, no table meets one more order condition by chance
_SHOWN_SIZE = 60  # operations or characters


def recovery_for(claim: Claim) -> Recovery | None:
    """None unless the coefficients are decimals. If they fit no method, they stay as printed."""
    given, order = claim.method, claim.statements.get("order")
    if not rounding.can_unround(table_of(given), conditions := conditions_of(given)):
        return None
    as_claimed = recovery(given, order) if order and not _is_surely_higher(given, order) else None
    inconsistent = (recovery(given, -lost) for lost in range(conditions.derivative + 1))
    return as_claimed or likely_recovery(given) or next(filter(None, inconsistent), None)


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
    if recovered is None or (method.order > claimed and _is_surely_higher(claim.method, claimed)):
        return method.order, CONFIRMED if method.order == claimed else REFUTED, ""
    if doubt := recovered.found.doubt:
        return method.order, UNDECIDED, f"The decimals have order {claimed} only if {doubt}."
    highest = max(
        rounding.highest_order(recovered.table, conditions_of(claim.method)), method.order
    )
    if highest == claimed:
        return claimed, CONFIRMED, ""
    if claim.method.order == claimed:
        return claimed, CONFIRMED, f"That holds as printed; a method of order {highest} fits too."
    return highest, UNDECIDED, f"Methods of order {claimed} and {highest} fit these few digits."


def _is_surely_higher(given: Subject, order: int) -> bool:
    table, conditions = table_of(given), conditions_of(given)
    claimed, higher = (
        rounding.near(table, conditions, p, aligned(table)) for p in (order, order + 1)
    )
    if higher.is_empty:
        return False
    return most_digits(table) >= _CONCLUSIVE_DIGITS or higher.freedom == claimed.freedom


def _missed(claim: Claim, method: Subject, order: int) -> tuple[str, str]:
    table, conditions = claim.table, conditions_of(claim.method)
    is_numeric = rounding.is_numeric(table, conditions)
    if any(map(is_rounded, table)) and not rounding.can_unround(table, conditions):
        if is_numeric:
            reach = f"up to {limits.ANALYSIS_STEPS} steps"
            return UNDECIDED, f"Decimals are judged {reach}; give fractions."
        if not method.parameters:
            return UNDECIDED, "Decimals are judged only on rational nodes; give exact coefficients."
    if could_have_order(method, claim.neighbours, order):
        return UNDECIDED, "It may hold for parameters that round to these; give them exactly."
    if claim.lists and (note := convention_note(*claim.lists, claim.notation, conditions, order)):
        return REFUTED, note
    if note := stencil_note(claim, order):
        return REFUTED, note
    reason = _reason(method)
    if not claim.is_spelled_out and is_numeric and claim.method._printed:
        return REFUTED, f"{diagnose(table, conditions, order)} {reason}"
    is_family = isinstance(method, Method) and method.parameters
    if claim.is_spelled_out and not is_family and (note := typo_note(table, conditions, order)):
        in_source = mended_number(claim.formula, claim.method, order)
        return REFUTED, " ".join(filter(None, [note, in_source, reason]))
    if note := faulty_stencil_note(claim, order):
        return REFUTED, note
    if method.parameters:
        return REFUTED, f"{reason} A claim on one member needs parameters = {{...}}."
    if claim.is_spelled_out:
        return REFUTED, f"{unexplained(table, conditions, order)} {reason}"
    return REFUTED, reason


def _reason(method: Subject) -> str:
    if isinstance(method, Method):
        reason = method._order_reason
        return f"{reason[0].upper()}{reason[1:]}."
    q, constant = method._conditions.first_unmet(method.a + method.b)
    size = constant / method.a[-1]
    size = str(sp.factor(size)) if sp.count_ops(size) < _SHOWN_SIZE else ""
    detail = f" (C_{q}/a_m = {size})" if 0 < len(size) < _SHOWN_SIZE else ""
    return f"It first fails to be exact for degree {q}{detail}."
