"""From the terms of an equation to a and b.

No letter is fixed. The slope is the sequence whose terms carry one more power of some symbol than
those of the other, and that symbol is the step.
"""

import re
from collections.abc import Iterator

import sympy as sp

from ... import _limits as limits
from ..._algebra.computed import Decimals
from ..._errors import MethodLabError
from .coefficients import Coefficients
from .terms import STEP_NAMES, Sum, Term, fault, scaled
from .values import SLOPE_NAMES, TIME_NAMES, ValueReader, index_of, with_clear_indices

Sequence = dict[int, Term]  # by offset

_EXAMPLE = "y[n+1] = y[n] + h/2*(3*f[n] - f[n-1])"
_RANGE = r"(?:[,;]|\bfor\b)[\s,;(]*(?:for\s*)?([^\W\d])\s*(=|>=?|≥)[^=]*$"  # , n = 0, 1, ...
_EQUATION_NUMBER = r"\([1-9]\d*(?:[.-]\d+)*[a-z]?\)"
_SURROUNDINGS = (
    _RANGE,
    r"[\s,;.]*$",
    rf"(?<=[^-+*/^=\s])\s+{_EQUATION_NUMBER}$",
    rf"^{_EQUATION_NUMBER}[\s;]+(?![\s*/])(?!.*\W{_EQUATION_NUMBER})",
    r"[\s,;.]*$",
    r"\+\s*O\s*\([^()]*\)$",
)
_STEP_WITH_A_FACTOR = r".*\d|.h|h.|.*half.*"  # h12 is most often h/12 that lost its bar
_DIFFERENCES = {sp.Symbol("Delta"), sp.Symbol("Δ")}


def read_recurrence(text: str) -> Coefficients:
    remark = re.search(_RANGE, text)
    given = sp.Symbol(remark[1]) if remark and remark[2] == "=" else None
    for pattern in _SURROUNDINGS:
        text = re.sub(pattern, "", text, count=1)
    text = with_clear_indices(text.replace(" ; ", " "))
    if text.count("=") != 1:
        raise MethodLabError(f"it must be one equation, with one =, such as {_EXAMPLE}")
    try:
        return _read(text, given, step_divides=False)
    except MethodLabError as error:
        try:  # the powers of h decide what (y[n+1] - y[n-1])/2h means
            return _read(text, given, step_divides=True)
        except MethodLabError:
            raise error from None


def _read(text: str, given: sp.Symbol | None, step_divides: bool) -> Coefficients:
    decimals = Decimals()
    left, right = (ValueReader(side, text, decimals, step_divides) for side in text.split("="))
    terms = left.whole() + scaled(right.whole(), -1)
    if len(left.step_offsets | right.step_offsets) > 1:
        raise MethodLabError(
            "its steps differ from node to node. Write it with the newest step h and ratios such "
            "as w, and give the nodes"
        )
    if len(left.ratio_offsets | right.ratio_offsets) > 1:
        raise MethodLabError("it has several step ratios; name them w1, w2, ..., oldest first")
    sequences = _sequences(terms, index_of(text), decimals)
    step, (unknown, low), (slope, high) = _roles(sequences)
    _check_roles(terms, unknown, slope, high - low)
    _check_letters(terms, step, given)
    values, slopes = sequences[unknown], sequences[slope]
    if max(slopes) > max(values):
        raise fault(slopes[max(slopes)].source, f"lies beyond the newest {unknown}")
    nodes = range(min(*values, *slopes), max(values) + 1)
    limits.whole(len(nodes) - 1, "the number of steps", 1, limits.STEPS)
    sign = -1 if decimals.exact(values[nodes[-1]].factor).could_extract_minus_sign() else 1

    def entries(sequence: Sequence, scale: int) -> list[sp.Expr]:
        factors = (sequence[j].factor if j in sequence else sp.S.Zero for j in nodes)
        return [scale * factor.xreplace({step: sp.S.One}) for factor in factors]

    table = decimals.entries(entries(values, sign) + entries(slopes, -sign))
    ratio = next(iter(left.ratios | right.ratios), None)
    return Coefficients(table[: len(nodes)], table[len(nodes) :], high - low, None, step, ratio)


