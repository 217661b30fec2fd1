"""Faults that come in kinds, tried on every function that takes an image or counts."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import histlab as hl
from histlab import classic

TRANSFORMS = {
    "negative": hl.negative,
    "gamma": lambda x: hl.gamma(x, 0.5),
    "piecewise_linear": lambda x: hl.piecewise_linear(x, 0.2, 0.1, 0.8, 0.9),
    "stretch": hl.stretch,
    "normalize": hl.normalize,
    "equalize": hl.equalize,
    "greedy": lambda x: hl.specify(x, [1, 2, 2, 1]),
    "cdf": lambda x: hl.specify(x, [1, 2, 2, 1], method="cdf"),
    "optimal": lambda x: hl.specify(x, [1, 2, 2, 1], method="optimal"),
    "exact": lambda x: hl.specify(x, [1, 2, 2, 1], method="exact"),
    "match": lambda x: hl.match(x, x),
    "adaptive": lambda x: hl.adaptive_equalize(x, (5, 7)),
    "clahe": lambda x: hl.adaptive_equalize(x, 6, clip_limit=2, border="own"),
    "local_mean": hl.local_mean,
}
MEASURES = {
    "histogram": hl.histogram,
    "quantize": lambda x: hl.quantize(x, 2),
    "otsu": hl.otsu,
    "multi_otsu": hl.multi_otsu,
    "local_statistics": lambda x: hl.local_statistics(x, 3)[1],
    "tile_luts": lambda x: hl.tile_luts(x, 9),
    "pointtransform": lambda x: classic.pointtransform(x, 0.2, 0.1, 0.8, 0.9),
    "histtransform": lambda x: classic.histtransform(x, [1, 1], [0, 2]),
}
PAIRS = {
    "otsu_2d": hl.otsu_2d,
    "joint_histogram": lambda x: hl.joint_histogram(x, x),
    "cooccurrence": hl.cooccurrence,
    "mutual_information": lambda x: hl.mutual_information(x, x),
}
EIGHT_BIT = {
    "apply_lut": lambda x: hl.apply_lut(x, np.arange(256)[::-1]),
    "classic table": classic.get_equalization_transform_of_img,
    "classic global": classic.perform_global_hist_equalization,
    "classic regions": lambda x: classic.calculate_eq_transformations_of_regions(x, 5, 7)[0, 0],
    "classic adaptive": lambda x: classic.perform_adaptive_hist_equalization(x, 5, 7),
}
GRAY = TRANSFORMS | MEASURES | PAIRS | EIGHT_BIT
ANY = GRAY | {"rescale": hl.rescale, "to_gray": hl.to_gray}
ON_COUNTS = {
    "cdf": hl.cdf,
    "tail_limits": hl.tail_limits,
    "equalization_lut": hl.equalization_lut,
    "specification counts": lambda n: hl.specification_lut(n, [1, 1]),
    "specification shares": lambda n: hl.specification_lut([3] * 20, n),
    "specify": lambda n: hl.specify(IMAGE, n),
    "histtransform": lambda n: classic.histtransform(IMAGE, n, [0, 1, 2, 3]),
    "isodata": lambda n: hl.isodata(n).t,
    "triangle": lambda n: hl.triangle(n).t,
    "max_entropy": lambda n: hl.max_entropy(n).t,
    "min_error": lambda n: hl.min_error(n).t,
    "otsu": lambda n: hl.otsu(counts=n),
    "best_thresholds": lambda n: hl.best_thresholds(n, 3),
    "otsu_curves": lambda n: hl.otsu_curves(n).between,
    "texture_features": lambda n: hl.texture_features(np.reshape(n, (2, 2))),
}
IMAGE = hl.load("coins")[40:63, 30:61].copy()


def layouts(image):
    frozen = image.copy()
    frozen.flags.writeable = False
    yield frozen
    yield image.astype(image.dtype.newbyteorder(">"))
    yield np.asfortranarray(image)
    yield image.repeat(2, axis=1)[:, ::2]
    yield image[::-1].copy()[::-1]
    yield np.ma.masked_array(image)


@pytest.mark.parametrize("name", ANY)
def test_memory_layout_does_not_matter_and_input_is_untouched(name):
    versions = [IMAGE, IMAGE.astype(np.int32), IMAGE / 255, (IMAGE / 255) ** 2]
    if name not in PAIRS | EIGHT_BIT:
        versions.append(IMAGE * np.uint16(257))
    for image in versions:
        before = image.copy()
        expected = ANY[name](image)
        assert not np.shares_memory(expected, image)
        assert_array_equal(image, before)
        for layout in layouts(image):
            assert_array_equal(ANY[name](layout), expected, strict=True)


@pytest.mark.parametrize("name", TRANSFORMS)
def test_a_result_has_the_type_and_units_of_its_input(name):
    transform = TRANSFORMS[name]
    for image, white in [(IMAGE.astype("i4"), 255), (np.float32(IMAGE / 255), 1), (IMAGE / 255, 1)]:
        assert transform(image).dtype == image.dtype
        assert_allclose(transform(image) / white, transform(IMAGE) / 255, atol=1e-6)
    assert transform(IMAGE > 100).dtype == bool
    deep = transform(IMAGE * np.uint16(257))
    assert deep.dtype == np.uint16
    assert_allclose(deep / 257, transform(IMAGE), atol=1)


def test_a_type_too_small_for_the_result_is_widened():
    assert hl.negative(np.array([0, 127], "i1")).tolist() == [255, 128]
    assert hl.negative(np.array([0, 300], "i2")).tolist() == [1023, 723]
    assert hl.negative(np.array([0, 300], "i2"), levels=65536).tolist() == [65535, 65235]
    assert hl.negative(np.array([0], "u1"), levels=1024).tolist() == [1023]


@pytest.mark.parametrize("name", ANY)
@pytest.mark.parametrize(
    "image", [[[7]], np.full((4, 9), 0), np.full((4, 9), 255), [[0.5]], np.full((4, 9), 0.201)]
)
def test_constant_and_single_pixel_images_give_no_nan(name, image):
    assert np.isfinite(ANY[name](image)).all()


def test_what_a_constant_image_gives():
    image = np.full((3, 4), 9, np.uint8)
    for same in (hl.stretch(image), hl.normalize(image), hl.equalize(image, rule="first")):
        assert_array_equal(same, image)
    assert not hl.equalize(0 * image, rule="shift").any()
    assert (hl.equalize(image) == 255).all()
    assert (hl.otsu(image), hl.multi_otsu(image).tolist(), hl.otsu_2d(image)) == (9, [9, 9], (9, 9))
    assert not hl.otsu_curves(hl.histogram(image)).eta.any()


@pytest.mark.parametrize("name", GRAY)
@pytest.mark.parametrize(
    ("image", "advice"),
    [
        (np.zeros((4, 4, 3), "u1"), "to_gray"),
        (np.array([[-1, 127]], "i1"), "rescale"),
        ([[0.5, 1.5]], "rescale"),
        ([[0.5, np.nan]], "NaN"),
        ([[0, 70000]], "70000"),
        (np.zeros((0, 3)), "empty"),
        ([[1, 2], [3]], "differ in length"),
        ("camera", "hl.load"),
        (None, "real numbers"),
        (np.ma.masked_equal([[1, 2]], 2), "masked array"),
    ],
)
def test_bad_images_get_the_cause_and_the_fix(name, image, advice):
    with pytest.raises((ValueError, TypeError), match=advice):
        GRAY[name](image)


@pytest.mark.parametrize("name", PAIRS)
def test_pairs_of_deep_images_are_refused(name):
    with pytest.raises(ValueError, match="quantize"):
        PAIRS[name](IMAGE * np.uint16(257))


@pytest.mark.parametrize("function", [hl.histogram, hl.equalize, hl.otsu])
def test_a_mask_is_a_selection_whatever_its_type(function):
    mask = IMAGE > 160
    for other in (mask * np.uint8(255), mask.astype(int), mask * 1.0):
        assert_array_equal(function(IMAGE, mask=other), function(IMAGE, mask=mask))
    assert not np.array_equal(function(IMAGE, mask=mask), function(IMAGE))
    for wrong, advice in [(mask.T, "shape"), (mask & False, "no pixel")]:
        with pytest.raises(ValueError, match=advice):
            function(IMAGE, mask=wrong)


@pytest.mark.parametrize("name", ON_COUNTS)
def test_counts_shares_and_percentages_are_alike(name):
    expected = ON_COUNTS[name]([0.1, 0.4, 0.3, 0.2])
    for same in ([10, 40, 30, 20], np.array([60, 240, 180, 120], "u1"), np.r_[1, 4, 3, 2] * 2**60):
        assert_allclose(ON_COUNTS[name](same), expected, atol=1e-12)
    for wrong, advice in [
        ([1, -1, 1, 1], "negative"),
        ([0] * 4, "all zero"),
        ([np.nan] * 4, "NaN"),
    ]:
        with pytest.raises(ValueError, match=advice):
            ON_COUNTS[name](wrong)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: hl.histogram([8], levels=8), "levels=9"),
        (lambda: hl.histogram([1], bins=0), "bins must be from 1 to 256"),
        (lambda: hl.histogram([1], bins=2.5), "whole number"),
        (lambda: hl.apply_lut([5], [0, 1]), "2 entries"),
        (lambda: hl.cdf(IMAGE), "hl.histogram"),
        (lambda: hl.gamma(IMAGE, 0), "above 0"),
        (lambda: hl.gamma(IMAGE, "2"), "must be a number"),
        (lambda: hl.piecewise_linear(IMAGE, 50, 10, 205, 245), "fraction of white"),
        (lambda: hl.piecewise_linear(IMAGE, 0.8, 0, 0.2, 1), "left breakpoint first"),
        (lambda: hl.stretch(IMAGE, 200, 100), "smaller first"),
        (lambda: hl.normalize(IMAGE, 0.5, 0.5), "leave no pixel"),
        (lambda: hl.equalize(IMAGE, rule="ceil"), "'round', 'floor'"),
        (lambda: hl.specify(IMAGE, [1, 1], [0, 0.5, 1]), "2 shares but 3 values"),
        (lambda: hl.specify(IMAGE, [1, 1], [1, 0]), "ascending"),
        (lambda: hl.specify(IMAGE, [1, 1], [0, 2]), "Divide"),
        (lambda: hl.specification_lut([1, 1], [1], method="exact"), "no lookup table"),
        (lambda: hl.pdf2hist([1, 0], abs), "rising"),
        (lambda: hl.pdf2hist([0, 1], lambda x: x - 0.5), "not negative"),
        (lambda: hl.pdf2hist([0, 1], lambda x: 0), "Move the edges"),
        (lambda: hl.multi_otsu(IMAGE, 1), "classes"),
        (lambda: hl.otsu_2d(IMAGE, 4), "odd"),
        (lambda: hl.adaptive_equalize(IMAGE, 0), "tile must be 1 or more"),
        (lambda: hl.adaptive_equalize(IMAGE, (1, 2, 3)), "height, width"),
        (lambda: hl.adaptive_equalize(IMAGE, 8, clip_limit=0), "None means"),
        (lambda: hl.adaptive_equalize([1, 2], 8), "rows and columns"),
        (lambda: hl.tile_luts(np.zeros((512, 512), "u2"), 8), "quantize"),
        (lambda: hl.joint_histogram(IMAGE, IMAGE.T), "same shape"),
        (lambda: hl.cooccurrence(IMAGE, 1), "down, right"),
        (lambda: hl.equalize_color(IMAGE), "color=True"),
    ],
)
def test_bad_arguments_get_the_cause_and_the_fix(call, advice):
    with pytest.raises((ValueError, TypeError), match=advice):
        call()
