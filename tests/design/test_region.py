from functools import cache

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import methodlab as ml

R = sp.Rational
THETA = ml.Method([-1, 1], ["1 - theta", "theta"])
FAMILIES = [
    THETA,
    ml.family(4, 4, fix={"a0": 0, "a1": 0}),
    ml.Method(["c - 1", "1 - 2*c", "c"], [0, "1 - 1/(c+1)", "1/(c+1)"]),
    ml.Method([-1, 1], ["c", 1]),
    ml.family(3, 3),
    ml.family(2, 2, lag=0),
    ml.family(4, 4),
    ml.family(1, 2, lag=0),
]
VERDICTS = {"admissible": "is_admissible", "null_stable": "is_null_stable", "schur": "is_schur"}


def test_known_regions():
    assert ml.admissible_region(THETA) == sp.FiniteSet(0) | sp.Interval.open(R(1, 2), sp.oo)
    two_step = ml.Method(["c", "-1 - c", 1], ["-(1 + c)/2", "(3 - c)/2", 0])
    assert ml.admissible_region(two_step) == sp.Interval.Ropen(-1, 1)
    assert ml.admissible_region(THETA, condition="null_stable") == sp.S.Reals


def test_algebraic_end_points_are_open_or_closed_as_the_method_there_says():
    family = ml.Method(["c^2 - 1", "-c^2", 1], [0, 0, "2 - c^2"])
    assert ml.admissible_region(family) == sp.Interval.open(-sp.sqrt(2), sp.sqrt(2))
    cubic = ml.Method(["c^3 + c - 2", "1 - c^3 - c", 1], [0, 0, "3 - c^3 - c"])
    region = ml.admissible_region(cubic)
    assert isinstance(region.inf, sp.CRootOf) and (region.left_open, region.right_open) == (
        False,
        True,
    )
    assert cubic.subs({"c": region.inf}).is_admissible


def test_a_point_where_the_order_grows_too_high_is_left_out():
    family = ml.family(2, 2, lag=0, fix={"a0": "1/2"})
    (parameter,) = family.parameters
    (point,) = sp.solve(family.error_constant, parameter)
    assert family.subs({parameter: point}).order == 3
    assert point not in ml.admissible_region(family)


region = cache(lambda family, condition: ml.admissible_region(family, condition=condition))


@pytest.mark.parametrize("family", FAMILIES, ids=range(len(FAMILIES)))
@settings(max_examples=70)
@given(
    st.lists(
        st.sampled_from([0, 0, 1, -1, 2, R(1, 2), R(-1, 2), R(1, 4), R(-1, 3), R(1, 12)]),
        min_size=3,
        max_size=3,
    ),
    st.sampled_from(["admissible", *VERDICTS]),
)
def test_membership_is_the_verdict_on_the_member(family, values, condition):
    point = dict(zip(family.parameters, map(R, values)))
    try:
        expected = getattr(family.subs(point), VERDICTS[condition])
    except ml.MethodLabError:
        expected = False
    found = region(family, condition)
    assert bool(found.contains(values[0]) if len(point) == 1 else found.subs(point)) is expected


def test_errors():
    with pytest.raises(ml.MethodLabError, match="no free parameters"):
        ml.admissible_region("ab2")
    with pytest.raises(ml.MethodLabError, match="limit.*4 steps"):
        ml.admissible_region(ml.family(9, 9))


def test_a_symbols_assumptions_do_not_bend_the_region():
    t = sp.Symbol("t", positive=True)
    expected = sp.FiniteSet(-1) | sp.Interval.open(-sp.S.Half, sp.oo)
    assert ml.admissible_region(ml.Method([-1, 1], [-t, 1 + t])) == expected


def with_root(root):
    """Null stable just where -1 <= root < 1."""
    return ml.Method([root, f"-1 - ({root})", 1], [0, 0, 1])


def test_the_roots_of_conjugate_conditions_leave_no_mark():
    region = ml.admissible_region(with_root("c - sqrt(2)/4"), condition="null_stable")
    assert region == sp.Interval.Ropen(sp.sqrt(2) / 4 - 1, sp.sqrt(2) / 4 + 1)


@pytest.mark.parametrize("places", [5, 40, 200])
def test_a_region_between_irrational_ends_is_found_however_narrow(places):
    region = ml.admissible_region(with_root(f"10^{places}*(c - sqrt(2))"), condition="null_stable")
    assert region.args == (
        sp.sqrt(2) - R(1, 10**places),
        sp.sqrt(2) + R(1, 10**places),
        False,
        True,
    )


@pytest.mark.parametrize("places", [5, 200])
def test_a_gap_between_irrational_ends_is_kept_however_narrow(places):
    root = f"(1 + 10^-{places} - (c^2 - 2)^2)"
    region = ml.admissible_region(with_root(root), condition="null_stable")
    assert len(region.args) == 4  # a gap about each of -sqrt(2), 0 and sqrt(2)
    assert all(isinstance(piece, sp.Interval) for piece in region.args)
