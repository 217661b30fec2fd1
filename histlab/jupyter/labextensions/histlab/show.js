// One notebook as slides. The cells stay where they are, so explorers stay live.

import { fit } from "./fit.js";
import { stepsOf } from "./steps.js";

/** @type {Record<string, number>} */
const STEPS = {
  " ": 1,
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  End: 1e6,
  Home: -1e6,
};
/** @type {Record<string, number>} what a clicker sends */
const PAGES = { PageDown: 1, PageUp: -1 };
const TEXT = "textarea, [contenteditable=true], input:not([type=checkbox], [type=radio])";

export class Show {
  #ended = new AbortController();
  #at = 0;
  #fitted = 0;
  #tabbed = false; // a control that was reached with Tab keeps its keys; of clicked ones, only a knob

  /** @param {any} app @param {any} panel */
  constructor(app, panel) {
    this.app = app;
    this.notebook = panel.content;
    /** @type {HTMLElement} */
    this.screen = this.notebook.node;
    /** @type {HTMLElement} */
    this.slide = this.notebook.viewportNode;
    /** @type {any[]} */
    this.cells = [...this.notebook.widgets];
    this.steps = stepsOf(
      this.cells.map(({ model }) => ({
        kind: model.getMetadata("slideshow")?.slide_type,
        markdown: model.type === "markdown" ? model.sharedModel.getSource() : "",
      })),
    );
    this.counter = document.createElement("span");
    if (!this.steps.length) return;
    this.#begin(panel);
    this.#go(this.steps.findLastIndex((step) => step.first <= this.notebook.activeCellIndex));
  }

  end() {
    this.#ended.abort();
  }

  /** @param {any} panel */
  #begin(panel) {
    const { notebook, screen, app } = this;
    const { signal } = this.#ended;
    const config = notebook.notebookConfig;
    const windowed = config.windowingMode === "full"; // which keeps far cells out of the page
    if (windowed) notebook.notebookConfig = { ...config, windowingMode: "defer" };
    notebook.mode = "command";
    screen.classList.add("histlab-show");
    screen.popover = "manual"; // which lifts it above the whole application
    screen.showPopover();
    const bar = this.#addBar();
    const end = () => this.end();
    const leaving = [app.shell.currentChanged, panel.disposed, notebook.model.cells.changed];
    for (const each of leaving) each?.connect(end);

