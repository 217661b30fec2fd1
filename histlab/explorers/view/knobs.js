// A panel's handles, for mouse, finger and keys. Python decides what a move means.

/** @import {Handle} from "./types.js" */
/** @import {Plot} from "./plot.js" */
/** @import {View} from "./view.js" */
import { add, clamp, follow, mayScroll, onKey, set } from "./dom.js";

const NEAR = 12; // pixels

export class Knobs {
  /** @type {{index: number, point: number[]} | null} a knob stays under the hand that holds it */
  #held = null;
  #strokes = 0;

  /** @param {View} view @param {Plot} plot @param {number} panel */
  constructor(view, plot, panel) {
    this.view = view;
    this.plot = plot;
    this.panel = panel;
    this.elements = this.handles.map((handle, index) => {
      const knob = add(plot.element, "div", `knob histlab-${handle.reach}`, {
        role: "slider",
        tabindex: 0,
        "aria-label": handle.label,
        "aria-orientation": handle.axes === "y" ? "vertical" : "horizontal",
        "data-axes": handle.axes,
      });
      knob.addEventListener("pointerdown", (event) => event.button || this.#drag(event, index));
      onKey(knob, (event, arrow) => this.#key(event, arrow, index));
      return knob;
    });
    const hovered = this.handles.findIndex((handle) => handle.reach === "hover");
    if (hovered >= 0) this.#followHover(hovered);
    if (this.handles.some((handle) => handle.reach !== "near")) {
      plot.element.classList.add("histlab-grabs");
    }
  }

  get handles() {
    return this.view.frame.panels[this.panel].handles;
  }

  draw() {
    const { plot } = this;
    this.handles.forEach((handle, index) => {
      const held = this.#held?.index === index ? this.#held.point : null;
      const x = plot.across(held && handle.axes !== "y" ? held[0] : handle.x);
      const y = plot.down(held && handle.axes !== "x" ? held[1] : handle.y);
      const [left, top] = [clamp(x, 0, plot.width), clamp(y, 0, plot.height)];
      const outside = !held && Math.hypot(x - left, y - top) > 1;
      const along = handle.axes === "y" ? "y" : "x";
      const { low, high } = this.view.frame.panels[this.panel][along];
      set(this.elements[index], {
        style: `translate:${left}px ${top}px;visibility:${outside ? "hidden" : "visible"}`,
        "aria-valuenow": handle[along],
        "aria-valuemin": Math.min(low, high),
        "aria-valuemax": Math.max(low, high),
        "aria-valuetext": handle.text,
      });
    });
  }

  /** Give a press on the panel to the nearest knob that can reach it. @param {PointerEvent} event */
  take(event) {
    const index = this.#nearest(event);
    if (index >= 0) this.#drag(event, index);
    return index >= 0;
  }

  /** As a click on the panel. @param {PointerEvent} event */
  tap(event) {
    const index = this.#nearest(event);
    if (index >= 0) this.#send("drag", index, { path: [this.plot.at(event)] });
  }

  /** @param {PointerEvent} event */
  #nearest(event) {
    const { plot } = this;
    const [x, y] = plot.at(event);
    const distances = this.handles.map((handle) => {
      const across = plot.across(handle.x) - plot.across(x);
      const down = handle.axes === "xy" ? plot.down(handle.y) - plot.down(y) : 0;
      const distance = Math.hypot(across, down);
      return handle.reach === "near" && distance > NEAR ? Infinity : distance;
    });
    const least = Math.min(...distances);
    return least === Infinity ? -1 : distances.indexOf(least);
  }

  /** @param {PointerEvent} down @param {number} index */
  #drag(down, index) {
    const { plot, view } = this;
    const stroke = ++this.#strokes;
    const { x, y, reach } = this.handles[index];
    // A knob that is taken by its edge does not jump.
    const onKnob = down.target === this.elements[index] && reach !== "hover";
    const start = plot.at(down);
    const offset = onKnob ? [x - start[0], y - start[1]] : [0, 0];
    let last = start.map((n, i) => n + offset[i]);
    const moved = (/** @type {PointerEvent} */ event) => {
      const point = plot.at(event).map((n, i) => n + offset[i]);
      this.#held = { index, point };
      this.#send("drag", index, { stroke, path: [last, point] });
      last = point;
      view.repaint();
    };
    this.elements[index].focus({ preventScroll: true });
    const waits = mayScroll(down);
    if (!onKnob && !waits) moved(down);
    follow(down, moved, (dragged) => {
      if (waits && !dragged) moved(down);
      this.#held = null;
      view.repaint();
    });
  }

  /** @param {number} index */
  #followHover(index) {
    const { element } = this.plot;
    element.addEventListener("pointermove", (event) => {
      if (!event.buttons) this.#send("hover", index, { path: [this.plot.at(event)] });
    });
    element.addEventListener("pointerleave", () => this.#send("leave", index, {}));
  }

  /** @param {KeyboardEvent} event @param {number[] | undefined} arrow @param {number} index */
  #key(event, arrow, index) {
    const { axes } = this.handles[index];
    const end = { Home: -1e6, End: 1e6 }[event.key];
    if (!arrow && !end) return false;
    const [right, down] = arrow?.map((n) => n * (event.shiftKey ? 10 : 1)) ?? [end ?? 0, 0];
    const upwards = Math.sign(this.plot.y.high - this.plot.y.low);
    const both = right - down; // a knob with one axis takes all four arrows
    const by = { x: [both, 0], y: [0, both] }[axes] ?? [right, -down * upwards];
    this.#send("key", index, { by });
    return true;
  }

  /** @param {string} type @param {number} handle @param {object} more */
  #send(type, handle, more) {
    this.view.send({ type, panel: this.panel, handle, ...more });
  }
}
