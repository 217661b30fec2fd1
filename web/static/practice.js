// Practice problems. The address names the one that is shown.

import { Form } from "../../histlab/worked/form/view/form.js";
import { python } from "./python.js";
import { make, one, reason, recall, remember } from "./site.js";

const choice = one("#choice", HTMLFormElement);
const kind = one("[name=kind]", HTMLSelectElement);
const seed = one("[name=seed]", HTMLInputElement);
const place = one("#form", HTMLElement);
/** Each problem that was shown, with what was typed into it. @type {Map<string, HTMLElement>} */
const shown = new Map();

function pose() {
  const [problem, query] = [[kind.value, +seed.value], `?kind=${kind.value}&seed=${+seed.value}`];
  if (!choice.reportValidity()) return;
  history.replaceState(null, "", query);
  const box = shown.get(query) ?? make("div");
  place.replaceChildren(box);
  if (shown.has(query)) return;
  shown.set(query, box);
  /** @type {import("../../histlab/worked/form/view/form.js").Ask} */
  const ask = (fields, changed) => python().call("forms.practice", [...problem, fields, changed]);
  const form = new Form(box, ask, "Python is still working.");
  form.root.addEventListener("input", () =>
    remember(query, Object.fromEntries(new FormData(form.root))),
  );
  ask(recall(query) ?? {}, [])
    .catch((error) => ({ fault: reason(error) }))
    .then((reply) => form.show(reply));
}

choice.addEventListener("change", pose);
choice.addEventListener("submit", (event) => event.preventDefault());
one("#next", HTMLElement).addEventListener("click", () => {
  seed.value = `${(+seed.value + 1) % (+seed.max + 1)}`;
  pose();
});

const linked = new URLSearchParams(location.search);
kind.value = linked.get("kind") ?? "";
kind.selectedIndex = Math.max(kind.selectedIndex, 0);
seed.value = linked.get("seed")?.match(/^\d{1,9}$/)?.[0] ?? "1";
pose();
