// One exercise: its editor, box or choice, the answer that is kept for it, and its check.

/** @import {Answer} from "./answers.js" */
import { load, newAnswer, save, watch } from "./answers.js";
import { lessonCode } from "./cells.js";
import { asEditor } from "./editor.js";
import { python } from "./python.js";
import { run, warmUp } from "./runner.js";
import { one, reason } from "./site.js";
import { showVerdict, submitByKeys } from "./verdict.js";

/**
 * @typedef {object} About
 * @property {string} name @property {string} number @property {string} form
 * @property {string} starter @property {string} cell the id of its cell in the notebook
 * @property {string} check the call that checks it. Homework may have none.
 * @property {string[]} around what stands before and after the answer in that cell
 * @property {string} [call] for an instructor's pencil exercise, the check as far as the answer
 * @property {string} [setting] and the code that sets that exercise
 */

const SECONDS = 10;
const UNSAVED = "This browser will not store your answer. Download the notebook to keep it.";

export class Exercise {
  #refit = () => {};
  #saved = true;
  /** @type {AbortController | null} */ #running = null;

  /** @param {HTMLFormElement} form @param {Exercise[]} earlier */
  constructor(form, earlier) {
    this.form = form;
    this.earlier = earlier.filter((each) => each.isCode);
    /** @type {About} */
    this.about = JSON.parse(form.dataset.about ?? "");
    /** @type {boolean} */
    this.isCode = this.about.form === "code";
    this.field = /** @type {{value: string}} */ (
      /** @type {unknown} */ (form.elements.namedItem("answer"))
    );
    this.verdict = one(".verdict", HTMLElement, form);
    if (this.isCode) {
      const area = one("textarea", HTMLTextAreaElement, form);
      this.#refit = asEditor(area);
      form.addEventListener("focusin", () => warmUp().catch(() => {}));
      this.#button("again").addEventListener("click", () => this.#swap(true));
    }
    form.addEventListener("input", () => {
      const text = this.field.value;
      this.verdict.classList.add("stale");
      this.#keep({ text, imported: this.answer.imported && text.trim() !== "" });
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.#button("check").hidden) this.#check(SECONDS);
    });
    submitByKeys(form);
    this.#button("longer").addEventListener("click", () => this.#check(60));
    this.#button("stop").addEventListener("click", () => this.#running?.abort());
    this.#button("swap").addEventListener("click", () => this.#swap(false));
    this.#button("restore").addEventListener("click", () => this.#restore());
    this.#button("check").disabled = false;
    watch(() => this.#show());
    this.#show();
  }

  /** @returns {Answer} */
  get answer() {
    const { name, starter } = this.about;
    return load(name) ?? newAnswer(starter);
  }

  get blank() {
    return ["", this.about.starter.trim()].includes(this.answer.text.trim());
  }

  /** The notebook's cell, with this answer. A pencil answer goes in as text, and never as code. */
  get cell() {
    const [{ around, form }, { text }] = [this.about, this.answer];
    return around.join(
      this.isCode || form === "essay" ? text.trimEnd() : JSON.stringify(bare(text)),
    );
  }

  /** Whether another answer passed than the present one. */
  get differs() {
    const { text, passed } = this.answer;
    return passed !== "" && passed.trim() !== text.trim();
  }

  /** @param {string} name */
  #button(name) {
    return one(`button[name=${name}]`, HTMLButtonElement, this.form);
  }

  /** @param {Partial<Answer>} changes */
  #keep(changes) {
    this.#saved = save(this.about.name, { ...this.answer, ...changes });
    this.#show();
    this.form.dispatchEvent(new Event("answered", { bubbles: true }));
  }

  #show() {
    const { text, passed, imported, others } = this.answer;
    if (this.field.value !== text) {
      this.form.reset();
      this.field.value = text;
      this.verdict.classList.add("stale");
    }
    this.#refit();
    const swap = this.#button("swap");
    swap.hidden = !others.length;
    swap.textContent = `Show ${others.length > 1 ? `the next of ${others.length} answers` : "the answer"} set aside`;
    this.#button("restore").hidden = !this.differs;
    const now = this.verdict.matches(".right:not(.stale)");
    one(".state", HTMLElement, this.form).textContent = [
      !this.#saved && UNSAVED,
      imported &&
        this.isCode &&
        `${passed === text ? "Restored" : "Imported"}. Read it before you check it, which runs it.`,
      passed && !now && (this.differs ? "A different answer passed earlier." : "✓ Passed earlier"),
      !this.about.check && !this.isCode && !this.blank && "Kept. It is marked after you hand in.",
    ]
      .filter(Boolean)
      .join(" ");
  }

  /** Set the present text aside, for the starter or for the next that was. @param {boolean} afresh */
  #swap(afresh) {
    const { text, imported, others } = this.answer;
    const next = afresh ? { text: this.about.starter, imported: false } : others.shift();
    this.#keep({ ...next, others: this.blank ? others : [...others, { text, imported }] });
  }

  /** The present text is set aside. What passed may have come from a file, so it does not run yet. */
  #restore() {
    const { text, passed, imported, others } = this.answer;
    const rest = others.filter((other) => other.text !== passed);
    this.#keep({
      text: passed,
      imported: true,
      others: this.blank ? rest : [...rest, { text, imported }],
    });
  }

  /** @param {number} seconds */
  async #check(seconds) {
    if (this.#running) return;
    const { name, number, check, call, setting } = this.about;
    const [{ text }, stop] = [this.answer, new AbortController()];
    const say = (/** @type {string} */ message) => showVerdict(this.verdict, { message });
    this.#running = stop;
    this.#button("longer").hidden = true;
    this.form.ariaBusy = "true";
    if (this.answer.imported) this.#keep({ imported: false });
    const slow = setTimeout(say, 200, "Waiting for Python…");
    try {
      let verdict;
      if (this.isCode || call) {
        const earlier = this.earlier.map(({ about, answer, blank }) => ({
          code: blank ? about.starter : answer.text,
          number: about.number,
          imported: answer.imported,
          blank,
        }));
        const asked = call
          ? { code: setting, check: `${call}${JSON.stringify(bare(text))})`, number }
          : { code: text, check, number };
        const job = [asked, earlier, lessonCode()];
        verdict = await run("exercises", job, seconds, stop.signal, () => {
          clearTimeout(slow);
          say("Running…");
          this.#button("stop").hidden = false;
        });
      } else verdict = await python().call("checks.pencil", [name, bare(text)]);
      showVerdict(this.verdict, verdict);
      this.verdict.classList.toggle("stale", text !== this.answer.text);
      this.#button("longer").hidden = !(verdict.late && seconds === SECONDS);
      if (verdict.passed) this.#keep({ passed: text });
    } catch (error) {
      say(reason(error));
    }
    clearTimeout(slow);
    this.#running = this.form.ariaBusy = null;
    this.#button("stop").hidden = true;
    this.#show();
  }
}

/** A solution prints a whole line of `hl.check`, and a reader may paste it. @param {string} text */
function bare(text) {
  const inside = text.match(/^\s*hl\.check\(\s*["']\w+["'],(.*)\)\s*$/s)?.[1] ?? text;
  return inside.trim().replace(/^["']|["']$/g, "");
}
