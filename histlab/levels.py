"""What counts as an image or a histogram, and the checks that every method starts with."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._cautions import bulk, check_rounding, rescale_advice

Array: TypeAlias = NDArray[Any]

MAX_LEVELS = 2**24
# Two shares that differ by less than this, relatively, differ only by float error.
TIE = 1e-12
# Scores as close as this are compared again, in exact fractions.
NEAR = 1e-10
# The nudge keeps 2.4999999999999996, which is 2.5 plus float error, on the side of 2.5.
HALF = 0.5 + 1e-9


class Gray(NamedTuple):
    """A checked image: whole levels 0..L-1, and the type that the caller gave it in."""

    pixels: Array
    levels: int
    dtype: np.dtype[Any]
    inside: Array | None = None  # the pixels to count, if a mask was given
    holes: Array | None = None  # those outside it that hold no level, and are 0 in `pixels`
    given: Any = None  # the caller's values as an array; a result takes its holes from there

    @property
    def counted(self) -> Array:
        """The pixels under the mask, or all of them."""
        return self.pixels if self.inside is None else self.pixels[self.inside]

    def in_units(self, levels: Array) -> Array:
        """Express whole levels in the caller's type, widened if it cannot hold L - 1."""
        if self.dtype.kind == "f":
            return np.asarray(levels / (self.levels - 1), self.dtype)
        largest = 1 if self.dtype.kind == "b" else np.iinfo(self.dtype).max
        if self.levels - 1 <= largest:
            return levels.astype(self.dtype, copy=False)
        return levels.astype(np.promote_types(self.dtype, self.pixels.dtype), copy=False)


def round_half_up(values: ArrayLike) -> Array:
    """Round as people do by hand: 2.5 gives 3, where NumPy's `round` gives 2.

    Parameters
    ----------
    values : a number, or an array of them

    Returns
    -------
    whole : the nearest integers, with a half going up

    Examples
    --------
    >>> round_half_up([0.5, 1.5, 2.5, 2.49])
    array([1, 2, 3, 2])
    """
    return np.floor(np.asarray(values, np.float64) + HALF).astype(np.int64)


def as_numbers(values: ArrayLike, name: str = "image", *, finite: bool = True) -> Array:
    """Return `values` as a non-empty array of real numbers in native byte order."""
    if np.ma.is_masked(values):
        raise TypeError(
            f"The {name} is a masked array, and its hidden entries would be counted. "
            + _leave_out("~image.mask", name)
        )
    if isinstance(values, str | bytes) or hasattr(values, "__fspath__"):
        raise TypeError(f"The {name} must be an array, not text. To read a file, use hl.load(...).")
    try:
        array = _by_mode(values) if hasattr(values, "getbands") else np.asarray(values)
    except ValueError:
        raise ValueError(f"The rows of the {name} differ in length. Make them equal.") from None
    if array.dtype.kind not in "buif":
        raise TypeError(
            f"The {name} must hold real numbers, not {array.dtype} ({type(values).__name__}). "
            "Convert with np.array(..., dtype=float)."
        )
    if array.size == 0:
        raise ValueError(f"The {name} is empty (shape {array.shape}). Check the slice or the list.")
    if array.ndim == 0:
        raise ValueError(f"The {name} is a single number. Put it in a list: [{array}].")
    if finite and array.dtype.kind == "f" and not np.isfinite(array).all():
        advice = _leave_out("np.isfinite(image)", name)
        raise ValueError(f"The {name} holds NaN or infinity. {advice}")
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _leave_out(mask: str, name: str) -> str:
    if name not in ("image", "array", "reference"):
        return "Put numbers in their place."
    if name == "reference":
        return f"Leave them out with reference_mask={mask.replace('image', name)}."
    return (
        f"Leave them out with mask={mask}. For a function that has no mask=, "
        f"hl.rescale(image, mask={mask}) gives an image of levels."
    )


def _by_mode(picture: Any) -> Array:
    """A Pillow image as gray, RGB or RGBA. Its raw numbers may be indices or inks."""
    if picture.mode == "1":
        return np.asarray(np.asarray(picture.convert("L")) > 0)
    if picture.mode in ("L", "F", "RGB", "RGBA") or picture.mode.startswith("I"):
        return np.asarray(picture)
    straight = picture.convert("LA") if picture.mode == "La" else picture
    rgba = np.asarray(straight.convert("RGBA" if straight.has_transparency_data else "RGB"))
    rgb = rgba[..., :3]
    if rgba.shape[2] == 4:  # over white, as hl.load does
        rgb = 255 - round_half_up((255 - rgb) * (rgba[..., 3:] / 255)).astype(np.uint8)
    return rgb[..., 0] if (rgb == rgb[..., :1]).all() else rgb


