"""x as dates and times, and the headers that pandas writes for unnamed columns."""

import io
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import methodlab as ml
from methodlab._files.columns import read_columns

F = [0, 1.5, 4.5]


def read(text, keys=(None, None), **options):
    Path("data").write_text(text)
    return [list(column) for column in read_columns("data", keys, **options).values]


def lines(times, delimiter=","):
    return "".join(f"{t}{delimiter}{f}\n" for t, f in zip(times.split("|"), F))


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    ("times", "x", "stated"),
    [
        ("2024-02-28|2024-02-29|2024-03-02", [0, 1, 3], "days since 2024-02-28"),
        ("31.12.2023|01.01.2024|02.01.2024", [0, 1, 2], "days"),
        ("2024-01-03|2024-01-01|2024-01-02", [2, 0, 1], "days since 2024-01-01"),
        ("2024-01-01 23:30|2024-01-02 00:00|2024-01-02 00:30", [0, 1800, 3600], "seconds"),
        ("2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T02:00Z", [0, 3600, 7200], "sec"),
        (
            "2024-01-01T09:00:00|2024-01-01T09:00:00.000001|2024-01-01T09:00:00.000002",
            [0, 1e-6, 2e-6],
            "seconds",
        ),
        ("9:59:58|10:00:00|10:00:02.5", [0, 2, 4.5], "seconds since 9:59:58"),
        ("23:59:50|00:00:00|00:00:10", [0, 10, 20], "past each return"),
        ("11:30 AM|12:30 PM|1:30 PM", [0, 3600, 7200], "seconds"),
        ("08:00|08:15|08:30", [0, 900, 1800], "hours:minutes"),
        ("59:59.0|59:59.5|00:00.0", [0, 0.5, 1], "minutes:seconds"),
    ],
)
def test_dates_and_times_count_from_the_start(times, x, stated, delimiter):
    for header in ("", f"time{delimiter}f\n"):
        with pytest.warns(ml.MethodLabWarning, match=stated):
            assert read(header + lines(times, delimiter)) == [x, F]


@pytest.mark.parametrize(
    ("text", "keys", "x"),
    [
        ("t (mm:ss),f\n" + lines("08:00|08:15|08:30"), [None, None], [0, 15, 30]),
        (lines("0 days 23:00:00|1 days 00:00:00|1 days 00:00:01"), [None, None], [0, 3600, 3601]),
        (lines("0:01,5|0:02,0|0:02,5", ";").replace(".", ","), [None, None], [0, 0.5, 1]),
        *(
            (
                "date,time,f\n" + lines("2024-01-01,9:00|2024-01-02,9:00|2024-01-02,9:01"),
                keys,
                [0, 86400, 86460],
            )
            for keys in ([None, None], ["time", None], ["date", "f"])
        ),
        (",t,f\n" + lines("0,2024-01-01|1,2024-01-03|2,2024-01-04"), [None, None], [0, 2, 3]),
        ("f,g,t\n0,7,1:00:00\n1.5,7,1:00:01\n4.5,7,1:00:03\n", ["t", "f"], [0, 1, 3]),
    ],
)
def test_other_layouts_of_times(text, keys, x):
    with pytest.warns(ml.MethodLabWarning):
        assert read(text, keys) == [x, F]


@pytest.mark.parametrize("format", ["mm:ss.0", "[h]:mm:ss", "h:mm:ss AM/PM"])
@pytest.mark.parametrize("start", [0, 86399, 45000 * 86400])
def test_cells_formatted_as_times(format, start):
    book = openpyxl.Workbook()
    for j, f in enumerate(F, 1):
        book.active.append([(start + 0.7 * j) / 86400, f])
        book.active.cell(j, 1).number_format = format
    book.save("data.xlsx")
    with pytest.warns(ml.MethodLabWarning, match="seconds since"):
        assert list(read_columns("data.xlsx", [None, None]).values[0]) == [0, 0.7, 1.4]


def test_solve_differentiates_by_the_stated_unit(cli):
    Path("data").write_text("".join(f"12:{j:02}:00,{3 * j}\n" for j in range(20)))
    _, out, err = cli("solve", "data", "--kernel", 1)
    x, u = np.loadtxt(io.StringIO(out), delimiter=",", skiprows=1).T
    assert "seconds since 12:00:00" in err and x[1] == 60 and u == pytest.approx(3 / 60)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lines("01/02/2024|01/03/2024|01/04/2024"), "year first"),
        (lines("5 Mar 2024|6 Mar 2024|7 Mar 2024"), "year first"),
        ("0,9:00\n1,9:01\n", "is a date or a time.*--x-column"),
        (lines("2023-02-28|2023-02-29|2023-03-01"), "line 2.*no date or time"),
        (lines("16:00|17:00|09:00"), "line 3.*add the dates, or sort"),
        (lines("2024-01-01 09:00|10:00|11:00"), "line 2.*alike"),
        (lines("2024-01-01T09:00Z|2024-01-01T10:00|2024-01-01T11:00"), "line 2.*time zone"),
        (lines("09:00|09:01|5"), "line 3.*no date or time"),
        (lines('"2,000.0"|"2,001.0"|"2,002.0"'), "'2,001.0', with a thousands separator"),
        ('"1,000.0","2,000.0"\n"1,001.0","3,000.0"\n', "thousands separator"),
        ("2.000,0;0\n2.001,0;1,5\n", "thousands separator"),
        ("2 000.0\t0\n2 001.0\t1.5\n", "thousands separator"),
        ("2'000.0,0\n2'001.0,1.5\n", "thousands separator"),
    ],
)
def test_doubtful_times_and_grouped_digits_are_named(text, cause):
    with pytest.raises(ml.MethodLabError, match=cause):
        read(text)


