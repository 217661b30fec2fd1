"""nbval never moves a slider, so every control is moved here."""

import inspect
import io
from functools import cache
from itertools import product

import ipywidgets as widgets
import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image

import histlab as hl
from histlab import explorers
from histlab.explorers.engine import Explorer
from histlab.explorers.engine.still import figure
from tests.support.frames import opened, png, sent, snapshot, upload

NAMES = [name for name in explorers.__all__ if name != "explore"]
WITH_IMAGE = [n for n in NAMES if "image" in inspect.signature(getattr(explorers, n)).parameters]
MAKERS = {name: getattr(explorers, name) for name in NAMES} | {
    "all methods": lambda image="camera": explorers.specification(
        image, ("greedy", "textbook", "cdf", "group", "optimal", "exact")
    ),
    "own": lambda image="camera": hl.explore(hl.gamma, image, exponent=(0.2, 3.0)),
}
THERMAL = (29004 + hl.load("camera") / 255 * 1004).astype(np.uint16)
AWKWARD = {
    "constant": lambda: np.full((40, 50), 77, np.uint8),
    "two levels": lambda: (hl.load("coins") > 100) * np.uint8(200),
    "1x1": lambda: np.array([[5]], np.uint8),
    "3x2000": lambda: np.resize(hl.load("camera"), (3, 2000)),
    "16 bits": lambda: hl.load("coins") * np.uint16(257),
    "12 megapixels": cache(lambda: np.tile(hl.load("camera"), (6, 8))[:3000, :4000]),
    "thermal": lambda: THERMAL,
    "dim floats": lambda: hl.load("text") / 10**5,
    "signed": lambda: hl.load("text").astype(np.int16) - 1000,
}
HOSTILE_NAME = "<b>$x_1$.png"


def last_line(explorer):
    return sent(explorer)["error"] or sent(explorer)["note"]


def positions(control):
    if isinstance(control, widgets.Checkbox):
        return [False, True]
    if hasattr(control, "options"):
        return [option[1] if isinstance(option, tuple) else option for option in control.options]
    return [control.min, control.max]


@pytest.mark.parametrize("name", MAKERS)
def test_every_position_of_every_control_gives_its_own_picture(name):
    explorer = MAKERS[name]()
    first = snapshot(explorer)
    for key, control in explorer.controls.items():
        pictures = set()
        for position in positions(control):
            control.value = position
            pictures.add(snapshot(explorer))
        assert len(pictures) == len(positions(control)), key
        assert control.description
        explorer.buttons["Reset"].click()
        assert snapshot(explorer) == first


@pytest.mark.parametrize("name", NAMES)
def test_presets_set_their_values(name):
    explorer = MAKERS[name]()
    for label, values in explorer.presets.items():
        explorer.buttons[label].click()
        whole_image = {"height": 512, "width": 512} if label == "One tile" else {}
        assert explorer.values | values | whole_image == explorer.values
        assert not explorer.error


@pytest.mark.parametrize("image", AWKWARD)
@pytest.mark.parametrize("name", [*WITH_IMAGE, "all methods", "own"])
def test_the_sweep_survives_awkward_images(name, image):
    explorer = MAKERS[name](AWKWARD[image]())
    # No reset in between, so that the ends of different controls meet, both low and high.
    for order in (list, reversed):
        for control in explorer.controls.values():
            for position in order(positions(control)):
                control.value = position
                assert "nan" not in explorer.stage.readout.get_text()
    for values in explorer.presets.values():
        explorer.set(**values)
    for panel, handles in enumerate(each["handles"] for each in explorer.frame["panels"]):
        for handle, far in product(range(len(handles)), (-1e6, 1e6)):
            for event in (
                {"type": "drag", "path": [(far, -far)]},
                {"type": "key", "by": (far, far)},
            ):
                explorer.receive(event | {"panel": panel, "handle": handle})
    assert not explorer.error
    if image in ("1x1", "3x2000"):
        assert opened(explorer.stage.png()).shape == (560, 960, 3)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*WITH_IMAGE, "own"])
def test_every_sample_can_be_picked(name):
    explorer, pictures = MAKERS[name](), set()
    for option in explorer.picker.menu.options:
        explorer.picker.menu.value = option
        pictures.add(snapshot(explorer))
    assert len(pictures) == len(explorer.picker.menu.options) >= 15


