"""Histograms of pairs: of two images, or of an image and its neighbours (lessons 08 and 13)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .levels import Array, as_counts, as_gray, whole_pair
from .speed import count_pairs

MAX_PAIR_LEVELS = 4096


def joint_histogram(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> Array:
    """Count, in entry [u, v], the positions where `a` has level u and `b` has level v.

    >>> joint_histogram([0, 0, 1], [0, 1, 1], levels=2)
    array([[1, 1],
           [0, 1]])
    """
    first, second = as_gray(a, levels), as_gray(b, levels)
    if first.pixels.shape != second.pixels.shape:
        raise ValueError(
            f"The images have shapes {first.pixels.shape} and {second.pixels.shape}. "
            "Crop them to the same shape."
        )
    return _pair_counts(first.pixels, second.pixels, (first.levels, second.levels))


def cooccurrence(
    image: ArrayLike,
    offset: tuple[int, int] = (0, 1),
    *,
    symmetric: bool = False,
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Count, in entry [u, v], the pixels of level u whose neighbour has level v.

    The neighbour lies `offset` = (down, right) pixels away, and a pixel whose neighbour is off
    the image is not counted. `symmetric` counts each pair in both orders, as Haralick does.
    With a `mask`, a pair counts only if both its pixels are under it.

    References
    ----------
    Haralick, Shanmugam and Dinstein, "Textural features for image classification",
    IEEE Trans. Systems, Man, and Cybernetics 3(6), 1973.

    Examples
    --------
    >>> cooccurrence([[0, 0, 1], [0, 1, 1]], levels=2)
    array([[1, 2],
           [0, 1]])
    """
    gray = as_gray(image, levels, flat=True, mask=mask)
    down, right = whole_pair(offset, "offset", "(down, right)")
    pixel, neighbour = overlap(gray.pixels, gray.pixels, down, right)
    if gray.inside is not None:
        both = np.logical_and(*overlap(gray.inside, gray.inside, down, right))
        pixel, neighbour = pixel[both], neighbour[both]
    matrix = _pair_counts(pixel, neighbour, (gray.levels,) * 2, masked=mask is not None)
    return np.asarray(matrix + matrix.T) if symmetric else matrix


def overlap(a: Array, b: Array, down: int, right: int) -> tuple[Array, Array]:
    """Views of two equal-sized arrays that pair a[y, x] with b[y + down, x + right]."""

    def kept(shift: int) -> slice:
        return slice(None, -shift) if shift > 0 else slice(-shift, None)

    return a[kept(down), kept(right)], b[kept(-down), kept(-right)]


def _pair_counts(
    first: Array, second: Array, shape: tuple[int, int], masked: bool = False
) -> Array:
    if max(shape) > MAX_PAIR_LEVELS:
        raise ValueError(
            f"A table of {shape[0]:,} by {shape[1]:,} pairs is too large; the limit is "
            f"{MAX_PAIR_LEVELS:,} levels. Use hl.rescale(image{', mask=mask' * masked}), or pass "
            "levels= if the image uses fewer. (quantize suits only an image that fills its range.)"
        )
    return count_pairs(first, second, shape)


class TextureFeatures(NamedTuple):
    """Five summaries of a co-occurrence matrix. The entropy is in bits."""

    contrast: float
    homogeneity: float
    asm: float
    correlation: float
    entropy: float


def texture_features(matrix: ArrayLike) -> TextureFeatures:
    """Summarise a co-occurrence matrix of counts or of shares.

    Where either level of the pair never varies, the correlation is 1 by convention.

    >>> texture_features([[0, 1], [1, 0]])
    TextureFeatures(contrast=1.0, homogeneity=0.5, asm=0.5, correlation=-1.0, entropy=1.0)
    """
    counts = as_counts(matrix, "matrix of pairs", ndim=2)
    if counts.shape[0] != counts.shape[1]:
        raise ValueError(f"The matrix must be square, as hl.cooccurrence's, not {counts.shape}.")
    u, v = np.nonzero(counts)
    p = counts[u, v] / counts.sum()
    du, dv = u - p @ u, v - p @ v
    constant = np.ptp(u) == 0 or np.ptp(v) == 0
    return TextureFeatures(
        contrast=float(p @ (u - v) ** 2),
        homogeneity=float(p @ (1 / (1 + (u - v) ** 2))),
        asm=float(p @ p),
        correlation=1.0 if constant else float(p @ (du * dv) / np.sqrt(p @ du**2 * (p @ dv**2))),
        entropy=entropy(counts),
    )


def entropy(counts: Array) -> float:
    """The entropy, in bits, of counts in any number of dimensions."""
    p = counts[counts > 0] / counts.sum()
    return float(abs(p @ np.log2(p)))


def mutual_information(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> float:
    """How many bits a level of `a` tells about the level of `b` at the same position.

    >>> mutual_information([0, 0, 1, 1], [7, 7, 3, 3])
    1.0
    """
    joint = joint_histogram(a, b, levels=levels)
    return max(entropy(joint.sum(axis=1)) + entropy(joint.sum(axis=0)) - entropy(joint), 0.0)
