// What a check found, under an exercise or a practice problem.

import { showOutputs } from "./outputs.js";
import { make } from "./site.js";

/** @typedef {{message: string, passed?: boolean} & import("./outputs.js").Outputs} Verdict */

/** @param {HTMLElement} place @param {Verdict} verdict */
export function showVerdict(place, verdict) {
  const { message, passed } = verdict;
  place.className = `verdict ${passed ? "right" : message.startsWith("✗") ? "wrong" : ""}`;
  // An indented line has columns, which wrapping would scramble.
  const lines = message
    .split(/(?<=\n)/)
    .map((line) => (line.startsWith("  ") ? make("span", { className: "columned" }, line) : line));
  showOutputs(place, verdict, make(lines.length > 1 ? "pre" : "p", {}, ...lines));
}

/** Shift and Enter, as in a notebook; or Ctrl or Command and Enter. @param {HTMLFormElement} form */
export function submitByKeys(form) {
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });
}
