"""From a key press on a slider to the new picture on screen, in real JupyterLab and Chromium."""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import Page

import histlab as hl
from histlab import explorers
from tools.browser import CURRENT, chromium, command, jupyterlab, spot

from .common import photograph, report

PRESSES, DRAGS = 12, 2
# Short rounds of hl.explore and its peers, around two long ones of everything, so that all share
# the machine's moods.
ROUNDS = ["short", "long", "short", "long", "short"]
SET_UP = """
import ipywidgets as widgets, matplotlib.pyplot as plt, numpy as np
import histlab as hl
from histlab import explorers
camera, large, k = hl.load("camera"), hl.load("large.png"), np.arange(256)
camera_in_color, large_in_color = "astronaut", "large-color.png"
def gamma_slider():
    return widgets.FloatSlider(1, min=0.2, max=3, step=0.1)
"""
# The peers draw an image, its curve and its histogram, in a strip of 960 by 360 pixels.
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
    "a slider and a number": """
label, slider = widgets.Label(), gamma_slider()
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
widgets.VBox([slider, label])
""",
}
EXPLORE = "hl.explore(hl.gamma, {}, exponent=gamma_slider())"
# The slider to press where it is not the first: the one that asks for the most work.
HARDEST = {"classes": 1, "cooccurrence": 3, "density": 2, "local_threshold": 1}
IN_COLOR = ("color_strength", "back_projection")  # for which a gray image would be too easy
NO_SLIDER = {"any_curve": ".histlab-knob"}  # so the keys go to its pen
SETTINGS = {"classes": "classes=6, noise=20", "cooccurrence": "blur=4", "pairs": "u=2"}

# Records each key press and move of the mouse, and each new picture once it has been painted.
WATCH = """() => {
  window.seen = [];
  const painted = () => {  // from within a frame's callbacks, a message arrives after its paint
    const {port1, port2} = new MessageChannel();
    port1.onmessage = () => { seen.push(performance.now()); port1.close() };
    port2.postMessage(0);
  };
  const soonPainted = () => requestAnimationFrame(painted);
  addEventListener('keydown', e => { window.pressed = e.timeStamp; seen.length = 0 }, true);
  addEventListener('pointerup', e => { window.pressed = e.timeStamp }, true);
  document.addEventListener('load', soonPainted, true);
  const context = CanvasRenderingContext2D.prototype, draw = context.drawImage;
  context.drawImage = function (...given) { draw.apply(this, given); soonPainted() };
  new MutationObserver(painted).observe(document, {subtree: true, attributeFilter: ['data-frame']});
  window.watchLabel = label => new MutationObserver(soonPainted).observe(label, {childList: true});
}"""
# How many of the screen's frames begin between each event and the change that it makes to a part.
FEEDBACK = """([type, part]) => {
  window.waits = [];
  const done = (window.watching = new AbortController());
  let frames = 0, asked = null;
  const count = () => { frames++; if (!done.signal.aborted) requestAnimationFrame(count) };
  count();
  const heard = () => { asked ??= [frames, performance.now()] };
  addEventListener(type, heard, {capture: true, signal: done.signal});
  const changes = new MutationObserver(() => {
    if (asked) waits.push([frames - asked[0], performance.now() - asked[1]]);
    asked = null;
  });
  changes.observe(document.querySelector(part), {attributes: true, childList: true, subtree: true});
  done.signal.onabort = () => changes.disconnect();
}"""


def show(page: Page, code: str) -> None:
    """Put this code in the second cell, and run it."""
    page.evaluate(f"code => {CURRENT}.model.cells.get(1).sharedModel.setSource(code)", code.strip())
    page.evaluate(f"({CURRENT}).content.activeCellIndex = 1")
    command(page, "notebook:run-cell")
    page.locator(".noUi-handle, .histlab-knob").first.wait_for()
    page.wait_for_timeout(1200)
    page.locator(".widget-vbox > .widget-label").evaluate_all("all => all.forEach(watchLabel)")


def presses(page: Page, name: str, slider: str = ".noUi-handle") -> list[float]:
    """Milliseconds to the picture, for presses to and fro. The first two only warm up."""
    page.locator(NO_SLIDER.get(name, slider)).nth(HARDEST.get(name, 0)).focus()
    times, rng = [], np.random.default_rng(0)
    for press in range(PRESSES + 2):
        page.keyboard.press("ArrowRight" if press % 2 else "ArrowLeft")
        page.wait_for_function("seen.length", polling=20)
        times.append(page.evaluate("seen[0] - pressed"))
        time.sleep(rng.uniform(0.1, 0.15))  # uneven, so as not to fall in step with the screen
    return times[2:]


