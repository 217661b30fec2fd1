"""Counting and looking up, made quick. No idea of the course lives here, only tricks.

`count(pixels, L)` equals `np.bincount(pixels.ravel(), minlength=L)`, and `look_up(table, pixels)`
equals `table[pixels]`. Those plain forms first copy the whole image to 8-byte indices. Working
in chunks keeps that copy in the processor's cache, and keeps memory low. A large image
is also shared among the cores, since the libraries let other threads run while they work.
"""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

import numpy as np
from PIL import Image

from .levels import Array

CHUNK = 2**18
LARGE = 2**21  # pixels, from which a job is worth the threads
CORES = min(os.cpu_count() or 1, 4)
T = TypeVar("T")


def chunks(start: int, stop: int, width: int = 1) -> Iterator[slice]:
    """Cut rows start..stop, each of `width` pixels, into runs that fit the cache."""
    step = max(1, CHUNK // width)
    for first in range(start, stop, step):
        yield slice(first, min(first + step, stop))


def on_all_cores(work: Callable[[int, int], T], rows: int, width: int = 1) -> list[T]:
    """Call work(start, stop) on parts of 0..rows side by side, if the job is worth the threads."""
    if rows * width < LARGE or threading.current_thread().name.startswith("histlab"):
        return [work(0, rows)]
    cuts = [rows * core // CORES for core in range(CORES + 1)]
    return list(_workers(os.getpid()).map(work, cuts[:-1], cuts[1:]))


def in_runs(work: Callable[[slice], None], pixels: int) -> None:
    """Call work(run) on all the pixels, in runs short enough for floats of three channels."""

    def part(start: int, stop: int) -> None:
        for run in chunks(start, stop, 16):
            work(run)

    on_all_cores(part, pixels)


def tabulated(curve: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """A smooth curve on [0, 1], as 65,536 straight pieces: several times quicker than a power."""
    pieces = 2**16

    @cache
    def lines() -> tuple[Array, Array]:
        x = np.arange(pieces + 2) / pieces
        y = curve(x)
        slope = np.diff(y) * pieces
        return y[:-1] - slope * x[:-1], slope

    def quick(x: Array) -> Array:
        (start, slope), piece = lines(), (x * pieces).astype(np.intp)
        y: Array = slope.take(piece, mode="clip")
        y *= x
        y += start.take(piece, mode="clip")
        return y

    return quick


@cache
def _workers(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since a forked child inherits no threads."""
    return ThreadPoolExecutor(CORES, "histlab")


def count(pixels: Array, levels: int) -> Array:
    """How many pixels have each level."""
    flat = pixels.ravel()
    counts = np.zeros(levels, np.int64)
    if flat.dtype == np.uint8 and flat.size >= 2**14:
        # Pillow counts bytes in C. Read as RGBA, neighbours go to four separate histograms,
        # so a run of equal pixels does not queue for one counter.
        def by_pillow(start: int, stop: int) -> list[int]:
            part: Any = flat[1024 * start : 1024 * stop].data
            return Image.frombuffer(
                "RGBA", (256, stop - start), part, "raw", "RGBA", 0, 1
            ).histogram()

        quads = on_all_cores(by_pillow, flat.size // 1024, 1024)
        counts[:256] += np.array(quads, np.int64).reshape(-1, 256).sum(axis=0)[:levels]
        flat = flat[flat.size // 1024 * 1024 :]
    return np.asarray(counts + _tally(lambda run: flat[run], levels, flat.size))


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
    large = rows * width >= LARGE

    def part(start: int, stop: int) -> Array:
        counts = np.zeros(size, np.int64)
        for run in chunks(start, stop, width):
            if size > CHUNK:  # a fresh table for every chunk would cost more than the counting
                np.add.at(counts, codes(run).astype(np.intp), 1)
            elif large:
                counts += _by_scipy(codes(run), size)
            else:
                counts += np.bincount(codes(run), minlength=size)
        return counts

    first, *others = on_all_cores(part, rows, width)
    return sum(others, first)


def _by_scipy(codes: Array, size: int) -> Array:
    """`np.bincount`, in a way that two cores can do at once.

    A sparse matrix adds up entries that share a place. So put a 1 at each code, in one row.
    """
    from scipy.sparse import csr_array

    places = codes.astype(np.int32)
    if places.view(np.uint32).max() >= size:  # SciPy would write outside the row
        raise IndexError(f"A code lies outside 0..{size - 1}. Check the pixels with as_gray first.")
    ends = np.array([0, len(places)], np.int32)
    return np.asarray(csr_array((np.ones_like(places), places, ends), (1, size)).toarray()[0])


def look_up(table: Array, pixels: Array) -> Array:
    """Replace each pixel by its entry in the table. The pixels must be checked already."""
    flat = pixels.ravel()
    result = np.empty(flat.size, table.dtype)
    source, target = flat, result
    if flat.itemsize == table.itemsize == 1 and flat.size >= 2**18:
        # Two bytes at a time, from a table of all 65,536 pairs: half as many look-ups.
        result[-1] = table[flat[-1]]
        even = flat.size // 2 * 2
        source, target = flat[:even].view(np.uint16), result[:even].view(np.uint16)
        single = np.resize(table, 256).view(np.uint8).astype(np.uint16)
        table = (single[:, None] * 256 + single).ravel()

    def fill(start: int, stop: int) -> None:
        for run in chunks(start, stop):
            table.take(source[run], out=target[run], mode="wrap")  # "wrap" needs no buffer

    on_all_cores(fill, source.size)
    return result.reshape(pixels.shape)
