"""A lecture: every slide of every notebook on a projector, and the keys of a clicker."""

import os
import re

import pytest
from playwright.sync_api import expect

from histlab.files.folders import SHIPPED
from tests.support.pages import chart, running_in, switch_to
from tests.support.scratch import cells_of
from tools.browser import CURRENT, cell, command, drag, redrawn, settled, spot, stroke

pytestmark = [pytest.mark.browser, pytest.mark.slow]
NOTEBOOKS = sorted(path.name for path in SHIPPED.glob("notebooks/*.ipynb"))
LIVE = r"(?m)^(import histlab|from histlab import|IMAGE =|explorers\.|hl\.explore\()"
ERRORS = "mjx-merror, [data-mime-type$='stderr'], .jupyter-widgets-error-widget"

# Whatever is on the slide but off the screen; whether it is too small; whether it has no heading.
FAULTS = """() => {
  const shown = [...document.querySelectorAll('.histlab-show .histlab-on')];
  const parts = `img, table, mjx-math, p, li, h1, h2, pre, .cm-line, .widget-inline-hbox,
    button, .histlab-tile, .histlab-note`;
  const slide = shown[0].closest('.jp-WindowedPanel-viewport'), faults = [];
  for (const part of shown.flatMap(cell => [...cell.querySelectorAll(parts)])) {
    const box = part.getBoundingClientRect();
    const outside = box.top < 0 || box.bottom > innerHeight || box.right > innerWidth;
    let scrolls = false;
    for (let up = part; !part.closest('.histlab-explorer') && up != slide; up = up.parentElement)
      if (getComputedStyle(up).overflowX != 'visible')
        scrolls ||= up.scrollWidth > up.clientWidth + 1;
    if (box.height && (outside || scrolls))
      faults.push(`${part.tagName} to ${box.right | 0}, ${box.bottom | 0}`);
  }
  const size = slide.currentCSSZoom * 720 / innerHeight;
  const {width, height} = slide.getBoundingClientRect();
  if (size < 0.8) faults.push(`text at ${size} of its usual size`);
  if (width * height < 0.4 * innerWidth * innerHeight && size < 1.7) faults.push(`${height} high`);
  if (shown.some(cell => cell.querySelector('.jp-Placeholder')?.offsetHeight))
    faults.push('folded code');
  for (const label of slide.querySelectorAll('.histlab-on :is(.histlab-axes text, .widget-label)'))
    if (parseFloat(getComputedStyle(label).fontSize) * size < 18) faults.push('small labels');
  if (!slide.dataset.histlabHeading && !shown[0].querySelector('h1, h2, h3'))
    faults.push('no heading');
  const opening = shown[0].querySelector('h2:only-child') ? shown[1] : shown[0];
  if (opening?.matches('.jp-CodeCell:not([data-histlab-caption], :has(.histlab-view))'))
    faults.push('no caption');
  return faults;
}"""


def slides_of(name):
    """For each slide, the indices of its cells."""
    slides = []
    for index, each in enumerate(cells_of(SHIPPED / "notebooks" / name)):
        kind = each["metadata"]["slideshow"]["slide_type"]
        if kind == "slide":
            slides.append([index])
        elif kind != "skip":
            slides[-1].append(index)
    return slides


def start(page, index):
    cell(page, index).locator(".jp-InputPrompt").click()
    page.locator("[data-command='histlab:slides']:visible").click()


def now_at(page):
    return int(page.locator(".histlab-show").get_attribute("data-histlab-cell"))


def open_with_live_explorers(page, name):
    """The other cells keep their stored outputs, which nbval compares with fresh ones."""
    switch_to(page, name)
    for index, each in enumerate(cells_of(SHIPPED / "notebooks" / name)):
        if each["cell_type"] == "code" and re.search(LIVE, "".join(each["source"])):
            page.evaluate(f"i => {{ ({CURRENT}).content.activeCellIndex = i }}", index)
            command(page, "notebook:run-cell")
    settled(page)


