import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
import sympy as sp

import methodlab as ml

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")


def test_every_choice_shows_a_method_or_a_reason():
    panel = ml.explore()
    for steps in (1, 7):
        panel._steps.value = steps
        for kind in panel._kind.options:
            panel._kind.value = kind
            expected = "Nothing to show" if panel.method is None else f"order {panel.method.order}"
            assert expected in panel._text.value
    panel._kind.value = "BDF"
    assert panel.method == ml.bdf(7) and "modulus 1.022" in panel._text.value


def test_a_familys_sliders_step_through_exact_rationals():
    panel = ml.explore(ml.family(2, 2))
    picture, (slider,) = panel._image.value, panel._sliders.values()
    slider.value = sp.Rational(-1, 3)
    assert panel.method.a[0] == sp.Rational(-1, 3) and panel._image.value != picture
    slider.value = sp.Integer(1)
    assert "double root" in panel._text.value


def test_a_method_can_be_typed_or_pasted():
    panel = ml.explore()
    panel._kind.value = "name or formula"
    assert panel.method == ml.method("ab2") and panel._typed in panel._controls.children
    panel._typed.value = "bdf3"
    assert panel.method == ml.bdf(3)
    panel._typed.value = "y_{n+1} = y_n + h f_n^2"
    assert panel.method is None and "Nothing to show" in panel._text.value


@pytest.fixture
def notebook_url(tmp_path):
    cell = nbformat.v4.new_code_cell("import methodlab as ml\nml.explore()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), "explore.ipynb")
    token, folders = (
        secrets.token_hex(),
        ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"),
    )
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--IdentityProvider.token={token}",
    ]
    environment = os.environ | dict.fromkeys(folders, str(tmp_path / "jupyter"))
    with open("server.log", "w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "notebook", *options], env=environment, stdout=log, stderr=log
        )
    try:
        while "is running at" not in Path("server.log").read_text():
            assert server.poll() is None, Path("server.log").read_text()
            time.sleep(0.2)
        (info,) = Path("jupyter").glob("jpserver-*.json")
        yield f"{json.loads(info.read_text())['url']}notebooks/explore.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(30)


@pytest.mark.skipif(not BROWSER and not os.environ.get("CI"), reason="needs chromium")
def test_moving_a_control_in_a_browser_changes_the_verdict(notebook_url):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER).new_page(
            viewport={"width": 1200, "height": 950}
        )
        with page.expect_websocket(lambda socket: "/api/kernels/" in socket.url, timeout=60_000):
            page.goto(notebook_url)
        expect(page.locator(".jp-NotebookKernelStatus-fade")).to_be_attached()  # the kernel is idle
        page.locator(".jp-Cell .cm-content").first.click()
        page.keyboard.press("Shift+Enter")
        panel = page.locator(".widget-htmlmath-content")
        expect(panel).to_contain_text("order 3")
        expect(panel).not_to_contain_text("not admissible")
        page.locator(".widget-dropdown select").select_option("Adams–Moulton")
        expect(panel).to_contain_text("not admissible")
        page.locator(".widget-dropdown select").select_option("Adams–Bashforth")
        expect(panel).to_contain_text("AB3")
        steps = page.locator(".noUi-base").first
        steps.click(position={"x": steps.bounding_box()["width"] * 6 / 9, "y": 1})  # m = 7
        expect(panel).to_contain_text("order 7")
        expect(panel).to_contain_text("not Schur")
        expect(panel.locator("mjx-container").first).to_be_visible()
