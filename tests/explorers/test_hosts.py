"""The explorers in Notebook 7, on Colab's versions, and in Firefox."""

import base64
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

import histlab as hl
from tests.course.test_colab import COLAB, on_colabs_python
from tests.support.frames import opened, png
from tests.support.pages import at_levels, canvas, chart, choose, halves, knob, running, type_beside
from tools.browser import CURRENT, command, drag, jupyterlab, python, settled, spot, stroke, view_of

pytestmark = [pytest.mark.browser, pytest.mark.slow]
CAMERA = hl.load("camera")
CELLS = ["explorers.clahe()", "explorers.equalization_steps()", "e = explorers.threshold()\ne"]


def use_every_kind_of_control(page, view):
    stroke(page, spot(knob(view, "threshold")), at_levels(chart(view, "histogram, image"), 150))
    expect(page.locator(".widget-readout").last).to_have_text("150")
    drag(page, page.locator(".widget-slider .slider").last, 1.1)
    expect(view.locator(".histlab-readout")).to_contain_text("t = 255")
    page.get_by_role("button", name="Reset").last.click()
    expect(view.locator(".histlab-readout")).to_contain_text("t = 50")
    assert_array_equal(canvas(view), halves(CAMERA, 255 * (CAMERA > 50), canvas(view).shape))
    choose(page, view, "mine.png", png(CAMERA[:100, :200] | 128))
    expect(view.locator(".histlab-note")).to_contain_text("200×100")
    settled(page)
    assert python(page, "", "e.values") == {"t": int((CAMERA[:100, :200] | 128).min())}
    view = view_of(page, 2)
    page.locator(".histlab-count input").first.select_text()
    page.keyboard.type("12.5\n")
    expect(view.locator(".histlab-error")).to_contain_text('not "12.5"')
    view = view_of(page, 1)
    type_beside(page, "clip limit", "8\n")
    expect(view.locator(".histlab-readout")).to_contain_text("limit 8:")


def test_notebook_7(browser, tmp_path):
    with jupyterlab(tmp_path, "notebook") as lab, running(browser, lab, *CELLS) as (page, view):
        assert page.evaluate("jupyterapp.name") == "Jupyter Notebook"
        use_every_kind_of_control(page, view)
        command(page, "histlab:slides")
        expect(page.locator(".histlab-show")).to_be_visible()


@pytest.mark.install
@on_colabs_python
def test_colabs_versions(browser, tmp_path):
    old = tmp_path / "old"
    packages = [f"{name}=={version}" for name, version in COLAB.items()]
    packages += [
        "jupyterlab_widgets==1.1.11",
        "ipython_genutils",
        "backcall",
        "pickleshare",
        "decorator",
    ]
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", old]
    subprocess.run([*pip, *packages], check=True)
    paths = {"PYTHONPATH": str(old), "JUPYTER_PATH": str(old / "share/jupyter")}
    with (
        jupyterlab(tmp_path, "jupyterlab", **paths) as lab,
        running(browser, lab, *CELLS) as (page, view),
    ):
        for name, version in COLAB.items():
            assert python(page, f"import {name}", f"{name}.__version__") == version
        expect(page.locator(".ui-slider-handle").last).to_be_visible()  # its own sliders, too
        use_every_kind_of_control(page, view)


def test_a_lesson_in_firefox(firefox, lab):
    def run(script, *arguments):
        return firefox.execute_script(f"return {script}", *arguments)

    def wait_for(script):
        return WebDriverWait(firefox, 120).until(lambda _: run(script))

    firefox.get(lab.address("06-otsu.ipynb"))
    wait_for(f"{CURRENT}?.sessionContext?.session?.kernel?.status == 'idle'")
    run("jupyterapp.commands.execute('notebook:run-all-cells').then(() => 0)")
    cells = run(f"{CURRENT}.model.toJSON().cells")
    assert not [o for c in cells for o in c.get("outputs", []) if o["output_type"] == "error"]
    index = next(i for i, cell in enumerate(cells) if "explorers.threshold" in cell["source"])
    run(f"({CURRENT}).content.activeCellIndex = {index}")
    run("jupyterapp.commands.execute('histlab:slides').then(() => 0)")
    on = "document.querySelector('.histlab-on {}')".format
    grip = wait_for(on(".histlab-view[data-frame] .histlab-knob"))
    hand = webdriver.ActionChains(firefox)
    hand.click_and_hold(grip).move_by_offset(60, 0).move_by_offset(60, 5).release().perform()
    hand.move_to_element(run(on(".histlab-hint"))).pause(1).perform()
    t = int(run(f"{on('.widget-readout')}.textContent"))
    assert 90 < t < 150
    wait_for(f"{on('.histlab-readout')}.textContent.startsWith('t = {t}:')")
    seen = opened(base64.b64decode(run(f"{on('canvas')}.toDataURL()").partition(",")[2]))[..., :3]
    assert np.array_equal(seen, halves(CAMERA, 255 * (t < CAMERA), seen.shape))
    assert run(f"{on('.histlab-note')}.getBoundingClientRect().bottom <= innerHeight")
    counter = "parseInt(document.querySelector('.histlab-bar span').textContent)"
    before = run(counter)
    hand.click(run(on(".noUi-handle"))).send_keys(webdriver.Keys.PAGE_DOWN).perform()
    assert run(counter) == before + 1
    run("jupyterapp.serviceManager.sessions.shutdownAll()")
