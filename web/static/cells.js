// A lesson's code cells together: what each needs of the others, links to code, and the photograph.

import { Cell } from "./cell.js";
import { offerPhoto, withPhoto } from "./photo.js";
import { dataOf, one, PHOTO } from "./site.js";

/** The code of every cell but the exercises, as the course has it. @returns {string[]} */
export const lessonCode = () => dataOf(one("#cells", HTMLElement)).map(withPhoto);

export function startCells() {
  /** @param {Cell} last */
  const above = (last) =>
    lessonCode()
      .slice(0, last.index)
      .map((code, index) => {
        const kept = cells.find((cell) => cell.index === index)?.kept;
        return kept?.text ? { code: kept.text, edited: true, imported: kept.imported } : { code };
      });
  const boxes = [...document.querySelectorAll(".cell[data-name]")];
  /** @type {Cell[]} */
  const cells = boxes.map((box) => new Cell(/** @type {HTMLElement} */ (box), above));

  const takeLink = () => {
    const linked = new URLSearchParams(location.hash.slice(1));
    cells.find((cell) => cell.box.id === linked.get("cell"))?.offer(linked.get("code") ?? "");
  };
  addEventListener("hashchange", takeLink);
  takeLink();
  for (const place of document.querySelectorAll(".photo")) offerPhoto(place);
  if (PHOTO) followPhoto(cells);
  return cells;
}

/** The course's own code runs as it comes into view. A reader's runs only when asked. @param {Cell[]} cells */
function followPhoto(cells) {
  const near = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        near.unobserve(target);
        const at = cells.findIndex((cell) => cell.box === target);
        if (!cells.slice(0, at + 1).some((cell) => cell.box.matches(".edited"))) cells[at]?.run();
      }
    },
    { rootMargin: "0px 0px 100%" },
  );
  document.body.classList.add("with-photo");
  for (const box of document.querySelectorAll(".cell[data-follows]")) {
    box.classList.add("for-the-sample");
    if (box.querySelector(".outputs > *, .photo")) near.observe(box);
  }
}
