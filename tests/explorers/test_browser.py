"""A student's evening, in real JupyterLab started by the `histlab` command."""

import base64
import json
import urllib.error

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image
from playwright.sync_api import expect

from tests.support.frames import opened, png
from tests.support.pages import SET_UP, canvas, choose, knob, running, stretched, switch_to
from tools.browser import (
    CURRENT,
    DIRECT,
    cell,
    command,
    drag,
    jupyterlab,
    python,
    redrawn,
    settled,
    view_of,
)

pytestmark = pytest.mark.browser
FLAT = "explorers.threshold(np.repeat([[0, 100, 100, 255]], 4, axis=0).astype(np.uint8))"


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("stock"), "jupyterlab") as running:
        yield running


def index_of(page, text):
    cells = f"[...{CURRENT}.model.cells]"
    return page.evaluate(f"t => {cells}.findIndex(c => c.sharedModel.source.includes(t))", text)


def saved_output(page, lab):
    """The second cell's output, as it is on disk after Ctrl+S."""
    page.evaluate(f"""() => {{ window.saved = new Promise(done =>
      {CURRENT}.context.saveState.connect((_, state) => state == 'completed' && done())) }}""")
    page.keyboard.press("Control+s")
    page.evaluate("saved")
    notebook = json.loads((lab.folder / page.evaluate(f"{CURRENT}.context.path")).read_bytes())
    return notebook["cells"][1]["outputs"][0]["data"]


def test_the_server_needs_its_token_and_listens_on_loopback(lab):
    with pytest.raises(urllib.error.HTTPError, match="403") as refusal:
        DIRECT.open(f"{lab.url}/api/contents")
    refusal.value.close()
    assert (
        f"{lab.url}/lab/tree/notebooks/00-start" in (lab.folder.parent / "server.log").read_text()
    )


