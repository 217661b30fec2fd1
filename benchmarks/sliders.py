"""From a key press on a slider to the new picture on screen, in real JupyterLab and Chromium."""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page

import histlab as hl
from histlab import explorers
from tools.browser import CURRENT, chromium, command, jupyterlab

from .common import photograph, report

PRESSES, DRAGS = 12, 3
# Short rounds of hl.explore and its peers, around two long ones of everything, so that all share
# the machine's moods.
ROUNDS = ["short", "short", "long", "short", "short", "long", "short", "short"]
SET_UP = """
import ipywidgets as widgets, matplotlib.pyplot as plt, numpy as np
import histlab as hl
from histlab import explorers
camera, large, k = hl.load("camera"), hl.load("large.png"), np.arange(256)
def gamma_slider():
    return widgets.FloatSlider(1, min=0.2, max=3, step=0.1)
"""
# The peers draw an image, its curve and its histogram, at the size of our frame.
PEERS = {
    "interact": """
%matplotlib inline
@widgets.interact(exponent=gamma_slider())
def view(exponent):
    result = hl.gamma(camera, exponent)
    figure, (left, middle, right) = plt.subplots(1, 3, figsize=(9.6, 3.6), dpi=100)
    left.imshow(result, cmap="gray", vmin=0, vmax=255)
    middle.plot(hl.gamma(k, exponent))
    right.hist(result.ravel(), bins=256, range=(0, 256))
    plt.show()
""",
    "ipympl": """
%matplotlib widget
with plt.ioff():
    figure, (left, middle, right) = plt.subplots(1, 3, figsize=(9.6, 3.6), dpi=100)
picture = left.imshow(camera, cmap="gray", vmin=0, vmax=255)
(curve,), bars = middle.plot(k), right.stairs(hl.histogram(camera), fill=True)
def update(change):
    result = hl.gamma(camera, change.new)
    picture.set_data(result)
    curve.set_ydata(hl.gamma(k, change.new))
    bars.set_data(hl.histogram(result))
    figure.canvas.draw_idle()
slider = gamma_slider()
slider.observe(update, "value")
widgets.VBox([slider, figure.canvas])
""",
    "swapping a ready picture": """
source, frames = explorers.gamma("camera"), []
for exponent in (0.5, 2):
    source.set(exponent=exponent)
    frames.append(source.stage.png())
image, slider = widgets.Image(value=frames[0], width=960), gamma_slider()
slider.observe(lambda c: setattr(image, "value", frames[round(10 * c.new) % 2]), "value")
widgets.VBox([slider, image])
""",
}
EXPLORE = "hl.explore(hl.gamma, {}, exponent=gamma_slider())"
# The slider to press where it is not the first: the one that asks for the most work.
HARDEST = {"classes": 1, "cooccurrence": 3, "density": 2, "local_threshold": 1}
SETTINGS = {"classes": "classes=6, noise=20", "cooccurrence": "blur=4", "pairs": "u=2"}

# Records each key press and mouse release, and each new picture once it has been drawn.
WATCH = """() => {
  window.seen = [];
  const painted = () => requestAnimationFrame(() => setTimeout(() => seen.push(performance.now())));
  addEventListener('keydown', e => { window.pressed = e.timeStamp; seen.length = 0 }, true);
  addEventListener('mouseup', e => { window.pressed = e.timeStamp }, true);
  document.addEventListener('load', e => e.target.naturalWidth < 1900 && painted(), true);
  const context = CanvasRenderingContext2D.prototype, draw = context.drawImage;
  context.drawImage = function (...given) { draw.apply(this, given); painted() };
}"""


def show(page: Page, code: str) -> None:
    """Put this code in the second cell, and run it."""
    page.evaluate(f"code => {CURRENT}.model.cells.get(1).sharedModel.setSource(code)", code.strip())
    page.evaluate(f"({CURRENT}).content.activeCellIndex = 1")
    command(page, "notebook:run-cell")
    page.locator(".noUi-handle").first.wait_for()
    page.wait_for_timeout(1200)


