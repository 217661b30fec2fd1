"""The co-occurrence matrix and its features, worked (lesson 08)."""

from fractions import Fraction
from typing import Any

import numpy as np

from .. import texture
from .._messages import refuses_briefly
from ..levels import whole_number, whole_pair
from ..plots.tables import Table, format_number
from .pasted import Reading, read_image
from .problems import bracketed, given_image
from .solution import Worked


@refuses_briefly
def cooccurrence(
    image: Any,
    offset: tuple[int, int] = (0, 1),
    *,
    symmetric: bool = False,
    levels: int | None = None,
) -> Worked:
    """Count a small image's pairs, and work out their features. L defaults to its top level + 1.

    >>> cooccurrence("[0 0 1; 0 1 1]").answer
    [[1, 2], [0, 1]]
    """
    read = read_image(image, levels) if isinstance(image, str) else Reading(image, levels)
    pixels = given_image(read.numbers, 16)
    levels = whole_number(read.levels or max(pixels.max() + 1, 2), "levels", 2, 16)
    offset = whole_pair(offset, "offset", "(down, right)")
    matrix, other = (
        texture.cooccurrence(pixels, offset, symmetric=both, levels=levels)
        for both in (symmetric, not symmetric)
    )
    if not matrix.any():
        raise ValueError(f"No pixel has a neighbour at offset {offset}. Use a smaller offset.")
    u, v = (index.tolist() for index in np.nonzero(matrix))
    p = [Fraction(int(count), int(matrix.sum())) for count in matrix[u, v]]
    terms = {
        "$(u-v)^2 P$": [(i - j) ** 2 * share for i, j, share in zip(u, v, p)],
        "$P/(1+(u-v)^2)$": [share / (1 + (i - j) ** 2) for i, j, share in zip(u, v, p)],
        "$P^2$": [share**2 for share in p],
    }
    summed = {"$C(u,v)$": matrix[u, v].tolist(), "$P$": p} | terms
    columns = {"$u$": [*u, "sum"], "$v$": [*v, ""]} | {k: [*s, sum(s)] for k, s in summed.items()}

    shape = f"a {len(pixels)} by {pixels.shape[1]} image with L = {levels}"
    opening = f"Read as {levels} levels, {pixels.size} pixels: {shape}."
    where = f"The neighbour lies {offset[0]} down and {offset[1]} right; offset= changes that."
    reading = " ".join([opening, *read.notes, where])
    contrast, homogeneity, asm = (format_number(sum(term)) for term in terms.values())
    finding = (
        f"The matrix is {bracketed(matrix)}. Contrast is {contrast}, homogeneity {homogeneity}, "
        f"the angular second moment {asm}, "
        f"and correlation {texture.texture_features(matrix).correlation:.3f}."
    )
    how = (
        "False (each pair in one order)"
        if symmetric
        else "True (Haralick's: each pair in both orders)"
    )
    theirs = texture.texture_features(other)
    convention = (
        f"With symmetric={how}, the matrix is {bracketed(other)}, the angular second moment "
        f"{theirs.asm:.3f} and correlation {theirs.correlation:.3f}."
    )
    conclusion = "\n".join([reading, finding, convention])
    drawn = {"image": pixels, "pairs": matrix}
    return Worked(Table(columns), matrix.tolist(), conclusion, reading, drawn=drawn)