def test_readouts_give_the_reference_values():
    assert "limits 23 and 216" in explorers.tails("coins").stage.readout.get_text()
    assert "t = 102, η = 0.857" in explorers.threshold().stage.readout.get_text()
    assert "87, 176" in explorers.classes().stage.readout.get_text()
    assert "6.234" in explorers.equalization_steps().stage.readout.get_text()
    assert "holds 1506" in explorers.greedy_walk().stage.readout.get_text()
    assert "error 0.040" in explorers.density().stage.readout.get_text()


def test_thresholds_come_from_the_whole_of_a_large_image():
    image = np.full((2048, 2048), 10, np.uint8)
    image[1::2], image[1::4] = 100, 250  # only in the rows that the reduced copy leaves out
    assert f"Otsu: t = {hl.otsu(image)}," in explorers.threshold(image).stage.readout.get_text()
    assert hl.otsu(image) == 100


def test_no_thread_is_started(monkeypatch):
    monkeypatch.setattr("threading.Thread.start", lambda _: pytest.fail("a thread was started"))
    explorer = explorers.tiles()
    explorer.set(height=100)
    assert "Run this cell" in explorer._repr_mimebundle_()[0]["text/plain"]


@pytest.mark.parametrize(
    ("typed", "kept"), [("150000", 150000), ("12.5", 790), ("-3", 790), ("1e12", 790), ("1/3", 790)]
)
def test_a_typed_count_is_kept_or_refused_in_words(typed, kept):
    explorer = explorers.equalization_steps()
    explorer.receive({"type": "set", "handle": "n0", "text": typed})
    assert explorer.values["n0"] == kept and type(explorer.values["n0"]) is int
    assert ("can be a whole number from 0" in last_line(explorer)) == (typed != str(kept))


@pytest.mark.parametrize(
    ("name", "key", "typed", "value", "exact"),
    [
        ("clahe", "limit", "1,5", 1.5, True),
        ("clahe", "limit", "11", 12, False),
        ("clahe", "limit", "<b>", 3, False),
        ("cooccurrence", "levels", "64", 64, True),
        ("gamma", "exponent", "1/3", 0.35, False),
        ("gamma", "exponent", "3/4", 0.75, True),
        ("threshold", "t", "1/3", 0, False),
        ("density", "per_unit", "0.05", 20, True),
        ("density", "per_unit", "1/0", 10, False),
    ],
)
def test_a_number_typed_beside_a_slider(name, key, typed, value, exact):
    explorer = MAKERS[name]()
    explorer.receive({"type": "set", "handle": key, "text": typed})
    assert explorer.values[key] == value
    assert (f'not "{typed}"' in last_line(explorer)) != exact


def test_breakpoints_cannot_cross():
    explorer = explorers.breakpoints()
    explorer.controls["x1"].value = 0.9
    assert explorer.values["x2"] == 0.9
    explorer.controls["x2"].value = 0.1
    assert explorer.values["x1"] == 0.1


def test_all_counts_zero_is_explained():
    explorer = explorers.equalization_steps()
    explorer.set(**{f"n{k}": 0 for k in range(8)})
    assert "Every count is 0" in explorer.stage.readout.get_text()


def test_ranges_follow_the_image_and_values_come_back():
    explorer = explorers.tiles()
    upload(explorer, "dot.png", png(np.zeros((2, 3), np.uint8)))
    assert (explorer.controls["height"].max, explorer.controls["width"].max) == (2, 3)
    explorer.picker.menu.value = "coins"
    assert (explorer.controls["height"].max, explorer.values["height"]) == (303, 64)
    upload(explorer, "large.png", png(np.zeros((1500, 2048), np.uint8)))
    assert explorer.values["height"] == explorer.presets["Reset"]["height"] == 4 * 64
    explorer.picker.menu.value = "camera"
    assert explorer.values["height"] == explorer.presets["Reset"]["height"] == 64


def test_an_error_in_a_callback_is_shown_and_raised():
    explorer = hl.explore(lambda image, k=1: image if k else 1 / k, "coins", k=(0, 2))
    before = snapshot(explorer)
    with pytest.raises(ZeroDivisionError):
        explorer.controls["k"].value = 0
    assert "ZeroDivisionError" in last_line(explorer)
    assert snapshot(explorer) == before
    explorer.controls["k"].value = 2
    assert "ZeroDivisionError" not in last_line(explorer)


def test_a_bad_file_leaves_the_last_picture():
    explorer = explorers.gamma()
    before = snapshot(explorer)
    for content, cause in [(b"a list", "not an image"), (png(hl.load("text"))[:999], "truncated")]:
        upload(explorer, HOSTILE_NAME, content)
        assert snapshot(explorer) == before
        assert cause in last_line(explorer)
        assert HOSTILE_NAME in last_line(explorer)
        assert explorer.picker.menu.value == "rocket"


