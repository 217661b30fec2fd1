"""What a figure shows of an image or of counts, whether matplotlib draws it or a web page."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..convert import onto_levels
from ..display import display_range, is_8_bit
from ..histograms import histogram
from ..levels import Array, as_gray, as_numbers, is_color, levels_that_hold

Ends: TypeAlias = tuple[float, float] | None  # the values at black and white, if they need naming


def picture_of(image: ArrayLike, levels: int | None) -> tuple[Array, int, Ends]:
    """The levels to draw, and their L. What has none of its own is spread over 256."""
    array = as_numbers(image, finite=levels is not None)
    if not is_color(array) and array.ndim != 2:
        raise ValueError(f"Shape {array.shape} is no gray or RGB picture. Draw one slice of it.")
    if levels is None and (ends := _range_to_name(array)):
        return onto_levels(array, *ends, 256), 256, ends
    gray = as_gray(array.reshape(-1), levels)
    return gray.pixels.reshape(array.shape), gray.levels, None


def histogram_of(image: ArrayLike, levels: int | None) -> tuple[Array, Ends]:
    """A gray image's counts, over the range on which it is drawn."""
    array = as_numbers(image, finite=levels is not None)
    ends = None if levels or is_color(array) else _range_to_name(array)
    if ends is None:
        return histogram(image, levels=levels), None
    L = levels_that_hold(ends[1])
    if array.dtype.kind != "f" and ends == (0, L - 1):
        return histogram(array.clip(0, min(L - 1, array.max().item())), levels=L), None
    return histogram(onto_levels(array, *ends, 256), mask=np.isfinite(array)), ends


def counts_of(counts: ArrayLike) -> Array:
    n = as_numbers(counts, "list of counts")
    if n.ndim != 1:
        raise ValueError(f"Shape {n.shape} is no list of counts. Give hl.histogram(image).")
    return n


def bars_of(n: Array, xlabel: str) -> tuple[Array, Array, str]:
    """The bars' heights and edges, and the label under them.

    Over 512 levels are pooled into about 256 bars, since a bar thinner than a dot shows as nothing.
    """
    width = -(-len(n) // 256) if len(n) > 512 else 1
    edges = np.append(np.arange(0, len(n), width), len(n))
    heights = np.add.reduceat(n, edges[:-1], dtype=np.float64)
    return heights, edges - 0.5, f"{xlabel} ({width} to a bar)" if width > 1 else xlabel


def _range_to_name(array: Array) -> Ends:
    """A method's result must look as dark or as flat as it is, so levels are never stretched."""
    floats = array.dtype.kind == "f"
    if is_8_bit(array) or (floats and array.min() >= 0 and array.max() <= 1):
        return None
    low, high = display_range(array)
    if floats or low < 0 or high > 65535:
        return low, high
    return 0, levels_that_hold(high) - 1
