// A worked solution: how the problem was read, its tables, its charts, and text to copy.

import { Link } from "../../histlab/explorers/view/link.js";
import { View } from "../../histlab/explorers/view/view.js";
import { HOST } from "./explorer.js";
import { copy, make, one } from "./site.js";

const place = one("#working", HTMLElement);
/** @type {View | undefined} */
let view;

/** HTML from web/python, which has escaped any text in it. @param {string} innerHTML */
export function fromPython(innerHTML) {
  const table = innerHTML.startsWith("<table");
  return make("div", table ? { innerHTML, className: "scrolls", tabIndex: 0 } : { innerHTML });
}

/** @param {any} [working] what solver.working returned; or nothing, to clear it */
export function showWorking(working) {
  view?.close();
  place.replaceChildren();
  if (!working) return;
  if (working.read) {
    const reading = make("p", { id: "reading" }, working.reading);
    place.append(make("h2", {}, "How it was read"), reading, fromPython(working.read));
  }
  const charts = make("div", { className: "charts" });
  place.append(make("h2", {}, "The working"), ...working.parts.map(fromPython), charts);
  for (const form of ["Markdown", "LaTeX"]) {
    const button = make(
      "button",
      { onclick: () => copy(button, working[form]) },
      `Copy as ${form}`,
    );
    const text = make("pre", { tabIndex: 0 }, working[form]);
    const shown = make("details", {}, make("summary", {}, `Show the ${form}`), text);
    place.append(make("div", { className: "to-copy" }, button, shown));
  }
  const link = new Link(() => {});
  link.receive(working);
  view = new View(charts, link, { ...HOST, whole: () => charts });
  view.repaint();
}
