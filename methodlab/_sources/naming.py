"""From what a user calls a stencil to a `Stencil`."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import sympy as sp

from .. import _limits as limits
from .._algebra.computed import times
from .._algebra.precision import serial
from .._algebra.printed import Printed
from .._errors import MethodLabError
from .._formulas.derivation import backward_differences, integrated
from .._formulas.formula import as_method, label
from .._formulas.method import Method
from .._formulas.nodes import checked_nodes, is_variable, ratios_of, step_ratios, variable_nodes
from .._formulas.parameters import parameters_of
from .._formulas.recognition import classical_name, triple_of
from .._formulas.stencil import ON_NODES, Stencil
from . import names
from .notation import Coefficients, is_formula, read_formula

StencilLike: TypeAlias = Stencil | names.MethodLike


@serial
def stencil(method: StencilLike, nodes: Any = None) -> Stencil:
    """A classical formula derived on any nodes, or a printed formula read on them.

    method: "bdf3", "ab4" or any other (tau, mu, m) method; "stormer4", "cowell4" or "numerov"
        for y'' = f; or a formula, which is for y'' = f if it has h^2.
    nodes: the times t_0, ..., t_m, or "variable" for coefficients in the step ratios
        w_j = h_(j+1)/h_j, oldest first. The steps are equal unless you give them, and
        time may fall. A formula's h is the newest step, unless the nodes are written in it.

    >>> import methodlab as ml
    >>> ml.stencil("bdf2", nodes="variable").a
    (w**2/(w + 1), -w - 1, (2*w + 1)/(w + 1))
    >>> ml.stencil("ab3", nodes=[0, 4, 6, 7]).b
    (1/18, -5/12, 49/36, 0)
    >>> print(ml.stencil("numerov"))
    Cowell2: phi[r+2] - 2 phi[r+1] + phi[r] = h^2/12 (psi[r+2] + 10 psi[r+1] + psi[r])
    """
    if _is_printed(method):
        return _read(str(method), nodes)
    if isinstance(method, str) and (found := names.second_order_name(method)):
        kind, steps = found[0], limits.whole(found[1], "the number of steps", 2, limits.STEPS)
        return integrated(_nodes(nodes, steps), 2, int(kind == "Stormer"), 2, f"{kind}{steps}")
    given = names.named_formula(method)
    if not isinstance(given, Stencil):
        return _derived(as_method(given), nodes)
    if nodes is not None:
        raise MethodLabError(f"{label(given)} has its own nodes; leave out nodes, or use subs")
    return given


def method_or_stencil(given: StencilLike, nodes: Any = None) -> Method | Stencil:
    """A Method wherever that serves."""
    if nodes is not None or (_is_printed(given) and ON_NODES in str(given)):
        return stencil(given, nodes)
    return names.named_formula(given)  # type: ignore[return-value]


def mixed_list(given: Any, nodes: Any = None) -> list[Method | Stencil]:
    return [method_or_stencil(entry, nodes) for entry in names.single_entries(given)]


def _is_printed(given: Any) -> bool:
    return isinstance(given, str) and is_formula(given) and not os.path.isfile(given)


def read_on_nodes(text: str, nodes: Any) -> tuple[Coefficients, Any]:
    """The lists of a formula, with h as the newest step, and the nodes that they belong to."""
    found = read_formula(text)
    nodes = found.nodes if nodes is None else nodes
    if found.has_variable_steps:
        return _on_own_steps(found, nodes)
    if is_variable(nodes) and found.ratio is not None and len(found.a) == 3:
        return found, variable_nodes(2, [found.ratio])
    if nodes is None or is_variable(nodes) or found.step is None:
        return found, nodes
    return _in_newest_step(found, checked_nodes(nodes, len(found.a) - 1))


def _on_own_steps(found: Coefficients, nodes: Any) -> tuple[Coefficients, Any]:
    """The nodes say how long the steps such as h1 and h2 are."""
    if nodes is None or is_variable(nodes):
        return found, "variable"
    steps = len(found.a) - 1
    ratios = dict(zip(step_ratios(steps), ratios_of(checked_nodes(nodes, steps))))
    a, b = ([sp.factor(c.xreplace(ratios)) for c in side] for side in (found.a, found.b))
    return replace(found, a=a, b=b), nodes


def _in_newest_step(found: Coefficients, nodes: Sequence[sp.Expr]) -> tuple[Coefficients, Any]:
    """On the nodes 0, h/2, h, the formula's h is two steps long. It is no parameter."""
    step = next((s for s in parameters_of(nodes) if s.name == str(found.step)), None)
    if step is None:
        return found, nodes
    factor = sp.cancel(step / (nodes[-1] - nodes[-2])) ** found.derivative
    if not any(value.has(step) for value in (factor, *ratios_of(nodes))):
        nodes = [sp.cancel((node - nodes[0]) / step) for node in nodes]
    a, b = found.a, found.b
    if not factor.is_Rational:  # decimals are exact beside a parameter or a root
        a, b = ([c.value if isinstance(c, Printed) else c for c in side] for side in (a, b))
    return replace(found, a=a, b=b if factor == 1 else [times(c, factor) for c in b]), nodes


def _read(text: str, nodes: Any) -> Stencil:
    found, nodes = read_on_nodes(text, nodes)
    return Stencil(found.a, found.b, nodes, found.derivative, found.name)


def _derived(method: Method, nodes: Any) -> Stencil:
    # The given name comes first: MS3 is MS2 on equal steps, but not on others.
    for name in filter(None, [method.name, classical_name(method.a, method.b, method.order)]):
        is_bdf, triple = re.fullmatch(r"BDF(\d{1,3})", name), triple_of(name)
        if (is_bdf or triple) and names.method(name) == method:
            if triple:
                return integrated(_nodes(nodes, triple[2]), triple[0], triple[1], 1, name)
            return backward_differences(_nodes(nodes, method.steps), name)
    if nodes is None:
        return Stencil(method.a, method.b, name=method.name)
    raise MethodLabError(
        f"{label(method)} has no one form on other nodes; only BDF, (tau, mu, m), Stormer and "
        "Cowell methods do. For your own coefficients, use ml.Stencil(a, b, nodes)"
    )


def _nodes(nodes: Any, steps: int) -> tuple[Any, ...]:
    checked = checked_nodes(nodes, steps)
    if any(node.free_symbols for node in checked):
        limits.whole(steps, "on symbolic nodes, the number of steps", 1, limits.VARIABLE_STEPS)
    return checked
