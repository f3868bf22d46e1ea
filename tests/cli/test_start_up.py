"""What a command loads. Its time is measured in benchmarks/."""

import re
import subprocess
import sys
from dataclasses import replace

import pytest

from methodlab._cli import choices
from methodlab._figures.registry import FIGURES
from methodlab._present import tables


def loaded_by(*arguments):
    script = (
        "import atexit, sys\n"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
        "from methodlab._cli import main; main()"
    )
    run = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert run.returncode == 0 and run.stdout
    return set(run.stderr.split())


@pytest.mark.parametrize("command", [[], ["table"], ["solve"], ["fit"]])
def test_help_answers_without_the_library(command):
    assert not {"sympy", "numpy", "mpmath"} & loaded_by(*command, "--help")


def test_a_report_loads_only_what_it_needs():
    unwanted = {"scipy", "matplotlib", "methodlab._volterra", "sympy.tensor.tensor"}
    loaded = loaded_by("report", "bdf4")
    assert "sympy" in loaded and not unwanted & loaded


def test_help_lists_the_librarys_own_choices():
    assert choices.FORMATS + choices.LANGUAGES == tables.ALL_FORMATS
    assert choices.CONTENTS == tables.CONTENTS


def test_the_help_of_design_lists_the_goals_that_are_registered(cli, monkeypatch):
    monkeypatch.setitem(FIGURES, "made_up", replace(FIGURES["angle"], key="made_up"))
    words = re.findall(r"\w+", cli("design", "--help").out)
    assert {"made_up", "imaginary_interval", "ssp"} <= set(words)
