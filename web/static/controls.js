// An explorer's controls, as the browser's own inputs. Python reads every value, as text.

import { clamp, goesSideways } from "../../histlab/explorers/view/dom.js";
import { make } from "./site.js";

/**
 * @typedef {{name: string, kind: string, label: string, text: string, disabled: boolean,
 *   options?: string[], min?: number, max?: number, step?: number, shown?: string}} Described
 */

const PENDING = "histlab-pending";

export class Control {
  #unanswered = 0;
  /** @type {HTMLInputElement | undefined} */ #slider;
  /** @type {HTMLInputElement | undefined} */ #box;
  /** @type {HTMLInputElement | undefined} */ #tick;
  /** @type {HTMLSelectElement | undefined} */ #menu;

  /** @param {Described} about @param {(text: string) => Promise<void>} send */
  constructor(about, send) {
    this.about = about;
    const { kind, label, name } = about;
    const set = async (/** @type {string} */ text) => {
      this.#unanswered++;
      await send(text);
      this.#unanswered--;
      this.show(this.about);
    };
    this.element = make("label", { className: `control ${kind}` }, make("span", {}, label));
    this.element.dataset.name = name;
    if (kind === "Dropdown") {
      const menu = make("select", { onchange: () => set(menu.value) });
      this.#menu = this.element.appendChild(menu);
    } else if (kind === "Checkbox") {
      const tick = make("input", { type: "checkbox", onchange: () => set(`${+tick.checked}`) });
      this.#tick = this.element.appendChild(tick);
    } else {
      const slider = make("input", { type: "range", ariaLabel: label });
      const moved = () => set(this.about.options?.[+slider.value] ?? slider.value);
      onSlide(slider, moved, () => this.show(this.about));
      if (kind !== "Count") this.#slider = this.element.appendChild(slider);
      const box = make("input", { ariaLabel: `${label}, as a number`, autocomplete: "off" });
      box.addEventListener("input", () => box.classList.add(PENDING));
      const typed = () => {
        if (box.classList.contains(PENDING)) set(box.value.trim());
        box.classList.remove(PENDING);
      };
      // A finger on a slider or a button leaves the focus where it was.
      addEventListener("pointerdown", ({ target }) => target === box || typed(), true);
      box.addEventListener("blur", typed);
      box.addEventListener("keydown", ({ key }) => {
        const by = { ArrowUp: 1, ArrowDown: -1 }[key];
        if (by && kind === "Count") {
          box.value = `${clamp(+box.value + by, 0, this.about.max ?? 0)}`;
          box.classList.add(PENDING);
        }
        if (key === "Enter" || by) typed();
      });
      this.#box = this.element.appendChild(box);
    }
    this.show(about);
  }

  /** A control that is ahead of Python stays where the user put it. @param {Described} about */
  show(about) {
    this.about = about;
    const { text, options, shown = text } = about;
    for (const input of [this.#slider, this.#box, this.#tick, this.#menu]) {
      if (input) input.disabled = about.disabled;
    }
    const [slider, menu, ahead] = [this.#slider, this.#menu, this.#unanswered > 0];
    const typing = this.#box?.classList.contains(PENDING);
    if (this.#box && !typing && (slider || !ahead)) this.#box.value = shown;
    if (ahead) return;
    if (this.#tick) this.#tick.checked = text === "1";
    if (menu && options) {
      if (`${[...menu.options].map((each) => each.value)}` !== `${options}`) {
        menu.replaceChildren(...options.map((each) => new Option(each, each)));
      }
      menu.value = text;
    }
    if (slider) {
      const { min = 0, max = (options?.length ?? 1) - 1, step = 1 } = about;
      Object.assign(slider, { min, max, step, value: options?.indexOf(text) ?? text });
      slider.ariaValueText = shown;
    }
  }
}

/**
 * A slider jumps to a finger at once, but that finger may only want to scroll.
 * @param {HTMLInputElement} slider @param {() => void} moved @param {() => void} putBack
 */
function onSlide(slider, moved, putBack) {
  /** @type {PointerEvent | null} */
  let doubtful = null;
  /** @param {() => void} act */
  const decide = (act) => {
    if (doubtful) act();
    doubtful = null;
  };
  slider.addEventListener("input", () => doubtful || moved());
  slider.addEventListener("pointerdown", (down) => {
    doubtful = down.pointerType === "touch" ? down : null;
  });
  slider.addEventListener("pointermove", (event) => {
    if (doubtful && goesSideways(doubtful, event)) decide(moved);
  });
  slider.addEventListener("pointerup", () => decide(moved));
  slider.addEventListener("pointercancel", () => decide(putBack));
}
