import io
import os
import runpy
import struct
import tracemalloc
import zlib
from pathlib import Path

import cv2
import numpy as np
import pillow_heif
import pytest
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image, ImageOps

import histlab as hl

ROOT = Path(__file__).parents[2]
OUTSIDE = Path(os.environ.get("HISTLAB_TEST_IMAGES", ROOT.parent / "shared" / "images"))
outside = pytest.mark.skipif(
    not OUTSIDE.is_dir(), reason="no public test images; set HISTLAB_TEST_IMAGES to their folder"
)
RGB = hl.load("chelsea", color=True)[60:124, 120:216]
GRAY = RGB[..., 1]
DEEP = np.random.default_rng(0).integers(0, 65536, (20, 36, 3), "u2")


def by_pillow(image, kind, **options):
    content = io.BytesIO()
    (image if isinstance(image, Image.Image) else Image.fromarray(image)).save(
        content, kind, **options
    )
    return content.getvalue()


def by_tifffile(pixels, **options):
    content = io.BytesIO()
    tifffile.imwrite(content, pixels, **options)
    return content.getvalue()


def heic(image, **options):
    content = io.BytesIO()
    pillow_heif.from_bytes(image.mode, image.size, image.tobytes()).save(
        content, quality=95, **options
    )
    return content.getvalue()


def distance(a, b):
    return np.abs(a.astype(float) - b).mean()


@pytest.mark.parametrize("kind", ["PNG", "BMP", "TIFF", "PPM", "WEBP"])
def test_lossless_formats_are_told_by_content(kind, tmp_path):
    path = tmp_path / "wrong name.JPG"
    path.write_bytes(by_pillow(RGB, kind, lossless=True))
    assert_array_equal(hl.load(path, color=True), RGB, strict=True)
    assert_array_equal(hl.load(path, channel=1), GRAY, strict=True)
    assert distance(hl.load(path), RGB @ [0.299, 0.587, 0.114]) < 0.3
    assert hl.load(path, color=True).flags.writeable


@pytest.mark.parametrize("mode", ["RGB", "CMYK"])
@pytest.mark.parametrize("progressive", [False, True])
def test_jpeg(mode, progressive):
    content = by_pillow(
        Image.fromarray(RGB).convert(mode), "JPEG", quality=95, progressive=progressive
    )
    assert distance(hl.load(content, color=True), RGB) < 3


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "HEIC"])
def test_every_orientation_comes_upright(kind, orientation):
    image = Image.fromarray(RGB)
    exif = image.getexif()
    exif[274] = orientation
    expected = np.asarray(ImageOps.exif_transpose(image))
    if kind == "HEIC":
        content = heic(image, exif=exif.tobytes())
    else:
        content = (
            by_pillow(image, kind, exif=exif, quality=95)
            if kind != "TIFF"
            else (by_tifffile(RGB, extratags=[(274, "H", 1, orientation)]))
        )
    assert distance(hl.load(content, color=True), expected) < 4


def test_ten_bit_heic_keeps_its_levels():
    ramp = np.tile(np.linspace(0, 65535, 64).astype("u2"), (64, 1))
    content = io.BytesIO()
    pillow_heif.from_bytes("I;16", (64, 64), ramp.tobytes()).save(content, quality=-1)
    assert distance(hl.load(content.getvalue()), ramp >> 6) < 2


@pytest.mark.parametrize("kind", ["PNG", "GIF", "BMP", "TIFF"])
def test_palettes_are_looked_up_and_one_bit_fills_the_range(kind):
    indexed = Image.fromarray(RGB).quantize(16)
    assert_array_equal(hl.load(by_pillow(indexed, kind), color=True), indexed.convert("RGB"))
    assert hl.load(by_pillow(np.array([[False, True]]), kind)).tolist() == [[0, 255]]


