"""tan(alpha), G-matrices and multipliers, against published values and plain numerics."""

import json
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from degenerate import ROOT2, R, consistent, xi

import methodlab as ml

BDF2 = (3 * xi**2 - 4 * xi + 1, xi**2)
BDF3 = (11 * xi**3 - 18 * xi**2 + 9 * xi - 2, xi**3)
TRAPEZOIDAL = (xi - 1, xi + 1)


def sharing(pair, factor):
    return consistent(pair[0] * factor, pair[1] * factor)


def check(method, key, value):
    Path("claims.toml").write_text(
        f'format = 1\n[[claim]]\nmethod = "{method}"\n{key} = {json.dumps(value)}'
    )
    (found,) = ml.verify("claims.toml").checks
    return found


@pytest.mark.parametrize(
    ("name", "tangent"),
    [
        ("bdf2", sp.oo),
        ("bdf3", 329 * sp.sqrt(35) / 135),
        ("bdf4", 699 * sp.sqrt(6) / 512),
        ("bdf6", 45503 * sp.sqrt(195) / 1974375),
        ("bdf7", 0),
        ("abm2", 0),
    ],
)
def test_the_tangents_of_gander_and_wanner(name, tangent):
    assert ml.ode_stability(name).tan_angle == tangent


def test_the_multipliers_of_nevanlinna_and_odeh():
    etas = [ml.ode_stability(f"bdf{k}").multiplier for k in range(2, 8)]
    assert etas[:2] == [0, R(27, 2) - 6 * sp.sqrt(5)] and etas[4:] == [None, None]
    assert list(map(float, etas[2:4])) == pytest.approx([0.2878065570, 0.8159802251], abs=5e-11)


@pytest.mark.parametrize(
    "method",
    [
        sharing(BDF3, xi + 1),
        sharing(BDF3, xi + ROOT2 - 1),
        consistent(xi**2 - xi, xi**2 + R(1, 2)),
        consistent(xi**2 - xi, xi**2 + 1),  # poles on the circle
        consistent(xi**3 - xi**2, (xi + R(1, 3)) ** 3),
        consistent(xi**2 - 1, (xi - R(1, 2)) ** 2),
        consistent(xi**2 - 1, xi**2 + 4 * xi + 1),  # the real part is 0 on all of the circle
        consistent(xi**2 - xi, (xi + 1) ** 2),
        consistent((xi - 1) * (xi**2 + 1), xi**3),  # one eta at most can serve
        consistent(xi - 1, 1),
    ],
)
def test_multipliers_against_samples_outside_the_circle(method):
    points = np.outer([1 + 1e-7, 1.001, 1.1, 2, 3.7, 99], np.exp(1j * np.linspace(0, np.pi, 3001)))
    rho, sigma = (np.polyval(np.array(c[::-1], float), points) for c in (method.a, method.b))

    def serves(eta):
        return np.cos(np.angle(rho / sigma / (1 - eta / points))).min() > -1e-7

    eta = ml.ode_stability(method).multiplier
    if eta is None:
        assert not any(map(serves, np.arange(0, 1, 0.05)))
    else:
        assert serves(float(eta)) and (eta == 0 or not serves(float(eta) - 1e-3))


def test_dahlquists_matrices():
    assert ml.ode_stability("bdf2").g_matrix == sp.Matrix([[1, -2], [-2, 5]]) / 4
    assert ml.ode_stability("am1").g_matrix == sp.Matrix([[R(1, 2)]])


@pytest.mark.parametrize(
    "method",
    [
        sharing(BDF2, xi - R(99, 100)),
        sharing(BDF2, (xi + ROOT2 - 1) * xi),
        consistent(xi**2 - 1, xi**2),
        consistent(xi**2 - 1, xi**2 + 1),
        consistent(xi**3 - 1, xi**3),
        consistent((xi - 1) * (xi + R(1, 3)) * (xi + R(1, 2)), xi**3 + R(1, 10)),
    ],
)
def test_a_g_matrix_serves_in_floats(method):
    g = np.array(ml.ode_stability(method).g_matrix, float)
    a, b = (np.array(c, float) / float(sum(method.b)) for c in (method.a, method.b))
    form = (np.outer(a, b) + np.outer(b, a)) / 2 + np.pad(g, (0, 1)) - np.pad(g, (1, 0))
    assert np.linalg.eigvalsh(g).min() > 1e-9 and np.linalg.eigvalsh(form).min() > -1e-10


@pytest.mark.parametrize(
    "method",
    ["ab1", "simpson", "bdf3", "abm2", sharing(TRAPEZOIDAL, xi - R(1, 2)), sharing(BDF2, xi + 1)],
)
def test_no_g_matrix(method):
    assert ml.ode_stability(method).g_matrix is None


@pytest.mark.parametrize(
    ("method", "key", "value", "verdict", "note"),
    [
        ("bdf4", "tan_angle", "699*sqrt(6)/512", "confirmed", ""),
        ("bdf4", "tan_angle", "699*sqrt(6)/511", "refuted", ""),
        ("bdf2", "g_matrix", [["1/4", "-1/2"], ["-1/2", "5/4"]], "confirmed", "oldest first"),
        ("bdf2", "g_matrix", [[5, -2], [-2, 1]], "refuted", "by 1/4 and put oldest first"),
        ("bdf2", "g_matrix", [["1/4", 0], [0, "1/4"]], "refuted", "no sum of squares"),
        ("bdf2", "g_matrix", [[1, 1], [1, 1]], "refuted", "not positive definite"),
        ("bdf2", "g_matrix", [[1, 0], [1, 1]], "refuted", "not symmetric"),
        ("bdf2", "g_matrix", [[1]], "refuted", "2 by 2"),
        ("bdf2", "g_matrix", [[0.3, -0.5], [-0.5, 1.3]], "undecided", "give fractions"),
        ("bdf2", "g_matrix", "none", "refuted", ""),
        ("bdf4", "multiplier", 0.287806557, "confirmed", ""),
        ("bdf4", "multiplier", "3/10", "refuted", ""),
        ("bdf4", "multiplier", ["3/10"], "confirmed", ""),
        ("bdf4", "multiplier", ["2878/10000"], "refuted", "negative somewhere"),
        ("bdf3", "multiplier", ["27/2 - 6*sqrt(5)"], "confirmed", ""),
        ("bdf6", "multiplier", "none", "confirmed", ""),
        ("bdf6", "multiplier", ["13/9", "-25/36", "1/9"], "confirmed", "1 - eta_1/xi"),
        ("bdf6", "multiplier", ["-13/9", "25/36", "-1/9"], "refuted", "1 - eta_1/xi"),
        ("bdf1", "multiplier", [1], "refuted", "Re mu"),
        ("simpson", "multiplier", [0], "refuted", "negative somewhere"),
    ],
)
def test_claims(method, key, value, verdict, note):
    found = check(method, key, value)
    assert found.verdict == verdict and note in found.note


def test_the_commands_show_them(cli):
    asked = ["--figures", "tan_angle,g_matrix,multiplier"]
    data = json.loads(cli("report", "bdf2", "--json", *asked).out)["ode_stability"]
    assert data["g_matrix"] == [["1/4", "-1/2"], ["-1/2", "5/4"]]
    assert "329*sqrt(35)/135" in cli("table", "bdf3", "--format", "csv", *asked).out