# Each explorer is live once, in the explorers' notebook. Both screens have one shape, so one
# lesson is enough for the larger.
@pytest.mark.parametrize(
    ("name", "height", "is_live"),
    [*((name, 720, name == "explorers.ipynb") for name in NOTEBOOKS), (NOTEBOOKS[3], 1080, True)],
)
def test_every_slide_fits_and_every_slider_redraws(window, name, height, is_live):
    page, faults, shots = window, {}, os.environ.get("HISTLAB_SCREENSHOTS")
    page.set_viewport_size({"width": height * 16 // 9, "height": height})
    if is_live:
        open_with_live_explorers(page, name)
    else:
        switch_to(page, name)
    start(page, 0)
    here, cells = page.locator(".histlab-on"), cells_of(SHIPPED / "notebooks" / name)
    for number, slide in enumerate(slides_of(name), 1):
        for index in slide:
            if cells[index]["metadata"]["slideshow"]["slide_type"] == "-":
                continue  # it came with the cell before
            if index:
                arrow = "Space" if page.locator("[role=slider]:focus").count() else "ArrowRight"
                page.keyboard.press(["Space", arrow, "PageDown"][number % 3])
            assert now_at(page) == index
        explorers = sum(is_live and "to make it live" in str(cells[index]) for index in slide)
        expect(here.locator(".histlab-view[data-frame]")).to_have_count(explorers)
        settled(page)
        if found := page.evaluate(FAULTS):
            faults[f"slide {number}, cells {slide}"] = found[-1]
        assert not here.locator(ERRORS).count()
        if shots:
            page.screenshot(path=f"{shots}/{height}-{name[:2]}-{number:02}.png")
        if explorers:
            for slider in here.locator(".slider:visible").all():
                drag_to_both_ends(page, here, slider)
    assert not faults
    style = page.add_style_tag(content=".histlab-on {translate: 0 2000px}")
    seen = page.evaluate(FAULTS)
    style.evaluate("style => style.remove()")
    assert seen, "the check cannot see a slide that is cut off"


def drag_to_both_ends(page, slide, slider):
    """It leaves the focus on the slider, for the key that comes next."""
    view, handle = slide.locator(".histlab-view"), slider.locator(".noUi-handle")
    slide.get_by_role("button", name="Reset").click()
    settled(page)
    place = view.locator(".histlab-panels").bounding_box()
    at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    for end in (0, 1) if at_top else (1, 0):
        with redrawn(view):
            drag(page, slider, end, steps=2)
        assert view.locator(".histlab-panels").bounding_box() == place
        expect(view.locator(".histlab-error")).to_be_empty()


def test_keys_step_exactly_once_whatever_was_touched_last(window):
    name = "07-adaptive-equalization.ipynb"
    sources = [str(each["source"]) for each in cells_of(SHIPPED / "notebooks" / name)]
    at, slides = next(i for i, s in enumerate(sources) if "explorers.tiles" in s), slides_of(name)
    before, after = (slides[slides.index([at]) + n] for n in (-1, 1))
    page = window
    open_with_live_explorers(page, name)
    cells = page.evaluate(f"{CURRENT}.model.sharedModel.cells.map(c => c.source)")
    start(page, at + 1)  # a cell that the show skips
    assert now_at(page) == at
    here = page.locator(".histlab-on")
    picture, counted = here.locator("canvas").first, chart(here, "histogram, before")
    touches = [
        lambda: drag(page, here.locator(".slider").first, 0.5),
        lambda: here.get_by_role("checkbox").click(),
        lambda: here.get_by_role("button", name="Reset").click(),
        lambda: here.get_by_label("border").focus(),
        lambda: stroke(page, spot(here.get_by_label("divider")), spot(picture, 0.3)),
        lambda: stroke(page, spot(counted, 0.2), spot(counted, 0.4)),
    ]
    keys = {"PageDown": after[0], "Space": after[0], "ArrowRight": after[0]}
    keys |= {"PageUp": before[-1], "ArrowLeft": before[-1]}
    for touch in touches:
        for key, index in keys.items():
            touch()
            if key.startswith("Arrow") and page.locator("[role=slider]:focus").count():
                continue  # see the next test
            page.keyboard.press(key)
            assert now_at(page) == index, key
            page.keyboard.press("PageUp" if index > at else "PageDown")
            assert now_at(page) == at
    readout = here.locator(".widget-readout").first
    expect(readout).to_have_text("64")
    readout.click()  # in a text, only a clicker's keys step
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Shift+Tab")  # and a slider that Tab has reached keeps its arrows
    page.keyboard.press("ArrowRight")
    expect(readout).to_have_text("65")
    page.keyboard.press("PageDown")
    for key in ["b", "b", "a", "d", "d", "x", "m", "Enter", "F5"]:
        page.keyboard.press(key)
    assert now_at(page) == after[0]
    page.keyboard.press("Escape")
    expect(page.locator(".histlab-show")).to_have_count(0)
    expect(page.locator(".jp-Cell.jp-mod-active")).to_be_in_viewport()
    assert page.evaluate(f"{CURRENT}.content.activeCellIndex") == after[0]
    assert page.evaluate(f"{CURRENT}.model.sharedModel.cells.map(c => c.source)") == cells


def test_a_clicked_knob_keeps_its_arrows_and_a_held_one_is_let_go(window):
    name, page = "06-otsu.ipynb", window
    sources = [str(each["source"]) for each in cells_of(SHIPPED / "notebooks" / name)]
    open_with_live_explorers(page, name)
    start(page, next(i for i, source in enumerate(sources) if "explorers.threshold" in source))
    at, here = now_at(page), page.locator(".histlab-on")
    readout = here.locator(".widget-readout")
    for knob in (here.locator(".histlab-knob").first, here.locator(".noUi-handle")):
        settled(page)
        knob.click()
        settled(page)
        t = int(readout.inner_text())
        page.keyboard.press("ArrowRight")
        expect(readout).to_have_text(str(t + 1))
        assert now_at(page) == at

        page.mouse.move(*spot(knob))
        page.mouse.down()
        page.keyboard.press("PageDown")
        page.mouse.move(900, 300, steps=4)
        page.mouse.up()
        page.keyboard.press("PageUp")
        settled(page)
        expect(here.locator(".histlab-error")).to_be_empty()
        expect(readout).to_have_text(str(t + 1))


def test_a_show_stays_with_its_notebook(window, lab):
    with running_in(window, lab, "explorers.bins()") as (page, _):
        start(page, 1)
        expect(page.locator(".histlab-show .histlab-view")).to_be_in_viewport()
        command(page, "docmanager:open", path="notebooks/guide.ipynb")
        expect(page.locator(".histlab-show")).to_have_count(0)
        expect(page.get_by_role("heading", level=1).last).to_be_in_viewport()


@pytest.mark.parametrize("mode", ["as it comes", "full"])
def test_a_show_that_starts_at_once_has_its_last_slides_and_can_be_run(browser, lab, mode):
    with lab.open(browser, "06-otsu.ipynb") as page:
        if mode == "full":
            page.evaluate(f"""() => {{ const notebook = {CURRENT}.content;
              notebook.notebookConfig = {{...notebook.notebookConfig, windowingMode: 'full'}} }}""")
        command(page, "histlab:slides")
        page.keyboard.press("End")
        expect(page.locator(".histlab-on", has_text="explorers.classes")).to_be_in_viewport()
        expect(page.locator(".histlab-on img")).to_be_in_viewport()
        page.get_by_role("button", name="Run all", exact=True).click()
        expect(page.locator(".histlab-on .histlab-note")).to_be_in_viewport()
        page.keyboard.press("Escape")
        expect(page.locator(".jp-Cell.jp-mod-active .histlab-view")).to_be_in_viewport()
