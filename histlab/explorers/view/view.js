// An explorer's panels and the lines under them. It draws frames and reports input events.

/** @import {Frame, Host, Message} from "./types.js" */
/** @import {Link} from "./link.js" */
import { Camera } from "./camera.js";
import { ChartTile } from "./chart.js";
import { add, addButton, enlargement, set, watcher, write } from "./dom.js";
import { ImageTile } from "./image-panel.js";
import { layOut } from "./layout.js";
import { Player } from "./play.js";
import { Probe } from "./probe.js";
import { Tabs } from "./tabs.js";
import { offerUpload } from "./upload.js";

const BOXED = "Orange: the histogram of the box alone. Click the picture to take the box away.";
const AROUND = 130; // pixels of a phone's screen, for the readout and the page's own bar

export class View {
  probe = new Probe();
  fills = false;
  looked = false;
  textScale = 1; // above 1 on a slide
  /** @type {(ChartTile | ImageTile)[]} */ #tiles = [];
  /** @type {Map<string, Camera>} */ #cameras = new Map();
  /** @type {Player | null} */ #player = null;
  /** @type {Tabs | null} */ #tabs = null;
  #closed = new AbortController();
  #changed = {
    scene: watcher(),
    slots: watcher(),
    size: watcher(),
    frame: watcher(),
    revision: watcher(),
  };
  #painted = 0;
  #asked = 0;
  #resized = true;
  #error = "";

  /**
   * @param {HTMLElement} parent
   * @param {Link} link which has a frame already
   * @param {Host} host
   */
  constructor(parent, link, host) {
    this.link = link;
    this.host = host;
    this.whole = host.whole;
    this.frame = /** @type {Frame} */ (link.frame);
    this.divider = this.frame.divider;
    /** @type {HTMLElement} */
    this.root = add(parent, "div", "view", { role: "group", "aria-label": this.frame.alt });
    this.error = add(add(this.root, "div", "alert", { role: "alert" }), "div", "error");
    this.panels = add(this.root, "div", "panels");
    this.readout = add(this.root, "div", "readout", { role: "status" });
    const foot = add(this.root, "div", "foot");
    this.hint = add(foot, "div", "hint", { "aria-live": "polite" });
    this.tools = add(foot, "div", "tools");
    this.note = add(this.root, "div", "note", { role: "status" });

    const resized = () => {
      this.#resized = true;
      this.repaint();
    };
    const sizes = new ResizeObserver(resized);
    sizes.observe(this.panels);
    addEventListener("resize", resized, { signal: this.#closed.signal });
    link.listeners.add(this.repaint);
    this.#closed.signal.addEventListener("abort", () => sizes.disconnect());
  }

  close() {
    this.#closed.abort();
    this.#player?.stop();
    this.link.listeners.delete(this.repaint);
    cancelAnimationFrame(this.#asked);
    this.root.remove();
  }

  /** However often this is called, the view is painted once, for the screen's next frame. */
  repaint = () => {
    this.#asked ||= requestAnimationFrame(() => {
      this.#asked = 0;
      this.#paint();
    });
  };

  /** @param {Message} event */
  send(event) {
    this.#error = "";
    this.link.send({ ...event, scene: this.frame.scene });
  }

  /** @param {string} text */
  showError(text) {
    this.#error = text;
    this.repaint();
  }

  /** Tell the page that the explorer looks different now. */
  announceChange() {
    this.root.dispatchEvent(new Event("histlab-change", { bubbles: true }));
  }

  /** @param {number[]} shape */
  cameraFor(shape) {
    const camera = this.#cameras.get(`${shape}`) ?? new Camera(shape);
    this.#cameras.set(`${shape}`, camera);
    return camera;
  }

  /** Whether any histogram could show a box. */
  get countsPixels() {
    return this.#tiles.some((tile) => tile instanceof ChartTile && tile.counted);
  }

  /** Where the panels go. @param {number} width @param {number} given the height to fill, or 0 */
  arrange(width, given) {
    const [top, own] = [this.whole(), this.panels].map((e) => e.getBoundingClientRect().top);
    // Unlike innerHeight, this stays the same while a phone's address bar slides away.
    const screen = document.documentElement.clientHeight - Math.round(own - top) - AROUND;
    return layOut(this.frame, width, given, screen, this.textScale);
  }

  /** @param {number} panel @param {number} mark */
  markAt(panel, mark) {
    const tile = this.#tiles.find((each) => each instanceof ChartTile && each.index === panel);
    return /** @type {ChartTile} */ (tile).plot.drawn[mark]?.group;
  }

  #paint() {
    const frame = this.link.frame ?? this.frame;
    this.frame = frame;
    const fresh = this.#changed.frame(frame);
    if (this.#changed.scene(frame.scene)) {
      [this.probe, this.looked, this.#resized] = [new Probe(), false, true];
      this.#cameras.clear();
    }
    if (this.#resized && !this.#layOut()) return; // out of sight, as a far-off cell is
    if (!this.#painted) this.#addTools();
    this.probe.read(frame);
    for (const tile of this.#tiles) if (!tile.element.hidden) tile.draw();
    this.#player?.draw();
    if (fresh) this.#error = "";
    this.#say();
    if (this.#changed.revision(frame.revision) && this.#painted) this.announceChange();
    if (fresh || !this.#painted) set(this.root, { "data-frame": ++this.#painted });
  }

  #layOut() {
    const { panels, scene } = this.frame;
    const width = this.panels.clientWidth;
    if (!width) return false;
    this.#resized = false;
    const style = getComputedStyle(this.root);
    this.fills = Boolean(style.getPropertyValue("--histlab-fills"));
    this.textScale = Number(style.getPropertyValue("--histlab-text")) || 1;
    const given = this.fills ? this.panels.clientHeight : 0;
    const { slots, height } = this.arrange(width, given);
    const arrangement = slots.map((slot) => [slot.panels, slot.tabbed]).join(" ");
    if (this.#changed.slots(scene, arrangement)) {
      for (const tile of this.#tiles) tile.element.remove();
      this.#tiles = slots.map((slot) =>
        panels[slot.panels[0]].kind === "chart"
          ? new ChartTile(this, slot.panels[0])
          : new ImageTile(this, slot.panels, Boolean(slot.main)),
      );
      const tabs = slots
        .map((slot, i) => ({ ...slot, ...panels[slot.panels[0]], element: this.#tiles[i].element }))
        .filter((each) => each.tabbed);
      const grabbed = tabs.findIndex((tab) => tab.kind === "chart" && tab.handles.length);
      const first = grabbed < 0 ? tabs.findIndex((tab) => tab.kind === "chart") : grabbed;
      this.#tabs?.element.remove();
      this.#tabs = tabs.length ? new Tabs(this, tabs, Math.max(first, 0)) : null;
    }
    const density = (devicePixelRatio * enlargement(this.panels)).toFixed(2);
    if (this.#changed.size(this.#tiles, width, height, density, this.textScale)) {
      this.panels.style.setProperty("--height", `${height}px`);
      for (const [i, tile] of this.#tiles.entries()) tile.place(slots[i].place);
      this.#tabs?.place(slots[slots.length - 1].place.top);
    }
    return true;
  }

  #addTools() {
    const { signal } = this.#closed;
    this.root.dispatchEvent(new Event("histlab-ready", { bubbles: true }));
    if (this.frame.play) this.#player = new Player(this, this.tools);
    if (this.frame.upload) offerUpload(this, this.tools, this.whole(), signal);
    if (!document.fullscreenEnabled) return;
    const isFull = () => document.fullscreenElement === this.whole();
    const toggle = () => (isFull() ? document.exitFullscreen() : this.whole().requestFullscreen());
    const button = addButton(this.tools, "Full screen", toggle);
    button.classList.add("histlab-full-screen");
    const enlarge = () => {
      const scale = Math.max(Math.min(innerWidth / 1180, innerHeight / 700), 1);
      this.whole().style.setProperty("--histlab-scale", isFull() ? `${scale}` : "");
      write(button, isFull() ? "Leave full screen" : "Full screen");
    };
    for (const type of ["fullscreenchange", "resize"]) addEventListener(type, enlarge, { signal });
  }

  #say() {
    const { frame, link } = this;
    const boxed = [...this.#cameras.values()].some((camera) => camera.region);
    const found = this.probe.words(frame) || (boxed ? BOXED : "");
    const error = link.live ? this.#error || frame.error : this.host.stopped;
    write(this.readout, frame.readout);
    const divided = this.#tiles.some((tile) => tile instanceof ImageTile && tile.divider);
    const hint = frame.hint + (divided ? " Drag the divider to compare." : "");
    write(this.hint, found || hint).classList.toggle("histlab-found", Boolean(found));
    write(this.note, [frame.note, frame.remark].filter(Boolean).join("; "));
    write(this.error, error);
    this.root.classList.toggle("histlab-stopped", !link.live);
  }
}
