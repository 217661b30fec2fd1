"""The kernel's and the page's memory over many slider moves, and over many runs of a cell."""

import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import Page

from tools.browser import CURRENT, chromium, command, jupyterlab, python, redrawn, view_of

from .common import report

CELLS = ["import psutil\nfrom histlab import explorers", 'explorers.tiles("camera")']


def move(page: Page) -> None:
    """500 presses on a slider, each with its frame."""
    view = view_of(page, 1)
    page.locator(".noUi-handle").first.focus()
    for press in range(500):
        with redrawn(view):
            page.keyboard.press("ArrowRight" if press % 100 < 50 else "ArrowLeft")


def rerun(page: Page) -> None:
    """25 runs of the explorer's cell."""
    for _ in range(25):
        page.evaluate(f"({CURRENT}).content.activeCellIndex = 1")
        command(page, "notebook:run-cell")
        view_of(page, 1)


def megabytes(page: Page) -> str:
    """The kernel's resident memory, and the page's scripts, nodes and buffers that are in use."""
    session = page.context.new_cdp_session(page)
    session.send("HeapProfiler.collectGarbage")
    heap = session.send("Runtime.getHeapUsage")
    held = sum(heap[part] for part in ("usedSize", "embedderHeapUsedSize", "backingStorageSize"))
    return f"{python(page, '', 'psutil.Process().memory_info().rss') / 1e6:.0f} / {held / 1e6:.0f}"


def main() -> None:
    """Print both at each quarter of both trials."""
    rows: list[dict[str, Any]] = []
    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyterlab(Path(scratch)) as lab,
        chromium() as browser,
        lab.open(browser, lab.write("memory.ipynb", CELLS)) as page,
    ):
        command(page, "notebook:run-all-cells")
        move(page)  # as a warm-up
        for trial, quarter in [("2,000 slider moves", move), ("100 runs of a cell", rerun)]:
            rows.append({"trial": trial, "at first": megabytes(page)})
            for n in range(1, 5):
                quarter(page)
                rows[-1][f"after {n}/4"] = megabytes(page)
    report("Memory of the kernel / of the page, MB", rows)
