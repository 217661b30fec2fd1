"""Files from microscopes and scanners, newer formats, and files with something wrong."""

import io
import struct
import zlib
from functools import partial
from pathlib import Path

import imagecodecs
import numpy as np
import pydicom
import pytest
from numpy.testing import assert_array_equal
from PIL import Image, ImageOps
from pydicom.encaps import encapsulate

import histlab as hl
from tests.files.test_files import DEEP, GRAY, RGB, by_pillow, by_tifffile, distance, heic

CAMERA = hl.load("camera")
GREEN = np.outer([0, 1, 0], np.arange(256) * 257).astype("u2")
STACK = np.random.default_rng(0).integers(0, 4096, (2, 3, 5, 7), "u2")


def test_a_display_table_does_not_change_the_levels():
    content = by_tifffile(CAMERA, imagej=True, colormap=GREEN)
    assert hl.otsu(hl.load(content)) == 102
    assert_array_equal(hl.load(content, channel=0), CAMERA)
    assert_array_equal(hl.load(content, color=True), CAMERA[..., None] * [0, 1, 0])
    inverting = by_tifffile(
        CAMERA, photometric="miniswhite", description="ImageJ=1.54f\n", metadata=None
    )
    assert_array_equal(hl.load(inverting), CAMERA)


@pytest.mark.parametrize(
    ("axes", "kind"),
    [
        ("ZCYX", {"imagej": True}),
        ("ZCYX", {"imagej": True, "truncate": True, "byteorder": ">"}),  # as ImageJ's above 4 GB
        ("TCYX", {"ome": True}),
        ("CZYX", {"ome": True}),
        ("ZCYX", {}),
    ],
)
def test_the_channels_of_a_stack(axes, kind):
    stored = STACK if axes[1] == "C" else STACK.swapaxes(0, 1)
    content = by_tifffile(stored, **kind, photometric="minisblack", metadata={"axes": axes})
    for page, channel in np.ndindex(2, 3):
        assert_array_equal(hl.load(content, page=page, channel=channel), STACK[page, channel])
    assert_array_equal(hl.load(content, page=1), stored[0, 1])
    with pytest.warns(UserWarning, match="0 to 2. Pick one with channel="):
        assert_array_equal(hl.load(content), STACK[0, 0])
    with pytest.raises(ValueError, match="from 0 to 2"):
        hl.load(content, channel=3)
    with pytest.raises(ValueError, match="has 2 page"):
        hl.load(content, channel=0, page=2)


@pytest.mark.parametrize("description", ['{"shape": [9, 9, 9], "axes": "CYX"}', '{"shape": [oops'])
def test_a_stale_description_does_not_cost_the_pixels(description):
    assert_array_equal(hl.load(by_tifffile(GRAY, description=description, metadata=None)), GRAY)


def test_three_channels_that_are_no_colours_are_not_blended():
    content = by_tifffile(RGB, photometric="minisblack", planarconfig="contig")
    with pytest.warns(UserWarning, match="first of several channels, 0 to 2"):
        assert_array_equal(hl.load(content), RGB[..., 0])
    assert_array_equal(hl.load(content, channel=2), RGB[..., 2])


def upright(picture, orientation):
    picture = picture.copy()
    picture.getexif()[274] = orientation
    return np.asarray(ImageOps.exif_transpose(picture))


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("compression", [None, "tiff_lzw"])
@pytest.mark.parametrize("mode", ["YCbCr", "LAB"])
def test_a_tiff_in_another_colour_space_is_turned_once(mode, compression, orientation):
    picture = Image.fromarray(RGB)
    tags = {274: orientation}
    content = by_pillow(picture.convert(mode), "TIFF", tiffinfo=tags, compression=compression)
    assert distance(hl.load(content, color=True), upright(picture, orientation)) < 2


