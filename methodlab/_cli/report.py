"""methodlab report"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .._errors import MethodLabError
from .._methods.method import Method
from .._methods.rounding import expecting_rounding
from .._methods.stencils.stencil import Stencil
from .._present import plot as plots
from .._present.report import SideBySide
from .._present.report import report as make_report
from .._present.tables import table
from .._tables.formats import FORMATS
from .output import AsJson, Nodes, Output, Plot, check_outputs, chosen_format, emit, format_option

_MOST_PLOTTED = 12  # a row each, and a taller picture cannot be read


def report(
    method: Annotated[
        list[str] | None,
        Argument(
            metavar="METHOD...",
            help='A name such as ab3, a formula such as "y_{n+1} = y_n + h f_n", a triple '
            '"tau,mu,m", or a method file. Several, or a range such as ab1..4, are compared.',
        ),
    ] = None,
    a: Annotated[
        str | None, Option("--a", metavar="LIST", help="Your own a, oldest first: --a=0,-1,1")
    ] = None,
    b: Annotated[
        str | None, Option("--b", metavar="LIST", help="Your own b: --b=-1/2,3/2,0")
    ] = None,
    lipschitz: Annotated[
        str, Option(metavar="L", help="The kernel's Lipschitz constant in x.")
    ] = "0",
    kernel_max: Annotated[str, Option(metavar="K", help="A bound on |k|.")] = "1",
    length: Annotated[str, Option(metavar="NUMBER", help="The length of the interval.")] = "1",
    digits: Annotated[
        int | None, Option(help="Digits for constants that are not rational.")
    ] = None,
    nodes: Nodes = None,
    format: Annotated[str | None, format_option(FORMATS)] = None,
    as_json: AsJson = False,
    output: Output = None,
    plot: Plot = None,
) -> None:
    """Show a method's formula, verdicts, weights and constants, or compare several."""
    check_outputs(method or [], output, plot)
    format = chosen_format(format, FORMATS, output, as_json)
    chosen: Method | Stencil | str | list[str]
    if method and a is None and b is None:
        chosen = method[0] if len(method) == 1 else method
    elif not method and a is not None and b is not None:
        with expecting_rounding():
            chosen = Method(a, b) if nodes is None else Stencil(a, b, nodes)
        nodes = None
    else:
        raise MethodLabError(
            "give either a METHOD, as in `methodlab report ab2`, or both --a and --b"
        )
    result = make_report(
        chosen,
        lipschitz=lipschitz,
        kernel_max=kernel_max,
        length=length,
        digits=digits,
        nodes=nodes,
    )
    reports = result.reports if isinstance(result, SideBySide) else [result]
    if plot and len(reports) > _MOST_PLOTTED:
        raise MethodLabError(f"--plot draws at most {_MOST_PLOTTED} methods; name fewer")
    drawn = [each.method for each in reports if isinstance(each.method, Method)]
    if plot and len(drawn) < len(reports):
        raise MethodLabError("--plot draws methods, and not stencils; leave it out")
    emit(str(result) if format == "terminal" else table(result, format=format), output)
    if plot:
        _draw(drawn, plot)


def _draw(methods: list[Method], path: Path) -> None:
    from .._present.plot._figures import panels, save

    axes = panels(2, rows=len(methods))
    for method, left, right in zip(methods, axes[::2], axes[1::2]):
        plots.roots(method, left)
        plots.ode_stability(method, right)
    save(axes[0], path)
