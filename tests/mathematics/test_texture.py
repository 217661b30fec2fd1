import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from skimage import feature

import histlab as hl
from tests.support import oracles
from tests.support.strategies import images


@pytest.mark.parametrize(
    ("image", "matrix", "features"),
    [
        (
            [[0, 0, 0, 0], [0, 1, 1, 1], [0, 1, 2, 2], [0, 1, 2, 3]],
            [[3, 3, 0, 0], [0, 2, 2, 0], [0, 0, 1, 1], [0, 0, 0, 0]],
            [0.5, 0.75, 0.19444, 0.83045],
        ),
        (
            [[1, 3, 2, 0], [2, 0, 1, 0], [1, 0, 2, 0], [0, 0, 1, 1]],
            [[1, 2, 1, 0], [2, 1, 0, 1], [3, 0, 0, 0], [0, 0, 1, 0]],
            [2.08333, 0.45833, 0.15278, -0.07384],
        ),
    ],
)
def test_reference_values(image, matrix, features):
    assert hl.histogram(image, levels=4).tolist() == [7, 5, 3, 1]
    assert hl.cooccurrence(image, levels=4).tolist() == matrix
    for scale in (1, 1 / 12, 100 / 12, 2**60):
        assert_allclose(hl.texture_features(np.multiply(matrix, scale))[:4], features, atol=5e-6)


@pytest.mark.usefixtures("either_path")
@given(images(256), st.integers(-9, 9), st.integers(-9, 9), st.booleans())
def test_cooccurrence_equals_the_loop(image, down, right, symmetric):
    expected = oracles.pairs(image, down, right)
    if symmetric:
        expected += oracles.pairs(image, -down, -right)
    matrix = hl.cooccurrence(image, (down, right), symmetric=symmetric)
    assert {(u, v): matrix[u, v] for u, v in np.argwhere(matrix)} == expected


def test_down_means_down():
    assert hl.cooccurrence([[2, 0], [0, 0]], (1, 0), levels=3).tolist() == [
        [1, 0, 0], [0, 0, 0], [1, 0, 0]
    ]  # fmt: skip


@pytest.mark.parametrize(("offset", "angle"), [((0, 1), 0), ((1, 0), np.pi / 2)])
def test_a_photograph_agrees_with_scikit_image(offset, angle):
    image = hl.load("brick")
    theirs, ours = feature.graycomatrix(image, [1], [angle]), hl.cooccurrence(image, offset)
    assert_array_equal(ours, theirs[:, :, 0, 0])
    names = ["contrast", "homogeneity", "ASM", "correlation", "entropy"]
    expected = np.array([feature.graycoprops(theirs, name).item() for name in names])
    assert_allclose(hl.texture_features(ours), expected / [1, 1, 1, 1, np.log(2)])


def test_a_constant_image_has_correlation_one():
    assert hl.texture_features(hl.cooccurrence(np.full((3, 3), 7))) == (0, 1, 1, 1, 0)


def test_pair_codes_do_not_overflow():
    top = np.full((300, 300), 4095, "u2")
    assert hl.cooccurrence(top, levels=4096)[4095, 4095] == 300 * 299
    assert hl.joint_histogram([True], np.array([255], "u1"))[1, 255] == 1


@given(images(), st.randoms())
def test_marginals_and_mutual_information(a, random):
    b = np.reshape([random.randrange(3) + k // 2 for k in a.flat], a.shape)
    joint = hl.joint_histogram(a, b, levels=8)
    assert_array_equal(joint, np.histogram2d(a.ravel(), b.ravel(), np.arange(9))[0])

    def bits(values):
        return stats.entropy(np.unique(values, return_counts=True)[1], base=2)

    expected = bits(a) + bits(b) - bits(8 * a + b)
    assert hl.mutual_information(a, b) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("levels", [2, 256, 512, 513])
def test_a_large_image_has_the_pairs_that_scikit_image_counts(levels):
    image = np.random.default_rng(0).integers(0, levels, (1500, 1501), np.uint16)
    image[:700] = levels - 1
    expected = feature.graycomatrix(image, [1], [0], levels=levels)[:, :, 0, 0]
    assert_array_equal(hl.cooccurrence(image, levels=levels), expected)


@pytest.mark.parametrize("levels", [8, 256, 1000])
def test_the_pairs_of_a_large_image_are_numpys(levels):
    image = np.random.default_rng(0).integers(0, levels, (1500, 1403))
    expected = np.zeros((levels, levels), int)
    np.add.at(expected, (image[:-2, 1:], image[2:, :-1]), 1)
    assert_array_equal(hl.cooccurrence(image, (2, -1), levels=levels), expected)
    assert_array_equal(hl.joint_histogram(image[:-2, 1:], image[2:, :-1], levels=levels), expected)
