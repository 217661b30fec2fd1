"""NumPy's own files."""

import math
from typing import BinaryIO

import numpy as np

from ...levels import Array, is_color
from .common import Refused, Request, check_size, mapped


def read(stream: BinaryIO, request: Request) -> Array:
    """A view of a picture, or of one page of a stack of them. Objects are never unpickled."""
    from numpy.lib import format

    version = format.read_magic(stream)
    header = format.read_array_header_1_0 if version == (1, 0) else format.read_array_header_2_0
    shape, by_columns, dtype = header(stream)
    if dtype.kind not in "buif":
        raise Refused(f"holds {dtype}, not real numbers. Save a plain array with np.save.")
    if not 2 <= len(shape) <= 4:
        raise Refused(f"has shape {shape}, which is no picture. Save rows by columns.")
    # A last axis that is far shorter than the others holds channels. Else the first holds pages.
    single = len(shape) == 2 or (len(shape) == 3 and shape[2] <= max(4, min(shape[:2]) / 3))
    height, width = shape[:2] if single else shape[1:3]
    check_size(width, height)
    start = stream.tell()
    values = np.frombuffer(mapped(stream), dtype, math.prod(shape), start)
    array = values.reshape(shape, order="F" if by_columns else "C")
    pages = array[None] if single else array
    request.among(len(pages))
    pixels: Array = pages[request.page]
    return pixels[..., :3] if is_color(pixels) and request.channel is None else pixels
