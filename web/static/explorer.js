// An explorer on a page: the notebooks' view, with the worker where the kernel would be.

/** @import {Message} from "../../histlab/explorers/view/types.js" */
/** @import {Described} from "./controls.js" */
import { Link } from "../../histlab/explorers/view/link.js";
import { View } from "../../histlab/explorers/view/view.js";
import { Control } from "./controls.js";
import { decoded } from "./decode.js";
import { imageIn, withPhoto } from "./photo.js";
import { python } from "./python.js";
import { copy, dataOf, make, one, PHOTO, reason, recall, remember } from "./site.js";

const HOST = {
  stopped: "Python has stopped. Reload the page to make this live again.",
  tooLarge: "The notebooks open larger files, from their data folder.",
  piece: Number.MAX_SAFE_INTEGER,
};

/** Whether an image of the menu stays with its owner. @param {string} name */
const isOwn = (name = "none") =>
  name.startsWith("upload/") || [PHOTO, `data/${PHOTO}`].includes(name);

export class Explorer {
  #link = new Link((event, bytes) => this.#post(event, bytes));
  /** @type {Map<string, Control>} */ #controls = new Map();
  #query = "";
  #timer = 0;

  /** @param {HTMLElement} box @param {boolean} alone whether the page is this explorer's own */
  constructor(box, alone) {
    this.box = box;
    this.alone = alone;
    const room = dataOf(one("script", HTMLScriptElement, box));
    this.usual = `${new URLSearchParams(room.settings)}`;
    this.panel = one(".controls", HTMLElement, box);
    this.#addControls(room.controls);
    this.#offer(room.presets);
    // Laid out unseen, under the still, so that nothing moves when Python arrives.
    this.#link.receive({ text: room.text, arrays: { 0: new Uint8Array() } });
    this.view = new View(one(".stage", HTMLElement, box), this.#link, {
      ...HOST,
      whole: () => box,
    });
    this.view.repaint();
    const button = one(".links button", HTMLButtonElement, box);
    button.addEventListener("click", () => {
      const uploaded = isOwn(this.#controls.get("image")?.about.text);
      copy(button, this.#address(), uploaded ? "Copied, without your image" : "Copied");
    });
    const meant = alone || location.hash === `#${box.id}`;
    const linked = meant && location.search;
    const [visit] = /** @type {PerformanceNavigationTiming[]} */ (
      performance.getEntriesByType("navigation")
    );
    const kept = linked && visit?.type === "navigate" ? null : recall(`${box.id} ${PHOTO}`);
    const settings = kept ?? Object.fromEntries(new URLSearchParams(linked || ""));
    const code = withPhoto(room.code);
    this.started = this.#start(code, settings);
    let image = imageIn(code);
    addEventListener("histlab-image", (event) => {
      const { detail } = /** @type {CustomEvent} */ (event);
      if (!image || image === detail || !this.#controls.has("image")) return;
      image = detail;
      this.#link.send({ type: "set", handle: "image", text: detail });
    });
  }

  /** @param {string} code @param {Record<string, string>} settings */
  async #start(code, settings) {
    try {
      this.#show(await python().call("explorers.start", [this.box.id, code, settings]));
      this.box.classList.add("live");
      this.panel.inert = false;
      python().onLoss.add(() => {
        this.#link.setLive(false);
        this.panel.inert = true;
      });
    } catch (error) {
      this.box.classList.add("failed");
      one("figcaption", HTMLElement, this.box).textContent = `A still picture. ${reason(error)}`;
    }
  }

  /** @param {Described[]} controls */
  #addControls(controls) {
    const [first, second] = ["presets", "sliders"].map((className) => make("div", { className }));
    for (const about of controls) {
      const send = (/** @type {string} */ text) =>
        this.#link.send({ type: "set", handle: about.name, text });
      const control = new Control(about, send);
      this.#controls.set(about.name, control);
      (about.name === "image" ? first : second).append(control.element);
    }
    this.panel.append(first, second);
  }

  /** Each image may have its own. @param {string[]} presets */
  #offer(presets) {
    const row = one(".presets", HTMLElement, this.panel);
    const old = [...row.querySelectorAll("button")];
    if (`${old.map((button) => button.textContent)}` === `${presets}`) return;
    for (const button of old) button.remove();
    for (const handle of presets) {
      const onclick = () => this.#link.send({ type: "press", handle });
      row.append(make("button", { type: "button", onclick }, handle));
    }
  }

  /** @param {Message} event @param {ArrayBuffer} [bytes] */
  async #post(event, bytes) {
    await this.started;
    /** @param {object} more @param {ArrayBuffer} [content] */
    const send = (more, content) =>
      python().call("explorers.send", [this.box.id, { ...event, ...more }], content);
    try {
      let answer = await send({}, bytes);
      if (answer.mostPixels && bytes) {
        answer = await send(...(await decoded(`${event.name}`, bytes, answer)));
      }
      this.#show(answer);
    } catch (error) {
      this.view.showError(reason(error));
    }
  }

  /** @param {any} answer */
  #show(answer) {
    this.#link.receive(answer);
    for (const about of answer.controls) this.#controls.get(about.name)?.show(about);
    this.#offer(answer.presets);
    remember(`${this.box.id} ${PHOTO}`, answer.settings);
    const shared = new URLSearchParams(answer.settings);
    if (isOwn(answer.settings.image)) shared.delete("image");
    const query = `${shared}`;
    this.#query = query === this.usual ? "" : query;
    const ownPage = this.box.querySelector(".links a");
    if (ownPage instanceof HTMLAnchorElement) ownPage.search = this.#query;
    // A browser refuses too many changes of address in a row.
    clearTimeout(this.#timer);
    if (this.alone)
      this.#timer = setTimeout(() => history.replaceState(null, "", this.#address()), 300);
  }

  #address() {
    const hash = this.alone ? "" : this.box.id;
    return Object.assign(new URL(location.href), { search: this.#query, hash }).href;
  }
}
