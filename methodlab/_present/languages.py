"""How each exported language writes comments, arrays and functions."""

from dataclasses import dataclass

from .. import _limits as limits


@dataclass(frozen=True)
class Language:
    comment: str
    array: str
    indexing: str
    function: str  # of the step sizes h; it gives the arrays a and b
    entry: str = "{}[{}]"
    first_index: int = 0
    assignment: str = "{} = {}"
    as_double: str = ""  # converts an argument, where a signature does not
    as_count: str = ""
    local: str = ""  # the type before a new variable
    declaration: str = ""  # of new variables, where that comes before all statements
    line_end: str = ""
    kind: str = ""
    opening: str = ""
    before_functions: str = ""
    for_powers: str = ""  # what a function needs to raise a number to a real power
    closing: str = ""
    most_digits: int = limits.DIGITS


LANGUAGES = {
    "python": Language(
        "# {}",
        "{name} = [\n{entries}\n]",
        "{0}(j) is {0}[j]",
        "def {name}(h):\n    h = [float(step) for step in h]\n"
        "    a, b = [0.0] * {size}, [0.0] * {size}\n{body}\n    return a, b",
        as_double="float({})",
        as_count="int({})",
    ),
    "c": Language(
        "/* {} */",
        "static const double {name}[{size}] = {{\n{entries}\n}};",
        "{0}(j) is {0}[j]",
        "static inline void {name}(const double h[{last}], double a[{size}], double b[{size}])\n"
        "{{\n{body}\n}}",
        assignment="{} = {};",
        local="const double ",
        for_powers="#include <math.h>",
    ),
    "fortran": Language(
        "! {}",
        "real(dp), parameter :: {name}(0:{last}) = [ &\n{entries}\n]",
        "the arrays start at 0",
        "pure subroutine {name}(h, a, b)\n    real(dp), intent(in) :: h(0:{last_step})\n"
        "    real(dp), intent(out) :: a(0:{last}), b(0:{last})\n{body}\nend subroutine {name}",
        entry="{}({})",
        declaration="real(dp) :: {}",
        line_end=" &",
        kind="_dp",
        opening="module multistep_{}\nimplicit none\ninteger, parameter :: dp = kind(1.0d0)",
        before_functions="contains",
        closing="end module multistep_{}",
        most_digits=100,  # a line ends at column 132, and no real kind holds as many
    ),
    "julia": Language(
        "# {}",
        "const {name} = [\n{entries}\n]",
        "{0}(j) is {0}[j+1]",
        "function {name}(h)\n    h = float.(h)\n    a, b = zeros({size}), zeros({size})\n"
        "{body}\n    return a, b\nend",
        as_double="float({})",
        as_count="Int({})",
        first_index=1,
    ),
    "matlab": Language(
        "% {}",
        "{name} = [ ...\n{entries}\n];",
        "{0}(j) is entry j+1",
        "function [a, b] = {name}(h)\n    h = double(h);\n"
        "    a = zeros(1, {size});\n    b = zeros(1, {size});\n{body}\nend",
        as_double="double({})",
        as_count="double({})",
        entry="{}({})",
        first_index=1,
        assignment="{} = {};",
        line_end=" ...",
        before_functions="% Save each function in a file of its own, under the function's name.",
    ),
}
