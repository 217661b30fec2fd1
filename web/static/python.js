// The page's end of a worker that runs Python, and the line that shows how far it has loaded.

import { write } from "../../histlab/explorers/view/dom.js";
import { firstNeeds } from "./reading.js";
import { make, one, PHOTO, ROOT, SETTINGS } from "./site.js";

export class Python {
  /** Why it is not there, once it has failed or been ended. */
  lost = "";
  /** @type {Set<() => void>} */ onLoss = new Set();
  /** @type {(loaded: number, total: number) => void} */ onProgress = () => {};
  /** @type {Map<number, {resolve(value: any): void, reject(error: Error): void}>} */
  #waiting = new Map();
  #jobs = 0;
  #worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });

  constructor() {
    let how = "could not load";
    const lose = (/** @type {string} */ why) =>
      this.end(`Python ${how}: ${why.replace(/\.$/, "")}. Reload the page to try again.`);
    /** @type {Promise<void>} */
    this.ready = new Promise((resolve, reject) => this.#waiting.set(0, { resolve, reject }));
    this.ready.catch(() => {}); // each job reports it
    this.#worker.addEventListener("error", (event) =>
      lose(event.message || "its script is missing"),
    );
    this.#worker.addEventListener("message", ({ data }) => {
      if (data.total) return this.onProgress(data.loaded, data.total);
      if ("failed" in data) {
        return lose(
          /fetch|network|load failed/i.test(data.failed) ? "its download failed" : data.failed,
        );
      }
      how = "has stopped";
      const waiting = this.#waiting.get(data.id ?? 0);
      this.#waiting.delete(data.id ?? 0);
      if (data.error) waiting?.reject(new Error(data.error));
      else waiting?.resolve(data.text && { ...JSON.parse(data.text), arrays: data.arrays });
    });
    const photo = { name: PHOTO, srgb: Boolean(document.querySelector("[data-srgb]")) };
    this.#worker.postMessage({ root: ROOT, runtime: SETTINGS.python, photo });
  }

  /**
   * Call a function of web/python, named as "module.function".
   * @param {string} job @param {unknown[]} given @param {ArrayBuffer} [bytes] @returns {Promise<any>}
   */
  call(job, given = [], bytes = undefined) {
    return new Promise((resolve, reject) => {
      if (this.lost) return reject(new Error(this.lost));
      this.#waiting.set(++this.#jobs, { resolve, reject });
      this.#worker.postMessage({ id: this.#jobs, job, text: JSON.stringify(given), bytes });
    });
  }

  /** End it, whatever it is doing. @param {string} why */
  end(why) {
    if (this.lost) return;
    this.lost = why;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(new Error(why));
    for (const listener of this.onLoss) listener();
  }
}

/** @type {Python | undefined} */
let own;

/** The page's own Python, which never runs a reader's code. */
export function python() {
  if (own) return own;
  const line = one("#python", HTMLElement);
  const [words, bar] = [one("span", HTMLElement, line), one("progress", HTMLProgressElement, line)];
  const made = new Python();
  line.hidden = false;
  write(words, "Loading Python");
  made.onProgress = (value, max) => {
    write(words, value < max ? `Loading Python, ${Math.round(max / 1e6)} MB` : "Starting Python");
    if (value < max) Object.assign(bar, { max, value });
    else bar.removeAttribute("value");
  };
  const hide = () => line.toggleAttribute("hidden", true);
  made.ready.then(hide, () => {});
  made.onLoss.add(() => {
    line.hidden = false;
    write(words, made.lost);
    bar.replaceWith(make("button", { onclick: hide }, "Close"));
  });
  firstNeeds.push(made.ready);
  own = made;
  return made;
}
