"""One rule for the range that shows an image, in `load_photo`, `rescale`, plots and explorers."""

from pathlib import Path

import numpy as np
import pydicom
import pytest
from numpy.testing import assert_array_equal

import histlab as hl
from histlab import explorers, plots
from histlab.explorers.engine.picker import open_image
from tests.files.test_files import by_tifffile
from tests.files.test_rare_files import dicom, npy
from tests.support.frames import panel, shown, upload

CAMERA, PHANTOM, CT = hl.load("camera"), hl.load("phantom"), hl.load("ct")
SMALL = CAMERA[::4, ::4].copy()
SMALL[-1, :2] = 0, 255
RNG = np.random.default_rng(0)


def as_shown(content):
    """A file in a lesson, which its explorers must show alike."""
    photo = hl.load_photo(content)
    assert_array_equal(open_image(content, "gray").pixels, photo, strict=True)
    return photo


@pytest.mark.parametrize("hot", [1, 2, 5, 30])
@pytest.mark.parametrize("clean", [CAMERA, SMALL], ids=["512", "128"])
@pytest.mark.parametrize("values", [(65535, 65536), (9000, 65536)], ids=["saturated", "any"])
def test_hot_pixels_are_clipped(hot, clean, values):
    image, expected = clean * np.uint16(16), clean.copy()
    places = RNG.choice(clean.size // 2, hot, replace=False)
    image.flat[places], expected.flat[places] = RNG.integers(*values, hot), 255
    assert_array_equal(as_shown(npy(image)), expected)
    assert_array_equal(hl.rescale(image), expected)


@pytest.mark.parametrize("rows", [1, 30, 100])
@pytest.mark.parametrize(
    ("image", "mark"),
    [
        (SMALL * np.int16(9), -32768),
        (SMALL * np.int16(9), 32767),
        (SMALL * 7.5 + 200, -9999),
        (np.float32(SMALL * 7.5), -9999.9),
        (np.float32(SMALL * 7.5), np.finfo("f4").min),
        (np.float32(SMALL * 7.5), 9.97e36),
        (SMALL * np.uint16(4) + 29004, 65535),
        (SMALL * 1e-6, np.nan),
    ],
)
def test_a_band_of_no_data_sets_no_range(image, mark, rows):
    image = image.copy()
    image[:rows] = mark
    assert_array_equal(as_shown(npy(image))[rows:], SMALL[rows:])


def test_marks_and_hot_pixels_at_once():
    image = CAMERA * 4.0 + 29004
    image[:20], image[20:40], image[40:60], image[60, :3] = 0, 65535, -9999, [5e4, 6e4, np.inf]
    assert_array_equal(as_shown(npy(image))[61:], CAMERA[61:])


def test_small_bright_objects_and_few_levels_are_no_outliers():
    beads = RNG.normal(100, 5, (512, 512))
    y, x = np.indices(beads.shape)
    for row, column in RNG.integers(20, 490, (12, 2)):
        beads += 3000 * np.exp(-((y - row) ** 2 + (x - column) ** 2) / 4)
    mask = np.zeros((99, 99), np.uint16)
    mask[5, 5] = 65535
    for image in (beads, mask, np.resize(np.uint16([0, 20000, 65535]), (99, 99)), CT, PHANTOM):
        expected = np.floor(255 * (image / 1 - image.min()) / np.ptp(image / 1) + 0.5)
        assert_array_equal(as_shown(npy(image)), expected)


def test_a_few_beads_in_a_large_image_set_its_range_and_its_hot_pixels_do_not():
    image = RNG.poisson(100, (2000, 2000)).astype(np.uint16)
    for i in range(10):
        image[100 + 150 * i : 105 + 150 * i, 500:505] = 1000 + 200 * i
    beads, expected = image > 500, np.floor(255 * (image / 1 - image.min()) / np.ptp(image) + 0.5)
    image[1::20, 900], expected[1::20, 900] = RNG.integers(9000, 60000, 100), 255
    assert_array_equal(hl.rescale(image), expected)
    assert_array_equal(hl.rescale(image, mask=image > 0)[beads], expected[beads])


@pytest.mark.parametrize("factor", [1, 16])
def test_a_black_background_stays_apart_from_bright_objects(factor):
    image = np.where(CAMERA > 100, CAMERA // 4 + 190, 0) * np.uint16(factor)
    assert_array_equal(hl.rescale(image), np.floor(255 * (image / image.max()) + 0.5))


def test_a_window_on_fractional_values_keeps_the_rest_for_the_explorer():
    tags = {"RescaleSlope": 0.001, "RescaleIntercept": 0, "WindowCenter": 2, "WindowWidth": 2}
    content = dicom(SMALL * np.uint16(16), **tags)
    expected = np.interp(SMALL * 0.016, [1, 3], [0, 255])
    assert np.abs(as_shown(content) - expected).max() < 0.501
    explorer = explorers.window(content)
    assert_array_equal(shown(explorer, "all of 0..65535"), SMALL * np.uint16(257))
    assert np.abs(shown(explorer, "through the window") - expected).max() < 0.52


def test_padding_where_there_is_no_background_to_take():
    stored = np.uint16([[0, 1000, 1000]])
    assert_array_equal(hl.load(dicom(stored, PixelPaddingValue=0)), stored)
    tags = {"Modality": "CT", "RescaleSlope": 1, "RescaleIntercept": -1024}
    tissue = dicom(np.uint16([[0, 1000, 1100]]), PixelPaddingValue=0, **tags)
    assert hl.load(tissue).tolist() == [[-1024, -24, 76]]


def test_a_cts_histogram_is_drawn_in_its_own_units():
    ax = plots.compare({"ct": np.where(np.eye(128), np.nan, CT)}).axes[1]
    assert [label.get_text() for label in ax.get_xticklabels()] == ["-896", "1167"]
    assert ax.patches[0].get_data()[0].sum() == CT.size - 128


def test_eight_bits_and_fractions_of_white_are_shown_as_they_are():
    dull = CAMERA // 2 + 40
    for image in (dull, dull / 255, dull.astype(int)):
        assert_array_equal(as_shown(npy(image)), dull)
    assert as_shown(b"P2 3 1 7  0 3 7").tolist() == [[0, 109, 255]]


def test_rescale_takes_ones_own_ends():
    assert hl.rescale([-1000, 40, 900], low=-160, high=240).tolist() == [0, 128, 255]
    assert hl.rescale([1, 2, 4], 5, low=0).tolist() == [1, 2, 4]
    with pytest.raises(ValueError, match="smaller first"):
        hl.rescale([1, 2], low=5)


def test_a_lesson_takes_the_first_of_many_channels_or_the_one_that_is_named():
    content = npy(np.dstack([SMALL // n for n in range(1, 8)]))
    with pytest.warns(UserWarning, match="first of several channels, 0 to 6"):
        assert_array_equal(as_shown(content), SMALL)
    assert_array_equal(hl.load_photo(content, channel=1), SMALL // 2)


def test_white_is_zero_in_a_signed_file():
    assert_array_equal(as_shown(by_tifffile(SMALL * np.int16(-9), photometric="miniswhite")), SMALL)


def test_a_dicom_is_shown_through_its_own_window():
    # The standard's formula: ((x - (c - 0.5)) / (w - 1) + 0.5) * 255, here for c = 40, w = 401.
    tags = {"WindowCenter": [40, 400], "WindowWidth": [401, 1800]}
    stored = np.uint16([[0, 900, 1064, 1200, 3000]])
    content = dicom(stored, RescaleSlope=1, RescaleIntercept=-1024, **tags)
    assert as_shown(content).tolist() == [[0, 23, 128, 215, 255]]
    film = dicom(stored, "MONOCHROME1", RescaleSlope=1, RescaleIntercept=-1024, **tags)
    assert as_shown(film).tolist() == [[255, 232, 127, 40, 0]]
    voi, group = pydicom.Dataset(), pydicom.Dataset()
    voi.WindowCenter, voi.WindowWidth = 1064, 401
    group.FrameVOILUTSequence = [voi]
    assert_array_equal(
        as_shown(dicom(stored, SharedFunctionalGroupsSequence=[group])), as_shown(content)
    )


@pytest.mark.parametrize("window", [(9000, 100), (32768, 65536), (40, 0), (None, None)])
def test_a_window_that_shows_nothing_is_passed_over(window):
    content = dicom(SMALL * np.uint16(16), WindowCenter=window[0], WindowWidth=window[1])
    assert_array_equal(as_shown(content), SMALL)


def test_an_angiogram_is_not_shown_through_its_table():
    table, beam = pydicom.Dataset(), np.uint16(65535 ** (np.arange(256) / 255))
    table.add_new("LUTDescriptor", "US", [256, 0, 16])
    table.add_new("LUTData", "US", beam.tolist())
    content = dicom(SMALL, Modality="XA", ModalityLUTSequence=[table])
    assert_array_equal(as_shown(content), SMALL)
    assert_array_equal(hl.load(content), beam[SMALL])


@pytest.mark.parametrize(
    ("pad", "tags"),
    [
        (-2000, {"PixelPaddingValue": -2000}),
        (-1990, {"PixelPaddingValue": -2000, "PixelPaddingRangeLimit": -1900}),
        (2047, {"PixelPaddingValue": 2047}),
        (-2000, {"Modality": "CT"}),
    ],
)
def test_padding_is_no_data_so_otsu_finds_the_body(pad, tags):
    radius = np.hypot(*np.indices((128, 128)) - 63.5)
    true = np.int16(np.where(radius < 30, 1064, 24) + RNG.integers(0, 20, radius.shape))
    stored = np.where(radius < 64, true, np.int16(pad))
    content = dicom(stored, RescaleSlope=1, RescaleIntercept=-1024, **tags)
    assert_array_equal(hl.load(content), np.where(radius < 64, true - 1024, -1000))
    for image in (hl.rescale(hl.load(content)), as_shown(content)):
        assert_array_equal(image > hl.otsu(image), radius < 30)


def test_a_real_ct_whose_padding_lossy_compression_has_smeared():
    scan = hl.load(Path(pydicom.__file__).parent / "data/test_files/693_J2KI.dcm")
    levels = hl.rescale(scan)
    foreground = levels > hl.otsu(levels)
    assert not foreground[scan < -900].any() and foreground[scan > -100].all()


@pytest.mark.parametrize("source", ["ct", CT, npy(np.float32(CT))], ids=["file", "array", "floats"])
def test_the_window_explorer_keeps_hounsfield_units(source):
    explorer = explorers.window(source)
    for name, (level, width) in {"Lungs": (-600, 1500), "Bone": (400, 1800)}.items():
        explorer.buttons[name].click()
        assert explorer.values == {"level": level, "width": width}
        expected = np.interp(CT, [level - width / 2, level + width / 2], [0, 255])
        assert np.abs(shown(explorer, "through the window") - expected).max() < 0.501
    layer = panel(explorer, "all of -896..1167")["whole"]
    assert_array_equal(layer["pixels"].astype(int) + layer["origin"], CT)


def test_presets_and_the_first_window_follow_the_image():
    def labels():
        return [button.description for button in explorer.widget.children[0].children[1:]]

    explorer = explorers.window()
    assert labels() == ["Lungs", "Bone", "Reset"]
    upload(explorer, "mr.dcm", dicom(SMALL * np.uint16(4), WindowCenter=600, WindowWidth=1600))
    assert labels() == ["Reset"] and explorer.values == {"level": 600, "width": 1600}
    explorer.picker.menu.value = "ct"
    assert labels() == ["Lungs", "Soft tissue", "Bone", "Reset"]


@pytest.mark.parametrize(
    ("image", "grays", "label"),
    [
        (SMALL // 9, SMALL // 9, ""),
        (SMALL / 2550, SMALL / 10, ""),
        (SMALL * np.uint16(8), SMALL / 2, "black 0, white 4095"),
        (
            np.where(np.eye(128)[0] * np.eye(128), 65535, SMALL * np.uint16(16)),
            SMALL,
            "black 0, white 4095",
        ),
        (SMALL * np.int16(4) - 900, SMALL, "black -900, white 120"),
    ],
)
def test_a_figure_never_stretches_levels_and_names_a_range_that_it_chose(image, grays, label):
    (ax,) = plots.images(image).axes
    assert np.abs(255 * ax.images[0].get_array() - grays)[1:].max() < 1.01
    assert ax.get_xlabel() == label