def after_a_drag(page: Page, knob: str) -> float:
    """Milliseconds from the end of a two-second drag to the last picture."""
    x, y = spot(page.locator(knob).first)
    track = page.locator(".slider" if "noUi" in knob else ".histlab-plot:has(.histlab-knob)").first
    page.mouse.move(x, y)
    page.mouse.down()
    started = time.monotonic()
    (left, top), (right, bottom) = spot(track, 0, 0), spot(track, 1, 1)
    while (elapsed := time.monotonic() - started) < 2:
        along = 0.5 + 0.45 * np.sin(2 * np.pi * elapsed)
        page.mouse.move(left + along * (right - left), top + along * (bottom - top))
    page.mouse.up()
    page.wait_for_timeout(700)
    return float(max(page.evaluate("seen.at(-1) - pressed"), 0))


def feedback(page: Page) -> None:
    """Hover, divider and zoom, which the page answers by itself, on the large photograph."""
    show(page, "explorers.breakpoints(large)")
    canvas, rows = page.locator(".histlab-picture canvas"), []
    path = [spot(canvas, across, 0.3) for across in np.linspace(0.55, 0.95, 40)]
    for name, event, part in [
        ("hover", "pointermove", ".histlab-hint"),
        ("divider", "pointermove", ".histlab-divider"),
        ("zoom", "keydown", ".histlab-picture .histlab-plot"),
    ]:
        page.mouse.move(*spot(page.locator(".histlab-divider")))
        page.mouse.down() if name == "divider" else canvas.focus()
        page.wait_for_timeout(200)
        page.evaluate(FEEDBACK, [event, part])
        for i, point in enumerate(path):
            page.keyboard.press("+-"[i % 2]) if name == "zoom" else page.mouse.move(*point)
            page.wait_for_timeout(120)
        frames, times = np.transpose(page.evaluate("(watching.abort(), waits)"))
        page.mouse.up()
        rows.append(
            {
                "feedback": name,
                "most screen frames": int(max(frames)),
                "median, ms": np.median(times),
            }
        )
    report("From the page's hearing of an event to its drawing, 40 times each", rows)


def views(names: tuple[str, ...]) -> dict[tuple[str, str], str]:
    """The code of every view, by its name and its image."""
    found = {}
    for name in names or [n for n in dir(explorers) if n != "explore"]:
        takes_one = getattr(explorers, name).__code__.co_argcount
        for image in ("camera", "large") if takes_one else ("",):
            given = f"{image}_in_color" if name in IN_COLOR else image
            code = f"e = explorers.{name}({given})\ne.set({SETTINGS.get(name, '')})\ne"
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
        enlarged = Image.fromarray(hl.load("coffee", color=True)).resize((4000, 3000))
        hl.save(lab.folder / "data/large-color.png", np.asarray(enlarged))
        for round_, length in enumerate(ROUNDS):
            name = lab.write(f"round-{round_}.ipynb", [SET_UP, ""])
            with lab.open(b, name, 1366, 900) as page:
                page.evaluate(WATCH)
                command(page, "notebook:run-all-cells")
                for (name, image), code in views(names).items():
                    if length == "short" and name not in ("hl.explore", *PEERS):
                        continue
                    print(f"round {round_ + 1}: {name}, {image}", file=sys.stderr)
                    show(page, code)
                    times[name, image] += presses(page, name)
                    largest = image == "large" or (name, "large") not in times
                    if length == "long" and largest and name not in PEERS:
                        knob = NO_SLIDER.get(name, ".noUi-handle")
                        waits = (after_a_drag(page, knob) for _ in range(DRAGS))
                        drags.setdefault(name, []).extend(waits)
                if round_ == len(ROUNDS) - 1:
                    feedback(page)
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
                "round trips": usual / median["a slider and a number", "camera"],
                "times faster than interact": median["interact", "camera"] / usual,
                "time at 12 megapixels ÷ time at 512 × 512": large and large / usual,
                "wait after a drag ÷ median": statistics.median(drags[name]) / (large or usual)
                if name in drags
                else None,
            }
        )
    each, headline = ROUNDS.count("long") * PRESSES, len(ROUNDS) * PRESSES
    report(f"Key press to picture: {each} presses, {headline} for hl.explore and its peers", rows)
