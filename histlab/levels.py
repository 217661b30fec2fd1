"""What counts as an image, where its white is, and the checks that every method starts with."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._blocks import Array as Array
from ._blocks import blocks, in_blocks
from .display import inlier_range

MAX_LEVELS = 2**24
DEPTHS = (8, 10, 12, 14, 16)  # the bits that cameras and scanners record
# Two probabilities that differ by less than this, relatively, differ only by float error.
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
    missing: Array | None = None  # those outside it that hold no level, and are 0 in `pixels`
    given: Any = None  # the caller's values as an array; for `restore_missing`
    stated: bool = False  # whether the caller gave L
    floats: Array | None = None  # the values, if they are floats that `pixels` only rounds

    @property
    def counted(self) -> Array:
        """The pixels under the mask, or all of them."""
        return self.pixels if self.inside is None else self.pixels[self.inside]

    @property
    def counted_floats(self) -> Array:
        """The same, of `floats`."""
        assert self.floats is not None
        return self.floats if self.inside is None else self.floats[self.inside]

    @property
    def white(self) -> int:
        """L - 1, or 1 for floats that keep their precision."""
        return self.levels - 1 if self.floats is None else 1

    def at_depth(self, fewest: int = 0) -> Gray:
        """The same image, with the first depth that holds it as its L if it is deep.

        An L that the caller stated stays. `fewest` asks for room for so many levels.
        """
        if self.stated or self.levels <= 256:
            return self
        highest = max(self.counted.max(), fewest - 1)
        if self.inside is not None:  # every region of one image gets the same L
            highest = max(highest, inlier_range(self.pixels)[1])
        L = levels_that_hold(highest)
        pixels, missing = self.pixels, self.missing
        if missing is not None:
            pixels, missing = np.where(pixels < L, pixels, 0), missing | (pixels >= L)
        return self._replace(pixels=_pixels(pixels, L), levels=L, missing=missing)

    def restore_missing(self, result: Array) -> Array:
        """Copy the input's NaN and no-data values into a result."""
        if self.missing is not None:
            np.copyto(result, self.given, where=self.missing)
        return result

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
    image: ArrayLike | Gray,
    levels: int | None = None,
    *,
    flat: bool = False,
    mask: ArrayLike | None = None,
    name: str = "image",
) -> Gray:
    """Check an image and find its L. With `flat`, it must have just rows and columns.

    Anything may lie outside a `mask`. A value there that is not a level is marked as missing.
    An image that is checked already comes back as it is, so one method can call another.
    """
    if isinstance(image, Gray):
        return image
    array = as_numbers(image, name) if mask is None else allowing_missing(image, name)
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
    missing = ~((array >= 0) & (array <= white))
    # In a type that does not tell L, a mark such as 9999 must not make 8 bits into 16.
    untold = array.itemsize > 1 and region.levels <= white
    if untold and inlier_range(array[~missing])[1] < region.levels:
        missing |= array >= region.levels
    filled = np.where(missing, np.zeros((), array.dtype), array)
    size = region.levels if array.dtype.kind == "f" else _levels_of_integers(filled, levels, True)
    floats = None if region.floats is None else filled
    return Gray(
        _pixels(filled, size), size, array.dtype, inside, missing, array, bool(levels), floats
    )


def allowing_missing(image: ArrayLike, name: str) -> Array:
    """As `as_numbers`, but NaN and a masked array's hidden entries are let through."""
    bare = image.data if isinstance(image, np.ma.MaskedArray) else image
    return as_numbers(bare, name, finite=False)


def under_mask(image: ArrayLike, array: Array, inside: Array) -> Array:
    """The values that the mask selects, of which none may be missing."""
    values: Array = array[inside]
    if isinstance(image, np.ma.MaskedArray) and np.ma.getmaskarray(image)[inside].any():
        raise ValueError("The mask selects hidden entries. Use mask=mask & ~image.mask.")
    if not np.isfinite(values).all():
        raise ValueError("The mask selects NaN or infinity. Use mask=mask & np.isfinite(image).")
    return values


