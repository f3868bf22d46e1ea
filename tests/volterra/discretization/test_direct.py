"""The fast solvers beside the direct sum, as users call them."""

import numpy as np
import pytest

import methodlab as ml
from methodlab import _limits as limits

pytestmark = pytest.mark.filterwarnings("ignore:.*(rounding|far off)")

N = 1500
LAG_2 = ml.Method([-1, 0, 0, 1], [0, 3, 0, 0])  # its weights have the period 3
LAG_3 = ml.Method([-1, 0, 0, 1], [3, 0, 0, 0])
NO_PERIOD = ml.Method([-1, "3/2", "-3/2", 1], [0, 0, 0, "3/2"])


@pytest.mark.parametrize("method", ["bdf2", "bdf6", "ab4", "midpoint", LAG_2, LAG_3, NO_PERIOD])
@pytest.mark.parametrize("kernel", ["1 + x*y - y^2", "exp(I*x*y) + x", "cos(x - y)"])
def test_they_agree_to_rounding(kernel, method):
    f = ["sin(x)", "x*exp(I*x)"]
    fast, direct = (ml.solve(kernel, f, n=N, method=method, direct=d).u for d in (False, True))
    assert abs(fast - direct).max() < 1e-14 * N * abs(direct).max()


def test_the_direct_sum_sees_a_single_point():
    def kernel(x, y):
        return 1 + 1e-3 * (np.hypot(x * N - 1203, y * N - 107) < 0.5)

    u = ml.solve(kernel, "x", n=N, method="bdf1", direct=True).u
    assert u[1202:1206] == pytest.approx([1, 0.999, 1.001, 1])


@pytest.mark.filterwarnings("ignore:balancing chose")
@pytest.mark.parametrize(
    "run",
    [
        lambda k, **options: ml.balance(k, "x", 1e-9, threshold=50, ladder=[16, 4096], **options),
        lambda k, **options: ml.convergence(k, "x", "1", n=[4096], **options),
    ],
)
def test_other_entry_points_pass_the_choice_on(run):
    def values_used(direct):
        counts = []
        run(lambda x, y: counts.append(x.size) or 1 + 0 * x, direct=direct)
        return sum(counts)

    assert 4 * values_used(False) < 4096**2 / 2 < values_used(True)


def test_gains_agree():
    fast, direct = (ml.noise_gain("1 + x*y", n=1100, direct=d) for d in (False, True))
    assert fast == pytest.approx(direct, rel=1e-10)


@pytest.mark.parametrize("a", [0, 1000])
def test_a_long_grid_needs_few_values_of_the_kernel(a):
    n, counts = 2**15, []

    def kernel(x, y):
        counts.append(x.size)
        return np.cos(x - y)

    assert abs(ml.solve(kernel, f"sin(x - {a})", (a, a + 1), n).u - 1).max() < 1e-9
    assert sum(counts) < 200 * n


def test_a_hole_in_the_kernel_is_found_at_once():
    def kernel(x, y):
        return np.where((x > 0.8) & (abs(y - 0.4) < 0.1), np.nan, 1.0)

    with pytest.raises(ml.MethodLabError, match=r"the kernel is .* at x = 0\.8.*y = 0\.[34]"):
        ml.solve(kernel, "x", n=2**18)


def test_a_rough_kernel_has_the_limit_of_the_direct_sum(monkeypatch):
    monkeypatch.setattr(limits, "N_DIRECT", 2048)
    ml.solve("9 + cos(10^5*x*y)/10^4", "x", n=2048)
    with pytest.raises(ml.MethodLabError, match=r"too rough.*limit n = 2048"):
        ml.solve("9 + cos(10^5*x*y)/10^4", "x", n=4096)
