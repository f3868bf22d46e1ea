"""methodlab fit, on files as laboratories write them."""

import io
import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from measured import CASES, creep, slow_sensor, velocity

X = np.arange(40) / 4
G = np.exp(-3 * X)
F = (1 - G) / 3 + np.random.default_rng(0).normal(0, 1e-3, X.size)  # u = 1


def write(name, columns, delimiter=",", empty="", ragged=False, header=True):
    rows = itertools.zip_longest(*columns.values(), fillvalue=np.nan)
    lines = [delimiter.join(empty if np.isnan(v) else repr(float(v)) for v in row) for row in rows]
    lines = [line.rstrip(delimiter) if ragged else line for line in lines]
    Path(name).write_text("\n".join([delimiter.join(columns)] * header + lines))


def fitted(outcome):
    assert outcome.status == 0, outcome.err
    assert outcome.out.startswith("x,u,std\n")
    return np.loadtxt(io.StringIO(outcome.out), delimiter=",", skiprows=1).T


@pytest.mark.parametrize("make", CASES)
def test_each_field_from_a_file(cli, make):
    case = make(np.random.default_rng(0))
    flags = [f"--{k}" if v is True else f"--{k}={v}" for k, v in case.options.items()]
    columns = {"t": case.x}
    if make is creep:
        flags += ["--rhs", "t"]
    else:
        columns["signal"] = case.f
    if isinstance(case.kernel, str):
        flags += ["--kernel", case.kernel]
    else:
        columns["response"] = case.kernel
        flags += ["--kernel-column", "response"]
    write("data.csv", columns)
    x, u, std = fitted(outcome := cli("fit", "data.csv", *flags))
    assert x.tolist() == case.x[~np.isnan(case.f)].tolist() and (std > 0).all()
    assert np.sqrt(np.mean((u - case.u(x)) ** 2)) < case.error
    assert "warning" not in outcome.err
    assert ("4 sample(s)" in outcome.err) == (make is velocity)
    assert ("500 row(s)" in outcome.err) == (make is slow_sensor)


@pytest.mark.parametrize("empty", ["", "NaN", "NA", "#N/A"])
@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_empty_cells_are_skipped_by_fit_and_refused_by_solve(cli, empty, delimiter):
    x, f = X.copy(), F.copy()
    x[20], f[[1, 7, 39]] = np.nan, np.nan
    write("data.csv", {"x": x, "f": f}, delimiter, empty)
    found, u, _ = fitted(outcome := cli("fit", "data.csv", "--kernel", "exp(3*(y-x))"))
    assert found.tolist() == np.delete(X, [1, 7, 20, 39]).tolist() and abs(u - 1).max() < 0.02
    assert "4 sample(s)" in outcome.err
    status, _, err = cli("solve", "data.csv", "--kernel", 1)
    assert status == 2 and "line 3" in err and "methodlab fit" in err


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("ragged", [True, False])
@pytest.mark.parametrize("delimiter", [",", "\t", " "])
def test_a_kernel_column_may_end_early(cli, delimiter, ragged, header):
    write("data.txt", {"x": X, "f": F, "g": G[:12]}, delimiter, ragged=ragged, header=header)
    x, u, _ = fitted(outcome := cli("fit", "data.txt", "--kernel-column", "g" if header else 3))
    assert len(x) == 40 and abs(u - 1).max() < 0.03 and "28 row(s)" in outcome.err


@pytest.mark.parametrize(
    "columns",
    [{"x": X, "g": G[:30], "f": F}, {"x": X, "f": np.where(X == 2, np.nan, F), "g": G}],
)
def test_gaps_between_spaces_are_not_guessed(cli, columns):
    write("data.txt", columns, " ")
    status, _, err = cli("fit", "data.txt", "--kernel-column", "g")
    assert status == 2 and "spaces do not show which" in err


