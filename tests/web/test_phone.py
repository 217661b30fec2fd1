"""The web edition on a phone: explorers that fit, swipes, the outline, and work that is kept."""

import numpy as np
import pytest
from playwright.sync_api import expect

import histlab as hl
from tests.support.pages import chart
from tests.support.reader import live, painted, reading, saved
from tools.browser import spot

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.fixture
def page(browser, host):
    with reading(browser, host, 390, 844, has_touch=True, is_mobile=True) as opened:
        yield opened


def swipe(page, start, by):
    session = page.context.new_cdp_session(page)
    for i, part in enumerate(np.linspace(0, 1, 12)):
        x, y = np.add(start, part * np.array(by))
        touch = {"type": "touchMove" if i else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        session.send("Input.dispatchTouchEvent", touch)
        painted(page)
    page.wait_for_timeout(200)  # so that it does not fling
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_timeout(400)


def test_every_explorer_has_its_controls_picture_and_readout_on_one_screen(page):
    page.context.route("**/worker.js", lambda route: route.fulfill(content_type="text/javascript"))
    for name in sorted(set(hl.explorers.__all__) - {"explore"}):
        page.goto(f"explorers/{name}.html")
        page.locator(".histlab-view[data-frame]").wait_for(state="attached")
        top = page.locator(".controls").bounding_box()["y"]
        assert spot(page.locator(".histlab-readout"), 0, 1)[1] - top <= 844 - 38, name
        for plot in page.locator(".histlab-tile:not([hidden]) .histlab-plot").all():
            assert plot.evaluate("plot => plot.offsetHeight") >= 90, name


def test_a_swipe_scrolls_and_a_drag_draws_and_the_other_charts_are_a_tap_away(page):
    page.goto("notebooks/02-point-transforms.html")
    box = live(page, "any_curve")
    readout, table = box.locator(".histlab-readout"), chart(box, "LUT")
    before = readout.inner_text()
    for part, across in [
        (table, 0.2),
        (box.locator("canvas").first, 0.3),
        (box.get_by_label("divider"), 0.5),
    ]:
        box.evaluate("box => box.scrollIntoView()")
        top = page.evaluate("scrollY")
        swipe(page, spot(part, across, 0.3), (18, -150))
        assert page.evaluate("scrollY") > top + 100
    assert readout.inner_text() == before and not box.locator(".histlab-region").count()
    expect(box.get_by_label("divider")).to_have_attribute("aria-valuenow", "50")
    swipe(page, spot(table, 0.1, 0.2), (120, 30))
    expect(readout).to_contain_text("does not keep")
    box.get_by_role("button", name="histogram, after").tap()
    expect(chart(box, "histogram, after").locator(".histlab-bars")).to_be_visible()
    expect(table).to_be_hidden()

    box = live(page, "gamma")
    box.evaluate("box => box.scrollIntoView()")
    swipe(page, spot(box.locator("[type=range]"), 0.8), (0, -100))
    expect(box.get_by_label("as a number")).to_have_value("0.50")
    box.evaluate("box => box.scrollIntoView()")
    swipe(page, spot(box.locator("[type=range]"), 0.2), (250, 10))
    expect(box.get_by_label("as a number")).to_have_value("4.00")


def test_the_outline_marks_the_place_at_every_width(page):
    page.goto("notebooks/19-back-projection.html")
    bar = page.locator(".outline summary")
    bar.tap()
    page.locator(".outline").get_by_role("link", name="Key points").tap()
    expect(bar).to_contain_text("Key points")
    expect(page.locator(".outline ol")).to_be_hidden()
    assert 0 < page.locator("#key-points").bounding_box()["y"] - spot(bar, 0, 1)[1] < 40
    for width in (900, 1440):
        page.set_viewport_size({"width": width, "height": 700})
        page.locator("#exercises").evaluate("heading => heading.scrollIntoView()")
        marked = bar if width < 1180 else page.locator(".side [aria-current=location]")
        expect(marked).to_contain_text("Exercises")
        expect(marked).to_be_in_viewport()


@pytest.mark.parametrize("granted", [False, True])
def test_work_is_one_tap_from_a_file_unless_the_browser_promises_to_keep_it(page, granted):
    page.add_init_script(f"""
      navigator.storage.persist = async () => sessionStorage.kept = {int(granted)};
      navigator.storage.persisted = async () => sessionStorage.kept == 1""")
    page.goto("notebooks/06-otsu.html")
    button, answer = page.locator("#unexported"), page.locator("#answer-between_by_hand input")
    expect(button).to_be_hidden()
    answer.fill("2.94")
    page.wait_for_function("'kept' in sessionStorage")
    if granted:
        return expect(button).to_be_hidden()
    expect(button).to_be_in_viewport()
    page.goto("solver.html")
    assert saved(page, button)["answers"]["between_by_hand"]["text"] == "2.94"
    expect(button).to_be_hidden()
    page.go_back()
    expect(button).to_be_hidden()
    answer.fill("2.95")
    expect(button).to_be_in_viewport()
