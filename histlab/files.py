"""Load and save images."""

import difflib
import io
import os
import secrets
from pathlib import Path
from typing import BinaryIO, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .cautions import refuses_briefly, warn
from .convert import to_gray
from .folders import SHIPPED, data_folder
from .levels import Array, as_gray, as_numbers, is_color, whole_number

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview

# Photographs inside the scikit-image package, so nothing is downloaded. Credits: data/README.md.
PHOTOGRAPHS = (
    "camera", "astronaut", "brick", "cell", "chelsea", "clock",
    "coffee", "coins", "grass", "gravel", "rocket", "text",
)  # fmt: skip
# These state no licence, so the course never shows or offers them.
UNLISTED = ("moon", "page")
OWN_IMAGES = {
    "three-bit": "three-bit.pgm",
    "phantom": "synthetic-phantom-12bit.png",
    "shapes": "shapes.png",
}
SAMPLES = (*PHOTOGRAPHS, *OWN_IMAGES)


class WhichChannel(ValueError):
    """The file's channels are neither gray nor RGB, so the caller must pick one."""


@refuses_briefly
def load(
    source: Source, *, color: bool = False, channel: int | None = None, page: int = 0
) -> Array:
    """Read an image: upright, with its stored levels, and gray unless asked otherwise.

    Parameters
    ----------
    source : a sample's name such as "camera", a path, a file name in data/, or a file's bytes.
        JPEG, PNG, TIFF, BMP, GIF, WebP, HEIC, AVIF, JPEG 2000, DICOM, PGM, PPM and .npy
        are told apart by their content.
    color : return rows by columns by RGB
    channel : return just this channel, counted from 0
    page : which page or frame, counted from 0. With `channel`, which slice of a stack.

    Examples
    --------
    >>> load("camera").shape
    (512, 512)
    >>> load(b"P2 4 1 7  0 1 3 7")
    array([[0, 1, 3, 7]], dtype=uint8)
    """
    if color and channel is not None:
        raise ValueError("Give color=True for all three channels or channel= for one, not both.")
    planes, name, remarks = read(source, whole_number(page, "page", 0), channel, color)
    for remark in remarks:
        warn(f"{name} holds more: this is {remark}. Pick one with channel=.")
    channels = planes.shape[2]
    if channel is not None:
        image = planes[..., whole_number(channel, f"channel of {name}", 0, channels - 1)]
    elif channels == 1:
        image = planes.repeat(3, axis=2) if color else planes[..., 0]
    elif channels != 3:
        raise WhichChannel(
            f"{name} has {channels} channels. Pick one with channel=0 to channel={channels - 1}."
        )
    else:
        image = planes if color else _gray_as_stored(planes)
    return np.require(image, image.dtype.newbyteorder("="), ["C", "W"])


def _gray_as_stored(rgb: Array) -> Array:
    """As `to_gray`, but a float file may mark gaps with NaN."""
    if rgb.dtype.kind != "f":
        return to_gray(rgb)
    missing = np.asarray(~np.isfinite(rgb).all(axis=2))
    return np.where(missing, np.nan, to_gray(np.where(missing[..., None], 0, rgb)))


def read(
    source: Source, page: int = 0, channel: int | None = None, color: bool = False
) -> tuple[Array, str, list[str]]:
    """The pixels as rows by columns by channels, their name in a message, and any remarks."""
    from .decoders import Request, decode

    if isinstance(source, str) and source in PHOTOGRAPHS + UNLISTED:
        import skimage.data

        whole_number(page, f"page of {source}", 0, 0)
        return np.atleast_3d(getattr(skimage.data, source)()), source, []
    stream: BinaryIO
    if isinstance(source, bytes | bytearray | memoryview):
        stream, name = io.BytesIO(source), "The file"
    elif isinstance(source, str) and source in OWN_IMAGES:
        stream, name = (SHIPPED / "data" / OWN_IMAGES[source]).open("rb"), source
    else:
        path = _find(source)
        stream, name = path.open("rb"), f'"{path.name}"'
    request = Request(page, channel, color)
    with stream:
        return decode(stream, name, request), name, request.remarks


def _as_path(typed: str | os.PathLike[str]) -> Path:
    if not isinstance(typed, str | os.PathLike):
        raise TypeError(
            f'Expected a file\'s path, such as "photo.png", not {type(typed).__name__}.'
        )
    text = os.fspath(typed)
    if not os.path.lexists(text):
        text = text.strip()
        if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":  # Windows' "Copy as path"
            text = text[1:-1]
    path = Path(os.path.expanduser(text))
    if path.parts[:1] == ("data",) and not os.path.lexists("data"):  # as the explorers' menu has it
        return data_folder().joinpath(*path.parts[1:])
    return path


def _find(typed: str | os.PathLike[str]) -> Path:
    path = _as_path(typed)
    places = [path, data_folder() / path]
    for place in places:
        if os.path.isdir(place):
            raise IsADirectoryError(f'"{path}" is a folder. Give the path of one image in it.')
        if os.path.exists(place):
            return place
    names = {name: name for name in SAMPLES}
    for folder in filter(os.path.isdir, [place.parent for place in places]):
        names |= {name.lower(): name for name in os.listdir(folder)}
    near = [f'"{names[n]}"' for n in difflib.get_close_matches(path.name.lower(), names)]
    advice = f"Did you mean {' or '.join(near)}?" if near else f"Samples: {', '.join(SAMPLES)}."
    if any(character < " " for character in str(path)):
        advice = 'If the path has backslashes, put an r before its quotes: r"C:\\new\\a.png".'
    raise FileNotFoundError(f'There is no file "{path}". {advice}')


def save(path: str | os.PathLike[str], image: ArrayLike, *, overwrite: bool = False) -> None:
    """Write a gray or colour image as PNG or TIFF, by the path's extension, without loss.

    8 and 16 bits are kept. TIFF also keeps floats and signed values; PNG rounds floats in
    [0, 1] to 8 bits. True is white. The file appears whole or not at all.
    """
    target = _as_path(path)
    content = _encode(as_numbers(image), target.suffix.lower())
    if not target.parent.is_dir():
        raise FileNotFoundError(f'There is no folder "{target.parent}". Make it first.')
    if target.is_dir():
        raise IsADirectoryError(f'"{target}" is a folder. Add a file name to the path.')
    try:
        write_whole(target, content, overwrite=overwrite)
    except FileExistsError:
        raise FileExistsError(
            f'"{target}" exists already. Choose another name, or pass overwrite=True.'
        ) from None


def _encode(array: Array, extension: str) -> bytes:
    import imagecodecs
    import tifffile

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
        array = as_gray(array.reshape(-1)).pixels.reshape(array.shape)
    if extension == ".png":
        return bytes(imagecodecs.png_encode(np.ascontiguousarray(array)))
    content = io.BytesIO()
    photometric = "rgb" if is_color(array) else "minisblack"
    tifffile.imwrite(content, array, photometric=photometric, compression="zlib", metadata=None)
    return content.getvalue()


def write_whole(target: Path, content: bytes, *, overwrite: bool = False) -> None:
    """Write beside the target and then rename, so that a failure leaves no half of a file."""
    partial = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if not overwrite and os.path.lexists(target):
            raise FileExistsError(f'"{target}" exists already.')
        os.replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)
