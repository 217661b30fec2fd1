"""Equalize and match colour images, channel by channel or by lightness alone (lesson 12)."""

import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .cautions import smaller_depth, warn
from .cielab import lightness, relight
from .equalization import equalization_lut
from .levels import Array, Gray, as_gray, as_numbers, is_color, one_of, real_number, round_half_up
from .specification import check_reference, specification_lut
from .speed import count, look_up


def equalize_color(
    image: ArrayLike, *, by: str = "lightness", strength: float = 1.0, levels: int | None = None
) -> Array:
    """Equalize an RGB image. Alpha, if there is any, is kept.

    Parameters
    ----------
    by : "lightness" changes only L* of CIELAB; "channel" equalizes R, G and B apart
    strength : how far to go, from 0 (no change) to 1

    Examples
    --------
    >>> equalize_color([[[10, 20, 30], [40, 20, 10]]], by="channel")
    array([[[128, 255, 255],
            [255, 255, 128]]])
    """
    return _recolor(image, lambda _, __, counts: equalization_lut(counts), by, strength, levels)


def match_color(
    image: ArrayLike,
    reference: ArrayLike,
    *,
    by: str = "channel",
    strength: float = 1.0,
    levels: int | None = None,
    reference_levels: int | None = None,
) -> Array:
    """Match an RGB image to another: its colours by "channel", or only its "lightness".

    `levels` holds for both, unless the reference has its own `reference_levels`.

    >>> match_color([[[0, 0, 0], [9, 9, 9]]], [[[10, 20, 30], [40, 50, 60]]])
    array([[[10, 20, 30],
            [40, 50, 60]]])
    """
    model = _as_rgb(reference, levels if reference_levels is None else reference_levels)[1]

    def matching(rgb: Gray, index: int, counts: Array) -> Array:
        if index == 0 and reference_levels is None:
            check_reference(rgb, model)
        if by == "lightness":
            wanted = count(lightness(model, rgb.levels), rgb.levels)
        else:  # the reference's counts, moved onto the image's levels
            moved = round_half_up(np.arange(model.levels) / (model.levels - 1) * (rgb.levels - 1))
            wanted = np.bincount(moved, count(model.pixels[:, index], model.levels), rgb.levels)
        return specification_lut(counts, wanted, method="cdf")

    return _recolor(image, matching, by, strength, levels)


def from_lab(lab: Array) -> Array:
    """CIELAB to RGB floats. Colours that a screen cannot show are clipped, with no warning."""
    from skimage.color import lab2rgb

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Conversion from CIE-LAB")
        return np.asarray(lab2rgb(lab))


def _as_rgb(image: ArrayLike, levels: int | None) -> tuple[Array, Gray]:
    """The checked array, and its R, G and B as one row of levels for each pixel."""
    array = as_numbers(image)
    if not is_color(array):
        raise ValueError(
            f"A colour image has shape (rows, columns, 3), not {array.shape}. Load it with "
            "hl.load(..., color=True), or use hl.equalize and hl.match on gray images."
        )
    return array, as_gray(array.reshape(-1, array.shape[2])[:, :3], levels)


def _recolor(
    image: ArrayLike,
    table_for: Callable[[Gray, int, Array], Array],
    by: str,
    strength: float,
    levels: int | None,
) -> Array:
    """Count, build a table, look up: once for the lightness, or once for each channel."""
    one_of(by, "by", ("lightness", "channel"))
    real_number(strength, "strength", 0, 1)
    array, rgb = _as_rgb(image, levels)
    k = np.arange(rgb.levels)
    result = array.astype(rgb.in_units(k).dtype, order="C")  # a copy, so alpha is kept
    rows = result.reshape(-1, array.shape[2])
    if by == "lightness":
        if levels is None and (depth := smaller_depth(rgb.pixels, rgb.levels)):
            warn(
                f"The image fills only the lowest {depth:,} of its {rgb.levels:,} levels, so it is "
                f"taken as nearly black, and loses its colours. "
                f"If that is its depth, give levels={depth}."
            )
        plane = lightness(rgb, rgb.levels)
        relight(rgb, plane, table_for(rgb, 0, count(plane, rgb.levels)), strength, rows)
        return result
    for index in range(3):
        plane = np.ascontiguousarray(rgb.pixels[:, index])
        table = table_for(rgb, index, count(plane, rgb.levels))
        rows[:, index] = look_up(rgb.in_units(round_half_up(k + strength * (table - k))), plane)
    return result
