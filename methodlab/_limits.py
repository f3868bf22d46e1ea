"""Sizes past which a request is refused at once. docs/files-and-limits.md lists them."""

import operator
from typing import Any

from ._errors import MethodLabError, shown

STEPS = 200
ANALYSIS_STEPS = 32
DESIGN_STEPS = 16
SSP_STEPS = 32
REGION_STEPS = (10, 8, 6, 5, 4)  # for one parameter, two, ..., five or more
A_STABLE_REGION_STEPS = (6, 4, 4, 4, 3)  # likewise; the closed form for several ends at 4
SCHEME_SEQUENCES = 10
SCHEME_DEGREE = 32
SCHEME_STABILITY = 1_200  # the degree in xi, squared, times that in z and w
VARIABLE_STEPS = 8
STEP_RATIO_STEPS = 6  # of BDF
TRIPLE_STEPS = 24
TERMS = 5_000
MATRIX_ROWS = 4_000  # of a matrix whose eigenvalues we find

N_CONVOLUTION = 2**24
N_GENERAL = 2**22
N_DIRECT = 2**18
N_DIGITS_CONVOLUTION = 2**17
N_DIGITS_GENERAL = 2**13
N_FRACTIONAL = 2**14  # where each row of the weights is found in mpmath
N_EXACT = 2**9
N_INADMISSIBLE = 2**14
DIGITS = 1_000
ODE_VALUES = 2**28  # steps times components
ODE_DIFFERENCES = 5_000  # the components of a Jacobian by differences

FORMULA_LENGTH = 5_000
METHOD_LENGTH = 200_000  # a method's formula; that of AB200 has 90,000 characters
FORMULA_DEPTH = 50
EXPONENT = 10_000
NUMBER_DIGITS = 4_000
ALGEBRAIC_DEGREE = 64
SQUARE_ROOTS = 4  # independent ones; the time to factor over them grows doubly exponentially
GROWTH_EXPONENT = 10**6

DATA_BYTES = 2**30
DOCUMENT_BYTES = 2**22


def whole(value: Any, what: str, least: int = 1, most: int | None = None) -> int:
    """The value as an int, or an error that says which bound it breaks."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    is_array = getattr(value, "ndim", 0) > 0
    if isinstance(value, bool) or is_array or not hasattr(value, "__index__"):
        raise MethodLabError(f"{what} must be a whole number, not {shown(value)}")
    number = operator.index(value)
    if number < least:
        raise MethodLabError(f"{what} must be at least {least}, not {shown(number)}")
    if most is not None and number > most:
        raise MethodLabError(f"{what} is {shown(number)}, above the limit of {most}")
    return number
