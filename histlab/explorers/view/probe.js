// The hover state: a pixel, or a range of levels. It is worked out with no message to Python.

/** @import {Bars, Frame} from "./types.js" */
import { read } from "./pixels.js";

/** The bar that holds a level, or -1. @param {Bars} bars @param {number} level */
export const barAt = (bars, level) =>
  bars.left.findIndex((left, i) => left - 1e-4 <= level && level < bars.right[i] - 1e-4);

export class Probe {
  /** @type {{shape: number[], place: number[]} | null} */
  pixel = null;
  /** @type {{of: number, ends: number[], range: number[]} | null} */
  brush = null;
  /** @type {Map<number, ReturnType<typeof read>>} the pixel in each picture, by its panel */
  hovered = new Map();

  /** @param {number} of a picture's panel @param {number[]} ends */
  setBrush(of, ends) {
    this.brush = ends.length ? { of, ends, range: [Math.min(...ends), Math.max(...ends)] } : null;
  }

  /** @param {Frame} frame */
  read(frame) {
    this.hovered.clear();
    frame.panels.forEach((panel, index) => {
      if (this.pixel && panel.kind === "picture" && `${panel.shape}` === `${this.pixel.shape}`) {
        this.hovered.set(index, read(panel, this.pixel.place));
      }
    });
  }

  /** What it has found, in words; or nothing. @param {Frame} frame */
  words(frame) {
    const [first] = this.hovered.values();
    if (first) {
      const where = `Row ${first.row}, column ${first.column}.`;
      return `${where} ${this.#hoverText(frame) || this.#levels(frame)}`;
    }
    if (!this.brush) return "";
    const { title } = frame.panels[this.brush.of];
    const [low, high] = this.brush.range;
    return `Lit: levels ${low} to ${high} of “${title}”. Click the histogram to put them out.`;
  }

  /** @param {Frame} frame */
  #levels(frame) {
    const parts = [...this.hovered].map(([index, { levels, draft }]) => {
      return `${frame.panels[index].title}: ${draft ? "about " : ""}${levels.join(", ")}`;
    });
    return parts.join("; ");
  }

  /** @param {Frame} frame */
  #hoverText(frame) {
    const maps = frame.panels.flatMap((panel) => (panel.kind === "chart" && panel.maps) || []);
    const marks = frame.panels.flatMap((panel) => panel.marks);
    /** @type {Record<string, number>} */
    const found = {};
    ["old", "new"].forEach((name, i) => {
      const bars = marks.find((mark) => mark.kind === "bars" && mark.of === maps[i]);
      found[name] = this.hovered.get(maps[i])?.levels[0] ?? 0;
      if (bars?.kind !== "bars") return;
      found[`${name}_bar`] = Number(bars.heights[barAt(bars, found[name])]?.toPrecision(2));
    });
    return frame.hoverText.replace(/\{(\w+)\}/g, (_, name) => String(found[name]));
  }
}
