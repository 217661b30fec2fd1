"""What drags, keys and boxes do to an explorer, and what is sent back."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import histlab as hl
from histlab import explorers
from histlab.files.folders import SHIPPED
from tests.support.frames import ask, bars, drag, marks, panel, png, send_event, sent, shown, upload

CAMERA = hl.load("camera")


@pytest.mark.parametrize(
    ("name", "label", "point", "values"),
    [
        ("breakpoints", "breakpoint 1", (51.2, 101.9), {"x1": 0.2, "y1": 0.4}),
        ("breakpoints", "breakpoint 2", (-40, 900), {"x1": 0, "x2": 0, "y2": 1}),
        ("gamma", "gamma curve", (128, 64), {"exponent": 2}),
        ("gamma", "gamma curve", (300, -20), {"exponent": 4}),
        ("tails", "dark tail", (23, 0), {"dark": 1}),
        ("tails", "bright tail", (0, 0), {"bright": 30}),
        ("threshold", "threshold", (99.6, 0), {"t": 100}),
        ("window", "window's centre", (300, 0), {"level": 300, "width": 160}),
        ("window", "window's white edge", (1260, 0), {"level": 1060, "width": 400}),
        ("window", "window's black edge", (1010, 0), {"width": 100}),
        ("clahe", "clip limit", (0, 7.5), {"limit": 8}),
        ("clahe", "clip limit", (0, 99), {"limit": 256}),
        ("equalization_steps", "count of level 1", (1, 50), {"n1": 4096 - 1023, "n0": 790}),
        ("equalization_steps", "count of level 7", (1, -5), {"n7": 0}),
        ("four_tables", "pixel", (30.2, 400), {"column": 30, "row": 400}),
        ("cooccurrence", "offset", (-7, 12), {"right": -7, "down": 12}),
        ("pairs", "cell", (3, 2), {"v": 3, "u": 2}),
        ("alignment", "shift", (7.2, 0), {"shift": 7}),
    ],
)
def test_a_drag_moves_the_sliders(name, label, point, values):
    explorer = getattr(explorers, name)()
    drag(explorer, label, (0, 0), point)
    assert {key: explorer.values[key] for key in values} == pytest.approx(values)


@pytest.mark.parametrize(
    ("name", "label", "by", "values"),
    [
        ("breakpoints", "breakpoint 1", (1, -2), {"x1": 51 / 255, "y1": 8 / 255}),
        ("gamma", "gamma curve", (0, 1), {"exponent": 0.45}),
        ("tails", "bright tail", (-2, 0), {"bright": 2}),
        ("threshold", "threshold", (10**6, 0), {"t": 255}),
        ("window", "window's black edge", (-1, 0), {"width": 162}),
        ("clahe", "clip limit", (0, 2), {"limit": 6}),
        ("equalization_steps", "count of level 0", (0, 1), {"n0": 815}),
        ("cooccurrence", "offset", (1, -1), {"right": 5, "down": -1}),
    ],
)
def test_keys_step_the_sliders(name, label, by, values):
    explorer = getattr(explorers, name)()
    send_event(explorer, "key", label, by=by)
    assert {key: explorer.values[key] for key in values} == pytest.approx(values)


def test_a_hover_is_taken_back_unless_it_is_clicked():
    explorer = explorers.four_tables()
    for point in [(1, 2), (3, 4)]:
        send_event(explorer, "hover", "pixel", path=[point])
    assert explorer.values == {"row": 4, "column": 3, "size": 128}
    explorer.receive({"type": "leave"})
    assert explorer.values == {"row": 128, "column": 224, "size": 128}
    send_event(explorer, "hover", "pixel", path=[(1, 2)])
    drag(explorer, "pixel", (5, 6))
    send_event(explorer, "hover", "pixel", path=[(7, 8)])
    explorer.receive({"type": "leave"})
    assert explorer.values == {"row": 6, "column": 5, "size": 128}


def test_a_drawn_curve_is_the_table_and_outlasts_the_image():
    explorer, ramp = explorers.any_curve(), np.arange(256, dtype=np.uint8)[None]
    drag(explorer, "pen", (200, 0), (100, 200), (50, 200))
    upload(explorer, "ramp.png", png(ramp))
    expected = [*range(50), *[200] * 50, *range(200, -1, -2), *range(201, 256)]
    assert shown(explorer, "after")[0].tolist() == expected
    assert explorer.values == {"curve": "drawn"} and "does not keep" in explorer.frame["readout"]
    explorer.buttons["Reset"].click()
    send_event(explorer, "key", "pen", by=(-1, 0))
    send_event(explorer, "key", "pen", by=(0, 2))
    assert shown(explorer, "after")[0, 115:126].tolist() == [115, *[136] * 9, 125]


def test_a_drawn_target_is_what_is_wanted():
    explorer, title = explorers.specification(), "what each output gets"
    explorer.set(outputs=4)
    drag(explorer, "pen", (0.1, 0), (0.4, 2), (0.6, 2), (0.9, 0))
    assert bars(explorer, title).tolist() == [0, 2, 2, 0]
    assert set(shown(explorer, "after").ravel().tolist()) == {85, 170}
    drag(explorer, "pen", (0, -1), (1, -1))
    assert bars(explorer, title).tolist() == [1] * 4 and "nothing" in explorer.frame["remark"]


@pytest.mark.parametrize(
    ("name", "titles"), [("gamma", ["before", "after"]), ("tiles", ["before", "equalized"])]
)
def test_a_box_has_its_own_histograms(name, titles):
    explorer = getattr(explorers, name)("camera")
    ask(explorer, "region", [100, 30, 140, 300])
    for title in titles:
        part = shown(explorer, title)[100:140, 30:300]
        (drawn,) = marks(explorer, f"histogram, {title}", "bars")
        percent = np.bincount(part.ravel(), minlength=256) / 108
        assert_allclose(drawn["region"] * drawn["shrunk"], percent, 1e-6)
        assert drawn["shrunk"] - 1 < percent.max() / drawn["top"] <= drawn["shrunk"]  # it just fits
    ask(explorer, "region", None)
    assert marks(explorer, "histogram, before", "bars")[0]["region"] is None


def test_a_table_explorer_sends_its_pixels_once_and_one_frame_for_each_event():
    explorer = explorers.breakpoints(np.tile(CAMERA, (4, 4)))
    first = explorer.packed
    assert 390_000 < sum(map(len, first["arrays"].values())) < 420_000
    send_event(explorer, "drag", "breakpoint 1", path=[(250, 3)], id="mine")
    assert explorer.packed["number"] == first["number"] + 1 and sent(explorer)["answers"] == "mine"
    assert sum(map(len, explorer.packed["arrays"].values())) < 6000
    explorer.receive({"type": "resend"})
    assert len(explorer.packed["arrays"]) == len(first["arrays"])


def test_an_event_for_the_last_image_is_answered_and_ignored():
    explorer = explorers.threshold()
    scene, explorer.picker.menu.value = explorer.frame["scene"], "coins"
    send_event(explorer, "drag", "threshold", path=[(200, 0)], scene=scene, id="late")
    assert (explorer.values["t"], sent(explorer)["answers"]) == (50, "late")


def test_an_event_is_answered_even_if_the_scene_fails():
    explorer = hl.explore(lambda image: image + 1 // (image.size < 10**6), np.tile(CAMERA, (3, 3)))
    with pytest.raises(ZeroDivisionError):
        explorer.receive(
            {"type": "look", "shape": [1536] * 2, "box": [0, 0, 9, 9], "size": [9, 9], "id": "x"}
        )
    assert sent(explorer)["answers"] == "x" and "ZeroDivisionError" in sent(explorer)["error"]
    assert panel(explorer, "after")["close"] is None


def test_the_manuals_example():
    manual, names = (SHIPPED / "docs/explorers.md").read_text("utf-8"), {}
    exec(manual.split("```python")[-1].partition("```")[0], names)
    drag(names["explorer"], "cap", (0, 120))
    assert (shown(names["explorer"], "after") == np.minimum(hl.load("coins"), 120)).all()
