import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import methodlab as ml
from methodlab._volterra.discretization.discretize import discretize
from methodlab._volterra.discretization.gain import quick_gains
from methodlab._volterra.linear.arithmetics import DOUBLE
from methodlab._volterra.problem.problem import NO_F, pose


def dense_inverse(kernel, method, n):
    """M in u = M f, for f_1, ..., f_n on [0, 1], from the exact weights."""
    m, x = method.steps, np.linspace(0, 1, n + 1)
    rows = [*enumerate(method.start_matrix.tolist(), start=1)]
    rows += [(j, method.weights(j)) for j in range(m + method.lag, n + 1)]
    system, picks = np.zeros((len(rows), len(rows))), np.zeros((len(rows), n))
    for i, (j, weights) in enumerate(rows):
        system[i, : len(weights)] = np.array(weights, float) * kernel(x[j], x[: len(weights)]) / n
        picks[i, j - 1] = 1
    return np.linalg.solve(system, picks)


@pytest.mark.parametrize("name", ["bdf1", "bdf4", "ab3", "midpoint", "3,2,4", "4,3,5"])
@pytest.mark.parametrize(
    ("formula", "kernel"),
    [
        ("2*cos(x - y)", lambda x, y: 2 * np.cos(x - y)),
        ("2 + x*y - y^2", lambda x, y: 2 + x * y - y**2),
    ],
)
def test_the_gain_is_the_row_sum_of_the_inverse_and_some_noise_attains_it(name, formula, kernel):
    n, delta = 24, 1e-3
    inverse = dense_inverse(kernel, ml.method(name), n)
    gain = ml.noise_gain(formula, n=n, method=name)
    assert gain == pytest.approx(abs(inverse).sum(axis=1) / n, rel=1e-10)
    worst = np.vstack([np.zeros(len(gain)), delta * np.sign(inverse).T])
    with pytest.warns(ml.MethodLabWarning, match="nothing but noise"):
        solution = ml.solve(formula, worst, method=name, delta=delta)
    assert np.diag(solution.u) == pytest.approx(gain * delta * n, rel=1e-9)
    assert solution.noise_bound == pytest.approx(gain * delta * n)


def test_known_gains():
    cases = [(1, "ab2"), ("cos(x-y)", "midpoint"), ("cos(x-y)", "bdf4")]
    assert [round(ml.noise_gain(k, method=m).max(), 2) for k, m in cases] == [2.5, 2.5, 10.67]


@settings(max_examples=30)
@given(
    st.sampled_from(["ab1", "ab2", "ab3", "midpoint", "nystrom3", "bdf2", "bdf3", "2,2,3"]),
    st.fractions(-2, 2, max_denominator=5),
    st.integers(0, 6),
    st.integers(0, 40),
)
def test_c2_bounds_the_gain_for_steps_below_h_bar(name, slope, frequency, extra):
    constants = ml.constants(name, lipschitz=abs(slope), kernel_max=1 + abs(slope))
    n = int(1 / constants.h_bar.lower) + 1 + extra
    gain = ml.noise_gain(f"1 + ({slope})*(x - y)*cos({frequency}*y)", n=n, method=name)
    assert gain.max() <= float(constants.C2.upper) * (1 + 1e-12)


def test_gains_carried_over_from_a_coarser_grid_are_close():
    kernel = "(2 + sin(5*x))*exp(x*(y - x))"
    system = discretize(pose(kernel, NO_F, (0, 1), DOUBLE), "ab4", 2100)
    carried = quick_gains(system)
    assert carried == pytest.approx(ml.noise_gain(kernel, n=2100), rel=0.005)
    with pytest.warns(ml.MethodLabWarning, match="estimates$"):
        assert len(ml.noise_gain(kernel, n=10**5)) == 10**5


def test_gains_are_not_carried_over_from_a_grid_too_coarse_for_the_kernel():
    def kernel(x, y):
        return np.cos(300 * (x - y))

    system = discretize(pose(kernel, NO_F, (0, 1), DOUBLE), "nystrom3", 1500)
    exact = ml.noise_gain("cos(300*(x - y))", n=1500, method="nystrom3")
    assert quick_gains(system) == pytest.approx(exact)
    with pytest.warns(ml.MethodLabWarning, match="far off"):
        ml.solve(kernel, "x", n=4100, method="nystrom3", delta=1e-8)


@pytest.mark.filterwarnings("ignore:balancing chose")
def test_the_balanced_bound_uses_the_kernel_samples_of_the_chosen_grid():
    g = np.exp(np.linspace(0, 3, 128))
    solution = ml.balance(ml.Convolution(g), (g - 1) / 3, 1e-2, method="ab2", threshold=13)
    gain = ml.noise_gain("exp(3*(x - y))", (0, solution.n * solution.h), solution.n, "ab2")
    assert solution.noise_bound == pytest.approx(gain * 1e-2 / solution.h)


def test_gains_that_are_mostly_rounding_draw_a_warning():
    # For k = exp(L x), u is the derivative of exp(-L x) f.
    steps = np.exp(10 * np.arange(3) / 64) @ [1.5, 2, 0.5]
    assert ml.noise_gain("exp(10*x) + 0*y", n=64, method="bdf2")[-1] == pytest.approx(
        steps * np.exp(-10)
    )
    with pytest.warns(ml.MethodLabWarning, match="mostly rounding"):
        ml.noise_gain("exp(40*x) + 0*y", n=64, method="bdf2")
