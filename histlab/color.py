"""Equalize and match colour images, channel by channel or by lightness alone (lesson 12).

Lightness is L* of CIELAB. A colour's three values X, Y and Z, as fractions of white's, pass through
one curve f. Then L* = 116 f(Y) - 16, and a* and b* are differences between the three.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._blocks import in_blocks
from .equalization import equalization_lut, equalize
from .histograms import histogram
from .levels import (
    HALF,
    Array,
    Gray,
    as_gray,
    as_numbers,
    is_color,
    one_of,
    real_number,
    round_half_up,
)
from .light import from_linear, to_linear
from .matching import levels_of_reference, match, on_one_scale
from .specification import specification_lut

# For sRGB under daylight, with scikit-image's constants.
WHITE = np.array([0.95047, 1.0, 1.08883])
TO_XYZ = (
    np.array(
        [
            [0.412453, 0.357580, 0.180423],
            [0.212671, 0.715160, 0.072169],
            [0.019334, 0.119193, 0.950227],
        ]
    )
    / WHITE[:, None]
)
TO_RGB = np.linalg.inv(TO_XYZ)
BY = ("lightness", "channel")


def equalize_color(
    image: ArrayLike, *, by: str = "lightness", strength: float = 1.0, levels: int | None = None
) -> Array:
    """Equalize an RGB image.

    Parameters
    ----------
    image : rows by columns by RGB. Alpha, if there is any, is kept.
    by : "lightness" changes only L* of CIELAB (see `to_lab`); "channel" equalizes R, G and B apart
    strength : how far to go, from 0 (no change) to 1
    levels : L. Without it, a deep image has the first of 8, 10, 12, 14 and 16 bits that holds it.

    Returns
    -------
    result : a colour image in the input's own type and units

    Examples
    --------
    >>> equalize_color([[[10, 20, 30], [40, 20, 10]]], by="channel")
    array([[[128, 255, 255],
            [255, 255, 128]]])
    """
    alpha = real_number(strength, "strength", 0, 1)
    array, rgb = _as_rgb(image, levels)
    one_of(by, "by", BY)
    if rgb.floats is not None:
        return _recolor_floats(array, rgb, by, lambda r, _: equalize(r), alpha)
    if by == "lightness" or alpha < 1:  # else white plays no part, and the result fills the type
        rgb = rgb.at_depth()
    L = rgb.levels
    if len(rgb.pixels) > _fast.SMALL:  # fast path, with the same steps
        planes = _planes(rgb, by)
        tables = [equalization_lut(_fast.count(plane, L)) for plane in planes]
        return _recolor(array, rgb, planes, tables, alpha)

    values = _coordinates(rgb, by)  # one row for each pixel: L*, a* and b*, or R, G and B
    for column in [0] if by == "lightness" else [0, 1, 2]:  # L* alone, or R, G and B
        r = (L - 1) * values[:, column].clip(0, 1)
        T = equalization_lut(histogram(round_half_up(r), levels=L))
        s = (1 - alpha) * r + alpha * T[round_half_up(r)]
        values[:, column] = s / (L - 1)
    colors = from_lab(100 * values) if by == "lightness" else values
    result = rgb.in_units(round_half_up((L - 1) * colors)).reshape(*array.shape[:2], 3)
    return np.dstack([result, array[..., 3:]])


def match_color(
    image: ArrayLike,
    reference: ArrayLike,
    *,
    by: str = "channel",
    strength: float = 1.0,
    levels: int | None = None,
    reference_levels: int | None = None,
) -> Array:
    """Give an RGB image the colours of another, or only its lightness.

    Parameters
    ----------
    image, reference : rows by columns by RGB, of any sizes. The image's alpha is kept.
    by : "channel" matches R, G and B apart; "lightness" matches only L* of CIELAB
    strength : how far to go, from 0 (no change) to 1
    levels : L, for both images; see `match`
    reference_levels : the reference's own L, if that differs

    Returns
    -------
    result : a colour image in the input's own type and units

    Examples
    --------
    >>> match_color([[[0, 0, 0], [9, 9, 9]]], [[[10, 20, 30], [40, 50, 60]]])
    array([[[10, 20, 30],
            [40, 50, 60]]])
    """
    alpha = real_number(strength, "strength", 0, 1)
    model = _as_rgb(reference, levels_of_reference(reference, levels, reference_levels))[1]
    array, rgb = _as_rgb(image, levels)
    rgb, model = on_one_scale(rgb, model)
    one_of(by, "by", BY)
    if rgb.floats is not None or model.floats is not None:
        theirs = _coordinates(model, by)
        return _recolor_floats(
            array, rgb, by, lambda r, i: match(r, theirs[:, i].clip(0, 1)), alpha
        )
    wanted, planes = _histograms(model, by, rgb.levels), _planes(rgb, by)  # of L*, or R, G and B
    tables = [
        specification_lut(_fast.count(plane, rgb.levels), h, method="cdf")
        for plane, h in zip(planes, wanted)
    ]
    # Each r becomes (1 - alpha) r + alpha T(r), by the steps in hl.equalize_color??
    return _recolor(array, rgb, planes, tables, alpha)


def to_lab(rgb: ArrayLike) -> Array:
    """Convert sRGB colours to CIELAB.

    Parameters
    ----------
    rgb : floats in [0, 1], with R, G and B along the last axis

    Returns
    -------
    lab : L* from 0 to 100, a* (green to red) and b* (blue to yellow), along the last axis

    Examples
    --------
    >>> to_lab([1.0, 0.0, 0.0]).round(1)
    array([53.2, 80.1, 67.2])
    """
    values = _as_triples(rgb, "rgb")
    if values.min() < 0 or values.max() > 1:
        raise ValueError("R, G and B must lie in [0, 1]. Divide an 8-bit image by 255.")

    def lab(colors: Array) -> Array:
        light = to_linear(colors)  # about the value to the power 2.2
        XYZ = light @ TO_XYZ.T.astype(light.dtype)  # three mixes of R, G and B; Y is the luminance
        f_X, f_Y, f_Z = _f(XYZ).T  # f is a cube root, but for near black
        return np.stack([116 * f_Y - 16, 500 * (f_X - f_Y), 200 * (f_Y - f_Z)], axis=-1)

    return in_blocks(lab, values.reshape(-1, 3), values.dtype).reshape(values.shape)


def from_lab(lab: ArrayLike) -> Array:
    """Convert CIELAB to sRGB. Colours that a screen cannot show are clipped, with no warning.

    Parameters
    ----------
    lab : L*, a* and b* along the last axis

    Returns
    -------
    rgb : floats in [0, 1]

    Examples
    --------
    >>> from_lab([50, 0, 0]).round(3)
    array([0.466, 0.466, 0.466])
    """
    values = _as_triples(lab, "lab")

    def rgb(colors: Array) -> Array:
        L_star, a_star, b_star = colors.T
        f_Y = (L_star + 16) / 116
        f = np.stack([f_Y + a_star / 500, f_Y, np.maximum(f_Y - b_star / 200, 0)], axis=-1)
        return from_linear((_f_inverse(f) @ TO_RGB.T.astype(f.dtype)).clip(0, 1))

    return in_blocks(rgb, values.reshape(-1, 3), values.dtype).reshape(values.shape)


def _f(xyz: Array) -> Array:
    """A cube root, with a straight piece near black."""
    return np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)


def _f_inverse(f: Array) -> Array:
    xyz: Array = f * f * f
    dark = f <= 0.2068966
    xyz[dark] = (f[dark] - 16 / 116) / 7.787
    return xyz


_fast_f = _fast.tabulated(_f)
_fast_value = _fast.tabulated(lambda light: from_linear(light.clip(0, 1)))


def _lightness(rgb: Gray, levels: int) -> Array:
    """Each pixel's L*, with 0..100 rounded to these levels."""
    light = to_linear(np.arange(rgb.levels) / (rgb.levels - 1))
    result = np.empty(len(rgb.pixels), np.min_scalar_type(levels - 1))

    def fill(chunk: slice) -> None:
        f_Y = _fast_f(light.take(rgb.pixels[chunk]) @ TO_XYZ[1])
        result[chunk] = (1.16 * f_Y - 0.16).clip(0, 1) * (levels - 1) + HALF

    _fast.in_chunks(fill, len(result))
    return result


