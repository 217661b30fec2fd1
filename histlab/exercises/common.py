"""Mistakes that turn up in several lessons, and inputs for the cases."""

from typing import Any

import numpy as np

from ..levels import Array, round_half_up

FLOOR = "You round down, with floor, int or astype. Round to the nearest: floor(x + 0.5)."
EVEN = "Halves go to the even neighbour, as with np.round and round. Use floor(x + 0.5)."
TOP = "You scale by L, but the brightest level is L - 1."
UNNORMALISED = "The counts are used as they are. Divide by their sum to get shares."
NO_CUMSUM = "There is no cumulative sum: each level uses only its own share."
ONCE = "counts[index] += 1 adds 1 only once for a repeated index. Use np.add.at or np.bincount."
ROUNDING = {"floor": FLOOR, "even": EVEN}


def rounded(slip: str, values: Any) -> Array:
    """Half up, or as the slips "floor" and "even" would."""
    how: Any = {"floor": np.floor, "even": np.round}.get(slip, round_half_up)
    return np.asarray(how(values))


def u8(values: Any) -> Array:
    """An 8-bit array."""
    return np.array(values, np.uint8)


def each(*inputs: Any) -> list[tuple[Array]]:
    """Cases for a function of one array."""
    return [(np.array(values),) for values in inputs]


def scene(height: int = 241, width: int = 311, ground: int = 206, thing: int = 22) -> Array:
    """A large 8-bit case: a disc and some bars on an unevenly lit ground, with grain.

    It is drawn in whole numbers, so it needs no file and is the same on every machine.
    As it stands, it reaches black and white, and has more pixels than 16 bits can count.
    """
    y, x = np.indices((height, width), np.int64)
    disc = (3 * y - 2 * height) ** 2 + (3 * x - width) ** 2 < min(height, width) ** 2
    bars = (x // 7 % 3 == 0) & (2 * x > width) & (3 * y > height)
    light = np.where(disc, thing, ground - (ground - thing) * bars // 2) - 50 * (x - y) // width
    scrambled = ((y * width + x + 1) * 48271 % 65537) ** 3 % 65537
    grain = scrambled % 17 + scrambled // 17 % 17 + scrambled // 289 % 17 - 24
    return u8((light + grain).clip(0, 255))


def counts_of_scene() -> Array:
    """The histogram of `scene`."""
    return np.bincount(scene().ravel(), minlength=256)