def test_a_lesson_runs_follows_the_hand_and_reopens_as_stills(browser, lab):
    name = "03-equalization.ipynb"
    with lab.open(browser, name) as page:
        command(page, "notebook:run-all-cells")
        outputs = page.evaluate(f"{CURRENT}.model.toJSON().cells.flatMap(c => c.outputs ?? [])")
        assert not [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"]
        expect(cell(page, index_of(page, "s_k = ")).locator("mjx-container")).to_be_visible()
        assert not page.locator("mjx-merror").count()

        where = index_of(page, "explorers.brightness_contrast")
        view, slider = view_of(page, where), cell(page, where).locator(".slider").first
        before, place = canvas(view), view.bounding_box()
        with redrawn(view):  # with the button still down
            slider.locator(".noUi-handle").hover()
            page.mouse.down()
            page.mouse.move(slider.bounding_box()["x"] + 200, slider.bounding_box()["y"], steps=4)
        page.mouse.up()
        assert canvas(view).mean() > before.mean() and view.bounding_box() == place
        command(page, "docmanager:save")

    assert "widget-view" not in (lab.folder / "notebooks" / name).read_text("utf-8")
    with lab.open(browser, name) as page:
        expect(cell(page, where).locator(".jp-RenderedImage img")).to_be_visible()


@pytest.mark.slow
def test_a_stock_server_saves_the_state_as_it_was_left_even_after_a_restart(browser, stock):
    def third_column(data):
        assert set(data) == {"image/png", "text/plain"}
        assert "Run this cell to make it live" in "".join(data["text/plain"])
        return opened(base64.b64decode(data["image/png"]))[280, 280, 0]

    with running(browser, stock, FLAT) as (page, view):
        assert third_column(saved_output(page, stock)) == 255
        drag(page, page.locator(".slider"), 0.9, steps=20)
        assert third_column(saved_output(page, stock)) == 0
        knob(view, "divider").press("End")
        page.locator(".jp-InputPrompt").last.click()
        page.wait_for_timeout(3000)  # a student's way to the menu
        page.evaluate(f"{CURRENT}.sessionContext.restartKernel()")
        expect(view.locator(".histlab-error")).to_contain_text("Run this cell to make it live")
        icons = """parts => parts.filter(part => {
          const icon = getComputedStyle(part, '::before');
          return icon.content != 'none' && icon.display != 'none'})"""
        gone = page.locator(".jupyter-widgets-disconnected")
        assert gone.count() > 3 and not gone.evaluate_all(icons)
        assert third_column(saved_output(page, stock)) == 100


@pytest.mark.slow
def test_a_stock_server_takes_100_mb_refuses_more_and_keeps_it_for_the_next_run(
    browser, stock, tmp_path
):
    noise = np.random.default_rng(0).integers(0, 2**16, (7000, 7400), np.uint16)
    noise[:3500] = 40 * 257
    np.save(large := tmp_path / "large.npy", noise)
    (too_large := tmp_path / "more.npy").write_bytes(large.read_bytes().ljust(100 * 2**20 + 1))
    assert large.stat().st_size > 100 * 10**6
    with running(browser, stock, "e = explorers.bins()\ne") as (page, view):
        menu = page.locator(".widget-dropdown option:checked")
        choose(page, view, "", too_large)
        expect(view).to_contain_text("more.npy is 101 MB, and the limit is 100 MB")
        choose(page, view, "", large)
        page.wait_for_function("document.querySelector('.histlab-progress').position > 0.1")
        expect(view).to_contain_text("7400×7000 pixels")
        assert (canvas(view)[:200] == 40).all()
        choose(page, view, "<i>notes.png", b"no picture at all")
        expect(view).to_contain_text("<i>notes.png: ")
        page.evaluate(f"({CURRENT}).content.activeCellIndex = 1")
        command(page, "notebook:run-cell")
        expect(view_of(page, 1).locator(".histlab-note")).to_contain_text("7400×7000 pixels")
        expect(menu).to_have_text("upload/large.npy")
        assert python(page, "", "int(e.picker.photo.pixels[-1, -1])") == noise[-1, -1] >> 8
        page.evaluate(
            f"{CURRENT}.model.cells.get(1).sharedModel.setSource('explorers.bins(\"text\")')"
        )
        command(page, "notebook:run-cell")
        expect(menu).to_have_text("text")
        expect(page.locator("option", has_text="upload/large.npy")).to_have_count(1)


@pytest.mark.slow
def test_a_file_can_be_dropped_or_pasted(browser, lab):
    image = np.arange(12, dtype=np.uint8).reshape(3, 4) * 20
    permissions = ["clipboard-read", "clipboard-write"]
    with running(browser, lab, "explorers.bins()", permissions=permissions) as (page, view):
        file = "bytes => new File([new Uint8Array(bytes)], '<b>$x$.png', {type: 'image/png'})"
        dropped = page.evaluate_handle(
            f"bytes => {{ const d = new DataTransfer(); d.items.add(({file})(bytes)); return d }}",
            list(png(image)),
        )
        view.dispatch_event("drop", {"dataTransfer": dropped})
        expect(page.locator(".widget-dropdown option:checked")).to_have_text("upload/<b>$x$.png")
        expect(view.locator(".histlab-note")).to_contain_text("4×3")
        assert_array_equal(canvas(view), stretched(image, canvas(view).shape))
        view.locator("canvas").first.click()
        item = f"new ClipboardItem({{'image/png': ({file})(bytes)}})"
        page.evaluate(f"bytes => navigator.clipboard.write([{item}])", list(png(image.T)))
        page.keyboard.press("Control+v")
        expect(view.locator(".histlab-note")).to_contain_text("3×4")
        assert_array_equal(canvas(view), stretched(image.T, canvas(view).shape))
        assert page.evaluate(f"{CURRENT}.model.cells.length") == 2


@pytest.mark.slow
def test_the_window_stays_fitted_once_the_page_has_its_new_range(browser, lab):
    levels = np.arange(29000, 30000, dtype=np.uint16).reshape(25, 40)
    Image.fromarray(levels).save(lab.folder / "data" / "thermal.png")
    with running(browser, lab, "explorers.window()") as (page, view):
        with redrawn(view):
            page.locator(".widget-dropdown select").select_option(label="data/thermal.png")
        settled(page)
        # The 1% tails leave 29010..29989.
        assert page.locator(".widget-readout").all_inner_texts() == ["29500", "979"]


def test_the_solver_and_practice_follow_the_keys_and_are_saved_as_text(window, lab):
    cells = [SET_UP, "hl.solver()", 'hl.practice("statistics", 3)']
    switch_to(window, lab.write("forms.ipynb", cells))
    command(window, "notebook:run-all-cells")
    solver = cell(window, 1)
    solver.get_by_label("count at level 0").first.click()
    window.keyboard.type("x")  # which would cut the cell, if the notebook got it
    expect(solver).to_contain_text("is not a number")
    solver.locator("[name=paste]").fill("Q3. Equalize 790 1023 850 656 329 245 122 81 (5 marks)")
    expect(solver).to_contain_text("the LUT is 1, 3, 5, 6, 6, 7, 7, 7")
    expect(solver.locator(".histlab-tile:visible")).to_have_count(3)
    cell(window, 2).locator("td input").first.click()
    window.keyboard.type("5\n")  # its first count is 1 of 20
    expect(cell(window, 2)).to_contain_text("These are percentages.")
    assert set(saved_output(window, lab)) == {"text/markdown", "text/plain"}