@pytest.mark.parametrize("kind", ["PNG", "TIFF", "WEBP"])
def test_transparency_is_laid_over_white(kind):
    rgba = np.array([[[0, 0, 0, 0], [0, 0, 0, 51], [10, 10, 10, 255]]], "u1")
    assert hl.load(by_pillow(rgba, kind, lossless=True)).tolist() == [[255, 204, 10]]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"P2 4 1 7  0 1 3 7", [[0, 1, 3, 7]]),
        (b"P2\r\n# made by hand\r\n2 2\r\n7\r\n0 1 # top\r\n3\t7\r\n", [[0, 1], [3, 7]]),
        (b"\xef\xbb\xbfP2 4 1 7  0 1 3 7", [[0, 1, 3, 7]]),
        (b"P5 2 1 255\n\n ", [[10, 32]]),
        (b"P5 2 1 4095\n\x0f\xff\x01\x00", [[4095, 256]]),
        (b"P3 1 1 1000 900 900 900", [[900]]),
        (b"P1 2 1 0 1", [[255, 0]]),
        (cv2.imencode(".png", DEEP[..., 0])[1].tobytes(), DEEP[..., 0]),
        (by_tifffile(DEEP[..., 0], byteorder=">"), DEEP[..., 0]),
        (by_tifffile(DEEP[..., 0], photometric="miniswhite"), 65535 - DEEP[..., 0]),
        (by_tifffile(DEEP[..., 0], tile=(16, 16), compression="lzw"), DEEP[..., 0]),
        (by_tifffile(np.array([[-5, 300]], "i2")), [[-5, 300]]),
        (by_tifffile(np.array([[-0.5, np.nan]], "f4")), [[-0.5, np.nan]]),
        (by_tifffile(np.array([[[2] * 3, [np.nan] * 3]], "f4"), photometric="rgb"), [[2, np.nan]]),
        (by_pillow(Image.fromarray(GRAY).convert("CMYK"), "TIFF"), GRAY),
    ],
    ids=lambda value: "",
)
def test_stored_levels_are_kept(content, expected):
    image = hl.load(content)
    assert_array_equal(image, expected)
    assert image.dtype.isnative and image.flags.writeable


def test_deep_colour():
    assert_array_equal(
        hl.load(cv2.imencode(".png", DEEP[..., ::-1])[1].tobytes(), color=True), DEEP
    )
    planar = by_tifffile(np.moveaxis(DEEP, 2, 0), photometric="rgb", planarconfig="separate")
    assert_array_equal(hl.load(planar, color=True), DEEP)


@pytest.mark.parametrize("kind", ["TIFF", "GIF", "PNG"])
def test_pages(kind):
    content = by_pillow(GRAY, kind, save_all=True, append_images=[Image.fromarray(255 - GRAY)])
    assert_array_equal(hl.load(content, page=1), 255 - GRAY)
    with pytest.raises(ValueError, match="has 2 page"):
        hl.load(content, page=2)


def test_paths_as_people_type_them(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "data").mkdir()
    (tmp_path / "notebooks").mkdir()
    monkeypatch.chdir(tmp_path / "notebooks")
    name = "η γάτα 猫.PNG"
    hl.save(f'"~/data/{name}"', GRAY)
    for typed in (f"~/data/{name}", f' "{tmp_path / "data" / name}" ', f"../data/{name}", name):
        assert_array_equal(hl.load(typed), GRAY)


def test_missing_files_folders_and_non_images(tmp_path):
    (tmp_path / "Holiday.jpg").write_text("BMW prices")
    with pytest.raises(FileNotFoundError, match='Did you mean "Holiday.jpg"'):
        hl.load(tmp_path / "holliday.jpeg")
    with pytest.raises(FileNotFoundError, match='Did you mean "camera"'):
        hl.load("cameraman")
    with pytest.raises(IsADirectoryError, match="is a folder"):
        hl.load(tmp_path)
    with pytest.raises(ValueError, match='"Holiday.jpg" is not an image'):
        hl.load(tmp_path / "Holiday.jpg")
    with pytest.raises(ValueError, match="is empty"):
        hl.load(b"")
    for content in (b"P2 2 1 7 0 9", b"P2 2 1 7 -1 3 4", b"P2 2 2 7 1 2 3"):
        with pytest.raises(ValueError, match="damaged"):
            hl.load(content)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "BMP", "GIF", "WEBP", "TIFF", "PPM", "HEIC"])
@pytest.mark.parametrize("kept", [0.03, 0.5, 0.95])
def test_a_truncated_file_gets_one_message(kind, kept, capfd):
    content = heic(Image.fromarray(RGB)) if kind == "HEIC" else by_pillow(RGB, kind)
    with pytest.raises(ValueError, match="truncated or damaged"):
        hl.load(content[: int(len(content) * kept)])
    assert capfd.readouterr().err == ""


