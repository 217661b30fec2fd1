"""The range that shows an image: which value is black on a screen, and which is white."""

from typing import Any

import numpy as np

from ._blocks import Array, blocks

# What map and instrument files commonly hold where they have no measurement.
NO_DATA = (-32768, -32767, -9999, -999, 9999, 32767, 65535)
SAMPLE, HOT = 2**18, 32  # among so many pixels, up to so many at each end may be hot or dead


def display_range(array: Array, window: tuple[float, float] | None = None) -> tuple[Any, Any]:
    """Black and white, by the first of these that applies.

    1. The `window` that its file states, if that `shows` the image.
    2. For 8 bits, 0 and 255; for 4 bits or fewer, the top of those bits.
    3. For floats in [0, 1] that span a quarter of that, 0 and 1.
    4. Its `inlier_range`.

    >>> display_range(np.uint8([20, 90])), display_range(np.int16([-900, 1100]))
    ((0, 255), (-900, 1100))
    """
    eight_bits = is_8_bit(array)
    low, high = (array.min().item(), array.max().item()) if eight_bits else inlier_range(array)
    if window and shows(window, low, high):
        return window
    if eight_bits:
        return 0, 2 ** int(high).bit_length() - 1 if 0 < high < 16 else 255
    if array.dtype.kind == "f" and low >= 0 and high <= 1 and not 0 < high - low < 1 / 4:
        return 0, 1
    return low, high


def shows(window: tuple[float, float], low: float, high: float) -> bool:
    """Whether values from low to high get an eighth of the window's grays, or more."""
    return min(high, window[1]) - max(low, window[0]) >= (window[1] - window[0]) / 8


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
    sample = sample[np.isfinite(sample)].astype(np.float64)
    if not sample.size:
        return lowest, highest
    marks = _marks(sample, lowest, highest)

    def fences(dark: float, light: float) -> tuple[float, float]:
        span = light - dark
        floor = dark - span / 2 if 0 < span < dark - lowest else -np.inf
        return floor, light + span / 2 if 0 < span < highest - light else np.inf

    core = _core(sample[~np.isin(sample, marks)])
    if fences(*core) == (-np.inf, np.inf):
        return lowest, highest
    ends = [*core, *_small_objects(array, marks, *fences(*core))]
    return _ends(array, *fences(min(ends), max(ends)))


def _core(ordered: Array) -> tuple[float, float]:
    few = min(HOT, ordered.size // HOT)
    return float(ordered[few]), float(ordered[-1 - few])


def _marks(sample: Array, lowest: float, highest: float) -> list[float]:
    """The values that may stand for no data. An image of a handful of values has none."""
    marks: list[float] = [*NO_DATA]
    if lowest < -999:
        marks.append(lowest)
    if highest >= 2**31 - 1:
        marks.append(highest)
    rest = sample[~np.isin(sample, marks)]
    if len(np.unique(rest)) < 8:
        return []
    # 0 is a true black, but for a border around a narrow range far above it, as a thermal camera's.
    dark, light = _core(rest[rest != 0])
    return [*marks, 0] if dark > 8 * (light - dark) > 0 and dark > 255 else marks


def _small_objects(array: Array, marks: list[float], floor: float, ceiling: float) -> list[float]:
    """The ends of what lies beyond these, if it is over HOT pixels and has three in a row.

    Stars and beads may be too few for the sample to tell them from hot pixels, which stand alone.
    """
    ends, beyond, bounds = [], 0, np.array([floor, ceiling])
    for rows in blocks(array):
        block = array[rows].swapaxes(0, min(array.ndim - 1, 1))  # so that a row runs down axis 0
        far = ((block < bounds[0]) | (block > bounds[1])) & np.isfinite(block)
        far[far] = ~np.isin(block[far].astype(np.float64), marks)
        beyond += int(far.sum())
        if (found := block[1:-1][far[:-2] & far[1:-1] & far[2:]]).size:
            ends += [float(found.min()), float(found.max())]
    return ends if beyond > HOT else []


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
