"""methodlab design"""

import math
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .._design.optimize import optimize
from .._errors import MethodLabError
from .._methods.method import Method
from .._present import plot as plots
from .._present.designs import best_classical, comparison
from .._present.tables import table
from .output import Plot, check_outputs, emit, given_once, implied_format, progress, tell


def design(
    order: Annotated[int | None, Option(help="The same as ORDER.")] = None,
    steps: Annotated[int | None, Option(help="The number of steps; by default, the order.")] = None,
    lag: Annotated[int, Option(help="0 for an implicit method, 1 for an explicit one.")] = 1,
    seed: Annotated[int, Option(help="The seed of the search.")] = 0,
    start_gain_cap: Annotated[
        float,
        Option(
            metavar="NUMBER",
            help="The largest start gain, as a multiple of ||T^-1||; inf lifts the cap.",
        ),
    ] = 1.01,
    margin: Annotated[
        float, Option(metavar="NUMBER", help="Keep the roots this far inside the unit circle.")
    ] = 0,
    workers: Annotated[int, Option(help="Processes to search with; -1 for all cores.")] = 1,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Save a method file (.json), or the coefficients as .tex, .csv, .c, ...",
        ),
    ] = None,
    plot: Plot = None,
    wanted: Annotated[
        int | None, Argument(metavar="ORDER", help="The order of the method.")
    ] = None,
) -> None:
    """Search for a new rational method with a small worst-case error, and prove it admissible."""
    order = given_once(wanted, order, "the order", "--order")
    if order is None:
        raise MethodLabError("give the order, as in `methodlab design 4`")
    if str(output) == "-":
        raise MethodLabError("--output saves a method file, so it needs a name such as mine.json")
    check_outputs([], output, plot)
    cap = None if start_gain_cap == math.inf else start_gain_cap
    with progress("searching") as advance:
        method = optimize(
            order,
            steps,
            lag,
            seed,
            start_gain_cap=cap,
            margin=margin,
            workers=workers,
            progress=advance,
        )
    sides = (f"{side} = {', '.join(map(str, getattr(method, side)))}" for side in "ab")
    proven = f"Proven exactly: order {method.order}, null stable, and sigma is Schur."
    emit("\n".join([str(method), "", *sides, proven, "", comparison(method).render("terminal")]))
    if output:
        _save(method, output)
    if plot:
        from .._present.plot._figures import panels, save

        left, right = panels(2)
        plots.roots(method, left)
        rival = best_classical(method.order, method.steps)
        save(plots.worst_case([method, rival] if rival else method, right), plot)


def _save(method: Method, output: Path) -> None:
    format = implied_format(output)
    if format is None or format == "json":
        method.save(output)
        tell(f"saved {output}")
    else:
        emit(table(method, format=format), output)
        tell(f"saved {output} as {format}; for a file that methodlab opens, end the name in .json")
