// Safari clears a site's storage after a week without a visit, unless it agrees to keep it.

import { exportAll, isUnexported, watch } from "./answers.js";
import { one } from "./site.js";

const button = one("#unexported", HTMLButtonElement);
let asked = false;

async function show() {
  const safe = await navigator.storage?.persisted().catch(() => false);
  button.hidden = Boolean(safe) || !isUnexported();
}

button.addEventListener("click", exportAll);
addEventListener("histlab-stored", () => {
  // Firefox asks the reader, so this waits for a first piece of work.
  if (!asked && isUnexported()) {
    asked = true;
    navigator.storage?.persist().then(show, show);
  }
  show();
});
watch(show);
show();
