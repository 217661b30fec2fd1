// What every page's scripts need: the build's settings, and a few ways with the page.

/** @typedef {Record<string, {path: string, size: number, file?: string}>} Parts */
/** @typedef {{files: Parts, large: Parts, lock: object}} Runtime */

export const ROOT = new URL(document.documentElement.dataset.root ?? "", location.href).href;

/** @type {{python: Runtime, sections: string, searcher: string, editor: string}} */
export const SETTINGS = dataOf(one("#settings", HTMLScriptElement));

/** The name of the reader's photograph, or "". */
export const PHOTO = orNothing(() => localStorage.getItem("histlab-photo")) ?? "";

/** For storage, which may be turned off or full. @template T @param {() => T} attempt */
export function orNothing(attempt) {
  try {
    return attempt();
  } catch {
    return null;
  }
}

/** What a reload, or Back, must bring back in this tab. @param {string} name @param {unknown} value */
export function remember(name, value) {
  orNothing(() => sessionStorage.setItem(`${location.pathname} ${name}`, JSON.stringify(value)));
}

/** @param {string} name */
export const recall = (name) =>
  orNothing(() => JSON.parse(sessionStorage.getItem(`${location.pathname} ${name}`) ?? "null"));

/** The address of a path from the site's root. @param {string} path */
export const address = (path) => ROOT + path.replace(/^\//, "");

/**
 * @template {Element} E
 * @param {string} selector @param {new () => E} type @param {ParentNode} parent
 */
export function one(selector, type, parent = document) {
  const found = parent.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** @param {Element} script */
export function dataOf(script) {
  return JSON.parse(script.textContent ?? "");
}

/**
 * Text among the children stays text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {object} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** Copy text, and say so on the button for a moment. @param {HTMLElement} button @param {string} text */
export async function copy(button, text, said = "Copied") {
  try {
    await navigator.clipboard.writeText(text);
    button.dataset.said = said;
    setTimeout(() => delete button.dataset.said, 2500);
  } catch {
    // A page that is not https, or is in an iframe, may have no clipboard.
    const box = make("textarea", { value: text, readOnly: true, rows: 6, ariaLabel: "To copy" });
    const close = make("form", { method: "dialog" }, "Copy this: ", make("button", {}, "Close"));
    const dialog = make("dialog", { onclose: () => dialog.remove() }, close, box);
    document.body.appendChild(dialog).showModal();
    box.select();
  }
}

/** Save a file, or anything else as JSON. @param {string} name @param {object} content */
export function download(name, content) {
  const part = content instanceof Blob ? content : JSON.stringify(content, null, 1);
  const file = new Blob([part], { type: "application/octet-stream" });
  const href = URL.createObjectURL(file);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {unknown} error */
export const reason = (error) => (error instanceof Error ? error.message : String(error));
