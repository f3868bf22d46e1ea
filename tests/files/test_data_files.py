"""Creep compliance from a relaxation modulus, in the forms that people's files have."""

import io
import itertools
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import methodlab as ml
from methodlab._files.columns import read_columns
from methodlab._files.uniform_grid import uniform_interval

ROWS = [[f"{t:.2f}", f"{t:.2f}", f"{1 + np.exp(-t):.10f}"] for t in np.linspace(0, 5, 101)]
BODY = "".join(",".join(row) + "\n" for row in ROWS)
CLEAN = "time,strain,modulus\n" + BODY
NAMED = ("--rhs-column", "strain", "--kernel-column", "modulus")


def workbook():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Creep test"])
    sheet = book.create_sheet("data")
    for row in [
        ["Run 7"],
        [],
        [None, "time", "strain", "modulus"],
        *([None, *map(float, r)] for r in ROWS),
    ]:
        sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def array_file(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   ").replace("\n", " \n  "),
    "comma and space": CLEAN.replace(",", ", "),
    "decimal commas, semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas, tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "decimal commas, spaces": CLEAN.replace(",", " ").replace(".", ","),
    "decimal commas, quoted": re.sub(r"(\d)\.(\d+)", r'"\1,\2"', CLEAN),
    "quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
    "trailing commas": CLEAN.replace("\n", ",\n") + ",,,\n",
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.strip(),
    **{
        name: ("Prüfung 23 °C\n" + CLEAN).encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
    "BOM on the header": CLEAN.encode("utf-8-sig"),
    "title, units, comments": "Test, run 7\nRate,20\n\n# note\ntime,strain,modulus\ns,-,MPa\n\n"
    + BODY.replace("\n2.00", "\n\n# pause\n2.00")
    + "End of data\n",
    "numbers above the header": "101\n23.5,40\n2024 creep\n"
    + CLEAN.replace("\n", "\ns,1,MPa\n", 1),
    "labelled numbers above the header": "Samples,101,101\nRange,0,5\n" + CLEAN,
    "long metadata": "key,value\n" * 900 + CLEAN,
    "a comment that names a column": "# strain against time\n" + CLEAN.replace(",", " "),
    "aligned names": "Test time   strain   modulus\n" + BODY.replace(",", "   "),
    "names lined up with tabs": "time\t\tstrain\t\tmodulus\n" + BODY.replace(",", "\t"),
    "dates in a column": CLEAN.replace("\n", ",2024-01-02\n").replace("2024-01-02", "date", 1),
    "a sparse last column": CLEAN.replace("modulus", "modulus,event").replace("\n2.00", ",1\n2.00"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "header in a comment": "# time strain modulus\n" + BODY.replace(",", " "),
    "other case": " Time , STRAIN ,Modulus (MPa)\n" + BODY,
    "units after spaces": "time (s) strain [-] modulus (MPa)\n" + BODY.replace(",", " "),
    "Fortran exponents": re.sub(
        r"\d\.\d+", lambda m: f"{float(m[0]):.11E}".replace("E", "D"), CLEAN
    ),
    "Unicode minus": re.sub(r"\d\.\d+", lambda m: f"{float(m[0]):.11e}".replace("-", "−"), CLEAN),
    "a column of text first": "run,time,strain,modulus\n"
    + "".join(f"A,{line}\n" for line in BODY.split()),
    "xlsx": workbook(),
    "npy with names": array_file(
        np.array(
            [tuple(map(float, r)) for r in ROWS],
            [(n, float) for n in ("time", "strain", "modulus")],
        )
    ),
}
WITHOUT_NAMES = {
    "no header": BODY,
    "npy": array_file(np.array(ROWS, float)),
}


def write(content):
    Path("data").write_bytes(content if isinstance(content, bytes) else content.encode())
    return "data"


@pytest.mark.parametrize("form", [*FORMS, *WITHOUT_NAMES])
def test_each_form_gives_the_clean_files_answer(cli, form):
    clean = cli("solve", "--data", write(CLEAN), *NAMED)
    x, u = np.loadtxt(io.StringIO(clean.out), delimiter=",", skiprows=1).T
    assert abs(u - (1 - np.exp(-x / 2) / 2)).max() < 1e-5 and not clean.err
    options = NAMED if form in FORMS else ("--kernel-column", "3")
    assert cli("solve", "--data", write((FORMS | WITHOUT_NAMES)[form]), *options) == clean


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("0.50,0.50", "0.50,"), r"line 12, column 2 \(strain\): the cell is empty"),
        (CLEAN.replace("0.00,0.00", "0.00,"), "line 2.*empty"),
        (CLEAN.replace("0.00,0.00", ",0.00"), "line 2.*empty"),
        (CLEAN.replace("0.50,0.50", "0.50,").replace(",", "\t"), "line 12.*empty"),
        (CLEAN.replace("0.50,0.50", "0.50,").replace(",", " "), "line 12.*empty or missing"),
        (CLEAN.replace("0.00,0.00", "O.00,0.00"), "line 2"),
        (CLEAN.replace("0.00,0.00", "about 0.00,0.00"), "line 2"),
        (CLEAN[:-14], "line 102.*empty or missing"),
        (CLEAN.replace("0.50,0.50", "0.50,NaN"), "line 12.*not a finite number"),
        (CLEAN.replace("0.50,0.50", "0.50,1e999"), "line 12.*not a finite number"),
        (CLEAN.replace("0.50,0.50", "0.50,0.5O"), "line 12.*'0.5O' is not a number"),
        (re.sub(r"\n0\.50,.*", "", CLEAN), "line 12.*from 0.45 to 0.55; a row is missing"),
        (CLEAN.replace("0.50,0.50", "0.51,0.50"), "line 1[23].*uneven"),
        (CLEAN.replace("0.50,0.50", "0.45,0.50"), "line 12.*must increase"),
        (CLEAN + "#DIV/0!,#DIV/0!,1\n", "line 103.*not a finite number"),
        (CLEAN[:200] + "\n" + CLEAN, "line 1[01]"),
        (
            re.sub(r"\n([3-5]\.\d\d)", lambda m: f"\n{float(m[1]) + 0.01:.2f}", CLEAN),
            "line 62.*uneven",
        ),
        (
            "t;strain;modulus\n"
            + "".join(f"{j};{j / 10:.3f};1\n".replace(";0.", ";") for j in range(15)),
            "thousands",
        ),
        (CLEAN + CLEAN, "line 103.*interrupts"),
        (CLEAN.replace(".", ","), "line 2: ambiguous.*semicolons"),
        (CLEAN.replace("0.50,0.50", "0.50,0,50"), "line 12: ambiguous"),
        (CLEAN.replace(",", ";").replace("0.50;0.50", "0.50;0,50"), "line 12: ambiguous"),
        (
            "t;strain;modulus\n" + "".join(f"{j};{j};1,234\n" for j in range(9)),
            "line 2: ambiguous.*thousands",
        ),
        (
            CLEAN.replace(",", ";").replace("0.50;0.50", "0.50;1,234.5"),
            "line 12.*thousands separator",
        ),
        (CLEAN.replace("strain", "strian"), "no column 'strain'. Did you mean 'strian'"),
        (CLEAN.replace("time", "Strain (1)").replace("strain", "Strain (2)"), "several columns"),
        (CLEAN.replace("0.50,0.50", "0.50,０．５"), "line 12.*full-width"),
        (BODY, "no header"),
        ("\n".join(map(",".join, zip(*ROWS))), "line 1.*3 rows of 101 numbers. Transpose"),
        ("time,0,1,2,3\nstrain,0,1,4,9\n", "along rows.*Transpose"),
        ("Run 7\nstrain 0 1 4 2 1\ntime 0 1 2 4 8\n", "line 2.*along rows"),
        ("", "holds no table"),
        (bytes(range(256)), "not a text file"),
        (FORMS["xlsx"][:999], "cannot read.*workbook"),
        (array_file(np.array(ROWS, float).T), "transpose"),
        (array_file(np.array([{}, {}])), "cannot read.*NumPy"),
    ],
    ids=lambda value: value if len(value) < 60 and isinstance(value, str) else "",
)
def test_a_faulty_file_gets_the_line_and_the_cause(cli, content, cause):
    status, out, err = cli("solve", "--data", write(content), *NAMED)
    assert (status, out) == (2, "") and re.search(cause, err), err


