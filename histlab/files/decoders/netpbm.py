"""PGM, PPM and PBM. The libraries stretch their levels, or take a second header for pixels."""

import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...levels import Array
from .common import Request, check_size

FIELD = rb"(?:\s|#[^\r\n]*[\r\n])+(\d+)"
NEXT_IMAGE = re.compile(rb"\s*(?=P[1-6][\s#])")


def read(stream: BinaryIO, request: Request) -> Array:
    """One of the file's images, once every byte of the file is accounted for."""
    pages = list(_images(stream.read()))
    request.among(len(pages))
    return pages[request.page]


def _images(content: bytes) -> Iterator[Array]:
    while content:
        kind = int(content[1:2])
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
            raise ValueError(f"it holds {values.max()}, above its stated maximum {white}")
        pixels = values.astype(dtype).reshape(shape)
        yield (1 - pixels) * np.uint8(255) if kind in (1, 4) else pixels  # in one bit, 1 is ink


def _from_text(
    body: bytes, kind: int, shape: tuple[int, ...], _: np.dtype[np.generic]
) -> tuple[Array, bytes]:
    levels = re.match(rb"(?:[\d\s]++|#[^\r\n]*+)*+", body)
    assert levels  # it matches nothing, at the least
    text, rest = re.sub(rb"#[^\r\n]*", b"", levels[0]), body[levels.end() :]
    if rest and not NEXT_IMAGE.match(rest):
        raise ValueError(f"it has {rest[:1].decode('latin-1')!r} among its levels")
    words = re.findall(rb"\d", text) if kind == 1 else text.split()
    if len(words) != np.prod(shape):
        raise ValueError(f"it holds {len(words)} values where its header says {np.prod(shape)}")
    return np.fromiter(map(int, words), np.int64), rest


def _from_bytes(
    body: bytes, kind: int, shape: tuple[int, ...], dtype: np.dtype[np.generic]
) -> tuple[Array, bytes]:
    size = shape[0] * -(-shape[1] // 8) if kind == 4 else int(np.prod(shape)) * dtype.itemsize
    comment = re.match(rb"#[^\r\n]*", body)
    first = comment.end() if comment else 0
    # One byte ends the header, but Windows writes two. Only the length tells which it was.
    for gap in (2, 1) if body.startswith(b"\r\n", first) else (1,):
        end = first + gap + size
        following = NEXT_IMAGE.match(body, end)
        if end <= len(body) and (following or body[end:] in (b"", b"\n", b"\r\n")):
            values = np.frombuffer(memoryview(body)[end - size : end], dtype.newbyteorder(">"))
            if kind == 4:
                values = np.unpackbits(values.view(np.uint8).reshape(shape[0], -1), 1, shape[1])
            return values, body[following.end() :] if following else b""
    raise ValueError(f"it holds {len(body) - first - 1} bytes where its header says {size}")
