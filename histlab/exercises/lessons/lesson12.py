"""Colour and deep images."""

from typing import Any

import numpy as np

from .common import ROUNDING, Random, pick, scene
from .registry import EXERCISES, exercise, question, solution

window = solution("window")


def some_window(rng: Random) -> Any:
    """Its width is a power of two, which keeps floats exact."""
    level, width = pick(rng, 1100, 60000), 2 ** pick(rng, 6, 10)
    return (level + rng.integers(-width, width, (2, 3))).astype(np.uint16), level, width


def some_colours(rng: Random) -> Any:
    shape = pick(rng, 1, 3), pick(rng, 2, 4)
    lit = rng.random((*shape, 1)) > 0.1
    return rng.integers(0, 11, (*shape, 3)) / 10 * lit, rng.integers(1, 11, shape) / 10


WINDOW = exercise(
    "window",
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

EXERCISES["window_by_hand"] = WINDOW.question(np.array([700, 900, 1100, 1300]), 1000, 400)

question(
    "red_wall",
    {
        "Each channel gets its own LUT. Where does each send its median pixel?": "a",
        "Red is already high, and green and blue low. Which way does each one move?": "b",
    },
)

exercise(
    "keep_hue",
    [
        (np.array([[[0.4, 0.2, 0.1]]]), np.array([[0.8]])),
        (np.array([[[0, 0, 0], [0.5, 1, 0.25]]]), np.array([[0.3, 0.5]])),
    ],
    {
        "You add the change to each channel, which alters their ratios. Multiply.": (
            "ratios * new[:, :, None]",
            "rgb + new[:, :, None] - old_values",
        ),
        "You divide by the mean of R, G and B. The value is their maximum.": ("max", "mean"),
        "You multiply by the new value without dividing by the old one.": (
            "ratios *",
            "np.where(old_values > 0, rgb, 1) *",
        ),
        "A black pixel gives 0/0. Make it the gray of its new value.": ("old_values > 0", "True"),
        "A black pixel stays black. Make it the gray of its new value.": (
            "ones_like",
            "zeros_like",
        ),
    },
    random=some_colours,
)
