import tracemalloc

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import histlab as hl
from tests.support import oracles
from tests.support.strategies import images

MODES = [(True, "blend"), (True, "own"), (False, "blend")]
RULES = ["round", "floor", "shift", "first"]


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize(("interpolate", "border"), MODES)
@pytest.mark.parametrize("levels", [8, 65536])
@given(images(8, 9), st.integers(1, 5), st.integers(1, 10), st.sampled_from(RULES))
def test_adaptive_equals_the_loop(interpolate, border, levels, image, height, width, rule):
    image = image * np.uint16((levels - 1) // 7)
    result = hl.adaptive_equalize(
        image,
        (height, width),
        interpolate=interpolate,
        border=border,
        rule=rule,
        last_tiles="short",
        levels=levels,
    )
    expected = oracles.adaptive(image, height, width, levels, interpolate, border, rule)
    assert_array_equal(result, expected)


@pytest.mark.parametrize(("interpolate", "border"), MODES)
def test_ragged_edges_are_processed_like_the_rest(interpolate, border):
    image = hl.load("camera")[200:297, 200:303]
    result = hl.adaptive_equalize(image, (11, 13), interpolate=interpolate, border=border)
    assert_array_equal(result, oracles.mirrored(image, 11, 13, 256, interpolate, border))


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize("tile", [(7, 30), (40, 200)])
def test_wide_tiles_of_few_levels_equal_the_loop(tile):
    image = hl.load("camera")[200:247, 200:303] // 32
    expected = oracles.mirrored(image, *tile, 8, True, "blend")
    assert_array_equal(hl.adaptive_equalize(image, tile, levels=8), expected)


def test_a_tile_larger_than_the_image_is_global_equalization():
    for image in (hl.load("camera"), hl.load("camera") * np.uint16(257)):
        assert_array_equal(hl.adaptive_equalize(image, 10**6), hl.equalize(image))


@pytest.mark.parametrize(
    ("shape", "tile", "levels"),
    [
        ((1501, 1400), (300, 350), 256),
        ((1500, 1403), (100, 130), 256),
        ((1500, 1400), (750, 500), 65536),
        ((300, 200), (64, 50), 65536),
        ((200, 201), (9, 10), 4096),
        ((50, 60), (3, 2), 4096),
    ],
)
@pytest.mark.parametrize("clip_limit", [None, 3])
def test_a_large_image_gets_what_the_plain_body_gives(shape, tile, levels, clip_limit, monkeypatch):
    image = np.resize(hl.load("camera"), shape) * np.uint16(levels // 256)
    image += np.random.default_rng(0).integers(0, levels // 256, shape, np.uint16)
    quick = hl.adaptive_equalize(image, tile, clip_limit=clip_limit, levels=levels)
    monkeypatch.setattr("histlab._fast.SMALL", np.inf)
    assert_array_equal(
        quick, hl.adaptive_equalize(image, tile, clip_limit=clip_limit, levels=levels)
    )


def test_large_tiles_of_a_deep_image_do_not_overflow():
    assert (hl.adaptive_equalize(np.full((600, 600), 65535, "u2"), 300) == 65535).all()


@pytest.mark.parametrize("clip_limit", [1, 2, 4, 40])
@pytest.mark.parametrize("tile", [(64, 64), (32, 128), (8, 8), (256, 256), (25, 35)])
@pytest.mark.parametrize("name", ["camera", "moon"])
def test_clahe_is_within_one_level_of_opencv(name, tile, clip_limit):
    rows, columns = 512 // tile[0], 512 // tile[1]
    image = hl.load(name)[: rows * tile[0], : columns * tile[1]]
    theirs = cv2.createCLAHE(clip_limit, (columns, rows)).apply(image)
    ours = hl.adaptive_equalize(image, tile, clip_limit=clip_limit)
    assert np.abs(ours.astype(int) - theirs).max() <= 1


@pytest.mark.filterwarnings("ignore:.*changes almost nothing")
@pytest.mark.parametrize("levels", [8, 100, 20000])
@given(images(8), st.integers(1, 5), st.sampled_from(RULES), st.sampled_from([0.5, 2, 40, 1e300]))
def test_every_way_of_clipping_gives_the_plain_bodys_tables(levels, image, tile, rule, clip_limit):
    results = []
    for small in (0, np.inf):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("histlab._fast.SMALL", small)
            how = {"rule": rule, "clip_limit": clip_limit, "levels": levels}
            results += [hl.tile_luts(image, tile, **how), hl.adaptive_equalize(image, tile, **how)]
    assert_array_equal(results[0], results[2], strict=True)
    assert_array_equal(results[1], results[3], strict=True)


@pytest.mark.parametrize("tile", [8, 64])
def test_a_deep_image_never_holds_every_tiles_table(tile):
    image = np.random.default_rng(0).integers(0, 65536, (512, 512), "u2")
    tracemalloc.start()
    hl.adaptive_equalize(image, tile, clip_limit=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 64 * 65536 * 4  # less than 64 tables, in 4 bytes an entry


def test_the_classic_signatures():
    image = hl.load("coins")[:20, :25]
    image[:8, :10] = 0
    tables = hl.classic.calculate_eq_transformations_of_regions(image, 8, 10)
    assert list(tables) == [(top, left) for top in (0, 8, 16) for left in (0, 10, 20)]
    corner = image[16:, 20:].ravel().tolist()
    assert tables[16, 20].tolist() == [
        oracles.equalizing_entry(corner, k, 256, "shift") for k in range(256)
    ]
    for interpolate in (True, False):
        result = hl.classic.perform_adaptive_hist_equalization(image, 8, 10, interpolate)
        assert_array_equal(result, oracles.adaptive(image, 8, 10, 256, interpolate, "own", "shift"))


@given(st.integers(1, 90), st.integers(1, 90), st.integers(1, 40), st.sampled_from(MODES))
def test_with_a_clip_limit_a_flat_image_stays_flat(rows, columns, tile, mode):
    image, (interpolate, border) = np.full((rows, columns), 100, "u1"), mode
    result = hl.adaptive_equalize(image, tile, clip_limit=2, interpolate=interpolate, border=border)
    assert np.ptp(result) == 0
    tables = hl.tile_luts(image, tile, clip_limit=2)
    assert (tables == tables[0, 0]).all()


def test_a_thin_last_tile_paints_no_band():
    flat = np.full((300, 451), 100, "u1")
    # 32 pixels stay, and levels 0..100 get 101 times 15 and 101 more: 255 * 1648 / 4096 is 102.6.
    assert (hl.adaptive_equalize(flat, 64, clip_limit=2) == 103).all()
    assert hl.adaptive_equalize(flat, 64, clip_limit=2, last_tiles="short").max() == 197
    # With no limit: a strip of 3 rows has the cloth's darker levels only, and would stretch them.
    cut = hl.load("coins")[:155, :380]
    whole_tiles = hl.adaptive_equalize(cut[:152], 76)[-3:].mean()
    assert abs(hl.adaptive_equalize(cut, 76)[-3:].mean() - whole_tiles) < 10
    assert hl.adaptive_equalize(cut, 76, last_tiles="short")[-3:].mean() > whole_tiles + 20


@pytest.mark.parametrize("clip_limit", [None, 2])
@pytest.mark.parametrize(("side", "tiles"), [(451, 8), (449, 16), (10, 3)])
def test_mirrored_tiles_are_opencvs(side, tiles, clip_limit):
    image = hl.load("camera")[:side, :side]
    theirs = cv2.createCLAHE(clip_limit or 0, (tiles, tiles)).apply(image)
    ours = hl.adaptive_equalize(image, -(-side // tiles), clip_limit=clip_limit)
    assert np.abs(ours.astype(int) - theirs).max() <= 1


@pytest.mark.usefixtures("either_path")
@given(images(8, 9), st.integers(1, 9), st.integers(1, 9), st.booleans())
def test_mirrored_tiles_equal_the_loop_on_a_padded_image(image, height, width, interpolate):
    expected = oracles.mirrored(image, height, width, 8, interpolate, "blend")
    result = hl.adaptive_equalize(image, (height, width), interpolate=interpolate, levels=8)
    assert_array_equal(result, expected)


def test_a_limit_in_scikit_images_units_is_pointed_out():
    with pytest.warns(UserWarning, match="use clip_limit=2.56") as caught:
        hl.adaptive_equalize(hl.load("camera"), 64, clip_limit=0.01)
    assert caught[0].filename == __file__
