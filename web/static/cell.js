// One of a lesson's code cells: its editor, the edit that is kept for it, and what a run gives.

import { load, newAnswer, save, watch } from "./answers.js";
import { asEditor } from "./editor.js";
import { showOutputs } from "./outputs.js";
import { withoutPhoto, withPhoto } from "./photo.js";
import { run, warmUp } from "./runner.js";
import { copy, make, one, reason } from "./site.js";
import { submitByKeys } from "./verdict.js";

/**
 * @typedef {object} Lesson
 * @property {() => object[]} job what Python needs of the cells above, as a run begins
 * @property {(how: "ran" | "pressed" | "restored") => void} changed hears of new outputs
 */

const [SECONDS, LONGER] = [20, 300];
const AS_TYPED = { autocomplete: "off", autocapitalize: "off", spellcheck: false, wrap: "off" };

export class Cell {
  /** Code from the page's address. It is kept, and can be run, only by the reader's own hand. */
  #linked = "";
  /** The code that last ran to its end. */
  #ran = "";
  #saved = true;
  #follow = () => {};
  /** @type {HTMLTextAreaElement | null} */ #area = null;
  /** @type {AbortController | null} */ #running = null;

  /** @param {HTMLElement} box @param {Lesson} lesson */
  constructor(box, lesson) {
    this.box = box;
    this.lesson = lesson;
    this.name = box.dataset.name ?? "";
    this.index = Number(box.dataset.index);
    this.source = one(".source", HTMLElement, box);
    this.course = this.source.textContent ?? "";
    this.original = withPhoto(this.course);
    if (this.original !== this.course) this.source.textContent = this.original;
    this.outputs = one(".outputs", HTMLElement, box);
    this.stored = [...this.outputs.childNodes];
    /** @param {string} words @param {() => void} onclick */
    const button = (words, onclick, className = "plain") =>
      make("button", { type: "button", className, onclick }, words);
    this.buttons = {
      run: button("Run", () => this.press(), "run"),
      stop: button("Stop", () => this.#running?.abort(), "run"),
      longer: button("Allow five minutes", () => this.press(LONGER), "run"),
      edit: button("Edit", () => this.#open().focus()),
      back: button("Back to the original", () => this.#swap(true)),
      swap: button("Show the edit set aside", () => this.#swap(false)),
      link: button("Copy a link to this code", () => copy(this.buttons.link, this.#address())),
    };
    this.buttons.longer.hidden = true;
    this.state = make("span", { className: "state", role: "status" });
    const actions = make("p", { className: "actions" }, ...Object.values(this.buttons), this.state);
    this.form = make("form");
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.press();
    });
    this.source.replaceWith(this.form);
    this.form.append(this.source, actions);
    submitByKeys(this.form);
    watch(() => this.#show());
    this.#show();
  }

  /** An empty text stands for the original, so that a correction of that still arrives. */
  get kept() {
    return load(this.name) ?? newAnswer();
  }

  /** The reader's code, or "". It is stored with the course's image, since photographs change. */
  get edit() {
    return withPhoto(this.kept.text, this.course);
  }

  /** Whether its code is the course's, or has been seen to run. */
  get proven() {
    return ["", this.#ran].includes(this.edit);
  }

  get #text() {
    return this.#linked || this.edit || this.original;
  }

  /** @param {string} code */
  offer(code) {
    this.#linked = code === this.#text ? "" : code;
    this.#show();
    this.form.scrollIntoView();
  }

  /** Run the code that is kept. Returns whether it reached its end. */
  async run(seconds = SECONDS) {
    if (this.#running) return false;
    const [code, stop] = [this.edit || this.original, new AbortController()];
    this.#running = stop;
    this.buttons.longer.hidden = true;
    this.#show();
    const job = [[...this.lesson.job(), { code }]];
    /** @type {Awaited<ReturnType<typeof run>>} */
    const given = await run("cells", job, seconds, stop.signal).catch((error) => ({
      message: reason(error),
    }));
    const told = make("pre", { className: "verdict wrong", role: "alert" }, given.message);
    showOutputs(this.outputs, given);
    if (given.message) this.outputs.append(told);
    this.buttons.longer.hidden = !(given.late && seconds === SECONDS);
    [this.#ran, this.#running] = [given.message ? "" : code, null];
    this.#show();
    this.lesson.changed("ran");
    return !given.message;
  }

  /** Run the code that is shown, as the reader asks. */
  async press(seconds = SECONDS) {
    if (this.#linked || this.kept.imported) this.#keep(this.#text, false);
    if (await this.run(seconds)) this.lesson.changed("pressed");
  }

  /** The reader's own edit is set aside for a link's. @param {string} text @param {boolean} imported */
  #keep(text, imported, others = this.kept.others) {
    const own = this.kept;
    if (this.#linked && own.text) others.push({ text: own.text, imported: own.imported });
    if (this.#linked) history.replaceState(null, "", `#${this.box.id}`);
    this.#linked = "";
    const edit = text === this.original ? "" : withoutPhoto(text, this.course);
    this.#saved = save(this.name, { text: edit, passed: "", imported: imported && !!edit, others });
    this.box.dispatchEvent(new Event("answered", { bubbles: true }));
    this.#show();
  }

  /** Set the present text aside, for the original or for the next that was. @param {boolean} back */
  #swap(back) {
    const { text, imported, others } = this.kept;
    const next = back ? undefined : others.shift();
    if (text && !this.#linked) others.push({ text, imported });
    this.#keep(next?.text ?? this.original, next?.imported ?? false, others);
    if (!back) return;
    showOutputs(this.outputs, {}, ...this.stored);
    this.lesson.changed("restored");
  }

  #open() {
    if (this.#area) return this.#area;
    const area = make("textarea", {
      ...AS_TYPED,
      ariaLabel: "This cell's code",
      value: this.#text,
    });
    area.addEventListener("input", () =>
      this.#keep(area.value || "\n", Boolean(this.#linked) || this.kept.imported),
    );
    this.form.addEventListener("focusin", () => warmUp().catch(() => {}));
    this.source.replaceWith(make("div", { className: "editor" }, area));
    this.#area = area;
    this.#follow = asEditor(area);
    this.#show();
    return area;
  }

  #show() {
    const [{ imported, others }, text, { buttons }] = [this.kept, this.#text, this];
    const edited = text !== this.original;
    const area = edited ? this.#open() : this.#area;
    if (area && (area.value || "\n") !== text) area.value = text;
    this.#follow();
    this.box.ariaBusy = `${Boolean(this.#running)}`;
    this.box.classList.toggle("edited", edited);
    buttons.stop.hidden = !this.#running;
    buttons.edit.hidden = Boolean(area);
    buttons.back.hidden = buttons.link.hidden = !edited;
    buttons.swap.hidden = !others.length;
    const foreign = this.#linked ? "From a link" : imported && "Imported";
    if (foreign) this.box.querySelector("details")?.toggleAttribute("open", true);
    this.state.textContent = [
      this.#running && "Running…",
      !this.#running && this.#ran === text && !this.outputs.hasChildNodes() && "It ran.",
      foreign && `${foreign}. Read it before you run it.`,
      !this.#saved && "This browser will not store your edit. Download the notebook to keep it.",
    ]
      .filter(Boolean)
      .join(" ");
  }

  #address() {
    const code = withoutPhoto(this.#text, this.course);
    const hash = `${new URLSearchParams({ cell: this.box.id, code })}`;
    return Object.assign(new URL(location.href), { search: "", hash }).href;
  }
}