@pytest.mark.parametrize("compression", ["group3", "group4", "tiff_ccitt"])
def test_a_fax(compression):
    content = by_pillow(GRAY > 100, "TIFF", compression=compression)
    assert_array_equal(hl.load(content), 255 * (GRAY > 100))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_avif_comes_upright(orientation):
    exif = Image.Exif()
    exif[274] = orientation
    content = by_pillow(RGB, "AVIF", quality=95, exif=exif)
    assert distance(hl.load(content, color=True), upright(Image.fromarray(RGB), orientation)) < 3


def test_deep_avif_and_jpeg_2000_keep_their_levels():
    twelve = DEEP[..., 0] >> 4
    for content in [
        imagecodecs.avif_encode(twelve, level=100, bitspersample=12),
        imagecodecs.jpeg2k_encode(twelve, bitspersample=12),
        imagecodecs.jpeg2k_encode(twelve, codecformat="j2k"),
    ]:
        assert_array_equal(hl.load(bytes(content)), twelve, strict=True)
        with pytest.raises(ValueError, match="has 1 page"):
            hl.load(bytes(content), page=1)
    assert_array_equal(hl.load(by_pillow(RGB, "JPEG2000"), color=True), RGB)
    clear = np.zeros((8, 8, 4), "u2")
    for encode in (imagecodecs.avif_encode, imagecodecs.jpeg2k_encode):
        assert (hl.load(bytes(encode(clear, bitspersample=10))) == 1023).all()


def dicom(pixels, kind="MONOCHROME2", packed=None, **tags):
    file, content = pydicom.Dataset(), io.BytesIO()
    file.set_pixel_data(pixels, kind, 8 if pixels.itemsize == 1 else 12)
    file.SOPClassUID = pydicom.uid.CTImageStorage
    file.update(tags)
    if packed:
        file.file_meta.TransferSyntaxUID, file.PixelData = packed[0], encapsulate([packed[1]])
    file.save_as(content, enforce_file_format=True)
    return content.getvalue()


def test_dicom_by_hand():
    stored = np.array([[0, 1000, 4095]], "u2")
    assert_array_equal(hl.load(dicom(stored)), stored, strict=True)
    hounsfield = hl.load(dicom(stored, RescaleSlope=1, RescaleIntercept=-1024))
    assert_array_equal(hounsfield, np.int16([[-1024, -24, 3071]]), strict=True)
    assert hl.load(dicom(stored, RescaleSlope=0.5, RescaleIntercept=0)).tolist() == [
        [0, 500, 2047.5]
    ]
    assert_array_equal(hl.load(dicom(stored, "MONOCHROME1")), 4095 - stored, strict=True)
    film = dicom(stored, "MONOCHROME1", RescaleSlope=2, RescaleIntercept=10)
    assert hl.load(film).tolist() == [[8200, 6200, 10]]
    assert_array_equal(hl.load(dicom(RGB, "RGB"), color=True), RGB)
    assert_array_equal(hl.load(dicom(STACK[0]), page=2), STACK[0, 2])


def test_dicom_of_many_frames_keeps_its_rescale_in_groups():
    scale, group = pydicom.Dataset(), pydicom.Dataset()
    scale.RescaleSlope, scale.RescaleIntercept = 1, -1024
    group.PixelValueTransformationSequence = [scale]
    content = dicom(STACK[0], SharedFunctionalGroupsSequence=[group])
    assert_array_equal(hl.load(content, page=1), STACK[0, 1].astype(int) - 1024)


def test_compressed_dicom_keeps_its_signs():
    signed = (DEEP[..., 0] >> 4).astype("i2") - 2048
    codes = signed.view("u2") & 4095
    for packed in [
        (
            pydicom.uid.JPEGLosslessSV1,
            imagecodecs.jpeg8_encode(codes, lossless=True, bitspersample=12),
        ),
        (pydicom.uid.JPEGLSLossless, imagecodecs.jpegls_encode(codes)),
    ]:
        assert_array_equal(hl.load(dicom(signed, packed=packed)), signed, strict=True)


