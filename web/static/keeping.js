// Safari clears a site's storage after a week without a visit, unless it agrees to keep it.

import { exportAll, isUnexported, watch } from "./answers.js";
import { one } from "./site.js";

const button = one("#unexported", HTMLButtonElement);
/** @type {Promise<boolean> | undefined} */
let persistent;

/** Firefox asks the reader, so this waits for a first piece of work. @param {boolean} ask */
async function show(ask) {
  const { storage } = navigator;
  if (ask) persistent ??= storage?.persist().catch(() => false);
  const safe = await storage?.persisted().catch(() => false);
  button.hidden = Boolean(safe) || !isUnexported();
}

button.addEventListener("click", exportAll);
addEventListener("histlab-stored", () => {
  const first = !persistent;
  show(isUnexported());
  if (first) persistent?.then(() => show(false));
});
watch(() => show(false));
show(false);