def presses(page: Page, slider: int) -> list[float]:
    """Milliseconds to the picture, for presses to and fro. The first two only warm up."""
    page.locator(".noUi-handle").nth(slider).focus()
    times, rng = [], np.random.default_rng(0)
    for press in range(PRESSES + 2):
        page.keyboard.press("ArrowRight" if press % 2 else "ArrowLeft")
        page.wait_for_function("seen.length", polling=20)
        times.append(page.evaluate("seen[0] - pressed"))
        time.sleep(rng.uniform(0.1, 0.15))  # uneven, so as not to fall in step with the screen
    return times[2:]


def after_a_drag(page: Page) -> float:
    """Milliseconds from the end of a three-second drag to the last picture."""
    slider = page.locator(".slider").first
    box = slider.bounding_box()
    assert box
    slider.locator(".noUi-handle").hover()
    page.mouse.down()
    started = time.monotonic()
    while (elapsed := time.monotonic() - started) < 3:
        page.mouse.move(
            box["x"] + box["width"] * (0.5 + 0.45 * np.sin(2 * np.pi * elapsed)), box["y"]
        )
    page.mouse.up()
    page.wait_for_timeout(1500)
    return float(max(page.evaluate("seen.at(-1) - pressed"), 0))


def views(names: tuple[str, ...]) -> dict[tuple[str, str], str]:
    """The code of every view, by its name and its image."""
    found = {}
    for name in names or [n for n in dir(explorers) if n != "explore"]:
        takes_one = getattr(explorers, name).__code__.co_argcount
        for image in ("camera", "large") if takes_one else ("",):
            code = f"e = explorers.{name}({image})\ne.set({SETTINGS.get(name, '')})\ne"
            found[name, image or "camera"] = code
    found |= {("hl.explore", image): EXPLORE.format(image) for image in ("large", "camera")}
    return found | {(name, "camera"): code for name, code in PEERS.items()}


def main(*names: str) -> None:
    """Time the named explorers, or all of them, beside the peers."""
    times: dict[tuple[str, str], list[float]] = {view: [] for view in views(names)}
    drags: dict[str, list[float]] = {}
    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyterlab(Path(scratch)) as lab,
        chromium() as b,
    ):
        hl.save(lab.folder / "data/large.png", photograph(3000, 4000))
        for round_, length in enumerate(ROUNDS):
            name = lab.write(f"round-{round_}.ipynb", [SET_UP, ""])
            with lab.open(b, name, 1400, 1000) as page:
                page.evaluate(WATCH)
                command(page, "notebook:run-all-cells")
                for (name, image), code in views(names).items():
                    if length == "short" and name not in ("hl.explore", *PEERS):
                        continue
                    print(f"round {round_ + 1}: {name}, {image}", file=sys.stderr)
                    show(page, code)
                    times[name, image] += presses(page, HARDEST.get(name, 0))
                    largest = image == "large" or (name, "large") not in times
                    if length == "long" and largest and name not in ("interact", "ipympl"):
                        drags.setdefault(name, []).extend(after_a_drag(page) for _ in range(DRAGS))
    summarise(times, drags)


def summarise(times: dict[tuple[str, str], list[float]], drags: dict[str, list[float]]) -> None:
    """One row for each view, slowest first."""
    median = {view: statistics.median(taken) for view, taken in times.items()}
    rows: list[dict[str, Any]] = []
    for name in (
        name for name, image in sorted(median, key=lambda v: -median[v]) if image == "camera"
    ):
        usual, large = median[name, "camera"], median.get((name, "large"))
        rows.append(
            {
                "view": name,
                "median, ms": round(usual),
                "95th percentile, ms": round(np.percentile(times[name, "camera"], 95)),
                "times faster than interact": median["interact", "camera"] / usual,
                "times faster than ipympl": median["ipympl", "camera"] / usual,
                "time at 12 megapixels ÷ time at 512 × 512": large and large / usual,
                "wait after a drag ÷ median": statistics.median(drags[name]) / (large or usual)
                if name in drags
                else None,
            }
        )
    each, headline = ROUNDS.count("long") * PRESSES, len(ROUNDS) * PRESSES
    report(f"Key press to picture: {each} presses, {headline} for hl.explore and its peers", rows)
