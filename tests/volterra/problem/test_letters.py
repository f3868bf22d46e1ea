"""The letters that books use for a kernel, and those that leave doubt."""

import numpy as np
import pytest
import sympy as sp

import methodlab as ml

X = np.linspace(0, 1, 65)
PAIRS = [("x", "y"), ("x", "t"), ("t", "s"), ("t", "tau"), ("t", "τ"), ("x", "xi"), ("x", "ξ")]


@pytest.mark.parametrize(("outer", "inner"), PAIRS)
@pytest.mark.parametrize(
    ("kernel", "f"),  # u = 1 for each, but not with the letters exchanged
    [
        ("exp({0}-{1})", "exp({0})-1"),
        ("exp(-({0}-{1}))", "1-exp(-{0})"),
        ("1+{0}+2*{1}", "{0}+2*{0}^2"),
        ("1+2*{1}+0*{0}", "{0}+{0}^2"),
    ],
)
def test_the_second_letter_is_integrated_over(outer, inner, kernel, f):
    solution = ml.solve(kernel.format(outer, inner), f.format(outer), n=64)
    assert solution.u == pytest.approx(1, abs=1e-6)


def test_sympy_symbols_and_a_profile_in_tau():
    t, tau = sp.symbols("t tau")
    for kernel in (sp.exp(tau - t), ml.Convolution("exp(-tau)")):
        assert ml.solve(kernel, 1 - sp.exp(-t), n=64).u == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize(
    ("kernel", "f", "cause"),
    [
        ("exp(-(t-s)/tau)", "t", "has t, s and tau"),
        ("exp(x-t-y)", "x", "unclear which"),
        ("exp(s-tau)", "s", "unclear which"),
        ("exp(-t/tau)", "t", "looks like a constant"),
        ("exp(x-t)", "t", "f is written in t"),
        ("exp(x-t)", ["x", "t"], "f is written in t"),
    ],
)
def test_what_stays_ambiguous_is_refused(kernel, f, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.solve(kernel, f)


def test_balance_and_convergence_compare_the_letters_too():
    with pytest.raises(ml.MethodLabError, match="f is written in t"):
        ml.balance("exp(x-t)", "t", 1e-6)
    with pytest.raises(ml.MethodLabError, match="f is written in t"):
        ml.convergence("exp(x-t)", "exp(t)-1", 1)


@pytest.mark.parametrize(
    ("kernel", "f", "advice"),
    [
        ("exp(-(t-x))", X, "x as the upper limit"),
        ("exp(s-t)", "s", "f is written in s"),
        ("1+t", "x", r'"1\+t \+ 0\*x"'),
        ("exp(-tau)", "t", r'"exp\(-\(t-tau\)\)"'),
    ],
)
def test_a_doubtful_reading_is_told(kernel, f, advice):
    with pytest.warns(ml.MethodLabWarning, match=advice):
        ml.solve(kernel, f)


def test_a_lag_tells_the_upper_limit_of_samples():
    assert ml.solve("exp(x-t)", np.expm1(X)).u == pytest.approx(1, abs=1e-6)
