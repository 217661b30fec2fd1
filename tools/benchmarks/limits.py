"""How time and memory grow with an image, and with the pages of a file, beside a peer."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from skimage import color, exposure

import histlab as hl

from .common import photograph, report

Call = Callable[[], Any]


def jobs(height: int, width: int) -> dict[str, tuple[Call, Call | None]]:
    """Each job, and scikit-image's way of doing it."""
    deep, rgb = photograph(height, width, 16), photograph(height, width, 8, "coffee", True) / 255
    light, signed, lab = hl.to_linear(deep / 65535), deep - 900.0, color.rgb2lab(rgb)
    film = (b"P5 50 20 255\n" + bytes(1000)) * (deep.size // 1000)
    return {
        "rescale": (
            partial(hl.rescale, signed),
            partial(exposure.rescale_intensity, signed, out_range=np.uint8),
        ),
        "to_lab": (partial(hl.to_lab, rgb), partial(color.rgb2lab, rgb)),
        "from_lab": (partial(hl.from_lab, lab), partial(color.lab2rgb, lab)),
        "gamma of floats": (partial(hl.gamma, light, 2), partial(exposure.adjust_gamma, light, 2)),
        "equalize floats": (partial(hl.equalize, light), partial(exposure.equalize_hist, light)),
        "match floats": (
            partial(hl.match, light, lab[..., 0] / 101),
            partial(exposure.match_histograms, light, lab[..., 0] / 101),
        ),
        "local_statistics": (partial(hl.local_statistics, deep), None),
        "exact specification": (partial(hl.specify, deep, [1, 1], method="exact"), None),
        "a PGM of a page per 1,000 pixels": (partial(hl.load, film), None),
    }


def seconds(call: Call) -> float:
    """The better of two runs."""
    taken = []
    for _ in range(2):
        started = time.perf_counter()
        call()
        taken.append(time.perf_counter() - started)
    return min(taken)


def bytes_at_peak(call: Call) -> int:
    """What NumPy allocates, the result included."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    """Run each at 3 and at 12 megapixels."""
    small, rows = jobs(1500, 2000), []
    for name, (ours, theirs) in jobs(3000, 4000).items():
        taken = seconds(ours)
        rows.append(
            {
                "job": name,
                "seconds": taken,
                "÷ the time at 3 megapixels": taken / seconds(small[name][0]),
                "÷ scikit-image's time": theirs and taken / seconds(theirs),
                "bytes a pixel": bytes_at_peak(ours) / 12e6,
                "scikit-image's": theirs and bytes_at_peak(theirs) / 12e6,
            }
        )
    report("12 megapixels", rows, 2)
