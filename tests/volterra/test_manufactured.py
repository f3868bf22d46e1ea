"""Studies that derive f from u, against closed forms and the paper's tables."""

from dataclasses import replace

import pytest

import methodlab as ml
from methodlab._volterra.linear.arithmetics import choose_arithmetic
from methodlab._volterra.problem.manufactured import Manufactured
from methodlab._volterra.problem.problem import pose
from methodlab._volterra.problem.right_side import RightHandSide

HAT = "min(2*y, 2-2*y)"


@pytest.mark.parametrize(
    ("kernel", "u", "f", "digits"),
    [
        ("cos(x-y)", "y", "1-cos(x)", None),
        ("cos(x-y)", "y", "1-cos(x)", 40),
        ("1+x*y", "exp(I*y)", "(1+x^2)*exp(I*x)/I + I + x*(exp(I*x)-1)", None),
        (1, "cos(200*y)+1", "sin(200*x)/200+x", None),
        (1, HAT, "x^2 if x <= 1/2 else 2*x - x^2 - 1/2", None),
        (1, "heaviside(y-0.3)", "max(x-0.3, 0)", None),
        (1, "sqrt(y)", "2/3*x^(3/2)", None),
        ("(x-y)^(-1/3)", "y", "9/10*x^(5/3)", None),
        ("1/sqrt(x-y)", "y", "4/3*x^(3/2)", 25),
    ],
)
def test_f_has_the_working_precision(kernel, u, f, digits):
    arithmetic = choose_arithmetic(digits, False)
    with arithmetic.active():
        problem = pose(kernel, f, (0, 1), arithmetic)
        grid, truth = problem.grid(7), RightHandSide(u, arithmetic)
        derived = Manufactured(replace(problem, f=None), truth, True).on(grid)
        assert abs(derived - problem.rhs.on(grid)).max() < 32 * arithmetic.epsilon


def test_second_kind():
    given, derived = (ml.convergence(1, f, "exp(x)", n=[8, 16], kind=2) for f in (1, None))
    assert derived.errors == pytest.approx(given.errors, rel=1e-6)


def test_relative_noise_is_that_of_table_3():
    study = ml.convergence("1+x-y", None, "y*exp(-y)", n=[32, 64], method="ab2", delta="a_priori")
    assert [f"{each:.2e}" for each in study.noise_percent] == ["8.76e-03", "1.07e-03"]
    assert ml.table(study, format="csv").splitlines()[0].endswith("100 delta/max|f|")


def test_table_4():
    study = ml.convergence(1, None, HAT, method="ab2", delta=[1e-5, 2.5e-6], threshold=13)
    assert study.n == (92, 146)
    assert study.errors == pytest.approx([1.45e-2, 9.10e-3], rel=0.15)
    assert study.noise_percent == pytest.approx([2e-3, 5e-4], rel=1e-3)


@pytest.mark.parametrize(
    ("u", "options", "message"),
    [
        ("y", {"exact": True}, "give f or digits"),
        ("log(y)", {}, "not finite"),
        ("y", {"delta": [1e-3, 1e-4]}, "need a threshold"),
        ("y", {"delta": 1e-3, "threshold": "sharp"}, "list noise levels"),
        ("y", {"delta": [1e-3], "threshold": "sharp", "n": [8]}, "leave out n"),
    ],
)
def test_refusals(u, options, message):
    with pytest.raises(ml.MethodLabError, match=message):
        ml.convergence(1, None, u, **options)
