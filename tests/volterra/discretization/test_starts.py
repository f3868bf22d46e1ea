import json

import mpmath
import numpy as np
import pytest
import sympy as sp

import methodlab as ml

pytestmark = pytest.mark.filterwarnings("ignore::methodlab.MethodLabWarning")


def smoothed(f, order):
    """The wide start as the manual states it, by SymPy's least squares."""
    width = min(4 * order, len(f) - 1)
    powers = sp.Matrix(width, min(order + 2, width), lambda j, k: (j + 1) ** (k + 1))
    fitted = list(powers * powers.solve_least_squares(sp.Matrix(f[1 : width + 1])))[: 2 * order]
    return [f[0], *fitted, *f[len(fitted) + 1 :]]


def rough_samples(n):
    return [sp.S.Zero, *(sp.Rational(v, 7) for v in np.random.default_rng(n).integers(-9, 9, n))]


@pytest.mark.parametrize("name", ["bdf1", "midpoint", "ab3"])
@pytest.mark.parametrize("n", [4, 5, 6, 9, 12, 15])
def test_it_is_the_papers_system_on_fitted_samples(name, n):
    f, method = rough_samples(n), ml.method(name)
    truth = ml.solve("1+x*y", smoothed(f, method.order), method=method, exact=True).u

    def wide(**arithmetic):
        return ml.solve("1+x*y", f, method=method, start="wide", **arithmetic).u

    assert list(wide(exact=True)) == list(truth)
    assert wide() == pytest.approx(truth.astype(float), abs=1e-11)
    with mpmath.workdps(50):
        assert max(abs(u - mpmath.mpf(v.p) / v.q) for u, v in zip(wide(digits=40), truth)) < 1e-35


def test_complex_columns_are_fitted_alike_and_left_unchanged():
    f = np.array(rough_samples(30), float)
    columns = np.c_[f, 1j * f]
    u = ml.solve("cos(x-y)", columns, start="wide").u
    assert u == pytest.approx(np.outer(ml.solve("cos(x-y)", f, start="wide").u, [1, 1j]))
    assert (columns[:, 0] == f).all()


@pytest.mark.parametrize("name", ["bdf1", "midpoint", "ab3", "bdf4", "ab5", "bdf6"])
def test_the_order_is_kept(name):
    f, options = "x*exp(x) + sin(x)", {"n": [64, 128], "digits": 30, "start": "wide"}
    study = ml.convergence("exp(x-y)", f, "exp(x) + cos(x) - sin(x)", method=name, **options)
    assert study.orders[-1] == pytest.approx(ml.method(name).order, abs=0.25)
    assert study.start == "wide" and "wide start" in str(study)


@pytest.mark.parametrize("kernel", ["cos(x-y)", "1+x*y"])
@pytest.mark.parametrize("name", ["bdf1", "midpoint", "ab4", "bdf5"])
@pytest.mark.parametrize("n", [5, 7, 16, 17, 45])
def test_gains_are_the_row_sums_of_the_dense_matrix(kernel, name, n):
    options = {"method": name, "start": "wide"}
    rows = abs(ml.solve(kernel, np.eye(n + 1)[:, 1:], **options).u).sum(axis=1)
    assert ml.noise_gain(kernel, n=n, **options) == pytest.approx(rows / n)
    assert ml.solve(kernel, "x", n=n, delta=1e-3, **options).noise_bound == pytest.approx(
        rows / 1e3
    )


def test_noise_no_longer_rules_the_first_nodes():
    x = np.linspace(0, 1, 257)[:, None]
    noise = np.random.default_rng(0).uniform(-1e-8, 1e-8, (257, 60))
    f, method = (20 * np.sin(20 * x) - np.sin(x)) / 399 + noise, ml.optimize(6)

    def against_later_nodes(start):
        u = ml.solve("cos(x-y)", f, method=method, start=start).u
        errors = abs(u - np.cos(20 * x[: len(u)]))
        return np.median(errors.max(axis=0)) / np.median(errors[64:].max(axis=0))

    assert against_later_nodes("wide") < 1.3 < 3 < against_later_nodes("paper")


def test_balancing_uses_it_on_every_grid():
    x = np.linspace(0, 1, 513)
    f = np.sin(9 * x) / 9 + np.random.default_rng(0).uniform(-1e-6, 1e-6, x.size)
    solution = ml.balance(1, f, 1e-6, start="wide", early_stop=False)
    for found in (solution, *(trial.solution for trial in solution.trials)):
        alone = ml.solve(1, f[:: 512 // found.n], delta=1e-6, start="wide")
        assert found.start == "wide"
        assert found.u == pytest.approx(alone.u)
        assert found.noise_bound == pytest.approx(alone.noise_bound)
    assert abs(solution.u - np.cos(9 * solution.x)).max() < 2e-3


def test_the_papers_threshold_allows_for_the_noise_in_fitted_samples():
    def beta(start):
        solution = ml.balance(1, "sin(x)", 1e-4, method="ab2", threshold="paper", start=start)
        return solution.trials[1].comparison.threshold * solution.trials[0].h / 1e-4

    def largest_row_sum(n):
        columns = [smoothed(list(sp.eye(n + 1)[j, :]), 2) for j in range(1, n + 1)]
        return float(sp.Matrix(columns).norm(1))

    assert beta("wide") / beta("paper") == pytest.approx(max(map(largest_row_sum, range(3, 9))))


def test_results_say_which_start_they_used():
    paper, wide = ml.solve(1, "x", n=8), ml.solve(1, "x", n=8, start="wide")
    assert (paper.start, wide.start) == ("paper", "wide")
    assert "start" not in repr(paper) and "AB4 with the wide start" in repr(wide)
    (line,) = ml.plot.noise_gain("ab4", n=32, start="wide").lines
    assert "wide" in line.get_label()
    assert line.get_ydata() == pytest.approx(ml.noise_gain(1, n=32, start="wide"))


@pytest.mark.parametrize("start", ["Wide", "", None, 3])
def test_an_unknown_start_is_refused(start):
    with pytest.raises(ml.MethodLabError, match="unknown start"):
        ml.solve(1, "x", start=start)


@pytest.mark.parametrize("step", [("--n", 32), ("--delta", "1e-6")])
def test_the_command_line_takes_it(cli, step):
    cli("solve", "--kernel", 1, "--rhs", "sin(9*x)", "--start", "wide", *step, "-o", "u.json")
    with open("u.json") as file:
        assert "AB4 with the wide start" in json.load(file)["title"]


@pytest.mark.filterwarnings("error::methodlab.MethodLabWarning")
def test_a_poor_fit_draws_a_warning_only_on_the_solutions_own_grid():
    def error(n):
        solution = ml.solve("cos(x-y)", "(20*sin(20*x) - sin(x))/399", n=n, start="wide")
        return abs(solution.u - np.cos(20 * solution.x)).max()

    assert error(128) < 1e-3
    with pytest.warns(ml.MethodLabWarning, match="far off"):
        assert error(48) > 0.05


def test_design_says_which_start_its_result_needs(cli):
    low, high = cli("design", 2).out, cli("design", 4, "--start-gain-cap", "inf").out
    assert "paper's start, which is the default, serves" in low and "lift the cap" in low
    assert "needs --start wide" in high and "lift the cap" not in high
    assert "8.6 with the paper's start and 4.4 with the wide one" in high
