import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest

import methodlab as ml

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")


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
def test_a_method_is_moved_optimised_and_saved(notebook_url):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_page(viewport={"width": 1280, "height": 1400})
        hosts = set()
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        with page.expect_websocket(lambda socket: "/api/kernels/" in socket.url, timeout=60_000):
            page.goto(notebook_url)
        expect(page.locator(".jp-NotebookKernelStatus-fade")).to_be_attached()  # the kernel is idle
        page.locator(".jp-Cell .cm-content").first.click()
        page.keyboard.press("Shift+Enter")
        plane, verdict = page.locator(".methodlab-plane"), page.locator(".methodlab-verdict")
        expect(verdict).to_contain_text("Admissible")
        expect(page.locator("mjx-container").first).to_be_visible()

        plane.click(position={"x": 400, "y": 60})
        expect(verdict).to_contain_text("Not null stable")
        corner = plane.bounding_box()
        page.mouse.down()
        page.mouse.move(corner["x"] + 150, corner["y"] + 250, steps=40)
        page.mouse.up()
        expect(verdict).to_contain_text("Admissible")

        page.get_by_role("button", name="Optimise").click()
        expect(page.locator(".widget-textarea textarea")).to_have_value(re.compile("designed"))
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.get_by_text("Saved method.json")).to_be_visible()
    assert hosts <= {"127.0.0.1", None}
    saved = ml.method("method.json")
    assert saved.order == 3 and ml.worst_case(saved).constant < 1.26
