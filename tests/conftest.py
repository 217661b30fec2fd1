import os

import pytest
from scratch import Project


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


@pytest.fixture(params=["plain", "fast"])
def either_path(request, monkeypatch):
    """Run a test on the plain bodies, and again with even the smallest image on the fast paths."""
    monkeypatch.setattr("histlab._fast.SMALL", {"plain": 2**20, "fast": 0}[request.param])


@pytest.fixture
def project(tmp_path):
    return Project.copied_to(tmp_path / "project")
