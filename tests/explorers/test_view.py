"""The explorers in Chromium: what is on the screen, and what mouse, finger and keys do to it."""

import os
import re

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from playwright.sync_api import expect

import histlab as hl
from histlab import explorers
from histlab.files.folders import SHIPPED
from tests.support.frames import opened
from tests.support.pages import (
    at_levels,
    canvas,
    chart,
    halves,
    knob,
    running,
    running_in,
    stretched,
    type_beside,
)
from tools.browser import CURRENT, command, drag, python, redrawn, settled, spot, stroke, view_of

pytestmark = pytest.mark.browser
CAMERA, K = hl.load("camera"), np.arange(256)
AXE = SHIPPED / "web/node_modules/axe-core/axe.min.js"
ALL = [f"explorers.{name}()" for name in explorers.__all__ if name != "explore"]
ALL.append('hl.explore(hl.gamma, "coins", exponent=(0.2, 3.0))')

# Text that is too small, that its box cuts off, or that lies outside the explorer.
BAD_TEXT = """view => {
  const whole = view.closest('.histlab-explorer'), edge = whole.getBoundingClientRect();
  return [...whole.querySelectorAll('*')].filter(part => {
    const box = part.getBoundingClientRect(), svg = part instanceof SVGElement;
    if (!box.width || ![...part.childNodes].some(node => node.data?.trim())) return false;
    return parseFloat(getComputedStyle(part).fontSize) < 12
      || (!svg && part.scrollWidth > part.clientWidth + 1 && part.clientWidth)
      || box.right > edge.right + 1 || box.left < edge.left - 1;
  }).map(part => part.textContent);
}"""


def through(*corners):
    xs, ys = np.transpose([(0, 0), *corners, (255, 255)])
    return np.floor(np.interp(K, xs, ys) + 0.5 + 1e-9).astype(int)


def corners_of(page):
    return np.rint(255 * np.reshape(python(page, "", "list(e.values.values())"), (2, 2)))


def test_the_breakpoints_follow_mouse_and_keys_and_the_canvas_holds_pythons_levels(browser, lab):
    with running(browser, lab, "e = explorers.breakpoints()\ne") as (page, view):
        table, place = chart(view, "LUT"), view.bounding_box()
        stroke(page, spot(knob(view, "breakpoint 1")), at_levels(table, 30, 200), steps=30)
        page.keyboard.press("Shift+ArrowDown")  # straight after the drag
        page.keyboard.type("xmadd")  # which to the notebook would be commands
        stroke(page, at_levels(table, 230, 240), at_levels(table, 100, 20), steps=30)
        settled(page)
        corners = corners_of(page)
        assert np.abs(corners - [[30, 190], [100, 20]]).max() <= 1
        readouts = page.locator(".widget-readout").all_inner_texts()
        assert readouts == [f"{level / 255:.4f}" for level in corners.ravel()]
        seen = canvas(view)
        assert_array_equal(seen, halves(CAMERA, through(*corners)[CAMERA], seen.shape))
        assert view.bounding_box() == place and page.evaluate(f"{CURRENT}.model.cells.length") == 2
        page.locator(".widget-readout").nth(1).select_text()
        page.keyboard.type("0,6\n")
        expect(page.locator(".widget-readout").nth(1)).to_have_text("0.6000")

        drag(page, page.locator(".slider").nth(1), 1.1, steps=40)  # y1, quickly and past its end
        knob(view, "divider").press("Home")
        command(page, "apputils:change-theme", theme="JupyterLab Dark")
        expect(
            page.locator("[data-jp-theme-light=false]:not(:has(#jupyterlab-splash))")
        ).to_be_attached()
        settled(page)
        expected = stretched(through((corners[0, 0], 255), corners[1])[CAMERA], seen.shape)
        assert_array_equal(canvas(view), expected)
        on_screen = opened(view.locator("canvas").first.screenshot())[..., :3]
        rows = [on_screen[n : n + 380, 30:430] for n in (0, 1)]  # it may start between two pixels
        assert any(np.array_equal(each, expected[:380, 30:430]) for each in rows)
        assert (
            view.locator("text").first.evaluate("t => getComputedStyle(t).fill")
            == "rgb(255, 255, 255)"
        )
        command(page, "apputils:change-theme", theme="JupyterLab Light")


