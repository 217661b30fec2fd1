"""Adaptive equalization."""

from typing import Any

import numpy as np

from ...levels import Array, round_half_up
from ..exercise import Exercise
from ..question import Question
from .common import EVEN, FLOOR, ROUNDING, TOP, Random, pick, scene, u8
from .lesson03 import EQUALIZERS

SWAPPED = "a and b are swapped: a weighs left against right, and b top against bottom."


def tile_tables(image: Array, height: int, width: int, levels: int) -> Any:
    rows_of_tiles, columns_of_tiles = np.ceil(np.divide(image.shape, (height, width))).astype(int)
    tables = np.zeros((rows_of_tiles, columns_of_tiles, levels), int)
    for i, j in np.ndindex(tables.shape[:2]):
        tile = image[i * height : (i + 1) * height, j * width : (j + 1) * width]
        running = np.cumsum(np.bincount(tile.ravel(), minlength=levels))
        tables[i, j] = round_half_up((levels - 1) * running / tile.size)
    return tables


def blend(tl: Any, tr: Any, bl: Any, br: Any, a: Any, b: Any) -> Any:
    top_blend = (1 - a) * tl + a * tr
    bottom_blend = (1 - a) * bl + a * br
    unrounded_blend = (1 - b) * top_blend + b * bottom_blend
    return round_half_up(unrounded_blend)


def adaptive(image: Array, size: int, levels: int) -> Any:
    tables = tile_tables(image, size, size, levels)
    y, x = np.indices(image.shape) / size - 0.5
    y, x = y.clip(0, len(tables) - 1), x.clip(0, tables.shape[1] - 1)
    i, j = y.astype(int), x.astype(int)
    below, right = np.minimum(i + 1, len(tables) - 1), np.minimum(j + 1, tables.shape[1] - 1)
    tl, tr, bl, br = (tables[row, column, image] for row in (i, below) for column in (j, right))
    return blend(tl, tr, bl, br, x - j, y - i)


def some_tiling(rng: Random) -> Any:
    """Every tile has 1, 2, 4, 8 or 16 pixels, so its shares are exact in floats."""
    height, width, levels = 2 ** pick(rng, 0, 2), 2 ** pick(rng, 1, 2), pick(rng, 3, 8)
    shape = [side * pick(rng, 1, 2) + side // 2 * pick(rng, 0, 1) for side in (height, width)]
    return u8(rng.integers(0, levels, shape)), height, width, levels


def some_squares(rng: Random) -> Any:
    size, levels = 2 ** pick(rng, 1, 2), (4, 8, 16)[pick(rng, 0, 2)]
    return (
        u8(rng.integers(0, levels, (size * pick(rng, 1, 3), size * pick(rng, 2, 3)))),
        size,
        levels,
    )


BLEND = Exercise(
    blend,
    [
        (10, 20, 30, 40, 0.0, 0.0),
        (10, 20, 30, 40, 1.0, 0.0),
        (0, 1, 0, 1, 0.5, 0.5),
        (0, 1, 0, 0, 0.5, 0.5),
        (200, 255, 7, 90, 0.25, 0.625),
        (0, 0, 0, 1, 0.5, 0.5),
    ],
    {
        **ROUNDING,
        SWAPPED: lambda tl, tr, bl, br, a, b: blend(tl, tr, bl, br, b, a),
        "The weights are the wrong way round: a small a means near the left, so 1 - a.": (
            lambda tl, tr, bl, br, a, b: blend(tl, tr, bl, br, 1 - a, 1 - b)
        ),
        "You round the top and bottom blends too. Round once, at the end.": (
            "top_blend + b * bottom_blend",
            "round_half_up(top_blend) + b * round_half_up(bottom_blend)",
        ),
    },
    random=lambda rng: (
        *(pick(rng, 0, 255) for _ in range(4)),
        *(rng.integers(0, 9, 2) / 8).tolist(),
    ),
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
    "tile_tables": Exercise(
        tile_tables,
        [
            (u8([[0, 1]]), 1, 2, 2),
            (u8([[0, 1, 3]]), 1, 2, 4),
            (u8([[0, 1], [2, 2]]), 4, 4, 4),
            (scene(20, 40) // 32, 16, 32, 8),
            (scene(16, 64), 16, 32, 256),
        ],
        {
            **ROUNDING,
            "Height and width are swapped: the first index is the row.": (
                lambda image, height, width, levels: tile_tables(image, width, height, levels)
            ),
            "The smaller tiles of the last row and column are missing.": ("np.ceil", "np.floor"),
            "A smaller tile is divided by height × width. Use its own pixel count.": (
                "tile.size",
                "(height * width)",
            ),
            TOP: ("(levels - 1)", "levels"),
            "A smaller tile is filled up with black pixels. Count only those that it has.": (
                "running / tile.size",
                "(running + height * width - tile.size) / (height * width)",
            ),
        },
        random=some_tiling,
        without=EQUALIZERS,
    ),
    "blend": BLEND,
    "adaptive": Exercise(
        adaptive,
        [
            (u8([[0, 1], [2, 3]]), 2, 4),
            (u8([[0, 1, 5, 6], [1, 2, 6, 7]]), 2, 8),
            (scene(32, 48), 16, 256),
        ],
        {
            FLOOR: ("round_half_up(unrounded", "np.floor(unrounded"),
            EVEN: ("round_half_up(unrounded", "np.round(unrounded"),
            "You measure from the tiles' corners. Measure from their centres.": (" - 0.5", ""),
            SWAPPED: ("x - j, y - i", "y - i, x - j"),
            "Each pixel uses only its own tile's table. Nothing is blended.": (
                "/ size - 0.5",
                "// size",
            ),
        },
        random=some_squares,
        without=["hl.adaptive_equalize", "hl.classic", "equalize_adapthist", "createCLAHE"],
    ),
}
