import math

import numpy as np
import pytest

import methodlab as ml
from methodlab._ode.problems import read_problem

# ml.optimize(4, 5, goal="step", spectrum="upwind3"), with margin 0.1 and AB4's error constant.
DESIGNED = ml.Method(
    ["-13/238", "-11/34", "3/119", "13/17", "-24/17", 1],
    ["-25/238", "1601/5712", "2577/1904", "-4127/1904", "11497/5712", 0],
)
DECAY = {"fun": lambda t, y: -y, "interval": (0, 1), "y0": [1]}


def test_the_designed_method_converges_at_a_step_where_ab4_blows_up():
    n = int(50 / (1.8 * float(ml.max_step("ab4", "upwind3"))))  # on 50 cells, once around
    designed, classical = ml.ode_convergence([DESIGNED, "ab4"], "advection", [n, 2 * n])
    assert designed.errors[0] < 1e-3 and designed.orders[1] == pytest.approx(4, abs=0.1)
    assert classical.errors[0] > 1e3 and classical.orders[1] is None


@pytest.mark.parametrize(
    ("problem", "formulas", "orders"),
    [
        ("prothero-robinson", "bdf3 sbdf2", [3, 2]),
        ("van der Pol", "ab3 cnab2", [3, 2]),
        ("stiff-van-der-pol:1e-3", "bdf2", [2]),
        ("kepler:0.1", "abm4 stormer3", [4, 3]),
    ],
)
def test_named_problems_show_the_orders(problem, formulas, orders):
    studies = ml.ode_convergence(formulas, problem, [200, 400])
    assert [study.orders[1] for study in studies] == pytest.approx(orders, abs=0.2)


@pytest.mark.parametrize("name", ["kepler:0.6", "advection:12", "prothero-robinson:5"])
def test_the_closed_forms_agree_with_scipy(name):
    problem = read_problem(name)
    times = np.linspace(*problem.ends, 9)
    assert problem.reference()[0](times) == pytest.approx(problem._by_lsoda(1e-11)(times), abs=1e-7)


@pytest.mark.parametrize("name", ["van-der-pol:3", "stiff-van-der-pol:0.1", "prothero-robinson"])
def test_jacobians_and_parts_belong_to_their_problem(name):
    problem = read_problem(name)
    y, (mild, stiff, of_stiff) = np.array(problem.y0) + 0.3, problem.split
    assert mild(1, y) + stiff(1, y) == pytest.approx(problem.fun(1, y))
    for fun, jac in ((problem.fun, problem.jac), (stiff, of_stiff)):
        columns = [(fun(1, y + d) - fun(1, y - d)) / 2e-6 for d in 1e-6 * np.eye(len(y))]
        assert np.transpose(columns) == pytest.approx(np.array(jac(1, y) if callable(jac) else jac))


@pytest.mark.parametrize("solution", [{}, {"solution": lambda t: math.exp(-t)}])
def test_eulers_error_and_cost_on_a_problem_of_ones_own(solution):
    (study,) = ml.ode_convergence("euler", DECAY | solution, [10, 20])
    assert study.errors == pytest.approx([math.exp(-1) - (1 - 1 / n) ** n for n in (10, 20)])
    assert study.h == (0.1, 0.05) and study.evaluations[1] - study.evaluations[0] == 10


def test_complex_split_and_second_order_problems_of_ones_own():
    waves = {"fun": lambda t, y: 1j * y, "implicit": lambda t, y: -y, "interval": (1, 0), "y0": 1j}
    spring = DECAY | {"dy0": [0]}
    for formulas, problem in (("sbdf2 ab2", waves), ("verlet ab2", spring)):
        for study in ml.ode_convergence(formulas, problem, [40, 80]):
            assert study.orders[1] == pytest.approx(2, abs=0.1)


def test_a_breakdown_and_rounding_give_no_order_but_a_note():
    studies = ml.ode_convergence(["ab2", "bdf6"], "prothero-robinson", [1000, 2000])
    assert studies[0].errors == (math.inf, math.inf)
    assert [study.orders for study in studies] == [(None, None)] * 2
    assert "blew up" in str(studies) and "may be rounding" in str(studies)
    assert ml.table(studies, format="csv").startswith("method,n,h,error,observed order,eval")
    legend = ml.plot.convergence(studies, against="evaluations").get_legend().get_texts()
    assert [text.get_text() for text in legend] == ["AB2, $p$ = 2: breaks down", "BDF6, $p$ = 6"]


@pytest.mark.parametrize(
    ("formula", "problem", "complaint"),
    [
        ("ab2", "keppler", "Did you mean 'kepler'"),
        ("ab2", "kepler:1", "eccentricity"),
        ("numerov", "advection", "is of first order"),
        ("sbdf2", "kepler", "no implicit part"),
        ("ab2", lambda t, y: y, "dict with fun, interval and y0"),
        ("ab2", DECAY | {"exact": np.exp}, "unknown key"),
        ("ab2", DECAY | {"solution": np.sin}, "solution starts at"),
    ],
)
def test_bad_input(formula, problem, complaint):
    with pytest.raises(ml.MethodLabError, match=complaint):
        ml.ode_convergence(formula, problem, 10)


def test_the_reference_sees_a_pulse_after_a_long_rest():
    pulse = {"fun": lambda t, y: np.exp(-4 * (t - 50) ** 2), "interval": (0, 100), "y0": 1}
    (study,) = ml.ode_convergence("ab2", pulse, [1000, 2000])
    assert study.orders[-1] == pytest.approx(2, abs=0.1)


def test_a_solution_that_ends_has_no_reference():
    with pytest.raises(ml.MethodLabError, match="no reference solution past t = 1;"):
        ml.ode_convergence("ab2", {"fun": lambda t, y: y * y, "interval": (0, 2), "y0": 1}, 50)


def test_the_step_advised_is_for_the_eigenvalue_named():
    """No step of AB2 is stable for i, but that is not what blows up."""

    def slope(t, y):
        return [-500 * y[0], y[2], -y[1]]

    with pytest.raises(ml.MethodLabError, match=r"-500 .* for it is about 0\.002,"):
        ml.integrate("ab2", slope, (0, 2), [1, 1, 0], 50)
    end = ml.integrate("ab2", slope, (0, 2), [1, 1, 0], 1100).y[:, -1]
    assert end == pytest.approx([0, np.cos(2), -np.sin(2)], abs=1e-4)
