// Makes a slide as large as the screen allows.

const LARGEST = 1.8; // times the size on a 1280 × 720 screen
const LEAST_EXPLORER = 440; // pixels high

/** @param {HTMLElement} screen @param {HTMLElement} slide */
export function fit(screen, slide) {
  const unit = Math.min(screen.clientWidth / 1280, screen.clientHeight / 720);
  const room = 0.95 * screen.clientHeight;
  const height = () => slide.getBoundingClientRect().height;
  const set = (/** @type {string} */ name, /** @type {string | number} */ value) =>
    screen.style.setProperty(`--histlab-${name}`, `${value}`);

  set("unit", unit);
  if (slide.querySelector(".histlab-on .histlab-explorer")) {
    const zoom = Math.max(unit, 1);
    set("zoom", zoom);
    set("explorer", `${LEAST_EXPLORER}px`);
    set("explorer", `${LEAST_EXPLORER + Math.max(Math.floor((room - height()) / zoom), 0)}px`);
    return;
  }
  const wide = [...slide.querySelectorAll(".histlab-on :is(table, pre, .cm-line, mjx-math)")];
  const contents = document.createRange();
  const cutOff = (/** @type {Element} */ part) => {
    contents.selectNodeContents(part); // a line of text can be longer than its own box
    const boxes = part.matches("pre, .cm-line") ? [contents] : [...part.children];
    // A table of prose may wrap to the whole width, and a formula in a sentence may end a line.
    const wraps = part.matches(".jp-MarkdownCell table, mjx-container:not([display]) mjx-math");
    const margin = wraps ? 0 : 0.012 * screen.clientWidth;
    const edge = slide.getBoundingClientRect().right - margin;
    return boxes.some((box) => box.getBoundingClientRect().right > edge);
  };
  /** @param {number} zoom @param {number} figure the most of the height that a figure may take */
  const fits = (zoom, figure) => {
    set("zoom", zoom);
    set("figure", `${(figure * room) / zoom}px`);
    return height() <= room && !wide.some(cutOff);
  };
  // A figure gives way only to keep the text at its usual size. Then the text takes what is left.
  const figure = [0.86, 0.78, 0.7, 0.6, 0.5].find((share) => fits(unit, share)) ?? 0.45;
  let [low, high] = [0.5 * unit, LARGEST * unit];
  while (high - low > 0.02 * unit) {
    const middle = (low + high) / 2;
    if (fits(middle, figure)) low = middle;
    else high = middle;
  }
  fits(low, figure);
}
