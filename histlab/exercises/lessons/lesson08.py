"""Joint histograms and co-occurrence."""

from typing import Any

import numpy as np

from ...levels import Array
from ...texture import overlap
from ..exercise import Exercise
from ..question import Question
from .common import ONCE, UNNORMALISED, Random, arrays, pick, scene, some_counts, some_image, u8

TRANSPOSED = "The matrix is transposed: the row is the pixel's level, the column its neighbour's."
ROLLED = "Pixels at the edge are paired with the opposite edge. Those have no neighbour."


def count_pairs(pixels: Array, neighbours: Array, levels: int) -> Any:
    codes = pixels.astype(int) * levels + neighbours
    return np.bincount(codes.ravel(), minlength=levels**2).reshape(levels, levels)


def right_neighbour(image: Array, levels: int) -> Any:
    left_pixels, right_pixels = image[:, :-1], image[:, 1:]
    return count_pairs(left_pixels, right_pixels, levels)


def any_offset(image: Array, down: int, right: int, levels: int) -> Any:
    pixels, neighbours = overlap(image, image, down, right)
    return count_pairs(pixels, neighbours, levels)


def contrast(matrix: Array) -> Any:
    u, v = np.indices(matrix.shape)
    squared_differences = (u - v) ** 2
    number_of_pairs = matrix.sum()
    return (squared_differences * matrix).sum() / number_of_pairs


def some_offset(rng: Random) -> Any:
    levels = pick(rng, 3, 5)
    return some_image(rng, levels), pick(rng, -3, 3), pick(rng, -3, 3), levels


COUNTERS = ["hl.cooccurrence", "hl.joint_histogram", "hl.worked", "graycomatrix"]
SLICES = "image[:, :-1], image[:, 1:]"
RIGHT = Exercise(
    right_neighbour,
    [
        (u8([[1]]), 2),
        (u8([[0, 1]]), 2),
        (u8([[0, 0, 0], [2, 1, 0]]), 3),
        (u8(scene(30, 40) > 99), 2),
        (scene(40, 40) // 8, 32),
    ],
    {
        TRANSPOSED: lambda image, levels: right_neighbour(image, levels).T,
        "Pairs wrap around: the end of a row is paired with the start of the next.": (
            SLICES,
            "image.ravel()[:-1], image.ravel()[1:]",
        ),
        ROLLED: (SLICES, "image, np.roll(image, -1, 1)"),
        "You pair each pixel with the one below it, not the one on its right.": (
            SLICES,
            "image[:-1], image[1:]",
        ),
        "The pair code u·L + v overflows in uint8. Convert to int first.": (".astype(int)", ""),
        ONCE: lambda image, levels: right_neighbour(image, levels) > 0,
        "Each pair is counted in both orders. Count it once, left to right.": (
            lambda image, levels: right_neighbour(image, levels) + right_neighbour(image, levels).T
        ),
    },
    random=lambda rng: some_offset(rng)[::3],
    without=COUNTERS,
)

EXERCISES = {
    "pairs_by_hand": RIGHT.question(u8([[0, 0, 1], [2, 1, 1], [0, 1, 2]]), 3),
    "stripes": Question(
        "c",
        {
            "Going down, a pixel meets its own stripe. Is there any difference to square?": "a",
            "One step right crosses to the other colour. Where do two steps land?": "b",
        },
    ),
    "cooccurrence": RIGHT,
    "contrast": Exercise(
        contrast,
        arrays([[3, 0], [0, 2]], [[1, 2], [0, 0]], [[1, 0, 2], [0, 3, 0], [1, 1, 0]]),
        {
            UNNORMALISED: ("matrix.sum()", "1"),
            "You divide by the number of cells. Divide by the number of pairs.": (
                "matrix.sum()",
                "matrix.size",
            ),
            "You use the distance from the diagonal. Contrast uses its square.": (
                "(u - v) ** 2",
                "abs(u - v)",
            ),
            "u - v is not squared, so the two sides of the diagonal cancel.": (" ** 2", ""),
            "That is homogeneity. Contrast multiplies by (u - v)².": (
                "(u - v) ** 2",
                "1 / (1 + (u - v) ** 2)",
            ),
            "You double one side of the diagonal, but the matrix need not be symmetric.": (
                "(u - v) ** 2",
                "2 * (u < v) * (u - v) ** 2",
            ),
        },
        random=lambda rng: some_counts(rng, 50, (side := pick(rng, 3, 6)) ** 2).reshape(side, side),
        without=["hl.texture_features", "graycoprops"],
    ),
    "any_offset": Exercise(
        any_offset,
        [
            (u8([[2, 0], [0, 0]]), 1, 0, 3),
            (u8([[0, 1, 2]]), 0, -1, 3),
            (u8([[0, 1], [2, 0]]), 0, 3, 3),
            (u8([[0, 1], [2, 0], [1, 1]]), -4, 0, 3),
            (u8([[0, 1, 2], [2, 2, 1], [1, 0, 0]]), -1, 2, 3),
            (scene(20, 30) // 8, 2, -1, 32),
        ],
        {
            TRANSPOSED: ("pixels, neighbours = ", "neighbours, pixels = "),
            ROLLED: (
                "overlap(image, image, down, right)",
                "image, np.roll(image, (-down, -right), (0, 1))",
            ),
            "down and right are swapped: the first index is the row.": (
                "down, right)",
                "right, down)",
            ),
            "Your vertical offset points up. Rows are numbered downward.": (
                "down, right)",
                "-down, right)",
            ),
            "A negative offset is treated as a positive one.": (
                "down, right)",
                "abs(down), abs(right))",
            ),
            ONCE: ("return ", "return 0 < "),
        },
        random=some_offset,
        without=COUNTERS,
    ),
}
