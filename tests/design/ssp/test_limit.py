import dataclasses
import pickle

import pytest
import sympy as sp

import methodlab as ml

R = sp.Rational


def assert_proven(best):
    method = best.method
    assert method.order >= best.order and method.steps <= best.steps and method.lag >= best.lag
    assert method.is_null_stable and max(method.a[:-1]) <= 0 <= min(method.b)
    assert min(-a / b for a, b in zip(method.a[:-1], method.b) if b) == best.lower
    assert best.certificate.check() and best.certificate.bound == best.upper
    assert 0 <= best.upper - best.lower < best.lower / 10**14
    assert min(abs(value) for value in method.a + method.b if value) > 1e-4  # zeros are true


@pytest.mark.parametrize(
    ("shape", "published"),
    [
        ((3, 6, 1), 0.582822),
        ((4, 5, 1), 0.021190),
        ((4, 6, 1), 0.164759),
        ((5, 7, 1), 0.038124),
        ((6, 10, 1), 0.051960),
        ((10, 30, 1), 0.125424),
        ((4, 4, 0), 1.243209),
    ],
)
def test_known_values_are_enclosed(shape, published):
    best = ml.ssp_limit(*shape)
    assert_proven(best)
    assert published - 5e-7 < best.lower < best.upper < published + 5e-7


@pytest.mark.parametrize(
    ("shape", "exact"),
    [
        *(((2, k, 1), R(k - 2, k - 1)) for k in (3, 4, 11, 32)),
        ((3, 4, 1), R(1, 3)),
        ((3, 5, 1), R(1, 2)),
        ((3, 3, 0), R(3, 2)),
        ((1, 9, 1), 1),
        ((2, 9, 0), 2),
        ((1, 5, 3), R(1, 3)),
    ],
)
def test_simple_values_are_exact(shape, exact):
    best = ml.ssp_limit(*shape)
    assert_proven(best)
    assert best.lower == best.upper == exact == ml.ode_stability(best.method).ssp_coefficient


def test_steps_that_do_not_help_are_not_used():
    best = ml.ssp_limit(3, 20)
    assert_proven(best)
    assert best.method.steps == 6 and best.lower < ml.ssp_limit(3, 6).upper


@pytest.mark.parametrize("shape", [(2, 2, 1), (4, 4, 1), (4, 2, 0), (9, 1, 0), (15, 32, 1)])
def test_none_exists(shape):
    best = ml.ssp_limit(*shape)
    assert best.lower == best.upper == best.certificate.bound == 0 and best.method is None
    assert best.certificate.check()
    assert "no such method has a positive one" in str(best)


def test_backward_euler_has_no_bound():
    best = ml.ssp_limit(1, 6, lag=0)
    assert best.lower == best.upper == sp.oo and best.certificate is None
    assert best.method == ml.method("bdf1") and "unbounded" in str(best)


@pytest.mark.parametrize("shape", [(4, 6, 1), (3, 4, 1), (4, 4, 0), (3, 3, 0)])
def test_a_tampered_certificate_is_rejected(shape):
    proof = ml.ssp_limit(*shape).certificate
    *earlier, last = proof.polynomials
    changes = [
        {"bound": proof.bound * (1 - R(1, 10**13))},
        {"bound": -proof.bound},
        {"order": proof.order - 1},
        {"steps": proof.steps + 1},
        {"polynomials": tuple(earlier)},
        {"polynomials": (*earlier, tuple(-c for c in last))},
        {"polynomials": (*earlier, (0,) * len(last))},
        {"polynomials": (*earlier, (last[0] - 1 - sum(map(abs, last)), *last[1:]))},
    ]
    changes += [{"lag": 0}] if proof.lag else []
    changes += [{"polynomials": (last,)}] if earlier else []
    for change in changes:
        assert not dataclasses.replace(proof, **change).check(), change
    assert dataclasses.replace(proof, bound=proof.bound + 1).check()


def test_printed_ends_are_rounded_outwards():
    best = ml.ssp_limit(4, 6)
    low, high = (R(line.split()[-1]) for line in str(best).splitlines() if "proven" in line)
    assert low <= best.lower < best.upper <= high < low + R(1, 10**14)
    assert "<table" in best._repr_html_() and pickle.loads(pickle.dumps(best)) == best


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        ((0, 4), "order must be at least 1"),
        ((3, 33), "above the limit of 32"),
        ((3, 4.5), "whole number"),
        ((3, 4, 5), "lag may not exceed"),
    ],
)
def test_bad_input(shape, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        ml.ssp_limit(*shape)
