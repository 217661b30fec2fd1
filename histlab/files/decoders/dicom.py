"""DICOM: one frame of a scanner's file, and what the file says of showing it."""

import io
from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np

from ..._blocks import in_blocks
from ...levels import Array
from .common import Refused, Request, check_size

PIXELS = ("PixelData", "FloatPixelData", "DoubleFloatPixelData")
AIR, NO_MATTER = -1024, -1500  # Hounsfield units: the usual floor, and far below anything real


def read(stream: BinaryIO, request: Request) -> Array:
    """One frame in its real units, such as a CT's Hounsfield units, with bright as high."""
    import pydicom
    from pydicom.pixels.processing import apply_color_lut

    if stream.read(4) == b"DICM":  # pydicom takes this mark only after a preamble
        stream = io.BytesIO(stream.read())
    stream.seek(0)
    file = pydicom.dcmread(stream, defer_size=2**18, force=True)  # the other frames stay unread
    if not any(keyword in file for keyword in PIXELS):
        raise Refused("is a DICOM file with no picture, or one cut short. Pick one of the slices.")
    check_size(file.Columns, file.Rows)
    request.among(int(file.get("NumberOfFrames") or 1))
    stored = _frame(file, stream, request)
    if file.PhotometricInterpretation == "PALETTE COLOR":
        return apply_color_lut(stored, file)[..., :3]
    return stored if stored.ndim == 3 else _in_real_units(stored, file, request)


def _frame(file: Any, stream: BinaryIO, request: Request) -> Array:
    import imagecodecs
    from pydicom import encaps, uid
    from pydicom.pixels.decoders.base import get_decoder
    from pydicom.pixels.processing import convert_color_space
    from pydicom.pixels.utils import as_pixel_options

    # A file with no header is in one of three plain encodings, which pydicom tells apart.
    implicit, little = file.original_encoding
    plain = uid.ExplicitVRLittleEndian if little else uid.ExplicitVRBigEndian
    syntax = file.file_meta.get("TransferSyntaxUID") or (
        uid.ImplicitVRLittleEndian if implicit else plain
    )
    keyword = next(keyword for keyword in PIXELS if keyword in file)
    element = file.get_item(keyword, keep_deferred=True)
    source = file.buffer if syntax.is_deflated else stream
    source.seek(element.value_tell)

    kind, color = file.PhotometricInterpretation, file.SamplesPerPixel > 1
    lossless = [uid.JPEGLossless, uid.JPEGLosslessSV1] + ([] if color else [uid.JPEGExtended12Bit])
    if syntax not in [*lossless, *uid.JPEGLSTransferSyntaxes, *uid.JPEG2000TransferSyntaxes]:
        options: Any = as_pixel_options(file) | {"pixel_keyword": keyword, "pixel_vr": element.VR}
        return get_decoder(syntax).as_array(source, index=request.page, **options)[0]

    # Scanners often use these, and pydicom has no decoder of its own for them.
    frame = encaps.get_frame(source, request.page, number_of_frames=request.pages)
    if syntax in lossless:
        space = "RGB" if color else None  # which asks for the samples as they are
        codes = imagecodecs.jpeg_decode(frame, colorspace=space, outcolorspace=space)
    elif syntax in uid.JPEGLSTransferSyntaxes:
        codes = imagecodecs.jpegls_decode(frame)
    else:
        codes = imagecodecs.jpeg2k_decode(frame)
    if color and codes.shape[:2] != (file.Rows, file.Columns):  # it is stored plane by plane
        codes = np.moveaxis(codes, 0, -1)
    values = codes.astype(f"{'ui'[file.PixelRepresentation]}{-(-file.BitsAllocated // 8)}")
    values <<= (unused := 8 * values.itemsize - file.BitsStored)
    values >>= unused  # which also spreads a sign over those bits
    if kind.startswith("YBR_FULL"):
        return convert_color_space(values, "YBR_FULL", "RGB")
    return np.asarray(values)