def test_a_file_name_stays_text():
    explorer = explorers.gamma()
    upload(explorer, HOSTILE_NAME, png(hl.load("text")))
    title = figure(explorer.frame).texts[0]
    assert (title.get_text(), title.get_parse_math()) == (HOSTILE_NAME, False)
    assert explorer.picker.menu.value == f"upload/{HOSTILE_NAME}"
    upload(explorer, r"$\nonsense{$ 写真.png", png(hl.load("coins")))  # would not parse as TeX
    assert_array_equal(explorer.picker.photo.pixels, hl.load("coins"))


def test_a_file_of_many_channels_shows_its_first_and_says_so():
    content, explorer = io.BytesIO(), explorers.bins()
    channels = np.uint8([[[20, 1, 2, 3, 4], [200, 5, 6, 7, 8]]])
    tifffile.imwrite(content, channels, photometric="minisblack", planarconfig="contig")
    upload(explorer, "cells.tif", content.getvalue())
    assert explorer.picker.photo.pixels.tolist() == [[20, 200]]
    assert "the first of several channels" in last_line(explorer)


def test_files_in_data_are_offered(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "notebooks").mkdir()
    hl.save(tmp_path / "data" / "mine.png", [[1, 200]])
    monkeypatch.chdir(tmp_path / "notebooks")
    explorer = explorers.bins()
    explorer.picker.menu.value = "data/mine.png"
    assert explorer.picker.photo.pixels.tolist() == [[1, 200]]


def test_an_upload_that_is_too_large_or_lacks_a_piece_is_refused_and_the_next_works(monkeypatch):
    monkeypatch.setenv("HISTLAB_UPLOAD_MB", "1")
    explorer, piece = explorers.bins(), {"type": "piece", "name": "a.png"}
    explorer.receive(piece | {"start": 0, "size": 2**20 + 1}, b"x")
    assert "over 1 MB" in last_line(explorer) and sent(explorer)["upload"] == 1
    explorer.receive(piece | {"start": 0, "size": 9}, b"x")
    explorer.receive(piece | {"start": 5, "size": 9}, b"xxxx")
    assert "lost on the way" in last_line(explorer)
    upload(explorer, "a.png", png(CAMERA[::-1]), piece=999)
    assert_array_equal(explorer.picker.photo.pixels, CAMERA[::-1])
    assert last_line(explorer) == "512×512 pixels"


