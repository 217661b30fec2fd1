"""The classic assignments under the signatures they are set with, to check your own against."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import density
from .adaptive import adaptive_equalize, tile_luts
from .counts import as_counts, as_values
from .equalization import equalization_lut, equalize
from .histograms import histogram
from .levels import Array, as_gray
from .point import broken_line
from .specification import specification_lut


def pointtransform(X: ArrayLike, x1: float, y1: float, x2: float, y2: float) -> Array:
    """The piecewise-linear transform on floats in [0, 1], with no rounding to levels.

    Parameters
    ----------
    X : a gray image
    x1, y1, x2, y2 : the breakpoints, in [0, 1]

    Returns
    -------
    Y : floats in [0, 1]

    Examples
    --------
    >>> pointtransform([0.0, 0.25, 0.5], 0.5, 0.25, 0.75, 1)
    array([0.   , 0.125, 0.25 ])
    """
    gray = as_gray(X).at_depth()
    r = np.asarray(X, np.float64) if gray.dtype.kind == "f" else gray.pixels / (gray.levels - 1)
    return broken_line(r, x1, y1, x2, y2)


def histtransform(X: ArrayLike, h: ArrayLike, v: ArrayLike) -> Array:
    """Greedy specification to the probabilities h. The result holds v's values, even above 1.

    Parameters
    ----------
    X : a gray image
    h, v : the probabilities, and their ascending output values

    Returns
    -------
    Y : floats, each one of v

    Examples
    --------
    >>> histtransform([0.1, 0.2, 0.3, 0.4], [0.5, 0.5], [0.5, 1.5])
    array([0.5, 0.5, 0.5, 1.5])
    """
    gray = as_gray(X)
    values = as_values(v, as_counts(h, "list of shares"))
    table = specification_lut(histogram(gray), h)
    return np.asarray(values[table][gray.pixels])


def pdf2hist(d: ArrayLike, f: Callable[[Any], Any]) -> tuple[Array, Array]:
    """Return the probabilities h and the midpoints v of the density f between the edges d.

    Parameters
    ----------
    d : two or more rising numbers
    f : a density

    Returns
    -------
    h, v : as from `hl.pdf2hist`

    Examples
    --------
    >>> pdf2hist([0, 1, 2], lambda x: 0.5)[1]
    array([0.5, 1.5])
    """
    return density.pdf2hist(d, f)


def get_equalization_transform_of_img(img_array: ArrayLike) -> Array:
    """The 256-entry uint8 LUT of the "shift" rule.

    Parameters
    ----------
    img_array : an 8-bit gray image

    Returns
    -------
    table : the new level for each old one

    Examples
    --------
    >>> get_equalization_transform_of_img([[0, 1], [2, 3]])[:4]
    array([  0,  85, 170, 255], dtype=uint8)
    """
    return equalization_lut(histogram(img_array, levels=256), rule="shift").astype(np.uint8)


def perform_global_hist_equalization(img_array: ArrayLike) -> Array:
    """Equalize an 8-bit image by the "shift" rule.

    Parameters
    ----------
    img_array : an 8-bit gray image

    Returns
    -------
    equalized : a uint8 image

    Examples
    --------
    >>> perform_global_hist_equalization([[0, 1, 2, 3]])
    array([[  0,  85, 170, 255]], dtype=uint8)
    """
    return equalize(as_gray(img_array, 256).pixels, rule="shift")


def calculate_eq_transformations_of_regions(
    img_array: ArrayLike, region_len_h: int, region_len_w: int
) -> dict[tuple[int, int], Array]:
    """Each region's "shift" LUT, under its top-left pixel (top, left).

    Parameters
    ----------
    img_array : an 8-bit gray image
    region_len_h, region_len_w : a region's height and width, in pixels

    Returns
    -------
    tables : a dict of 256-entry uint8 LUTs

    Examples
    --------
    >>> list(calculate_eq_transformations_of_regions([[0, 1, 2, 3]], 1, 2))
    [(0, 0), (0, 2)]
    """
    tile = region_len_h, region_len_w
    tables = tile_luts(img_array, tile, rule="shift", last_tiles="short", levels=256)
    return {
        (row * region_len_h, column * region_len_w): tables[row, column].astype(np.uint8)
        for row, column in np.ndindex(tables.shape[:2])
    }


def perform_adaptive_hist_equalization(
    img_array: ArrayLike, region_len_h: int, region_len_w: int, interpolate: bool = True
) -> Array:
    """Adaptive equalization by the "shift" rule, with border pixels on their own region's LUT.

    Parameters
    ----------
    img_array : an 8-bit gray image
    region_len_h, region_len_w : a region's height and width, in pixels
    interpolate : blend the LUTs of the four nearest centres

    Returns
    -------
    equalized : a uint8 image

    Examples
    --------
    >>> perform_adaptive_hist_equalization([[0, 1, 2, 3]], 1, 2)
    array([[  0, 255, 128, 255]], dtype=uint8)
    """
    pixels, tile = as_gray(img_array, 256).pixels, (region_len_h, region_len_w)
    return adaptive_equalize(
        pixels, tile, interpolate=interpolate, border="own", rule="shift", last_tiles="short"
    )
