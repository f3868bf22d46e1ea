"""Fractional weights: exact values, their tables, and code that is compiled and run."""

import json
import shutil
import subprocess
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp

import methodlab as ml

ALPHA = sp.Symbol("alpha")


def taylor(name, power, count):
    """(sigma/rho)^power at 1/z, by numerical differentiation."""
    method = ml.method(name)
    a, b = ([mpmath.mpf(c.p) / c.q for c in side] for side in (method.a, method.b))
    b = b[: len(b) - method.lag]
    with mpmath.workdps(30):
        terms = mpmath.taylor(
            lambda z: (mpmath.polyval(b, z) / mpmath.polyval(a, z)) ** power, 0, count - 1
        )
    return list(map(float, terms))


def test_bdf2_to_the_power_one_half():
    ratios = map(sp.Rational, ["1", "2/3", "1/2", "11/27", "227/648"])
    expected = tuple(sp.sqrt(sp.Rational(2, 3)) * ratio for ratio in ratios)
    assert ml.method("bdf2").gamma(5, power="1/2") == expected


def test_bdf1_gives_the_binomial_weights_of_grunwald_and_letnikov():
    for j, weight in enumerate(ml.method("bdf1").gamma(8, power="-alpha")):
        assert sp.expand(weight - (-1) ** j * sp.expand_func(sp.binomial(ALPHA, j))) == 0


@pytest.mark.parametrize("name", ["bdf3", "bdf6", "am1", "am2", "ab3", "simpson"])
@pytest.mark.parametrize("power", [0.9, -0.25, 1.5, 2, 0])
def test_weights_are_taylor_coefficients(name, power):
    expected = pytest.approx(taylor(name, power, 7), rel=1e-12, abs=1e-14)
    assert list(map(float, ml.method(name).gamma(7, power))) == expected
    symbolic = ml.method(name).gamma(7, "1 - alpha")
    assert [float(term.subs(ALPHA, 1 - power)) for term in symbolic] == expected


def test_the_power_minus_one_is_the_inverse():
    assert ml.method("ab4").gamma(9, -1) == ml.method("ab4").gamma_inverse(9)


@pytest.mark.parametrize("format", ["terminal", "markdown", "latex", "html", "csv", "json"])
def test_every_format_holds_the_weights(format):
    assert "227" in ml.table("bdf2", "fractional", format, power="1/2")
    assert "0.286026" in ml.table("bdf2", "fractional", format, power="1/2", digits=6)
    assert "alpha" in ml.table("bdf2", "fractional", format, power="-alpha", n=2)


def test_a_common_factor_times_the_entries_gives_the_weights():
    lines = ml.table("bdf3", "fractional", "csv", power=0.3, numbers="common").splitlines()
    factor, *entries = (sp.sympify(line.split(",")[1]) for line in lines[1:])
    assert all(entry.is_Integer for entry in entries)
    assert [float(factor * entry) for entry in entries] == pytest.approx(taylor("bdf3", 0.3, 6))


def test_methods_of_one_name_keep_their_columns():
    text = ml.table(["bdf2", "bdf2"], "fractional", "json", power="1/2")
    assert json.loads(text) and "BDF2 (2)" in text


@pytest.mark.parametrize(
    ("name", "caution"), [("ab2", "is explicit"), ("am2", "sigma of AM2"), ("bdf7", "rho of BDF7")]
)
def test_weights_that_mislead_carry_a_caution(name, caution):
    assert caution in " ".join(ml.table(name, "fractional", power="1/2").split())
    assert "Caution" not in ml.table("bdf6", "fractional", power="1/2")


MAINS = {
    "c": (
        "a.c",
        "{}\n#include <stdio.h>\nint main(void) {{ double w[8]; bdf4_weights(0.3, 7, w);\n"
        'for (int j = 0; j < 8; j++) printf("%.17g ", w[j]); }}',
        ["cc", "-std=c99", "-Wall", "-Werror", "a.c", "-lm"],
    ),
    "fortran": (
        "a.f90",
        "{}\nprogram main\nuse multistep_weights\nreal(dp) :: w(8)\n"
        "call bdf4_weights(0.3_dp, 7, w)\nprint '(es26.17e3)', w\nend",
        ["gfortran", "-std=f2003", "-Wall", "-Werror", "a.f90"],
    ),
}


@pytest.mark.parametrize("language", MAINS)
def test_compiled_functions_of_the_power(language):
    file, main, command = MAINS[language]
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    Path(file).write_text(main.format(ml.table("bdf4", "fractional", language, power="1 - alpha")))
    subprocess.run([*command, "-o", "program"], check=True)
    printed = subprocess.run("./program", check=True, capture_output=True, text=True).stdout
    assert np.array(printed.split(), float) == pytest.approx(taylor("bdf4", 0.7, 8), rel=1e-13)


def test_python_arrays_and_functions():
    names = {}
    exec(ml.table("bdf2", "fractional", "python", power="1/3", n=7), names)
    exec(ml.table("am1", "fractional", "python", power="-lambda"), names)
    assert names["bdf2_weights"] == pytest.approx(taylor("bdf2", 1 / 3, 8), rel=1e-14)
    assert names["am1_weights"](0.4, 7) == pytest.approx(taylor("am1", -0.4, 8), rel=1e-13)


@pytest.mark.parametrize("language", ["julia", "matlab"])
def test_languages_that_count_from_one(language):
    assert "0.816496580927726" in ml.table("bdf2", "fractional", language, power="1/2")
    assert "bdf2_weights(alpha, n)" in ml.table("bdf2", "fractional", language, power="alpha")


@pytest.mark.parametrize(
    ("method", "options", "cure"),
    [
        ("bdf2", {}, "need a power"),
        ("bdf2", {"power": "sin(alpha)"}, "rational expression"),
        ("bdf2", {"power": "alpha", "digits": 5}, "give the power a value"),
        ("bdf2", {"power": "alpha", "n": 500}, "no value for alpha"),
        (ml.Method([-1, 1], [2, -1]), {"power": "1/2"}, "negative"),
    ],
)
def test_bad_requests_name_the_cure(method, options, cure):
    with pytest.raises(ml.MethodLabError, match=cure):
        ml.table(method, "fractional", **options)


@pytest.mark.skipif(not shutil.which("octave"), reason="needs octave")
def test_integer_arguments_in_octave():
    weights = ml.table("bdf2", "fractional", "matlab", power="alpha")
    coefficients = ml.table("bdf2", format="matlab", nodes="variable")
    Path("check.m").write_text(f"""1;\n{weights}\n{coefficients}
[a, b] = bdf2_coefficients(int32([2, 1]));
for w = {{bdf2_weights(0.5, int32(3)), bdf2_weights(int8(2), 3), a}}
    printf("%.17g ", w{{1}});
end
""")
    done = subprocess.run(["octave", "-qf", "check.m"], check=True, capture_output=True, text=True)
    right = [*taylor("bdf2", 0.5, 4), *taylor("bdf2", 2, 4), 1 / 6, -3 / 2, 4 / 3]
    assert np.array(done.stdout.split(), float) == pytest.approx(right, rel=1e-14)


def test_small_and_unsigned_integer_arguments_in_python():
    names = {}
    exec(ml.table("bdf2", "fractional", "python", power="-alpha"), names)
    assert names["bdf2_weights"](np.uint8(1), 3) == pytest.approx([1.5, -2, 0.5, 0])
    assert len(names["bdf2_weights"](0.5, np.int8(127))) == 128
