// A lesson's code cells together: what each needs of the others, and which outputs are out of date.

import { watch } from "./answers.js";
import { Cell } from "./cell.js";
import { imageIn, offerPhoto, withPhoto } from "./photo.js";
import { dataOf, make, one, PHOTO } from "./site.js";

/** The code of every cell but the exercises, as the course has it. @type {string[]} */
const COURSE = document.querySelector("#cells") ? dataOf(one("#cells", HTMLElement)) : [];

/** Homework offers no choice of photograph, and keeps its own. */
export const lessonCode = () =>
  document.querySelector(".photo") ? COURSE.map((code) => withPhoto(code)) : COURSE;

export function startCells() {
  const boxes = [...document.querySelectorAll(".cell")].filter((b) => b instanceof HTMLElement);
  /** @type {Map<HTMLElement, string>} what had been changed when each one's outputs were made */
  const made = new Map();
  /** @type {Map<number, Cell>} */
  const cells = new Map();
  const cellIn = (/** @type {HTMLElement} */ box) => cells.get(Number(box.dataset.index));

  /** @param {string} code @param {number} index */
  function asItIs(code, index) {
    const { edit, kept } = cells.get(index) ?? {};
    return edit ? { code: edit, edited: true, imported: kept?.imported } : { code };
  }

  /** The reader's edits and photograph, as far as a cell rests on them. @param {HTMLElement} box */
  function changes(box) {
    /** @type {number[]} */
    const needs = JSON.parse(box.dataset.needs ?? "[]");
    const codes = needs.map((i) => cells.get(i)?.edit || withPhoto(COURSE[i]));
    return codes.filter((code, i) => code !== COURSE[needs[i]]).join("\n");
  }

  const isOutdated = (/** @type {HTMLElement} */ box) =>
    changes(box) !== (made.get(box) ?? "") && Boolean(box.querySelector(".outputs > *"));

  function mark() {
    for (const box of boxes) {
      const [line, cell] = [box.querySelector(".outdated"), cellIn(box)];
      if (!isOutdated(box)) line?.remove();
      else if (!line) {
        const again = { className: "plain", onclick: () => cell?.press() };
        const advice = cell ? make("button", again, "Run it now") : "Only the notebook can run it.";
        const words = make(
          "p",
          { className: "outdated" },
          "This is without your changes. ",
          advice,
        );
        one(".outputs", HTMLElement, box).before(words);
      }
    }
  }

  // Outputs follow as they come into view, but only with code that the reader has already run.
  const near = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const cell = isIntersecting && cellIn(/** @type {HTMLElement} */ (target));
        if (!cell) continue;
        near.unobserve(target);
        const upTo = [...cells.values()].filter((each) => each.index <= cell.index);
        if (upTo.every((each) => each.proven)) cell.run();
      }
    },
    { rootMargin: "0px 0px 100%" },
  );

  /** @param {Cell} cell */
  function follow(cell) {
    const image = imageIn(cell.edit || cell.original);
    if (image) dispatchEvent(new CustomEvent("histlab-image", { detail: image }));
    for (const box of boxes.filter(isOutdated)) near.observe(box);
  }

  for (const box of boxes.filter((each) => each.dataset.name)) {
    /** @type {Cell} */
    const cell = new Cell(box, {
      job() {
        made.set(box, changes(box));
        return lessonCode().slice(0, cell.index).map(asItIs);
      },
      changed(how) {
        if (how === "restored") made.delete(box);
        mark();
        if (how !== "ran") follow(cell);
      },
    });
    cells.set(cell.index, cell);
  }

  const takeLink = () => {
    const linked = new URLSearchParams(location.hash.slice(1));
    const cell = [...cells.values()].find((each) => each.box.id === linked.get("cell"));
    cell?.offer(linked.get("code") ?? "");
  };
  addEventListener("hashchange", takeLink);
  addEventListener("answered", mark);
  watch(mark);
  takeLink();
  mark();
  for (const place of document.querySelectorAll(".photo")) offerPhoto(place);
  for (const cell of cells.values()) if (cell.edit && !cell.kept.imported) follow(cell);
  for (const box of PHOTO ? boxes : []) {
    if (isOutdated(box) || box.querySelector(".photo")) near.observe(box);
  }
  return [...cells.values()];
}
