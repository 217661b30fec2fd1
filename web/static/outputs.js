// What a reader's code gave: text, tables, figures and files to save.

/** @import {Frame, Place} from "../../histlab/explorers/view/types.js" */
import { aspectOf, TITLE } from "../../histlab/explorers/view/layout.js";
import { Link } from "../../histlab/explorers/view/link.js";
import { View } from "../../histlab/explorers/view/view.js";
import { download, make } from "./site.js";

/** @typedef {{text?: string, html?: string, frame?: string, files?: string[][]}} Output */
/** @typedef {{outputs?: Output[], arrays?: Record<string, Uint8Array<ArrayBuffer>>}} Outputs */

const TAGS = /^(TABLE|TBODY|CAPTION|TR|TH|TD|P|I|SUB|SUP|SMALL)$/;
const GAP = 10;
/** @type {WeakMap<Element, View[]>} */
const views = new WeakMap();

/** The explorers' view, with no Python behind it, and with panels of one rank. */
class Figure extends View {
  get countsPixels() {
    return false;
  }

  send() {}

  /** As many stacks go side by side as can be read there. @param {number} width */
  arrange(width) {
    const { panels } = this.frame;
    const { stacks, columns } = /** @type {{stacks: number[][], columns: number}} */ (
      /** @type {unknown} */ (this.frame.layout)
    );
    const wide = (/** @type {number} */ i) => panels[i].kind === "chart" && !panels[i].square;
    const labelled = (/** @type {number} */ i) => panels[i].marks.some((m) => m.kind === "words");
    const roomy = stacks.some((stack) =>
      stack.some((i, depth) => wide(i) && (!depth || labelled(i))),
    );
    const fitting = Math.max(Math.min(columns, Math.floor(width / (roomy ? 280 : 165))), 1);
    const across = Math.ceil(stacks.length / Math.ceil(stacks.length / fitting));
    const each = (width - GAP * (across - 1)) / across;
    /** @type {{panels: number[], place: Place}[]} */
    const slots = [];
    let top = 0;
    for (let first = 0; first < stacks.length; first += across) {
      const row = stacks.slice(first, first + across);
      for (const depth of row[0].keys()) {
        const height = Math.max(...row.map((stack) => heightOf(panels[stack[depth]], each, depth)));
        for (const [i, stack] of row.entries()) {
          const place = { left: i * (each + GAP), top, width: each, height };
          slots.push({ panels: [stack[depth]], place });
        }
        top += height;
      }
      top += GAP;
    }
    return { slots, height: top - GAP };
  }
}

/** @param {Frame["panels"][0]} panel @param {number} width @param {number} depth in its stack */
function heightOf(panel, width, depth) {
  if (panel.kind === "picture") return TITLE + Math.min(width / aspectOf(panel.shape), 380);
  return depth ? 170 : Math.min(panel.square ? width + 20 : 0.4 * width + 120, 320);
}

/** Replace all that a place holds. @param {HTMLElement} place @param {Outputs} given @param {Node[]} before */
export function showOutputs(place, { outputs = [], arrays = {} }, ...before) {
  for (const view of views.get(place) ?? []) view.close();
  views.set(place, []);
  place.replaceChildren(...before);
  for (const { text, html, frame, files = [] } of outputs) {
    if (text) place.append(make("pre", { className: "output", tabIndex: 0 }, text.trimEnd()));
    if (html) place.append(make("div", { className: "result scrolls", tabIndex: 0 }, plain(html)));
    if (frame) {
      const [box, link] = [
        place.appendChild(make("div", { className: "drawn" })),
        new Link(() => {}),
      ];
      link.receive({ text: frame, arrays });
      const view = new Figure(box, link, { stopped: "", tooLarge: "", piece: 0, whole: () => box });
      views.get(place)?.push(view);
      view.repaint();
    }
    const buttons = files.map(([name, key]) => {
      const onclick = () => download(name, new Blob([arrays[key]]));
      const short = files.length > 1 ? name.replace(/\) .*/s, ")") : name;
      return make("button", { type: "button", className: "plain", onclick }, `Save ${short}`);
    });
    if (buttons.length) place.append(make("p", { className: "actions" }, ...buttons));
  }
}

/** The code that made it may be a stranger's, so only tables and type get through. @param {string} html */
function plain(html) {
  /** @param {Node} node @returns {Node | string} */
  const copied = (node) =>
    node instanceof Element && TAGS.test(node.tagName)
      ? make(/** @type {"p"} */ (node.localName), {}, ...[...node.childNodes].map(copied))
      : (node.textContent ?? "");
  const { content } = make("template", { innerHTML: html });
  return make("div", {}, ...[...content.childNodes].map(copied));
}