def test_a_hovered_pixel_a_brush_and_a_box(window, lab):
    with running_in(window, lab, "e = explorers.gamma('camera')\ne") as (page, view):
        picture, hint = view.locator("canvas").first, view.locator(".histlab-hint")
        page.mouse.move(*spot(picture, 0.25, 0.75))
        expect(hint).to_contain_text("Row")
        row, column, old, share, _, new, _, _ = map(
            float, re.findall(r"\d+(?:\.\d+)?", hint.inner_text())
        )
        assert (row, column) == pytest.approx((384, 128), abs=1.5)
        assert old == CAMERA[int(row), int(column)] and new == round(255 * (old / 255) ** 0.5)
        assert share == pytest.approx(100 * np.mean(old == CAMERA), rel=0.05)
        for title, x in [("histogram, before", old), ("histogram, after", new)]:
            bar = spot(chart(view, title).locator(".histlab-way"))
            assert bar[0] == pytest.approx(at_levels(chart(view, title), x)[0], abs=1)
        table = chart(view, "LUT")
        up = re.match(
            r"M([\d.]+),[\d.]+V([\d.]+)", table.locator(".histlab-way").get_attribute("d")
        )
        corner = np.add(spot(table, 0, 0), np.float64(up.groups()))
        assert corner == pytest.approx(at_levels(table, old, new), abs=0.5)

        counted = chart(view, "histogram, before")
        stroke(page, at_levels(counted, 180), at_levels(counted, 100))
        expect(hint).to_contain_text("Lit")
        low, high = map(int, re.findall(r"\d+", hint.inner_text()))
        assert (low, high) == pytest.approx((100, 180), abs=2)
        seen = canvas(view)
        inside = stretched((low <= CAMERA) & (high >= CAMERA), seen.shape)[..., 0]
        assert_array_equal(seen[..., 0] != seen[..., 2], inside)
        page.keyboard.press("Escape")
        counted.press("ArrowRight")
        counted.press("Shift+ArrowRight")
        expect(hint).to_contain_text("levels 129 to 130")

        stroke(page, spot(picture, 0.6, 0.02), spot(picture, 0.9, 0.1))  # sky
        settled(page)
        box = python(page, "", "tuple(e.stage.panels[0].region[:4])")
        assert box == pytest.approx((10, 307, 52, 461), abs=2)
        expect(view.locator(".histlab-region")).to_have_count(2)
        page.mouse.click(*spot(picture, 0.2))
        expect(view.locator(".histlab-region")).to_have_count(0)


@pytest.mark.slow
def test_every_explorer_fits_a_laptop_and_a_phone_and_passes_axe(browser, lab):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("run `npm ci` to get axe-core")
    faults = {}
    with running(browser, lab, *ALL) as (page, _):
        page.evaluate(AXE.read_text("utf-8"))
        room = page.locator(".jp-WindowedPanel-outer:visible").bounding_box()["height"]
        for index, code in enumerate(ALL, 1):
            view = view_of(page, index)
            whole = view.locator("xpath=ancestor::*[contains(@class, 'histlab-explorer')]")
            found = whole.evaluate("async box => (await axe.run(box)).violations")
            faults[code] = [(v["id"], v["nodes"][0]["html"]) for v in found] + view.evaluate(
                BAD_TEXT
            )
            assert whole.bounding_box()["height"] <= room, code
            assert len(view.locator(".histlab-hint").inner_text()) > 30
            for picture in view.locator(".histlab-picture canvas").all()[:1]:
                assert max(picture.bounding_box()[side] for side in ("width", "height")) >= 440
        page.evaluate("jupyterapp.shell.collapseLeft(); jupyterapp.shell.mode = 'single-document'")
        page.set_viewport_size({"width": 390, "height": 800})
        for index, code in enumerate(ALL, 1):
            faults[code] += view_of(page, index).evaluate(BAD_TEXT)
    assert {code: found for code, found in faults.items() if found} == {}


@pytest.mark.slow
def test_zooming_into_12_megapixels_prints_the_true_results_levels(window, lab):
    make = "np.resize(hl.load('camera'), (3001, 4003))"
    true = hl.adaptive_equalize(eval(make), 512, clip_limit=3)
    with running_in(window, lab, f"e = explorers.clahe({make})\ne") as (page, view):
        picture = view.locator("canvas").first
        knob(view, "divider").press("Home")
        page.mouse.move(*spot(picture, 0.7, 0.6))
        page.keyboard.down("Control")
        for _ in range(20):
            page.mouse.wheel(0, -100)
        page.keyboard.up("Control")
        stroke(page, spot(picture, 0.6, 0.6), spot(picture, 0.2, 0.3))
        settled(page)
        top, left, bottom, right = python(page, "", "tuple(e.stage.panels[1].in_view[:4])")
        assert (top, left) == pytest.approx((1800, 2802), abs=14) and right - left <= 7
        part = true[top:bottom, left:right].ravel().tolist()
        assert list(map(int, view.locator(".histlab-levels text").all_text_contents())) == part
        assert set(canvas(view).ravel().tolist()) <= set(part)
        view.get_by_role("button", name="Fit").click()
        expect(view.locator(".histlab-levels text")).to_have_count(0)


