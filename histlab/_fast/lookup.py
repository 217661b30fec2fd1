"""`table[pixels]`, without its copy of the whole image in 8-byte indices."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..levels import Array
from .cores import LARGE, chunks, on_all_cores


def look_up(table: Array, pixels: Array) -> Array:
    """Replace each pixel by its entry in the table."""
    flat = pixels.ravel()
    bytewise = flat.itemsize == table.itemsize == 1
    if bytewise and flat.size < LARGE:
        translated = bytearray(flat.data).translate(table.tobytes()[:256].ljust(256))
        return np.frombuffer(translated, table.dtype).reshape(pixels.shape)
    result = np.empty(flat.size, table.dtype)
    source, target = flat, result
    if bytewise:  # two bytes at a time, from a table of all 65,536 pairs
        result[-1] = table[flat[-1]]
        even = flat.size // 2 * 2
        source, target = flat[:even].view(np.uint16), result[:even].view(np.uint16)
        single = np.resize(table, 256).view(np.uint8).astype(np.uint16)
        table = (single[:, None] * 256 + single).ravel()

    def fill(start: int, stop: int) -> None:
        for chunk in chunks(start, stop, 2):
            table.take(source[chunk], out=target[chunk], mode="clip")  # "clip" needs no buffer

    on_all_cores(fill, source.size, 2 if bytewise else 1)
    return result.reshape(pixels.shape)


def tabulated(curve: Callable[[Array], Array]) -> Callable[[Array], Array]:
    """A smooth curve on [0, 1], as 65,536 straight pieces: several times quicker than a power."""
    pieces = 2**16

    @cache
    def lines() -> tuple[Array, Array]:
        x = np.arange(pieces + 2) / pieces
        y = curve(x)
        slope = np.diff(y) * pieces
        return y[:-1] - slope * x[:-1], slope

    def interpolated(x: Array) -> Array:
        (start, slope), piece = lines(), (x * pieces).astype(np.intp)
        y: Array = slope.take(piece, mode="clip")
        y *= x
        y += start.take(piece, mode="clip")
        return y

    return interpolated
