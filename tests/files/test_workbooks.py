import zipfile

import numpy as np
import openpyxl
import pytest

import methodlab as ml
from methodlab._files.columns import read_columns

SQUARES = [[j, j * j] for j in range(5)]
FORMULAS = [["t", "f"], *([j, f"=A{j + 2}^2"] for j in range(5))]


def save(hidden=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save("data.xlsx")


def store_results(results, kind="n"):
    """As a spreadsheet does, and openpyxl cannot."""
    with zipfile.ZipFile("data.xlsx") as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = parts["xl/worksheets/sheet2.xml"].replace("<v></v>", "<v />").replace("<v/>", "<v />")
    for result in results:
        sheet = sheet.replace("<v />", f"<v>{result}</v>", 1)
    parts["xl/worksheets/sheet2.xml"] = sheet.replace("><f>", f' t="{kind}"><f>')
    with zipfile.ZipFile("data.xlsx", "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def f_values(path="data.xlsx"):
    return list(read_columns(path, ["1", "2"]).values[1])


def test_a_stored_number_has_no_thousands_mark():
    f = [0, 12.125, 45.375, 100, 160.625]
    save(data=enumerate(f))
    np.save("data.npy", np.array(list(enumerate(f)), "i4,f8"))
    assert f_values() == f_values("data.npy") == f


def test_a_number_typed_as_text_can_still_be_ambiguous():
    save(data=enumerate([0, 500, "1.000"]))
    with pytest.raises(ml.MethodLabError, match="may mark thousands"):
        f_values()


def test_hidden_sheets_are_ignored():
    save(lookup=[[1, 2], [3, 4]], data=SQUARES, hidden=["lookup"])
    assert f_values() == [0, 1, 4, 9, 16]


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"one": SQUARES, "two": SQUARES}, r"several sheets hold data \(one, two\)"),
        ({"raw": SQUARES, "hidden": ["raw"]}, "hidden sheet raw; unhide"),
        ({"data": FORMULAS}, r"line 2, column 2 \(f\): .*never calculated"),
        ({"data": [*SQUARES, [5, "=A6^2"]]}, "line 6.*never calculated"),
        ({"data": [["=0", "=0"], ["=A1+1", "=A2^2"]]}, "line 1.*never calculated"),
    ],
)
def test_a_faulty_workbook_gets_the_cause(sheets, cause):
    save(**sheets)
    with pytest.raises(ml.MethodLabError, match=cause):
        f_values()


def test_calculated_formulas_give_their_values():
    save(data=FORMULAS)
    store_results([0, 1, 4, 9, 16])
    assert f_values() == [0, 1, 4, 9, 16]


def test_zeros_that_only_hold_the_place_of_results_are_not_data():
    save(data=FORMULAS)
    store_results([0] * 5)
    with pytest.raises(ml.MethodLabError, match="never calculated"):
        f_values()


def test_formulas_that_give_empty_text_may_follow_the_data():
    save(data=[*SQUARES, ['=""', '=""']])
    store_results(["", ""], kind="str")
    assert f_values() == [0, 1, 4, 9, 16]


def test_a_formula_in_a_column_that_is_not_read_does_no_harm():
    save(data=[[*row, "=1+1"] for row in SQUARES])
    assert f_values() == [0, 1, 4, 9, 16]
