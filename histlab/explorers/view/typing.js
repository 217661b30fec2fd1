// ipywidgets' sliders and boxes. Python reads what is typed, since they would take 1/3 for 1.

/** @import {Link} from "./link.js" */

const FIELDS = ".histlab-typed :is(.widget-readout, input)";
/** @type {Record<string, number>} A slider's own End goes to the maximum that it first had. */
const ENDS = { Home: -1e9, End: 1e9 };
/** @type {Record<string, number>} */
const STEPS = { ArrowDown: -1, ArrowUp: 1 };

/** @param {HTMLElement} box @param {Link} link */
export function takeOverTyping(box, link) {
  /** @type {{field: Element, part: string, before: string} | null} */
  let pending = null;

  /** @param {Element} inside a control @param {object} change */
  function send(inside, change) {
    const controls = [...box.querySelectorAll(".histlab-controls > *")];
    link.send({ type: "set", handle: controls.findIndex((c) => c.contains(inside)), ...change });
  }

  /** The field goes back to the control's value, until Python has set another. */
  function apply() {
    if (!pending) return;
    const { field, part, before } = pending;
    pending = null;
    send(field, { text: Reflect.get(field, part).trim() });
    Reflect.set(field, part, before);
    field.classList.remove("histlab-pending");
  }

  /** @param {Event} event */
  function heard(event) {
    const { type, key, ctrlKey, metaKey } = /** @type {KeyboardEvent} */ (event);
    const field = /** @type {Element} */ (event.target);
    const isBox = field instanceof HTMLInputElement;
    const ends = field.matches(".histlab-typed :is(.noUi-handle, .ui-slider-handle)") && ENDS[key];
    if (!(ends || field.matches(FIELDS)) || ctrlKey || metaKey) return;
    event.stopPropagation();
    const by = ends || (isBox && STEPS[key]);
    if (type === "beforeinput") {
      const part = isBox ? "value" : "textContent";
      pending ??= { field, part, before: Reflect.get(field, part) };
      field.classList.add("histlab-pending");
    } else if (type === "keydown" && (by || key === "Enter")) {
      event.preventDefault();
      apply();
      if (by) send(field, { by: [by, 0] });
    } else if (type === "blur") apply();
  }

  for (const field of box.querySelectorAll(FIELDS)) {
    if (field instanceof HTMLInputElement) field.type = "text";
    else field.setAttribute("contenteditable", "true");
  }
  for (const type of ["beforeinput", "input", "change", "keydown", "keypress", "keyup", "blur"]) {
    box.addEventListener(type, heard, true);
  }
  // A press on a slider leaves the focus where it was.
  box.addEventListener("pointerdown", ({ target }) => target === pending?.field || apply(), true);
}
