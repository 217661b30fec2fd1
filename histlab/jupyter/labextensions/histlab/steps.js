// A notebook's cells, as the steps of a show.

/** @typedef {{kind: string | undefined, markdown: string}} Cell its slide type, and its text if any */
/** @typedef {{first: number, slide: number[], shown: number, number: number, heading: string}} Step */

const HEADING = /^#{1,6} +(.*)/;

/**
 * Each step shows the first `shown` cells of its slide. A slide that opens with no heading
 * gets that of its section, so that it makes sense alone.
 * @param {Cell[]} cells @returns {Step[]}
 */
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
      steps.push({
        first: index,
        slide: [index],
        shown: 1,
        number: (last?.number ?? 0) + 1,
        heading,
      });
    } else {
      last.slide.push(index);
      if (kind === "fragment") steps.push({ ...last, first: index, shown: last.slide.length });
      else last.shown++;
    }
  });
  return steps;
}
