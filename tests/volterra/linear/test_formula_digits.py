"""A formula keeps every digit that was asked for."""

import mpmath
import pytest
import sympy as sp

import methodlab as ml
from methodlab._algebra.expressions import FUNCTIONS, parse
from methodlab._volterra.linear.arithmetics import DOUBLE, Digits
from methodlab._volterra.problem.functions import Function


@pytest.mark.parametrize(
    ("kernel", "f"),
    [
        ("1/(2+heaviside(x-y))", "x/3"),
        ("1/max(3,x-y)", "x/3"),
        ("(1+2*I)^(-2)", "x*(-3-4*I)/25"),
        ("(3 if y <= x else 1)^(-2)", "x/9"),
        ("1/min(7, 8+x+y)", "x/7"),
    ],
)
def test_whole_numbers_and_i_do_not_fall_back_to_doubles(kernel, f):
    assert max(abs(u - 1) for u in ml.solve(kernel, f, n=8, digits=50).u) < 1e-47


@pytest.mark.parametrize(
    ("kernel", "f"),
    [("1/(2+heaviside(x-y))", "x/3"), ("1/max(3,x-y)", "x/3"), ("(1+2*I)*(1-2*I)", "5*x")],
)
def test_nor_do_they_in_exact_arithmetic(kernel, f):
    assert set(ml.solve(kernel, f, n=8, exact=True).u) == {1}


WHOLE = "max(3, x)"
TWO_ARGUMENTS = {"atan2", "besselj", "besseli", "min", "max"}
FORMULAS = [
    *(f"{name}(2, {WHOLE})" for name in sorted(TWO_ARGUMENTS)),
    *(f"{name}(1/{WHOLE})" for name in sorted(FUNCTIONS.keys() - TWO_ARGUMENTS - {"piecewise"})),
    *(f"{WHOLE}^{exponent}" for exponent in ("-1", "-3", "(1/3)", "(-1/2)", "70", "x", "I")),
    *("pi", "e", "1/(3+sign(x-1))", "sinc(x-1/2)/3", "x/(2/3)^x", "1/(3+floor(x))", "(x-1)^3"),
]
FORMULAS.remove(f"crootof(1/{WHOLE})")
FORMULAS.remove(f"acosh(1/{WHOLE})")


@pytest.mark.parametrize(("arithmetic", "tolerance"), [(Digits(50), 1e-48), (DOUBLE, 1e-14)])
def test_every_function_agrees_with_sympy(arithmetic, tolerance):
    for text in FORMULAS:
        with arithmetic.active():
            (value,) = Function(text, "f", 1, arithmetic)(arithmetic.array([0.5]))
        with mpmath.workdps(70):
            truth = mpmath.mpmathify(parse(text).subs("x", sp.S.Half).evalf(70))
            assert abs(value - truth) <= tolerance * abs(truth), text
