"""A claim that fails, but would hold for the other equation or on other nodes."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from .._algebra.printed import Printed
from .._formulas.order import Conditions
from .._formulas.parameters import parameters_of
from .._formulas.readings import is_rounded
from .._formulas.rounding import has_equal_steps, is_numeric
from .._sources.diagnoses import spacing
from .._sources.diagnoses.diagnosis import has_order, typo_note
from .._sources.recovery import conditions_of
from .claims import Claim
from .cures import change_of_keys, convention_note
from .subjects import EQUATIONS, form_of

_TELLING_ORDER = 2  # order 1 often holds on any nodes
_TELLING_IF_FAULTY = 3  # the order that makes up for guessing the equation and a fault at once
_TELLING_ENTRIES = 3  # that hold a symbol: with fewer, a repair could make it a step ratio


@dataclass(frozen=True)
class _Alternative:
    table: Sequence[Printed]
    conditions: Conditions
    how: str
    cure: str
    least_order: int = _TELLING_ORDER

    @property
    def order(self) -> int:
        order = 0
        while order < len(self.table) and has_order(self.table, self.conditions, order + 1):
            order += 1
        return order


def stencil_note(claim: Claim, claimed: int | None) -> str:
    """For coefficients that are right as they stand, and have a higher order in another form."""
    if not claim.is_spelled_out:
        return ""
    for other in _alternatives(claim, claimed):
        if not has_order(
            other.table, other.conditions, max(other.least_order, claim.method.order + 1)
        ):
            continue
        if (order := other.order) >= (claimed or 0):
            return f"There is no typo: the lists have order {order} {other.how}. {other.cure}"
        if claim.method.order == 0:
            return f"The lists have order {order}, not {claimed}, {other.how}. {other.cure}"
    return ""


def faulty_stencil_note(claim: Claim, order: int) -> str:
    """For coefficients that need another form, and another convention or a repair too."""
    if not claim.is_spelled_out or order < _TELLING_ORDER:
        return ""
    is_telling = claim.method.order == 0 and order >= _TELLING_IF_FAULTY
    others = [*_other_equation(claim)] if is_telling else []
    if sum(bool(entry.value.free_symbols) for entry in claim.table) >= _TELLING_ENTRIES:
        others += _other_symbolic_nodes(claim)
    for other in others:
        note = claim.lists and convention_note(
            *claim.lists, claim.notation, other.conditions, order
        )
        if note := note or typo_note(other.table, other.conditions, order):
            return f"The lists seem meant {other.how}. {other.cure} Then: {note}"
    return ""


def _alternatives(claim: Claim, order: int | None) -> Iterator[_Alternative]:
    yield from _other_equation(claim)
    yield from _other_symbolic_nodes(claim)
    yield from _other_listing(claim)
    yield from _other_numeric_nodes(claim, order)


def _other_equation(claim: Claim) -> Iterator[_Alternative]:
    conditions = conditions_of(claim.method)
    if sp.expand(sum(claim.method.b)) == 0:
        return
    if conditions.derivative == 1:
        cure = "write derivative = 2" if claim.lists else "write h^2 in place of h"
    else:
        cure = "remove derivative" if claim.lists else "write h in place of h^2"
    other = replace(conditions, derivative=3 - conditions.derivative)
    how = f"for {EQUATIONS[other.derivative]}"
    yield _Alternative(claim.table, other, how, f"In the claim, {cure}.", least_order=1)


def _other_symbolic_nodes(claim: Claim) -> Iterator[_Alternative]:
    own, steps = conditions_of(claim.method), len(claim.table) // 2 - 1
    symbols = parameters_of([entry.value for entry in claim.table])
    if not symbols and not has_equal_steps(own):
        equal = Conditions.uniform(steps, own.derivative)
        yield _Alternative(claim.table, equal, "on equal steps", "In the claim, remove nodes.")
    if not symbols or not 2 <= steps <= spacing.MOST_STEPS:
        return
    how = f"on unequal steps, given by {', '.join(map(str, symbols))}"
    for nodes in spacing.symbolic_nodes(symbols, steps):
        if (other := spacing.on_nodes(nodes, own.derivative)) != own:
            yield _Alternative(claim.table, other, how, _write(claim, nodes))


def _other_listing(claim: Claim) -> Iterator[_Alternative]:
    """The habits of tables in symbols. For numbers, `convention_note` tries many more."""
    own, nodes, half = (
        conditions_of(claim.method),
        form_of(claim.method).nodes,
        len(claim.table) // 2,
    )
    if not (claim.lists and nodes):
        return
    notation = replace(claim.notation, newest_first=not claim.notation.newest_first)
    if claim.method.parameters:
        cure = change_of_keys(claim.notation, notation, own)
        yield _Alternative(notation.table(*claim.lists), own, "if they are reversed", cure)
    if not has_equal_steps(own):
        times = list(map(sp.S, nodes))[::-1]
        turned = spacing.on_nodes(times, own.derivative)
        yield _Alternative(claim.table, turned, "if the nodes are reversed", _write(claim, times))
        how, cure = "if they and the nodes are reversed", change_of_keys(claim.notation, notation)
        yield _Alternative(notation.table(*claim.lists), turned, how, cure)
    power = (sp.S(nodes[-1]) - nodes[-2]) ** own.derivative
    if power != 1 and not any(map(is_rounded, claim.table)):
        b = [replace(entry, value=entry.value / power) for entry in claim.table[half:]]
        cure = f"Divide b by {power}: the formula has that factor from the newest step already."
        yield _Alternative([*claim.table[:half], *b], own, "if b includes the step", cure)
    for letter in parameters_of(list(map(sp.S, nodes))):
        factor = sp.cancel(letter**own.derivative / power)
        if factor.is_Rational and factor != 1 and not any(map(is_rounded, claim.table)):
            b = [replace(entry, value=entry.value * factor) for entry in claim.table[half:]]
            how = f"if the step in front of b is the {letter} of the nodes"
            cure = f"For lists it is the newest step, so multiply b by {factor}."
            yield _Alternative([*claim.table[:half], *b], own, how, cure)


def _other_numeric_nodes(claim: Claim, order: int | None) -> Iterator[_Alternative]:
    own = conditions_of(claim.method)
    wanted = order or claim.method.steps
    if not is_numeric(claim.table, own) or wanted <= claim.method.order:
        return
    if has_order(claim.table, own, wanted):  # to its digits
        return
    if nodes := spacing.fitting_nodes(claim.table, own.derivative, wanted):
        other = spacing.on_nodes(nodes, own.derivative)
        yield _Alternative(claim.table, other, "on unequal steps", _write(claim, nodes))


def _write(claim: Claim, nodes: Sequence[sp.Expr]) -> str:
    entries = [int(t) if t.is_Integer else str(t) for t in claim.notation.turned(nodes)]
    return f"In the claim, write nodes = {json.dumps(entries)}."
