// The contents page: which exercises are done, and answers to and from a file.

import "./reading.js";
import { exportAll, importFrom, load, watch } from "./answers.js";
import { one, reason } from "./site.js";

const MOST_BYTES = 5e6; // about what a browser will store
const ticks = [...document.querySelectorAll(".ticks a")].filter((a) => a instanceof HTMLElement);
const said = one("#imported", HTMLElement);
const chooser = one("#file", HTMLInputElement);

function show() {
  for (const tick of ticks) {
    const answer = load(tick.dataset.name ?? "");
    tick.className = answer?.passed ? "passed" : answer?.text.trim() ? "begun" : "";
    tick.title = `Exercise ${tick.dataset.number}: ${tick.className || "not begun"}`;
    tick.ariaLabel = tick.title;
  }
  const passed = ticks.filter((tick) => tick.matches(".passed")).length;
  one("#progress", HTMLElement).textContent =
    `You have passed ${passed} of ${ticks.length} exercises.`;
}

one("#export", HTMLElement).addEventListener("click", exportAll);
one("#import", HTMLElement).addEventListener("click", () => chooser.click());
chooser.addEventListener("change", async () => {
  const [file] = chooser.files ?? [];
  if (!file) return;
  try {
    said.textContent = importFrom(file.size > MOST_BYTES ? "" : await file.text());
  } catch (error) {
    said.textContent = `${file.name} ${reason(error)} Nothing was changed.`;
  }
  chooser.value = ""; // so that the same file can be chosen again
  show();
});
watch(show);
show();
