import os
import shutil
import subprocess

import pytest
from selenium import webdriver

from tests.support.scratch import Project


@pytest.fixture(scope="module")
def browser():
    from tools.browser import CHROMIUM, chromium

    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium on PATH")
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    from tools.browser import jupyterlab

    with jupyterlab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="module")
def _open_window(browser, lab):
    with lab.open(browser, "guide.ipynb") as page:
        yield page


@pytest.fixture
def window(_open_window):
    """One JupyterLab page for a module's tests, since loading one takes longer than most do."""
    _open_window.set_viewport_size({"width": 1366, "height": 768})
    _open_window.emulate_media(reduced_motion="no-preference")
    return _open_window


@pytest.fixture
def firefox():
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not (program and (driver := shutil.which("geckodriver"))):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Firefox and geckodriver on PATH")
    options = webdriver.FirefoxOptions()
    options.binary_location = program
    options.add_argument("-headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(driver)) as running:
        running.set_window_size(1366, 860)
        running.set_script_timeout(180)
        yield running


@pytest.fixture
def webkit():
    """Safari's engine. It has no mode without a window, so it gets a screen of its own."""
    if not ((driver := shutil.which("WebKitWebDriver")) and shutil.which("Xvfb")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "no WebKitWebDriver and Xvfb on PATH"
        )
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            env = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}"}
            service = webdriver.WebKitGTKService(driver, env=env)
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as running:
                running.set_window_size(1366, 860)
                yield running
        finally:
            screen.terminate()


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    from tools.hosting import built

    if not shutil.which("node"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the web edition needs Node.js")
    return built(tmp_path_factory.mktemp("web"))


@pytest.fixture
def host(site):
    from tools.hosting import hosted

    with hosted(site) as running:
        yield running


@pytest.fixture(params=["plain", "fast"])
def either_path(request, monkeypatch):
    """Run a test on the plain bodies, and again with even the smallest image on the fast paths."""
    monkeypatch.setattr("histlab._fast.SMALL", {"plain": 2**20, "fast": 0}[request.param])


@pytest.fixture
def project(tmp_path):
    return Project.copied_to(tmp_path / "project")
