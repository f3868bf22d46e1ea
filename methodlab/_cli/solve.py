"""methodlab solve"""

from collections.abc import Iterator
from typing import Annotated, Any

import mpmath
import numpy as np
from typer import Argument, Option

from .._algebra.long_numbers import exact_text
from .._errors import MethodLabError
from .._files.columns import read_columns
from .._files.spacing import uniform_interval
from .._methods import names
from .._methods.method import Method
from .._present import plot as plots
from .._tables.table import Table
from .._volterra.balancing.balance import balance
from .._volterra.balancing.trials import BalancedSolution
from .._volterra.problem.kernels import Convolution
from .._volterra.scheme.solution import Solution, scheme_label
from .._volterra.solve import solve as solve_equation
from .output import Output, Plot, check_outputs, chosen_format, emit, given_once, progress, tell

_ROWS_AT_ONCE = 2**14
_FORMATS = ("terminal", "csv", "json")  # a terminal gets CSV too


def _text(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help, show_default=False)


def solve(
    kernel: Annotated[
        str | None,
        _text(
            "FORMULA",
            'k(x, y), k(x, t), k(t, s) or k(t, tau), integrated over the second: "cos(x-y)".',
        ),
    ] = None,
    rhs: Annotated[str | None, _text("FORMULA", "f in x or t.")] = None,
    n: Annotated[
        int | None, Option("--n", help="The number of steps, with --rhs; 256 by default.")
    ] = None,
    interval: Annotated[
        tuple[str, str] | None, _text("A B", "With --rhs, as 0 2 or 0,2; 0 1 by default.")
    ] = None,
    data: Annotated[str | None, _text("FILE", "The same as FILE.")] = None,
    x_column: Annotated[
        str | None, _text("C", "A name, or a number from 1; by default the first.")
    ] = None,
    rhs_column: Annotated[str | None, _text("C", "By default the one after x.")] = None,
    kernel_column: Annotated[
        str | None, _text("C", "Samples g(0), g(h), ... of k = g(x - y).")
    ] = None,
    decimal_comma: Annotated[
        bool,
        Option("--decimal-comma", help="Read 1,234 as a decimal where the file leaves that open."),
    ] = False,
    delta: Annotated[
        str | None,
        _text("D", 'A bound on the noise in f, or "estimate". Chooses the step by balancing.'),
    ] = None,
    threshold: Annotated[
        str | None, _text("T", 'For balancing: "sharp" (the default), "paper" or a number beta.')
    ] = None,
    method: Annotated[
        str, Option(help='A name, a method file, or a formula such as "y_{n+1} = y_n + h f_n".')
    ] = "ab4",
    start: Annotated[
        str, Option(metavar="S", help='"wide" lets less noise into the first nodes than "paper".')
    ] = "paper",
    digits: Annotated[
        int | None, Option(help="Work with this many digits instead of doubles.")
    ] = None,
    exact: Annotated[bool, Option("--exact", help="Work in rational numbers.")] = False,
    allow_inadmissible: Annotated[
        bool, Option("--allow-inadmissible", help="Run a method that will not converge.")
    ] = False,
    direct: Annotated[
        bool,
        Option("--direct", help="Sum every term: slow, but no value of the kernel is skipped."),
    ] = False,
    output: Output = None,
    plot: Plot = None,
    file: Annotated[
        str | None,
        Argument(
            metavar="FILE", help="Samples of x and f: text, .xlsx, .npy, or - for standard input."
        ),
    ] = None,
) -> None:
    """Solve: the integral from a to x of k(x, y) u(y) dy = f(x). Writes x and u as CSV or JSON."""
    data = given_once(file, data, "the data file", "--data")
    check_outputs([data, method], output, plot)
    as_json = chosen_format(None, _FORMATS, output) == "json"
    if (rhs is None) == (data is None):
        raise MethodLabError("give the right-hand side either as --rhs FORMULA or as --data FILE")
    if (kernel is None) == (kernel_column is None):
        raise MethodLabError("give the kernel either as --kernel FORMULA or as --kernel-column C")
    chosen = _read_method(method)
    if data is None:
        _refuse(
            "without a data file",
            x_column=x_column,
            rhs_column=rhs_column,
            kernel_column=kernel_column,
            decimal_comma=decimal_comma,
        )
        problem: tuple[Any, ...] = (kernel, rhs, interval or (0, 1))
    else:
        _refuse("with a data file, which gives the grid", n=n, interval=interval)
        keys = [x_column, rhs_column, *([kernel_column] if kernel is None else [])]
        with progress("reading") as advance:
            table = read_columns(data, keys, decimal_comma, progress=advance)
        problem = (
            Convolution(table.values[2]) if kernel is None else kernel,
            table.values[1],
            uniform_interval(table),
        )
    solution: Solution
    if delta is None:
        _refuse("without --delta", threshold=threshold)
        solution = solve_equation(
            *problem,
            n=n,
            method=chosen,
            start=start,
            digits=digits,
            exact=exact,
            allow_inadmissible=allow_inadmissible,
            direct=direct,
        )  # type: ignore[misc]
    else:
        _refuse(
            "with --delta, which chooses n and works in doubles",
            n=n,
            digits=digits,
            exact=exact,
            allow_inadmissible=allow_inadmissible,
        )
        if "%" in delta or "," in delta:
            raise MethodLabError(
                f"--delta {delta} must be a number in the units of f, such as 0.003"
            )
        solution = balance(
            problem[0],
            problem[1],
            delta,
            problem[2],
            chosen,
            _threshold(threshold or "sharp"),
            direct=direct,
            start=start,
        )
        _describe(solution)
    emit((_json if as_json else _csv)(solution, digits), output)
    if plot:
        from .._present.plot._figures import panels, save

        axes = panels(1 + isinstance(solution, BalancedSolution))
        if isinstance(solution, BalancedSolution):
            plots.balance(solution, axes[1])
        save(plots.solution(solution, axes[0]), plot)