@pytest.mark.parametrize("kind", ["TIFF", "GIF", "PNG", "WEBP", "AVIF", "npy", "pgm"])
def test_a_file_of_several_pages_says_so(kind):
    explorer, pages = explorers.bins(), [CAMERA[:40, :50] // n for n in (1, 2, 3)]
    for many in (3, 1):
        content, (first, *rest) = io.BytesIO(), map(Image.fromarray, pages[:many])
        if kind == "npy":
            np.save(content, np.squeeze(pages[:many]))
        elif kind == "pgm":
            content.writelines(b"P5 50 40 255\n" + page.tobytes() for page in pages[:many])
        else:
            first.save(content, kind, save_all=True, append_images=rest)
        upload(explorer, "stack", content.getvalue())
        assert last_line(explorer).startswith("50×40")
        assert ("the first of 3 pages" in last_line(explorer)) == (many == 3)


@pytest.mark.parametrize(
    ("image", "pixels", "note"),
    [
        (np.array([[[255, 0, 0]]], np.uint8), [[76]], "colour turned to gray"),
        (np.array([[0, 4095]], np.uint16), [[0, 255]], "0..4095 rescaled to 0..255"),
        (np.array([[-1, 127]], np.int8), [[0, 255]], "-1..127 rescaled"),
        (np.array([[0.0, 0.5]]), [[0, 128]], "floats in [0, 1]"),
        (np.array([[np.nan, 2.0, 6.0]]), [[0, 0, 255]], "NaN"),
    ],
)
def test_conversions_are_stated(image, pixels, note):
    photo = explorers.bins(image).picker.photo
    assert photo.pixels.tolist() == pixels
    assert note in photo.note


def test_explore_takes_the_shorthand_of_interact():
    calls = []

    def transform(image, a, b, c, d, e, f):
        calls.append((image.dtype, a, b, c, d, e, f))
        image[:] = 0  # must not spoil the next call
        return image

    image = hl.load("coins") / 255
    hl.explore(
        transform,
        image,
        a=(0, 10),
        b=(0.0, 1.0, 0.5),
        c=["x", "y"],
        d=True,
        e=widgets.fixed(3),
        f=4,
    )
    assert calls == [(np.float64, 5, 0.5, "x", True, 3, 4)]
    assert image.any()


def test_explore_explains_a_missing_return():
    with pytest.raises(TypeError, match="returned nothing"):
        hl.explore(lambda image: None, "coins")


def test_closing_releases_every_widget():
    explorer = explorers.tiles()
    made = [explorer.widget, *explorer.controls.values(), *explorer.buttons.values()]
    made += [explorer.picker.menu, *(widget.layout for widget in made)]
    assert all(widget.comm for widget in made)
    explorer.close()
    assert not any(widget.comm for widget in made)


@pytest.mark.parametrize("name", MAKERS)
def test_presets_lie_on_the_steps_that_the_browser_snaps_to(name):
    explorer = MAKERS[name]()
    for preset in explorer.presets.values():
        for key, value in preset.items():
            if hasattr(control := explorer.controls[key], "step") and value <= control.max:
                steps = (value - control.min) / control.step
                assert steps == pytest.approx(round(steps), abs=0.02), key


def spoiled(image, value, where=np.s_[0, 0]):
    image = image.copy()
    image[where] = value
    return image


CAMERA = hl.load("camera")


@pytest.mark.parametrize(
    "image",
    [
        THERMAL,
        spoiled(THERMAL, 0, np.s_[0, :3]),
        spoiled(CAMERA * np.uint16(4), 65535),
        spoiled(CAMERA * np.uint16(4), [50000, 60000], np.s_[0, :2]),
        spoiled(CAMERA * 10.0, -9999, np.s_[0]),
        spoiled(CAMERA / 10**5, 1.0),
    ],
)
def test_a_narrow_range_or_a_hot_pixel_leaves_the_picture_whole(image):
    photo = explorers.bins(image).picker.photo
    assert np.abs(photo.pixels[1:].astype(int) - CAMERA[1:]).max() <= 1
    assert "rescaled" in photo.note


def test_the_window_fits_itself_to_a_new_image():
    explorer = explorers.window()
    upload(explorer, "thermal.png", png(spoiled(THERMAL, 65535)))
    low, high = np.percentile(THERMAL, [1, 99])
    for _ in range(2):
        assert explorer.values == pytest.approx(
            {"level": (low + high) / 2, "width": high - low}, abs=1
        )
        assert explorer.controls["level"].max - explorer.controls["level"].min < 2000
        explorer.set(width=5)
        explorer.buttons["Reset"].click()
    explorer.picker.menu.value = "phantom"
    assert explorer.values == {"level": 1060, "width": 160}


def test_a_microscopes_file_keeps_its_levels_in_the_picker():
    content, explorer = io.BytesIO(), explorers.bins()
    green = np.outer([0, 1, 0], np.arange(256) * 257).astype(np.uint16)
    stack = np.array([CAMERA, 255 - CAMERA])
    tifffile.imwrite(content, stack, imagej=True, colormap=green, metadata={"axes": "CYX"})
    upload(explorer, "cells.tif", content.getvalue())
    assert_array_equal(explorer.picker.photo.pixels, CAMERA)
    assert "the first of several channels" in last_line(explorer)


def test_explore_takes_any_widget():
    seen = []
    controls = {"pair": widgets.IntRangeSlider(value=(2, 5)), "word": widgets.Text("a")}
    explorer = hl.explore(lambda image, **values: seen.append(values) or image, "text", **controls)
    controls["word"].value = "$b"
    assert seen[-1] == explorer.values == {"pair": (2, 5), "word": "$b"}
    assert explorer.stage.png().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("mistake", "error", "words"),
    [
        (lambda stage, chart: chart.axhline(3), AttributeError, "axhline"),
        (lambda stage, chart: stage.line(chart, "s"), ValueError, "A style is"),
        (lambda stage, chart: stage.line(chart, "-", "C1"), ValueError, "plots.BLUE"),
        (lambda stage, chart: stage.bars(chart, live=False), TypeError, "not live"),
    ],
)
def test_a_scene_that_asks_for_what_marks_lack_is_told_so(mistake, error, words):
    def scene(stage):
        mistake(stage, stage.chart("", ("x", 0, 1), ("y", 0, 1)))

    with pytest.raises(error, match=words):
        Explorer("A chart.", scene, {})
