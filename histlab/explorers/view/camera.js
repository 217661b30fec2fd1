// The part of an image that is in view. Pictures of one shape share it.

/** @import {Box} from "./types.js" */
import { clamp } from "./dom.js";
import { aspectOf } from "./layout.js";

const FEWEST = 6; // pixels across the frame

export class Camera {
  zoom = 1;
  /** @type {Box | null} the box that was dragged on it */
  region = null;

  /** @param {number[]} shape */
  constructor(shape) {
    const aspect = aspectOf(shape);
    const width = Math.max(shape[1], shape[0] * aspect);
    this.shape = shape;
    this.frame = [width / aspect, width];
    this.most = Math.max(Math.max(...this.frame) / FEWEST, 1);
    this.corner = [0, 0];
  }

  /** How many rows and columns are in view. */
  get span() {
    return this.shape.map((length, axis) => Math.min(length, this.frame[axis] / this.zoom));
  }

  /** As a plot's scales, on which a pixel's centre is a whole number. */
  get seen() {
    const [top, left] = this.corner.map((edge) => edge - 0.5);
    const [rows, columns] = this.span;
    return { x: { low: left, high: left + columns }, y: { low: top + rows, high: top } };
  }

  /** @returns {Box} */
  get box() {
    const [top, left] = this.corner;
    const [rows, columns] = this.span;
    return [Math.floor(top), Math.floor(left), Math.ceil(top + rows), Math.ceil(left + columns)];
  }

  /** Zoom by a factor, about a point that is given in fractions of the frame. @param {number} factor */
  zoomBy(factor, about = [0.5, 0.5]) {
    const [across, down] = about;
    const before = this.span;
    this.zoom = clamp(this.zoom * factor, 1, this.most);
    const [rows, columns] = this.span;
    this.moveBy(down * (before[0] - rows), across * (before[1] - columns));
  }

  /** @param {number[]} rowsAndColumns */
  moveBy(...rowsAndColumns) {
    const { span, shape } = this;
    this.corner = this.corner.map((n, i) => clamp(n + rowsAndColumns[i], 0, shape[i] - span[i]));
  }

  /** Move as little as brings a pixel into view. @param {number[]} pixel */
  reveal(pixel) {
    const { span } = this;
    this.moveBy(
      ...this.corner.map((edge, i) => clamp(edge, pixel[i] + 1 - span[i], pixel[i]) - edge),
    );
  }

  /** The pixel at a plot's x and y, as a row and a column. @param {number[]} point */
  pixelAt([x, y]) {
    return [y, x].map((at, axis) => clamp(Math.round(at), 0, this.shape[axis] - 1));
  }
}