def test_a_kernel_file_has_its_own_lags(cli):
    lags = np.linspace(0, 2, 30) ** 2
    write("data.csv", {"x": X[::-1] + 100, "f": F[::-1]})
    write("g.csv", {"lag": lags, "g": np.exp(-3 * lags)})
    write("wide.csv", {"g": np.exp(-3 * lags), "other": lags + 1, "lag": lags})
    x, u, _ = fitted(plain := cli("fit", "data.csv", "--kernel-file", "g.csv"))
    assert x[0] == X[-1] + 100 and abs(u - 1).max() < 0.02
    wide = ("fit", "data.csv", "--kernel-file", "wide.csv")
    assert cli(*wide, "--lag-column", "lag", "--kernel-column", "g").out == plain.out
    assert "the lags are column 1 (lag), and the kernel is column 2 (g)" in plain.err
    assert "--lag-column and --kernel-column settle that" in cli(*wide).err


def test_sigma_as_a_number_or_a_column(cli):
    write("data.csv", {"x": X, "f": F, "sd": 0 * X + 0.001})
    fit = ("fit", "data.csv", "--kernel", "exp(3*(y-x))")
    by_number = cli(*fit, "--sigma", "1e-3").out
    assert by_number == cli(*fit, "--sigma", "sd").out == cli(*fit, "--sigma-column", 3).out
    assert by_number != cli(*fit).out


def test_the_ending_chooses_the_format(cli):
    write("data.csv", {"x": X, "f": F})
    fit = ("fit", "data.csv", "--kernel", "exp(3*(y-x))", "--nonnegative")
    u = fitted(cli(*fit))[1]
    assert cli(*fit, "-o", "u.json", "--plot", "u.png").out == cli(*fit, "-o", "u.tex").out == ""
    assert [row["u"] for row in json.loads(Path("u.json").read_text())["rows"]] == u.tolist()
    assert "x & u & std" in Path("u.tex").read_text()
    assert Path("u.png").read_bytes().startswith(b"\x89PNG")


def test_doubts_about_x_draw_a_warning(cli):
    write("swapped.csv", {"f": F, "x": X})
    fit = ("fit", "--kernel", "exp(3*(y-x))")
    assert "--x-column settles" in cli(*fit, "swapped.csv").err
    assert "warning" not in cli(*fit, "swapped.csv", "--x-column", "x").err
    write("late.csv", {"x": np.where(X == 0, np.nan, X), "f": F})
    assert "the integral starts at 0.25" in cli(*fit, "late.csv").err
    assert "warning" not in cli(*fit, "late.csv", "--a", 0).err


def test_warnings_name_flags(cli):
    case = velocity(np.random.default_rng(0))
    write("data.csv", {"x": case.x, "f": case.f})
    err = cli("fit", "data.csv", "--kernel", 1).err
    assert "--offset" in err and "=True" not in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "--kernel FORMULA, --kernel-column C or --kernel-file FILE"),
        ("--kernel 1 --kernel-file data.csv", "in one way"),
        ("--kernel 1 --lag-column 1", "--lag-column cannot be used"),
        ("--kernel 1 --rhs t --rhs-column f", "--rhs-column cannot be used"),
        ("--kernel 1 --sigma 5%", "--sigma relative"),
        ("--kernel 1 --sigma 0,1", "such as 0.003"),
        ("--kernel 1 --sigma -1", "--sigma"),
        ("--kernel 1 --sigma sd", "line 2, column 3 (sd): a standard deviation"),
        ("--kernel 1 --sigma counts", "with --offset"),
        ("--kernel 1 --a 1", "lower --a"),
        ("--kernel-column blank", "column 4 (blank) is empty"),
        ("--kernel-file g.csv -o g.csv", "would overwrite the input"),
    ],
)
def test_refusals(cli, options, message):
    write("data.csv", {"x": X, "f": F - 1, "sd": X, "blank": []})
    write("g.csv", {"lag": X, "g": G})
    status, out, err = cli("fit", "data.csv", *options.split())
    assert (status, out) == (2, "") and message in err