def _as_levels(array: Array, levels: int | None, masked: bool = False) -> Gray:
    if array.dtype.kind != "f":
        L = _levels_of_integers(array, levels, masked)
        return Gray(_pixels(array, L), L, array.dtype, given=array, stated=bool(levels))
    if array.min() < 0 or array.max() > 1:
        whole = array.min() >= 0 and (array % 1 == 0).all()
        raise ValueError(
            f"Floats must lie in [0, 1], but these run from {array.min():g} to {array.max():g}. "
            + _rescale_advice(array, masked)
            + (", or image.astype(int) if they are whole levels already." if whole else ".")
        )
    L, floats = levels or 256, None if levels or _are_8_bit_levels(array) else array
    return Gray(_pixels(array, L), L, array.dtype, given=array, stated=bool(levels), floats=floats)


def _are_8_bit_levels(floats: Array) -> bool:
    """Whether each is a level over 255, to within the error of its type or of a float32."""
    error = max(255 * float(np.finfo(floats.dtype).eps), 1e-4)
    for rows in blocks(floats):
        scaled = np.multiply(floats[rows], 255, dtype=np.float64)
        nearest = scaled.round()
        if (np.abs(scaled - nearest) > error * (nearest > 0)).any():  # however dim, it is not 0
            return False
    return True


def _pixels(array: Array, levels: int) -> Array:
    kind = np.min_scalar_type(levels - 1)
    if array.dtype.kind != "f":
        return array.astype(kind, copy=False)
    return in_blocks(lambda x: np.multiply(x, levels - 1, dtype=np.float64) + HALF, array, kind)


def _rescale_advice(values: Array, masked: bool, levels: int = 256) -> str:
    arguments = ["image", *([str(levels)] if levels != 256 else [])]
    low, high = inlier_range(values)
    masks = ["mask"] if masked else []
    if (low, high) != (values.min(), values.max()):
        masks += [f"(image >= {low})", f"(image <= {high})"]
    if not masks:
        return f"Use hl.rescale({', '.join(arguments)})"
    call = f"hl.rescale({', '.join(arguments)}, mask={' & '.join(masks)})"
    return f"Use {call}, and the same mask wherever you count"


def _levels_of_integers(array: Array, levels: int | None, masked: bool) -> int:
    natural = {"?": 2, "B": 256, "H": 65536}.get(array.dtype.char)  # bool, uint8, uint16
    if natural and (levels or natural) >= natural:
        return levels or natural
    if array.min() < 0:
        advice = _rescale_advice(array, masked)
        raise ValueError(f"Levels cannot be negative, but the lowest is {array.min()}. {advice}.")
    highest = int(array.max())
    levels = levels or (256 if highest < 256 else 65536)
    if highest >= levels:
        raise ValueError(
            f"With {levels} levels the highest is {levels - 1}, but the image holds {highest}. "
            + _rescale_advice(array, masked, levels)
            + (f", or levels={highest + 1} or more." if highest < MAX_LEVELS else ".")
        )
    return levels


def levels_that_hold(highest: float) -> int:
    """The one rule for where white is: L of the first depth that holds this level, or the last."""
    return 1 << next((bits for bits in DEPTHS if highest < 2**bits), DEPTHS[-1])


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


def real_number(value: Any, name: str, low: float = -np.inf, high: float = np.inf) -> float:
    """Check one finite number against its range."""
    if not isinstance(value, int | float | np.integer | np.floating):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    if not (low <= value <= high and np.isfinite(value)):
        allowed = f"from {low} to {high}" if high < np.inf else f"{low} or more"
        raise ValueError(f"{name} must be {allowed if low > -np.inf else 'finite'}, not {value}.")
    return float(str(value) if isinstance(value, np.floating) else value)  # float32's 0.1 is 0.1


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
