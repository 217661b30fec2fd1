// One picture, or two under a divider: their pixels, their levels in print, and their marks.

/** @import {ImagePanel, Place} from "./types.js" */
/** @import {View} from "./view.js" */
import { add, addButton, addSvg, clamp, enlargement, put, set, watcher, write } from "./dom.js";
import { listen, listenToDivider } from "./gestures.js";
import { Knobs } from "./knobs.js";
import { aspectOf, TITLE } from "./layout.js";
import { read, Sheet } from "./pixels.js";
import { Plot } from "./plot.js";

const KEYS = "Arrow keys pick a pixel, and with Shift a box. Plus and minus zoom.";
const MOST_PIXELS = 2_200_000; // on one canvas, since each is worked out in every frame

export class ImageTile {
  #changed = watcher();
  #lookChanged = watcher();
  /** @type {Sheet | null} */ #sheet = null;

  /** @param {View} view @param {number[]} indices @param {boolean} main */
  constructor(view, indices, main) {
    this.view = view;
    this.indices = indices;
    this.main = main;
    const titles = this.pictures.map((picture) => picture.title);
    this.camera = view.cameraFor(this.pictures[0].shape);
    this.element = add(view.panels, "div", "tile histlab-picture");
    this.heading = add(this.element, "div", "heading");
    write(add(this.heading, "div", "title"), titles.join("  ◂ ▸  "));
    if (main) {
      addButton(this.heading, "−", () => this.zoomBy(1 / 2), "Zoom out");
      addButton(this.heading, "+", () => this.zoomBy(2), "Zoom in");
      addButton(this.heading, "Fit", () => this.zoomBy(0));
    }
    this.plot = new Plot(this.element);
    const label = `${titles.join(", then ") || view.frame.alt}. ${KEYS}`;
    set(this.plot.canvas, { tabindex: 0, "aria-label": label });
    this.numbers = addSvg(this.plot.svg, "g", { class: "histlab-levels" });
    this.region = addSvg(this.plot.overlay, "path", { class: "histlab-box" });
    this.cursor = addSvg(this.plot.overlay, "path", { class: "histlab-box" });
    this.divider = indices.length > 1 ? this.#addDivider() : null;
    this.knobs = indices.map((index) => new Knobs(view, this.plot, index));
    listen(this);
  }

  get pictures() {
    return this.indices.map((i) => /** @type {ImagePanel} */ (this.view.frame.panels[i]));
  }

  /** @param {Place} place */
  place(place) {
    const aspect = aspectOf(this.camera.shape);
    const width = Math.min(place.width, (place.height - TITLE) * aspect);
    put(this.element, place);
    this.heading.style.width = `${Math.max(width, Math.min(place.width, 330))}px`;
    this.plot.resize({ left: 0, top: TITLE, width, height: width / aspect });
    const { plot } = this;
    const most = Math.sqrt(MOST_PIXELS / (plot.width * plot.height));
    const density = Math.min(devicePixelRatio * enlargement(plot.element), most);
    const [across, down] = [plot.width, plot.height].map((n) => Math.round(n * density));
    this.#sheet = new Sheet(plot.canvas, across, down);
  }

  /** @param {number} factor @param {number[]} [about] */
  zoomBy(factor, about) {
    const { pixel } = this.view.probe;
    this.camera.zoomBy(factor, about);
    if (pixel && !about) this.camera.reveal(pixel.place);
    this.view.repaint();
  }

