// On every page: the theme, figures that enlarge, and storing the site for use offline.

import "./keeping.js";
import "./outline.js";
import { fetchCached } from "./cache.js";
import { address, make, one, orNothing, ROOT } from "./site.js";

const theme = one("#theme", HTMLButtonElement);
const isDark = () => getComputedStyle(document.body).colorScheme === "dark";
theme.ariaPressed = `${isDark()}`;
theme.addEventListener("click", () => {
  const name = isDark() ? "light" : "dark";
  document.documentElement.dataset.theme = name;
  theme.ariaPressed = `${isDark()}`;
  orNothing(() => localStorage.setItem("histlab-theme", name));
});

const enlarged = one("#enlarged", HTMLDialogElement);
const sheet = one("div", HTMLElement, enlarged);
sheet.addEventListener("click", () => enlarged.close());
for (const link of document.querySelectorAll("a.enlarge")) {
  const image = one("img", HTMLImageElement, link);
  link.addEventListener("click", (event) => enlarge(image, event));
}

/** The place that was touched comes to the middle. @param {HTMLImageElement} image @param {Event} event */
function enlarge(image, event) {
  event.preventDefault();
  const large = make("img", { src: image.src, alt: image.alt });
  for (const side of ["width", "height"]) large.setAttribute(side, `${image.getAttribute(side)}`);
  sheet.replaceChildren(large);
  enlarged.showModal();
  const { offsetX = 0, offsetY = 0 } =
    event.target === image ? /** @type {MouseEvent} */ (event) : {};
  const scale = large.clientWidth / image.clientWidth;
  sheet.scrollTo(offsetX * scale - innerWidth / 2, offsetY * scale - innerHeight / 2);
}

// On paper nothing can be unfolded. A hint or a solution stays as the reader has it.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll(
    "details:not([open], .drawing, .exercise + *, .exercise + details + *)",
  );
  for (const each of folded) each.toggleAttribute("open", true);
  const refold = () => {
    for (const each of folded) each.removeAttribute("open");
  };
  addEventListener("afterprint", refold, { once: true });
});

/** The page's own needs come first. @type {Promise<unknown>[]} */
export const firstNeeds = [];

addEventListener("load", async () => {
  await Promise.allSettled(firstNeeds);
  try {
    await navigator.serviceWorker.register(address("offline.js"));
    await navigator.serviceWorker.ready;
    const figures = [...document.querySelectorAll("main img")].map((image) =>
      image.getAttribute("src"),
    );
    for (const figure of navigator.onLine ? figures : []) {
      await fetchCached(ROOT, new URL(`${figure}`, location.href).href).catch(() => {});
    }
    one("#offline", HTMLElement).textContent = "The course is stored for use offline.";
  } catch {} // a page that is not https has no service worker, and works online all the same
});