@pytest.mark.slow
def test_full_screen_fills_a_projector_with_the_controls_and_both_pictures(browser, lab):
    with running(browser, lab, "e = explorers.threshold()\ne", width=1920, height=800) as (
        page,
        view,
    ):
        expect(view.locator(".histlab-picture")).to_have_count(2)
        assert_array_equal(canvas(view, 1), stretched(255 * (CAMERA > 50), canvas(view, 1).shape))
        page.set_viewport_size({"width": 1920, "height": 1080})
        view.get_by_role("button", name="Full screen").click()
        expect(view.get_by_role("button", name="Leave full screen")).to_be_in_viewport()
        settled(page)
        assert view.locator("canvas").first.bounding_box()["height"] > 750
        expect(page.locator(".noUi-handle")).to_be_in_viewport()
        stroke(page, spot(knob(view, "threshold")), at_levels(chart(view, "histogram, image"), 150))
        expect(page.locator(".widget-readout")).to_have_text("150")
        drag(page, page.locator(".slider"), 0.2)
        expect(view.locator(".histlab-readout")).to_contain_text("t = 51:")


@pytest.mark.slow
def test_fingers_drag_tap_box_and_pinch(browser, lab):
    with running(browser, lab, "e = explorers.breakpoints()\ne", has_touch=True) as (page, view):
        session, picture = page.context.new_cdp_session(page), view.locator("canvas").first

        def swipe(*fingers):
            for i, part in enumerate(np.linspace(0, 1, 8)):
                places = [np.add(a, part * np.subtract(b, a)) for a, b in fingers]
                points = [{"x": x, "y": y, "id": n} for n, (x, y) in enumerate(places)]
                kind = "touchMove" if i else "touchStart"
                session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
            settled(page)

        swipe((spot(knob(view, "breakpoint 2")), at_levels(chart(view, "LUT"), 200, 100)))
        assert np.abs(corners_of(page)[1] - [200, 100]).max() <= 1
        swipe((spot(knob(view, "divider")), spot(picture, 0.1)))
        expect(knob(view, "divider")).to_have_attribute("aria-valuenow", "10")
        page.touchscreen.tap(*spot(picture, 0.6, 0.6))
        expect(view.locator(".histlab-hint")).to_contain_text("Row 30")
        swipe((spot(picture, 0.3, 0.3), spot(picture, 0.8, 0.5)))
        expect(view.locator(".histlab-region")).to_have_count(2)
        swipe(
            *[(spot(picture, 0.6 + d, 0.5), spot(picture, 0.6 + 4 * d, 0.5)) for d in (-0.05, 0.05)]
        )
        assert python(page, "", "e.stage.panels[0].in_view.width") == pytest.approx(128, abs=4)


@pytest.mark.slow
def test_pens_pointers_and_typed_numbers(window, lab):
    cells = ["any_curve", "four_tables", "cooccurrence", "equalization_steps"]
    with running_in(window, lab, *(f"{n} = explorers.{n}()\n{n}" for n in cells)) as (page, view):
        box, note = page.get_by_label("n₀"), view.locator(".histlab-error")
        for typed, kept in [("150000", "150000"), ("12.5", "150000"), ("790", "790")]:
            box.select_text()
            page.keyboard.type(f"{typed}\n")
            settled(page)
            expect(box).to_have_value(kept)
            assert ('not "12.5"' in note.inner_text()) == (typed != kept)
        counted = chart(view, "1. count")
        stroke(page, spot(knob(view, "count of level 1")), spot(counted, 0.9, 1 - 50 / 78))
        settled(page)
        assert int(page.get_by_label("n₁").input_value()) == pytest.approx(3073, rel=0.03)

        view = view_of(page, 3)
        stroke(page, spot(knob(view, "offset")), spot(chart(view, "offset"), 0.25, 0.75))
        type_beside(page, "levels", "8\n")
        page.mouse.move(*spot(chart(view, "pairs (darker is more)"), 0.45, 0.45))
        expect(view.locator(".histlab-readout")).to_contain_text("cell (3, 3)")
        values = python(page, "", "cooccurrence.values")
        assert values == pytest.approx({"down": 8, "right": -8, "levels": 8, "blur": 0}, abs=1)
        lit = np.array(python(page, "", "cooccurrence.stage.panels[0].lit.tolist()"))
        seen = canvas(view)
        assert_array_equal(
            (seen == [230, 159, 0]).all(axis=2), stretched(lit == 1, seen.shape)[..., 0]
        )

        view = view_of(page, 2)
        picture = view.locator("canvas").first
        picture.click(position={"x": 110, "y": 330})
        page.mouse.move(*spot(picture, 0.9, 0.1), steps=5)
        expect(knob(view, "pixel")).to_have_attribute(
            "aria-valuetext", re.compile("row 5., column 46.")
        )
        page.mouse.move(0, 0)
        expect(knob(view, "pixel")).to_have_attribute(
            "aria-valuetext", re.compile("row 38., column 12.")
        )

        view = view_of(page, 1)
        ends = [at_levels(chart(view, "LUT"), x, y) for x, y in [(-5, 260), (260, -5)]]
        stroke(page, *ends, steps=25)
        settled(page)
        seen = canvas(view)
        assert np.abs(seen - halves(CAMERA, 255 - CAMERA, seen.shape)).max() <= 8


