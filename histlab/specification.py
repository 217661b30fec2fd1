"""Specification: give an image a histogram of your choice (lessons 04 and 10)."""

import numpy as np
from numpy.typing import ArrayLike

from .beyond_greedy import exact_assignment, optimal_table
from .cautions import smaller_depth, warn
from .histograms import cdf, counted, through
from .levels import TIE, Array, Gray, as_counts, as_values, one_of, round_half_up
from .speed import look_up

TABLE_METHODS = ("greedy", "textbook", "cdf", "group", "optimal")


def specification_lut(counts: ArrayLike, shares: ArrayLike, *, method: str = "greedy") -> Array:
    """For each input level, return the index of the output that it goes to.

    Parameters
    ----------
    counts : the image's histogram
    shares : how much each output should get, as shares, counts or percentages.
        An output whose share is 0 gets nothing, except by the "textbook" method.
    method :
        - "greedy": fill each output with whole levels until it exceeds its share
        - "textbook": as Gonzalez and Woods. Round both equalizing tables, s and G, to the
          target's levels, and take the output whose G is nearest s, the lowest on a tie.
        - "cdf" (single mapping): with no rounding, the output whose cumulative share is
          nearest, the lower on a tie
        - "group" (group mapping): each output takes the levels up to the one whose
          cumulative share is nearest its own, the lowest on a tie
        - "optimal": a monotone table with the least total error in the shares

    Examples
    --------
    >>> specification_lut([790, 1023, 850, 656, 329, 245, 122, 81], [1, 1, 1, 1])
    array([0, 0, 1, 1, 2, 2, 2, 2])
    """
    if method == "exact":
        raise ValueError(
            'The "exact" method splits equal pixels, so it is no lookup table. '
            'Use hl.specify(image, shares, method="exact").'
        )
    one_of(method, "method", TABLE_METHODS)
    wanted = as_counts(shares, "list of shares")
    used = np.arange(len(wanted)) if method == "textbook" else np.flatnonzero(wanted)
    build = {
        "greedy": _greedy_table,
        "textbook": _textbook_table,
        "cdf": _single_table,
        "group": _group_table,
        "optimal": optimal_table,
    }[method]
    return np.asarray(used[build(as_counts(counts), wanted[used])])


def _greedy_table(counts: Array, wanted: Array) -> Array:
    quotas = wanted / wanted.sum() * counts.sum() * (1 + TIE)  # a tie does not exceed
    quotas[-1] = np.inf  # the last output takes all that remains
    table, output, filled = [], 0, 0
    for count in counts.tolist():
        table.append(output)
        filled += count
        if filled > quotas[output]:
            output, filled = output + 1, 0
    return np.array(table)


def _textbook_table(counts: Array, wanted: Array) -> Array:
    top = len(wanted) - 1
    s, G = round_half_up(top * cdf(counts)), round_half_up(top * cdf(wanted))
    return _nearest(G, s)


def _single_table(counts: Array, wanted: Array) -> Array:
    return _nearest(cdf(wanted), cdf(counts))


def _group_table(counts: Array, wanted: Array) -> Array:
    last_levels = _nearest(cdf(counts), cdf(wanted)[:-1])  # the last output takes the rest
    return np.searchsorted(last_levels, np.arange(len(counts)))


def _nearest(steps: Array, values: Array) -> Array:
    """For each value, the index of the nearest of the rising steps; the lowest on a tie."""
    halfway = (steps[:-1] + steps[1:]) / 2
    nearest = steps[np.searchsorted(halfway * (1 + TIE), values)]
    return np.searchsorted(steps, nearest)  # the first of equal steps


def specify(
    image: ArrayLike,
    shares: ArrayLike,
    values: ArrayLike | None = None,
    *,
    method: str = "greedy",
    levels: int | None = None,
) -> Array:
    """Give `shares` of the pixels to the output `values`, darkest first.

    The values are ascending fractions of white, evenly spaced unless given. `method` is one of
    `specification_lut`'s, or "exact", which splits equal pixels to hit the target to the pixel.

    >>> specify([10, 20, 30, 40], [1, 1])
    array([  0,   0,   0, 255])
    >>> specify([10, 20, 30, 40], [1, 1], method="exact")
    array([  0,   0, 255, 255])
    """
    one_of(method, "method", (*TABLE_METHODS, "exact"))
    gray, counts = counted(image, levels)
    wanted = as_counts(shares, "list of shares")
    outputs = np.linspace(0, 1, len(wanted)) if values is None else as_values(values, wanted)
    if outputs[0] < 0 or outputs[-1] > 1:
        raise ValueError(
            f"The values must lie in [0, 1], but run from {outputs[0]:g} to {outputs[-1]:g}. "
            "Divide them by the value that stands for white."
        )
    if gray.dtype.kind == "f":
        outputs = outputs.astype(gray.dtype)
    else:
        outputs = gray.in_units(round_half_up(outputs * (gray.levels - 1)))
    if method == "exact":
        return np.asarray(outputs[exact_assignment(gray.pixels, wanted)])
    return look_up(outputs[specification_lut(counts, wanted, method=method)], gray.pixels)


def match(
    image: ArrayLike,
    reference: ArrayLike,
    *,
    levels: int | None = None,
    reference_levels: int | None = None,
    mask: ArrayLike | None = None,
    reference_mask: ArrayLike | None = None,
) -> Array:
    """Give an image the histogram of another, by the "cdf" method.

    The two may differ in size and in type; the reference's white stands for the image's.
    `levels` holds for both, unless the reference has its own `reference_levels`.
    Where a mask is given, only the pixels under it are counted.

    >>> match([0, 1, 2, 3], [50, 50, 200, 200])
    array([ 50,  50,  50, 200])
    >>> match([0, 255], [2048, 4095], reference_levels=4096)
    array([128, 255])
    """
    gray, counts = counted(image, levels, mask)
    own = levels if reference_levels is None else reference_levels
    model, wanted = counted(reference, own, reference_mask, "reference")
    if reference_levels is None:
        check_reference(gray, model)
    table = specification_lut(counts, wanted, method="cdf")
    return through(round_half_up(table * (gray.levels - 1) / (model.levels - 1)), gray)


def check_reference(gray: Gray, model: Gray) -> None:
    """Warn if a reference of another depth is taken to have far more levels than it uses."""
    if model.dtype.kind == "f" or (model.dtype, model.levels) == (gray.dtype, gray.levels):
        return
    if depth := smaller_depth(pixels := model.counted, model.levels):
        hot = f", and leave out its pixels of {depth} and above" * int(pixels.max() >= depth)
        warn(
            f"The reference fills only the lowest {depth:,} of its {model.levels:,} levels, so the "
            f"result is dark. Give its own depth, reference_levels={depth}{hot}."
        )
