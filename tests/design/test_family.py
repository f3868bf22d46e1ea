import pytest
import sympy as sp

import methodlab as ml

c = sp.Symbol("c")


def test_the_explicit_two_step_family():
    family = ml.family(order=2, steps=2, fix={"a0": "c"})
    assert family == ml.Method([c, -1 - c, 1], [-(1 + c) / 2, (3 - c) / 2, 0])
    assert (family.parameters, family.order) == ((c,), 2)
    assert sp.cancel(family.error_constant - (5 + c) / (12 * (1 - c))) == 0
    assert [w.subs(c, -1) for w in family.weights(5)] == list(ml.method("midpoint").weights(5))


def test_fixing_coefficients_gives_the_classical_methods():
    assert ml.family(4, 4, fix={"a0": 0, "a1": 0, "a2": 0}) == ml.method("ab4")
    assert ml.family(3, 3, lag=0, fix={"b0": 0, "b1": 0, "b2": 0}) == ml.bdf(3)
    assert ml.family(4, 2, lag=0) == ml.method("simpson")
    assert ml.family(2, 2, lag=0, fix={"a2": 3, "b0": 0, "b1": 0}).a == (1, -4, 3)


def test_parameters_can_be_set_one_by_one_and_tied_together():
    family = ml.family(3, 3)
    assert family.subs({"a0": 0}).subs({sp.Symbol("a1"): -1}) == ml.nystrom(3)
    assert ml.family(3, 3, fix={"a0": "a1/2"}) == family.subs({"a0": "a1/2"})


def test_the_order_can_restrict_the_users_own_parameters():
    assert ml.family(2, 1, lag=0, fix={"b0": "b1"}) == ml.method("trapezoid")
    assert ml.family(2, 1, lag=0, fix={"b0": "1/c"}) == ml.method("trapezoid")
    assert ml.family(2, 2, fix={"a0": "a1"}) == ml.family(2, 2).subs({"a0": "-1/2"})
    assert ml.family(3, 3, fix={"a0": "a1", "a1": 0}) == ml.method("ab3")
    assert len(ml.family(2, 2, fix={"a0": "p", "a1": "q"}).parameters) == 1


def test_a_family_beyond_the_barrier_comes_with_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="Dahlquist"):
        assert ml.family(order=3, steps=2).a == (-5, 4, 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ml.family(5, 2), "order condition 4.*Dahlquist's barrier"),
        (lambda: ml.family(2, 2, fix={"a0": 0, "a1": 0}), "order condition 0.*Fix fewer"),
        (lambda: ml.family(2, 2, fix={"a0": "c", "a1": "-c"}), "order condition 0"),
        (lambda: ml.family(2, 1, lag=0, fix={"b0": "c^2"}), r"only where .*c\*\*2.* = 0"),
        (lambda: ml.family(2, 2, fix={"b2": 1}), "lower the lag"),
        (lambda: ml.family(2, 2, fix={"a7": 1}), "unknown coefficient"),
        (lambda: ml.family(2, 2).is_admissible, "ml.admissible_region"),
        (lambda: ml.family(2, 2).is_schur, "ml.admissible_region"),
        (lambda: ml.solve(1, "x", method=ml.family(2, 2)), "subs"),
        (lambda: ml.family(2, 2).subs({"a1": 0}), "no parameter a1"),
        (lambda: ml.Method([-1, 1], ["1/c", 0]).subs({c: 0}), "divide by zero"),
    ],
)
def test_errors(call, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        call()