@pytest.mark.parametrize("pixels", [RGB, DEEP >> 4], ids=["8 bits", "12 bits"])
@pytest.mark.parametrize(
    "syntax", ["JPEGLosslessSV1", "JPEGLSLossless", "HTJ2KLossless", "JPEG2000Lossless"]
)
def test_compressed_colour_dicom(syntax, pixels):
    bits = 8 if pixels.itemsize == 1 else 12
    encode = {
        "JPEGLosslessSV1": partial(imagecodecs.jpeg8_encode, lossless=True, bitspersample=bits),
        "JPEGLSLossless": imagecodecs.jpegls_encode,
        "HTJ2KLossless": partial(imagecodecs.htj2k_encode, reversible=True),
        "JPEG2000Lossless": partial(imagecodecs.jpeg2k_encode, codecformat="j2k"),
    }[syntax]
    content = dicom(pixels, "RGB", (getattr(pydicom.uid, syntax), bytes(encode(pixels.copy()))))
    assert_array_equal(hl.load(content, color=True), pixels, strict=True)


def test_pydicoms_own_colour_files_agree_with_their_uncompressed_picture():
    folder = Path(pydicom.__file__).parent / "data/test_files"
    expected = pydicom.dcmread(folder / "SC_rgb_rle.dcm").pixel_array
    assert_array_equal(hl.load(folder / "SC_rgb_jpeg_gdcm.dcm", color=True), expected)
    for name in ("SC_rgb_jls_lossy_line.dcm", "SC_rgb_jls_lossy_sample.dcm"):
        assert distance(hl.load(folder / name, color=True), expected) < 2


def test_dicom_with_no_preamble():
    stored = DEEP[..., 0] >> 4
    whole = dicom(stored)
    for content in (whole[128:], whole[132:]):
        assert_array_equal(hl.load(content), stored)
    for implicit in (True, False):
        bare = io.BytesIO()
        pydicom.Dataset(pydicom.dcmread(io.BytesIO(whole))).save_as(
            bare, implicit_vr=implicit, little_endian=True
        )
        assert bare.getvalue().startswith(b"\x08\0")
        assert_array_equal(hl.load(bare.getvalue()), stored)


def test_pydicoms_own_ct_slice():
    path = Path(pydicom.__file__).parent / "data/test_files/CT_small.dcm"
    assert_array_equal(hl.load(path), pydicom.dcmread(path).pixel_array - 1024)


def npy(array):
    content = io.BytesIO()
    np.save(content, array)
    return content.getvalue()


class Noisy:
    def __reduce__(self):
        return print, ("unpickled",)


def test_npy_but_never_a_pickle(capsys):
    for array in (GRAY, np.asfortranarray(GRAY / 7), GRAY.astype(">i2"), GRAY > 99):
        assert_array_equal(hl.load(npy(array)), array)
    assert_array_equal(hl.load(npy(RGB), color=True), RGB)
    assert_array_equal(hl.load(npy(STACK[0]), page=2), STACK[0, 2])
    bands = np.arange(20 * 30 * 6).reshape(20, 30, 6)
    assert_array_equal(hl.load(npy(bands), channel=5), bands[..., 5])
    with pytest.raises(ValueError, match="has 6 channels"):
        hl.load(npy(bands))
    with pytest.raises(ValueError, match="holds object"):
        hl.load(npy(np.array([[Noisy()]])))
    with pytest.raises(ValueError, match="no picture"):
        hl.load(npy(np.arange(5)))
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "content",
    [by_pillow(RGB, "AVIF"), by_pillow(RGB, "JPEG2000"), dicom(RGB, "RGB"), npy(RGB)],
    ids=["avif", "jp2", "dicom", "npy"],
)
@pytest.mark.parametrize("kept", [0.5, 0.95])
def test_a_truncated_file_is_refused(content, kept):
    with pytest.raises(ValueError, match="truncated or damaged"):
        hl.load(content[: int(len(content) * kept)])


