"""`np.bincount`, without its copy of the whole image in 8-byte indices.

Pillow counts 8 bits faster, and on several cores. Where it is absent, NumPy does it all.
"""

import struct
from collections.abc import Callable

import numpy as np

from ..levels import Array
from .cores import CHUNK, chunks, on_all_cores

try:
    from PIL import Image
except ImportError:  # as in a browser
    Image = None  # type: ignore[assignment]


def count(pixels: Array, levels: int) -> Array:
    """How many pixels have each level."""
    flat = pixels.reshape(-1)
    if flat.dtype != np.uint8 or flat.size < 2**14 or Image is None:
        return _tally(lambda chunk: flat[chunk], levels, flat.size)

    # Read as RGBA, neighbours go to four separate histograms,
    # so equal pixels in a row do not wait for the same counter.
    def by_pillow(start: int, stop: int) -> Array:
        part, size = flat[1024 * start : 1024 * stop].ravel().data, (256, stop - start)
        quads = Image.frombuffer("RGBA", size, part, "raw", "RGBA", 0, 1)  # type: ignore[arg-type]
        return np.frombuffer(struct.pack("1024q", *quads.histogram()), np.int64)

    rows = flat.size // 1024
    counts = np.bincount(flat[1024 * rows :], minlength=max(levels, 256)).astype(np.int64)
    counts[:256] += np.concatenate(on_all_cores(by_pillow, rows, 1024)).reshape(-1, 256).sum(axis=0)
    return counts[:levels]


def count_pairs(first: Array, second: Array, shape: tuple[int, int]) -> Array:
    """How often each pair (first, second) occurs at the same position."""
    size, width = shape[0] * shape[1], max(1, first[:1].size)

    def codes(rows: slice) -> Array:
        pairs = first[rows].astype(np.min_scalar_type(max(size - 1, shape[1])))
        pairs *= shape[1]
        pairs += second[rows]
        return pairs.ravel()

    return _tally(codes, size, len(first), width).reshape(shape)


def _tally(codes: Callable[[slice], Array], size: int, rows: int, width: int = 1) -> Array:
    """Count the codes 0..size-1 that each chunk of rows gives."""

    def count_rows(start: int, stop: int) -> Array:
        counts = np.zeros(size, np.int64)
        for chunk in chunks(start, stop, width):
            if size > CHUNK:  # a fresh table for every chunk would cost more than the counting
                np.add.at(counts, codes(chunk).astype(np.intp), 1)
            else:
                counts += np.bincount(codes(chunk).astype(np.intp), minlength=size)
        return counts

    first, *others = on_all_cores(count_rows, rows, width)
    return sum(others, first)
