"""Joint histograms and co-occurrence."""

from typing import Any

from .common import ONCE, UNNORMALISED, Random, arrays, pick, scene, some_counts, some_image, u8
from .registry import EXERCISES, exercise, question

TRANSPOSED = "The matrix is transposed: the row is the pixel's level, the column its neighbour's."
ROLLED = "Pixels at the edge are paired with the opposite edge. Those have no neighbour."
MOVED = "y + down, x + right"


def some_offset(rng: Random) -> Any:
    levels = pick(rng, 3, 5)
    return some_image(rng, levels), pick(rng, -3, 3), pick(rng, -3, 3), levels


COUNTERS = ["hl.cooccurrence", "hl.joint_histogram", "hl.worked", "graycomatrix"]
RIGHT = exercise(
    "cooccurrence",
    [
        (u8([[1]]), 2),
        (u8([[0, 1]]), 2),
        (u8([[0, 0, 0], [2, 1, 0]]), 3),
        (u8(scene(30, 40) > 99), 2),
        (scene(40, 40) // 8, 32),
    ],
    {
        TRANSPOSED: ("[u, v]", "[v, u]"),
        "Pairs wrap around: the end of a row is paired with the start of the next.": (
            "in image:",
            "in [image.ravel()]:",
        ),
        ROLLED: ("row[:-1], row[1:]", "row, np.roll(row, -1)"),
        "You pair each pixel with the one below it, not the one on its right.": (
            "in image:",
            "in image.T:",
        ),
        "The pair code u·L + v overflows in uint8. Convert to int first.": (
            "matrix[u, v]",
            "matrix.flat[u * levels + v]",
        ),
        ONCE: ("+= 1", "= 1"),
        "Each pair is counted in both orders. Count it once, left to right.": (
            "return matrix",
            "return matrix + matrix.T",
        ),
    },
    random=lambda rng: some_offset(rng)[::3],
    without=COUNTERS,
)

EXERCISES["pairs_by_hand"] = RIGHT.question(u8([[0, 0, 1], [2, 1, 1], [0, 1, 2]]), 3)

question(
    "stripes",
    {
        "Going down, a pixel meets its own stripe. Is there any difference to square?": "a",
        "One step right crosses to the other colour. Where do two steps land?": "b",
    },
)

exercise(
    "contrast",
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
)

exercise(
    "any_offset",
    [
        (u8([[2, 0], [0, 0]]), 1, 0, 3),
        (u8([[0, 1, 2]]), 0, -1, 3),
        (u8([[0, 1], [2, 0]]), 0, 3, 3),
        (u8([[0, 1], [2, 0], [1, 1]]), -4, 0, 3),
        (u8([[0, 1, 2], [2, 2, 1], [1, 0, 0]]), -1, 2, 3),
        (scene(20, 30) // 8, 2, -1, 32),
    ],
    {
        TRANSPOSED: ("return matrix", "return matrix.T"),
        ROLLED: (MOVED, "(y + down) % image.shape[0], (x + right) % image.shape[1]"),
        "down and right are swapped: the first index is the row.": (MOVED, "y + right, x + down"),
        "Your vertical offset points up. Rows are numbered downward.": (
            MOVED,
            "y - down, x + right",
        ),
        "A negative offset is treated as a positive one.": (MOVED, "y + abs(down), x + abs(right)"),
        ONCE: ("return ", "return 0 < "),
    },
    random=some_offset,
    without=COUNTERS,
)