def _in_real_units(stored: Array, file: Any, request: Request) -> Array:
    from pydicom import Dataset
    from pydicom.pixels.processing import apply_modality_lut

    scale = _group(file, request.page, "PixelValueTransformationSequence")
    # An angiogram's table leads back to the beam's intensity, which is not for the eye.
    if request.display and "ModalityLUTSequence" in scale and _is_angiogram(file):
        scale = Dataset()
    request.hounsfield = file.get("Modality") == "CT"
    request.window = _window(_group(file, request.page, "FrameVOILUTSequence"))
    mirror = None
    if file.PhotometricInterpretation == "MONOCHROME1":  # low is bright, as on a film
        lowest = -(2 ** (file.BitsStored - 1)) * file.PixelRepresentation
        ends = apply_modality_lut(np.array([lowest, lowest + 2**file.BitsStored - 1]), scale)
        mirror = float(ends.sum())
        if request.window:
            request.window = mirror - request.window[1], mirror - request.window[0]

    def real(codes: Array) -> Array:
        values = apply_modality_lut(codes, scale)
        return values if mirror is None else mirror - values

    first, last = _padding(file, stored.dtype)

    def is_true(codes: Array) -> Array:
        """A CT's padding may have no tag, or may have been smeared by lossy compression."""
        true = (codes < first) | (codes > last)
        return np.asarray(true & (real(codes) > NO_MATTER) if request.hounsfield else true)

    # Padding, as around a CT's circle, is no measurement. It takes the darkest true value.
    codes = np.unique(stored)
    values = real(codes[is_true(codes)])
    if len(values) < 2:  # then the padding is all that sets the picture apart
        return in_blocks(real, stored, _type_for(real(codes), stored.dtype))
    darkest, kind = values.min(), _type_for(values, stored.dtype)
    if request.hounsfield and darkest < 0 and not AIR <= darkest <= -800:
        darkest = AIR
    return in_blocks(lambda codes: np.where(is_true(codes), real(codes), darkest), stored, kind)


def _type_for(values: Array, stored: np.dtype[Any]) -> Any:
    """The stored type, or else the smallest that holds the real values."""
    if stored.kind == "f" or (values % 1).any():
        return values.dtype
    for kind in (stored, np.int16, np.uint16):
        if np.iinfo(kind).min <= values.min() and values.max() <= np.iinfo(kind).max:
            return kind
    return np.int64


def _group(file: Any, page: int, keyword: str) -> Any:
    """Where a frame's attributes are: a file of many frames keeps them in groups."""
    own = list(file.get("PerFrameFunctionalGroupsSequence", []))[page : page + 1]
    for group in [*own, *file.get("SharedFunctionalGroupsSequence", [])]:
        if group.get(keyword):
            return group.get(keyword)[0]
    return file


def _is_angiogram(file: Any) -> bool:
    name = getattr(file.get("SOPClassUID"), "name", "")
    return file.get("Modality") in ("XA", "RF") or "Angiographic" in name or "fluoroscopic" in name


def _window(group: Any) -> tuple[float, float] | None:
    """Black and white of its first window. A damaged one is passed over."""
    with suppress(AttributeError, TypeError, ValueError, IndexError):
        centre, width = (float(np.ravel(x)[0]) for x in (group.WindowCenter, group.WindowWidth))
        # The standard's usual window ends one lower, which only a wide one can spare.
        whole = (group.get("VOILUTFunction") or "LINEAR") == "LINEAR" and width > 16
        if 0 < width < np.inf:
            return centre - width / 2, centre + width / 2 - whole
    return None


def _padding(file: Any, kind: np.dtype[Any]) -> tuple[Any, Any]:
    """The lowest and highest code that is padding; or a range that holds none."""
    with suppress(AttributeError, TypeError, ValueError):
        limit = file.get("PixelPaddingRangeLimit")
        ends = [file.PixelPaddingValue, file.PixelPaddingValue if limit is None else limit]
        # Writers often store -2000 as unsigned, as 63536. The cast undoes that.
        first, last = sorted(np.array(list(map(int, ends))).astype(kind).tolist())
        return first, last
    return np.inf, -np.inf
