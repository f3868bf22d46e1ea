import pytest
import sympy as sp

import methodlab as ml

c = sp.Symbol("c")
ADAMS = "y[n+1] = y[n] + h*(p*f[n] + q*f[n-1])"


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


def test_a_users_own_family_is_solved_for_its_parameters():
    assert ml.family(2, of=ADAMS) == ml.family(2, of="ab2") == ml.method("ab2")
    assert ml.family(1, of=ADAMS, fix={"q": 0}) == ml.method("euler")
    assert ml.family(3, of="y[n+1] = y[n] + h*(r*f[n+1] + p*f[n] + q*f[n-1])") == ml.method("am2")
    assert ml.family(2, of=ml.Method(["z", "-1 - z", 1], ["p", "q", 0])) == ml.family(
        2, fix={"a0": "z"}
    )
    assert ml.family(4, of=ml.family(2, 2, lag=0)) == ml.method("simpson")
    with pytest.warns(ml.MethodLabWarning, match="Dahlquist"):
        assert ml.family(3, of=ml.family(2, 2)).a == (-5, 4, 1)


def test_conditions_that_are_not_linear():
    trapezoid = ml.method("trapezoid")
    assert ml.family(2, 1, lag=0, fix={"b0": "c^2"}) == trapezoid
    assert ml.family(2, of=ml.Method([-1, 1], ["p*q", "p^2 + q^2 - 1"])) == trapezoid
    assert ml.family(2, of=ml.Method([-1, 1], ["c^3 + c", "d"])) == trapezoid
    hyperbola = ml.family(1, of=ml.Method([-1, 1], ["p*q - q", "q"]))
    assert hyperbola == ml.Method([-1, 1], ["1 - q", "q"])
    cube_root = ml.family(1, of=ml.Method([-1, 1], ["c^3 - c - 1", "c"]))
    assert cube_root == ml.Method([-1, 1], [1 - sp.cbrt(2), sp.cbrt(2)])


def test_a_family_beyond_the_barrier_comes_with_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="Dahlquist"):
        assert ml.family(order=3, steps=2).a == (-5, 4, 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ml.family(5, 2), "order condition 4.*Dahlquist's barrier"),
        (lambda: ml.family(2, 2, fix={"a0": 0, "a1": 0}), "order condition 0.*Fix fewer"),
        (lambda: ml.family(2, 2, fix={"a0": "c", "a1": "-c"}), "order condition 0"),
        (lambda: ml.family(2, 1, lag=0, fix={"b0": "c^2 + d^2"}), r"only where .*c\*\*2.* = 0"),
        (lambda: ml.family(2, 1, lag=0, fix={"b0": "-c^2"}), "order condition 2"),
        (lambda: ml.family(3, of=ADAMS), "no member.*order condition 3"),
        (lambda: ml.family(3, of="ab1"), "no member of AB1.*order condition 2"),
        (lambda: ml.family(2, 3, of=ADAMS), "leave both out"),
        (lambda: ml.family(2, of=ADAMS, fix={"r": 0}), "no parameter r"),
        (lambda: ml.family(1, of=ml.Method([-1, 1], ["c^2", "c/2 + 1/2"])), "c = -1; or c = 1/2"),
        (lambda: ml.family(1, of=ml.Method([-1, 1], ["1 + p*q - p - q", "p + q"])), "2 separate"),
        (lambda: ml.family(1, of=ml.Method(["-c", "c"], [0, "2*c"])), "no member"),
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
