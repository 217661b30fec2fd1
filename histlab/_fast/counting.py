"""`np.bincount`, without its copy of the whole image in 8-byte indices.

Pillow and SciPy count faster, and on several cores. Where they are absent, NumPy does it all.
"""

import importlib
import struct
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ..levels import Array
from .cores import CHUNK, LARGE, chunks, on_all_cores


def count(pixels: Array, levels: int) -> Array:
    """How many pixels have each level."""
    flat = pixels.reshape(-1)
    if flat.dtype != np.uint8 or flat.size < 2**14 or not _optional("PIL.Image"):
        return _tally(lambda run: flat[run], levels, flat.size)

    # Read as RGBA, neighbours go to four separate histograms,
    # so a run of equal pixels does not queue for one counter.
    def by_pillow(start: int, stop: int) -> Array:
        part, size = flat[1024 * start : 1024 * stop].ravel().data, (256, stop - start)
        quads = _optional("PIL.Image").frombuffer("RGBA", size, part, "raw", "RGBA", 0, 1)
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
    sparse: Any = rows * width >= LARGE and size <= CHUNK and _optional("scipy.sparse")

    def by_numpy(start: int, stop: int) -> Array:
        counts = np.zeros(size, np.int64)
        for run in chunks(start, stop, width):
            if size > CHUNK:  # a fresh table for every chunk would cost more than the counting
                np.add.at(counts, codes(run).astype(np.intp), 1)
            else:
                counts += np.bincount(codes(run).astype(np.intp), minlength=size)
        return counts

    def by_scipy(start: int, stop: int) -> Array:
        """A sparse matrix adds up entries that share a place. So put a 1 at each code, in a row."""
        step = max(2 * CHUNK // width, 1)
        counts, row = np.zeros(size, np.int64), np.empty((1, size), np.int32)
        ones, ends = np.ones(step * width, np.int32), np.array([0, step * width], np.int32)
        matrix = sparse.csr_array((ones, np.zeros_like(ones), ends), row.shape)
        for first in range(start, stop, step):
            places = codes(slice(first, min(first + step, stop)))
            fits = places.dtype.kind == "u" and 256**places.itemsize <= size
            if not fits and not 0 <= places.min() <= places.max() < size:  # SciPy does not check
                raise IndexError(f"A code lies outside 0..{size - 1}. Check it with as_gray first.")
            matrix.indices[: len(places)], matrix.indptr[1] = places, len(places)
            counts += matrix.toarray(out=row)[0]
        return counts

    first, *others = on_all_cores(by_scipy if sparse else by_numpy, rows, width)
    return sum(others, first)


@cache
def _optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        return None
