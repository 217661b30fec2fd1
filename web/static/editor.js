// A textarea for Python. It becomes CodeMirror when it comes into view, if that can be fetched.

import { address, make, SETTINGS } from "./site.js";

const KEYS = "Shift and Enter runs it. While you edit, Tab indents; Escape and then Tab leaves.";
let editors = 0;

/** @param {HTMLTextAreaElement} area @returns {() => void} what to call after setting its value */
export function asEditor(area) {
  const keys = make("p", { className: "keys", id: `keys-${++editors}` }, KEYS);
  let follow = () => {
    area.rows = area.value.split("\n").length;
  };
  area.closest(".editor")?.after(keys);
  area.setAttribute("aria-describedby", keys.id);
  const near = new IntersectionObserver(
    async (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      near.disconnect();
      /** @type {typeof import("../codemirror.js") | null} */
      const editor = await import(address(SETTINGS.editor)).catch(() => null);
      follow = editor?.replace(area) ?? follow;
    },
    { rootMargin: "400px" },
  );
  near.observe(area);
  return () => follow();
}
