// The editor. The build bundles this with CodeMirror, and a page fetches it when it needs one.

import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
} from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/**
 * Take a textarea's place. It stays the holder of the text, and hears of each change.
 * @param {HTMLTextAreaElement} area @returns {() => void} what to call after setting its value
 */
export function replace(area) {
  // Tab indents only for someone who has begun to edit. Whoever came by Tab can go on by Tab.
  let editing = false;
  const begin = () => {
    editing = true;
  };
  const view = new EditorView({
    doc: area.value,
    extensions: [
      [lineNumbers(), history(), bracketMatching(), indentOnInput(), indentUnit.of("    ")],
      [pythonLanguage, syntaxHighlighting(classHighlighter)],
      keymap.of([
        ...["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run: () => true })), // the form's
        {
          key: "Tab",
          run: (v) => editing && indentMore(v),
          shift: (v) => editing && indentLess(v),
        },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.contentAttributes.of({
        "aria-label": area.ariaLabel ?? "",
        "aria-describedby": area.getAttribute("aria-describedby") ?? "",
        tabindex: "0",
      }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged || area.value === `${state.doc}`) return;
        area.value = `${state.doc}`;
        area.dispatchEvent(new Event("input", { bubbles: true }));
        begin();
      }),
    ],
  });
  view.dom.addEventListener("pointerdown", begin);
  view.dom.addEventListener("input", (event) => event.stopPropagation()); // it precedes the change
  view.dom.addEventListener("keydown", ({ key }) => key.startsWith("Arrow") && begin());
  view.dom.addEventListener("focusout", () => {
    editing = false;
  });
  area.after(view.dom);
  if (area === document.activeElement) {
    view.dispatch({ selection: { anchor: area.selectionStart, head: area.selectionEnd } });
    view.focus();
  }
  area.hidden = true;
  return () => {
    if (area.value === `${view.state.doc}`) return;
    const changes = { from: 0, to: view.state.doc.length, insert: area.value };
    // Undo must not bring back, as if typed, a text that came from elsewhere.
    view.dispatch({ changes, annotations: Transaction.addToHistory.of(false) });
  };
}