@pytest.mark.parametrize(
    "header", [",time,strain,modulus", "Index,time,strain,modulus", "time,strain,modulus"]
)
def test_a_column_of_row_numbers_is_not_x(cli, header):
    numbered = "".join(f"{j},{line}\n" for j, line in enumerate(BODY.split()))
    _, out, err = cli("solve", "--data", write(f"{header}\n{numbered}"), *NAMED)
    assert "numbers the rows" in err and out == cli("solve", "--data", write(CLEAN), *NAMED).out


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_the_column_left_over_takes_the_role_left_over(order):
    rows = [["0", "10", "20"], ["1", "11", "21"], ["2", "12", "22"]]
    names = ["time", "strain", "modulus"]
    path = write("".join(",".join(row[j] for j in order) + "\n" for row in [names, *rows]))
    for keys in ([None, "strain", "modulus"], ["time", None, "modulus"]):
        assert [column[0] for column in read_columns(path, keys).values] == [0, 10, 20]


@pytest.mark.parametrize("f", [np.sin, np.square, lambda x: -np.expm1(-x)])
def test_data_that_begin_one_step_late_get_a_cure_that_works(cli, f):
    x = np.arange(1, 41) / 20
    late, offset = ("".join(f"{p},{q}\n" for p, q in zip(x, f(x) + c)) for c in (0, 1))
    status, _, err = cli("solve", "--kernel", 1, "--data", write(late))
    assert status == 2 and "Add a first sample with x = 0 and f = 0" in err
    assert cli("solve", "--kernel", 1, "--data", write("0,0\n" + late))[::2] == (0, "")
    status, _, err = cli("solve", "--kernel", 1, "--data", write(offset))
    assert status == 2 and "late" not in err


