import numpy as np
import pytest
import sympy as sp

import methodlab as ml
from methodlab._figures.figure import Setting
from methodlab._figures.ode.spectra import read_spectrum
from methodlab._figures.population import Population, root_radius
from methodlab._figures.registry import FIGURES

# Its growth factor is 1 + z + c z^2.
PAIR = "p[n+1] = y[n] + h*f[n]; y[n+1] = y[n] + h*((1 - c)*f[n] + c*f(p[n+1]))"
THETA_IMEX = ml.imex(ml.Method([-1, 1], ["1 - c", "c"]), "ab1")


def estimate(method, spectrum):
    setting = Setting(spectrum=read_spectrum(spectrum))
    return FIGURES["step"].estimate(Population.of(ml.method(method), setting)).item()


def test_the_estimate_sees_a_stretch_that_is_unstable_and_the_growth_near_0():
    assert estimate("bdf5", [-10 + 100j]) == pytest.approx(0.00897853, rel=5e-4)
    assert estimate("ab3", [-1 + 2j]) == pytest.approx(0.275982, rel=5e-4)
    assert estimate("ab2", "upwind5") < 0.02  # it is 0, and even samples of theta give 0.06
    assert estimate("ab2", [1j]) < 0


def test_a_design_for_upwind3_nearly_doubles_the_step_of_ab4():
    limit = {"error_constant": "251/720"}
    found = ml.optimize(4, 5, goal="step", spectrum="upwind3", margin=0.1, at_most=limit, name="m")
    assert (found.name, found.order, found.lag) == ("m", 4, 1)
    assert abs(found.error_constant) <= sp.Rational(251, 720)
    shift = np.exp(1j * np.linspace(0.01, np.pi, 100))[:, None]
    points = -1 / (6 * shift**2) + 1 / shift - 1 / 2 - shift / 3
    a, b = (np.array(side[::-1], float) for side in (found.a, found.b))
    steps = np.linspace(0.02, 0.99 * 0.4198, 20)
    assert max(root_radius(a - h * points * b).max() for h in steps) < 1 + 1e-12


def test_the_step_as_a_bound():
    found = ml.optimize(2, goal="error_constant", spectrum=[-2], at_least={"step": "1/4"})
    assert ml.max_step(found, [-2]) >= sp.Rational(1, 4)
    assert float(found.error_constant) == pytest.approx(1 / 4, rel=5e-3)


def test_the_intervals_of_a_family_of_schemes():
    # Chebyshev's polynomial, with c = 1/8, has 8; sqrt(2c - 1)/c is largest at c = 1.
    assert ml.optimize(PAIR, goal="imaginary_interval") == ml.scheme(PAIR).subs(c=1)
    found = ml.optimize(PAIR, goal="real_interval", at_most={"error_constant": "1/4"})
    assert ml.ode_stability(found).real_interval == (-4, 0)


def test_an_imex_family():
    # The factor (1 - 3 h - (1 - c) h)/(1 + c h) stays above -1 for all h just if c >= 2.
    found = ml.optimize(THETA_IMEX, goal="step", spectrum=[-3], implicit=[-1])
    assert ml.max_step(found, [-3], [-1]) == sp.oo
    assert found.parts["implicit"].b[1] >= 2


def test_a_tradeoff_keeps_its_spectrum():
    front = ml.tradeoff(PAIR, goal="step", spectrum=[-2], points=["1/6", "1/4"], name="pair")
    assert [method.name for method in front] == ["pair 0", "pair 1"]
    assert [front.figures(method)[1] for method in front] == pytest.approx([1.5, 2], rel=5e-3)


def test_the_command_saves_a_scheme(cli):
    asked = ["--goal", "step", "--spectrum", "2i", "--name", "mine", "-o", "mine.json"]
    outcome = cli("design", "--family", PAIR, *asked)
    assert outcome.status == 0 and "The step is for the eigenvalue 2i." in outcome.out
    saved = ml.scheme("mine.json")
    assert (saved.name, saved) == ("mine", ml.scheme(PAIR).subs(c=1))


@pytest.mark.filterwarnings("ignore:.*right half-plane")
@pytest.mark.parametrize(
    ("first", "options", "message"),
    [
        (2, {"goal": "step"}, "needs the eigenvalues"),
        (2, {"spectrum": [-1]}, "neither the goal nor a bound"),
        (2, {"goal": "step", "spectrum": [-1], "implicit": [-1]}, "family of such pairs"),
        (2, {"goal": "step", "spectrum": [1]}, "was 0 for every"),
        ("raw", {}, "its worst_case cannot be a goal"),
        (THETA_IMEX, {"goal": "error_constant"}, "its error_constant cannot"),
        ("abm2", {"goal": "real_interval"}, "no free parameters"),
    ],
)
def test_refusals(first, options, message):
    with pytest.raises(ml.MethodLabError, match=message):
        ml.optimize(first, **options)
