// Scales a frame's layout to any width, from a phone's to a projector's.

/** @import {Cell, Frame, ImagePanel, Place} from "./types.js" */
/** @typedef {{panels: number[], place: Place, main?: boolean, tabbed?: boolean}} Slot */
import { clamp } from "./dom.js";

export const TITLE = 26; // the height of a panel's heading
export const TABS = 40;
const SIDE = 440; // the least that the main picture gets, unless the page is narrower
const CHARTS = 420; // the width in which two charts fit beside each other
const GAP = 10;

/** A strip of an image is thickened, or nothing of it would show. @param {number[]} shape */
export const aspectOf = (shape) => clamp(shape[1] / shape[0], 1 / 4, 4);

/**
 * @param {Frame} frame @param {number} width
 * @param {number} given the height to fill, or 0 to choose one
 * @param {number} screen the height that a phone has left, beside the controls and the readout
 * @returns {{slots: Slot[], height: number}}
 */
export function layOut(frame, width, given, screen, textScale = 1) {
  if (width < SIDE + 260) return narrow(frame, width, given || screen);
  const { panels, layout } = frame;
  const { main, grid, column } = layout;
  const aspect = main.length ? aspectOf(/** @type {ImagePanel} */ (panels[main[0]]).shape) : 1;
  let height = given || TITLE + clamp(Math.min(innerHeight - 340, width / 2), SIDE, 720);
  const room = width - (grid.length ? textScale * CHARTS + GAP : 0);
  const wanted = (height - TITLE) * aspect;
  const apart = main.length === 2 && 2 * Math.min(wanted, 1.25 * (height - TITLE)) + GAP <= room;
  const stacked = layout.stacked && !apart;
  let each = Math.min(wanted, apart ? (room - GAP) / 2 : Math.max(room, SIDE));
  if (stacked) each = Math.min(each, ((height - GAP) / 2 - TITLE) * aspect);
  const tall = TITLE + each / aspect;
  const noCharts = grid.length < 2 && panels.every((panel) => panel.kind === "picture");
  if (!given && noCharts) height = stacked ? 2 * tall + GAP : tall;

  const groups = apart || stacked ? main.map((i) => [i]) : [main].filter((all) => all.length);
  /** @type {Slot[]} */
  const slots = groups.map((shown, i) => ({
    panels: shown,
    main: i === 0,
    place: stacked
      ? { left: 0, top: i * (tall + GAP), width: each, height: tall }
      : { left: i * (each + GAP), top: 0, width: each, height },
  }));
  const left = (stacked ? 1 : groups.length) * (each + GAP);
  const cells = width - left >= CHARTS - 40 ? grid : column;
  slots.push(...scaled(cells, { left, top: 0, width: width - left, height }));
  return { slots, height };
}

/**
 * The main picture, or else a chart that only shows; and under it, the other panels by turns.
 * @param {Frame} frame @param {number} width @param {number} screen
 */
function narrow({ panels, layout: { main, grid } }, width, screen) {
  if (panels.length > 2 && panels.every((panel) => panel.kind === "chart" && panel.square)) {
    const place = { left: 0, top: 0, width, height: Math.min(width + 60, 520) };
    return { slots: scaled(grid, place), height: place.height };
  }
  const shows = panels.findIndex((panel) => !panel.handles.length);
  const fixed = main.length ? main : [Math.max(shows, 0)];
  const others = grid.map((cell) => cell.panel).filter((index) => !fixed.includes(index));
  const [first, tabbed] = [panels[fixed[0]], others.length > 1];
  const gap = others.length ? GAP + (tabbed ? TABS : 0) : 0;
  const lower = others.length ? clamp(0.42 * (screen - gap), 170, 230) : 0;
  const wanted = first.kind === "chart" ? 230 : TITLE + width / aspectOf(first.shape);
  const upper = Math.min(wanted, clamp(screen - gap - lower, 170, TITLE + SIDE));
  const place = { left: 0, top: upper + gap, width, height: lower };
  /** @type {Slot[]} */
  const slots = others.map((index) => ({ panels: [index], place, tabbed }));
  slots.unshift({ panels: fixed, main: true, place: { ...place, top: 0, height: upper } });
  return { slots, height: upper + gap + lower };
}

/** @param {Cell[]} cells @param {Place} room @returns {Slot[]} */
function scaled(cells, room) {
  return cells.map(({ panel, left, top, width, height }) => ({
    panels: [panel],
    place: {
      left: room.left + left * room.width,
      top: room.top + top * room.height,
      width: width * room.width,
      height: height * room.height,
    },
  }));
}
