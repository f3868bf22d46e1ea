import decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import methodlab as ml
from methodlab._algebra.decimals import decimal_text
from methodlab._algebra.numbers import exact


@pytest.mark.parametrize(
    "given",
    [
        5 / 12,
        np.float64(5 / 12),
        np.float32(5 / 12),
        "5/12",
        Fraction(5, 12),
        sp.Float(5 / 12),
        mpmath.mpf(5) / 12,
    ],
)
def test_five_twelfths_in_every_form(given):
    assert exact(given, "b") == sp.Rational(5, 12)


def test_fractions_whose_floats_happen_to_print_short():
    fractions = [(p, q) for q in (99, 137, 691, 9973) for p in range(1, min(q, 2000))]
    assert all(exact(p / q, "b") == sp.Rational(p, q) for p, q in fractions)
    assert exact(1e23, "b") == 10**23


def test_a_short_decimal_means_itself():
    assert exact(0.4166667, "b") == exact("0.4166667", "b") == sp.Rational(4166667, 10**7)


def test_a_float_that_is_no_simple_fraction_draws_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="no simple fraction"):
        assert exact(1 - 1 / 3, "b") == sp.Rational("0.6666666666666667")


@given(st.fractions(max_denominator=10**6).filter(bool), st.integers(-30, 30), st.integers(1, 40))
def test_decimals_round_as_the_decimal_module_does(number, exponent, digits):
    number *= Fraction(10) ** exponent
    expected = decimal.Context(prec=digits).divide(number.numerator, number.denominator)
    assert decimal.Decimal(decimal_text(sp.Rational(number), digits)) == expected


def test_decimals_of_irrationals_survive_cancellation():
    assert decimal_text(sp.sqrt(2), 21) == "1.41421356237309504880"
    assert decimal_text(sp.sqrt(10**40 + 1) - 10**20, 3) == "5.00e-21"
