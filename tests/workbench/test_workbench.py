"""The workbench, driven through its controls."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
import sympy as sp

import methodlab as ml
from methodlab._figures.registry import goals


def cells(panel, label):
    row = next(r for r in ElementTree.fromstring(panel._table.value) if r[0].text == label)
    return ["".join(cell.itertext()) for cell in row[1:]]


def pixel_of(panel, z):
    """By way of the frame that the picture itself declares."""
    frame = ElementTree.fromstring(panel._pad.svg)[0]
    at = panel._map._chart.pixels(z)
    return float(frame.get("x")) + at.real, float(frame.get("y")) + at.imag


def click(panel, z):
    panel._pad._received(None, dict(zip(("across", "down"), pixel_of(panel, z))), [])


def test_a_click_gives_a_short_rational_near_the_pointer():
    panel = ml.explore()
    click(panel, -0.503 - 0.4j)
    assert panel.method.a[:2] == (sp.Rational(-1, 2), sp.Rational(-2, 5))
    assert panel.method.order == 3 and "Admissible" in panel._verdict.value
    click(panel, 0.8 + 2j)
    assert "Not null stable" in panel._verdict.value and 'class="halo"' in panel._charts[0].value


def test_a_click_near_a_classical_method_picks_it():
    panel = ml.explore()
    click(panel, -0.19 + 0.8j)
    assert panel.method == ml.method("ebdf3") and panel.method.name == "eBDF3"


def test_figures_stand_beside_those_of_the_pinned_method():
    panel = ml.explore("am3")
    assert cells(panel, "real stability interval") == ["3", "∞"]
    assert cells(panel, "A(alpha) angle in degrees") == ["0", "73.352"]
    panel._pin.value = "ab3"
    assert cells(panel, "|error constant|") == ["0.026389", "0.375"]
    panel._act(panel._pin_current)
    panel._typed.value = "bdf2"
    assert cells(panel, "order") == ["2", "4"]


def test_the_shape_and_the_parameters_can_be_chosen():
    panel = ml.explore()
    panel._order.value = 5
    assert panel.method == ml.method("ab5")
    panel._lag.value = 0
    assert panel.method == ml.bdf(5)
    a0, *_, b0 = panel._fields
    panel._axes[0].value, panel._axes[1].value = a0, b0
    panel._fields[b0].value = "1/7"
    assert panel.method.b[0] == sp.Rational(1, 7) and ">b0</text>" in panel._pad.svg


def test_a_pasted_method_opens_in_its_family():
    panel = ml.explore()
    panel._typed.value = "y[n+1] = y[n]/2 + y[n-1]/2 + h/4*(7*f[n] - f[n-1])"
    assert [field.value for field in panel._fields.values()] == ["-1/2"]
    assert (panel._order.value, panel._steps.value, panel._lag.value) == (2, 2, 1)


def test_bad_input_is_explained_and_loses_nothing():
    panel = ml.explore()
    click(panel, -0.5 - 0.4j)
    before = panel.method
    field = next(iter(panel._fields.values()))
    for control, value in ((panel._typed, "y = h f^2"), (field, "half"), (panel._steps, 1)):
        control.value = value
        assert panel._message.value and panel.method == before
    assert (field.value, panel._steps.value) == ("-1/2", 3)


@pytest.mark.parametrize("goal", [goal.key for goal in goals() if not goal.needs_spectrum])
@pytest.mark.parametrize(
    "start",
    [
        "bdf2",
        "euler",
        "simpson",
        "bdf7",
        ml.Method([-1, 1], [1, 1], "<b> & no order"),
        ml.Method([-1, 1], ["1 - theta", "theta"]),
        ml.Method([-1, 1], ["1/c", "1 - 1/c"]),
    ],
)
def test_every_picture_is_well_formed(start, goal):
    panel = ml.explore(start)
    panel._goal.value = goal
    assert not panel._message.value
    pictures = [chart.value for chart in panel._charts] + [panel._pad.svg] * bool(panel._map)
    for picture in pictures:
        assert ElementTree.fromstring(picture).tag == "svg"
        assert not re.search(r"[ ML\"](nan|-?inf)", picture)


def test_the_test_solve_shows_the_error():
    panel = ml.explore("ab4")
    errors = []
    for level in ("1e-3", "1e-8"):
        panel._noise.label = level
        errors.append(float(re.search(r"at most (\S+?)<", panel._charts[2].value)[1]))
    assert errors[0] / errors[1] == pytest.approx(1e5 ** (4 / 5), rel=0.8)
    assert "cos(x − y)" in panel._equation.value


def test_optimising_reports_progress_and_keeps_the_bound():
    panel, shown = ml.explore("bdf3"), []
    panel._progress.observe(lambda change: shown.append(change.new), "value")
    panel._goal.value = "angle"
    panel._run.click()
    assert abs(panel.method.error_constant) <= 0.25 and ml.ode_stability(panel.method).angle > 88
    assert shown and not panel._run.disabled


def test_a_users_own_family_is_optimised_as_it_is():
    panel = ml.explore(ml.family(3, 3, fix={"a0": 0}))
    panel._run.click()
    assert panel.method.a[0] == 0 and ml.worst_case(panel.method).constant < 1.3


def test_saving_asks_before_it_replaces_a_file():
    takeaway = ml.explore("ab2")._takeaway
    takeaway.button.click()
    assert ml.method("method.json") == ml.method("ab2")
    Path("method.tex").write_text("mine")
    takeaway.kind.value = "LaTeX"
    takeaway.button.click()
    assert Path("method.tex").read_text() == "mine" and "exists" in takeaway.status.value
    takeaway.button.click()
    assert Path("method.tex").read_text() == ml.table("ab2", format="latex") + "\n"
    takeaway.file.value = "missing/ab2.c"
    takeaway.button.click()
    assert "ab2_b[3]" in takeaway.text.value and "Saved" not in takeaway.status.value


def test_a_result_that_the_cap_made_worse_is_explained():
    panel = ml.explore("bdf1")
    panel._run.click()
    assert "lift the cap" in panel._message.value
    panel._cap.value = False
    panel._run.click()
    assert ml.worst_case(panel.method).constant < 2.02 and not panel._message.value


def test_no_control_goes_stale():
    panel = ml.explore("ab5")
    panel._goal.value = "real_interval"
    panel._typed.value = "ab2"
    panel._pin.value = "nonsense"
    assert (panel._bound.value, panel._typed.value, panel._pin.value) == ("5/12", "ab2", "")
    panel._bound.value = "1"
    panel._order.value = 3
    assert (panel._bound.value, panel._typed.value) == ("1", "")


def test_a_solve_that_overflows_is_shown_as_such():
    panel = ml.explore("ab2")
    next(iter(panel._fields.values())).value = "1e6"
    assert "overflows" in panel._charts[2].value
