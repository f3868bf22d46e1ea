"""What a terminal shows during long work, and after Ctrl-C."""

import io
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import methodlab as ml
from methodlab._cli import output
from methodlab._cli.output import progress, tell


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.mark.parametrize("message", ["warning: short", "warning: [bold] is text", "long " * 40])
def test_a_message_takes_a_line_of_its_own_above_the_bar(monkeypatch, message):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal(io.BytesIO(), "utf-8"))
    with progress("fitting") as advance:
        advance(0.5)
        tell(message.strip())
    terminal.flush()
    shown = terminal.buffer.getvalue().decode()
    lines = [line.split("\x1b[2K")[-1] for line in shown.splitlines()]  # that code erases a line
    assert "fitting" in shown
    assert message.strip() in [re.sub(r"\x1b\[[\d;?]*\w", "", line) for line in lines]


def test_a_slow_derivation_is_not_silent(cli, monkeypatch):
    told, spoke = [], threading.Event()
    monkeypatch.setattr(output, "_FIRST_WAIT", 0)
    monkeypatch.setattr(output, "tell", lambda line: (told.append(line), spoke.set()))
    monkeypatch.setattr(ml, "table", lambda *_, **__: str(spoke.wait(60)))
    assert cli("table", "am8", "--nodes", "variable").out == "True\n"
    assert told[0].startswith("deriving")


SCRIPT = """
import multiprocessing, os, signal, sys, time
import numpy as np
from methodlab._design.workers import spreading

def score(points):
    if points[0, 0]:
        os.killpg(0, signal.SIGINT)  # as a terminal does; the group holds only this script
        time.sleep(600)
    return points[:, 0]

if __name__ == "__main__":
    start, moment = sys.argv[1:]
    multiprocessing.set_start_method(start)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with spreading(2, None) as spread:
            spread(score)(np.array([[0], [moment == "busy"]]))
            score(np.ones((1, 1)))
    except KeyboardInterrupt:
        sys.exit(130)
"""


@pytest.mark.skipif(not hasattr(os, "killpg"), reason="needs process groups")
@pytest.mark.parametrize(
    ("start", "moment"), [("fork", "idle"), ("fork", "busy"), ("spawn", "idle")]
)
def test_ctrl_c_stops_workers_without_a_traceback(start, moment):
    Path("search.py").write_text(SCRIPT)
    done = subprocess.run(
        [sys.executable, "search.py", start, moment],
        capture_output=True,
        text=True,
        start_new_session=True,
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (128 + signal.SIGINT, "")
