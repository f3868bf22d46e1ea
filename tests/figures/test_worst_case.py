import pytest

import methodlab as ml


@pytest.mark.parametrize(
    ("order", "limit", "bdf", "best", "constant"),
    [
        (2, "1.040", "3.302", "midpoint", "1.040"),
        (3, "1.081", "5.148", "nystrom3", "1.343"),
        (4, "1.044", "7.942", "ab4", "1.583"),
        (5, "1.043", "12.38", "ab5", "2.577"),
        (6, "1.035", "19.69", "ab6", "23.19"),
    ],
)
def test_known_worst_case_constants(order, limit, bdf, best, constant):
    w = ml.worst_case(best)
    assert (f"{w.constant:#.4g}", f"{w.limit:#.4g}") == (constant, limit)
    assert f"{ml.worst_case(ml.bdf(order)).constant:#.4g}" == bdf


@pytest.mark.parametrize("m", range(1, 7))
def test_bdf_has_a_peano_kernel_of_one_sign(m):
    assert ml.worst_case(ml.bdf(m)).truncation == pytest.approx(1 / (m + 1), rel=1e-10)


@pytest.mark.parametrize("name", ["ab1", "ab3", "bdf1", "bdf3", "2,3,5", "3,2,3", "3,3,3", "ab6"])
def test_the_gains_are_those_of_the_solver(name):
    w = ml.worst_case(name)
    assert w.start_gain == pytest.approx(ml.noise_gain(1, n=2000, method=name).max(), rel=1e-9)
    assert w.noise_gain == pytest.approx(float(ml.constants(name).gamma_inverse_sum), rel=1e-9)
