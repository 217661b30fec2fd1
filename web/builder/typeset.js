// Formulas in, SVG out, both as JSON. A page then needs neither MathJax nor its fonts.
// Input: for each page, a list of [TeX, whether it is displayed].

import { readFileSync } from "node:fs";
import MathJax from "mathjax";

await MathJax.init({
  loader: { load: ["input/tex", "[tex]/boldsymbol", "output/svg"] },
  tex: {
    packages: { "[+]": ["boldsymbol"], "[-]": ["noundefined"] },
    formatError: (/** @type {unknown} */ _, /** @type {Error} */ error) => {
      throw error;
    },
  },
  svg: { fontCache: "global", linebreaks: { inline: false } },
});
const { adaptor, output } = MathJax.startup;
const pages = [];
for (const formulas of JSON.parse(readFileSync(0, "utf8"))) {
  output.clearFontCache();
  const set = [];
  for (const [tex, display] of formulas) {
    try {
      const svg = adaptor.firstChild(await MathJax.tex2svgPromise(tex, { display }));
      set.push([adaptor.outerHTML(svg), await MathJax.tex2mmlPromise(tex, { display })]);
    } catch (error) {
      console.log(JSON.stringify([tex, /** @type {Error} */ (error).message]));
      process.exit(1);
    }
  }
  pages.push({ set, glyphs: adaptor.outerHTML(output.fontCache.getCache()) });
}
console.log(JSON.stringify(pages));
