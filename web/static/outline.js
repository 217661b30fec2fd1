// A page's outline marks the section that is being read: beside the text, or in a bar above it.

const bar = document.querySelector("details.outline");
const links = [...document.querySelectorAll(".outline a, .side ul ul a")];
const headings = [...document.querySelectorAll("main h2")];
/** @type {Element | undefined | null} */
let marked = null;

function mark() {
  const now = headings.findLast((each) => each.getBoundingClientRect().top < 0.3 * innerHeight);
  if (now === marked || !bar) return;
  marked = now;
  let words = "Outline";
  for (const link of links) {
    const here = link.getAttribute("href") === `#${now?.id}`;
    link.ariaCurrent = here ? "location" : null;
    if (here) words = link.textContent ?? "";
  }
  const place = now ? `${headings.indexOf(now) + 1} of ${headings.length}: ` : "";
  bar.querySelector("summary")?.replaceChildren(place + words);
  const shown = [...document.querySelectorAll(".side [aria-current]")].at(-1);
  const side = shown?.closest(".side");
  if (side && shown instanceof HTMLElement) side.scrollTop = shown.offsetTop - innerHeight / 2;
}

if (bar) {
  addEventListener("scroll", mark, { passive: true });
  addEventListener("resize", () => {
    marked = null; // the list at the side may only now have a height
    mark();
  });
  addEventListener("click", ({ target }) => {
    if (target !== bar.querySelector("summary")) bar.removeAttribute("open");
  });
  mark();
}
