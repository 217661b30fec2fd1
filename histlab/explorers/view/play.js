// Playing a slider step by step, and the bar that travels at each step.

/** @import {View} from "./view.js" */
import { add, addButton, enlargement, write } from "./dom.js";

const PAUSE = 1300; // ms between steps
const FLIGHT = 700;

export class Player {
  #timer = 0;
  /** @type {number | undefined} */ #shown;
  /** @type {number | undefined} */ #pausedAt;
  /** @type {Animation[]} */ #flying = [];

  /** @param {View} view @param {HTMLElement} tools */
  constructor(view, tools) {
    this.view = view;
    this.button = addButton(tools, "Play", () => (this.#timer ? this.stop() : this.#start()));
    this.bar = add(view.panels, "div", "flying");
  }

  stop() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#pausedAt = this.#shown;
    write(this.button, "Play");
  }

  /** After the charts are drawn. */
  draw() {
    const { play, animation } = this.view.frame;
    const before = this.#shown;
    this.#shown = play?.value;
    if (!animation || before === undefined || before === this.#shown) return;
    for (const running of this.#flying) running.cancel();
    const onwards = this.#timer || this.#shown === before + 1;
    if (!onwards || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const origin = this.view.panels.getBoundingClientRect();
    const scale = enlargement(this.view.panels);
    const marks = animation.map(([panel, mark]) => this.view.markAt(panel, mark));
    if (!marks.every((mark) => mark?.getClientRects().length)) return; // one is behind a tab
    const places = marks.map((mark) => {
      const { left, top, width, height } = mark.getBoundingClientRect();
      const sizes = { left: left - origin.left, top: top - origin.top, width, height };
      const pairs = Object.entries(sizes).map(([name, size]) => [name, `${size / scale}px`]);
      return { ...Object.fromEntries(pairs), opacity: 1 };
    });
    this.#flying = [
      this.bar.animate(places, { duration: FLIGHT, easing: "ease-in-out" }),
      marks[1].animate({ opacity: [0, 0] }, FLIGHT),
    ];
  }

  #start() {
    const { value, min, max } = /** @type {NonNullable<View["frame"]["play"]>} */ (
      this.view.frame.play
    );
    const step = (/** @type {number} */ to) => {
      this.view.send({ type: "play", value: to });
      this.#timer = setTimeout(() => (to < max ? step(to + 1) : this.stop()), PAUSE);
    };
    write(this.button, "Pause");
    step(value === this.#pausedAt && value < max ? value + 1 : min);
  }
}
