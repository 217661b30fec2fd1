// What mouse, fingers and keys do on a picture: point, box, pan, zoom, and move the divider.

/** @import {ImageTile} from "./image-panel.js" */
import { clamp, follow, onKey } from "./dom.js";

/** @param {ImageTile} tile */
export function listen(tile) {
  const { plot, camera, view } = tile;
  const { element } = plot;
  /** @type {Map<number, number[]>} where each pointer that is down was last seen */
  const pointers = new Map();
  let pinched = false;
  /** @type {number[] | null} the corner from which Shift and the arrows draw a box */
  let anchor = null;

  /** @param {number[] | null} place */
  function point(place) {
    view.probe.pixel = place && { shape: camera.shape, place };
    view.repaint();
  }

  /** @param {number[][]} corners two pixels, or none */
  function setRegion(...corners) {
    if (!corners.length && !camera.region) return;
    const [rows, columns] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
    camera.region = corners.length
      ? [Math.min(...rows), Math.min(...columns), Math.max(...rows) + 1, Math.max(...columns) + 1]
      : null;
    view.send({ type: "region", shape: camera.shape, box: camera.region });
    view.repaint();
  }

  /** Two fingers zoom about their middle, and any number pan. @param {PointerEvent} event */
  function move(event) {
    const before = spread([...pointers.values()], plot);
    pointers.set(event.pointerId, plot.fractions(event));
    const { middle, distance } = spread([...pointers.values()], plot);
    const [rows, columns] = camera.span;
    camera.moveBy((before.middle[1] - middle[1]) * rows, (before.middle[0] - middle[0]) * columns);
    tile.zoomBy(before.distance ? distance / before.distance : 1, middle);
  }

  element.addEventListener("pointerdown", (down) => {
    const pans = camera.zoom > 1 && !down.shiftKey;
    if (down.button || (!pans && !pointers.size && tile.knobs.some((k) => k.take(down)))) return;
    const start = camera.pixelAt(plot.at(down));
    pointers.set(down.pointerId, plot.fractions(down));
    pinched = pointers.size > 1;
    plot.canvas.focus({ preventScroll: true });
    const moved = (/** @type {PointerEvent} */ event) => {
      point(null);
      if (pans || pinched) return move(event);
      pointers.set(event.pointerId, plot.fractions(event));
      if (view.countsPixels) setRegion(start, camera.pixelAt(plot.at(event)));
    };
    const ended = (/** @type {boolean} */ dragged, /** @type {PointerEvent} */ event) => {
      pointers.delete(down.pointerId);
      if (dragged || pinched) return;
      setRegion();
      point(start);
      for (const knobs of tile.knobs) knobs.tap(event);
    };
    follow(down, moved, ended, () => pinched);
  });
  element.addEventListener("pointermove", (event) => {
    if (!event.buttons) point(camera.pixelAt(plot.at(event)));
  });
  element.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(null));
  element.addEventListener("dblclick", (event) => {
    event.stopPropagation();
    tile.zoomBy(event.shiftKey ? 1 / 3 : 3, plot.fractions(event));
  });
  const wheel = (/** @type {WheelEvent} */ event) => {
    if (!event.ctrlKey && !event.metaKey && !view.fills) return; // the page must still scroll
    event.preventDefault();
    const notches = clamp(event.deltaY / (event.deltaMode ? 3 : 50), -1, 1);
    tile.zoomBy(1.5 ** -notches, plot.fractions(event));
  };
  element.addEventListener("wheel", wheel, { passive: false });

  plot.canvas.addEventListener("blur", () => point(null));
  onKey(plot.canvas, (event, arrow) => {
    const factor = { "+": 2, "=": 2, "-": 1 / 2, 0: 0 }[event.key];
    if (factor !== undefined) tile.zoomBy(factor);
    else if (event.key === "Escape" && camera.region) setRegion();
    else if (arrow) {
      const { x, y } = camera.seen;
      const from =
        view.probe.pixel?.place ?? camera.pixelAt([x, y].map((a) => (a.low + a.high) / 2));
      const step = Math.ceil(Math.max(...camera.span) / 64);
      const to = camera.pixelAt([from[1] + step * arrow[0], from[0] + step * arrow[1]]);
      anchor = event.shiftKey && view.countsPixels ? (anchor ?? from) : null;
      if (anchor) setRegion(anchor, to);
      camera.reveal(to);
      point(to);
    } else return false;
    return true;
  });
}

/** @param {ImageTile} tile @param {HTMLElement} divider */
export function listenToDivider({ view, plot }, divider) {
  const moveTo = (/** @type {number} */ fraction) => {
    view.divider = clamp(fraction, 0, 1);
    view.repaint();
    view.announceChange();
  };
  divider.addEventListener("pointerdown", (down) => {
    if (down.button) return;
    divider.focus({ preventScroll: true });
    follow(down, (event) => moveTo(plot.fractions(event)[0]));
  });
  onKey(divider, (event, arrow) => {
    const by = arrow ? 0.05 * (arrow[0] - arrow[1]) : { Home: -1, End: 1 }[event.key];
    if (by) moveTo(view.divider + by);
    return Boolean(by);
  });
}

/** @param {number[][]} points in fractions of the plot @param {{width: number, height: number}} size */
function spread([a, b = a], { width, height }) {
  const distance = Math.hypot((a[0] - b[0]) * width, (a[1] - b[1]) * height);
  return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], distance };
}
