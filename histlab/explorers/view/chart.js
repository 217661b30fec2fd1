// A chart: its axes and legend, a brush on its histogram, and a hovered pixel's way through it.

/** @import {Bars, Chart, Place} from "./types.js" */
/** @import {View} from "./view.js" */
import { add, addSvg, clamp, follow, onKey, put, set, watcher, write } from "./dom.js";
import { Knobs } from "./knobs.js";
import { TITLE } from "./layout.js";
import { Sheet } from "./pixels.js";
import { Plot, themed } from "./plot.js";
import { barAt } from "./probe.js";

const LETTER = 7; // about the width of a digit

export class ChartTile {
  #backdropChanged = watcher();

  /** @param {View} view @param {number} index */
  constructor(view, index) {
    this.view = view;
    this.index = index;
    const { title, x, y, backdrop } = this.chart;
    const label = `${title}: ${y.name} against ${x.name}`;
    this.element = add(view.panels, "div", "tile", { role: "group", "aria-label": label });
    this.title = write(add(this.element, "div", "title"), title);
    this.axes = addSvg(this.element, "svg", { class: "histlab-axes" });
    this.plot = Object.assign(new Plot(this.element), { x, y });
    set(this.plot.canvas, { "aria-label": title }).hidden = !backdrop;
    this.brush = addSvg(this.plot.overlay, "path", { class: "histlab-brush" });
    this.way = addSvg(this.plot.overlay, "path", { class: "histlab-way" });
    this.#legend();
    this.knobs = new Knobs(view, this.plot, index);
    this.plot.element.addEventListener("pointerdown", (event) => {
      if (!event.button && !this.knobs.take(event) && this.counted) this.#dragBrush(event);
    });
    if (this.counted) {
      const about = `${title}. Arrow keys light up a level's pixels, and with Shift a range's.`;
      set(this.plot.element, { tabindex: 0, role: "group", "aria-label": about });
      onKey(this.plot.element, (event, arrow) => this.#key(event, arrow));
    }
  }

  get chart() {
    return /** @type {Chart} */ (this.view.frame.panels[this.index]);
  }

  /** The bars that count a picture's levels, if there are any. */
  get counted() {
    return /** @type {Bars | undefined} */ (
      this.chart.marks.find((mark) => mark.kind === "bars" && mark.of !== null)
    );
  }

  /** @param {Place} place */
  place(place) {
    const { ticks, square, x, y } = this.chart;
    const k = this.view.textScale;
    const left = k * (26 + LETTER * Math.max(0, ...ticks.y.map(([, label]) => label.length)));
    let [width, height] = [place.width - left - 12, place.height - TITLE - 38 * k];
    if (square) width = height = Math.min(width, height);
    const spare = Math.floor(place.width - left - 12 - width) >> 1;
    put(this.element, { ...place, left: place.left + spare, width: place.width - spare });
    this.title.style.paddingLeft = `${Math.min(left, Math.max(place.width - 180 * k, 0))}px`;
    const { plot, axes } = this;
    plot.resize({ left, top: TITLE, width, height });
    axes.replaceChildren();
    const group = addSvg(axes, "g", { transform: `translate(${left},${TITLE})` });
    let lines = `M-0.5,0V${plot.height + 0.5}H${plot.width}`;
    let taken = -Infinity; // a label that would touch the last is left out
    for (const [value, label] of ticks.x) {
      const [at, half] = [plot.across(value), (k * LETTER * label.length) / 2];
      lines += `M${at},${plot.height}v4`;
      if (at - half < taken) continue;
      addSvg(group, "text", { x: at, y: plot.height + 13 * k }, label);
      taken = at + half;
    }
    taken = Infinity;
    for (const [value, label] of ticks.y) {
      const at = plot.down(value);
      lines += `M0,${at}h-4`;
      if (Math.abs(at - taken) < 13 * k) continue;
      addSvg(group, "text", { x: -7, y: at, class: "histlab-y-tick" }, label);
      taken = at;
    }
    addSvg(group, "path", { d: lines });
    addSvg(group, "text", { x: plot.width / 2, y: plot.height + 29 * k }, x.name);
    const upright = `translate(${9 * k - left},${plot.height / 2})rotate(-90)`;
    addSvg(group, "text", { transform: upright }, y.name);
  }

  draw() {
    const { chart, plot, counted } = this;
    const { brush, hovered } = this.view.probe;
    plot.draw(chart.marks);
    this.knobs.draw();
    this.#backdrop();
    const mine = brush && brush.of === counted?.of;
    const [low, high] = brush?.range ?? [];
    set(this.brush, {
      d: mine ? plot.box(low - 0.5, chart.y.low, high + 0.5, chart.y.high, 2) : "",
    });

    let way = "";
    const level = hovered.get(counted?.of ?? -1)?.levels[0];
    const bar = counted && level !== undefined ? barAt(counted, level) : -1;
    if (counted && bar >= 0) {
      const top = Math.min(counted.heights[bar], counted.top);
      const middle = plot.across((counted.left[bar] + counted.right[bar]) / 2);
      way += plot.box(counted.left[bar], 0, counted.right[bar], top, 1);
      way += `M${middle},${plot.down(top) - 4}l-4,-8h8z`;
    }
    const [old, now] = chart.maps?.map((index) => hovered.get(index)?.levels[0]) ?? [];
    if (old !== undefined && now !== undefined) {
      const [x, y] = [plot.across(old), plot.down(now)];
      way += `M${x},${plot.height}V${y}M${x},${y}H0l8,-4v8l-8,-4`;
    }
    set(this.way, { d: way });
  }

  #legend() {
    if (!this.chart.legend) return;
    const legend = add(this.plot.element, "div", "legend");
    for (const mark of this.chart.marks.filter((each) => each.label)) {
      const sign = mark.kind !== "line" ? "■" : mark.marker ? "●" : mark.dash === "-" ? "━" : "╍";
      const look = { "data-sign": sign, style: `--sign:${themed(mark.color)}` };
      write(add(legend, "span", "key", look), mark.label);
    }
  }

