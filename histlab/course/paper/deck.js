// Puts each slide on a page of its own, with all its steps shown, and shrinks it to fit.

import { stepsOf } from "../../jupyter/labextensions/histlab/steps.js";

const cells = [...document.querySelectorAll(".cell")].filter((c) => c instanceof HTMLElement);
const steps = stepsOf(cells.map(({ dataset: { kind, markdown = "" } }) => ({ kind, markdown })));
/** @param {string} tag */
const made = (tag, textContent = "") => Object.assign(document.createElement(tag), { textContent });

document.body.replaceChildren();
for (const { slide, heading, captioned } of new Map(steps.map((s) => [s.number, s])).values()) {
  const content = document.body.appendChild(made("section")).appendChild(made("div"));
  if (heading) content.append(made("h2", heading));
  for (const index of slide) {
    const { caption } = cells[index].dataset;
    if (index === captioned && caption) content.append(made("p", caption));
    content.append(cells[index]);
  }
}
addEventListener("load", () => {
  for (const content of document.querySelectorAll("section > div")) {
    const fits = () =>
      content.getBoundingClientRect().height <= 672 && content.scrollWidth <= content.clientWidth;
    for (let zoom = 1; zoom > 0.2 && !fits(); zoom -= 0.03) {
      content.setAttribute("style", `zoom: ${zoom}`);
    }
  }
});
