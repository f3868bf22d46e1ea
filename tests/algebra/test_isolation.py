import math

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from methodlab._algebra.fields import Z
from methodlab._algebra.isolation import Quotient, isolate
from methodlab._algebra.roots import real_roots

R, ROOT2, ONE = sp.Rational, sp.sqrt(2), sp.S.One
FIELD, TINY = sp.QQ.algebraic_field(ROOT2), R(1, 10**30)
ASCENDING = [-ROOT2, -ONE, 1 - ROOT2, sp.S.Zero, R(1, 3), R(1, 2), ROOT2 / 2, ONE, 1 + TINY]


def poly(expression):
    return sp.Poly(sp.expand(expression), Z, domain=FIELD)


@settings(max_examples=15)
@given(st.lists(st.sampled_from(ASCENDING), max_size=4))
def test_the_roots_found_are_those_that_the_polynomial_was_built_from(roots):
    built = math.prod((poly(Z - root) for root in roots), start=poly(Z**2 + 1))
    expected = [root for root in ASCENDING if root in roots]
    assert real_roots([built]) == expected
    found = isolate(built, -ONE, ONE)
    assert [root.as_expr() for root in found] == [r for r in expected if r in ASCENDING[1:-1]]


def test_signs_at_and_beside_a_root():
    (root,) = isolate(poly(Z**2 - ROOT2 / 2), sp.S.Zero, ONE)
    zero = 2 * Z**4 - 1
    assert [root.sign_of(poly(zero + shift)) for shift in (-TINY, 0, TINY)] == [-1, 0, 1]
    beside = [root.signs_beside(poly(p)) for p in (-1, zero, -(zero**2), -(zero**3), 0)]
    assert beside == [(-1, -1), (-1, 1), (-1, -1), (1, -1), (0, 0)]


@pytest.mark.parametrize("tilt", [-1, 0, 1])
def test_values_at_two_roots_are_equal_only_if_they_are(tilt):
    points = isolate(poly(Z**4 + Z**2 - ROOT2), -ONE, ONE)
    left, right = (Quotient(poly(1 + tilt * TINY * Z), poly(3 + Z**2), p) for p in points)
    assert (left < right, right < left) == (tilt > 0, tilt < 0)
