"""Save an image as PNG or TIFF, without loss."""

from __future__ import annotations

import io
import os

import numpy as np
from numpy.typing import ArrayLike

from ..display import inlier_range
from ..levels import Array, as_gray, as_numbers, is_color
from .atomic import write_atomically
from .folders import typed_path


def save(path: str | os.PathLike[str], image: ArrayLike, *, overwrite: bool = False) -> None:
    """Write a gray or colour image as PNG or TIFF, by the path's extension, without loss.

    The file appears whole or not at all.

    Parameters
    ----------
    path : ends in .png or .tif
    image : 8 and 16 bits are kept. TIFF also keeps floats and signed values; PNG takes floats in
        [0, 1], as 8 bits, or as 16 if 8 would merge any. True is white.
    overwrite : replace the content of a file of that name. Its permissions and links to it stay.

    Examples
    --------
    >>> import tempfile
    >>> import histlab as hl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(f"{folder}/ramp.png", [[0, 128, 255]])
    ...     hl.load(f"{folder}/ramp.png")
    array([[  0, 128, 255]], dtype=uint8)
    """
    target = typed_path(path)
    content = encoded(image, target.suffix.lower())
    if not target.parent.is_dir():
        raise FileNotFoundError(f'There is no folder "{target.parent}". Make it first.')
    if target.is_dir():
        raise IsADirectoryError(f'"{target}" is a folder. Add a file name to the path.')
    try:
        write_atomically(target, content, overwrite=overwrite)
    except FileExistsError:
        raise FileExistsError(
            f'"{target}" exists already. Choose another name, or pass overwrite=True.'
        ) from None


def encoded(image: ArrayLike, extension: str) -> bytes:
    """The bytes of the file. Each encoder is imported late, since a browser has only PNG's."""
    array = as_numbers(image, finite=extension == ".png")
    if extension not in (".png", ".tif", ".tiff"):
        raise ValueError(
            f'End the file name in .png or .tif, which lose nothing, not "{extension}".'
        )
    if array.ndim != 2 and not is_color(array):
        raise ValueError(f"Shape {array.shape} is no gray or RGB picture. Save one slice of it.")
    if array.dtype.kind == "b":
        array = array * np.uint8(255)
    whole_levels = array.dtype.kind != "f" and array.min() >= 0 and array.max() < 65536
    if extension == ".png" or whole_levels:
        array = _as_levels(array.reshape(-1)).reshape(array.shape)
    if extension == ".png":
        import imagecodecs

        return bytes(imagecodecs.png_encode(np.ascontiguousarray(array)))
    import tifffile

    content = io.BytesIO()
    photometric = "rgb" if is_color(array) else "minisblack"
    tifffile.imwrite(content, array, photometric=photometric, compression="zlib", metadata=None)
    return content.getvalue()


def _as_levels(values: Array) -> Array:
    gray = as_gray(values)
    if gray.floats is None:
        return gray.pixels
    low, high = inlier_range(values)
    if 0 < high - low < 1 / 256:
        raise ValueError(
            f"These floats run only from {low:g} to {high:g}, which a PNG would "
            "lose. End the name in .tif to keep them, or save hl.rescale(image) to look at."
        )
    deep = as_gray(values, 65536).pixels
    return deep if len(np.unique(deep)) > len(np.unique(gray.pixels)) else gray.pixels
