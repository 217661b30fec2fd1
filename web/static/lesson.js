// A page with explorers or exercises.

import { Exercise } from "./exercise.js";
import { Explorer } from "./explorer.js";
import { python } from "./python.js";
import { download, one } from "./site.js";

const alone = document.body.matches(".explorer-page");
for (const box of document.querySelectorAll("section.explorer")) {
  new Explorer(/** @type {HTMLElement} */ (box), alone);
}

/** @type {Exercise[]} */
const exercises = [];
for (const form of document.forms) {
  if (form.matches(".exercise")) exercises.push(new Exercise(form, exercises));
}

if (exercises.length) {
  python();
  const link = one("#notebook", HTMLAnchorElement);
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    try {
      const notebook = await (await fetch(link.href)).json();
      for (const cell of notebook.cells) {
        const done = exercises.find((each) => each.about.cell === cell.id && !each.blank);
        if (done) cell.source = done.cell;
      }
      download(link.download, notebook);
    } catch {
      link.after(" It could not be fetched. Reload the page while online, and try again.");
    }
  });
}
