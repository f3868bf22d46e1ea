"""What `solve` and `fit` share: the options of a data file, and columns of numbers as output."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

from typer import Argument, Option

from .._errors import MethodLabError

_ROWS_AT_ONCE = 2**14


def text_option(metavar: str, help: str, *names: str) -> Any:
    return Option(*names, metavar=metavar, help=help, show_default=False)


DataArgument = Annotated[
    str | None,
    Argument(
        metavar="FILE", help="Samples of x and f: text, .xlsx, .npy, or - for standard input."
    ),
]
DataOption = Annotated[str | None, text_option("FILE", "The same as FILE.")]
KernelFormula = Annotated[
    str | None,
    text_option(
        "FORMULA", 'k(x, y), k(x, t), k(t, s) or k(t, tau), integrated over the second: "cos(x-y)".'
    ),
]
XColumn = Annotated[
    str | None, text_option("C", "A name, or a number from 1; by default the first.")
]
RhsColumn = Annotated[str | None, text_option("C", "By default the one after x.")]
DecimalComma = Annotated[
    bool, Option("--decimal-comma", help="Read 1,234 as a decimal where the file leaves that open.")
]
Discrete = Annotated[
    bool,
    Option("--discrete", help="f is a plain sum over the kernel's samples, as by numpy.convolve."),
]


def refuse(case: str, **options: Any) -> None:
    for name, value in options.items():
        if value is not None and value is not False:
            raise MethodLabError(f"--{name.replace('_', '-')} cannot be used {case}; leave it out")


def csv_lines(columns: Mapping[str, Any], written: Callable[[Any], str] = repr) -> Iterator[str]:
    """In parts, so that a long result is never held as text."""
    yield ",".join(columns) + "\n"
    for first in range(0, len(columns["x"]), _ROWS_AT_ONCE):
        parts = (column[first : first + _ROWS_AT_ONCE].tolist() for column in columns.values())
        yield "\n".join(map(",".join, zip(*(map(written, part) for part in parts)))) + "\n"