def _recolor(
    image: Array, rgb: Gray, planes: list[Array], tables: list[Array], alpha: float
) -> Array:
    """Replace each r of these planes by (1 - alpha) r + alpha T(r), a few rows at a time."""
    r, top = np.arange(rgb.levels), rgb.levels - 1
    units = rgb.in_units(r)
    result = image.astype(units.dtype, order="C")  # a copy, so alpha is kept
    rows = result.reshape(-1, image.shape[2])
    if len(planes) == 3:
        new = [units[round_half_up(r + alpha * (T - r))] for T in tables]

        def look_up(start: int, stop: int) -> None:
            for chunk, channel in product(_fast.chunks(start, stop, 2), range(3)):
                rows[chunk, channel] = new[channel].take(planes[channel][chunk], mode="clip")

        _fast.on_all_cores(look_up, len(rows))
        return result
    light, T = to_linear(r / top), tables[0] / top

    def relight(chunk: slice) -> None:
        """`to_lab` and back. Adding one amount to f(X), f(Y) and f(Z) leaves a* and b* alone."""
        f = _fast_f(TO_XYZ @ light.take(rgb.pixels[chunk]).T)
        old = (1.16 * f[1] - 0.16).clip(0, 1)  # L*, as a fraction of 100
        f += (T.take(planes[0][chunk]) - old) * (alpha / 1.16)
        np.maximum(f[2], 0, out=f[2])
        values = _fast_value((_f_inverse(f).T @ TO_RGB.T).clip(0, 1))
        rows[chunk, :3] = units.take((values * top + HALF).astype(np.intp))

    _fast.in_chunks(relight, len(rows))
    return result