def _sequences(terms: Sum, index: sp.Symbol | None, decimals: Decimals) -> dict[str, Sequence]:
    sequences: dict[str, Sequence] = {}
    for term in terms:
        if term.value is None:
            if decimals.exact(term.factor) != 0:
                raise fault(term.source, f"has no value at a node in it, as all in {_EXAMPLE} do")
            continue
        if index in term.factor.free_symbols:
            raise fault(term.source, f"has a coefficient that changes with {index}")
        if term.value.name not in sequences and len(sequences) == 2:
            raise fault(
                term.source,
                f"brings in a third sequence beside {' and '.join(sequences)}. A linear multistep "
                "formula has one unknown and one slope; if this is a product, write it with *",
            )
        sequence, offset = sequences.setdefault(term.value.name, {}), term.value.offset
        earlier = sequence[offset].factor if offset in sequence else 0
        sequence[offset] = Term(term.factor + earlier, term.value, term.source)
    used = {
        name: {j: term for j, term in sequence.items() if not decimals.cancels(term.factor)}
        for name, sequence in sequences.items()
    }
    if len(used) < 2 or not all(used.values()):
        raise MethodLabError(f"it needs terms in both the unknown and its slope, as in {_EXAMPLE}")
    return used


def _roles(sequences: dict[str, Sequence]) -> tuple[sp.Symbol, tuple[str, int], tuple[str, int]]:
    """The step, and the names of the unknown and the slope with their powers of it."""
    terms = [term for sequence in sequences.values() for term in sequence.values()]
    symbols = {s for term in terms for s in term.factor.free_symbols if not s.is_Dummy}
    usual = [sp.Symbol(name) for name in STEP_NAMES if sp.Symbol(name) in symbols]
    found = [(s, *roles) for s in usual or symbols if (roles := _by_power(sequences, s))]
    if found and (usual or len(found) == 1):
        return found[0]
    if found:
        raise MethodLabError("several of its letters could be the step; call that h")
    if usual:
        raise fault(
            next(_odd_terms(sequences, usual[0])).source, f"has a wrong power of {usual[0]}"
        )
    raise MethodLabError(f"no step such as h multiplies all its slopes, as in {_EXAMPLE}")


def _by_power(
    sequences: dict[str, Sequence], step: sp.Symbol
) -> tuple[tuple[str, int], tuple[str, int]] | None:
    powers = {}
    for name, sequence in sequences.items():
        first, *others = {_power(term.factor, step) for term in sequence.values()}
        if others or first is None:
            return None
        powers[name] = first
    low, high = sorted(powers.items(), key=lambda pair: pair[1])
    return (low, high) if high[1] - low[1] in (1, 2) else None


def _odd_terms(sequences: dict[str, Sequence], step: sp.Symbol) -> Iterator[Term]:
    """The likeliest culprit first: a power of the step unlike that of its sequence's first term."""
    for name, sequence in sequences.items():
        powers = [(term, _power(term.factor, step)) for term in sequence.values()]
        known = [power for _, power in powers if power is not None]
        right = max(known, default=0) if name in SLOPE_NAMES else powers[0][1]
        yield from (term for term, power in powers if power is None or power != right)
    yield from sequence.values()


def _power(factor: sp.Expr, step: sp.Symbol) -> int | None:
    """None unless the factor is a power of the step times something free of it."""
    _, with_step = sp.factor_terms(factor).as_independent(step, as_Add=False)
    base, power = with_step.as_base_exp()
    if with_step == 1:
        return 0
    return int(power) if base == step and power.is_Integer else None


def _check_letters(terms: Sum, step: sp.Symbol, given: sp.Symbol | None) -> None:
    """Letters that would pass for the step or a free parameter, and are neither."""
    if re.fullmatch(_STEP_WITH_A_FACTOR, step.name):
        raise MethodLabError(
            f"{step} may hide a factor of the step; write it out, as in h/2 or a*h"
        )
    for term in terms:
        parameters = term.factor.free_symbols - {step}
        if parameters & _DIFFERENCES:
            raise fault(term.source, "has a difference; write out its terms")
        if given in parameters:
            raise MethodLabError(f"put the value of {given} into the formula, or set it with subs")


def _check_roles(terms: Sum, unknown: str, slope: str, derivative: int) -> None:
    values = [(term.source, term.value) for term in terms if term.value]
    for source, value in values:
        is_slope = value.name in SLOPE_NAMES or slope in value.arguments
        if value.name == unknown and (is_slope or unknown.count("'") > slope.count("'")):
            raise fault(source, "is a slope, so the step must multiply it")
        if strangers := set(value.arguments) - {unknown, *TIME_NAMES}:
            raise fault(
                source,
                f"is taken at {min(strangers)}, not at the unknown {unknown}. Give a predictor and "
                "its corrector one at a time",
            )
        if value.name == slope and slope.count("'") - unknown.count("'") not in (0, derivative):
            raise fault(source, "needs one power of the step for each prime")
    if len({value.offset for _, value in values if value.name == unknown}) < 2:
        raise MethodLabError(f"the unknown {unknown} stands at one node only, so it takes no step")
