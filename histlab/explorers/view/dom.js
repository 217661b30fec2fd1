// Small helpers for the page.

/** @typedef {Record<string, string | number>} Attributes */

/** @template {Element} E @param {E} element @param {Attributes} attributes */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag @param {string} name @param {Attributes} attributes
 */
export function add(parent, tag, name, attributes = {}) {
  const element = set(document.createElement(tag), { class: `histlab-${name}`, ...attributes });
  return parent.appendChild(element);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag @param {Attributes} attributes
 */
export function addSvg(parent, tag, attributes = {}, text = "") {
  const element = set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.textContent = text;
  return parent.appendChild(element);
}

/** @param {Element} parent @param {string} text @param {() => void} pressed */
export function addButton(parent, text, pressed, label = "") {
  const named = label ? { "aria-label": label, title: label } : null;
  const button = add(parent, "button", "button", { type: "button", ...named });
  button.addEventListener("click", pressed);
  return write(button, text);
}

/** Text stays text. @template {Element} E @param {E} element @param {string} text */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
  return element;
}

/** @param {HTMLElement} element @param {Partial<import("./types.js").Place>} place */
export function put(element, place) {
  for (const [name, value] of Object.entries(place)) element.style.setProperty(name, `${value}px`);
}

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** How much a slide or the full screen enlarges an element. @param {HTMLElement} element */
export const enlargement = (element) =>
  element.getBoundingClientRect().width / element.offsetWidth || 1;

/** A function that tells whether its arguments differ from those of its last call. */
export function watcher() {
  /** @type {unknown[] | null} */
  let last = null;
  return (/** @type {unknown[]} */ ...now) => {
    const before = last;
    last = now;
    return before?.length !== now.length || now.some((each, i) => !Object.is(each, before[i]));
  };
}

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * Keys that `pressed` takes, by returning true, reach neither the notebook nor the page.
 * @param {HTMLElement | SVGElement} element
 * @param {(event: KeyboardEvent, rightAndDown: number[] | undefined) => boolean} pressed
 */
export function onKey(element, pressed) {
  /** @type {HTMLElement} */ (element).addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || !pressed(event, ARROWS[event.key])) return;
    event.preventDefault();
    event.stopPropagation();
  });
}

/** Whether this press may yet turn out to be a swipe, which scrolls. @param {PointerEvent} down */
export const mayScroll = ({ pointerType, currentTarget }) =>
  pointerType === "touch" &&
  getComputedStyle(/** @type {Element} */ (currentTarget)).touchAction !== "none";

/** @param {PointerEvent} from @param {PointerEvent} to */
export const goesSideways = (from, to) =>
  Math.abs(to.clientX - from.clientX) > Math.max(2 * Math.abs(to.clientY - from.clientY), 12);

/**
 * Follow the pointer that went down, wherever it goes. `ended` hears whether it moved at all.
 * A finger that could scroll the page must first go sideways, unless the caller is `sure`.
 * @param {PointerEvent} down @param {(event: PointerEvent) => void} moved
 * @param {(dragged: boolean, event: PointerEvent) => void} ended
 */
export function follow(down, moved, ended = () => {}, sure = () => false) {
  const target = /** @type {HTMLElement} */ (down.currentTarget);
  const done = new AbortController();
  const doubtful = mayScroll(down);
  let dragged = false;
  down.preventDefault(); // or the notebook would select text, or scroll to the cell
  down.stopPropagation();
  target.setPointerCapture(down.pointerId);
  for (const type of /** @type {const} */ (["pointermove", "pointerup", "pointercancel"])) {
    const listener = (/** @type {PointerEvent} */ event) => {
      if (event.pointerId !== down.pointerId) return;
      const distance = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
      // It has no place once its slide has gone.
      if (type === "pointermove" && target.offsetWidth) {
        dragged ||= doubtful && !sure() ? goesSideways(down, event) : distance > 2;
        if (dragged) moved(event);
      } else {
        done.abort();
        ended(dragged || type !== "pointerup" || distance > 12, event);
      }
    };
    target.addEventListener(type, listener, { signal: done.signal });
  }
}
