"""Past a limit, a quick refusal; below it, memory within a few times the result's size."""

import tracemalloc
from contextlib import contextmanager

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import histlab as hl
from tests.files.test_rare_files import dicom

TILE = hl.load("camera")
GRAY = np.tile(TILE, (4, 4))
RGB = np.tile(hl.load("chelsea", color=True), (3, 3, 1)) / 255


@contextmanager
def at_most(size):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("method", "make"),
    [
        (hl.rescale, lambda: GRAY * 7.5 - 900),
        (hl.rescale, lambda: GRAY * np.int16(9)),
        (hl.rescale, lambda: GRAY * np.int64(9)),
        (hl.to_lab, lambda: RGB),
        (hl.from_lab, lambda: RGB * 50),
        (hl.to_linear, lambda: RGB),
        (hl.equalize, lambda: np.float32(GRAY * 4e-6)),
        (hl.stretch, lambda: np.float32(GRAY / 255)),
    ],
)
def test_a_conversion_takes_under_three_times_its_result(method, make):
    image = make()
    with at_most(3 * method(image).nbytes):
        method(image)


def sparse_npy(path, shape, order=False):
    """A large file of zeros that takes no room on disk."""
    return np.lib.format.open_memmap(path, "w+", np.uint16, shape, order)


@pytest.mark.parametrize("by_columns", [False, True])
def test_one_page_of_a_stack_that_is_over_the_limit_as_a_whole(tmp_path, by_columns):
    shape = (1000, 512, 512) if not by_columns else (200, 128, 128)
    sparse_npy(tmp_path / "stack.npy", shape, by_columns)[150] = page = TILE[: shape[1], : shape[2]]
    with at_most(4e6):
        assert_array_equal(hl.load(tmp_path / "stack.npy", page=150), page)


def test_a_cube_gives_one_channel_and_refuses_to_give_them_all(tmp_path):
    sparse_npy(tmp_path / "cube.npy", (600, 600, 200))[:2, :2, 150] = 7
    with at_most(2e6):
        with pytest.raises(ValueError, match="has 200 channels"):
            hl.load(tmp_path / "cube.npy")
        assert hl.load(tmp_path / "cube.npy", channel=150).sum() == 28


@pytest.mark.parametrize("kind", ["pgm", "dicom"])
def test_one_page_of_many_leaves_the_others_in_the_file(kind, tmp_path):
    pages = np.array([TILE[:256, :256] // (1 + n % 9) for n in range(400)])
    content = b"".join(b"P5 256 256 255\n" + page.tobytes() for page in pages)
    (tmp_path / "film").write_bytes(content if kind == "pgm" else dicom(pages))
    hl.load(tmp_path / "film")  # which imports the decoder
    with at_most(len(content) / 10):
        assert_array_equal(hl.load(tmp_path / "film", page=397), pages[397])


@pytest.mark.parametrize(
    "text", ["24-bit image\n10 20 30 40", "L = 2^40\n1 2", "9 bpp: [1 2; 3 4]"]
)
def test_a_problem_with_too_many_levels_is_refused(text):
    for method in (hl.worked.equalization, lambda t: hl.worked.specification("1 2", t)):
        with at_most(5e6), pytest.raises(ValueError, match="256 at most"):
            method(text)


def test_exact_specification_refuses_what_it_would_need_gigabytes_for(monkeypatch):
    monkeypatch.setattr("histlab.specification.MOST_EXACT", 10**6)
    with pytest.raises(ValueError, match="up to 1 megapixels, and this has 4"):
        hl.specify(GRAY, [1, 1], method="exact")
