"""Any array, made into what an explorer needs, with a line that says how."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._cautions import bulk
from ...convert import onto_levels, quantize, to_gray
from ...histograms import histogram
from ...levels import Array, as_numbers, is_color, round_half_up
from .window import Window

# "gray" is 8 bits; "plain" is too, but leaves an image of very few levels as dark as it is stored;
# "deep" keeps up to 16 bits; "color" is 8-bit RGB.
Kind: TypeAlias = Literal["gray", "plain", "deep", "color"]


@dataclass(frozen=True, eq=False)
class Photo:
    """An explorer's image, whole. A picture that shows it is sent only what is in view."""

    name: str
    pixels: Array
    levels: int
    note: str

    @cached_property
    def counts(self) -> Array:
        return histogram(self.pixels, levels=self.levels)

    @cached_property
    def shares(self) -> Array:
        return np.asarray(self.counts / self.pixels.size)

    @cached_property
    def bulk(self) -> tuple[Any, Any]:
        return _bulk(self.pixels.ravel())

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

    def centre(self, side: int) -> Array:
        """The middle of the image, for a method to which it matters who is whose neighbour."""
        top, left = (max((n - side) // 2, 0) for n in self.pixels.shape[:2])
        return self.pixels[top : top + side, left : left + side]

    def remark(self, copy: Array, what: str = "computed on a reduced copy") -> str:
        """What a figure must say if it works on `copy` and not on the whole image."""
        return "" if copy.shape == self.pixels.shape else f"{what}, {copy.shape[1]}×{copy.shape[0]}"


def prepare(image: ArrayLike, name: str, kind: Kind) -> Photo:
    """Convert an image of any type."""
    steps = []
    if isinstance(image, np.ndarray) and image.dtype.kind == "f" and not np.isfinite(image).all():
        finite = np.isfinite(image)
        image = np.where(finite, image, image[finite].min() if finite.any() else 0)
        steps.append("NaN and infinity shown as the darkest value")
    array = as_numbers(image)
    if array.ndim != 2 and not is_color(array):
        raise ValueError(f"Shape {array.shape} is no gray or RGB picture. Explore one slice of it.")
    if kind != "color" and is_color(array):
        array = to_gray(array)
        steps.append("colour turned to gray")
    elif kind == "color" and not is_color(array):
        array = np.dstack([array] * 3)
        steps.append("gray copied to R, G and B")
    shape = array.shape[:2] + (3,) * (kind == "color")
    flat, levels, step = _to_levels((array[..., :3] if kind == "color" else array).ravel(), kind)
    note = "; ".join(filter(None, [f"{shape[1]}×{shape[0]} pixels", *steps, step]))
    return Photo(name, flat.reshape(shape), levels, note)


def _bulk(flat: Array) -> tuple[Any, Any]:
    """The lowest and highest value, leaving out a no-data mark and a few far-off pixels."""
    low, high = bulk(flat)
    values = flat[(flat >= low) & (flat <= high)]
    sample = values[:: values.size // 2**20 + 1].astype(np.float64)
    dark, light = np.quantile(sample, [0.001, 0.999], method="nearest")
    reach = light - dark
    if 0 < 8 * reach < float(high) - float(low):
        values = values[(values >= dark - reach) & (values <= light + reach)]
        low, high = values.min(), values.max()
    return low, high


def _to_levels(flat: Array, kind: Kind) -> tuple[Array, int, str]:
    """Keep the stored levels, or their top 8 bits, unless that leaves only a handful."""
    floats, most = flat.dtype.kind == "f", 65536 if kind == "deep" else 256
    lowest, highest = flat.min().item(), flat.max().item()
    bits = 0 if floats else int(highest).bit_length()
    if not floats and lowest >= 0 and bits <= most.bit_length() - 1:
        if flat.dtype == bool or (0 < bits <= 4 and kind != "plain"):
            top = 2 ** max(bits, 1) - 1
            spread = round_half_up(np.arange(top + 1) * 255 / top).astype(np.uint8)
            return spread[flat.astype(np.uint8)], 256, f"levels 0..{top} spread over 0..255"
        if bits <= 8:
            return flat.astype(np.uint8), 256, ""
        return flat.astype(np.uint16), 2**bits, f"{bits} bits kept"
    low, high = _bulk(flat)
    span = float(high) - float(low)
    if floats and lowest >= 0 and highest <= 1 and not 0 < span * most < 64:
        pixels = round_half_up(flat.astype(np.float64) * (most - 1))
        return (
            pixels.astype(np.min_scalar_type(most - 1)),
            most,
            f"floats in [0, 1] rounded to {most} levels",
        )
    if not floats and lowest >= 0 and bits <= 16 and not 0 < 4 * span < 2**bits:
        return quantize(flat, 256, levels=2**bits), 256, f"{bits} bits reduced to 8"
    step = f"values {low:g}..{high:g} rescaled to 0..{most - 1}"
    if beyond := np.count_nonzero((flat < low) | (flat > high)):
        step += f", and {beyond:,} beyond them clipped"
    return onto_levels(flat, low, high, most), most, step
