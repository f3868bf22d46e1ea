"""One bad sample, or data that are all noise, draw a warning that says where to look."""

import re

import numpy as np
import pytest

import methodlab as ml


def named_x(caught):
    return float(re.search(r"x = (\d+\.?\d*)", str(caught[0].message))[1])


@pytest.mark.parametrize("options", [{}, {"method": "bdf4"}, {"delta": 1e-6}])
@pytest.mark.parametrize("n", [40, 41, 2049])
@pytest.mark.parametrize("place", [20, 21, -2, -1])
def test_a_dropped_sample_is_found_wherever_it_is(options, n, place):
    x = np.linspace(0, 1, n + 1)
    f = np.sin(x)
    f[place] = 0
    with pytest.warns(ml.MethodLabWarning, match="far off") as caught:
        ml.solve("cos(x-y)", f, **options)
    assert abs(named_x(caught) - x[place]) < 5 / n


@pytest.mark.parametrize("rate", [0, 1, 10])
def test_a_u_that_is_steepest_at_the_end_is_no_alarm(rate):
    solution = ml.solve(f"1 - {rate}*(x - y)", "x", n=101)
    assert solution.u == pytest.approx(np.exp(rate * solution.x), rel=2e-3)


@pytest.mark.parametrize("error", [0.01, 0.1])
def test_balancing_says_where_an_outlier_stopped_it(error):
    f = np.sin(np.linspace(0, 1, 201))
    f[140] += error
    with pytest.warns(ml.MethodLabWarning, match="outlier") as caught:
        ml.balance("cos(x-y)", f, 1e-4)
    assert named_x(caught) == pytest.approx(0.7, abs=0.02)


def test_data_below_the_noise_draw_a_warning_unless_they_are_zero():
    noise = np.random.default_rng(0).uniform(-1e-4, 1e-4, 201)
    with pytest.warns(ml.MethodLabWarning, match="nothing but noise"):
        ml.solve(1, noise, delta=1e-4)
    assert not ml.solve(1, 0 * noise, delta=1e-4).u.any()
