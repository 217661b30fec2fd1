"""Adaptive equalization."""

from typing import Any

import numpy as np

from ..adaptive import tile_luts
from ..levels import Array
from .checker import Question, Task
from .common import ROUNDING, TOP, rounded, scene, u8

SWAPPED = "a and b are swapped: a weighs left against right, and b top against bottom."


def tile_tables(slip: str, image: Array, height: int, width: int, levels: int) -> Any:
    if slip == "swapped":
        height, width = width, height
    shape = np.array(image.shape) / (height, width)
    tables = np.zeros((*(np.floor if slip == "dropped" else np.ceil)(shape).astype(int), levels))
    for i, j in np.ndindex(tables.shape[:2]):
        tile = image[i * height : (i + 1) * height, j * width : (j + 1) * width]
        running = np.cumsum(np.bincount(tile.ravel(), minlength=levels))
        pixels = height * width if slip == "full size" else tile.size
        tables[i, j] = rounded(slip, (levels - (slip != "top")) * running / pixels)
    return tables


def blend(slip: str, tl: Any, tr: Any, bl: Any, br: Any, a: Any, b: Any) -> Any:
    a, b = {"swapped": (b, a), "reversed": (1 - a, 1 - b)}.get(slip, (a, b))
    top, bottom = (1 - a) * tl + a * tr, (1 - a) * bl + a * br
    if slip == "twice":
        top, bottom = rounded("", top), rounded("", bottom)
    return rounded(slip, (1 - b) * top + b * bottom)


def adaptive(slip: str, image: Array, size: int, levels: int) -> Any:
    tables = tile_luts(image, size, levels=levels)
    y, x = np.indices(image.shape) / size - (0 if slip in ("corners", "own") else 0.5)
    y, x = y.clip(0, len(tables) - 1), x.clip(0, tables.shape[1] - 1)
    i, j = y.astype(int), x.astype(int)
    below, right = np.minimum(i + 1, len(tables) - 1), np.minimum(j + 1, tables.shape[1] - 1)
    tl, tr, bl, br = (tables[row, column, image] for row in (i, below) for column in (j, right))
    return tl if slip == "own" else blend(slip, tl, tr, bl, br, x - j, y - i)


BLEND = Task(
    blend,
    lambda: [
        (10, 20, 30, 40, 0.0, 0.0),
        (10, 20, 30, 40, 1.0, 0.0),
        (0, 1, 0, 1, 0.5, 0.5),
        (0, 1, 0, 0, 0.5, 0.5),
        (200, 255, 7, 90, 0.25, 0.625),
    ],
    ROUNDING
    | {
        "swapped": SWAPPED,
        "reversed": "The weights are the wrong way round: a small a means near the left, so 1 - a.",
        "twice": "You round the top and bottom blends too. Round once, at the end.",
    },
)
EXERCISES = {
    "blend_by_hand": BLEND.question(40, 80, 120, 201, 0.25, 0.75),
    "one_pixel_tiles": Question(
        "c",
        {
            "A tile's table forgets the level and keeps only c. What is c for a lone pixel?": "a",
            "c_k counts the pixels at or below k, so a lone pixel counts itself in full.": "b",
        },
    ),
    "tile_tables": Task(
        tile_tables,
        lambda: [
            (u8([[0, 1]]), 1, 2, 2),
            (u8([[0, 1, 3]]), 1, 2, 4),
            (u8([[0, 1], [2, 2]]), 4, 4, 4),
            (scene(20, 40) // 32, 16, 32, 8),
        ],
        ROUNDING
        | {
            "swapped": "Height and width are swapped: the first index is the row.",
            "dropped": "The smaller tiles of the last row and column are missing.",
            "full size": "A smaller tile is divided by height × width. Use its own pixel count.",
            "top": TOP,
        },
    ),
    "blend": BLEND,
    "adaptive": Task(
        adaptive,
        lambda: [
            (u8([[0, 1], [2, 3]]), 2, 4),
            (u8([[0, 1, 5, 6], [1, 2, 6, 7]]), 2, 8),
            (scene(64, 96), 32, 256),
        ],
        ROUNDING
        | {
            "corners": "You measure from the tiles' corners. Measure from their centres.",
            "swapped": SWAPPED,
            "own": "Each pixel uses only its own tile's table. Nothing is blended.",
        },
    ),
}
