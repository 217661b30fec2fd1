// A page with explorers, code cells or exercises.

import { watch } from "./answers.js";
import { startCells } from "./cells.js";
import { Exercise } from "./exercise.js";
import { Explorer } from "./explorer.js";
import { python } from "./python.js";
import { download, one } from "./site.js";

const alone = document.body.matches(".explorer-page");
for (const box of document.querySelectorAll("section.explorer")) {
  new Explorer(/** @type {HTMLElement} */ (box), alone);
}

const cells = startCells();
/** @type {Exercise[]} */
const exercises = [];
for (const form of document.forms) {
  if (form.matches(".exercise")) exercises.push(new Exercise(form, exercises));
}

/** Say what a download would hold. */
function describe() {
  const numbers = (/** @type {Exercise[]} */ some) => some.map((e) => e.about.number).join(", ");
  const done = numbers(exercises.filter((each) => !each.blank));
  const blank = numbers(exercises.filter((each) => each.blank));
  const differing = numbers(exercises.filter((each) => each.differs));
  const { length } = cells.filter((each) => each.kept.text);
  const words = [
    done
      ? `The download holds your answers to ${done}, as they are now.`
      : "The download holds no answers yet.",
    done && blank && `Not answered: ${blank}.`,
    length && `It also holds your edits of ${length} cell${length > 1 ? "s" : ""}.`,
    differing && `For ${differing}, a different answer passed earlier: you can restore it there.`,
  ];
  one("#holds", HTMLElement).textContent = words.filter(Boolean).join(" ");
}

/** @param {HTMLAnchorElement} link @param {Event} event */
async function withAnswers(link, event) {
  event.preventDefault();
  try {
    const notebook = await (await fetch(link.href)).json();
    for (const cell of notebook.cells) {
      const done = exercises.find((each) => each.about.cell === cell.id && !each.blank);
      const edit = cells.find((each) => each.box.id === `cell-${cell.id}`)?.kept.text;
      cell.source = done?.cell ?? (edit || cell.source);
    }
    download(link.download, notebook);
  } catch {
    link.after(" It could not be fetched. Reload the page while online, and try again.");
  }
}

for (const link of document.querySelectorAll("#notebook, #hand-in")) {
  link.addEventListener("click", (e) => withAnswers(/** @type {HTMLAnchorElement} */ (link), e));
}
if (exercises.length) {
  python();
  addEventListener("answered", describe);
  watch(describe);
  describe();
}