def is_color(array: Array) -> bool:
    """Whether the array is rows by columns by RGB or RGBA."""
    return array.ndim == 3 and array.shape[2] in (3, 4)


def as_gray(
    image: ArrayLike,
    levels: int | None = None,
    *,
    flat: bool = False,
    mask: ArrayLike | None = None,
    name: str = "image",
) -> Gray:
    """Check an image and find its L. With `flat`, it must have just rows and columns.

    Anything may lie outside a `mask`. What is no level there becomes a hole.
    """
    array = as_numbers(image, name) if mask is None else with_gaps(image, name)
    if is_color(array):
        raise ValueError(
            f"This looks like a colour image (shape {array.shape}). Use hl.to_gray(image), or one "
            "channel, np.array(image)[..., 0]. If it is a gray volume, pass image.reshape(-1)."
        )
    if flat and array.ndim != 2:
        raise ValueError(
            f"This needs an image with rows and columns, not shape {array.shape}. "
            "Take one slice, or reshape it."
        )
    if levels is not None:
        levels = whole_number(levels, "levels", 2, MAX_LEVELS)
    if mask is None:
        return _as_levels(array, levels)
    inside = as_mask(mask, array.shape)
    region = _as_levels(under_mask(image, array, inside), levels, masked=True)
    white = 1 if array.dtype.kind == "f" else (levels or 65536) - 1
    holes = ~((array >= 0) & (array <= white))
    # In a type that does not tell L, a mark such as 9999 must not make 8 bits into 16.
    if array.itemsize > 1 and region.levels <= white and bulk(array[~holes])[1] < region.levels:
        holes |= array >= region.levels
    filled = np.where(holes, np.zeros((), array.dtype), array)
    size = region.levels if array.dtype.kind == "f" else _levels_of_integers(filled, levels, True)
    return Gray(_pixels(filled, size), size, array.dtype, inside, holes, array)


def with_gaps(image: ArrayLike, name: str) -> Array:
    """As `as_numbers`, but NaN and a masked array's hidden entries are let through."""
    bare = image.data if isinstance(image, np.ma.MaskedArray) else image
    return as_numbers(bare, name, finite=False)


def under_mask(image: ArrayLike, array: Array, inside: Array) -> Array:
    """The values of `with_gaps(image)` that the mask selects, among which there may be no gap."""
    values: Array = array[inside]
    if isinstance(image, np.ma.MaskedArray) and np.ma.getmaskarray(image)[inside].any():
        raise ValueError("The mask selects hidden entries. Use mask=mask & ~image.mask.")
    if not np.isfinite(values).all():
        raise ValueError("The mask selects NaN or infinity. Use mask=mask & np.isfinite(image).")
    return values


def _as_levels(array: Array, levels: int | None, masked: bool = False) -> Gray:
    if array.dtype.kind != "f":
        levels = _levels_of_integers(array, levels, masked)
        return Gray(_pixels(array, levels), levels, array.dtype, given=array)
    if array.min() < 0 or array.max() > 1:
        whole = array.min() >= 0 and (array % 1 == 0).all()
        raise ValueError(
            f"Floats must lie in [0, 1], but these run from {array.min():g} to {array.max():g}. "
            + rescale_advice(array, masked)
            + (", or image.astype(int) if they are whole levels already." if whole else ".")
        )
    levels = levels or 256
    pixels = _pixels(array, levels)
    check_rounding(array, pixels, levels, masked)
    return Gray(pixels, levels, array.dtype, given=array)


def _pixels(array: Array, levels: int) -> Array:
    if array.dtype.kind == "f":  # round_half_up, with one temporary array in place of three
        array = np.multiply(array, levels - 1, dtype=np.float64)
        array += HALF
    return array.astype(np.min_scalar_type(levels - 1), copy=False)


