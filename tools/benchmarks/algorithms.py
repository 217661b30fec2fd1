"""The algorithms beside scikit-image and OpenCV, with their results checked."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any, NamedTuple

import cv2
import numpy as np
from skimage import color, exposure, feature, filters

import histlab as hl
from histlab.color import from_lab
from histlab.levels import Array

from .common import photograph, report

SIZES = {"512": (512, 512), "12": (3000, 4000), "120": (10_000, 12_000)}


class Job(NamedTuple):
    """One job in each library that offers it, and whether our result agrees with theirs."""

    ours: Callable[[], Any]
    skimage: Callable[[], Any] | None
    opencv: Callable[[], Any] | None
    agrees: Callable[[Any, Any, Any], Any]


def jobs(image: Array, reference: Array) -> dict[str, Job]:
    """Every job that this image's size and depth allow."""
    deep, huge = image.dtype == np.uint16, image.size > 10**8
    levels, tile = 65536 if deep else 256, (len(image) // 8, image.shape[1] // 8)

    def gap(a: Array, b: Array, scale: float = 1) -> float:
        return float(np.abs(a[::7] - scale * b[::7].astype(np.float32)).max())

    def score(t: float) -> float:
        return float(hl.otsu_curves(hl.histogram(image)).eta[int(t)])

    found = {
        "histogram": Job(
            lambda: hl.histogram(image),
            lambda: exposure.histogram(image, source_range="dtype")[0],
            lambda: cv2.calcHist([image], [0], None, [levels], [0, levels]).ravel(),
            lambda ours, sk, cv: np.array_equal(ours, sk) and np.allclose(ours, cv),
        ),
        "equalize": Job(
            lambda: hl.equalize(image),
            lambda: exposure.equalize_hist(image),
            None if deep else lambda: cv2.equalizeHist(image),
            lambda ours, sk, cv: gap(ours, sk, levels - 1) < 0.51 and (deep or gap(ours, cv) <= 1),
        ),
        "match": Job(
            lambda: hl.match(image, reference),
            lambda: exposure.match_histograms(image, reference),
            None,
            # They interpolate across the reference's empty levels, where we take the nearest.
            lambda ours, sk, _: np.abs(ours[::7] - sk[::7]).mean() < levels / 512,
        ),
        "Otsu": Job(
            lambda: hl.otsu(image),
            lambda: filters.threshold_otsu(image),
            lambda: cv2.threshold(image, 0, levels - 1, cv2.THRESH_OTSU)[0],
            # Their floats may pick a neighbour of the best threshold, but never a better one.
            lambda ours, sk, cv: all(0 <= score(ours) - score(t) < 1e-6 for t in (sk, cv)),
        ),
        "CLAHE": Job(
            lambda: hl.adaptive_equalize(image, tile, clip_limit=2),
            # scikit-image would need many gigabytes for the largest image.
            None if huge else lambda: exposure.equalize_adapthist(image, tile, 2 / 256),
            lambda: cv2.createCLAHE(2, (8, 8)).apply(image),
            lambda ours, _, cv: gap(ours, cv) <= 1,
        ),
    }
    if not deep:  # at 16 bits the matrix is too large, and scikit-image's search too slow
        found["co-occurrence"] = Job(
            lambda: hl.cooccurrence(image),
            lambda: feature.graycomatrix(image, [1], [0], levels=256)[:, :, 0, 0],
            None,
            lambda ours, sk, _: np.array_equal(ours, sk),
        )
    if not deep and image.shape == SIZES["512"]:
        found["5-class Otsu"] = Job(
            lambda: hl.multi_otsu(image, 5),
            lambda: filters.threshold_multiotsu(image, 5),
            None,
            lambda ours, sk, _: np.array_equal(ours, sk),
        )
    return found


def color_jobs(image: Array, reference: Array) -> dict[str, Job]:
    """The colour functions on an 8-bit photograph. The peers go through their own CIELAB."""

    def through_skimage(change: Callable[[Array], Array]) -> Array:
        lab = color.rgb2lab(image)
        lab[..., 0] = change(lab[..., 0])
        return 255 * from_lab(lab)

    def through_opencv(change: Callable[[Array], Array]) -> Array:
        lightness, a, b = cv2.split(cv2.cvtColor(image, cv2.COLOR_RGB2LAB))
        return cv2.cvtColor(cv2.merge([change(lightness), a, b]), cv2.COLOR_LAB2RGB)

    def matched_lightness(plane: Array) -> Array:
        model = color.rgb2lab(reference)[..., 0]
        levels = [np.rint(2.55 * each).astype(np.uint8) for each in (plane, model)]
        return np.asarray(exposure.match_histograms(*levels) / 2.55)

    def matched_in_opencv(plane: Array) -> Array:  # it has no matching, so the table is ours
        model = cv2.cvtColor(reference, cv2.COLOR_RGB2LAB)
        counts = (cv2.calcHist([each], [0], None, [256], [0, 256]) for each in (plane, model))
        table = hl.specification_lut(*(each.ravel() for each in counts), method="cdf")
        return cv2.LUT(plane, table.astype(np.uint8))

    def agrees(ours: Array, *theirs: Array | None) -> bool:
        # Each rounds CIELAB in its own way, and a steep table widens the difference.
        gaps = (ours[::7] - each[::7].astype(np.float32) for each in theirs if each is not None)
        return all(np.abs(gap).mean() < 1.5 for gap in gaps)

    channels = [image[..., i] for i in range(3)]
    return {
        "equalize lightness": Job(
            lambda: hl.equalize_color(image),
            lambda: through_skimage(lambda plane: 100 * exposure.equalize_hist(plane)),
            lambda: through_opencv(cv2.equalizeHist),
            agrees,
        ),
        "match lightness": Job(
            lambda: hl.match_color(image, reference, by="lightness"),
            lambda: through_skimage(matched_lightness),
            lambda: through_opencv(matched_in_opencv),
            agrees,
        ),
        "equalize channels": Job(
            lambda: hl.equalize_color(image, by="channel"),
            lambda: 255 * np.dstack([exposure.equalize_hist(each) for each in channels]),
            lambda: cv2.merge([cv2.equalizeHist(each) for each in cv2.split(image)]),
            # OpenCV's rule keeps black black, and a channel can have many black pixels.
            lambda ours, sk, _: agrees(ours, sk),
        ),
        "match channels": Job(
            lambda: hl.match_color(image, reference),
            lambda: exposure.match_histograms(image, reference, channel_axis=2),
            None,
            agrees,
        ),
    }


def measure(name: str, job: Job, image: Array) -> dict[str, Any]:
    """Median times over rounds in which the libraries take turns, so that they share any noise."""
    calls = [job.ours, job.skimage, job.opencv]
    if not job.agrees(*(call and call() for call in calls)):
        raise AssertionError(f"The results of {name} disagree.")
    times: list[list[float]] = [[], [], []]
    for _ in range(200):  # seconds' worth, so that a quick job outlasts a burst of noise
        for call, taken in zip(calls, times):
            if call and (len(taken) < 3 or sum(taken) < 3000):
                started = time.perf_counter()
                call()
                taken.append(1000 * (time.perf_counter() - started))
    ours, skimage, opencv = (statistics.median(taken) if taken else None for taken in times)
    assert ours
    tracemalloc.start()
    job.ours()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {
        "job": name,
        "ours, ms": ours,
        "scikit-image, ms": skimage,
        "OpenCV, ms": opencv,
        "times faster than scikit-image": skimage and skimage / ours,
        "times OpenCV's time": opencv and ours / opencv,
        "peak memory, in images": peak / image.nbytes,
    }


def import_times() -> None:
    """Each import in a new process. The package is lazy, so its first use is timed too."""
    lines = ["import numpy", "import histlab", "import histlab; histlab.equalize([0, 1])"]
    timed = "import time; t = time.perf_counter(); {}; print(1000 * (time.perf_counter() - t))"
    rounds = [
        [float(subprocess.check_output([sys.executable, "-c", timed.format(s)])) for s in lines]
        for _ in range(15)
    ]
    medians = np.median(rounds, axis=0)
    rows = [{"code": s, "ms": t, "times NumPy": t / medians[0]} for s, t in zip(lines, medians)]
    report("Import", rows, 2)


def main(*sizes: str) -> None:
    """Run the named sizes (512, 12, 120), or all of them."""
    for shape in (SIZES[size] for size in sizes or SIZES):
        for bits in (8, 16):
            image, reference = photograph(*shape, bits), photograph(*shape, bits, "rocket")
            rows = [measure(name, job, image) for name, job in jobs(image, reference).items()]
            report(f"{shape[1]} by {shape[0]}, {bits} bits", rows, 2)
        if shape != SIZES["120"]:  # where scikit-image's CIELAB would need over 20 GB
            image, reference = (photograph(*shape, 8, name, True) for name in ("coffee", "chelsea"))
            rows = [measure(name, job, image) for name, job in color_jobs(image, reference).items()]
            report(f"{shape[1]} by {shape[0]}, colour", rows, 2)
    import_times()
