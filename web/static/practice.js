// Practice problems. The address names the one that is shown.

import { python } from "./python.js";
import { make, one, reason } from "./site.js";
import { showVerdict, submitByKeys } from "./verdict.js";
import { fromPython, showWorking } from "./working.js";

const [choice, attempt] = ["#choice", "#attempt"].map((id) => one(id, HTMLFormElement));
const kind = one("[name=kind]", HTMLSelectElement);
const seed = one("[name=seed]", HTMLInputElement);
const answer = one("[name=answer]", HTMLTextAreaElement);
const [statement, verdict] = ["#statement", ".verdict"].map((name) => one(name, HTMLElement));
/** @type {[string, number]} */
let problem = ["", 0];

/**
 * Ask about the present problem, and drop the reply if another has come meanwhile.
 * @param {string} job @param {string[]} more @param {(reply: any) => void} show
 */
async function ask(job, more, show) {
  const asked = problem;
  try {
    const reply = await python().call(`checks.${job}`, [...asked, ...more]);
    if (asked === problem) show(reply);
  } catch (error) {
    showVerdict(verdict, { message: reason(error) });
  }
}

function pose() {
  if (!choice.reportValidity() || `${problem}` === `${[kind.value, +seed.value]}`) return;
  problem = [kind.value, +seed.value];
  history.replaceState(null, "", `?kind=${problem[0]}&seed=${problem[1]}`);
  answer.value = "";
  showVerdict(verdict, { message: "" });
  showWorking();
  ask("problem", [], ({ text, tables }) => {
    const heading = make("h2", {}, `Problem ${problem[1]}`);
    statement.replaceChildren(heading, make("p", {}, text), ...tables.map(fromPython));
    attempt.hidden = false;
  });
}

choice.addEventListener("change", pose);
one("#next", HTMLElement).addEventListener("click", () => {
  seed.value = `${(problem[1] + 1) % (+seed.max + 1)}`;
  pose();
});
one("#solution", HTMLElement).addEventListener("click", async () => {
  await ask("solution", [], showWorking);
  document.querySelector("#working table")?.scrollIntoView({ block: "nearest" });
});
for (const form of [choice, attempt])
  form.addEventListener("submit", (event) => event.preventDefault());
attempt.addEventListener("submit", () =>
  ask("attempt", [answer.value], (found) => showVerdict(verdict, found)),
);
attempt.addEventListener("input", () => verdict.classList.add("stale"));
answer.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || problem[0] === "cooccurrence") return; // which has several rows
  event.preventDefault();
  attempt.requestSubmit();
});
submitByKeys(attempt);

const linked = new URLSearchParams(location.search);
kind.value = linked.get("kind") ?? "";
kind.selectedIndex = Math.max(kind.selectedIndex, 0);
seed.value = linked.get("seed")?.match(/^\d{1,9}$/)?.[0] ?? "1";
pose();
