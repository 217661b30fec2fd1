// A textarea for a few lines of Python: it numbers and indents them, and grows.

const INDENT = "    ";

/** @param {HTMLTextAreaElement} area @param {HTMLElement} numbers @returns {() => void} what refits it, to call after each change */
export function asEditor(area, numbers) {
  let leaving = false;
  const fit = () => {
    const { length } = area.value.split("\n");
    area.rows = Math.max(length + 1, 6);
    numbers.textContent = Array.from({ length }, (_, i) => i + 1).join("\n");
  };
  area.addEventListener("input", () => {
    // After a long line, the browser scrolls back only as far as the indent.
    if (/(^|\n) *$/.test(area.value.slice(0, area.selectionStart))) area.scrollLeft = 0;
  });
  area.addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey, isComposing } = event;
    const escaped = leaving;
    leaving = key === "Escape" || (leaving && key === "Shift");
    if (ctrlKey || metaKey || altKey || isComposing) return;
    const { value, selectionStart: start, selectionEnd: end } = area;
    const lineStart = value.slice(0, start).lastIndexOf("\n") + 1;
    const before = value.slice(lineStart, start);
    if (key === "Enter" && !shiftKey) {
      type(`\n${before.match(/^[ \t]*/)?.[0]}${/^[^#]*:\s*$/.test(before) ? INDENT : ""}`);
    } else if (key === "Backspace" && start === end && /^( {4})+$/.test(before)) {
      area.selectionStart -= INDENT.length;
      return;
    } else if (key === "Tab" && !escaped && !shiftKey && start === end) type(INDENT);
    else if (key === "Tab" && !escaped) {
      const last = `${value}\n`.indexOf("\n", Math.max(end - 1, start));
      const lines = value.slice(lineStart, last);
      const moved = shiftKey ? lines.replace(/^ {1,4}/gm, "") : lines.replace(/^/gm, INDENT);
      if (moved === lines) return;
      area.setSelectionRange(lineStart, last);
      type(moved);
      if (start < end) area.setSelectionRange(lineStart, lineStart + moved.length);
    } else return;
    event.preventDefault();
  });
  return fit;
}

/** The one way to change the text that Undo knows of. @param {string} text */
function type(text) {
  document.execCommand("insertText", false, text);
}
