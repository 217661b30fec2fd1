"""Histograms of pairs: of two images, or of an image and its neighbours (lessons 08 and 13)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from .counts import as_counts
from .floats import binned
from .levels import Array, as_gray, whole_pair

MAX_PAIR_LEVELS = 4096


def joint_histogram(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> Array:
    """Count the pairs of levels that two images have at the same position.

    Parameters
    ----------
    a, b : gray images of one shape
    levels : L, for both. Without it, a deep image has the first of 8, 10 and 12 bits that holds it.

    Returns
    -------
    J : entry [u, v] counts the positions where `a` has level u and `b` has level v

    Examples
    --------
    >>> joint_histogram([0, 0, 1], [0, 1, 1], levels=2)
    array([[1, 1],
           [0, 1]])
    """
    first, second = as_gray(a, levels).at_depth(), as_gray(b, levels).at_depth()
    u, v, shape = first.pixels, second.pixels, (first.levels, second.levels)
    if u.shape != v.shape:
        raise ValueError(
            f"The images have shapes {u.shape} and {v.shape}. Crop them to the same shape."
        )
    _check_room(max(shape))
    if u.size > _fast.SMALL:  # fast path, with the same counts
        return _fast.count_pairs(u, v, shape)
    J = np.zeros(shape, np.int64)
    np.add.at(J, (u, v), 1)  # J[u, v] += 1, once for each position
    return J


def cooccurrence(
    image: ArrayLike,
    offset: tuple[int, int] = (0, 1),
    *,
    symmetric: bool = False,
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Count the pairs of levels that a pixel and its neighbour have.

    Parameters
    ----------
    image : a gray image, with rows and columns
    offset : (down, right), where the neighbour lies. A pixel whose neighbour is off the image
        is not counted.
    symmetric : count each pair in both orders, as Haralick does
    levels : L. Without it, a deep image has the first of 8, 10, 12, 14 and 16 bits that holds it.
    mask : count a pair only if both its pixels are under it

    Returns
    -------
    C : L by L. Entry [u, v] counts the pixels of level u whose neighbour has level v.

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
    gray = as_gray(image, levels, flat=True, mask=mask).at_depth()
    down, right = whole_pair(offset, "offset", "(down, right)")
    L = gray.levels
    _check_room(L, masked=mask is not None)
    u, v = overlap(gray.pixels, gray.pixels, down, right)  # the image, and its shifted self
    if gray.inside is not None:
        both = np.logical_and(*overlap(gray.inside, gray.inside, down, right))
        u, v = u[both], v[both]

    if u.size <= _fast.SMALL:
        codes = u.astype(int) * L + v  # one number for each pair
        C = np.bincount(codes.ravel(), minlength=L * L).reshape(L, L).astype(np.int64)
    else:  # fast path, with the same counts
        C = _fast.count_pairs(u, v, (L, L))
    return C + C.T if symmetric else C


def overlap(a: Array, b: Array, down: int, right: int) -> tuple[Array, Array]:
    """Views of two equal-sized arrays that pair a[y, x] with b[y + down, x + right]."""

    def kept(shift: int) -> slice:
        return slice(None, -shift) if shift > 0 else slice(-shift, None)

    return a[kept(down), kept(right)], b[kept(-down), kept(-right)]


class TextureFeatures(NamedTuple):
    """Five summaries of a co-occurrence matrix. The entropy is in bits."""

    contrast: float
    homogeneity: float
    asm: float
    correlation: float
    entropy: float


def texture_features(matrix: ArrayLike) -> TextureFeatures:
    """Summarise a co-occurrence matrix of counts or of shares.

    Parameters
    ----------
    matrix : C, as `cooccurrence` gives it

    Returns
    -------
    features : `contrast`, `homogeneity`, `asm` (the angular second moment), `correlation` and
        `entropy` (the sum of -P log2 P, in bits). Where either level of the pair never varies,
        the correlation is 1 by convention.

    Examples
    --------
    >>> texture_features([[0, 1], [1, 0]])
    TextureFeatures(contrast=1.0, homogeneity=0.5, asm=0.5, correlation=-1.0, entropy=1.0)
    """
    C = as_counts(matrix, "matrix of pairs", ndim=2)
    if C.shape[0] != C.shape[1]:
        raise ValueError(f"The matrix must be square, as hl.cooccurrence's, not {C.shape}.")
    u, v = np.nonzero(C)  # a pair that never occurs adds nothing to any sum
    P = C[u, v] / C.sum()
    mu_u, mu_v = np.sum(u * P), np.sum(v * P)
    sigma_u_sigma_v = np.sqrt(np.sum((u - mu_u) ** 2 * P) * np.sum((v - mu_v) ** 2 * P))
    varies = u.min() < u.max() and v.min() < v.max()

    contrast = np.sum((u - v) ** 2 * P)
    homogeneity = np.sum(P / (1 + (u - v) ** 2))
    asm = np.sum(P**2)
    correlation = np.sum((u - mu_u) * (v - mu_v) * P) / sigma_u_sigma_v if varies else 1
    return TextureFeatures(*map(float, (contrast, homogeneity, asm, correlation, entropy(C))))


def mutual_information(a: ArrayLike, b: ArrayLike, *, levels: int | None = None) -> float:
    """Measure how much a level of `a` tells about the level of `b` at the same position.

    Parameters
    ----------
    a, b : gray images of one shape
    levels : L, for both. Without it, a deep image has the first of 8, 10 and 12 bits that holds it.

    Returns
    -------
    I : H(A) + H(B) - H(A, B), in bits

    Examples
    --------
    >>> mutual_information([0, 0, 1, 1], [7, 7, 3, 3])
    1.0
    """
    first, second = (binned(as_gray(image, levels), 256).pixels for image in (a, b))
    J = joint_histogram(first, second, levels=levels)
    # Each is H = -sum of p log2 p; see hl.texture.entropy??
    H_A, H_B, H_AB = entropy(J.sum(axis=1)), entropy(J.sum(axis=0)), entropy(J)
    return max(H_A + H_B - H_AB, 0.0)  # float error can take a true 0 just below it


def entropy(counts: Array) -> float:
    """The entropy H, in bits, of counts in any number of dimensions."""
    p = counts[counts > 0] / counts.sum()
    return float(abs(np.sum(p * np.log2(p))))


def _check_room(levels: int, masked: bool = False) -> None:
    if levels > MAX_PAIR_LEVELS:
        mask = ", mask=mask" if masked else ""
        raise ValueError(
            f"A table of pairs of {levels:,} levels is too large; the limit is "
            f"{MAX_PAIR_LEVELS:,} levels. Use hl.rescale(image{mask}), or "
            "hl.quantize(image, 256)."
        )