def _recolor_floats(
    image: Array, rgb: Gray, by: str, T: Callable[[Array, int], Array], alpha: float
) -> Array:
    """`_recolor` with no levels. T takes a plane, and its number."""
    values = _coordinates(rgb, by)
    for column in range(1 if by == "lightness" else 3):
        r = values[:, column].clip(0, 1)
        values[:, column] = r + alpha * (T(r, column) - r)
    result = image.copy()
    colors = from_lab(100 * values) if by == "lightness" else values.clip(0, 1)
    result[..., :3] = colors.reshape(*image.shape[:2], 3)
    return result


def _coordinates(rgb: Gray, by: str) -> Array:
    """A new array of R, G and B as fractions of white, or of L*, a* and b* over 100."""
    colors = rgb.pixels / rgb.white if rgb.floats is None else rgb.floats
    return to_lab(colors) / 100 if by == "lightness" else colors.copy()


def _planes(rgb: Gray, by: str) -> list[Array]:
    return list(rgb.pixels.T) if by == "channel" else [_lightness(rgb, rgb.levels)]


def _histograms(model: Gray, by: str, levels: int) -> list[Array]:
    """The histograms of a reference's planes, moved onto the image's levels."""
    if by == "lightness":
        return [_fast.count(_lightness(model, levels), levels)]
    moved = round_half_up(np.arange(model.levels) / (model.levels - 1) * (levels - 1))
    counts = (_fast.count(model.pixels[:, channel], model.levels) for channel in range(3))
    return [np.bincount(moved.astype(np.intp), n, levels) for n in counts]


def _as_rgb(image: ArrayLike, levels: int | None) -> tuple[Array, Gray]:
    """The checked array, and its R, G and B as one row of levels for each pixel."""
    array = as_numbers(image)
    if not is_color(array):
        raise ValueError(
            f"A colour image has shape (rows, columns, 3), not {array.shape}. Load it with "
            "hl.load(..., color=True), or use hl.equalize and hl.match on gray images."
        )
    return array, as_gray(array.reshape(-1, array.shape[2])[:, :3], levels)


def _as_triples(values: ArrayLike, name: str) -> Array:
    array = as_numbers(values, f"array {name}")
    if array.shape[-1] != 3:
        raise ValueError(f"{name} needs three values along its last axis, not shape {array.shape}.")
    return array if array.dtype == np.float32 else array.astype(np.float64, copy=False)