def oversized():
    png = bytearray(by_pillow(GRAY, "PNG"))
    png[16:24] = struct.pack(">II", 20000, 20000)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    jpeg = bytearray(by_pillow(GRAY, "JPEG"))
    struct.pack_into(">HH", jpeg, jpeg.index(b"\xff\xc0") + 5, 20000, 20000)
    tiff = io.BytesIO(by_tifffile(GRAY))
    with tifffile.TiffFile(tiff, mode="r+") as file:
        for tag in ("ImageWidth", "ImageLength"):
            file.pages[0].tags[tag].overwrite(20000)
    return [png, jpeg, tiff.getvalue(), b"P5 20000 20000 255\n\0"]


@pytest.mark.parametrize("content", oversized(), ids=["png", "jpeg", "tiff", "pgm"])
def test_too_many_pixels_are_refused_from_the_header(content):
    tracemalloc.start()
    with pytest.raises(ValueError, match="250 megapixels"):
        hl.load(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


def test_an_image_above_pillows_own_limit_loads_without_a_warning():
    limit = Image.MAX_IMAGE_PIXELS
    assert hl.load(by_pillow(Image.new("L", (14000, 13000)), "JPEG")).shape == (13000, 14000)
    assert limit == Image.MAX_IMAGE_PIXELS


@pytest.mark.parametrize("extension", [".png", ".TIF"])
@pytest.mark.parametrize(
    "image", [GRAY, RGB, DEEP, DEEP[..., 0] >> 12, GRAY[:1, :1], GRAY[:3, :4].T]
)
def test_save_round_trips(image, extension, tmp_path):
    path = tmp_path / f"a{extension}"
    hl.save(path, image.astype(image.dtype.newbyteorder(">")))
    assert_array_equal(hl.load(path, color=image.ndim == 3), image, strict=True)
    theirs = cv2.imread(str(path), cv2.IMREAD_UNCHANGED)
    assert_array_equal(theirs[..., ::-1] if image.ndim == 3 else theirs, image)


def test_save_never_loses_a_file_or_leaves_half_of_one(tmp_path, monkeypatch):
    path = tmp_path / "a.png"
    hl.save(path, [[True, False]])
    with pytest.raises(FileExistsError, match="overwrite=True"):
        hl.save(path, GRAY)
    with pytest.raises(ValueError, match="rescale"):
        hl.save(path, [[-1.0]], overwrite=True)
    with pytest.raises(ValueError, match=".png or .tif"):
        hl.save(tmp_path / "a.jpg", GRAY)

    def disk_full(_):
        raise OSError("No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(os, "fsync", disk_full)
        hl.save(path, GRAY, overwrite=True)
    assert list(tmp_path.iterdir()) == [path] and hl.load(path).tolist() == [[255, 0]]
    hl.save(path, [[0.0, 0.5]], overwrite=True)
    assert hl.load(path).tolist() == [[0, 128]]


@pytest.mark.skipif(os.name == "nt", reason="Windows has other permissions, and seldom links")
def test_overwriting_keeps_a_link_and_a_private_file_private(tmp_path):
    real, link = tmp_path / "scan.png", tmp_path / "latest.png"
    hl.save(real, [[1]])
    real.chmod(0o600)
    link.symlink_to(real)
    with pytest.raises(FileExistsError):
        hl.save(link, [[2]])
    hl.save(link, [[3]], overwrite=True)
    assert link.is_symlink() and hl.load(real).tolist() == [[3]]
    assert real.stat().st_mode & 0o777 == 0o600 and len(list(tmp_path.iterdir())) == 2


def test_save_never_writes_into_the_courses_own_data_folder(tmp_path, monkeypatch):
    shipped = tmp_path / "package"
    for folder in (shipped / "data", shipped / "mine", tmp_path / "far/away"):
        folder.mkdir(parents=True)
    hl.save(shipped / "data/ours.png", [[7]])
    monkeypatch.setattr("histlab.files.folders.SHIPPED", shipped)
    for place in (tmp_path / "far/away", shipped / "mine"):
        monkeypatch.chdir(place)
        with pytest.raises(FileNotFoundError, match='no folder "data". Make it'):
            hl.save("data/x.png", GRAY)
        assert hl.load("data/ours.png").tolist() == [[7]]
    assert list(tmp_path.rglob("x.png")) == []


def test_a_png_of_floats_merges_none_that_16_bits_can_tell_apart(tmp_path):
    hl.save(tmp_path / "a.png", [[0.0001, 0.0002, 1]])
    assert hl.load(tmp_path / "a.png").tolist() == [[7, 13, 65535]]
    with pytest.raises(ValueError, match="End the name in .tif"):
        hl.save(tmp_path / "b.png", np.where(np.eye(1, GRAY.size).reshape(64, -1), 1, GRAY * 1e-9))
    hl.save(tmp_path / "b.tif", [[np.nan, 1e-9]])
    assert_array_equal(hl.load(tmp_path / "b.tif"), [[np.nan, 1e-9]])


def test_the_script_makes_the_shipped_images(tmp_path):
    runpy.run_path(str(ROOT / "data" / "make_images.py"))["main"](tmp_path)
    assert len(list(tmp_path.iterdir())) == 3
    for made in tmp_path.iterdir():
        assert_array_equal(hl.load(made), hl.load(ROOT / "data" / made.name))


@outside
def test_pngsuite_agrees_with_opencv():
    paths = sorted((OUTSIDE / "pngsuite").glob("*.png"))
    assert len(paths) == 161
    for path in paths:
        theirs = np.atleast_3d(cv2.imread(str(path), cv2.IMREAD_UNCHANGED))
        white, ours = np.iinfo(theirs.dtype).max, hl.load(path, color=True)
        assert ours.dtype == theirs.dtype, path.name
        expected = theirs[..., 2::-1] / 1
        if theirs.shape[2] == 4:
            expected += (white - expected) * (1 - theirs[..., 3:] / white)
        elif b"tRNS" in (content := path.read_bytes()):  # OpenCV ignores a transparent gray
            start = content.index(b"tRNS") + 4
            clear = int.from_bytes(content[start : start + 2]) * white // (2 ** content[24] - 1)
            expected[theirs == clear] = white
        assert np.abs(ours - expected).max() <= 0.5 + 1e-6, path.name


@outside
def test_photographs_in_eight_orientations():
    images = [hl.load(OUTSIDE / "exif" / f"Landscape_{n}.jpg") for n in range(1, 9)]
    assert all(image.shape == (1200, 1800) and distance(image, images[0]) < 4 for image in images)


@outside
def test_public_tiffs():
    folder = OUTSIDE / "tiff"
    picture = np.asarray(Image.open(folder / "shapes_uncompressed.tif").convert("RGB"))
    whites = {"shapes_lzw_12bps": 4095, "shapes_lzw_predictor3": 1}
    for path in set(folder.glob("shapes_*")) - {folder / "shapes_hyper.tif"}:
        image = hl.load(path, color=True) / whites.get(path.stem, 255) * 255
        assert distance(image, picture) < (5 if "palette" in path.name else 3), path.name
    for name in ("capitol.tif", "coffee.tif", "shapes_lzw_palette.tif"):
        theirs = Image.open(folder / name).convert("RGB")
        assert_array_equal(hl.load(folder / name, color=True), theirs)
    with pytest.raises(ValueError, match="7 channels.*channel="):
        hl.load(folder / "shapes_hyper.tif")
    assert hl.load(folder / "shapes_hyper.tif", channel=6).shape == (72, 128)


def test_the_ct_sample_is_in_hounsfield_units():
    from pydicom import examples

    assert_array_equal(hl.load("ct"), examples.ct.pixel_array - 1024)


def test_a_lessons_photo_has_8_bits_and_true_pixels(tmp_path):
    wide = np.resize(hl.load("coins"), (7, 2001))
    np.save(tmp_path / "wide.npy", wide)
    assert_array_equal(hl.load_photo(tmp_path / "wide.npy"), wide[::3, ::3], strict=True)
    np.save(tmp_path / "heights.npy", [[-5.0, np.nan, -3, 5]])
    assert hl.load_photo(tmp_path / "heights.npy").tolist() == [[0, 0, 51, 255]]
    assert hl.load_photo("phantom", color=True).dtype == np.uint8
