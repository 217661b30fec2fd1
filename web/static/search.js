// Search. Pages are ranked by their sections, and British and American spellings are one word.

import "./reading.js";
import { address, make, one, SETTINGS } from "./site.js";
import { corrected } from "./spelling.js";

/** @typedef {{id: string, page: string, title: string, heading: string, text: string}} Section */

const COMMON = new Set(
  "a an and are do does for how i in is it of the to what why with s".split(" "),
);
const WORD = /[\p{L}\p{N}]+/gu;
const form = one("#search", HTMLFormElement);
const box = one("input", HTMLInputElement, form);
const [count, results] = ["#count", "#results"].map((id) => one(id, HTMLElement));

/** @param {string} word */
function stem(word) {
  const plain = word
    .toLowerCase()
    .replace("grey", "gray")
    .replace(/(?<=\w{3})our/, "or");
  if (COMMON.has(plain)) return null;
  return plain
    .replace(/(?<=\w{4})i[sz](ations?|e[sd]?|ing)$/, "iz")
    .replace(/(?<=\w{3})(ing|ed|(?<!s)s)$/, "")
    .replace(/tre$/, "ter");
}

/** "Co-occurrence" is found with or without its hyphen. @param {string} text */
const words = (text) => text.replace(/\bco-/gi, "co").match(WORD) ?? [];

/** The words around the first that matched. @param {string} text @param {string[]} terms */
function excerpt(text, terms) {
  const all = text.split(" ");
  const matches = (/** @type {string} */ word) =>
    words(word).some((w) => terms.includes(`${stem(w)}`));
  const start = Math.max(all.findIndex(matches) - 8, 0);
  const shown = all
    .slice(start, start + 32)
    .flatMap((word) => [matches(word) ? make("mark", {}, word) : word, " "]);
  return make("p", {}, start ? "… " : "", ...shown, start + 32 < all.length ? "…" : "");
}

async function start() {
  /** @type {[typeof import("minisearch"), Section[]]} */
  const [{ default: MiniSearch }, sections] = await Promise.all([
    import(address(SETTINGS.searcher)),
    fetch(address(SETTINGS.sections)).then((response) => response.json()),
  ]);
  const fields = ["title", "heading", "text"];
  const storeFields = ["page", "heading", "text"];
  const index = new MiniSearch({ fields, storeFields, tokenize: words, processTerm: stem });
  index.addAll(sections);

  const counts = new Map();
  for (const word of words(sections.map((s) => `${s.title} ${s.heading} ${s.text}`).join(" "))) {
    counts.set(word.toLowerCase(), (counts.get(word.toLowerCase()) ?? 0) + 1);
  }

  /** @param {string} text @param {import("minisearch").SearchOptions} looser */
  const find = (text, looser = {}) =>
    index.search(text, {
      boost: { title: 12, heading: 2 },
      boostDocument: (id) => (/^(notebooks|solver|practice|contents)/.test(id) ? 1 : 0.3),
      combineWith: "AND",
      prefix: (term) => term.length > 2,
      ...looser,
    });
  const show = () => {
    const typed = words(box.value.toLowerCase().slice(0, 200));
    const unknown = (/** @type {string} */ word) =>
      word.length > 3 && stem(word) && !find(word).length;
    const meant = typed.map((word) => (unknown(word) ? corrected(word, counts) : word)).join(" ");
    let found = find(meant);
    if (!found.length) found = find(meant, { fuzzy: 0.25 });
    if (!found.length) found = find(meant, { fuzzy: 0.25, combineWith: "OR" });
    const pages = [...new Set(found.map((section) => section.page))];
    const many = `${pages.length || "No"} page${pages.length === 1 ? "" : "s"} found`;
    const instead = meant === typed.join(" ") ? "" : ` for “${meant}”`;
    count.textContent = box.value.trim() ? `${many}${instead}.` : "";
    results.replaceChildren(
      ...pages.map((page) => {
        const own = found.filter((section) => section.page === page).slice(0, 3);
        const title = make(
          "a",
          { className: "title", href: address(own[0].id.split("#")[0]) },
          page,
        );
        const parts = own.flatMap(({ id, heading, text, terms }) => [
          heading ? make("a", { href: address(id) }, heading) : "",
          excerpt(text, terms),
        ]);
        return make("li", {}, title, ...parts);
      }),
    );
  };
  box.addEventListener("input", show);
  show();
}

box.value = new URLSearchParams(location.search).get("q") ?? "";
box.focus();
box.addEventListener("change", () =>
  history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`),
);
form.addEventListener("submit", (event) => event.preventDefault());
start().catch(() => {
  count.textContent = "The index could not be fetched. Reload the page while online.";
});
