"""A table that fails as it is read, but holds for the other equation or on other nodes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import sympy as sp

from ..._formulas.order import Conditions
from ..._formulas.parameters import parameters_of
from ..._formulas.rounding import has_equal_steps
from ..listing import PrintedTable
from . import spacing
from .case import Case, Cause
from .conventions import another_convention
from .typos import one_typo

EQUATIONS = {1: "y' = f", 2: "y'' = f"}

_TELLING_ORDER = 2  # order 1 often holds on any nodes
_TELLING_IF_FAULTY = 3  # the order that makes up for guessing the equation and a fault at once
_TELLING_ENTRIES = 3  # that hold a symbol: with fewer, a repair could make it a step ratio

# Another way to read the table: the words for it, the table so read, and what is changed.
Form = tuple[str, PrintedTable, Cause]


def another_derivative(case: Case) -> Cause | None:
    return _first_that_holds(case, _other_equation(case), least=1)


def other_steps(case: Case) -> Cause | None:
    searches = (_symbolic_nodes, _other_listings, _other_units, _numeric_nodes)
    forms = (form for search in searches for form in search(case))
    return _first_that_holds(case, forms, least=_TELLING_ORDER)


def another_form_and_a_fault(case: Case) -> Cause | None:
    """For a table that needs another form, and another convention or a repair too."""
    order = case.claimed or _TELLING_IF_FAULTY
    forms: list[Form] = []
    if case.has == 0 and order >= _TELLING_IF_FAULTY:
        forms += _other_equation(case)
    symbolic = sum(bool(value.free_symbols) for value in case.table.values)
    if order >= _TELLING_ORDER and symbolic >= _TELLING_ENTRIES:
        forms += _symbolic_nodes(case)
    for how, table, change in forms:
        other = replace(case, table=table, evidence=_TELLING_IF_FAULTY)
        if fault := another_convention(other) or one_typo(other):
            text = f"The lists seem meant {how}. {fault.text}"
            return replace(fault, text=text, nodes=change.nodes, derivative=change.derivative)
    return None


def _first_that_holds(case: Case, forms: Iterable[Form], least: int) -> Cause | None:
    for how, table, change in forms:
        if not table.has_order(max(least, case.has + 1)):
            continue
        if (order := table.order) >= (case.claimed or 0):
            text = f"There is no typo: the lists have order {order} {how}."
        elif case.has == 0:
            text = f"The lists have order {order}, not {case.claimed}, {how}."
        else:
            continue
        return replace(change, text=f"{text} {change.text}".strip(), table=table, order=order)
    return None


def _other_equation(case: Case) -> Iterator[Form]:
    _, b = case.table.lists
    if sp.expand(sum(entry.value for entry in b)) != 0:
        other = 2 if case.table.conditions.derivative == 1 else 1
        table = replace(case.table, conditions=replace(case.table.conditions, derivative=other))
        yield f"for {EQUATIONS[other]}", table, Cause("", derivative=other)


def _symbolic_nodes(case: Case) -> Iterator[Form]:
    own, symbols = case.table.conditions, parameters_of(case.table.values)
    if not symbols and not has_equal_steps(own):
        equal = Conditions.uniform(own.steps, own.derivative)
        yield "on equal steps", replace(case.table, conditions=equal), Cause("", nodes=())
    if not symbols or not 2 <= own.steps <= spacing.MOST_STEPS:
        return
    how = f"on unequal steps, given by {', '.join(map(str, symbols))}"
    for nodes in spacing.symbolic_nodes(symbols, own.steps):
        if (other := spacing.on_nodes(nodes, own.derivative)) != own:
            yield how, replace(case.table, conditions=other), Cause("", nodes=nodes)


def _other_listings(case: Case) -> Iterator[Form]:
    """For symbols and unequal steps. For numbers, `another_convention` tries many more."""
    own, times = case.table.conditions, case.nodes[::-1]
    notation = replace(case.notation, newest_first=not case.notation.newest_first)
    reversed_lists = notation.table(*case.lists)
    if not case.table.is_numeric:
        table = PrintedTable(reversed_lists, own)
        yield "if they are reversed", table, Cause("", notation=notation)
    if not has_equal_steps(own):
        turned = spacing.on_nodes(times, own.derivative)
        table = replace(case.table, conditions=turned)
        yield "if the nodes are reversed", table, Cause("", nodes=times)
        table = PrintedTable(reversed_lists, turned)
        yield "if they and the nodes are reversed", table, Cause("", notation=notation, nodes=times)


def _other_units(case: Case) -> Iterator[Form]:
    """b may be scaled for another step than the newest."""
    if case.table.has_decimals:
        return
    (a, b), derivative = case.table.lists, case.table.conditions.derivative

    def scaled(factor: sp.Expr) -> PrintedTable:
        entries = [*a, *(replace(entry, value=entry.value * factor) for entry in b)]
        return replace(case.table, entries=entries)

    power = (case.nodes[-1] - case.nodes[-2]) ** derivative
    if power != 1:
        cure = f"Divide b by {power}: the formula has that factor from the newest step already."
        yield "if b includes the step", scaled(1 / power), Cause(cure)
    for letter in parameters_of(case.nodes):
        factor = sp.cancel(letter**derivative / power)
        if factor.is_Rational and factor != 1:
            how = f"if the step in front of b is the {letter} of the nodes"
            cure = f"For lists it is the newest step, so multiply b by {factor}."
            yield how, scaled(factor), Cause(cure)


def _numeric_nodes(case: Case) -> Iterator[Form]:
    table, wanted = case.table, case.claimed or len(case.nodes) - 1
    if not table.is_numeric or wanted <= case.has or table.has_order(wanted):
        return
    if nodes := spacing.fitting_nodes(table, wanted):
        other = spacing.on_nodes(nodes, table.conditions.derivative)
        yield "on unequal steps", replace(table, conditions=other), Cause("", nodes=nodes)