  #backdrop() {
    const layer = this.chart.backdrop;
    if (!layer || !this.#backdropChanged(layer.pixels)) return;
    const sheet = new Sheet(this.plot.canvas, layer.pixels.shape[1], layer.pixels.shape[0]);
    sheet.rows = sheet.rows.map((_, i) => i);
    sheet.columns = sheet.columns.map((_, i) => i);
    sheet.paint({ ...layer, box: [0, 0, sheet.rows.length, sheet.columns.length] });
    sheet.show();
  }

  /** @param {number[]} ends two levels, the second the one that last moved; or none */
  #setBrush(ends) {
    const { left, right, of } = /** @type {Bars} */ (this.counted);
    const [first, last] = [Math.ceil(left[0]), Math.ceil(right[right.length - 1]) - 1];
    const levels = ends.map((end) => clamp(Math.round(end), first, last));
    this.view.probe.setBrush(/** @type {number} */ (of), levels);
    this.view.repaint();
  }

  /** @param {PointerEvent} down */
  #dragBrush(down) {
    const [start] = this.plot.at(down);
    this.plot.element.focus({ preventScroll: true });
    follow(
      down,
      (event) => this.#setBrush([start, this.plot.at(event)[0]]),
      (dragged) => dragged || this.#setBrush([]),
    );
  }

  /** @param {KeyboardEvent} event @param {number[] | undefined} arrow */
  #key(event, arrow) {
    const { brush } = this.view.probe;
    const { left, right, of } = /** @type {Bars} */ (this.counted);
    if (event.key === "Escape" && brush) this.#setBrush([]);
    else if (arrow) {
      const middle = left[left.length >> 1];
      const [start, end] = brush?.of === of ? brush.ends : [middle, middle];
      const next = end + (arrow[0] - 8 * arrow[1]) * Math.max(right[0] - left[0], 1);
      this.#setBrush([event.shiftKey ? start : next, next]);
    } else return false;
    return true;
  }
}
