// A rectangle with a scale along each side, and the marks on it, in SVG.

/** @import {Bars, Line, Mark, Place} from "./types.js" */
import { add, addSvg, put, set, watcher } from "./dom.js";

/** Ink and the darker colours follow the theme. @type {Record<string, string>} */
const THEMED = {
  "#222222": "currentColor",
  "#0072B2": "var(--histlab-blue)",
  "#B4B4B4": "var(--histlab-gray)",
};
/** @type {Record<string, string>} */
const DASHES = { "--": "7 4", "-.": "8 3 2 3", ":": "2 3" };
const END_BAR = 5; // pixels

/** @param {string} color */
export const themed = (color) => THEMED[color] ?? color;

export class Plot {
  width = 1;
  height = 1;
  x = { low: 0, high: 1 };
  y = { low: 0, high: 1 };
  /** @type {{group: SVGGElement, changed: ReturnType<typeof watcher>}[]} */
  drawn = [];

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.element = add(parent, "div", "plot");
    this.canvas = add(this.element, "canvas", "canvas", { role: "img" });
    this.svg = addSvg(this.element, "svg", { class: "histlab-marks", "aria-hidden": "true" });
    this.marks = addSvg(this.svg, "g");
    // Apart from the marks, so that a hover repaints nothing else.
    this.overlay = addSvg(this.element, "svg", { class: "histlab-overlay", "aria-hidden": "true" });
  }

  /** @param {Place} place */
  resize(place) {
    this.width = Math.max(Math.round(place.width), 8);
    this.height = Math.max(Math.round(place.height), 8);
    const corner = { left: Math.round(place.left), top: Math.round(place.top) };
    put(this.element, { ...corner, width: this.width, height: this.height });
  }

  /** All that decides where a point is drawn. */
  get scale() {
    return [this.width, this.height, this.x.low, this.x.high, this.y.low, this.y.high];
  }

  /** @param {number} x */
  across(x) {
    return tidy(((x - this.x.low) / (this.x.high - this.x.low)) * this.width);
  }

  /** @param {number} y */
  down(y) {
    return tidy(((this.y.high - y) / (this.y.high - this.y.low)) * this.height);
  }

  /** How far across and down the pointer is, from 0 to 1. @param {MouseEvent} event */
  fractions(event) {
    const box = this.element.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  }

  /** The pointer's x and y. @param {MouseEvent} event */
  at(event) {
    const [across, down] = this.fractions(event);
    const { x, y } = this;
    return [x.low + across * (x.high - x.low), y.high - down * (y.high - y.low)];
  }

  /** A path around a box. @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1 */
  box(x0, y0, x1, y1, least = 0) {
    const [left, right] = widened(this.across(x0), this.across(x1), least);
    const [top, bottom] = widened(this.down(y0), this.down(y1), least);
    return `M${left},${top}H${right}V${bottom}H${left}Z`;
  }

  /** Redraw those that have changed. @param {Mark[]} marks */
  draw(marks) {
    marks.forEach((mark, i) => {
      this.drawn[i] ??= { group: addSvg(this.marks, "g"), changed: watcher() };
      const { group, changed } = this.drawn[i];
      if (!changed(...this.scale, ...Object.values(mark).flat())) return;
      set(group, { style: `color:${themed(mark.color)}`, opacity: mark.alpha }).replaceChildren();
      if (mark.kind === "line") this.#line(group, mark);
      else if (mark.kind === "bars") this.#bars(group, mark);
      else {
        mark.texts.forEach((text, j) => {
          addSvg(group, "text", { x: this.across(mark.x[j]), y: this.down(mark.y[j]) }, text);
        });
      }
    });
  }

  /** @param {SVGGElement} group @param {Line} line */
  #line(group, line) {
    let path = "";
    let dots = "";
    line.x.forEach((x, i) => {
      if (Number.isNaN(x + line.y[i])) return;
      const point = `${this.across(x)},${this.down(line.y[i])}`;
      path += (Number.isNaN(line.x[i - 1] + line.y[i - 1]) ? "M" : "L") + point;
      if (line.marker) dots += `M${point}h0.01`;
    });
    if (line.dash === "->") path += this.#arrowHead(line);
    const dashes = { "stroke-dasharray": DASHES[line.dash] ?? "none" };
    const stroke = (/** @type {string} */ d, /** @type {number} */ width, more = {}) =>
      addSvg(group, "path", { class: "histlab-line", d, "stroke-width": width, ...more });
    if (line.dash) stroke(path, 1.2 * line.linewidth, dashes);
    if (line.marker) stroke(dots, line.markersize * (line.marker === "o" ? 1.4 : 0.7));
  }

  /** @param {Line} line */
  #arrowHead(line) {
    const [x0, x1] = [...line.x].map((x) => this.across(x));
    const [y0, y1] = [...line.y].map((y) => this.down(y));
    const back = Math.atan2(y0 - y1, x0 - x1);
    const towards = (/** @type {number} */ turn) =>
      `${8 * Math.cos(back + turn)},${8 * Math.sin(back + turn)}`;
    // It stops short of its end, where there is a knob.
    const barbs = [0.6, -0.6].map((turn) => `M${x1},${y1}m${towards(0)}l${towards(turn)}`);
    return Math.hypot(x1 - x0, y1 - y0) < 12 ? "" : barbs.join("");
  }

  /** @param {SVGGElement} group @param {Bars} bars */
  #bars(group, bars) {
    addSvg(group, "path", { class: "histlab-bars", d: this.#outline(bars, bars.heights) });
    if (bars.region) {
      addSvg(group, "path", { class: "histlab-region", d: this.#outline(bars, bars.region) });
      const above = { x: this.width / 2, y: 6, fill: "#d55e00" };
      if (bars.shrunk > 1) addSvg(group, "text", above, `box ÷ ${bars.shrunk}`);
    }
    let [cut, last] = ["", -Infinity];
    bars.heights.forEach((height, i) => {
      const x = this.across((bars.left[i] + bars.right[i]) / 2);
      if (bars.bottom + height <= bars.top || x - last < 9) return;
      cut += `M${x},${this.down(bars.top) - 8}l4,7h-8z`;
      last = x;
    });
    if (cut) addSvg(group, "path", { class: "histlab-cut", d: cut });
  }

  /** Bars that touch are one shape, which leaves no hairlines. @param {Bars} bars @param {Float32Array} heights */
  #outline(bars, heights) {
    const floor = this.down(bars.bottom);
    let path = "";
    let edge = Number.NaN;
    heights.forEach((height, i) => {
      let left = this.across(bars.left[i]);
      let right = this.across(bars.right[i]);
      // Clipped pixels pile up in the end bars, so those grow outwards until they can be seen.
      const thin = heights.length > 64 && height > bars.top / 4;
      if (thin && i === 0) left = Math.min(left, right - END_BAR);
      if (thin && i === heights.length - 1) right = Math.max(right, left + END_BAR);
      if (!(Math.abs(left - edge) < 0.11)) path += `${i ? `V${floor}` : ""}M${left},${floor}`;
      edge = right;
      path += `V${this.down(Math.min(bars.bottom + height, bars.top))}H${edge}`;
    });
    return path && `${path}V${floor}`;
  }
}

/** Short paths are quicker to read. @param {number} value */
const tidy = (value) => Math.round(value * 10) / 10;

/** @param {number} a @param {number} b @param {number} least */
function widened(a, b, least) {
  const half = Math.max(Math.abs(b - a), least) / 2;
  return [(a + b) / 2 - half, (a + b) / 2 + half];
}
