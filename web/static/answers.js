// The reader's answers: one record each in the browser's storage, and all of them in a file.
// An edit of a lesson's cell is kept as an answer is.

import { download, orNothing } from "./site.js";

/**
 * @typedef {object} Answer
 * @property {string} text
 * @property {string} passed the last text that passed, or ""
 * @property {boolean} imported whether it came from a file and they have not yet checked it
 * @property {{text: string, imported: boolean}[]} others texts that were set aside
 */

const FORMAT = "histlab-answers";
const VERSION = 1;
// The version is in the key, so that this code can never write over a later format's records.
const PREFIX = `${FORMAT}/${VERSION}/`;
const EXPORTED = "histlab-exported"; // it is there while a file holds all the work
/** What the storage refused. @type {Map<string, string>} */
const unsaved = new Map();

/** @param {string} text @returns {Answer} */
export const newAnswer = (text = "") => ({ text, passed: "", imported: false, others: [] });

/** @param {string} name @returns {Answer | null} */
export function load(name) {
  let stored = unsaved.get(name) ?? null;
  try {
    stored ??= localStorage.getItem(PREFIX + name);
    return stored === null ? null : asAnswer(JSON.parse(stored));
  } catch {
    // Whatever is left of a damaged record is shown, and does not run by itself.
    return stored ? { ...newAnswer(stored), imported: true } : null;
  }
}

/** Returns whether it will outlast the page. @param {string} name @param {Answer} answer */
export function save(name, answer) {
  try {
    if (load(name)?.text !== answer.text) localStorage.removeItem(EXPORTED);
    localStorage.setItem(PREFIX + name, JSON.stringify(answer));
    unsaved.delete(name);
    return true;
  } catch {
    unsaved.set(name, JSON.stringify(answer));
    return false;
  } finally {
    dispatchEvent(new Event("histlab-stored"));
  }
}

/** Another tab may change them. @param {() => void} changed */
export function watch(changed) {
  addEventListener("storage", changed);
  addEventListener("pageshow", (event) => event.persisted && changed());
}

function all() {
  const keys = orNothing(() => Object.keys(localStorage)) ?? [];
  const stored = keys.filter((key) => key.startsWith(PREFIX)).map((k) => k.slice(PREFIX.length));
  const names = [...new Set([...unsaved.keys(), ...stored])].sort();
  return Object.fromEntries(names.map((name) => [name, load(name)]));
}

export const isUnexported = () =>
  !orNothing(() => localStorage.getItem(EXPORTED)) &&
  Object.values(all()).some((answer) => answer?.text.trim() || answer?.others.length);

export function exportAll() {
  download("histlab-answers.json", { format: FORMAT, version: VERSION, answers: all() });
  noteExported();
}

function noteExported() {
  orNothing(() => localStorage.setItem(EXPORTED, "yes"));
  dispatchEvent(new Event("histlab-stored"));
}

/** Take in an exported file, or none of it. Returns what happened, in words. @param {string} content */
export function importFrom(content) {
  let [added, beside, refused] = [0, 0, 0];
  const safe = !isUnexported();
  for (const [name, theirs] of read(content)) {
    const mine = load(name) ?? newAnswer();
    for (const { text } of [theirs, ...theirs.others]) {
      if (!text.trim() || [mine, ...mine.others].some((each) => each.text === text)) continue;
      if (mine.text.trim()) mine.others.push({ text, imported: true });
      else Object.assign(mine, { text, imported: true });
      if (text !== theirs.text) continue;
      if (mine.text === text) added++;
      else beside++;
    }
    mine.passed ||= theirs.passed;
    if (!save(name, mine)) refused++;
  }
  if (safe) noteExported();
  return [
    added || beside
      ? `Imported ${added + beside} of your answers.`
      : "The file has no new answers.",
    beside && `You had written ${beside} differently: each is kept beside yours, at its exercise.`,
    refused && `This browser would not store ${refused}, so keep the file.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @param {string} content @returns {[string, Answer][]} */
function read(content) {
  let later = false;
  try {
    const { format, version, answers } = JSON.parse(content);
    later = format === FORMAT && version > VERSION;
    if (format === FORMAT && version === VERSION) {
      return Object.entries(answers).map(([name, answer]) => [name, asAnswer(answer)]);
    }
  } catch {} // said below
  throw new Error(
    later
      ? "comes from a later version of the course. Reload this page while online, and try again."
      : 'is damaged, or is no file of answers. Choose one that "Export answers" made.',
  );
}

/** @param {any} record @returns {Answer} */
function asAnswer({ text, passed, imported, others = [] }) {
  if (
    [text, passed, ...others.map((/** @type {any} */ other) => other.text)].some(
      (t) => typeof t !== "string",
    )
  ) {
    throw new TypeError("An answer is text.");
  }
  return { text, passed, imported: imported === true, others };
}