def _levels_of_integers(array: Array, levels: int | None, masked: bool) -> int:
    natural = {"?": 2, "B": 256, "H": 65536}.get(array.dtype.char)  # bool, uint8, uint16
    if natural and (levels or natural) >= natural:
        return levels or natural
    if array.min() < 0:
        advice = rescale_advice(array, masked)
        raise ValueError(f"Levels cannot be negative, but the lowest is {array.min()}. {advice}.")
    highest = int(array.max())
    levels = levels or (256 if highest < 256 else 65536)
    if highest >= levels:
        raise ValueError(
            f"With {levels} levels the highest is {levels - 1}, but the image holds {highest}. "
            + rescale_advice(array, masked, levels)
            + (f", or levels={highest + 1} or more." if highest < MAX_LEVELS else ".")
        )
    return levels


def as_mask(mask: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Return a Boolean mask: any value but 0 selects its pixel."""
    if np.ma.isMaskedArray(mask):  # what comparing a masked array gives
        mask = np.ma.filled(mask, 0)
    selected: Array = as_numbers(mask, "mask") != 0
    if is_color(selected) and selected.shape[:2] == shape:  # painted in colour on black
        selected = np.asarray(selected[..., :3].any(axis=2))
    if selected.shape != shape:
        raise ValueError(f"The mask has shape {selected.shape}; it needs the image's, {shape}.")
    if not selected.any():
        raise ValueError("The mask selects no pixel. Make it True, or not 0, where pixels count.")
    return selected


def as_counts(counts: ArrayLike, name: str = "list of counts", *, ndim: int = 1) -> Array:
    """Check and copy counts or shares. Whole numbers become int64, so that sums are exact."""
    array = as_numbers(counts, name)
    if array.ndim != ndim:
        raise ValueError(
            f"The {name} must have {ndim} dimension(s), not shape {array.shape}. To count an "
            f"image first, use hl.{'histogram' if ndim == 1 else 'cooccurrence'}(image)."
        )
    lowest, highest = float(array.min()), float(array.max())
    if lowest < 0:
        raise ValueError(f"The {name} has a negative entry, {lowest:g}. Use 0 or more.")
    if highest == 0:
        raise ValueError(f"The {name} is all zero. At least one entry must be above 0.")
    whole = highest < 2**53 and (array.dtype.kind != "f" or (array % 1 == 0).all())
    # The bound leaves room to multiply a total by 2L without overflow.
    if whole and array.sum(dtype=np.float64) * len(array) < 2**61:
        return array.astype(np.int64)
    return array.astype(np.float64) / highest


def as_values(values: ArrayLike, shares: Array) -> Array:
    """Check that there is one output value for each share, in ascending order."""
    array = as_numbers(values, "list of values").astype(np.float64)
    if array.shape != shares.shape:
        raise ValueError(
            f"There are {shares.size} shares but {array.size} values. Give one value per share."
        )
    if (np.diff(array) < 0).any():
        raise ValueError("The values must be in ascending order. Sort them, with their shares.")
    return array


def real_number(value: Any, name: str, low: float = -np.inf, high: float = np.inf) -> float:
    """Check one finite number against its range."""
    if not isinstance(value, int | float | np.integer | np.floating):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    if not (low <= value <= high and np.isfinite(value)):
        allowed = f"from {low} to {high}" if high < np.inf else f"{low} or more"
        raise ValueError(f"{name} must be {allowed if low > -np.inf else 'finite'}, not {value}.")
    return float(value)


def whole_number(value: Any, name: str, low: float = -np.inf, high: float = np.inf) -> int:
    """Check one integer against its range."""
    if not real_number(value, name, low, high).is_integer():
        raise ValueError(f"{name} must be a whole number, not {value}.")
    return int(value)


def odd_window(window: Any, most: int) -> int:
    """Check the side of a square that has a pixel at its centre."""
    side = whole_number(window, "window", 1, most)
    if side % 2 == 0:
        raise ValueError(f"window must be odd, so that it has a centre. Try {side + 1}.")
    return side


def whole_pair(pair: Any, name: str, meaning: str, low: float = -np.inf) -> tuple[int, int]:
    """Check two integers, such as a height and a width."""
    if np.shape(pair) != (2,):
        raise ValueError(f"{name} must be two whole numbers, {meaning}, not {pair!r}.")
    return whole_number(pair[0], name, low), whole_number(pair[1], name, low)


def one_of(value: str, name: str, options: Sequence[str]) -> None:
    """Check a named option."""
    if value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}.")
