import io
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import methodlab as ml

CALLS = {
    "fit": lambda: ml.fit(1, range(9), "x"),
    "tradeoff": lambda: ml.tradeoff(2, goal="real_interval", points=[0.5, 1]),
    "roots": lambda: ml.Method([-1, 1], [1, 0], r"$\bad{$"),
    "ode_stability": lambda: "trapezoid",
    "gamma_inverse": lambda: "ab1..3",
    "noise_gain": lambda: ["ab2", "bdf2"],
    "admissible_region": lambda: ml.Method([-1, 1], ["1 - theta", "theta"]),
    "worst_case": lambda: "bdf2..3",
    "solution": lambda: ml.solve("exp(I*(x-y))", ["x", "x^2"], n=16, digits=20, delta=1e-4),
    "convergence": lambda: ml.convergence(1, "sin(x)", "cos(x)"),
    "balance": lambda: ml.balance(1, "sin(9*x)", 1e-5),
}


@pytest.mark.parametrize("name", ml.plot.__all__)
def test_each_plot_draws_on_the_given_axes_and_changes_no_setting(name):
    before, ax = dict(dict.items(matplotlib.rcParams)), Figure().add_subplot()
    assert getattr(ml.plot, name)(CALLS[name](), ax=ax) is ax
    ax.figure.savefig(io.BytesIO(), format="svg")
    assert ax.has_data() and ax.get_xlabel() and dict(dict.items(matplotlib.rcParams)) == before


def test_roots_are_where_they_belong_and_multiple_ones_are_marked():
    ax = ml.plot.roots("ab3")
    _, rho, sigma = (line.get_xydata() @ [1, 1j] for line in ax.lines)
    assert sorted(rho.real) == [0, 1] and [text.get_text() for text in ax.texts] == ["×2"]
    assert np.sort_complex(sigma) == pytest.approx(np.sort_complex(np.roots([23, -16, 5])))


def test_eulers_stability_region_is_the_disc():
    (region,) = ml.plot.ode_stability("euler").collections
    edge = region.get_paths()[0].vertices @ [1, 1j]
    assert abs(edge + 1) == pytest.approx(1, abs=1e-3)


def test_the_region_of_two_parameters_shows_the_optimum():
    ax = ml.plot.admissible_region(ml.family(3, 3), limits=[(-0.5, 0.5), (-1, 0)])
    assert np.nanmin(ax.collections[0].get_array()) == pytest.approx(1.25, abs=0.01)


def test_heavy_libraries_load_only_where_they_are_used():
    script = (
        "import sys, methodlab as ml; str(ml.report('bdf4'))\n"
        "assert not {'scipy', 'matplotlib', 'ipywidgets'} & set(sys.modules)\n"
        "assert ml.plot.roots('ab2')._repr_png_() and 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    "draw",
    [
        ml.plot.gamma_inverse,
        ml.plot.noise_gain,
        ml.plot.worst_case,
        lambda method: ml.plot.convergence(ml.convergence(1, "sin(x)", "cos(x)", method=method)),
    ],
)
def test_a_name_that_begins_with_an_underscore_is_in_the_legend(draw):
    legend = draw(ml.Method([-1, 1], [1, 0], "_draft")).get_legend()
    assert any("_draft" in text.get_text() for text in legend.get_texts())
