"""Released helpers that the package itself no longer uses."""

import re

import numpy as np
from numpy.typing import ArrayLike

from .._fast import blending, count, tiles
from ..equalization import RULES
from ..levels import Array, Gray, as_mask, one_of
from ..specification import apportion, pixel_order

NUMBER = re.compile(r"[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?)%?")
WRAPPING = re.compile(
    r"# .*|,?\s*dtype=[\w.'\"]+|\b(np\.|numpy\.)?array\(|\bc\(|\\(begin|end)\{\w+\}(\{[lcr| ]+\})?"
    r"|```\w*|\\hline|^[ \t|:+=-]{3,}$|[$*\ufeff\u200b\"]|(?<=\])'",
    re.MULTILINE,
)
CSV_HEADER = re.compile(r'(?m)^\W*[^\W\d][\w ()]*"?, ?"?[^\W\d][\w (),"]*\r?$')
LABEL = re.compile(r"(?<![\w.])[^\W\d][\w()\[\]{}\\ ]*[:=]")


def counts_of(gray: Gray, mask: ArrayLike | None = None) -> Array:
    """The histogram of a checked image, under its own mask or this one."""
    pixels = gray.counted if mask is None else gray.pixels[as_mask(mask, gray.pixels.shape)]
    return count(pixels, gray.levels)


def exact_assignment(pixels: Array, wanted: Array) -> Array:
    """For each pixel, the index of its output under exact specification."""
    outputs = np.empty(pixels.size, np.intp)
    outputs[pixel_order(pixels)] = np.repeat(np.arange(len(wanted)), apportion(wanted, pixels.size))
    return outputs.reshape(pixels.shape)


def blend(
    gray: Gray, down: blending.Neighbours, across: blending.Neighbours, tables: blending.RowOfTables
) -> Array:
    """Blend four tables at each pixel of a checked image."""
    return blending.blend(gray.pixels, gray.levels, down, across, tables)


def row_lookup(
    band: Array, width: int, levels: int, rule: str, clip_limit: float | None
) -> tiles.Lookup:
    """A function that reads a row of tiles' tables at codes, as integers wide enough to add up."""
    read = tiles.row_lookup(band, width, levels, rule, clip_limit)
    return lambda codes, right: read(codes, right).astype(np.int32)


def equalizing_tables(counts: Array, rule: str) -> Array:
    """One table for each histogram along the last axis, so that many tiles take one call."""
    levels = counts.shape[-1]
    running = np.cumsum(counts, axis=-1)
    first = np.take_along_axis(counts, np.argmax(counts > 0, axis=-1, keepdims=True), axis=-1)
    return apply_rule(
        rule, np.arange(levels), running, running[..., -1:], counts[..., :1], first, levels
    )


def apply_rule(
    rule: str, k: Array, running: Array, total: Array, black: Array, first: Array, levels: int
) -> Array:
    """The new level for level k, when `running` of `total` pixels are at k or below.

    `black` pixels are at level 0, and `first` at the first occupied level.
    """
    one_of(rule, "rule", RULES)
    left_out = {"shift": black, "first": first}.get(rule, 0)
    above, among = (levels - 1) * np.maximum(running - left_out, 0), total - left_out
    if running.dtype.kind == "f":
        above = above + 1e-9 * among  # shares are inexact: keep a tie on its upper side
    divisor = np.where(among > 0, among, 1)
    # round(a / b) is (2a + b) // 2b, so whole counts never meet a float.
    new = above // divisor if rule == "floor" else (2 * above + divisor) // (2 * divisor)
    return np.where(among > 0, new, k).astype(np.int64)
