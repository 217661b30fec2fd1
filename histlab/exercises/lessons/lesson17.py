"""Texture maps and a classifier."""

from typing import Any

import numpy as np

from .common import ONCE, Random, pick, scene, u8
from .registry import exercise, question


def some_answers(rng: Random) -> Any:
    classes = pick(rng, 2, 4)
    return *rng.integers(0, classes, (2, pick(rng, 3, 12))), classes


def some_classes(rng: Random) -> Any:
    """The nearest mean wins clearly, so that floats cannot decide."""
    classes, features = pick(rng, 3, 5), pick(rng, 2, 4)
    means = rng.integers(0, 20, (classes, features)).astype(float)
    scale, point = 2.0 ** rng.integers(-1, 3, features), 1.0 * rng.integers(0, 20, features)
    nearest, second = np.sort(np.sum(((means - point) / scale) ** 2, axis=1))[:2]
    return (means, scale, point) if second > nearest else None


def some_texture(rng: Random) -> Any:
    image = rng.choice([0, 1, 2, 4, 30, 255], (pick(rng, 3, 5), pick(rng, 4, 6)))
    return u8(image), pick(rng, 2, 3)


question(
    "symmetric_by_hand",
    {
        "Each pair is counted only downward. Add the transpose.": np.array(
            [[1, 1, 0], [0, 1, 2], [0, 0, 1]]
        ),
        "Each pair is counted only upward. Add the transpose.": np.array(
            [[1, 0, 0], [1, 1, 0], [0, 2, 1]]
        ),
        "A pair of equal levels is counted in both orders too, so it adds 2.": np.array(
            [[1, 1, 0], [1, 1, 2], [0, 2, 1]]
        ),
        "That is the matrix for 0°. At 90° the neighbour is the pixel above.": np.array(
            [[0, 1, 1], [1, 2, 2], [1, 2, 2]]
        ),
    },
)

question(
    "overlapping_patches",
    {
        "That needs test patches that are new. How new is one that overlaps another?": "b",
        "Does it make the test harder, to have trained on almost the same patches?": "c",
    },
)

exercise(
    "confusion",
    [(np.array([0, 0, 1]), np.array([1, 1, 1]), 2), (np.array([0, 1]), np.array([0, 0]), 3)],
    {
        "The matrix is transposed: the true class picks the row.": (
            "[row, column]",
            "[column, row]",
        ),
        ONCE: ("+= 1", "= 1"),
        "These are fractions. Return the counts themselves.": (
            "return matrix",
            "return matrix / len(true)",
        ),
    },
    random=some_answers,
    without=["hl.joint_histogram", "confusion_matrix"],
)

exercise(
    "nearest_mean",
    [
        (np.array([[2.0, 2], [6, 6]]), np.array([1.0, 1]), np.array([6.0, 4])),
        (np.array([[0.0, 0], [1, 50]]), np.array([0.5, 100]), np.array([1.0, 10])),
        (np.array([[3.0, 3], [0, 5]]), np.array([1.0, 1]), np.array([0.0, 0])),
    ],
    {
        "The differences are not divided by the scale.": (" / scale", ""),
        "You take the furthest class. Take the nearest.": ("argmin", "argmax"),
        "You add the sizes of the differences. Add their squares.": (
            "scaled_differences**2",
            "np.abs(scaled_differences)",
        ),
        "You divide by the scale after squaring. Divide first.": (
            "scaled_differences**2",
            "scaled_differences**2 * scale",
        ),
        "That is the distance. Return the number of the class.": ("argmin", "min"),
    },
    random=some_classes,
)

exercise(
    "homogeneity_map",
    [(u8([[0, 2], [1, 1]]), 2), (u8([[20, 0, 0], [3, 3, 1]]), 2), (scene(23, 31), 7)],
    {
        "The steps and their squares overflow in uint8. Convert to int first.": (
            "(1 + steps**2)",
            "(1 + steps.astype(np.uint8) ** 2)",
        ),
        "You divide by 1 + |u - v|, as MATLAB does. Square the step.": (
            "steps**2",
            "np.abs(steps)",
        ),
        "That is each window's sum. Divide it by the number of pairs.": (".mean(", ".sum("),
        "You divide by the window's pixels. It has only size - 1 pairs in a row.": (
            ".mean()",
            ".sum() / size**2",
        ),
    },
    random=some_texture,
    without=["hl.cooccurrence", "graycomatrix"],
)
