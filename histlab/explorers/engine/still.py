"""A frame as matplotlib paints it: what a saved notebook, a code host and nbval see."""

import warnings
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from ...levels import Array, round_half_up
from ...plots.colors import GRAY, INK, ORANGE
from ...plots.outputs import PIXELS
from ...plots.style import encoded, fonts
from .marks import Data
from .stage import Stage

HEIGHT, TOP, ROOM = 560, 44, 464  # pixels: of it all, of the heading, and of the panels
TINTS = np.array([[0, 0, 0], [230, 159, 0], [86, 180, 233]])
KNOB, RING = {"mfc": ORANGE, "mec": INK, "ms": 8}, {"mfc": "none", "mec": ORANGE, "ms": 14}
Box: TypeAlias = tuple[float, float, float, float]  # left, top, width, height


def still(stage: Stage, kind: str, scale: int = 1, caption: str = "", **options: Any) -> bytes:
    """The bytes of an image file."""
    canvas = FigureCanvasAgg(figure(stage, caption))
    canvas.figure.set_dpi(100 * scale)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas.draw()
    return encoded(
        Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), kind, **options
    )


def figure(stage: Stage, caption: str = "") -> Figure:
    """The controls' values, the panels as the view lays them out, and the readout."""
    frame, sheet = stage.describe(), Figure((PIXELS / 100, HEIGHT / 100), 100)

    def write(x: float, y: float, text: str, size: float = 9, **look: Any) -> None:
        text = text if len(text) <= 140 else f"{text[:120]}…{text[-15:]}"
        place = x / PIXELS, 1 - y / HEIGHT
        sheet.text(*place, text, size=size, family=fonts(), parse_math=False, **look)

    write(6, 15, stage.heading[:60], weight="bold")
    write(PIXELS - 6, 15, caption, ha="right", style="italic")
    write(6, 34, stage.settings, color="#555")
    write(6, TOP + ROOM + 22, frame["readout"], 10 if len(frame["readout"]) < 115 else 8.5)
    write(6, TOP + ROOM + 43, frame["remark"], color="#555")
    for panels, box in _layout(frame["panels"]):
        if panels[0]["kind"] == "chart":
            ax = _chart(sheet, panels[0], box)
        else:
            ax = _pictures(sheet, panels, box, stage)
        for panel in panels:
            for mark in panel["marks"]:
                {"line": _line, "bars": _bars, "words": _words}[mark["kind"]](ax, mark)
            for line in ax.lines if panel is panels[0] and panels[1:] else ():
                line.set_clip_path(Rectangle((0, 0), stage.divider, 1, transform=ax.transAxes))
            for handle in (handle for handle in panel["handles"] if handle["text"]):
                look: Data = RING if handle["reach"] == "hover" else KNOB
                ax.plot(handle["x"], handle["y"], "o", **look)
        if panels[0].get("legend"):
            small: Data = {"fontsize": 8, "handlelength": 1.2, "columnspacing": 0.8, "ncols": 4}
            ax.legend(loc="upper left", frameon=False, borderaxespad=0, **small)
    return sheet


def _layout(panels: list[Data]) -> list[tuple[list[Data], Box]]:
    pictures = [i for i, panel in enumerate(panels) if panel["kind"] == "picture"]
    main = next(([i, i + 1] for i in pictures if panels[i]["under"]), pictures[:1])
    rest = [panel for i, panel in enumerate(panels) if i not in main]
    left = (PIXELS if not rest else 480) if main else 0
    placed: list[tuple[list[Data], Box]] = []
    if main[1:] and (shape := panels[main[0]]["shape"])[1] > 2.3 * shape[0]:  # both fit, stacked
        placed += [
            ([panels[i]], (0, TOP + n * ROOM / 2, left, ROOM / 2)) for n, i in enumerate(main)
        ]
    elif main:
        placed.append(([panels[i] for i in main], (0, TOP, left, ROOM)))
    alone = 2 if len(rest) == 2 and main else len(rest) % 2
    rows = [[panel] for panel in rest[:alone]]
    rows += [rest[i : i + 2] for i in range(alone, len(rest), 2)]
    top, total = float(TOP), sum(row[0]["weight"] for row in rows)
    for row in rows:
        width, height = (PIXELS - left) / len(row), ROOM * row[0]["weight"] / total
        placed += [([panel], (left + i * width, top, width, height)) for i, panel in enumerate(row)]
        top += height
    return placed


def _axes(sheet: Figure, box: Box) -> Axes:
    left, top, width, height = map(round, box)
    place = left / PIXELS, 1 - (top + height) / HEIGHT, width / PIXELS, height / HEIGHT
    return sheet.add_axes(place)


