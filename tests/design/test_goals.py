import json
import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import methodlab as ml


@cache
def stiff(order):
    bound = abs(ml.bdf(order).error_constant)
    return ml.optimize(order, goal="angle", at_most={"error_constant": bound}, margin=0.1)


def adams_type(order, steps):
    return ml.family(order, steps, fix={f"a{j}": 0 for j in range(steps - 1)})


def largest_root(method, z):
    a, b = np.array(method.a, float), np.array(method.b, float)
    return abs(np.roots((a - z * b)[::-1])).max()


@pytest.mark.parametrize(("order", "target"), [(3, 88.3), (4, 84.2), (5, 75.2), (6, 66.3)])
def test_wide_angles_at_the_accuracy_of_bdf(order, target):
    method = stiff(order)
    assert (method.order, method.lag) == (order, 0)
    assert abs(method.error_constant) <= sp.Rational(1, order + 1)
    ray = -np.exp(1j * np.radians(target)) * np.geomspace(1e-2, 1e3, 300)
    assert max(largest_root(method, z) for z in ray) < 1
    assert largest_root(method, -1e12) <= 0.9 + 1e-3


@pytest.mark.parametrize(
    ("order", "steps", "best"),
    [(1, 2, 4), (1, 3, 6), (1, 6, 12), (2, 3, 2), (3, 4, 1.2), (4, 5, 0.75), (4, 6, 1.1819)],
)
def test_long_real_intervals_of_adams_type(order, steps, best):
    method = ml.optimize(adams_type(order, steps), goal="real_interval")
    assert method.a[-2:] == (-1, 1) and method.order >= order
    assert 0.99 * best <= -ml.ode_stability(method).real_interval[0] <= best * 1.0001
    assert max(largest_root(method, -x) for x in np.linspace(0, 0.99 * best, 400)) <= 1 + 1e-7


@pytest.mark.parametrize(
    ("order", "steps", "lag", "best"),
    [(2, 5, 1, 3 / 4), (3, 4, 1, 1 / 3), (3, 6, 1, 0.582822), (4, 5, 1, 0.021190)]
    + [(4, 6, 1, 0.164759), (5, 7, 1, 0.038124), (6, 10, 1, 0.051960), (10, 30, 1, 0.125424)]
    + [(3, 3, 0, 3 / 2), (4, 4, 0, 1.243209)],
)
def test_the_best_ssp_coefficients(order, steps, lag, best):
    method = ml.optimize(order, steps, lag, goal="ssp")
    reached = min(-a / b for a, b in zip(method.a[:-1], method.b) if b)
    assert method.order >= order and min(method.b) >= 0 and max(method.a[:-1]) <= 0
    assert 0.995 * best <= reached <= best + 1e-6


def test_ssp_under_another_bound_and_as_a_bound():
    method = ml.optimize(2, 4, goal="ssp", margin=0.6)
    assert 0 < ml.ode_stability(method).ssp_coefficient < sp.Rational(2, 3)
    assert sorted(abs(np.roots(np.array(method.a[::-1], float))))[-2] <= 0.4 + 1e-9
    accurate = ml.optimize(2, 4, goal="error_constant", at_least={"ssp": "1/2"})
    assert ml.ode_stability(accurate).ssp_coefficient >= sp.Rational(1, 2)
    with pytest.raises(ml.MethodLabError, match="no null stable method .* has a positive SSP"):
        ml.optimize(3, 3, goal="ssp")


def test_ssp_in_a_family_with_irrational_coefficients():
    family = ml.Method(["-c", "c - 1", 1], ["sqrt(2)/8", "1 + c - sqrt(2)/8", 0])
    c = np.linspace(0, 1, 100001)
    best = np.minimum(c / (2**0.5 / 8), (1 - c) / (1 + c - 2**0.5 / 8)).max()
    found = ml.ode_stability(ml.optimize(family, goal="ssp")).ssp_coefficient
    assert float(found) == pytest.approx(best, rel=5e-3)


def test_known_optima_come_out_exactly():
    assert ml.optimize(2, goal="imaginary_interval") == ml.method("midpoint")
    assert ml.optimize(3, goal="damping") == ml.bdf(3)
    with pytest.warns(ml.MethodLabWarning, match="damping is 1,"):
        a_stable = ml.optimize(2, goal="error_constant", at_least={"angle": 90})
    assert a_stable == ml.method("trapezoid")  # Dahlquist


def test_a_family_that_is_not_affine():
    # The real interval of the theta method is 2/(1 - 2 theta), and its error constant 1/2 - theta.
    family = "y[n+1] = y[n] + h/(1 + c^2)*(f[n] + c^2*f[n+1])"
    method = ml.optimize(
        family,
        goal="real_interval",
        at_least={"error_constant": "3/10"},
        at_most={"damping": 100, "real_interval": 50},
    )
    assert method.b == (sp.Rational(4, 5), sp.Rational(1, 5))


def test_w_under_a_bound_for_odes():
    method = ml.optimize(4, at_least={"real_interval": "0.4"})
    assert method.is_admissible and ml.ode_stability(method).real_interval[0] <= -0.4
    assert ml.worst_case(method).constant < ml.worst_case("ab4").constant


def test_an_objective_reads_the_ode_figures():
    method = ml.optimize(
        1, 1, 0, goal="real_interval", objective=lambda w: abs(4 / w.real_interval - 1)
    )
    assert method.b == (sp.Rational(3, 4), sp.Rational(1, 4))


