"""The four rules, against hand calculations, loops over the pixels, and scikit-image."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from skimage import filters

import histlab as hl
from histlab.files.loading import PHOTOGRAPHS
from tests.support.frames import drag, line, shown

RULES = [hl.isodata, hl.triangle, hl.max_entropy, hl.min_error]
SMALL = [4, 8, 4, 1, 0, 1, 1, 1]


def histograms():
    rng = np.random.default_rng(0)
    drawn = (rng.integers(0, 6, rng.integers(5, 14)) ** 2 for _ in range(300))
    return [counts for counts in drawn if np.count_nonzero(counts) >= 4]


def classes_of(counts, t):
    pixels = np.repeat(np.arange(len(counts)), counts)
    return pixels[pixels <= t], pixels[pixels > t]


def first_least(scores):
    return next(t for t, score in scores.items() if score < min(scores.values()) + 1e-9)


def test_the_lessons_histogram_by_hand():
    assert [rule(SMALL).t for rule in RULES] == [3, 3, 2, 3]
    assert hl.isodata(SMALL).curve[0] == 37 / 32
    assert_allclose(8 * hl.triangle(SMALL).curve[2:7], [8 / 3, 13 / 3, 4, 5 / 3, 1 / 3])
    assert hl.max_entropy(SMALL).curve[2] == pytest.approx(3.5)
    assert hl.min_error(SMALL).curve[3] == pytest.approx(0.236, abs=5e-4)


def test_against_loops_over_the_pixels():
    for counts in histograms():
        low, high = np.flatnonzero(counts)[[0, -1]]
        t, entropies, errors = (low + high) // 2, {}, {}
        for _ in counts:
            t = sum(Fraction(int(c.sum()), c.size) for c in classes_of(counts, t)) // 2
        assert hl.isodata(counts).t == t
        for t in range(low, high):
            entropies[t] = -stats.entropy(counts[: t + 1]) - stats.entropy(counts[t + 1 :])
            if all(np.ptp(members) for members in classes_of(counts, t)):
                errors[t] = -sum(
                    np.sum(math.log(c.size) + stats.norm.logpdf(c, c.mean(), c.std()))
                    for c in classes_of(counts, t)
                )
        assert hl.max_entropy(counts).t == first_least(entropies)
        assert hl.min_error(counts).t == first_least(errors)


@pytest.mark.parametrize("name", [name for name in PHOTOGRAPHS if name != "ct"])
def test_against_scikit_image(name):
    for image in (hl.load(name), 255 - hl.load(name), hl.load(name) * np.uint16(200) + 9000):
        counts = hl.histogram(image)
        assert hl.triangle(counts).t == filters.threshold_triangle(image)
        assert hl.isodata(counts).t in filters.threshold_isodata(image, return_all=True)


@pytest.mark.parametrize("rule", RULES)
def test_few_levels_probabilities_and_a_narrow_range_far_from_zero(rule):
    assert rule([0, 0, 7, 0]).t == 2
    assert 1 <= rule([0, 9, 0, 0, 0, 2]).t <= 5 - (rule is not hl.triangle)
    assert rule(np.divide(SMALL, 20)).t == rule(SMALL).t
    assert rule(np.pad(SMALL, (60000, 9))).t == 60000 + rule(SMALL).t


@pytest.mark.parametrize("rule", RULES)
def test_an_image_gives_what_its_counts_give(rule):
    coins, phantom = hl.load("coins"), hl.load("phantom")
    for image in (coins, phantom):
        assert rule(image).t == rule(np.bincount(image.ravel())).t
    assert rule(coins, mask=coins > 60).t == rule(np.bincount(coins[coins > 60])).t
    camera = hl.load("camera")  # which spans 0..255, so that its floats fall in the same bins
    for floats in (camera / 255, camera * 4e-6):
        assert np.array_equal(floats > rule(floats).t, camera > rule(camera).t)
    for wrong, advice in [(np.ones((9, 1), int), "np.ravel"), (np.ones((4, 4, 3)), "to_gray")]:
        with pytest.raises(ValueError, match=advice):
            rule(wrong)


def test_minimum_error_falls_back_on_otsu_with_three_levels():
    assert hl.min_error([5, 5, 0, 0, 0, 5]).t == 1


def test_the_explorer_shows_the_rules_cut_and_yours():
    coins, explorer = hl.load("coins"), hl.explorers.threshold_rules()
    theirs = {"Otsu": filters.threshold_otsu, "triangle": filters.threshold_triangle}
    for rule, peer in (theirs | {"isodata": filters.threshold_isodata}).items():
        explorer.set(rule=rule)
        assert_array_equal(shown(explorer, "by the rule"), 255 * (coins > peer(coins)))
        assert np.nanargmax(line(explorer, "the rule's score", 0)[1]) == peer(coins)
    drag(explorer, "threshold", (140.2, 1))
    assert_array_equal(shown(explorer, "by hand"), 255 * (coins > 140))
    assert f"t = 140, {np.mean(coins > 140):.1%} above" in explorer.frame["readout"]
