// On a narrow page, the panels that share one place take turns.

/** @import {View} from "./view.js" */
import { add, addButton, put, set } from "./dom.js";
import { TABS } from "./layout.js";

export class Tabs {
  /** @param {View} view @param {{title: string, element: HTMLElement}[]} tabs @param {number} first */
  constructor(view, tabs, first) {
    this.element = add(view.panels, "div", "tabs", { role: "group", "aria-label": "Show" });
    const choose = (/** @type {number} */ chosen) => {
      for (const [i, { element }] of tabs.entries()) {
        element.hidden = i !== chosen;
        set(buttons[i], { "aria-pressed": `${i === chosen}` });
      }
      view.repaint();
    };
    const buttons = tabs.map(({ title }, i) => addButton(this.element, title, () => choose(i)));
    choose(first);
  }

  /** @param {number} bottom */
  place(bottom) {
    put(this.element, { top: bottom - TABS, height: TABS - 4 });
  }
}
