"""PGM, PPM and PBM. The libraries stretch their levels, or take a second header for pixels."""

import math
import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...levels import Array
from .common import Request, check_size, mapped

FIELD = rb"(?:\s|#[^\r\n]*[\r\n])++(\d+)"
NEXT_IMAGE = re.compile(rb"\s*+(?=P[1-6][\s#])")
COMMENT = re.compile(rb"#[^\r\n]*+")
LEVELS = re.compile(rb"(?:[\d\s]++|#[^\r\n]*+)*+")


def read(stream: BinaryIO, request: Request) -> Array:
    """One of the file's images, once every byte of the file is accounted for."""
    pages, wanted = 0, np.empty(0)
    for pages, pixels in enumerate(_images(mapped(stream)), 1):
        wanted = pixels if pages == request.page + 1 else wanted
    request.among(pages)
    return wanted


def _images(content: memoryview) -> Iterator[Array]:
    """Slices of a memoryview copy nothing, so the time is linear in the number of pages."""
    while content:
        kind = int(bytes(content[1:2]))
        header = re.match(rb"P\d" + FIELD * (2 if kind in (1, 4) else 3), content)
        if not header:
            raise ValueError("its header is incomplete")
        width, height, white = (*map(int, header.groups()), 1)[:3]
        check_size(width, height)
        if not 0 < white < 65536:
            raise ValueError(f"its stated maximum, {white}, is not from 1 to 65535")
        shape, dtype = (height, width, 3 if kind in (3, 6) else 1), np.min_scalar_type(white)
        decode = _from_text if kind <= 3 else _from_bytes
        values, content = decode(content[header.end() :], kind, shape, dtype)
        if values.max() > white:
            raise ValueError(f"it holds {values.max():.0f}, above its stated maximum {white}")
        pixels = values.astype(dtype).reshape(shape)
        yield (1 - pixels) * np.uint8(255) if kind in (1, 4) else pixels  # in one bit, 1 is ink


def _from_text(
    body: memoryview, kind: int, shape: tuple[int, ...], _: np.dtype[np.generic]
) -> tuple[Array, memoryview]:
    levels = LEVELS.match(body)
    assert levels  # it matches nothing, at the least
    text, rest = COMMENT.sub(b"", levels[0]).strip(), body[levels.end() :]
    if rest and not NEXT_IMAGE.match(rest):
        raise ValueError(f"it has {chr(rest[0])!r} among its levels")
    values: Array
    if kind == 1:  # its digits need no spaces between them
        values = np.frombuffer(text.translate(None, b" \t\r\n\v\f"), np.uint8) - ord("0")
    else:  # as floats, in which a level that is too large cannot wrap round
        values = np.fromstring(text, np.float32, sep=" ")
    if len(values) != math.prod(shape):
        raise ValueError(f"it holds {len(values)} values where its header says {math.prod(shape)}")
    return values, rest


def _from_bytes(
    body: memoryview, kind: int, shape: tuple[int, ...], dtype: np.dtype[np.generic]
) -> tuple[Array, memoryview]:
    size = shape[0] * -(-shape[1] // 8) if kind == 4 else math.prod(shape) * dtype.itemsize
    comment = COMMENT.match(body)
    first = comment.end() if comment else 0
    # One byte ends the header, but Windows writes two. Only the length tells which it was.
    for gap in (2, 1) if bytes(body[first : first + 2]) == b"\r\n" else (1,):
        end = first + gap + size
        following = NEXT_IMAGE.match(body, end)
        if end <= len(body) and (following or bytes(body[end : end + 3]) in (b"", b"\n", b"\r\n")):
            values = np.frombuffer(body[end - size : end], dtype.newbyteorder(">"))
            if kind == 4:
                values = np.unpackbits(values.view(np.uint8).reshape(shape[0], -1), 1, shape[1])
            return values, body[following.end() if following else len(body) :]
    raise ValueError(f"it holds {len(body) - first - 1} bytes where its header says {size}")