def test_workers_do_not_change_the_result():
    asked = {"goal": "angle", "at_most": {"error_constant": "1/4"}, "margin": 0.1}
    assert ml.optimize(3, workers=map, **asked) == stiff(3)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ([4], {"goal": "angle"}, "unbounded without a limit on the error constant"),
        ([2, 3], {"goal": "real_interval"}, "unbounded without a limit"),
        ([ml.family(2)], {"goal": "real_interval"}, "unbounded without a limit"),
        ([3, 3, 0], {"goal": "error_constant"}, "brought to 0, where the order is 4"),
        ([3, 3, 1], {"goal": "angle"}, "explicit method has the angle 0"),
        ([3], {"goal": "damping", "at_least": {"angle": 90}}, "second barrier"),
        ([4, 3], {"goal": "ssp"}, "Dahlquist's barrier"),
        ([3], {"goal": "angel"}, "Did you mean 'angle'"),
        ([3], {"at_most": {"error_constant": -0.25}}, "magnitude"),
        ([3], {"at_most": "0.25"}, "takes a dict"),
        (["ab3"], {}, "no free parameters"),
        ([ml.family(2), 3], {}, "own steps"),
        (["y[n+1] = y[n] + h*c*f[n]"], {}, "not consistent"),
        (
            [2],
            {"at_least": {"real_interval": 3}},
            "looser bounds; the nearest had real interval 1.",
        ),
    ],
)
def test_what_cannot_be_had_says_why(arguments, options, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.optimize(*arguments, **options)


def test_a_front_with_a_closed_form():
    # Explicit 2-step methods of order 2 have the interval 1 + a0, and C = (5 + a0)/(12 - 12 a0).
    front = ml.tradeoff(2, goal="real_interval", points=[1, "1/4", 0.5, 0.01])
    assert len(front) == 3 and front.classical == (ml.method("ab2"),)
    for method, constant in zip(front, (1 / 4, 1 / 2, 1)):
        length = 1 + (12 * constant - 5) / (12 * constant + 1)
        assert front.figures(method) == pytest.approx((constant, length), rel=5e-3)


@pytest.mark.parametrize(
    "asked",
    [
        {"goal": "angle", "margin": 0.1},
        {"goal": "angle", "against": "damping", "at_most": {"error_constant": "1/4"}},
        {"goal": "worst_case", "against": "real_interval", "at_most": {"error_constant": 1}},
    ],
)
def test_a_front_rises_in_one_figure_as_it_gives_way_in_the_other(asked):
    front = ml.tradeoff(3, points=4, **asked)
    against, goal = np.diff([front.figures(method) for method in front], axis=0).T
    assert len(front) >= 3 and abs(np.sign(against).sum()) == abs(np.sign(goal).sum()) == len(goal)
    legend = [text.get_text() for text in ml.plot.tradeoff(front).get_legend().get_texts()]
    assert front.classical[0].name in legend and front.classical[0].name in str(front)


def test_the_command_line_sets_the_result_beside_the_classical_method(cli):
    asked = ["--goal", "angle", "--at-most", "error_constant=1/4", "--margin", 0.1]
    status, out, _ = cli("design", 3, *asked, "-o", "m.json", "--plot", "m.png")
    assert status == 0 and ml.method("m.json") == stiff(3)
    assert "null stable, and |error constant| <= 1/4" in out and "86.03" in out
    out = cli("design", 2, "--steps", 3, "--goal", "real-interval", "--fix", "a0=0,a1=0").out
    assert "a = 0, 0, -1, 1" in out and "2.000" in out
    cli("design", 2, "--goal", "real_interval", "--against", "error_constant", "-o", "front.json")
    rows = json.loads(Path("front.json").read_text())["rows"]
    assert rows[-1]["method"] == "AB2" and math.isclose(rows[-1]["real interval"], 1)
    assert "NAME=VALUE" in cli("design", 2, "--at-most", "damping").err


def test_an_optimum_beside_a_double_root_is_not_lost_in_rounding():
    # With rho = (z - 1)(z + r)^2 the constant falls to 1/12 as r nears 1, where it is unstable.
    method = ml.optimize(3, goal="error_constant")
    assert method.is_null_stable
    assert 1 / 12 < abs(method.error_constant) < 1.02 / 12


def test_a_margin_bounds_the_real_interval():
    # With rho = (z - 1)(z - r), the interval ends at rho(-1)/sigma(-1) = -(1 + r).
    with pytest.warns(ml.MethodLabWarning, match="error constant|nearly cancel") as caught:
        method = ml.optimize(2, goal="real_interval", margin=0.02)
    assert len(caught) == 2
    assert float(ml.ode_stability(method).real_interval[0]) == pytest.approx(-1.98, rel=2e-3)


def test_an_order_above_the_steps_has_no_angle():
    with pytest.raises(ml.MethodLabError, match="has the angle 0.*at least 3 steps"):
        ml.optimize(3, 2, goal="angle")


def test_a_front_starts_at_the_least_error_constant():
    front = ml.tradeoff(2, goal="real_interval", points=3)
    assert len(front) == 3
    assert front.figures(front[0])[0] == pytest.approx(1 / 6, rel=0.01)  # the midpoint rule's
