"""Colour and deep images."""

from typing import Any

import numpy as np

from ..levels import Array
from .checker import Question, Task
from .common import FLOOR, rounded, scene


def window(slip: str, image: Array, level: int, width: int) -> Any:
    low = {"from level": level, "double": level - width}.get(slip, level - width // 2)
    above = (image.astype(int) - low) % 65536 if slip == "overflow" else image.astype(int) - low
    fraction = above / (2 * width if slip == "double" else width)
    return rounded(slip, 255 * (fraction if slip == "unclipped" else fraction.clip(0, 1)))


def keep_hue(slip: str, rgb: Array, new: Array) -> Any:
    old = (rgb.mean if slip == "mean" else rgb.max)(axis=2, keepdims=True)
    target = new[..., None]
    if slip == "added":
        return rgb + target - old
    scaled = rgb * target / (1 if slip == "undivided" else old)
    return scaled if slip == "black" else np.where(old > 0, scaled, target)


WINDOW = Task(
    window,
    # Widths that are powers of two keep floats exact.
    lambda: [
        (np.array([[1000, 1030]], np.uint16), 1000, 128),
        (np.array([[0, 4095]], np.uint16), 1000, 128),
        (scene().astype(np.uint16) * 3 + 750, 1060, 256),
    ],
    {
        "overflow": "Subtracting from uint16 wraps around below 0. Convert to float first.",
        "unclipped": "Levels outside the window are not clipped to 0 and 255.",
        "from level": "The level is the window's centre, not its lower end.",
        "double": "The window reaches half its width to each side, not the whole width.",
        "floor": FLOOR,
    },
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
    "keep_hue": Task(
        keep_hue,
        lambda: [
            (np.array([[[0.4, 0.2, 0.1]]]), np.array([[0.8]])),
            (np.array([[[0, 0, 0], [0.5, 1, 0.25]]]), np.array([[0.3, 0.5]])),
        ],
        {
            "added": "You add the change to each channel, which alters their ratios. Multiply.",
            "mean": "You divide by the mean of R, G and B. The value is their maximum.",
            "undivided": "You multiply by the new value without dividing by the old one.",
            "black": "A black pixel gives 0/0. Make it the gray of its new value.",
        },
    ),
}
