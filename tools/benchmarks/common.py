"""The test photograph at any size, and a way to print results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from PIL import Image

import histlab as hl
from histlab.levels import Array


def photograph(
    height: int, width: int, bits: int = 8, name: str = "camera", color: bool = False
) -> Array:
    """A sample enlarged, with a sensor's noise so that neighbours are not all equal."""
    image = np.array(
        Image.fromarray(hl.load(name, color=color)).resize(
            (width, height), Image.Resampling.BICUBIC
        )
    )
    result, rng = np.empty(image.shape, f"uint{bits}"), np.random.default_rng(0)
    for top in range(0, height, 256):
        rows = image[top : top + 256]
        noisy = (rows + 2 * rng.standard_normal(rows.shape, np.float32)).clip(0, 255)
        result[top : top + 256] = noisy * ((2**bits - 1) / 255) + 0.5
    return result


def report(title: str, rows: Sequence[Mapping[str, Any]], digits: int = 1) -> None:
    """Print rows, each a dict with the same keys, as a Markdown table."""
    table = hl.Table({name: [row[name] for row in rows] for name in rows[0]}, digits=digits)
    print(f"\n{title}\n\n{table.to_markdown()}", flush=True)