def test_decimal_commas_between_spaces_are_not_grouped_digits():
    assert read("1,5 100,25\n2,5 200,25\n") == [[1.5, 2.5], [100.25, 200.25]]


def test_lags_are_never_shifted():
    with pytest.raises(ml.MethodLabError, match="give the lags as numbers"):
        read(lines("0:00:30|0:01:00|0:01:30"), roles={"the lag": "--lag-column", "g": "--g"})


BODY = "0,0.0,0.0\n1,0.5,1.5\n2,1.0,4.5\n"


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize(
    ("text", "stated"),
    [
        *(((",0,1\n" + BODY).replace(",", d), "numbers the rows") for d in ",;\t "),
        ('"","0","1"\n' + BODY, "numbers the rows"),
        ("Run 7\n\n,0,1\n" + BODY, "numbers the rows"),
        ("sep=,\n,0.0,1.0\n" + BODY, "numbers the rows"),
        ("".join(f",{line}\n" for line in (",0,1\n" + BODY).split()), "numbers the rows"),
        (",3,7\n" + BODY, "numbers the rows"),
        ("0,1\n0.0,0.0\n0.5,1.5\n1.0,4.5\n", "taken for the columns' names"),
    ],
)
def test_pandas_default_header_and_index_are_skipped(text, stated, gaps):
    with pytest.warns(ml.MethodLabWarning, match=stated):
        assert read(text, gaps=gaps) == [[0, 0.5, 1], F]


def test_columns_under_that_header_still_count_from_1():
    assert read(",0,1\n" + BODY, ["2", "1"]) == [[0, 0.5, 1], [0, 1, 2]]


def test_the_index_of_a_series_is_x():
    assert read(",0\n" + lines("0.0|0.5|1.0")) == [[0, 0.5, 1], F]


def test_a_first_sample_that_looks_like_that_header_is_kept():
    assert read("t,f\n0,1\n0,1.1\n1,0.4\n")[1] == [1, 1.1, 0.4]
    assert read("0,1\n0.5,0.6\n1,0.4\n") == [[0, 0.5, 1], [1, 0.6, 0.4]]
    with pytest.warns(ml.MethodLabWarning, match="taken for data"):
        assert read("0,1\n0.5,0.6\n1.0,0.4\n")[1] == [1, 0.6, 0.4]


def test_fit_reads_what_pandas_wrote(cli):
    Path("data").write_text(",0,1\n" + "".join(f"{j},{j / 10},{j / 5}\n" for j in range(30)))
    _, out, _ = cli("fit", "data", "--kernel", 1, "--sigma", 1e-3)
    x, u, _ = np.loadtxt(io.StringIO(out), delimiter=",", skiprows=1).T
    assert x[-1] == pytest.approx(2.9) and u == pytest.approx(2, abs=1e-3)


@pytest.mark.parametrize("header", [",0", ",f", "index,f"])
def test_a_lone_row_index_is_x_only_with_a_warning(header):
    text = f"{header}\n{lines('0|1|2')}"
    with pytest.warns(ml.MethodLabWarning, match="taken for x, so the step is 1"):
        assert read(text) == [[0, 1, 2], F]
    assert read(text, ("1", None)) == [[0, 1, 2], F]


@pytest.mark.parametrize(
    ("header", "before"),
    [
        ("Unnamed: 0", "0,0.0|1,0.5|2,1.0"),
        (",Unnamed: 0", "0,0,0.0|1,1,0.5|2,2,1.0"),
        (",name", "0,a,0.0|1,b,0.5|2,c,1.0"),
    ],
)
def test_old_indices_and_labels_after_an_index_are_skipped(header, before):
    with pytest.warns(ml.MethodLabWarning, match=r"x is taken from column \d \(x\)"):
        assert read(f"{header},x,f\n{lines(before)}") == [[0, 0.5, 1], F]


def test_dates_without_separators_draw_a_warning():
    with pytest.warns(ml.MethodLabWarning, match="Write dates as 2024-01-31"):
        assert read(lines("20240130|20240131|20240201"))[0] == [20240130, 20240131, 20240201]


def test_unquoted_thousands_do_not_pass_for_a_row_index():
    with pytest.raises(ml.MethodLabError, match="line 3: .* 2,050.5 seems to have a thousands"):
        read("x,f\n0,1,500.0\n1,2,050.5\n2,2,600.0\n")
