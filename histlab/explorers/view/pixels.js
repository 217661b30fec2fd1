// A layer's pixels on a canvas. Each is copied, never blended, so every gray on screen is a true one.

/** @import {Layer, ImagePanel} from "./types.js" */
/** @import {Plot} from "./plot.js" */

/** @param {number} r @param {number} g @param {number} b */
const rgba = (r, g, b) => (0xff000000 | (b << 16) | (g << 8) | r) >>> 0;
const TINTS = Uint32Array.of(0, rgba(230, 159, 0), rgba(86, 180, 233));
const UNCHANGED = new Uint8Array(3 * 256).map((_, i) => i / 3); // a LUT for each of R, G and B

/**
 * Which of a layer's rows (axis 0) or columns (1) stands for one of the image's; -1 if none.
 * @param {Layer} layer @param {number} axis @param {number} at
 */
function indexOf(layer, axis, at) {
  const [start, stop, many] = [layer.box[axis], layer.box[axis + 2], layer.pixels.shape[axis]];
  if (at < start || at >= stop) return -1;
  return Math.min(Math.ceil(((at - start) * many) / (stop - start)), many - 1);
}

/**
 * The nearest pixel that was sent: its true place, and its level or its R, G and B.
 * @param {ImagePanel} picture @param {number[]} place a row and a column
 */
export function read(picture, place) {
  const holds = (/** @type {Layer} */ layer) => place.every((n, i) => indexOf(layer, i, n) >= 0);
  const layer = picture.close && holds(picture.close) ? picture.close : picture.whole;
  const { box, pixels, table } = layer;
  const index = place.map((at, axis) => indexOf(layer, axis, at));
  const depth = pixels.shape[2] ?? 1;
  const first = (index[0] * pixels.shape[1] + index[1]) * depth;
  const stored = [...pixels.subarray(first, first + depth)].map(
    (n, i) => table?.[depth * n + i] ?? n,
  );
  const levels = stored.map((n) => n + layer.origin);
  const dark = (stored[1] ?? stored[0]) < 0.46 * layer.white;
  const [row, column] = index.map(
    (n, axis) => box[axis] + Math.floor((n * (box[axis + 2] - box[axis])) / pixels.shape[axis]),
  );
  const every = [0, 1].every((axis) => box[axis + 2] - box[axis] === pixels.shape[axis]);
  return { row, column, levels, dark, draft: layer.draft, every };
}

/** A canvas's pixels, and the part of the image that they show. */
export class Sheet {
  /** @param {HTMLCanvasElement} canvas @param {number} width @param {number} height */
  constructor(canvas, width, height) {
    Object.assign(canvas, { width, height });
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.image = new ImageData(width, height);
    this.out = new Uint32Array(this.image.data.buffer);
    this.rows = new Int32Array(height);
    this.columns = new Int32Array(width);
  }

  /** @param {Pick<Plot, "x" | "y">} seen */
  aim({ x, y }) {
    /** @param {Int32Array} places @param {number} from @param {number} to */
    const spread = (places, from, to) =>
      places.map((_, i) => Math.floor(from + 0.5 + ((i + 0.5) * (to - from)) / places.length));
    this.rows = spread(this.rows, y.high, y.low);
    this.columns = spread(this.columns, x.low, x.high);
  }

  /** @param {Layer} layer */
  covers(layer) {
    const [top, left, bottom, right] = layer.box;
    const { rows, columns } = this;
    const inRows = top <= rows[0] && rows[rows.length - 1] < bottom;
    return inRows && left <= columns[0] && columns[columns.length - 1] < right;
  }

  /** Paint a layer on the canvas's columns from..to. @param {Layer} layer */
  paint(layer, from = 0, to = this.columns.length) {
    const { out } = this;
    const { pixels, lit } = layer;
    const table = layer.table ?? UNCHANGED;
    const grays = pixels.shape[2] ? null : palette(layer, (n) => gray((n * 255) / layer.white));
    this.#sweep(layer, from, to, (start, source, columns, first, last) => {
      if (grays) {
        for (let x = first; x < last; x++) out[start + x] = grays[pixels[source + columns[x]]];
      } else {
        for (let x = first; x < last; x++) {
          const i = 3 * (source + columns[x]);
          const red = table[3 * pixels[i]];
          out[start + x] = rgba(red, table[3 * pixels[i + 1] + 1], table[3 * pixels[i + 2] + 2]);
        }
      }
      for (let x = first; lit && x < last; x++) {
        out[start + x] = TINTS[lit[source + columns[x]]] || out[start + x];
      }
    });
  }

  /** Light up the pixels whose levels in this layer lie in a range. @param {Layer} layer @param {number[]} range */
  light(layer, [low, high]) {
    const { out } = this;
    const { pixels, origin } = layer;
    const inside = palette(layer, (n) => Number(low <= n + origin && n + origin <= high));
    const tint = rgba(191, 100, 0); // and a quarter of the pixel's own gray
    this.#sweep(layer, 0, this.columns.length, (start, source, columns, first, last) => {
      for (let x = first; x < last; x++) {
        if (inside[pixels[source + columns[x]]]) {
          out[start + x] = tint + ((out[start + x] >>> 2) & 0x3f3f3f);
        }
      }
    });
  }

  show() {
    this.context.putImageData(this.image, 0, 0);
  }

  /**
   * @param {Layer} layer @param {number} from @param {number} to
   * @param {(start: number, source: number, columns: Int32Array, first: number, last: number) => void} row
   */
  #sweep(layer, from, to, row) {
    const columns = this.columns.map((at) => indexOf(layer, 1, at));
    let [first, last] = [from, to];
    while (first < last && columns[first] < 0) first++;
    while (first < last && columns[last - 1] < 0) last--;
    this.rows.forEach((at, y) => {
      const i = indexOf(layer, 0, at);
      if (i >= 0) row(y * columns.length, i * layer.pixels.shape[1], columns, first, last);
    });
  }
}

/** @param {number} value */
function gray(value) {
  const level = Math.min(Math.round(value), 255);
  return rgba(level, level, level);
}

/** For each value that the layer's pixels can have, something of its level. @param {Layer} layer @param {(level: number) => number} of */
function palette({ table, white }, of) {
  const byLevel = new Uint32Array(white + 1).map((_, level) => of(level));
  if (!table) return byLevel;
  const result = new Uint32Array(table.length);
  for (let i = 0; i < table.length; i++) result[i] = byLevel[table[i]];
  return result;
}
