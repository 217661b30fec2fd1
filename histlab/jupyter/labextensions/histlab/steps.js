// A notebook's cells, as the steps of a show.

/** @typedef {{kind: string | undefined, markdown: string}} Cell its slide type, and its text if any */
/**
 * @typedef {object} Step it shows the first `shown` cells of its `slide`
 * @property {number} first the cell that it adds
 * @property {number[]} slide
 * @property {number} shown
 * @property {number} number the slide's
 * @property {string} heading its section's, if the slide opens with none
 * @property {number} captioned the cell that comes before any prose, and so may need a caption
 */

const HEADING = /^#{1,6} +(.*)/;

/** @param {Cell[]} cells @returns {Step[]} */
export function stepsOf(cells) {
  const untyped = !cells.some((cell) => cell.kind === "slide");
  /** @type {Step[]} */
  const steps = [];
  let section = "";
  cells.forEach(({ kind, markdown }, index) => {
    const own = HEADING.exec(markdown.trimStart())?.[1];
    const last = steps.at(-1);
    section = own ?? section;
    if (kind === "skip" || kind === "notes") return;
    if (!last || kind === "slide" || kind === "subslide" || (untyped && own)) {
      const heading = own ? "" : section.replace(/[$*`]/g, "");
      const number = (last?.number ?? 0) + 1;
      const next = cells.findIndex((cell, i) => i > index && cell.kind !== "skip");
      const captioned = own && !markdown.trim().includes("\n") ? next : index;
      steps.push({ first: index, slide: [index], shown: 1, number, heading, captioned });
    } else {
      last.slide.push(index);
      if (kind === "fragment") steps.push({ ...last, first: index, shown: last.slide.length });
      else last.shown++;
    }
  });
  return steps;
}
