"""Files that people really save, and that we refuse: the message has the cure."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("header", "row", "cure"),
    [
        ("day,f", "{k}/03/2024,{j}.5", "time since the start"),
        ("t,f", "{j}.25 s,{j}.5 V", "move the unit to the header"),
        ("t,f", "{j}.25,{j}.5%", "move the unit to the header"),
        ("f", "{j}.5", "add a column of x"),
        ("t,f", "{k},{j}.5", "reverse the order"),
        ("5,7", "{j}.0,{j}.0", "begin it with #"),
    ],
)
def test_the_refusal_names_the_cure(cli, header, row, cure):
    lines = [header, *(row.format(j=j, k=20 - j) for j in range(20))]
    Path("data.csv").write_text("\n".join(lines))
    status, _, err = cli("solve", "--data", "data.csv", "--kernel", 1)
    assert status == 2 and cure in err
