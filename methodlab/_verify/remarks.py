"""What is said of a claim as a whole, beside the verdict on each statement."""

from .._algebra.printed import Printed, is_decimal, read_printed
from .._formulas.stencil import Stencil, has_equal_steps
from .._sources.recovery import Recovery
from .claims import Claim
from .orders import cure_in, diagnosis
from .subjects import Subject


def basis(claim: Claim, recovered: Recovery | None) -> str:
    """What all the verdicts of this claim are about, where that is not plain."""
    sentences = [f"Read as {claim.reading}."] if claim.reading else []
    if recovered and recovered.distance > 0 and recovered.method.order > 0:
        sentences.append(f"Judged on {recovered.summary}.")
    if isinstance(claim.method, Stencil) and not claim.method._has_equal_steps:
        if claim.method.parameters or claim.notation.newest_first:
            nodes = ", ".join(map(str, claim.method.nodes))
            sentences.append(f"The nodes are {nodes}, oldest first.")
        if "is_null_stable" in claim.statements and claim.method.derivative == 1:
            sentences.append(
                "Null stability is that of this rho, and no proof for ratios that vary."
            )
    if free := ", ".join(map(str, claim.method.parameters)):
        sentences.append(f"Judged for general {free}; special values may differ.")
    return " ".join(sentences)


def hint(claim: Claim, method: Subject) -> str:
    """What may lie behind a refutation."""
    return " ".join(filter(None, [_misread_lists(claim, method), _exact_decimals(claim)]))


def _exact_decimals(claim: Claim) -> str:
    lists = [
        claim.table.entries,
        *(each for each in claim.statements.values() if isinstance(each, list)),
    ]
    entries = (entry for each in lists for entry in each if isinstance(entry, Printed))
    exact = (e.text for e in entries if not e.half_unit and is_decimal(e.text))
    texts = dict.fromkeys(t for t in exact if not read_printed(t, "a number").value.is_Integer)
    return f"Among fractions, a short decimal is exact: {', '.join(texts)}." if texts else ""


def _misread_lists(claim: Claim, method: Subject) -> str:
    """A claim of the order gets its own diagnosis. Other claims fail as well on misread lists."""
    if "order" in claim.statements or method.order > 1 or not claim.is_spelled_out:
        return ""
    found = diagnosis(claim, method, None)
    return f"{found.explanation} {cure_in(claim, found)}".strip() if found.cause else ""
