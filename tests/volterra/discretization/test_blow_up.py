"""No route returns a useless solution in silence, and none calls a good one useless."""

import numpy as np
import pytest
from random_equations import delayed_case, formula_case, sound_case

import methodlab as ml
from methodlab._volterra.discretization.blow_up import least_size
from methodlab._volterra.discretization.discretize import discretize
from methodlab._volterra.linear.arithmetics import DOUBLE
from methodlab._volterra.problem.problem import NO_F, pose

# u = 1 solves both.
LATE_PEAK = ("exp(-(x-y-2)^2)", "sqrt(pi)/2*(erf(x-2)+erf(2))")
FALLING = ("1 - 60*(x - y)", "x - 30*x^2")
AMPLIFIED = "kernel amplifies errors"


@pytest.mark.parametrize(
    "call",
    [
        lambda: ml.balance(*LATE_PEAK, 1e-3, (0, 10)),
        lambda: ml.balance(*LATE_PEAK, 1e-3, (0, 10), threshold=10),
        lambda: ml.solve(*LATE_PEAK, (0, 10), delta=1e-3),
        lambda: ml.solve(*LATE_PEAK, (0, 10), n=2048, delta=1e-3),
        lambda: ml.solve(*LATE_PEAK, (0, 20)),
        lambda: ml.solve(*LATE_PEAK, (0, 20), n=128, digits=30),
        lambda: ml.solve(FALLING[0], ["0*x", FALLING[1]]),
        lambda: ml.solve(*FALLING, digits=18),
        lambda: ml.solve(FALLING[0], "x^6/6 - 10*x^7/7", n=64, exact=True),  # u = y^5
        lambda: ml.convergence(*LATE_PEAK, 1, (0, 20)),
        lambda: ml.convergence(*FALLING, 1, n=[128], digits=40, delta=1e-12),
    ],
)
def test_every_route_names_the_kernel(call):
    with pytest.warns(ml.MethodLabWarning, match=AMPLIFIED) as caught:
        call()
    assert caught[0].filename == __file__


def test_the_command_line_warns_and_measures_against_the_true_size(cli):
    kernel, f = LATE_PEAK
    status, _, err = cli(
        "solve", "--kernel", kernel, "--rhs", f, "--interval", 0, 10, "--delta", 1e-3
    )
    assert status == 0 and AMPLIFIED in err and "vouch for a size of 1," in err


@pytest.mark.parametrize("delta", [None, "estimate", 3e-4])
def test_a_measured_decay_with_a_delayed_response(cli, delta):
    t, random = np.linspace(0, 12, 513), np.random.default_rng(0)
    response = np.exp(-(((t - 0.6) / 0.25) ** 2))
    decay = np.convolve(response, np.exp(-t))[: t.size] * t[1]
    noise = random.uniform(-3e-4, 3e-4, (2, t.size))
    np.savetxt("decay.txt", np.c_[t, decay + noise[0], response + noise[1]])
    options = ["--delta", delta] if delta else []
    status, _, err = cli("solve", "--data", "decay.txt", "--kernel-column", 3, *options)
    assert status == 0 and AMPLIFIED in err and "cut the delay" in err


def test_u_is_good_up_to_the_point_that_the_warning_names():
    with pytest.warns(ml.MethodLabWarning, match=AMPLIFIED) as caught:
        solution = ml.solve(*FALLING, n=1024)
    x = float(str(caught[0].message).split("first at x = ")[1].split(". ")[0])
    error = abs(solution.u - 1)
    assert error[solution.x < x].max() < 1 < error[solution.x < x + 0.15].max()


def test_a_generous_delta_on_clean_data_is_no_alarm():
    t = np.linspace(0, 3, 31)
    assert ml.balance(1, 2 * t, 0.15, (0, 3)).u == pytest.approx(2)


@pytest.mark.parametrize(
    "options", [{}, {"delta": 1e-6}, {"digits": 25}, {"exact": True, "n": 200}]
)
def test_a_solution_that_really_grows_is_no_alarm(options):
    solution = ml.solve("1 - (x - y)", "x", (0, 20), **{"n": 512} | options)
    assert solution.u.astype(float) == pytest.approx(np.exp(solution.x.astype(float)), rel=0.01)


def test_an_amplifying_kernel_is_no_alarm_where_there_is_no_error_to_amplify():
    assert set(ml.solve(*FALLING, n=64, exact=True).u) == {1}
    assert abs(ml.solve(*FALLING, digits=50).u - 1).max() < 1e-15


@pytest.mark.parametrize(
    ("kernel", "f"),
    [
        ("1", lambda x: np.sin(200 * x) / 200),  # u = cos(200 y)
        ("cos(x-y)", lambda x: (20 * np.sin(20 * x) - np.sin(x)) / 399),  # u = cos(20 y)
        ("1 + x*y", lambda x: x**2 / 2 + x**4 / 3),  # u = y
        ("exp(I*(x - y))", lambda x: x * np.exp(1j * x)),  # u = exp(i y)
    ],
)
def test_the_least_size_is_a_close_lower_bound(kernel, f):
    system = discretize(pose(kernel, NO_F, (0, 1), DOUBLE), "ab4", 1024)
    noise = np.random.default_rng(0).uniform(-1e-4, 1e-4, 1025)
    values = (f(system.grid.nodes) + noise)[:, None]
    assert 0.5 < least_size(system, values, np.array([1e-4]))[0] <= 1.001


@pytest.mark.parametrize(("case", "count"), [(delayed_case, 60), (formula_case, 15)])
def test_no_useless_solution_passes_in_silence(case, count):
    useless = [outcome for outcome in map(case, range(count)) if outcome.error > 1]
    assert len(useless) > count / 4
    assert [outcome for outcome in useless if not outcome.alarm] == []


def test_no_good_solution_is_called_useless():
    good = [outcome for outcome in map(sound_case, range(30)) if outcome.error < 0.05]
    assert len(good) > 20
    assert [outcome for outcome in good if outcome.says_useless] == []
