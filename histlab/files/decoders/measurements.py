"""Files whose values are measurements, which need not be levels: DICOM, and NumPy's own."""

import math
from typing import Any, BinaryIO

import numpy as np

from ...levels import Array, is_color
from .common import Refused, Request, check_size


def dicom(stream: BinaryIO, request: Request) -> Array:
    """One frame in its real units, such as a CT's Hounsfield units, with bright as high."""
    import pydicom
    from pydicom.pixels.processing import apply_color_lut, apply_modality_lut

    file = pydicom.dcmread(stream)
    if not any(f"{kind}PixelData" in file for kind in ("", "Float", "DoubleFloat")):
        raise Refused("is a DICOM file with no picture, or one cut short. Pick one of the slices.")
    check_size(file.Columns, file.Rows)
    request.among(int(file.get("NumberOfFrames") or 1))
    stored = _frame(file, request.page)
    if file.PhotometricInterpretation == "PALETTE COLOR":
        return apply_color_lut(stored, file)[..., :3]
    if stored.ndim == 3:
        return stored
    scale = _scale(file, request.page)
    values = apply_modality_lut(stored, scale)
    if file.PhotometricInterpretation == "MONOCHROME1":  # low is bright, as on a film
        lowest = -(2 ** (file.BitsStored - 1)) * file.PixelRepresentation
        ends = apply_modality_lut(np.array([lowest, lowest + 2**file.BitsStored - 1]), scale)
        values = float(ends.sum()) - values
    if values is stored or stored.dtype.kind == "f" or (values % 1).any():
        return values
    for kind in (stored.dtype, np.int16, np.uint16):
        if np.iinfo(kind).min <= values.min() and values.max() <= np.iinfo(kind).max:
            return values.astype(kind)
    return values.astype(np.int64)


def _frame(file: Any, page: int) -> Array:
    import imagecodecs
    from pydicom import encaps, uid
    from pydicom.pixels.utils import pixel_array

    syntax = file.file_meta.TransferSyntaxUID
    lossless = [uid.JPEGLossless, uid.JPEGLosslessSV1, uid.JPEGExtended12Bit]
    if syntax not in [*lossless, *uid.JPEGLSTransferSyntaxes] or file.SamplesPerPixel > 1:
        return pixel_array(file, index=page)
    # Scanners often use these, and pydicom has no decoder of its own for them.
    frame = encaps.get_frame(file.PixelData, page, number_of_frames=file.get("NumberOfFrames") or 1)
    codes = (imagecodecs.jpeg_decode if syntax in lossless else imagecodecs.jpegls_decode)(frame)
    values = codes.astype(f"{'ui'[file.PixelRepresentation]}{file.BitsAllocated // 8}")
    unused = file.BitsAllocated - file.BitsStored
    return np.asarray(values << unused >> unused)  # which also spreads a sign over those bits


def _scale(file: Any, page: int) -> Any:
    """Where the slope and intercept are: a file of many frames keeps them in groups."""
    own = list(file.get("PerFrameFunctionalGroupsSequence", []))[page : page + 1]
    for group in [*own, *file.get("SharedFunctionalGroupsSequence", [])]:
        if group.get("PixelValueTransformationSequence"):
            return group.PixelValueTransformationSequence[0]
    return file


def npy(stream: BinaryIO, request: Request) -> Array:
    """A picture, or one page of a stack of them. Objects are never unpickled."""
    from numpy.lib import format

    version = format.read_magic(stream)
    read = format.read_array_header_1_0 if version == (1, 0) else format.read_array_header_2_0
    shape, _, dtype = read(stream)
    if dtype.kind not in "buif":
        raise Refused(f"holds {dtype}, not real numbers. Save a plain array with np.save.")
    if not 2 <= len(shape) <= 4:
        raise Refused(f"has shape {shape}, which is no picture. Save rows by columns.")
    # A last axis that is far shorter than the others holds channels. Else the first holds pages.
    single = len(shape) == 2 or (len(shape) == 3 and shape[2] <= max(4, min(shape[:2]) / 3))
    check_size(shape[0], math.prod(shape[1 : 2 if single else 3]))
    stream.seek(0)
    array = np.load(stream, allow_pickle=False)
    pages = array[None] if single else array
    request.among(len(pages))
    pixels: Array = pages[request.page]
    return pixels[..., :3] if is_color(pixels) and request.channel is None else pixels