def test_a_footer_with_numbers_is_left_out_with_a_warning(cli):
    _, out, err = cli("solve", "--data", write(CLEAN + "Mean,2.5,1.2\n"), *NAMED)
    assert "line 103" in err and out == cli("solve", "--data", write(CLEAN), *NAMED).out


@pytest.mark.parametrize("title", ["Samples,101,101\nDelta_X,0.05,0.05\n", "time,25,50\n"])
def test_numbers_with_a_label_just_above_the_data_are_skipped_aloud(cli, title):
    _, out, err = cli("solve", "--data", write(title + BODY), "--kernel-column", 3)
    assert "taken for a title" in err and out == cli("solve", "--data", write(CLEAN), *NAMED).out


def test_a_second_column_that_is_not_numbers_is_not_passed_over():
    with pytest.raises(ml.MethodLabError, match="line 1, column 2: '0%' is not a number"):
        read_columns(write("0,0%,1\n1,5%,2\n2,9%,3\n"), [None, None])


def test_a_short_wide_table_is_not_taken_for_a_transposed_one():
    rows = "".join(",".join(str(j * k) for k in range(1, 9)) + "\n" for j in range(4))
    assert list(read_columns(write(rows), ["1", "8"]).values[1]) == [0, 8, 16, 24]


def test_an_ambiguous_comma_can_be_settled():
    table = read_columns(write("0;1,234\n1;2,345\n"), [None, None], decimal_comma=True)
    assert list(table.values[1]) == [1.234, 2.345]


def test_a_file_above_the_limit_is_refused_unread():
    with open("data", "wb") as file:
        file.truncate(2**30 + 1)
    with pytest.raises(ml.MethodLabError, match="limit of 1024 MiB"):
        read_columns("data", [None, None])


def interval_of(texts):
    return uniform_interval(read_columns(write("".join(f"{t},0\n" for t in texts)), [None, None]))


@pytest.mark.parametrize("format", [".3f", ".4g", ".6e", ".17g"])
@pytest.mark.parametrize(
    ("start", "step", "n"),
    [(0, "1/3", 10), (0, "1/30", 200), ("1/3", "1/3", 21), (-2, "1/16", 77), (0, "1/256", 300)],
)
def test_a_uniform_grid_printed_to_few_digits_is_recovered(format, start, step, n):
    start, step = Fraction(start), Fraction(step)
    found = interval_of(f"{float(start + j * step):{format}}" for j in range(n + 1))
    assert found == pytest.approx((start, start + n * step), abs=1e-7 if format == ".6e" else 1e-14)


def test_grids_made_by_adding_and_in_single_precision_are_uniform():
    assert interval_of(np.cumsum([0] + [0.1] * 5000).tolist()) == pytest.approx((0, 500))
    assert interval_of(np.linspace(0, 1, 3001, dtype=np.float32).tolist()) == pytest.approx((0, 1))


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([0, 1, 2, 4, 5], "a row is missing, as the usual step is 1"),
        ([0, 1, 2, 3, 6, 7], "rows are missing"),
        ([0, 1, 3, 4, 5, 6, 7, 9, 10], "rows are missing"),
        ([0, 1, 2, 4, 8, 16], "the grid is uneven, with steps from 1 to 8"),
        ([0, 1, 2, 3, 4, 6, 8], "uneven"),
        ([0, 1, 2, 3, 4, 6, 8, 12, 18, 24, 36, 48, 72], "uneven"),
        ([0, 0.5, 1, 2, 3, 4, 5, 6, 8], "uneven"),
        ([0, 0.1, 0.2, 0.31, 0.4, 0.5], "uneven"),
        ([0, 10, 21, 30, 40, 50], "uneven"),
        ([1, 2, 4, 8], "uneven"),
    ],
)
def test_an_uneven_grid_is_told_from_a_rounded_one_and_from_missing_rows(x, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        interval_of(x)


CELLS = st.sampled_from(
    [
        "0",
        "1",
        "2",
        "0.5",
        "1,5",
        "1e999",
        "-1e308",
        "1e308",
        "1e-320",
        "",
        "x",
        '"',
        "#",
        "nan",
        "−1",
    ]
)
TABLES = st.builds(
    lambda rows, delimiter: "\n".join(delimiter.join(row) for row in rows).encode(),
    st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=6),
    st.sampled_from([",", ";", "\t", " "]),
)
DAMAGED = st.builds(
    lambda content, place, junk: content[:place] + junk + content[place + 1 :],
    st.sampled_from(
        [CLEAN.encode()[:200], FORMS["utf-16"][:300], FORMS["xlsx"], WITHOUT_NAMES["npy"]]
    ),
    st.integers(0, 200),
    st.binary(max_size=2),
)


@pytest.mark.filterwarnings("ignore::methodlab.MethodLabWarning")
@settings(max_examples=600)
@given(st.one_of(TABLES, DAMAGED, st.binary(max_size=40)))
def test_any_file_gives_finite_columns_or_our_error(content):
    try:
        table = read_columns(write(content), [None, None])
        start, end = uniform_interval(table)
    except ml.MethodLabError:
        return
    assert start < end and np.isfinite(table.values).all()
