"""Every result of the solvers as a table."""

import json

import numpy as np
import pytest

import methodlab as ml

FORMATS = ["terminal", "markdown", "latex", "html", "csv", "json"]


def lines(result, **options):
    return ml.table(result, format="csv", **options).split("\n")


@pytest.mark.parametrize(
    ("arithmetic", "text"),
    [({}, "0.66666"), ({"digits": 25}, "0.6666666666666666666666667"), ({"exact": True}, "2/3")],
)
@pytest.mark.parametrize("format", FORMATS)
def test_each_arithmetic_in_each_format(arithmetic, text, format):
    solution = ml.solve(1, ["x^2/3", "x"], n=4, method="bdf2", delta=1e-30, **arithmetic)
    table = ml.table(solution, format=format, noise_bound=True)
    assert text in table.replace(r"\frac{2}{3}", "2/3") and "u2" in table and "bound" in table


@pytest.mark.parametrize("arithmetic", [{}, {"digits": 25}])
def test_complex_values_take_two_columns(arithmetic):
    header, *_, last = lines(ml.solve(1, "(1 + 2*I)*x^2", n=4, method="bdf2", **arithmetic))
    assert header == "x,Re u,Im u"
    assert list(map(float, last.split(","))) == pytest.approx([1, 2, 4])


def test_the_noise_bound_needs_delta():
    solution = ml.solve(1, "x", n=8, delta=1e-6)
    rows = json.loads(ml.table(solution, format="json", noise_bound=True))["rows"]
    assert [row["noise_bound"] for row in rows] == solution.noise_bound.tolist()
    assert lines(solution)[0] == "x,u"
    with pytest.raises(ml.MethodLabError, match="give delta"):
        ml.table(ml.solve(1, "x", n=8), noise_bound=True)
    with pytest.raises(ml.MethodLabError, match="solve or balance"):
        ml.table("ab2", noise_bound=True)


def test_balance_gives_its_ladder_or_its_solution():
    result = ml.balance(1, "sin(9*x)", delta=1e-4)
    assert lines(result)[0].startswith("n,h,")
    assert lines(result, what="solution")[-1] == f"{result.x[-1]},{result.u[-1]}"
    assert lines(result, noise_bound=True)[0] == "x,u,noise_bound"


def test_clock_times_stay_apart():
    x = 1.7e9 + np.arange(30.0)
    result = ml.fit(1, x, 2 * np.arange(30) + np.random.default_rng(0).normal(0, 0.01, 30))
    rows = ml.table(result).split("\n")[2:32]
    assert [float(row.split("|")[1]) for row in rows] == x.tolist()
