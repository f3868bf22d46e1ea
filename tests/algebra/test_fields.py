import pytest

import methodlab as ml


def test_too_many_square_roots_are_refused_at_once(cli):
    roots = "+".join(f"sqrt({prime})" for prime in (2, 3, 5, 7, 11, 13))
    outcome = cli("report", "--a=-1,1", f"--b={roots},1")
    assert outcome.status == 2 and "square roots than the limit of 4" in outcome.err


def test_products_of_square_roots_do_not_count_towards_the_limit():
    roots = "+".join(f"sqrt({n})" for n in (2, 3, 5, 6, 10))
    assert ml.Method([-1, 1], [roots, f"1 - ({roots})"]).order == 1


def test_constants_over_a_large_field_are_bounded_without_a_closed_form():
    """gamma^-1 = (1 - xi)/(b1 + b0 xi) has magnitudes that sum to 2/(b1 - b0)."""
    method = ml.Method([-1, 1], ["2^(1/32)/4", "1 - 2^(1/32)/4"])
    total = ml.constants(method).gamma_inverse_sum
    assert float(total) == pytest.approx(2 / (1 - 2 ** (1 / 32) / 2), rel=1e-14)
