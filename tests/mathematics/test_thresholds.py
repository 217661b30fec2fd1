import cv2
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage
from skimage import filters

import histlab as hl
from tests.support import oracles
from tests.support.strategies import images


@pytest.mark.parametrize(
    ("name", "t", "three", "eta", "above"),
    [
        ("camera", 102, [87, 176], 0.857184, 177984),
        ("coins", 107, [77, 139], 0.756404, 45117),
        ("page", 157, [114, 186], 0.718856, 46818),
        ("text", 109, [90, 129], 0.644913, 66801),
        ("moon", 87, [86, 141], 0.460279, 254144),
    ],
)
def test_reference_values(name, t, three, eta, above):
    image = hl.load(name)
    assert hl.otsu(image) == t == filters.threshold_otsu(image)
    assert cv2.threshold(image, 0, 255, cv2.THRESH_OTSU)[0] == t
    assert hl.multi_otsu(image).tolist() == three
    assert hl.otsu_curves(hl.histogram(image)).eta[t] == pytest.approx(eta, abs=1e-6)
    for version in (image, image / 255, np.float32(image / 255), image * np.uint16(257)):
        assert (version > hl.otsu(version)).sum() == above


def test_four_and_five_classes():
    assert hl.multi_otsu(hl.load("camera"), 4).tolist() == [69, 134, 180]
    assert hl.multi_otsu(hl.load("camera"), 5).tolist() == [46, 100, 145, 182]


@pytest.mark.usefixtures("either_path")
@given(images(8, 5), st.integers(2, 4))
def test_thresholds_equal_brute_force_ties_included(image, classes):
    assume(len(np.unique(image)) >= classes)
    assert hl.multi_otsu(image, classes).tolist() == oracles.otsu(image.ravel().tolist(), classes)


@given(images())
def test_the_variances_add_up(image):
    curves = hl.otsu_curves(hl.histogram(image, levels=8))
    within = [float(oracles.within_variance(image.ravel().tolist(), [t])) for t in range(8)]
    assert_allclose(curves.within, within, atol=1e-12)
    assert_allclose(within + curves.between, image.var(), atol=1e-12)


def test_a_float_threshold_is_the_best_cut_of_the_sorted_values():
    image = np.random.default_rng(0).random(500) ** 3
    ordered = np.sort(image)
    within = [i * ordered[:i].var() + (500 - i) * ordered[i:].var() for i in range(1, 500)]
    assert hl.otsu(image) == ordered[np.argmin(within)]


def test_a_list_is_pixels_and_counts_are_named():
    assert hl.otsu([300, 310, 305, 900, 910, 905]) == 310
    counts = np.bincount(hl.load("coins").ravel())
    assert hl.otsu(counts=counts) == hl.otsu(counts=counts / counts.sum()) == 107
    assert hl.otsu(counts=[0, 0, 5, 0]) == 2
    with pytest.raises(ValueError, match="counts= alone"):
        hl.otsu([1, 2], counts=[1, 2])


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize("kind", [np.float64, np.float32])
@given(st.lists(st.integers(0, 4), min_size=3, max_size=7), st.integers(2, 3))
def test_probabilities_tie_as_their_counts_do(kind, n, classes):
    assert hl.best_thresholds(kind([0.3, 0, 0.2, 0.3, 0.2]), 3) == [0, 2]
    assume(np.count_nonzero(n) >= classes)
    expected = oracles.otsu(np.repeat(range(len(n)), n).tolist(), classes)
    assert hl.best_thresholds(np.divide(n, sum(n)).astype(kind), classes) == list(expected)


def test_a_tie_by_symmetry_goes_down_though_no_counts_give_it():
    for side in np.random.default_rng(0).random(30):
        assert hl.otsu(counts=[side, np.pi, side]) == 0