def _chart(sheet: Figure, chart: Data, box: Box) -> Axes:
    left, top, width, height = box
    ax = _axes(sheet, (left + 62, top + 22, width - 72, height - 64))
    x, y = chart["x"], chart["y"]
    if chart["backdrop"]:
        extent = x["low"], x["high"], y["low"], y["high"]
        ax.imshow(_rgb(chart["backdrop"]), extent=extent, aspect="auto", interpolation="nearest")
    for axis, name in ((ax.xaxis, "x"), (ax.yaxis, "y")):
        ticks = chart["ticks"][name]
        axis.set_ticks([tick[0] for tick in ticks], [tick[1] for tick in ticks])
        axis.set_label_text(chart[name]["name"], size=9)
        axis.labelpad = 2
    ax.set(xlim=(x["low"], x["high"]), ylim=(y["low"], y["high"]))
    ax.set_box_aspect(1 if chart["square"] else None)
    ax.spines[["top", "right"]].set_visible(chart["square"])
    ax.tick_params(labelsize=8)
    ax.set_title(chart["title"], size=10, loc="left", pad=4, parse_math=False)
    return ax


def _pictures(sheet: Figure, pictures: list[Data], box: Box, stage: Stage) -> Axes:
    """The part that is in view. The second picture covers the first from the divider on."""
    shown = next(p for p in stage.panels if getattr(p, "shape", None) == pictures[0]["shape"])
    top, left, bottom, right = (getattr(shown, "in_view", None) or pictures[0]["whole"]["box"])[:4]
    zoom = min((box[2] - 10) / (right - left), (box[3] - 24) / (bottom - top))
    size = max(zoom * (right - left), 8), max(zoom * (bottom - top), 8)
    ax = _axes(sheet, (box[0] + 6, box[1] + 22, *size))
    divider = left - 0.5 + stage.divider * (right - left)
    for picture, side in zip(pictures, ("left", "right")):
        layer = picture["close"] or picture["whole"]
        y0, x0, y1, x1 = np.subtract(layer["box"], 0.5)
        image = ax.imshow(_rgb(layer), extent=(x0, x1, y1, y0), interpolation="nearest")
        ax.set_title(picture["title"], size=10, loc=side, pad=4, parse_math=False)  # type: ignore[arg-type]
        if side == "right":
            cover = ax.axvspan(divider, right, visible=False)
            image.set_clip_path(cover)
            ax.axvspan(divider, divider, edgecolor="w", linewidth=1.5)
    ax.set(xlim=(left - 0.5, right - 0.5), ylim=(bottom - 0.5, top - 0.5), aspect="auto")
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set_color(GRAY)
    return ax


def _rgb(layer: Data) -> Array:
    levels = layer["pixels"] if layer["table"] is None else layer["table"][layer["pixels"]]
    rgb = np.atleast_3d(round_half_up(levels * (255 / layer["white"]))) * np.ones(3, np.uint8)
    if layer["lit"] is not None:
        rgb[layer["lit"] > 0] = TINTS[layer["lit"][layer["lit"] > 0]]
    return np.asarray(rgb, np.uint8)


def _line(ax: Axes, line: Data) -> None:
    look = {name: line[name] for name in ("color", "alpha", "label", "linewidth", "markersize")}
    ax.plot(line["x"], line["y"], line["marker"] + line["dash"].rstrip(">"), **look)


def _bars(ax: Axes, bars: Data) -> None:
    x = np.column_stack([bars["left"], bars["right"]]).repeat(2, axis=1).ravel()

    def outline(heights: Array) -> Array:
        y = np.minimum(bars["bottom"] + np.outer(heights, [0, 1, 1, 0]), bars["top"])
        touching = np.flatnonzero(np.isclose(bars["right"][:-1], bars["left"][1:]))
        y[touching, 3] = y[touching + 1, 0] = y[touching, 2]  # or hairlines would show
        return np.ravel(y)

    look = {name: bars[name] for name in ("color", "alpha", "label")}
    ax.fill(x, outline(bars["heights"]), linewidth=0, snap=False, **look)
    if bars["region"] is not None:
        ax.plot(x, outline(bars["region"]), "-", color=ORANGE, linewidth=1)
    cut = (bars["left"] + bars["right"])[bars["bottom"] + bars["heights"] > bars["top"]] / 2
    ax.plot(cut, np.full(len(cut), 0.97 * bars["top"]), "^", color=INK, markersize=4)


def _words(ax: Axes, words: Data) -> None:
    for x, y, text in zip(words["x"], words["y"], words["texts"]):
        ax.text(x, y, text, color=words["color"], size=9, ha="center", va="center")
