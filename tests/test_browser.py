"""A student's evening, in real JupyterLab started by the `histlab` command."""

import urllib.error

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from histlab.plots.style import encoded
from tools.browser import CURRENT, DIRECT, cell, command, drag, redrawn, settled

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)
GAMMA = ["from histlab import explorers", "explorers.gamma()"]


def index_of(page, text):
    cells = f"[...{CURRENT}.model.cells]"
    return page.evaluate(f"t => {cells}.findIndex(c => c.sharedModel.source.includes(t))", text)


def at_rest(picture):
    """The picture as the screen shows it, once its sharp copy has come."""
    picture.page.wait_for_function("img => img.naturalWidth == 1920", arg=picture.element_handle())
    return picture.screenshot()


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
        explorer = cell(page, where)
        picture, slider = explorer.locator("img.widget-image"), explorer.locator(".slider").first
        before, place = at_rest(picture), picture.bounding_box()
        with redrawn(picture):  # with the button still down
            slider.locator(".noUi-handle").hover()
            page.mouse.down()
            page.mouse.move(slider.bounding_box()["x"] + 100, slider.bounding_box()["y"], steps=4)
        page.mouse.up()
        assert at_rest(picture) != before and picture.bounding_box() == place
        command(page, "docmanager:save")

    assert "widget-view" not in (lab.folder / "notebooks" / name).read_text("utf-8")
    with lab.open(browser, name) as page:
        expect(cell(page, where).locator(".jp-RenderedImage img")).to_be_visible()


def test_after_a_fast_drag_the_picture_is_the_final_values(browser, lab):
    with lab.open(browser, lab.write("drag.ipynb", GAMMA)) as page:
        command(page, "notebook:run-all-cells")
        picture, slider = page.locator("img.widget-image"), page.locator(".slider")
        with redrawn(picture):
            page.get_by_role("button", name="γ = 2.2").click()
        with redrawn(picture):
            page.locator(".widget-readout").fill("4")
            page.keyboard.press("Enter")
        typed = at_rest(picture)
        with redrawn(picture):
            drag(page, slider, 0, steps=40)
            drag(page, slider, 1.1, steps=40)
        settled(page)
        assert at_rest(picture) == typed


@pytest.mark.slow
def test_a_30_mb_upload_and_then_a_bad_one(browser, lab):
    noise = np.random.default_rng(0).integers(0, 256, (3000, 3500, 3), np.uint8)
    large = encoded(Image.fromarray(noise), "PNG", compress_level=0)
    assert len(large) > 30 * 2**20

    def upload(name, content):
        with page.expect_file_chooser() as chooser:
            page.locator(".widget-upload").click()
        chooser.value.set_files({"name": name, "mimeType": "image/png", "buffer": content})

    with lab.open(browser, lab.write("upload.ipynb", GAMMA)) as page:
        command(page, "notebook:run-all-cells")
        picture, status = (
            page.locator("img.widget-image"),
            page.locator(".widget-html [role=status]"),
        )
        expect(status).to_contain_text("up to 100 MB")
        with redrawn(picture):
            upload("<b>$x_1$.png", large)
        expect(status).to_contain_text("3500×3000 pixels; colour turned to gray")
        expect(page.locator(".widget-dropdown option:checked")).to_have_text("upload/<b>$x_1$.png")
        last = at_rest(picture)
        upload("<i>notes.png", b"no picture at all")
        expect(status).to_contain_text("<i>notes.png: ")
        assert at_rest(picture) == last


def test_the_window_stays_fitted_once_the_page_has_its_new_range(browser, lab):
    levels = np.arange(29000, 30000, dtype=np.uint16).reshape(25, 40)
    Image.fromarray(levels).save(lab.folder / "data" / "thermal.png")
    cells = ["from histlab import explorers", "explorers.window()"]
    with lab.open(browser, lab.write("window.ipynb", cells)) as page:
        command(page, "notebook:run-all-cells")
        picture = page.locator("img.widget-image")
        with redrawn(picture):
            page.locator(".widget-dropdown select").select_option(label="data/thermal.png")
        at_rest(picture)
        # The 1% tails leave 29010..29989.
        assert page.locator(".widget-readout").all_inner_texts() == ["29500", "979"]
