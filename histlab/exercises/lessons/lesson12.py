"""Colour and deep images."""

from typing import Any

import numpy as np

from ...levels import Array, round_half_up
from ..exercise import Exercise
from ..question import Question
from .common import ROUNDING, Random, pick, scene


def window(image: Array, level: int, width: int) -> Any:
    lower_end = level - width / 2
    fractions = (image.astype(float) - lower_end) / width
    clipped_fractions = fractions.clip(0, 1)
    return round_half_up(255 * clipped_fractions)


def keep_hue(rgb: Array, new: Array) -> Any:
    old_values = rgb.max(axis=2, keepdims=True)
    scaled_pixels = rgb * new[..., None] / old_values
    return np.where(old_values > 0, scaled_pixels, new[..., None])


def some_window(rng: Random) -> Any:
    """Its width is a power of two, which keeps floats exact."""
    level, width = pick(rng, 1100, 60000), 2 ** pick(rng, 6, 10)
    return (level + rng.integers(-width, width, (2, 3))).astype(np.uint16), level, width


def some_colours(rng: Random) -> Any:
    shape = pick(rng, 1, 3), pick(rng, 2, 4)
    lit = rng.random((*shape, 1)) > 0.1
    return rng.integers(0, 11, (*shape, 3)) / 10 * lit, rng.integers(1, 11, shape) / 10


WINDOW = Exercise(
    window,
    [
        (np.array([[1000, 1030]], np.uint16), 1000, 128),
        (np.array([[0, 4095]], np.uint16), 1000, 128),
        (np.array([[0, 1, 5, 9]], np.uint16), 255, 510),  # halves that floats hold exactly
        (np.array([[998, 999, 1001, 1003]], np.uint16), 1000, 7),
        (scene().astype(np.uint16) * 3 + 750, 1060, 256),
    ],
    {
        "Subtracting from uint16 wraps around below 0. Convert to float first.": (
            "(image.astype(float) - lower_end)",
            "(image.astype(float) - lower_end) % 65536",
        ),
        "Levels outside the window are not clipped to 0 and 255.": (".clip(0, 1)", ""),
        "The level is the window's centre, not its lower end.": (" - width / 2", ""),
        "The window reaches half its width to each side, not the whole width.": (
            lambda image, level, width: window(image, level, 2 * width)
        ),
        **ROUNDING,
        "Half of an odd width is rounded down, as // does. Keep the half.": ("/ 2", "// 2"),
    },
    random=some_window,
    without=["hl.stretch", "hl.rescale", "rescale_intensity"],
)

EXERCISES = {
    "window_by_hand": WINDOW.question(np.array([700, 900, 1100, 1300]), 1000, 400),
    "red_wall": Question(
        "c",
        {
            "Each channel gets its own table. Where does each send its median pixel?": "a",
            "Red is already high, and green and blue low. Which way does each one move?": "b",
        },
    ),
    "window": WINDOW,
    "keep_hue": Exercise(
        keep_hue,
        [
            (np.array([[[0.4, 0.2, 0.1]]]), np.array([[0.8]])),
            (np.array([[[0, 0, 0], [0.5, 1, 0.25]]]), np.array([[0.3, 0.5]])),
        ],
        {
            "You add the change to each channel, which alters their ratios. Multiply.": (
                "* new[..., None] /",
                "+ new[..., None] -",
            ),
            "You divide by the mean of R, G and B. The value is their maximum.": ("max", "mean"),
            "You multiply by the new value without dividing by the old one.": (" / old_values", ""),
            "A black pixel gives 0/0. Make it the gray of its new value.": (
                "old_values > 0",
                "True",
            ),
            "A black pixel stays black. Make it the gray of its new value.": (
                "scaled_pixels, new[..., None]",
                "scaled_pixels, 0",
            ),
        },
        random=some_colours,
    ),
}
