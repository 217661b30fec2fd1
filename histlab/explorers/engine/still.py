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
from ...plots.colors import GRAY, INK, ORANGE, RED
from ...plots.outputs import PIXELS
from ...plots.style import encoded, fonts, thicken_spikes
from .marks import Data

HEIGHT, TOP, ROOM = 560, 44, 464  # pixels: of it all, of the heading, and of the panels
TINTS = np.array([[0, 0, 0], [230, 159, 0], [86, 180, 233]])
KNOB, RING = {"mfc": ORANGE, "mec": INK, "ms": 8}, {"mfc": "none", "mec": ORANGE, "ms": 14}
Box: TypeAlias = tuple[float, float, float, float]  # left, top, width, height


def still(frame: Data, kind: str, scale: int = 1, caption: str = "", **options: Any) -> bytes:
    """The bytes of an image file."""
    canvas = FigureCanvasAgg(figure(frame, caption))
    canvas.figure.set_dpi(100 * scale)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas.draw()
    return encoded(
        Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), kind, **options
    )


def figure(frame: Data, caption: str = "") -> Figure:
    """The controls' values, the panels as the view lays them out, and the readout."""
    sheet = Figure((PIXELS / 100, HEIGHT / 100), 100)

    def write(x: float, y: float, text: str, size: float = 9, **look: Any) -> None:
        text = text if len(text) <= 140 else f"{text[:120]}…{text[-15:]}"
        place = x / PIXELS, 1 - y / HEIGHT
        sheet.text(*place, text, size=size, family=fonts(), parse_math=False, **look)

    write(6, 15, frame["heading"][:60], weight="bold")
    write(PIXELS - 6, 15, caption, ha="right", style="italic")
    write(6, 34, frame["settings"], color="#555")
    write(6, TOP + ROOM + 22, frame["readout"], 10 if len(frame["readout"]) < 115 else 8.5)
    write(6, TOP + ROOM + 43, frame["remark"], color="#555")
    for indices, box in _boxes(frame["layout"]):
        panels = [frame["panels"][i] for i in indices]
        if panels[0]["kind"] == "chart":
            left, top, width, height = box
            ax = _axes(sheet, (left + 62, top + 22, width - 72, height - 64))
            ax.set_title(panels[0]["title"], size=10, loc="left", pad=4, parse_math=False)
            draw_chart(ax, panels[0])
        else:
            _pictures(sheet, panels, box, frame["divider"])
    return sheet


def _boxes(layout: Data) -> list[tuple[list[int], Box]]:
    """The layout in pixels. Two image panels under a divider share a box."""
    main, left = layout["main"], 0
    boxes: list[tuple[list[int], Box]] = []
    if main:
        left = PIXELS // 2 if layout["grid"] else PIXELS
        groups = [[i] for i in main] if layout["stacked"] else [main]
        height = ROOM / len(groups)
        boxes += [(group, (0, TOP + n * height, left, height)) for n, group in enumerate(groups)]
    for cell in layout["grid"]:
        x, width = (cell[name] * (PIXELS - left) for name in ("left", "width"))
        y, height = (cell[name] * ROOM for name in ("top", "height"))
        boxes.append(([cell["panel"]], (left + x, TOP + y, width, height)))
    return boxes


def _axes(sheet: Figure, box: Box) -> Axes:
    left, top, width, height = map(round, box)
    place = left / PIXELS, 1 - (top + height) / HEIGHT, width / PIXELS, height / HEIGHT
    return sheet.add_axes(place)


def draw_chart(ax: Axes, chart: Data) -> None:
    """Draw a frame's chart, but for its title."""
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
    _marks(ax, chart)
    _handles(ax, chart)
    if chart["legend"]:
        small: Data = {"fontsize": 8, "handlelength": 1.2, "columnspacing": 0.8, "ncols": 4}
        ax.legend(loc="upper left", frameon=False, borderaxespad=0, **small)


def _marks(ax: Axes, panel: Data) -> None:
    for mark in panel["marks"]:
        {"line": _line, "bars": _bars, "words": _words}[mark["kind"]](ax, mark)


def _handles(ax: Axes, panel: Data) -> None:
    for handle in (handle for handle in panel["handles"] if handle["text"]):
        look: Data = RING if handle["reach"] == "hover" else KNOB
        ax.plot(handle["x"], handle["y"], "o", **look)


def _pictures(sheet: Figure, pictures: list[Data], box: Box, split: float) -> None:
    """The part that is in view. The second image covers the first from the divider on."""
    top, left, bottom, right = pictures[0]["in_view"] or pictures[0]["whole"]["box"]
    zoom = min((box[2] - 10) / (right - left), (box[3] - 24) / (bottom - top))
    size = max(zoom * (right - left), 8), max(zoom * (bottom - top), 8)
    ax = _axes(sheet, (box[0] + 6, box[1] + 22, *size))
    divider = left - 0.5 + split * (right - left)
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
    for picture in pictures:
        _marks(ax, picture)
        if picture is not pictures[-1]:
            for line in ax.lines:
                line.set_clip_path(Rectangle((0, 0), split, 1, transform=ax.transAxes))
        _handles(ax, picture)


def _rgb(layer: Data) -> Array:
    levels, table = layer["pixels"], layer["table"]
    if table is not None:
        levels = table[levels] if table.ndim == 1 else table[levels, [0, 1, 2]]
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
        words = f"box ÷ {bars['shrunk']}" if bars["shrunk"] > 1 else ""
        ax.text(0.5, 0.95, words, color=RED, size=8, ha="center", transform=ax.transAxes)
    if len(bars["heights"]) > 64:
        thicken_spikes(ax, x[[0, -1]], np.minimum(bars["heights"], bars["top"]), bars["color"])
    cut = (bars["left"] + bars["right"])[bars["bottom"] + bars["heights"] > bars["top"]] / 2
    ax.plot(cut, np.full(len(cut), 0.97 * bars["top"]), "^", color=INK, markersize=4)


def _words(ax: Axes, words: Data) -> None:
    for x, y, text in zip(words["x"], words["y"], words["texts"]):
        ax.text(x, y, text, color=words["color"], size=9, ha="center", va="center")