    const options = { capture: true, signal };
    addEventListener("keydown", (event) => this.#key(event), options);
    const pressed = () => {
      this.#tabbed = false;
      screen.classList.remove("histlab-blank");
    };
    addEventListener("pointerdown", pressed, options);
    addEventListener("resize", () => this.#fit(), options);
    // A double click would open a text for editing.
    const keepText = (/** @type {Event} */ event) =>
      /** @type {Element} */ (event.target).closest(".jp-MarkdownCell") && event.stopPropagation();
    addEventListener("dblclick", keepText, options);
    // Formulas, figures and widgets take their size late.
    const late = new ResizeObserver(() =>
      requestAnimationFrame(() => this.slide.offsetHeight !== this.#fitted && this.#fit()),
    );
    late.observe(this.slide);

    signal.addEventListener("abort", () => {
      late.disconnect();
      bar.remove();
      for (const each of leaving) each?.disconnect(end);
      for (const { node } of this.cells) node.classList.remove("histlab-on", "histlab-to-come");
      screen.classList.remove("histlab-show", "histlab-blank");
      screen.popover = null;
      if (document.fullscreenElement) document.exitFullscreen();
      if (notebook.isDisposed) return;
      if (windowed) notebook.notebookConfig = config;
      notebook.activeCellIndex = this.steps[this.#at].first;
      // Twice, since cells that were hidden take their heights only as they come into view.
      const scroll = () => notebook.scrollToItem(notebook.activeCellIndex, "start").catch(() => {});
      requestAnimationFrame(scroll);
      setTimeout(scroll, 300);
    });
  }

  #addBar() {
    const bar = Object.assign(document.createElement("nav"), { className: "histlab-bar" });
    const fill = () =>
      document.fullscreenElement ? document.exitFullscreen() : document.body.requestFullscreen();
    /** @type {[string, () => void][]} */
    const buttons = [
      ["Back", () => this.#go(this.#at - 1)],
      ["Next", () => this.#go(this.#at + 1)],
      ["Run all", () => this.app.commands.execute("notebook:run-all-cells")],
      ["Full screen", () => fill().then(() => this.#raise())],
      ["End", () => this.end()],
    ];
    for (const [textContent, onclick] of buttons) {
      bar.append(Object.assign(document.createElement("button"), { textContent, onclick }));
    }
    bar.append(this.counter);
    return this.screen.appendChild(bar);
  }

  #raise() {
    this.screen.hidePopover();
    this.screen.showPopover();
  }

  /** @param {number} to */
  #go(to) {
    this.#at = Math.min(Math.max(to, 0), this.steps.length - 1);
    const { first, slide, shown, number, heading, captioned } = this.steps[this.#at];
    /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
    document.body.dispatchEvent(new MouseEvent("mouseup", { bubbles: true })); // frees a held slider
    this.#tabbed = false;
    this.cells.forEach((cell, index) => {
      const on = slide.includes(index);
      cell.node.classList.toggle("histlab-on", on);
      cell.node.classList.toggle("histlab-to-come", slide.indexOf(index) >= shown);
      const caption = index === captioned ? captionOf(cell.model) : "";
      if (caption) cell.node.dataset.histlabCaption = caption;
      else delete cell.node.dataset.histlabCaption;
      if (on && cell.model.type === "markdown") cell.rendered = true;
    });
    this.screen.classList.remove("histlab-blank");
    this.screen.dataset.histlabCell = `${first}`;
    this.slide.dataset.histlabHeading = heading;
    this.counter.textContent = `${number} / ${this.steps.at(-1)?.number}`;
    this.#fit();
  }

  #fit() {
    if (this.#ended.signal.aborted) return;
    fit(this.screen, this.slide);
    this.#fitted = this.slide.offsetHeight;
  }

  /** It hears every key first, and passes on only what a control or a text needs. @param {KeyboardEvent} event */
  #key(event) {
    const { key } = event;
    const target = /** @type {Element} */ (event.target);
    const typing = target.matches(TEXT);
    const taken = () => {
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    const held = key !== " " && target.matches("[role=slider]");
    const controlled = held || (this.#tabbed && target.closest(".jupyter-widgets, .histlab-bar"));
    const step = PAGES[key] ?? (typing || controlled ? 0 : STEPS[key]);
    this.#tabbed ||= key === "Tab";
    if (key === "Escape") {
      taken();
      this.end();
    } else if (step && !event.ctrlKey && !event.metaKey && !event.altKey) {
      taken();
      if (!event.repeat) this.#go(this.#at + (key === " " && event.shiftKey ? -1 : step));
    } else if (key === "Enter" && (event.shiftKey || event.ctrlKey)) {
      taken();
      const index = this.cells.findIndex((cell) => cell.node.contains(target));
      this.notebook.activeCellIndex = index < 0 ? this.steps[this.#at].first : index;
      this.app.commands.execute("notebook:run-cell");
    } else if (key === "F5")
      taken(); // a clicker's "start", which would reload the page
    else if (!typing && !event.ctrlKey && !event.metaKey) {
      if (key === "b" || key === ".") this.screen.classList.toggle("histlab-blank");
      const zooms = target.matches(".histlab-canvas") && "+=-0".includes(key);
      if (!zooms && !(controlled && key in STEPS)) event.stopImmediatePropagation();
    }
  }
}

/** What a cell shows: its own caption, or else its figure's alt text. @param {any} cell */
function captionOf(cell) {
  const output = cell.outputs?.length ? cell.outputs.get(cell.outputs.length - 1) : null;
  const live = output && Object.keys(output.data).some((kind) => kind.includes("widget"));
  const figure = live ? null : (output?.metadata["image/png"] ?? output?.metadata["image/jpeg"]);
  return cell.getMetadata("slideshow")?.caption ?? figure?.alt ?? "";
}
