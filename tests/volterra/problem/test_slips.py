"""Input that poses another equation than the one meant, and the advice that mends it."""

import re

import numpy as np
import pytest
import sympy as sp

import methodlab as ml

X = np.linspace(0, 3, 61)


def test_a_relaxation_modulus_in_t_alone_is_shown_its_convolution_form(cli):
    np.savetxt("creep.csv", np.c_[X, X], delimiter=",", header="time,strain", comments="")
    command = ["solve", "--data", "creep.csv", "--rhs-column", "strain", "--kernel"]
    status, _, err = cli(*command, "1+exp(-t)")
    assert status == 0 and '"1+exp(-(t-s))"' in err
    _, out, err = cli(*command, "1+exp(-(t-s))")
    y, u = np.loadtxt(out.splitlines()[1:], delimiter=",").T
    assert not err and u == pytest.approx(1 - np.exp(-y / 2) / 2, abs=1e-5)


@pytest.mark.parametrize(
    ("kernel", "form"),
    [
        ("exp(x)", "exp(x-y)"),
        ("1 + sqrt(1 + s²)", "1 + sqrt(1 + (t-s)²)"),
        ("max(1, 2 + y)", "max(1, 2 + (x-y))"),
        (sp.cos(sp.Symbol("t")), "cos(t-s)"),
    ],
)
def test_a_kernel_in_one_variable_warns_once_and_can_be_confirmed(kernel, form):
    with pytest.warns(ml.MethodLabWarning, match=re.escape(f'"{form}"')) as caught:
        doubted = ml.solve(kernel, "sin(x)", delta=1e-9)
    assert len(caught) == 1
    confirmed = str(caught[0].message).split('"')[-2]
    assert (ml.solve(confirmed, "sin(x)").u == doubted.u).all()


@pytest.mark.filterwarnings("ignore:balancing chose")
def test_every_route_doubts_a_kernel_in_one_variable():
    for call in (
        lambda: ml.balance("1 + x", "x + x^2", 1e-6),
        lambda: ml.convergence("1 + x", "x + x^2", 1),
        lambda: ml.noise_gain("1 + x"),
    ):
        with pytest.warns(ml.MethodLabWarning, match="has only x"):
            call()


@pytest.mark.filterwarnings("ignore:balancing chose", "ignore:the solution may be far off")
@pytest.mark.parametrize("interval", [{}, {"interval": (0, 3)}])
@pytest.mark.parametrize("x", [X, np.round(np.linspace(0, 3, 92), 3)])
@pytest.mark.parametrize("route", [ml.solve, ml.balance])
def test_a_table_of_x_and_f_is_doubted(route, x, interval):
    with pytest.warns(ml.MethodLabWarning, match=r"looks like x.*f\[:, 1\] and interval=\(0, 3\)"):
        route("cos(x-y)", np.c_[x, np.sin(x)], delta=1e-3, **interval)


def test_a_table_whose_x_starts_later_is_doubted_before_it_is_refused():
    with pytest.warns(ml.MethodLabWarning, match=r"\(2, 5\)"), pytest.raises(ml.MethodLabError):
        ml.solve(1, np.c_[X + 2, np.sin(X)])


@pytest.mark.parametrize("f", [X, X[:, None], np.c_[np.sin(X), X], np.c_[2 * X, X], ["x", "x^2"]])
def test_other_right_hand_sides_are_not(f):
    assert np.isfinite(ml.solve(1, f, (0, 3)).u).all()
