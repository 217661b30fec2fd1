"""Joint histograms and co-occurrence."""

from typing import Any

import numpy as np

from .. import texture
from ..levels import Array
from .checker import Question, Task
from .common import ONCE, UNNORMALISED, each, scene, u8

TRANSPOSED = "The matrix is transposed: the row is the pixel's level, the column its neighbour's."
ROLLED = "Pixels at the edge are paired with the opposite edge. Those have no neighbour."


def any_offset(slip: str, image: Array, down: int, right: int, levels: int) -> Any:
    offsets = {"swapped": (right, down), "up": (-down, right), "sign": (abs(down), abs(right))}
    a, b = texture.overlap(image, image, *offsets.get(slip, (down, right)))
    if slip == "rolled":
        a, b = image, np.roll(image, (-down, -right), (0, 1))
    if slip == "next row":
        a, b = image.ravel()[:-1], image.ravel()[1:]
    codes = (a.astype(int) * levels + b).ravel() % (256 if slip == "overflow" else levels**2)
    matrix = np.bincount(codes, minlength=levels**2).reshape(levels, levels)
    return {"transposed": matrix.T, "once": matrix > 0, "both": matrix + matrix.T}.get(slip, matrix)


def right_neighbour(slip: str, image: Array, levels: int) -> Any:
    return any_offset(slip, image, 0, 1, levels)


def contrast(slip: str, matrix: Array) -> Any:
    u, v = np.indices(matrix.shape)
    weights = {"absolute": abs(u - v), "signed": u - v, "homogeneity": 1 / (1 + (u - v) ** 2)}
    divisor = {"counts": 1, "cells": matrix.size}.get(slip, matrix.sum())
    return (weights.get(slip, (u - v) ** 2) * matrix).sum() / divisor


RIGHT = Task(
    right_neighbour,
    lambda: [
        (u8([[1]]), 2),
        (u8([[0, 1]]), 2),
        (u8([[0, 0, 0], [2, 1, 0]]), 3),
        (scene(40, 40) // 8, 32),
    ],
    {
        "transposed": TRANSPOSED,
        "next row": "Pairs wrap around: the end of a row is paired with the start of the next.",
        "rolled": ROLLED,
        "swapped": "You pair each pixel with the one below it, not the one on its right.",
        "overflow": "The pair code u·L + v overflows in uint8. Convert to int first.",
        "once": ONCE,
        "both": "Each pair is counted in both orders. Count it once, left to right.",
    },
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
    "contrast": Task(
        contrast,
        lambda: each([[3, 0], [0, 2]], [[1, 2], [0, 0]], [[1, 0, 2], [0, 3, 0], [1, 1, 0]]),
        {
            "counts": UNNORMALISED,
            "cells": "You divide by the number of cells. Divide by the number of pairs.",
            "absolute": "You use the distance from the diagonal. Contrast uses its square.",
            "signed": "u - v is not squared, so the two sides of the diagonal cancel.",
            "homogeneity": "That is homogeneity. Contrast multiplies by (u - v)².",
        },
    ),
    "any_offset": Task(
        any_offset,
        lambda: [
            (u8([[2, 0], [0, 0]]), 1, 0, 3),
            (u8([[0, 1, 2]]), 0, -1, 3),
            (u8([[0, 1], [2, 0]]), 0, 3, 3),
            (u8([[0, 1, 2], [2, 2, 1], [1, 0, 0]]), -1, 2, 3),
        ],
        {
            "transposed": TRANSPOSED,
            "rolled": ROLLED,
            "swapped": "down and right are swapped: the first index is the row.",
            "up": "Your vertical offset points up. Rows are numbered downward.",
            "sign": "A negative offset is treated as a positive one.",
        },
    ),
}
