// A file by button, drop or paste. It goes in pieces, since Jupyter drops a large message unseen.

/** @import {View} from "./view.js" */
import { add, addButton } from "./dom.js";

/** @param {View} view @param {HTMLElement} tools @param {HTMLElement} target @param {AbortSignal} signal */
export function offerUpload(view, tools, target, signal) {
  const progress = add(tools, "progress", "progress", { hidden: "", "aria-label": "upload" });
  const chooser = add(tools, "input", "chooser", { type: "file", hidden: "" });
  const button = addButton(tools, "Upload", () => chooser.click());
  button.title = `Use an image of your own, up to ${view.frame.upload} MB. Or drop or paste one here.`;
  const { piece, tooLarge } = view.host;
  let uploads = 0;

  /** @param {File | undefined} file */
  async function upload(file) {
    if (!file) return;
    const { name, size } = file;
    if (size > view.frame.upload * 2 ** 20) {
      return view.showError(
        `${name} is ${Math.ceil(size / 2 ** 20)} MB, and the limit is ${view.frame.upload} MB. ` +
          tooLarge,
      );
    }
    const mine = ++uploads; // a later file takes over
    view.showError("");
    Object.assign(progress, { hidden: false, max: size || 1, value: 0 });
    try {
      for (let start = 0; start < (size || 1); start += piece) {
        const bytes = await file.slice(start, start + piece).arrayBuffer();
        if (mine !== uploads) return;
        await view.link.send({ type: "piece", name, size, start }, bytes);
        progress.value = start + piece;
        if (view.link.frame?.error || !view.link.live) break;
      }
    } catch {
      view.showError(`${name} could not be read. Choose one image file, and not a folder.`);
    }
    if (mine === uploads) progress.hidden = true;
  }

  /** @param {Event} event @param {DataTransfer | null} data */
  function take(event, data) {
    if (!data?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type !== "dragover") upload(data.files[0]);
  }

  chooser.addEventListener("change", () => {
    upload(chooser.files?.[0]);
    chooser.value = ""; // so that the same file can be chosen again
  });
  target.addEventListener("dragover", (event) => take(event, event.dataTransfer), { signal });
  target.addEventListener("drop", (event) => take(event, event.dataTransfer), { signal });
  const pasted = (/** @type {ClipboardEvent} */ event) => {
    const typing = document.activeElement?.closest("[contenteditable], textarea, input");
    if (target.matches(typing ? ":focus-within" : ":hover")) take(event, event.clipboardData);
    else if (target.matches(":focus-within") && !document.querySelector(".histlab-view:hover")) {
      take(event, event.clipboardData);
    }
  };
  document.addEventListener("paste", pasted, { capture: true, signal });
}
