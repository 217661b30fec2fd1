// Scales a frame's layout to any width, from a phone's to a projector's.

/** @import {Cell, Frame, ImagePanel, Place} from "./types.js" */
/** @typedef {{panels: number[], place: Place}} Slot */
import { clamp } from "./dom.js";

export const TITLE = 26; // the height of a panel's heading
const SIDE = 440; // the least that the main picture gets, unless the page is narrower
const CHARTS = 420; // the width in which two charts fit beside each other
const GAP = 10;

/** A strip of an image is thickened, or nothing of it would show. @param {number[]} shape */
export const aspectOf = (shape) => clamp(shape[1] / shape[0], 1 / 4, 4);

/**
 * @param {Frame} frame @param {number} width
 * @param {number} given the height to fill, or 0 to choose one
 * @returns {{slots: Slot[], height: number}}
 */
export function layOut({ panels, layout }, width, given) {
  const { main, grid, column } = layout;
  const aspect = main.length ? aspectOf(/** @type {ImagePanel} */ (panels[main[0]]).shape) : 1;

  if (width < SIDE + 260) {
    const top = main.length ? TITLE + Math.min(width / aspect, SIDE) + GAP : 0;
    const cells = width >= CHARTS ? grid : column;
    const rows = cells.filter((cell) => cell.left === 0).length;
    const slots = scaled(cells, { left: 0, top, width, height: 230 * rows });
    const place = { left: 0, top: 0, width, height: top - GAP };
    if (main.length) slots.unshift({ panels: main, place });
    return { slots, height: top + 230 * rows };
  }

  let height = given || TITLE + clamp(Math.min(innerHeight - 340, width / 2), SIDE, 720);
  const room = width - (grid.length ? CHARTS + GAP : 0);
  const wanted = (height - TITLE) * aspect;
  const apart = main.length === 2 && 2 * Math.min(wanted, 1.25 * (height - TITLE)) + GAP <= room;
  const stacked = layout.stacked && !apart;
  let each = Math.min(wanted, apart ? (room - GAP) / 2 : Math.max(room, SIDE));
  if (stacked) each = Math.min(each, ((height - GAP) / 2 - TITLE) * aspect);
  const tall = TITLE + each / aspect;
  const noCharts = grid.length < 2 && panels.every((panel) => panel.kind === "picture");
  if (!given && noCharts) height = stacked ? 2 * tall + GAP : tall;

  const groups = apart || stacked ? main.map((i) => [i]) : [main].filter((all) => all.length);
  const slots = groups.map((shown, i) => ({
    panels: shown,
    place: stacked
      ? { left: 0, top: i * (tall + GAP), width: each, height: tall }
      : { left: i * (each + GAP), top: 0, width: each, height },
  }));
  const left = (stacked ? 1 : groups.length) * (each + GAP);
  const cells = width - left >= CHARTS - 40 ? grid : column;
  slots.push(...scaled(cells, { left, top: 0, width: width - left, height }));
  return { slots, height };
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
