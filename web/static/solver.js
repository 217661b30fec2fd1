// The homework solver. It follows the typing, so what it shows is always for what the form holds.

import { python } from "./python.js";
import { one, reason } from "./site.js";
import { submitByKeys } from "./verdict.js";
import { showWorking } from "./working.js";

const DRAFT = "histlab-solver";
const PICTURE =
  "That is a picture or a file, and the solver reads text. Paste or type its numbers.";
const form = one("#problem", HTMLFormElement);
const method = one("[name=method]", HTMLSelectElement, form);
const text = one("[name=text]", HTMLTextAreaElement, form);
const [refusal, working] = ["#refusal", "#working"].map((id) => one(id, HTMLElement));
const examples = [...method.options].map((option) => option.dataset.example ?? "");
let [timer, asked] = [0, 0];

function suitMethod() {
  if (!text.value || examples.includes(text.value)) text.value = examples[method.selectedIndex];
  for (const part of form.querySelectorAll("[data-for]")) {
    part.toggleAttribute("hidden", part.getAttribute("data-for") !== method.value);
  }
}

async function solve() {
  clearTimeout(timer);
  const [fields, mine] = [Object.fromEntries(new FormData(form)), ++asked];
  try {
    sessionStorage.setItem(DRAFT, JSON.stringify(fields));
  } catch {} // a draft is a convenience
  const answer = await python()
    .call("solver.solve", [fields])
    .catch((error) => ({ refusal: reason(error) }));
  if (mine !== asked) return;
  refusal.textContent = answer.refusal ?? "";
  showWorking(answer.refusal ? undefined : answer);
  working.ariaBusy = "false";
}

/** @param {Record<string, string>} fields */
function fill(fields) {
  for (const [name, value] of Object.entries(fields)) {
    const field = /** @type {HTMLInputElement | null} */ (form.elements.namedItem(name));
    if (field?.type === "checkbox") field.checked = true;
    else if (field) field.value = value;
  }
}

form.addEventListener("input", (event) => {
  if (event.target === method) suitMethod();
  working.ariaBusy = "true";
  asked++;
  clearTimeout(timer);
  timer = setTimeout(solve, 350);
});
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await solve();
  refusal.scrollIntoView({ block: refusal.textContent ? "nearest" : "start" });
});
form.addEventListener("paste", ({ clipboardData }) => {
  if (clipboardData?.files.length && !clipboardData.getData("text")) refusal.textContent = PICTURE;
});
submitByKeys(form);

try {
  fill(JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}"));
} catch {} // storage is turned off
const linked = new URLSearchParams(location.search).get("method");
if (linked) {
  method.value = linked;
  history.replaceState(null, "", location.pathname); // or a reload would undo a later choice
}
method.selectedIndex = Math.max(method.selectedIndex, 0);
suitMethod();
solve();
