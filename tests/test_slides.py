"""Every slide of every notebook, on a 1280 by 720 projector."""

import json
import os

import pytest

from histlab.files.folders import SHIPPED
from tools.browser import CURRENT, cell, command, drag, redrawn, settled

pytestmark = [pytest.mark.browser, pytest.mark.slow]
NOTEBOOKS = sorted(path.name for path in SHIPPED.glob("notebooks/*.ipynb"))

# Whatever is on the slide but off the screen, or has to be scrolled to be seen.
CUT_OFF = """() => {
  const shown = [...document.querySelectorAll('.jp-Notebook .jp-Cell.jp-deck-mod-onscreen')];
  const parts = 'img, table, mjx-math, p, li, h1, h2, pre, .cm-line, .widget-inline-hbox, button';
  const frame = document.querySelector('.jp-Deck .jp-WindowedPanel-outer').getBoundingClientRect();
  const top = Math.max(frame.top, 0) - 1, bottom = Math.min(frame.bottom, innerHeight) + 1;
  const faults = shown.length ? [] : ['an empty slide'];
  for (const cell of shown) {
    const edge = cell.getBoundingClientRect();
    for (const part of cell.querySelectorAll(parts)) {
      const box = part.getBoundingClientRect();
      const outside = box.top < top || box.bottom > bottom || box.right > edge.right + 1;
      const scrolls = part.matches('.cm-line, pre') && part.scrollWidth > part.clientWidth + 1;
      if (box.height && (outside || scrolls))
        faults.push(`${part.tagName} to ${box.right | 0}, ${box.bottom | 0}`);
    }
  }
  return faults;
}"""


def slides_of(name):
    """For each slide, the indices of its cells."""
    slides = []
    for index, each in enumerate(json.loads((SHIPPED / "notebooks" / name).read_bytes())["cells"]):
        kind = each["metadata"]["slideshow"]["slide_type"]
        if kind == "slide":
            slides.append([index])
        elif kind != "skip":
            slides[-1].append(index)
    return slides


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_slide_fits_and_every_slider_redraws(browser, lab, name):
    with lab.open(browser, name) as page:
        command(page, "deck:stop")  # the extension remembers that it was presenting
        command(page, "notebook:run-all-cells")
        page.set_default_timeout(30_000)
        settled(page)  # Run All ends by scrolling to the last cell
        cell(page, 0).click()
        page.locator("[data-command='deck:toggle']:visible").click()
        page.locator("[data-windowed-list-index='0'].jp-deck-mod-onscreen").wait_for()
        faults, shots = {}, os.environ.get("HISTLAB_SCREENSHOTS")
        for number, slide in enumerate(slides_of(name), 1):
            for index in slide:
                if index:
                    page.keyboard.press(["Space", "ArrowRight", "PageDown"][number % 3])
                page.wait_for_function(f"{CURRENT}.content.activeCellIndex == {index}")
            here = page.locator(".jp-Cell.jp-deck-mod-onscreen")
            settled(page)
            if found := page.evaluate(CUT_OFF):
                faults[f"slide {number}, cells {slide}"] = found[-1]
            assert not here.locator("mjx-merror, [data-mime-type$='stderr']").count()
            assert not here.locator(".jupyter-widgets-error-widget").count()
            if shots:
                page.screenshot(path=f"{shots}/{name[:2]}-{number:02}.png")
            for slider in here.locator(".slider:visible").all():
                drag_to_both_ends(page, here, slider)
        assert not faults
        page.keyboard.press("ArrowLeft")
        page.wait_for_function(f"{CURRENT}.content.activeCellIndex < {index}")
        page.set_viewport_size({"width": 1280, "height": 40})
        assert page.evaluate(CUT_OFF), "the check cannot see a slide that is cut off"


def drag_to_both_ends(page, slide, slider):
    picture = slide.locator("img.widget-image")
    place, handle = picture.bounding_box(), slider.locator(".noUi-handle")
    at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    for end in (0, 1) if at_top else (1, 0):
        with redrawn(picture):
            drag(page, slider, end, steps=2)
        assert picture.bounding_box() == place
        assert "Error" not in slide.locator("[role=status]").inner_text()
    slide.get_by_role("button", name="Reset").click()
    settled(page)
    picture.click()  # which gives the keys back to the slides
