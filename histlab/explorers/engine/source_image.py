"""Any array, made into what an explorer needs, with a line that says how."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ...convert import onto_levels, weighted_gray
from ...display import display_range, inlier_range, is_8_bit
from ...histograms import histogram
from ...levels import Array, as_gray, as_numbers, is_color
from .window import Window

# "gray" is 8 bits; "plain" is too, but leaves an image of very few levels as dark as it is stored;
# "deep" keeps up to 16 bits, and the file's units; "color" is 8-bit RGB.
Kind: TypeAlias = Literal["gray", "plain", "deep", "color"]


@dataclass(frozen=True, eq=False)
class SourceImage:
    """An explorer's image, whole. A picture that shows it is sent only what is in view."""

    name: str
    pixels: Array
    levels: int
    note: str
    origin: int | None = 0  # the file's value at level 0, if each level is one of its units
    window: tuple[float, float] | None = None  # of a deep photo, in the units of origin + level
    hounsfield: bool = False

    @cached_property
    def counts(self) -> Array:
        return histogram(self.pixels, levels=self.levels)

    @cached_property
    def shares(self) -> Array:
        return np.asarray(self.counts / self.pixels.size)

    @cached_property
    def inliers(self) -> tuple[int, int]:
        return inlier_range(self.pixels)

    @cached_property
    def whole(self) -> Window:
        return Window.around(self.pixels.shape)

    @cached_property
    def seen(self) -> Callable[[Window], Array]:
        """The pixels that a window picks: the same array each time, so that it is sent once."""
        return lru_cache(3)(partial(Window.of, pixels=self.pixels))

    @cached_property
    def scale(self) -> int:
        """How many times as long as a sample a large image is."""
        return round(max(self.pixels.shape[:2]) / 512) if self.whole.skips else 1

    @cached_property
    def small(self) -> Array:
        return self.reduced(512)

    def reduced(self, side: int) -> Array:
        """At most `side` pixels each way. Picked, not averaged, so that all are true levels."""
        shape = self.pixels.shape[:2]
        if max(shape) <= side:
            return self.pixels
        height, width = (max(round(n * side / max(shape)), 1) for n in shape)
        return self.whole._replace(height=height, width=width).of(self.pixels)

    def remark(self, copy: Array, what: str = "computed on a reduced copy") -> str:
        """What a figure must say if it works on `copy` and not on the whole image."""
        return "" if copy.shape == self.pixels.shape else f"{what}, {copy.shape[1]}×{copy.shape[0]}"


def prepare(
    image: ArrayLike, name: str, kind: Kind, window: tuple[float, float] | None = None
) -> SourceImage:
    """Convert an image of any type. `window` is the one that its file states."""
    array, steps = as_numbers(image, finite=False), []
    if array.ndim != 2 and not is_color(array):
        raise ValueError(f"Shape {array.shape} is no gray or RGB picture. Explore one slice of it.")
    if array.dtype.kind == "f" and np.isnan(array).any():
        steps.append("NaN shown as the darkest value")
    if kind != "color" and is_color(array):
        array = weighted_gray(array)
        steps.append("colour turned to gray")
    elif kind == "color" and not is_color(array):
        array = np.dstack([array] * 3)
        steps.append("gray copied to R, G and B")
    array = array[..., :3] if kind == "color" else array
    origin = None
    if kind == "deep" and (kept := _in_own_units(array)):
        pixels, levels, origin, step = kept
    elif kind == "deep":  # all of the range stays, and the window moves onto its levels
        levels, (black, white) = 256 if is_8_bit(array) else 65536, display_range(array)
        pixels, step = _shown(array, levels, black, white)
        scale = (levels - 1) / (white - black or 1)
        window = window and ((window[0] - black) * scale, (window[1] - black) * scale)
    elif kind == "plain" and array.dtype != bool and is_8_bit(array):
        pixels, levels, step = array.astype(np.uint8), 256, ""
    else:
        levels, (black, white) = 256, display_range(array, window)
        pixels, step = _shown(array, levels, black, white, stated=(black, white) == window)
    note = "; ".join(filter(None, [f"{array.shape[1]}×{len(array)} pixels", *steps, step]))
    return SourceImage(name, pixels, levels, note, origin, window)


def _in_own_units(array: Array) -> tuple[Array, int, int, str] | None:
    """Levels that are one unit apart, L, the value at level 0, and a note; if 16 bits can do it."""
    whole, lowest, highest = array.dtype.kind != "f", array.min(), array.max()
    if is_8_bit(array) and highest < 16:
        return None
    if whole and lowest >= 0 and highest < 65536:
        pixels, levels = as_gray(array).at_depth()[:2]
        note = f"{levels.bit_length() - 1} bits kept" if levels > 256 else ""
        return pixels.copy(), levels, 0, note
    low, high = inlier_range(array)
    low, high = math.floor(low), math.ceil(high)
    if not (1 if whole else 256) <= high - low < 65536:
        return None
    step = f"values {low}..{high} {'kept' if whole else 'rounded'}{_clipped(array, low, high)}"
    return onto_levels(array, low, high, high - low + 1), high - low + 1, low, step


def _shown(
    array: Array, levels: int, black: float, white: float, *, stated: bool = False
) -> tuple[Array, str]:
    """A display range, spread over so many levels, and a note if that changed anything."""
    if (black, white) == (0, levels - 1) and array.dtype == np.uint8:
        return array.copy(), ""
    step = f"values {black:g}..{white:g} rescaled to 0..{levels - 1}"
    if stated:
        step = f"the file's window, {black:g}..{white:g}, spread over 0..{levels - 1}"
    elif (black, white) == (0, 1) and array.dtype.kind == "f":
        step = f"floats in [0, 1] rounded to {levels} levels"
    step = "" if (black, white) == (0, levels - 1) and is_8_bit(array) else step
    return onto_levels(array, black, white, levels), step + _clipped(array, black, white)


def _clipped(array: Array, low: float, high: float) -> str:
    beyond = np.count_nonzero((array < low) | (array > high))
    return f", and {beyond:,} beyond that clipped" if beyond else ""