def test_sixty_thousand_levels_are_cut_exactly():
    # Equal runs are best for a flat histogram; with one level to spare, the last run takes it.
    assert hl.multi_otsu(np.arange(60000, dtype="u2"), 4).tolist() == [14999, 29999, 44999]
    assert hl.multi_otsu(np.arange(60001, dtype="u2"), 4).tolist() == [14999, 29999, 44999]


def test_the_narrowed_search_equals_a_full_one():
    n = np.random.default_rng(1).integers(1, 50, 900) ** 2
    pixels, sums = np.cumsum(n), np.cumsum(n * np.arange(900))
    i, j = np.triu_indices(899, 1)
    score = sums[i] ** 2 / pixels[i] + (sums[j] - sums[i]) ** 2 / (pixels[j] - pixels[i])
    best = np.argmax(score + (sums[-1] - sums[j]) ** 2 / (pixels[-1] - pixels[j]))
    assert hl.multi_otsu(np.repeat(np.arange(900), n)).tolist() == [i[best], j[best]]


def test_a_mask_limits_otsu():
    assert hl.otsu([0, 1, 5, 6, 200], mask=[255, 255, 255, 255, 0]) == 1


@given(images(6, 6))
def test_otsu_2d_equals_brute_force(image):
    assume(np.ptp(image) > 0)
    assert hl.otsu_2d(image, levels=6) == oracles.otsu_2d(image, 6)


def test_an_exact_tie_goes_to_the_lowest_threshold():
    # Either cut parts one pixel from two, with means 15 apart, so both score 2/9 * 15^2.
    image = np.uint8([10, 20, 30])
    assert hl.otsu_curves(hl.histogram(image)).between[[10, 20]] == pytest.approx([50, 50])
    assert hl.otsu(image) == 10


@pytest.mark.usefixtures("either_path")
@given(images(8, 5))
def test_otsu_equals_brute_force_ties_included(image):
    assume(len(np.unique(image)) >= 2)
    assert [hl.otsu(image)] == oracles.otsu(image.ravel().tolist(), 2)


def test_a_tie_that_floats_would_break_goes_to_the_lowest():
    ties = [np.array([a, b, a]) for a in range(1, 30) for b in range(1, 30)]
    assert any(hl.otsu_curves(n).between.argmax() == 1 for n in ties)
    assert all(hl.otsu(np.repeat([0, 1, 2], n), levels=3) == 0 for n in ties)


def test_best_thresholds_takes_shares():
    assert hl.best_thresholds(hl.histogram(hl.load("camera")) / 512**2, 3) == [87, 176]


@pytest.mark.parametrize("window", [1, 3, 15, 17, 101, 5001])
@pytest.mark.parametrize("white", [1, 255, 65535])
@pytest.mark.parametrize("shape", [(5, 7), (31, 700)])
def test_local_means_are_scipys(window, white, shape):
    image = np.random.default_rng(0).integers(0, white + 1, shape).astype("u2")
    for each in (image, np.full_like(image, white)):
        theirs = ndimage.uniform_filter(each.astype(float), window, mode="nearest")
        assert_array_equal(hl.local_mean(each, window, levels=white + 1), np.floor(theirs + 0.5))


@pytest.mark.parametrize("size", [10**4, 10**6])
@pytest.mark.parametrize(("extra", "t"), [((0, 1), 1), ((1, 0), 0), ((0, 0), 0)])
def test_a_near_tie_goes_to_the_truly_better_threshold_and_a_tie_to_the_lower(size, extra, t):
    # The two scores are nearly equal. The middle pixel joins the smaller class.
    counts = [size + extra[0], 1, size + extra[1]]
    image = np.repeat(np.uint8([0, 1, 2]), counts)
    assert hl.otsu(counts=counts) == hl.otsu(image) == hl.worked.otsu(counts).answer == t
    assert hl.best_thresholds(counts, 2) == hl.multi_otsu(image, 2).tolist() == [t]
    assert hl.best_thresholds([*counts, *[0] * 50, size], 3) == [t, 2]
