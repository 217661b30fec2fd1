// What Python sends. engine/stage.py's `describe` is the other end of these.

/** @typedef {(Uint8Array | Uint16Array) & {shape: number[]}} Pixels */
/** @typedef {[top: number, left: number, bottom: number, right: number]} Box */
/** @typedef {{left: number, top: number, width: number, height: number}} Place */
/** @typedef {Place & {panel: number}} Cell in fractions of the room */
/** @typedef {{name: string, low: number, high: number}} Axis */

/**
 * Pixels picked evenly from a box of the image, and maybe a table to put over them.
 * A level is named by its sum with `origin`, which gives a CT its own units.
 * @typedef {{box: Box, pixels: Pixels, table: Pixels | null, white: number, lit: Pixels | null,
 *   origin: number, draft: boolean}} Layer
 */

/**
 * @typedef {{color: string, label: string, alpha: number}} Look
 * @typedef {Look & {kind: "line", x: Float32Array, y: Float32Array, marker: string, dash: string,
 *   linewidth: number, markersize: number}} Line
 * @typedef {Look & {kind: "bars", left: Float32Array, right: Float32Array, heights: Float32Array,
 *   bottom: number, top: number, of: number | null, region: Float32Array | null,
 *   shrunk: number}} Bars
 * @typedef {Look & {kind: "words", x: Float32Array, y: Float32Array, texts: string[]}} Words
 * @typedef {Line | Bars | Words} Mark
 * @typedef {{label: string, axes: string, reach: string, x: number, y: number, text: string}} Handle
 */

/**
 * @typedef {{title: string, x: Axis, y: Axis, weight: number, marks: Mark[], handles: Handle[]}} Base
 * @typedef {Base & {kind: "chart", ticks: Record<"x" | "y", [number, string][]>, square: boolean,
 *   legend: boolean, backdrop: Layer | null, maps: [number, number] | null}} Chart
 * @typedef {Base & {kind: "picture", shape: [number, number], whole: Layer, close: Layer | null}} ImagePanel
 * @typedef {Chart | ImagePanel} Panel
 */

/**
 * @typedef {object} Frame
 * @property {number} scene rises when the panels are laid out anew
 * @property {number} revision rises when anything on them may have changed
 * @property {Panel[]} panels
 * @property {{main: number[], stacked: boolean, grid: Cell[], column: Cell[]}} layout
 * @property {string} alt
 * @property {string} readout
 * @property {string} remark
 * @property {string} hint
 * @property {string} hoverText
 * @property {number} divider where it starts
 * @property {string} note
 * @property {string} error
 * @property {string} answers the id of the last event that Python has dealt with
 * @property {number} upload the largest file, in MB; 0 if the explorer takes none
 * @property {{value: number, min: number, max: number} | null} play
 * @property {[number, number][] | null} animation the panel and mark where a bar starts, and ends
 */

/** @typedef {{type: string, path?: number[][], by?: number[], [more: string]: unknown}} Message */

/**
 * What differs between a notebook and the web edition.
 * @typedef {object} Host
 * @property {() => HTMLElement} whole the element that holds the controls too
 * @property {string} stopped what to say while Python is not there
 * @property {string} tooLarge what to do with a file that is over the limit
 * @property {number} piece how many bytes of a file one message can carry
 */

export {};
