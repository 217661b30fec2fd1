"""The range that shows an image: which value is black on a screen, and which is white."""

from typing import Any

import numpy as np

from ._blocks import Array, blocks

# What map and instrument files commonly hold where they have no measurement.
NO_DATA = (-32768, -32767, -9999, -999, 9999, 32767, 65535)
SAMPLE, HOT = 2**18, 32  # among so many pixels, up to so many at each end may be hot or dead


def display_range(array: Array, window: tuple[float, float] | None = None) -> tuple[Any, Any]:
    """Black and white, by the first of these that applies.

    1. The `window` that its file states, unless that misses the image.
    2. For 8 bits, 0 and 255; for 4 bits or fewer, the top of those bits.
    3. For floats in [0, 1] that span a quarter of that, 0 and 1.
    4. Its `inlier_range`.

    >>> display_range(np.uint8([20, 90])), display_range(np.int16([-900, 1100]))
    ((0, 255), (-900, 1100))
    """
    eight_bits = is_8_bit(array)
    low, high = (array.min().item(), array.max().item()) if eight_bits else inlier_range(array)
    if window and window[0] < high and low < window[1]:
        return window
    if eight_bits:
        return 0, 2 ** int(high).bit_length() - 1 if 0 < high < 16 else 255
    if array.dtype.kind == "f" and low >= 0 and high <= 1 and not 0 < high - low < 1 / 4:
        return 0, 1
    return low, high


def is_8_bit(array: Array) -> bool:
    """Whether it holds whole levels up to 255, in any type but those of a 16-bit file."""
    whole = array.dtype.kind != "f" and array.itemsize != 2
    return bool(whole and array.min() >= 0 and array.max() < 256)


def inlier_range(array: Array) -> tuple[Any, Any]:
    """The lowest and highest value, but for outliers: NaN, no-data marks and hot pixels.

    An end has outliers if it lies further from the core of the values than that core is wide.

    >>> inlier_range(np.r_[[-9999] * 50, 100:200, 4000])
    (100, 199)
    """
    lowest, highest = _ends(array)
    sample = np.sort(array.flat[:: (array.size - 1) // SAMPLE + 1 | 1])
    sample = _without_marks(sample[np.isfinite(sample)].astype(np.float64), lowest, highest)
    if not sample.size:
        return lowest, highest
    few = min(HOT, sample.size // HOT)
    dark, light = sample[[few, -1 - few]].tolist()
    span = light - dark
    floor = dark - span / 2 if 0 < span < dark - lowest else -np.inf
    ceiling = light + span / 2 if 0 < span < highest - light else np.inf
    return (lowest, highest) if floor == -ceiling == -np.inf else _ends(array, floor, ceiling)


def _without_marks(sample: Array, lowest: float, highest: float) -> Array:
    """Marks may fill any part of an image. In one of a handful of values, none is a mark."""
    marks: list[float] = [*NO_DATA]
    if np.count_nonzero(sample) > sample.size / 2:
        marks.append(0)  # a border around the picture, and not its background
    if lowest < -999:
        marks.append(lowest)
    if highest >= 2**31 - 1:
        marks.append(highest)
    rest = sample[~np.isin(sample, marks)]
    return rest if np.count_nonzero(rest[1:] != rest[:-1]) >= 7 else sample


def _ends(array: Array, floor: float = -np.inf, ceiling: float = np.inf) -> tuple[Any, Any]:
    """The lowest and highest value strictly between these, or two zeros if there is none."""
    ends, bounds = [], np.array([floor, ceiling])  # as an array, so that float32 is widened
    for rows in blocks(array):
        block = array[rows]
        if not bounds[0] < block.min() <= block.max() < bounds[1]:
            block = block[(bounds[0] < block) & (block < bounds[1])]
        if block.size:
            ends += [block.min().item(), block.max().item()]
    return min(ends, default=0), max(ends, default=0)
