// The view in a notebook. anywidget's model carries frames and events, and the still for saving.

import { Link } from "./link.js";
import { takeOverTyping } from "./typing.js";
import { View } from "./view.js";

/**
 * @typedef {{get(name: string): any, on(event: string, listener: (...given: any[]) => void): void,
 *   send(content: object, callbacks?: undefined, buffers?: ArrayBuffer[]): void,
 *   widget_manager?: {get_model(id: string): Promise<any>}}} Model
 */

const TIMEOUT = 3000; // ms that saving waits for a busy kernel
const HOST = {
  stopped:
    "This explorer has lost its kernel. Run this cell to make it live, after those above it.",
  tooLarge: "Put it in the data folder, and run this cell again.",
  piece: 2 ** 21,
};

/** For the notebook's extension: each explorer's present still, by the id of its box. */
const stills = Reflect.get(globalThis, "histlabStills") ?? new Map();
Reflect.set(globalThis, "histlabStills", stills);

/** @param {Model} model @returns {(element: HTMLElement) => () => void} what shows it there */
export function connect(model) {
  const link = new Link((event, bytes) => model.send(event, undefined, bytes && [bytes]));
  const receive = () => model.get("frame") && link.receive(model.get("frame"));
  const still = new Still(model, link);
  model.on("change:frame", receive);
  receive();
  model.widget_manager?.get_model(model.get("box_id")).then((box) => {
    box.on("comm_live_update", () => link.setLive(box.comm_live));
  });

  return (element) => {
    const whole = () =>
      /** @type {HTMLElement} */ (element.closest(".histlab-explorer") ?? element);
    /** @type {View | undefined} */
    let view;
    const show = () => {
      if (!view && link.frame) view = still.view = new View(element, link, { ...HOST, whole });
      for (const row of whole().querySelectorAll(".histlab-presets, .histlab-controls")) {
        row.toggleAttribute("inert", !link.live);
      }
    };
    // A kernel may be restarted before the notebook is saved, so get a still once the pointer has left.
    element.addEventListener("histlab-change", () => still.keepSoon(whole()));
    element.addEventListener("histlab-ready", () => mendControls(whole(), link));
    link.listeners.add(show);
    show();
    return () => {
      link.listeners.delete(show);
      view?.close();
      if (still.view === view) still.view = null;
      view = undefined;
    };
  };
}

/** @param {HTMLElement} box @param {Link} link */
function mendControls(box, link) {
  // ipywidgets gives its sliders no names.
  for (const knob of box.querySelectorAll(".noUi-handle")) {
    const label = knob.closest(".widget-slider")?.querySelector("label")?.textContent;
    knob.setAttribute("aria-label", label ?? "slider");
  }
  takeOverTyping(box, link);
  // To the notebook, an x typed after a drag means "cut this cell".
  box.addEventListener("keydown", (event) => {
    const plain = event.key.length === 1 || event.key.startsWith("Arrow");
    if (plain && !event.ctrlKey && !event.metaKey) event.stopPropagation();
  });
}

class Still {
  /** @type {View | null} */ view = null;
  #base64 = "";
  #timer = 0;
  /** @type {(() => void)[]} */ #waiting = [];

  /** @param {Model} model @param {Link} link */
  constructor(model, link) {
    this.model = model;
    this.link = link;
    stills.set(model.get("box_id"), () => this.get());
    model.on("msg:custom", (message, buffers) => {
      if (message.type === "closed") {
        // JupyterLab keeps a closed widget's model, and with it all that we do not let go of.
        stills.delete(model.get("box_id"));
        clearTimeout(this.#timer);
        this.#base64 = "";
        link.close();
      }
      if (message.type !== "still") return;
      for (const { buffer, byteOffset, byteLength } of buffers ?? []) {
        const bytes = new Uint8Array(buffer, byteOffset, byteLength);
        this.#base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
      }
      this.#waiting.shift()?.();
    });
  }

  /** The PNG as text; or "", if the one that the cell put out still holds. */
  async get() {
    const { link } = this;
    const timeout = new Promise((over) => setTimeout(over, TIMEOUT));
    if (!link.quiet) await Promise.race([link.send({ type: "catch up" }), timeout]);
    if (link.live) {
      this.model.send({ type: "still", divider: this.view?.divider ?? link.frame?.divider });
      await Promise.race([new Promise((came) => this.#waiting.push(() => came(0))), timeout]);
    }
    return this.#base64;
  }

  /** Drawing one takes the kernel a moment, which must not fall in a drag. @param {HTMLElement} box */
  keepSoon(box) {
    clearTimeout(this.#timer);
    const later = () => (box.matches(":hover") ? this.keepSoon(box) : this.get());
    this.#timer = setTimeout(later, box.matches(":has(:focus-visible)") ? 1500 : 500);
  }
}
