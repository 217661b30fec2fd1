// Where each panel goes, for any width from a phone's to a projector's.

/** @import {Panel, Picture, Place} from "./types.js" */
/** @typedef {{panels: number[], place: Place}} Slot */
import { clamp } from "./dom.js";

export const TITLE = 26; // the height of a panel's heading
const SIDE = 440; // the least that the main picture gets, unless the page is narrower
const CHARTS = 420; // the width in which two charts fit beside each other
const GAP = 10;

/** A strip of an image is thickened, or nothing of it would show. @param {number[]} shape */
export const aspectOf = (shape) => clamp(shape[1] / shape[0], 1 / 4, 4);

/**
 * @param {Panel[]} panels @param {number} width
 * @param {number} given the height to fill, or 0 to choose one
 * @returns {{slots: Slot[], height: number}}
 */
export function layOut(panels, width, given) {
  const all = panels.map((_, i) => i);
  const pictures = all.filter((i) => panels[i].kind === "picture");
  const under = pictures.find((i) => /** @type {Picture} */ (panels[i]).under);
  const main = under === undefined ? pictures.slice(0, 1) : [under, under + 1];
  const rest = all.filter((i) => !main.includes(i));
  const aspect = main.length ? aspectOf(/** @type {Picture} */ (panels[main[0]]).shape) : 1;

  if (width < SIDE + 260) {
    const top = main.length ? TITLE + Math.min(width / aspect, SIDE) + GAP : 0;
    const rows = rowsOf(rest, width >= CHARTS);
    const place = { left: 0, top, width, height: 230 * rows.length };
    const first = { panels: main, place: { left: 0, top: 0, width, height: top - GAP } };
    const slots = [...(main.length ? [first] : []), ...fill(panels, rows, place)];
    return { slots, height: top + place.height };
  }

  let height = given || TITLE + clamp(Math.min(innerHeight - 340, width / 2), SIDE, 720);
  const room = width - (rest.length ? CHARTS + GAP : 0);
  const wanted = (height - TITLE) * aspect;
  const apart = main.length === 2 && 2 * Math.min(wanted, 1.25 * (height - TITLE)) + GAP <= room;
  const frames = apart ? main.map((i) => [i]) : main.length ? [main] : [];
  const each = Math.min(wanted, apart ? (room - GAP) / 2 : Math.max(room, SIDE));
  const tall = TITLE + each / aspect;
  const stacked = frames[0]?.length === 2 && 2 * tall + GAP <= height;
  if (!given && rest.length < 2 && rest.every((i) => pictures.includes(i)) && main.length) {
    height = stacked ? 2 * tall + GAP : tall;
  }
  const slots = (stacked ? main.map((i) => [i]) : frames).map((shown, i) => ({
    panels: shown,
    place: stacked
      ? { left: 0, top: i * (tall + GAP), width: each, height: tall }
      : { left: i * (each + GAP), top: 0, width: each, height },
  }));
  const left = frames.length * (each + GAP);
  const beside = rest.length > 2 || !main.length;
  const rows = rowsOf(rest, beside && width - left >= CHARTS - 40);
  slots.push(...fill(panels, rows, { left, top: 0, width: width - left, height }));
  return { slots, height };
}

/** In pairs, with an odd first one on a row of its own. @param {number[]} panels @param {boolean} pairs */
function rowsOf(panels, pairs) {
  const alone = pairs ? panels.length % 2 : panels.length;
  const rows = panels.slice(0, alone).map((i) => [i]);
  for (let i = alone; i < panels.length; i += 2) rows.push(panels.slice(i, i + 2));
  return rows;
}

/** @param {Panel[]} panels @param {number[][]} rows @param {Place} place @returns {Slot[]} */
function fill(panels, rows, place) {
  const total = rows.reduce((sum, row) => sum + panels[row[0]].weight, 0);
  let top = place.top;
  return rows.flatMap((row) => {
    const size = {
      width: place.width / row.length,
      height: (place.height * panels[row[0]].weight) / total,
    };
    top += size.height;
    return row.map((i, column) => ({
      panels: [i],
      place: { left: place.left + column * size.width, top: top - size.height, ...size },
    }));
  });
}
