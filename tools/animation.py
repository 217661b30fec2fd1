"""Film a drag in real JupyterLab, for the top of the README."""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from histlab.files.folders import SHIPPED

from .browser import chromium, command, jupyterlab, settled, spot, view_of

FILM = SHIPPED / "docs/explorer.webp"
ARROW = np.array([(0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14)])


def film(scratch: Path) -> list[Image.Image]:
    """Drag both breakpoints, and then pass over the photograph."""
    cells, frames = ["from histlab import explorers\nexplorers.breakpoints()"], []
    with (
        jupyterlab(scratch) as lab,
        chromium() as browser,
        lab.open(browser, lab.write("film.ipynb", cells)) as page,
    ):
        command(page, "notebook:run-all-cells")
        view, whole = view_of(page, 0), page.locator(".histlab-explorer")
        table, picture = view.locator(".histlab-grabs"), view.locator("canvas").first
        first, second = map(spot, view.locator(".histlab-knob").all())
        moves = [
            (first, spot(table, 0.12, 0.45), True),
            (second, spot(table, 0.7, 0.3), True),
            (spot(picture, 0.9, 0.85), spot(picture, 0.55, 0.3), False),
        ]
        for start, end, pressed in moves:
            page.mouse.move(*start)
            if pressed:
                page.mouse.down()
            for point in np.linspace(start, end, 12):
                page.mouse.move(*point)
                settled(page)
                frames.append(Image.open(io.BytesIO(whole.screenshot())).convert("RGB"))
                outline = (ARROW + point - spot(whole, 0, 0)).ravel().tolist()
                ImageDraw.Draw(frames[-1]).polygon(outline, "black", "white")
            if pressed:
                page.mouse.up()
    return frames


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        opening, *rest = film(Path(folder))
    pauses = ([500] + [90] * 11) * 2 + [250] * 12
    opening.save(FILM, save_all=True, append_images=rest, duration=pauses, loop=0, quality=70)
    print(f"Wrote {FILM.relative_to(SHIPPED)}, {FILM.stat().st_size / 1e6:.1f} MB")
