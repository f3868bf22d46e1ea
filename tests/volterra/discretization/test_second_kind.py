from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from reference import starting_weights

import methodlab as ml

GENERAL = ("x*y", "exp(x) - x*((x - 1)*exp(x) + 1)", "exp(x)")  # k, f and u; k(0, 0) = 0
METHODS = ["ab1", "ab3", "am1", "am2", "am5", "simpson", "ms4", "bdf2", "bdf6", "midpoint", "3,2,4"]


def literal(method, kernel, f, n):
    """Each row runs the method's own recurrence on psi_s = k(x_n, x_s) u_s."""
    size, m, h = max(method.steps, method.order), method.steps, sp.Rational(1, n)
    u, start, equations = sp.symbols(f"u:{n + 1}"), starting_weights(size), []
    for row in range(n + 1):
        psi = [kernel(row * h, s * h) * u[s] for s in range(n + 1)]
        phi = [0, *(h * start * sp.Matrix(psi[:size]))][: size if row < size else m]
        while len(phi) <= row:
            r = len(phi) - m
            right = h * sum(b * value for b, value in zip(method.b, psi[r:]))
            phi.append(
                (right - sum(a * value for a, value in zip(method.a, phi[r:]))) / method.a[-1]
            )
        equations.append(u[row] - f(row * h) - phi[row])
    return list(*sp.linsolve(equations, u))


@pytest.mark.parametrize("name", METHODS)
def test_exact_arithmetic_gives_the_literal_system(name):
    solution = ml.solve("x*y - 2*x", "1 + x", n=8, method=name, kind=2, exact=True)
    assert list(solution.u) == literal(
        ml.method(name), lambda x, y: x * y - 2 * x, lambda x: 1 + x, 8
    )


@pytest.mark.parametrize("name", METHODS)
def test_each_method_has_its_full_order(name):
    study = ml.convergence(
        "2*cos(x-y)", "exp(x)", "exp(x)*(1+x)^2", n=[128, 256], method=name, digits=30, kind=2
    )
    assert study.orders[-1] == pytest.approx(ml.method(name).order, abs=0.2)


@pytest.mark.parametrize("name", ["ab3", "simpson", "bdf4", "3,2,4"])
@pytest.mark.parametrize(("kernel", "f"), [GENERAL[:2], ("I*exp(y-x)", ["1", "x"])])
def test_the_fast_paths_agree_with_the_direct_sum(kernel, f, name):
    fast, direct = (
        ml.solve(kernel, f, n=2500, method=name, kind=2, direct=d) for d in (False, True)
    )
    assert len(fast.u) == 2501 and abs(fast.u - direct.u).max() < 1e-13


def test_closed_forms():
    solution = ml.solve("exp(y-x)", 1, kind=2)
    assert abs(solution.u - 1 - solution.x).max() < 1e-9
    x = np.linspace(0, 3, 601)
    sampled = ml.solve(ml.Convolution(-x), np.ones(601), (0, 3), kind=2)  # k(x, x) = 0
    assert abs(sampled.u - np.cos(x)).max() < 1e-8
    assert abs(ml.solve(-1000, 1, n=20000, kind=2)(0.001) - np.exp(-1)) < 1e-5
    assert ml.solve(0, "x", n=4, kind=2, exact=True).u[1] == Fraction(1, 4)
    with mpmath.workdps(40):
        assert (
            abs(ml.solve(*GENERAL[:2], n=64, method="am5", digits=40, kind=2).u[-1] - mpmath.e)
            < 1e-11
        )


@pytest.mark.parametrize("kernel", ["-cos(x-y)", "x*y - 1"])
@pytest.mark.parametrize("name", ["ab2", "simpson"])
@pytest.mark.filterwarnings("ignore:the solution may be far off")
def test_the_noise_bound_is_sharp_and_has_no_step_in_it(kernel, name):
    matrix = ml.solve(kernel, np.eye(41), method=name, kind=2).u
    bound = ml.solve(kernel, 1, n=40, method=name, kind=2, delta=1e-6).noise_bound
    assert bound == pytest.approx(1e-6 * abs(matrix).sum(axis=1))
    finer = ml.noise_gain(kernel, n=400, method=name, kind=2)
    assert finer[-1] == pytest.approx(1e6 * bound[-1], rel=0.05)


def test_errors_that_the_kernel_amplifies_draw_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="far off"):
        ml.solve(60, "cos(x) - 60*sin(x)", kind=2)  # u = cos(x), beside exp(60 x)
    assert ml.solve(20, 1, n=4000, kind=2).u[-1] == pytest.approx(np.exp(20))  # no alarm


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "bdf7"}, "does not converge, as it is not null stable"),
        ({"method": ml.Method([-1, 1], [1, 1])}, "not consistent"),
        ({"kind": 3}, "kind .1 or 2."),
        ({"start": "wide"}, "wide start is for first-kind"),
        ({"kernel": "log(x-y)"}, "singular on the diagonal"),
    ],
)
def test_bad_input(options, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.solve(**{"kernel": 1, "f": 1, "kind": 2} | options)
