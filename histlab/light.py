"""Between an image's sRGB values and the light that they stand for (lesson 16)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._blocks import in_blocks
from .levels import Array, as_numbers


def to_linear(values: ArrayLike) -> Array:
    """Undo the sRGB curve, so that sums and means are those of light.

    Parameters
    ----------
    values : gray or colour, as fractions of white: for 8 bits, `image / 255`

    Returns
    -------
    light : floats, from 0 for black to 1 for white

    Examples
    --------
    >>> to_linear([0, 128 / 255, 1]).round(3)
    array([0.   , 0.216, 1.   ])
    """
    v = _fractions(values, "Divide the levels by L - 1, as in image / 255.")
    return in_blocks(
        lambda v: np.where(v > 0.04045, ((v + 0.055) / 1.055) ** 2.4, v / 12.92), v, v.dtype
    )


def from_linear(light: ArrayLike) -> Array:
    """Apply the sRGB curve, which `to_linear` undoes.

    Parameters
    ----------
    light : from 0 for black to 1 for white

    Returns
    -------
    values : floats in [0, 1]. For 8 bits, multiply by 255 and round.

    Examples
    --------
    >>> (255 * from_linear([0, 0.5, 1])).round()
    array([  0., 188., 255.])
    """
    x = _fractions(light, "Nothing is brighter than white, so use np.clip(light, 0, 1).")
    return in_blocks(
        lambda x: np.where(x > 0.0031308, 1.055 * x ** (1 / 2.4) - 0.055, 12.92 * x), x, x.dtype
    )


def _fractions(values: ArrayLike, advice: str) -> Array:
    array = as_numbers(values, "array")
    low, high = array.min(), array.max()
    if low < 0 or high > 1:
        raise ValueError(
            f"Values must lie in [0, 1], but these run from {low:g} to {high:g}. {advice}"
        )
    return array if array.dtype.kind == "f" else array.astype(np.float64)