def _read_method(text: str) -> Method:
    """The solution does not show a slip in a pasted formula, so say how it was read."""
    method = names.method(text)
    if names.is_formula(text):
        a, b = (", ".join(map(exact_text, side)) for side in (method.a, method.b))
        tell(f"The method is read as {method}")
        tell(f"Oldest first, a = {a} and b = {b}. Its order is {method.order}.")
    return method


def _refuse(case: str, **options: Any) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise MethodLabError(f"--{name.replace('_', '-')} cannot be used {case}; leave it out")


def _threshold(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _describe(solution: BalancedSolution) -> None:
    assert solution.noise_bound is not None
    for note in solution.notes:
        tell(note)
    tell(
        f"Balancing chose the step size h = {solution.h:.6g} (n = {solution.n}). Noise moves u by "
        f"at most {solution.noise_bound.max():.2g}; the method's own error comes on top."
    )


def _written(value: Any, digits: int | None) -> str:
    return (mpmath.nstr(value, digits) if digits else str(value)).strip("()").replace(" ", "")


def _csv(solution: Solution, digits: int | None) -> Iterator[str]:
    def any_line(x: Any, u: Any) -> str:
        return f"{_written(x, digits)},{_written(u, digits)}\n"

    x, u = solution.x, solution.u
    line = "{!r},{!r}\n".format if u.dtype == np.float64 else any_line
    yield "x,u\n"
    for first in range(0, len(x), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        yield "".join(map(line, x[rows].tolist(), u[rows].tolist()))


def _json(solution: Solution, digits: int | None) -> str:
    """JSON's numbers are read as real doubles, so all others are text."""
    rows = [
        [value if isinstance(value, float) else _written(value, digits) for value in row]
        for row in zip(solution.x.tolist(), solution.u.tolist())
    ]
    notes = solution.notes if isinstance(solution, BalancedSolution) else ()
    title = f"Solution by {scheme_label(solution.method, solution.start)}, n = {solution.n}"
    return Table(title, ("x", "u"), rows, notes).render("json")