@pytest.mark.slow
def test_a_typed_value_is_read_whole_and_its_message_is_in_view(window, lab):
    with running_in(window, lab, "t = explorers.tiles()\nt", "e = explorers.gamma()\ne") as (
        page,
        view,
    ):
        field = type_beside(page, "gamma γ", "1/3")
        expect(field).to_contain_class("histlab-pending")
        page.get_by_role("button", name="Fit").last.click()  # and no Enter
        expect(view.locator(".histlab-readout")).to_contain_text("γ = 0.35: level 64 goes to 157")
        expect(view.locator(".histlab-error")).to_contain_text('steps of 0.05, not "1/3"')
        expect(field).to_have_text("0.35")
        expect(field).not_to_contain_class("histlab-pending")
        page.set_viewport_size({"width": 1366, "height": 400})
        field.evaluate("field => field.scrollIntoView({block: 'center'})")
        type_beside(page, "gamma γ", "abc\n")
        expect(view.locator(".histlab-error")).to_contain_text('not "abc"')
        expect(view.locator(".histlab-error")).to_be_in_viewport(ratio=1)
        expect(field).to_have_text("0.35")

        page.set_viewport_size({"width": 1366, "height": 768})
        view = view_of(page, 1)
        for image, height in [("text", 172), ("retina", 1411)]:
            with redrawn(view):
                page.get_by_label("image", exact=True).first.select_option(image)
            settled(page)
            for key in ("Home", "End"):
                page.locator(".noUi-handle").first.press(key)
            expect(page.locator(".widget-readout").first).to_have_text(str(height))


@pytest.mark.slow
@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_walk_plays_and_its_bars_travel_unless_motion_is_unwanted(window, lab, motion):
    window.emulate_media(reduced_motion=motion)
    with running_in(window, lab, "explorers.greedy_walk()") as (page, view):
        view.get_by_role("button", name="Play").click()
        flight = page.wait_for_function(
            """view => view.textContent.includes('level 2 goes')
              && view.querySelector('.histlab-flying').getAnimations()
                .map(a => a.effect.getKeyframes())""",
            arg=view.element_handle(),
        ).json_value()
        view.get_by_role("button", name="Pause").click()
        assert len(flight) == (motion != "reduce")
        for start, end in flight:
            assert (
                float(start["left"][:-2])
                < view.bounding_box()["width"] / 2
                < float(end["left"][:-2])
            )
        view.get_by_role("button", name="Play").click()
        expect(view.locator(".histlab-readout")).to_contain_text("level 7 goes")
        expect(view.get_by_role("button", name="Play")).to_be_visible()
        assert page.evaluate(f"{CURRENT}.model.cells.length") == 2


def test_a_ct_is_probed_and_brushed_in_hounsfield_units(window, lab):
    ct = hl.load("ct")
    with running_in(window, lab, "explorers.window()") as (page, view):
        page.get_by_label("image", exact=True).select_option("ct")
        with redrawn(view):
            page.get_by_role("button", name="Soft tissue").click()
        expect(view).to_contain_text("black at -160 and below")
        page.mouse.move(*spot(view.locator(".histlab-picture canvas").first, 0.08, 0.15))
        found = re.compile(r"Row (\d+), column (\d+)\. all of -896\.\.1167: (-\d+)")
        expect(view).to_contain_text(found)
        row, column, value = map(int, found.search(view.inner_text()).groups())
        assert value == ct[row, column]
        plot = chart(view, "histogram")
        stroke(page, spot(plot, 0.01, 0.9), spot(plot, 0.25, 0.9))
        expect(view).to_contain_text("Lit: levels -896 to -")
        high = int(re.search(r"to (-\d+) of", view.inner_text())[1])
        seen = canvas(view)
        lit = seen[..., 0] != seen[..., 2]
        assert_array_equal(lit, stretched(ct <= high, lit.shape)[..., 0])
