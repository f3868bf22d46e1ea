"""Arb, which shares no code with mpmath, judges our enclosures."""

import pytest
import sympy as sp
from flint import arb, ctx, fmpq
from mpmath import iv

import methodlab as ml
from methodlab._algebra.expressions import parse
from methodlab._algebra.intervals import ends, interval, narrow_interval
from methodlab._algebra.precision import precision


@pytest.fixture(autouse=True)
def arb_with_many_bits(monkeypatch):
    monkeypatch.setattr(ctx, "prec", 3000)


def ball(rational):
    return arb(fmpq(rational.p, rational.q))


def holds(bounds, truth):
    low, high = map(ball, bounds)
    return low <= truth <= high  # Arb says yes only if that is certain


# Near a power of two, a value lies so near a binary number that rounding can go the wrong way.
TINY = [sp.Rational(1, 2**k) for k in range(1, 130, 3)]
POINTS = [*TINY, *(1 + z for z in TINY), *(1 - z for z in TINY), *map(sp.Integer, (2, 355, 9999))]


@pytest.mark.parametrize("name", ["exp", "log", "sin", "cos", "tan", "sinh", "cosh", "sqrt"])
@pytest.mark.parametrize("bits", [24, 53, 164, 700])
def test_each_function_encloses_its_value(name, bits):
    for point in POINTS:
        with precision(bits):
            bounds = ends(interval(getattr(sp, name)(point, evaluate=False)))
        assert bounds[1].is_infinite or holds(bounds, getattr(ball(point), name)()), point


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("pi", lambda: arb.pi()),
        ("e", lambda: arb(1).exp()),
        ("exp(-2^-100)", lambda: (-(arb(2) ** -100)).exp()),
        ("2^sqrt(2) - 3^(1/3)", lambda: 2 ** arb(2).sqrt() - arb(3).root(3)),
        ("exp(pi*sqrt(163)) - 640320^3", lambda: (arb.pi() * arb(163).sqrt()).exp() - 640320**3),
        ("abs(cos(pi/7) - 1)^-3", lambda: (1 - (arb.pi() / 7).cos()) ** -3),
        ("crootof(x^5 - 2, 0)", lambda: arb(2).root(5)),
    ],
)
def test_a_narrow_interval_is_true_and_narrow(text, truth):
    for bits in (4, 53, 200):
        low, high = ends(narrow_interval(parse(text), bits))
        assert holds((low, high), truth())
        assert (high - low) * 2**bits <= abs(low)


def test_an_infinite_end_is_not_read_as_zero():
    assert ends(1 / iv.mpf([-1, 1])) == (-sp.oo, sp.oo)


@pytest.mark.parametrize("k", [0, 60, 90, 100, 120, 163])
def test_the_exponential_in_c2b_is_enclosed(k):
    """BDF2 has gamma^-1 = (3/2, -2, 1/2) and sup gamma = 1; BDF1 has (1, -1) and 1."""
    for name, total, moment in (("bdf1", 2, 1), ("bdf2", 4, 3)):
        c2b = ml.constants(name, lipschitz=f"2^-{k}").C2b
        assert holds((c2b.lower, c2b.upper), total * (moment * arb(2) ** -k).exp())


@pytest.mark.parametrize("name", ["ab3", "ab5"])
def test_sums_without_a_closed_form_are_enclosed(name):
    method, found = ml.method(name), ml.constants(name, digits=20)
    sizes = [abs(ball(term)) for term in method.gamma_inverse(700)]
    assert sizes[-1] < 1e-60  # so the tail is far below the bounds' width
    moment = sum(n * size for n, size in enumerate(sizes))
    for value, truth in (
        (found.gamma_inverse_sum, sum(sizes)),
        (found.gamma_inverse_moment, moment),
    ):
        assert holds((value.lower, value.upper), truth)
