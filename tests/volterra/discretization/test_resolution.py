"""A kernel that falls between the nodes is resolved, or draws a warning."""

import math

import numpy as np
import pytest
from random_equations import delayed_case, narrow_case
from scipy.special import erf

import methodlab as ml
from methodlab._volterra.discretization.discretize import discretize
from methodlab._volterra.linear.arithmetics import DOUBLE
from methodlab._volterra.problem.integrals import row_integrals
from methodlab._volterra.problem.problem import NO_F, pose

RAYLEIGH = ("2*(x-y)*exp(-(x-y)^2)", "1-exp(-x^2)")
UNRESOLVED = "does not resolve the kernel"


def peak(t):
    """Of area 1/2, midway between two of 257 nodes on [0, 256]."""
    return np.exp(-((20 * (t - 10.5)) ** 2)) * 10 / np.sqrt(np.pi)


@pytest.mark.parametrize(
    ("kernel", "f", "end", "last"),
    [
        (*RAYLEIGH, 1000, 1128.016),  # x/mean + (variance/mean^2 - 1)/2, by the renewal theorem
        ("(x-y)*exp(y-x)", "1 - (1+x)*exp(-x)", 500, 249.75),  # likewise
        (ml.Convolution(peak), "tanh(x/10)^4", 256, 2),  # 1 + 1/2 + 1/4 + ...
    ],
)
def test_n_is_chosen_to_resolve_the_kernel(kernel, f, end, last):
    assert ml.solve(kernel, f, (0, end), kind=2).u[-1] == pytest.approx(last, rel=1e-4)


def test_n_is_chosen_for_the_first_kind_too():
    solution = ml.solve("exp(y - x)", "1 - exp(-x)", (0, 500))
    assert abs(solution.u - 1).max() < 1e-3


@pytest.mark.parametrize("options", [{}, {"kind": 2}, {"method": "bdf1"}, {"digits": 20}])
def test_a_plain_kernel_keeps_the_usual_n(options):
    assert ml.solve("cos(x-y)", "sin(x)", **options).n == 256


@pytest.mark.parametrize(
    "call",
    [
        lambda: ml.solve(*RAYLEIGH, (0, 1000), n=200, kind=2),
        lambda: ml.solve(RAYLEIGH[0], np.ones(129), (0, 1000), kind=2),
        lambda: ml.solve(*RAYLEIGH, (0, 1000), n=64, kind=2, digits=20),
        lambda: ml.solve(*RAYLEIGH, (0, 10**5), n=2**14, kind=2),
        lambda: ml.solve(lambda x, y: peak(y), 1, (0, 256), n=256, kind=2),
        lambda: ml.solve(ml.Abel(0.5, ml.Convolution(peak)), 1, (0, 256), n=256, kind=2),
        lambda: ml.solve("cos(512*pi*(x-y))", "x", n=128),  # it is 1 at every node
        lambda: ml.solve(ml.Convolution(lambda t: 1 + 99 * peak(t)), "x^2", (0, 256), n=256),
        lambda: ml.balance("cos(512*pi*(x-y))", np.linspace(0, 1, 129), 1e-6),
    ],
)
def test_a_grid_that_misses_the_kernel_draws_a_warning(call):
    with pytest.warns(ml.MethodLabWarning, match=UNRESOLVED):
        call()


def test_a_peak_too_small_to_matter_draws_none():
    kernel = ml.Convolution(lambda t: peak(t) / 1000)
    assert ml.solve(kernel, 1, (0, 256), n=256, kind=2).u == pytest.approx(1)


@pytest.mark.parametrize(
    ("kernel", "integral"),
    [
        (ml.Convolution(peak), lambda x: (1 + erf(20 * (x - 10.5))) / 4),
        ("x*exp(1000*(y-x))", lambda x: x / 1000),
        ("exp(y-x)/sqrt(x-y)", lambda x: np.sqrt(np.pi) * erf(np.sqrt(x))),
        ("1 if x - y < 7.3 else 0", lambda x: np.minimum(x, 7.3)),
        ("exp(I*(x-y))", lambda x: (np.exp(1j * x) - 1) / 1j),
    ],
)
def test_the_integrals_match_closed_forms(kernel, integral):
    problem, rows = pose(kernel, NO_F, (0, 256), DOUBLE), np.array([4, 16, 256])
    found = row_integrals(problem.kernel, problem.grid(256), rows).value
    assert found == pytest.approx(integral(rows), rel=1e-7, abs=1e-12)


@pytest.mark.parametrize(("method", "kind"), [("ab4", 1), ("bdf3", 1), ("ab3", 2), ("am3", 2)])
def test_the_row_sums_are_exact_for_a_parabola(method, kind):
    system = discretize(pose("1 + x*y^2", NO_F, (0, 20), DOUBLE), method, 20, kind=kind)
    rows = np.array([5, 11, 20])
    assert system.row_sums(rows) == pytest.approx(rows + rows**4 / 3)


@pytest.mark.parametrize("kind", [1, 2])
def test_no_narrow_kernel_is_wrong_in_silence(kind):
    wrong = [each for seed in range(6) if (each := narrow_case(seed, kind)).error > 0.05]
    assert wrong and all(each.alarm for each in wrong)


def test_balancing_checks_a_grid_that_no_finer_one_confirms():
    outcome = delayed_case(3028)
    assert outcome.error > 1 and "every second node" in outcome.alarm
    for rate in (9.5, 10):
        with pytest.warns(ml.MethodLabWarning, match="finest grid.*far off"):
            ml.balance(1, np.sin(rate * np.linspace(0, 1, 15)), 1e-9, method="midpoint")


@pytest.mark.parametrize(
    ("equation", "options"),
    [
        (("cos(x-y)", "1-cos(x)", "x+1"), {}),
        (("cos(x-y)", "1-cos(x)", "1.001*x"), {"n": [16], "digits": 20}),
        (("1/sqrt(x-y)", "x", "sqrt(x)"), {"n": [16, 32]}),
        (("1", "1", "exp(-x)"), {"kind": 2}),
    ],
)
def test_a_study_says_when_u_is_no_solution(equation, options):
    with pytest.warns(ml.MethodLabWarning, match="does not solve the equation"):
        ml.convergence(*equation, **options)


@pytest.mark.parametrize(
    "equation", [("1/sqrt(x-y)", "x", "2*sqrt(x)/pi"), (1, "min(x, 0.3)", "1 if x < 0.3 else 0")]
)
def test_a_rough_solution_is_a_solution(equation):
    assert math.isfinite(ml.convergence(*equation, n=[16, 32]).errors[-1])


@pytest.mark.parametrize("length", [1e9, 1e10, 1e11, 1e14])
def test_a_kernel_in_the_wrong_unit_of_time_is_reported(length):
    with pytest.warns(ml.MethodLabWarning, match="does not resolve.*integral over y is 1,"):
        ml.solve("2*(x-y)*exp(-(x-y)^2)", "exp(-x^2)", (0, length), n=64, kind=2)


def test_rounding_beside_the_diagonal_is_not_taken_for_a_peak():
    naive = ml.Convolution(lambda t: (np.exp(t) - 1 - t) / t**2 if t else 0.5)
    careful = ml.Convolution(lambda t: (np.expm1(t) - t) / t**2 if t else 0.5)
    assert ml.solve(naive, "x").u == pytest.approx(ml.solve(careful, "x", n=256).u, rel=1e-6)
