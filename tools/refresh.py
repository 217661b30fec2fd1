"""Run notebooks and store their outputs, with each explorer as its still picture."""

import base64
import io
import re
import sys
import time
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from nbclient import NotebookClient
from PIL import Image

from histlab.course.kernels import kernel
from histlab.files.atomic import write_atomically
from histlab.files.folders import SHIPPED
from histlab.jupyter.server import keep_stills
from histlab.plots.style import encoded

from . import generate

MOST_BYTES = 1_500_000
TIMING = r"\d+\.\d+ ms"  # what tests/lessons/timings.cfg has nbval pass over


def refreshed(path: Path) -> bytes:
    """The notebook with new outputs, and nothing that depends on the machine or the hour."""
    notebook = nbformat.read(path, as_version=4)
    stored = [list(cell.get("outputs", [])) for cell in notebook.cells]
    client = NotebookClient(notebook, kernel(), timeout=300, record_timing=False)
    client.store_widget_state, client.coalesce_streams = False, True
    client.execute(cwd=str(path.parent), cleanup_kc=True)
    keep_stills({"type": "notebook", "content": notebook})
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    too_large = len(nbformat.writes(notebook)) > MOST_BYTES
    for cell, before in zip(notebook.cells, stored):
        for output in cell.get("outputs", []):
            if too_large:
                _shrink(output)
            for old in before:
                _keep_if_same(old, output)
    return f"{nbformat.writes(notebook)}\n".encode()


def _keep_if_same(old: Any, new: Any) -> None:
    """Keep a picture's stored bytes, or a printed timing, so that git has nothing new to store."""
    if "text" in old and re.sub(TIMING, "", old.text) == re.sub(TIMING, "", new.get("text", "\0")):
        new.text = old.text
    for kind in {"image/png", "image/jpeg"} & set(old.get("data", ())) & set(new.get("data", ())):
        a, b = (np.asarray(_picture(each.data[kind]), np.int16) for each in (old, new))
        # Encoders differ in their bytes, and renderers in the last bit of a smoothed edge.
        if a.shape == b.shape and np.abs(a - b).max() <= 2 and np.mean(a != b) < 0.01:
            new.data[kind] = old.data[kind]


def _picture(stored: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(stored))).convert("RGB")


def _shrink(output: Any) -> None:
    """Store a large PNG, which will be one with a photograph in it, as JPEG."""
    if len(output.get("data", {}).get("image/png", "")) > 60_000:
        picture = _picture(output.data.pop("image/png"))
        output.data["image/jpeg"] = base64.b64encode(encoded(picture, "JPEG", quality=80)).decode()
        output.metadata["image/jpeg"] = output.metadata.pop("image/png")


if __name__ == "__main__":
    generate.write_solutions()  # first, since the notebooks' checks read them
    for lesson in map(Path, sys.argv[1:] or sorted(map(str, SHIPPED.glob("notebooks/*.ipynb")))):
        started = time.perf_counter()
        write_atomically(lesson, refreshed(lesson), overwrite=True)
        seconds, megabytes = time.perf_counter() - started, lesson.stat().st_size / 1e6
        print(f"{lesson.name}: {seconds:.0f} s, {megabytes:.2f} MB", flush=True)
    generate.write_history()
