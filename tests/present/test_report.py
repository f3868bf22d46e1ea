import json
import re

import pytest

import methodlab as ml


def test_the_report_of_ab2_fits_a_screen_and_shows_the_papers_constants(cli):
    status, out, _ = cli("report", "ab2")
    lines = dict(re.split(r"\s{2,}|(?<=T) ", line)[:2] for line in out.splitlines()[2:])
    assert status == 0 and len(out.splitlines()) < 30
    expected = {"order": "2", "null stable": "yes", "Schur condition": "yes", "C2": "19/3"}
    assert lines.items() >= (expected | {"||T^-1||": "5/2", "sum |gamma^-1|": "4/3"}).items()


def test_json_has_exact_values_and_outward_bounds(cli):
    data = json.loads(cli("report", "--a=0,0,-1,1", "--b=5/12,-4/3,23/12,0", "--json").out)
    assert (data["order"], data["is_admissible"], data["error_constant"]) == (3, True, "3/8")
    assert data["ode_stability"]["real_interval"] == ["-6/11", "0"]
    C2 = data["constants"]["C2"]
    assert (
        C2["exact"] is None
        and C2["lower"] < C2["upper"]
        and C2["lower"].startswith("14.13726191905834125")
    )


@pytest.mark.parametrize(
    ("method", "reason"),
    [
        ("bdf7", "root outside the unit circle near 0.0768 ± 1.019i"),
        ("trapezoid", "a root on the unit circle at -1"),
        (ml.Method([-1, 1], [2, 0]), "not consistent: first to fail is sum j a_j = sum b_j"),
        (ml.family(2, 2), "ml.admissible_region"),
        ("ab100", "limit of 32 steps"),
    ],
    ids=range(5),
)
def test_a_no_says_why(method, reason):
    report = ml.report(method)
    assert reason in " ".join(str(report).split())
    assert json.loads(json.dumps(report.as_dict()))["constants"] is None


def test_results_are_typeset_in_jupyter():
    assert r"\frac{h}{2}" in ml.method("ab2")._repr_latex_()
    for result in (ml.report("ab2"), ml.constants("ab2")):
        assert r"\(\frac{19}{3}\)" in result._repr_html_()