  draw() {
    const { plot, camera, view, pictures } = this;
    Object.assign(plot, camera.seen);
    plot.element.classList.toggle("histlab-zoomed", camera.zoom > 1);
    this.#paint();
    plot.draw(pictures.flatMap((picture) => picture.marks));
    // What is marked on the first picture must not hide the second.
    const clip = `polygon(0 0, ${100 * view.divider}% 0, ${100 * view.divider}% 100%, 0 100%)`;
    for (const { group } of plot.drawn.slice(0, this.divider ? pictures[0].marks.length : 0)) {
      group.style.clipPath = `${clip} view-box`;
    }
    for (const knobs of this.knobs) knobs.draw();
    if (this.divider) {
      const percent = Math.round(100 * view.divider);
      set(this.divider, { style: `left:${100 * view.divider}%`, "aria-valuenow": percent });
    }
    const [top, left, bottom, right] = camera.region?.map((edge) => edge - 0.5) ?? [];
    set(this.region, { d: camera.region ? plot.box(left, top, right, bottom) : "" });
    const at = view.probe.hovered.get(this.indices[0]);
    const around = at && plot.box(at.column - 0.5, at.row - 0.5, at.column + 0.5, at.row + 0.5, 7);
    set(this.cursor, { d: around ?? "" });
    if (this.main) this.#askForPixels();
  }

  #addDivider() {
    const divider = add(this.plot.element, "div", "divider", {
      role: "slider",
      tabindex: 0,
      "aria-label": "divider",
      "aria-valuemin": 0,
      "aria-valuemax": 100,
    });
    listenToDivider(this, divider);
    return divider;
  }

  #paint() {
    const { plot, view, pictures } = this;
    const sheet = /** @type {Sheet} */ (this.#sheet);
    const { brush } = view.probe;
    const brushed = brush && /** @type {ImagePanel} */ (view.frame.panels[brush.of]);
    const layers = [...pictures, brushed].flatMap((each) => [each?.whole, each?.close]);
    const parts = layers.flatMap((layer) => [
      layer?.pixels,
      layer?.table,
      layer?.lit,
      layer?.white,
    ]);
    if (!this.#changed(sheet, view.divider, brush, ...plot.scale, ...parts)) return;
    sheet.aim(plot);
    const { length } = sheet.columns;
    const cuts = pictures.length > 1 ? [0, Math.round(view.divider * length), length] : [0, length];
    pictures.forEach(({ whole, close }, i) => {
      if (!close || !sheet.covers(close)) sheet.paint(whole, cuts[i], cuts[i + 1]);
      if (close) sheet.paint(close, cuts[i], cuts[i + 1]);
    });
    if (brush && brushed) {
      const { whole, close } = brushed;
      sheet.light(close && sheet.covers(close) ? close : whole, brush.range);
    }
    sheet.show();
    this.#printLevels();
  }

  /** Once the pixels are large enough, and only those that have truly arrived. */
  #printLevels() {
    const { plot, camera, pictures } = this;
    this.numbers.replaceChildren();
    const side = Math.min(plot.width / camera.span[1], plot.height / camera.span[0]);
    const deep = pictures.some(({ whole }) => whole.white > 999 || whole.pixels.shape[2]);
    const { textScale } = this.view;
    if (side < textScale * (deep ? 42 : 26)) return;
    const [top, left, bottom, right] = camera.box;
    for (let row = top; row < Math.min(bottom, camera.shape[0]); row++) {
      for (let column = left; column < Math.min(right, camera.shape[1]); column++) {
        const x = plot.across(column);
        const before = clamp(x / plot.width, 0, 0.999) < this.view.divider;
        const picture = pictures[before ? 0 : pictures.length - 1];
        const { levels, dark, every } = read(picture, [row, column]);
        levels.forEach((level, i) => {
          const y = plot.down(row) + 13 * textScale * (i - (levels.length - 1) / 2);
          if (every)
            addSvg(this.numbers, "text", { x, y, fill: dark ? "#fff" : "#000" }, `${level}`);
        });
      }
    }
  }

  /** Tell Python what is in view, if the whole picture's pixels may not be enough for it. */
  #askForPixels() {
    const { camera, plot } = this;
    const enough = plot.canvas.width <= this.pictures[0].whole.pixels.shape[1];
    const size = [plot.canvas.height, plot.canvas.width];
    const box = camera.zoom === 1 && enough ? null : camera.box;
    if (this.#lookChanged(`${box}`, box && `${size}`) && (box || this.view.looked)) {
      this.view.looked = true;
      this.view.send({ type: "look", shape: camera.shape, box, size });
    }
  }
}
