"""Regions and waves of any kind of formula, against closed forms and known reaches."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from typer.testing import CliRunner

import methodlab as ml
from methodlab._cli import app
from methodlab._present.geometry.complex_plane import StabilityRegion, view_of
from methodlab._present.geometry.growth import followed


def curves(ax):
    lines, labels = ax.get_legend_handles_labels()
    return {
        label: line.get_xydata() @ [1, 1j]
        for line, label in zip(lines, labels)
        if hasattr(line, "get_xydata")
    }


def on_real_axis(curve):
    return curve.real[abs(curve.imag) < 5e-3]


def test_modes_are_overlaid_with_their_real_reaches():
    found = curves(ml.plot.ode_stability(["abm4", "abm4:PEC", "abm4:PECECE", "hamming"]))
    ends = [on_real_axis(curve).min() for curve in found.values()]
    assert ends == pytest.approx([-1.284816, -3 / 19, -1.053791, -1 / 2], abs=5e-3)


def test_milnes_island_is_framed_and_no_locus_crosses_it():
    ax = ml.plot.ode_stability("milne")
    island = ax.patches[0].get_path()
    x = island.vertices[:, 0]
    assert (x.min(), x.max()) == pytest.approx((-0.844, -0.3), abs=3e-3)
    assert -1 < ax.get_xlim()[0] < -0.85
    locus = curves(ax)["rest of the locus"]
    chords = locus[:-1] + np.linspace(0, 1, 2001)[:, None] * np.diff(locus)
    far = chords[:, abs(np.diff(locus)) > 1]
    assert not (abs(far + 0.5) < 1).any()


@pytest.mark.parametrize(
    ("name", "ends", "letter"),
    [("leapfrog", [-1j, 1j], "h"), ("numerov", [-6, 0], "h^2"), ("stormer2", [-4, 0], "h^2")],
)
def test_a_region_that_is_a_segment(name, ends, letter):
    ax = ml.plot.ode_stability(name)
    segment = curves(ax)["stable"]
    segment = segment[~np.isnan(segment)]
    along = (segment - ends[0]) / (ends[1] - ends[0])
    assert (along.real.min(), along.real.max()) == pytest.approx((0, 1), abs=1e-4)
    assert abs(along.imag).max() < 1e-9 and not ax.patches
    assert ax.get_xlabel() == rf"Re ${letter}\lambda$"


@pytest.mark.parametrize(
    ("name", "real", "imaginary"), [("cnab2", 1, 1.170178), ("sbdf3", 1.238095, 0.993326)]
)
def test_an_imex_pair_nests_its_explicit_regions(name, real, imaginary):
    found = curves(ml.plot.ode_stability(name))
    assert list(found) == [rf"implicit $h\lambda = {w}$" for w in (0, -1, -2, -5)]
    edge = found[r"implicit $h\lambda = -2$"]
    assert np.nanmin(abs(edge + real)) < 5e-3 and np.nanmin(abs(edge - 1j * imaginary)) < 5e-3


def test_a_complex_implicit_value_gives_the_whole_disc():
    # SBDF1 multiplies by (1 + z)/(1 - w).
    edge = curves(ml.plot.ode_stability("sbdf1", implicit="-2 + 4*I"))["boundary"]
    edge = edge[~np.isnan(edge)]
    assert abs(edge + 1) == pytest.approx(5)
    assert (edge.imag.min(), edge.imag.max()) == pytest.approx((-5, 5), abs=1e-3)


def test_the_shaded_points_are_those_where_stepping_decays():
    region = StabilityRegion(ml.scheme("abm2"))
    across, up = view_of([region])
    random = np.random.default_rng(0)
    z = random.uniform(*across, 400) + 1j * random.uniform(*up, 400)
    old, new, growth = np.ones_like(z), np.ones_like(z), 0
    for _ in range(3000):
        guess = new + z / 2 * (3 * new - old)
        old, new = new, new + z / 2 * (guess + new)
        old, new, growth = old / abs(new), new / abs(new), growth + np.log(abs(new))
    clear = abs(growth) > 10
    assert clear.sum() > 380 and ((region.margin(z) < 0) == (growth < 0))[clear].all()


def test_the_rays_lie_at_the_angle():
    tip, corner, other = curves(ml.plot.ode_stability("bdf4"))[r"$\alpha$ = 73.35°"]
    assert np.degrees(np.angle(-tip)) == pytest.approx(73.35167)
    assert corner == 0 and other == tip.conjugate()


def test_the_rays_of_a_filtered_method_touch_its_boundary():
    filtered = (
        "v[n+1] = 4/3*y[n] - 1/3*y[n-1] + 2/3*h*f(v[n+1]);"
        "y[n+1] = v[n+1] - 2/11*(v[n+1] - 3*y[n] + 3*y[n-1] - y[n-2])"
    )
    edge, rays = curves(ml.plot.ode_stability(filtered)).values()
    least = abs(np.angle(-edge[abs(edge) > 0.1])).min()
    assert least == pytest.approx(np.angle(-rays[0]), abs=1e-4)


def test_a_single_point_is_no_region():
    # At w = 3, only z = -1 leaves no root of CNAB2 outside, and that root is double.
    assert StabilityRegion(ml.scheme("cnab2"), implicit=3).is_empty


@pytest.mark.parametrize(("name", "roots"), [("milne", [-1, 0, 1]), ("numerov", [1])])
def test_the_roots_at_rest(name, roots):
    (found,) = curves(ml.plot.roots(name)).values()  # and none offends
    assert np.sort_complex(found) == pytest.approx(roots)


def waves(formula, **options):
    panels = ml.plot.amplitude_phase(formula, **options).figure.axes
    amplitude, phase, _ = (panel.lines[0].get_ydata() for panel in panels)
    return panels[0].lines[0].get_xdata(), amplitude, phase, panels


@pytest.mark.parametrize(
    ("name", "root"),
    [
        ("trapezoid", lambda t: (2 + 1j * t) / (2 - 1j * t)),
        ("leapfrog", lambda t: 1j * t + np.sqrt(1 - t * t + 0j)),
        ("stormer2", lambda t: (1j * t / 2 + np.sqrt(1 - t * t / 4 + 0j)) ** 2),
        (
            ml.scheme("ra").subs(nu="1/5"),
            lambda t: 0.1 + 1j * t + np.sqrt(0.81 - t * t + 0j),
        ),
    ],
)
def test_the_principal_root_has_its_closed_form_also_past_a_merger(name, root):
    theta, amplitude, phase, _ = waves(name, up_to=3)
    assert (1 + amplitude) * np.exp(1j * theta * (1 + phase)) == pytest.approx(root(theta))


def test_the_raw_filter_has_its_leading_errors():
    theta, amplitude, phase, _ = waves(ml.scheme("raw").subs(nu="1/5", alpha="53/100"), up_to=0.1)
    assert amplitude[50] / theta[50] ** 2 == pytest.approx(-1 / 300, rel=1e-3)
    assert phase[50] / theta[50] ** 2 == pytest.approx(52997 / 270000, rel=1e-3)


def test_the_principal_root_is_not_the_largest():
    theta, amplitude, _, panels = waves("ab3")
    moduli = np.array([line.get_ydata() for line in panels[2].lines[:3]])
    assert amplitude.max() <= 1e-12
    assert theta[moduli.max(axis=0) > 1 + 1e-9][0] == pytest.approx(0.723627, abs=1e-3)


def test_roots_keep_their_course_where_they_cross():
    t = np.linspace(-1, 1, 200)
    lines = np.array([1 + t, 1 - t / 2], complex).T
    assert followed(np.sort(lines)) == pytest.approx(lines)


def test_an_imex_pair_has_a_wave_for_each_part():
    given = Figure().subplots(2)
    explicit, implicit = curves(ml.plot.amplitude_phase("sbdf1", given)).values()
    size = np.hypot(1, explicit.real)
    assert explicit.imag == pytest.approx(size - 1) and implicit.imag == pytest.approx(1 / size - 1)


@pytest.mark.parametrize(
    ("plot", "given", "options", "words"),
    [
        ("ode_stability", "ab2", {"implicit": -1}, "for an IMEX pair"),
        ("ode_stability", "sbdf2", {"implicit": []}, "empty"),
        *(
            ("ode_stability", "sbdf2", {"implicit": bad}, "implicit|oo")
            for bad in ("x", np.nan, "-oo", [[1]], [None], complex(np.nan, 1), "10^400")
        ),
        ("ode_stability", ["ab2", "numerov"], {}, "apart"),
        ("ode_stability", "ra", {}, "free parameters"),
        ("roots", ml.stencil("ab2", [0, 2, 3]), {}, "unequal steps"),
        ("amplitude_phase", ml.Method([-1, 1], [1, 1]), {}, "consistent"),
        ("amplitude_phase", "ab2", {"up_to": 0}, "up_to"),
        ("amplitude_phase", "ab2", {"ax": []}, "one, two or three"),
    ],
)
def test_bad_input_is_refused(plot, given, options, words):
    with pytest.raises(ml.MethodLabError, match=words):
        getattr(ml.plot, plot)(given, **options)


def test_the_command_line_plots_any_kind(tmp_path):
    file = tmp_path / "plot.svg"
    result = CliRunner().invoke(app, ["report", "abm2", "numerov", "--plot", str(file)])
    assert result.exit_code == 0 and "ABM2: stability region" in file.read_text()