@pytest.mark.parametrize("damage", [b"XX\0*", b"MM\0*\xff\xff\xff\xff", b"MM\0*\0\0\0\x08\xff\xff"])
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "AVIF", "HEIC"])
def test_a_bad_exif_block_does_not_cost_the_pixels(kind, damage):
    exif = Image.Exif()
    exif[305] = "some program"
    good = exif.tobytes().removeprefix(b"Exif\0\0")
    if kind == "HEIC":
        content = heic(Image.fromarray(RGB), exif=exif.tobytes())
    else:
        content = by_pillow(RGB, kind, exif=exif, quality=95)
    assert good in content
    content = content.replace(good, damage + good[len(damage) :])
    assert distance(hl.load(content, color=True), RGB) < 4


@pytest.mark.parametrize("kind", [b"zTXt", b"iCCP"])
def test_a_large_chunk_does_not_cost_the_pixels(kind):
    chunk = kind + b"Comment\0\0" + zlib.compress(b"a" * 10**7)
    whole = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    content = by_pillow(GRAY, "PNG")
    assert_array_equal(hl.load(content[:33] + whole + content[33:]), GRAY)


def test_an_unspecified_extra_sample_does_not_cost_the_pixels():
    extra = np.dstack([RGB, 255 - GRAY])
    content = by_tifffile(extra, photometric="rgb", extrasamples=["unspecified"])
    assert_array_equal(hl.load(content, color=True), RGB)
    assert_array_equal(hl.load(content, channel=3), 255 - GRAY)
    options = {"photometric": "minisblack", "extrasamples": ["unspecified"]}
    with pytest.warns(UserWarning, match="channel="):
        assert_array_equal(hl.load(by_tifffile(extra[..., 1::2], **options)), GRAY)


@pytest.mark.parametrize(
    ("content", "pages"),
    [
        (b"P5\r\n2 1\r\n255\r\n\x07\x09", [[7, 9]]),
        (b"P5\r\n2 1\r\n255\r\n\x07\n", [[7, 10]]),
        (b"P5\r2 1\r255\r\n\x09", [[10, 9]]),
        (b"P5\r\n# by hand\r\n1 1\r\n4095\r\n\x01\x02\r\n", [[258]]),
        (b"P5 2 1 255 \1\2P5 3 1 255 \3\4\5\n", [[1, 2], [3, 4, 5]]),
        (b"P2 2 1 7 1 2 # Part one\nP2 2 1 7 3 4\n", [[1, 2], [3, 4]]),
        (b"P1 3 1 010", [[255, 0, 255]]),
        (b"P4 3 1 \x40", [[255, 0, 255]]),
    ],
)
def test_every_byte_of_a_pgm_is_accounted_for(content, pages):
    assert [hl.load(content, page=page)[0].tolist() for page in range(len(pages))] == pages
    with pytest.raises(ValueError, match=f"has {len(pages)} page"):
        hl.load(content, page=len(pages))


@pytest.mark.parametrize(
    "content", [b"P2 2 1 7 1 2 3", b"P2 2 1 7 1 2 3 4", b"P5 2 1 255\n\1\2\3\4"]
)
def test_a_pgm_with_too_many_values_is_refused(content):
    with pytest.raises(ValueError, match="where its header says 2"):
        hl.load(content)


def test_a_name_as_the_explorers_menu_spells_it(tmp_path, monkeypatch):
    for folder in ("data", "notebooks"):
        (tmp_path / folder).mkdir()
    monkeypatch.chdir(tmp_path / "notebooks")
    hl.save("data/my photo.png", GRAY)
    assert_array_equal(Image.open(tmp_path / "data/my photo.png"), GRAY)
    assert_array_equal(hl.load("data/my photo.png"), GRAY)


@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_each_frame_of_an_avif_sequence(mode):
    content, (first, *rest) = (
        io.BytesIO(),
        (Image.new(mode, (50, 40), gray) for gray in ("black", "gray", "white")),
    )
    first.save(content, "AVIF", save_all=True, append_images=rest, quality=100)
    assert [hl.load(content.getvalue(), page=n).mean() for n in range(3)] == [0, 128, 255]
    with pytest.raises(ValueError, match="has 3 page"):
        hl.load(content.getvalue(), page=3)
