// The connection to Python: frames come in, and events go out one at a time, the newest winning.

/** @import {Frame, Message} from "./types.js" */
/** @typedef {{text: string, arrays: Record<string, ArrayBufferView>}} Packed */
/** @typedef {{event: Message, bytes?: ArrayBuffer, done: (() => void)[]}} Waiting */

/** @type {Record<string, new (buffer: ArrayBuffer) => object>} */
const TYPES = { uint8: Uint8Array, uint16: Uint16Array, float32: Float32Array };
const TIMEOUT = 10_000; // ms, after which an answer is taken to be lost

export class Link {
  /** @type {Frame | null} */ frame = null;
  /** @type {Set<() => void>} */ listeners = new Set();
  live = true;
  /** @type {Map<string, object>} */ #arrays = new Map();
  /** @type {Waiting[]} */ #queue = [];
  /** @type {Waiting | null} */ #underWay = null;
  #timer = 0;

  /** @param {(event: Message, bytes?: ArrayBuffer) => void} post */
  constructor(post) {
    this.post = post;
  }

  /** @param {Packed} packed */
  receive(packed) {
    const kept = new Map();
    let whole = true;
    /** @type {Frame} */
    const frame = JSON.parse(packed.text, (_, value) => {
      if (!value?.array) return value;
      const array = kept.get(value.array) ?? this.#array(value, packed.arrays[value.array]);
      whole &&= Boolean(array);
      kept.set(value.array, array);
      return array;
    });
    this.#arrays = kept;
    if (whole) this.frame = frame;
    else this.send({ type: "resend" });
    if (frame.answers === this.#underWay?.event.id) this.#next();
    this.#tell();
  }

  /**
   * Resolves once Python has answered. An event joins a waiting one of its own kind.
   * @param {Message} event @param {ArrayBuffer} [bytes] @returns {Promise<void>}
   */
  send(event, bytes) {
    return new Promise((done) => {
      const last = this.#queue.at(-1);
      if (!this.live) done();
      else if (last && !bytes && joins(last.event, event)) {
        last.event = joined(last.event, event);
        last.done.push(done);
      } else this.#queue.push({ event, bytes, done: [done] });
      if (!this.#underWay) this.#next();
    });
  }

  /** Whether every event has been answered. */
  get quiet() {
    return !this.#underWay;
  }

  /** @param {boolean} live whether Python is there to answer */
  setLive(live) {
    this.live = live;
    while (!live && this.#underWay) this.#next();
    this.#tell();
  }

  /** A view that is still on the page keeps its own frame. */
  close() {
    this.frame = null;
    this.#arrays.clear();
    this.setLive(false);
  }

  #tell() {
    for (const listener of this.listeners) listener();
  }

  #next() {
    clearTimeout(this.#timer);
    for (const done of this.#underWay?.done ?? []) done();
    this.#underWay = this.#queue.shift() ?? null;
    if (!this.#underWay || !this.live) return;
    this.#underWay.event.id = Math.random().toString(36).slice(2);
    this.#timer = setTimeout(() => this.#next(), TIMEOUT);
    this.post(this.#underWay.event, this.#underWay.bytes);
  }

  /** @param {{array: string, type: string, shape: number[]}} about @param {ArrayBufferView} [sent] */
  #array(about, sent) {
    if (!sent) return this.#arrays.get(about.array);
    // A copy, since the bytes lie at any offset in their message.
    const bytes = new Uint8Array(sent.buffer, sent.byteOffset, sent.byteLength).slice();
    return Object.assign(new TYPES[about.type](bytes.buffer), { shape: about.shape });
  }
}

/** @param {Message} waiting @param {Message} event */
function joins(waiting, event) {
  const same = ["type", "scene", "panel", "handle", "stroke"];
  const alike = event.type !== "piece" && !waiting.by === !event.by;
  return alike && same.every((name) => waiting[name] === event[name]);
}

/** Key presses add up, and a pen needs its whole path. @param {Message} a @param {Message} b */
function joined(a, b) {
  if (a.by && b.by) return { ...b, by: [a.by[0] + b.by[0], a.by[1] + b.by[1]] };
  if (a.path && b.path) return { ...b, path: [...a.path.slice(-500), ...b.path] };
  return b;
}
