"""Matching: give an image the histogram of another, whatever their types (lesson 04)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .floats import binned, count_values, interpolate
from .histograms import apply_lut, histogram
from .levels import Array, Gray, as_gray, round_half_up
from .specification import specification_lut


def match(
    image: ArrayLike,
    reference: ArrayLike,
    *,
    levels: int | None = None,
    reference_levels: int | None = None,
    mask: ArrayLike | None = None,
    reference_mask: ArrayLike | None = None,
) -> Array:
    """Give an image the histogram of another: z = G⁻¹(T(r)), by the "cdf" method.

    Parameters
    ----------
    image, reference : gray images. They may differ in size and in type; the reference's white
        stands for the image's.
    levels : L, for both images. Without it, a deep image has the first of 8, 10, 12, 14 and 16
        bits that holds it, and two deep images share the larger L.
    reference_levels : the reference's own L, if that differs
    mask, reference_mask : count only the pixels under these

    Returns
    -------
    result : an image in the input's own type and units

    Examples
    --------
    >>> match([0, 1, 2, 3], [50, 50, 200, 200])
    array([ 50,  50,  50, 200])
    >>> match([0, 255], [2048, 4095])
    array([128, 255])
    """
    its_levels = levels_of_reference(reference, levels, reference_levels)
    gray, model = on_one_scale(
        as_gray(image, levels, mask=mask),
        as_gray(reference, its_levels, mask=reference_mask, name="reference"),
    )
    if gray.floats is not None or model.floats is not None:
        (r, n), (v, h) = count_values(gray), count_values(model)
        return interpolate(r, v[specification_lut(n, h, method="cdf")], gray)
    n, h = histogram(gray), histogram(model)
    z = specification_lut(n, h, method="cdf")  # see hl.specification_lut??
    return apply_lut(gray, round_half_up(z * float(gray.levels - 1) / (model.levels - 1)))


def levels_of_reference(reference: ArrayLike, levels: int | None, own: int | None) -> int | None:
    """The image's stated L is the reference's too, unless that has its own or cannot be so deep."""
    shallow = getattr(reference, "dtype", None) == np.uint8 and (levels or 0) > 256
    return levels if own is None and not shallow else own


def on_one_scale(gray: Gray, model: Gray) -> tuple[Gray, Gray]:
    """An image and its reference, each with the white that stands for the other's."""
    if model.floats is not None and (gray.dtype.kind != "f" or gray.stated):
        gray, values = gray.at_depth(), model.counted_floats
        # Floats that would all fall on the darkest few of 256 levels or more lend their own range.
        too_dim = gray.levels >= 256 and values.min() < values.max() < 8 / gray.levels
        return gray, binned(model, 65536, None if too_dim else (0, 1))
    shared = 0
    if min(gray.levels, model.levels) > 256:  # as two frames from one camera are
        shared = max(gray.at_depth().levels, model.at_depth().levels)
    return gray.at_depth(shared), model.at_depth(shared)
