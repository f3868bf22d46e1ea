"""The boundedness coefficient and the largest step ratio, against papers and the definitions."""

from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp
from degenerate import degenerate_methods

import methodlab as ml
from methodlab._algebra import positivity
from methodlab._algebra.fields import Z
from methodlab._algebra.positivity import Signs, signs_of
from methodlab._algebra.series import quotient
from methodlab._figures.registry import FIGURES

BOUNDEDNESS = FIGURES["boundedness"]


def serves(method, gamma, count=1500):
    """The definition, on the first terms."""
    with mpmath.workdps(60):
        a, b = ([mpmath.mpf(c.evalf(60)) for c in side[::-1]] for side in (method.a, method.b))
        bottom = [p + mpmath.mpf(gamma) * q for p, q in zip(a, b)]
        if max(abs(np.roots([float(c) for c in bottom])), default=0) > 1 + 1e-6:
            return False
        terms = []
        for n in range(count):
            known = mpmath.fdot(bottom[1:], terms[: -len(a) : -1])
            terms.append(((b[n] if n < len(b) else 0) - known) / bottom[0])
            if terms[-1] < 0:
                return False
    return True


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *{"ab1": "1", "ab2": "4/9", "ab3": "84/529", "ebdf3": "7/18", "ebdf4": "7/32"}.items(),
        *{"bdf1": "oo", "bdf2": "1/2", "trapezoid": "2", "am3": "12/13"}.items(),
        *dict.fromkeys(["ab4", "midpoint", "simpson", "bdf7"], "None").items(),
    ],
)
def test_exact_coefficients(name, value):
    assert str(ml.ode_stability(name).boundedness) == value


def test_bdf3_has_the_root_of_loczis_quartic():
    value = ml.ode_stability("bdf3").boundedness
    assert value.poly.all_coeffs() == [5184, -539352, 4277340, -7093698, 3248425]
    assert float(value) == pytest.approx(0.831264155, abs=1e-9)


def test_bdf4_is_decided_by_its_tail():
    value = ml.ode_stability("bdf4").boundedness
    assert f"{value:.9f}" == "0.486220284" and value.upper - value.lower < 1e-18
    assert serves(ml.bdf(4), 0.4864)


@pytest.mark.parametrize(
    ("a", "b", "value"),
    [
        ([-1, 1], ["1 - 1/sqrt(2)", "1/sqrt(2)"], 2 + sp.sqrt(2)),  # 1/(1 - theta)
        ([-1, 0, 1], [1, 0, 1], 1),  # the trapezoidal rule on double steps
        ([-1, 0, 1], [1, 1, 0], 1),  # Euler's, times xi + 1
        ([2, -2], [-1, -1], 2),
        ([-1, 1], [2, -1], None),
        ([1, -2, 1], [-1, 1, 0], None),
    ],
)
def test_closed_forms(a, b, value):
    assert BOUNDEDNESS.of(ml.Method(a, b)) == value


def test_other_methods_meet_the_definition():
    random = np.random.default_rng(0)
    methods = [ml.method("am2"), ml.method("am3"), *degenerate_methods(4)]
    for steps in [2, 3, 4, 2, 3]:
        a, b = random.integers(0, 5, steps) + np.eye(steps, dtype=int)[-1], [1, 2, 3, 4, 9][-steps:]
        b = np.array([*(b + random.integers(-3, 2, steps)), random.integers(0, 4)])
        scale = sp.Rational(int(a @ np.arange(steps, 0, -1)), int(b.sum()))
        methods.append(ml.Method([*-a, a.sum()], [scale * int(c) for c in b]))
    found = {m: BOUNDEDNESS.of(m) for m in methods if m.order and m.is_null_stable}
    assert sum(value is not None for value in found.values()) >= 6
    for method, value in found.items():
        if value is None:
            assert not serves(method, 0.01), method
        else:
            assert serves(method, min(float(value), 1e6) * 0.999, 200), method
            assert value == sp.oo or not serves(method, float(value) * 1.01), method
            assert float(value) >= float(FIGURES["ssp"].of(method))


@pytest.mark.parametrize(
    ("series", "verdict"),
    [
        (1 / (1 - Z) ** 2 - 1 / (1 - Z), Signs.NONE_NEGATIVE),
        (1 / (1 - Z) + 1 / (1 + Z), Signs.NONE_NEGATIVE),
        (100 / (1 - Z) - 1 / (1 - Z * sp.Rational(997, 1000)) ** 2, Signs.SOME_NEGATIVE),
        (130 / (1 - Z) - 1 / (1 - Z * sp.Rational(99, 100)) ** 2, Signs.NONE_NEGATIVE),
        (10**9 / (1 - Z) - 1 / (1 - Z * sp.Rational(1001, 1000)), Signs.SOME_NEGATIVE),
        (9 / (1 - Z) + 1 / (1 - Z / 2 + Z**2), Signs.UNSETTLED),
    ],
)
def test_signs_of_series(series, verdict):
    top, bottom = (sp.Poly(p, Z, domain=sp.QQ) for p in sp.fraction(sp.together(series)))
    assert signs_of(quotient(top, bottom))[0] is verdict


def test_an_unsettled_tail_is_not_guessed(monkeypatch):
    monkeypatch.setattr(positivity, "_MOST_TERMS", 0)
    with pytest.raises(ml.MethodLabError, match="not settled"):
        BOUNDEDNESS.of(ml.Method([1, -4, 3], [0, 0, 2]))


def test_step_ratios_in_closed_form():
    names = "bdf1", "bdf2", "bdf3", "ab12", "simpson"
    ratios = [ml.ode_stability(name).step_ratio for name in names]
    assert ratios == [sp.oo, 1 + sp.sqrt(2), (1 + sp.sqrt(5)) / 2, sp.oo, sp.oo]
    for name, why in (("ebdf3", "no one form"), ("bdf7", "limit of 6")):
        assert ml.ode_stability(name).step_ratio is None
        with pytest.raises(ml.MethodLabError, match=why):
            FIGURES["step_ratio"].of(ml.method(name))


def test_bdf4_loses_null_stability_at_its_step_ratio():
    ratio = sp.Rational(float(ml.ode_stability("bdf4").step_ratio))
    for side in (-1, 1):
        w = ratio + sp.Rational(side, 10**12)
        nodes = [(w**j - 1) / (w - 1) for j in range(5)]
        assert ml.stencil("bdf4", nodes).is_null_stable is (side < 0)


def test_both_are_reported_tabulated_and_claimed():
    both = ["boundedness", "step_ratio"]
    assert "0.48622028" in str(ml.report("bdf4", figures=both))
    assert ml.report("ab2", figures=both).as_dict()["ode_stability"]["boundedness"] == "4/9"
    assert ",4/9," in ml.table("ab2 ab4 ebdf3 bdf4", format="csv", figures=both)
    claims = [("bdf4", "boundedness", value) for value in (0.486220284, 0.48649)]
    claims += [("ab4", "boundedness", 0.1), ("bdf2", "step_ratio", 2.414)]
    text = "".join(f"[[claim]]\nmethod = '{m}'\n{key} = {value}\n" for m, key, value in claims)
    Path("claims.toml").write_text(f"format = 1\n{text}")
    verdicts = [check.verdict for check in ml.verify("claims.toml").checks]
    assert verdicts == ["confirmed", "refuted", "refuted", "confirmed"]
