// The word of the course that a mistyped one was meant to be.

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

/** The commonest that is one slip away, if any. @param {string} word @param {Map<string, number>} counts */
export function corrected(word, counts) {
  const ours = word.replace(/(?<=\w{4})is(?=[aei])/, "iz"); // the course writes "equalize"
  const near = [...`${ours} `].flatMap((_, i) => {
    const [start, end] = [ours.slice(0, i), ours.slice(i)];
    const swapped = start + end.slice(1, 2) + end.slice(0, 1) + end.slice(2);
    const changed = LETTERS.flatMap((c) => [start + c + end, start + c + end.slice(1)]);
    return [swapped, start + end.slice(1), ...changed];
  });
  const count = (/** @type {string} */ each) => counts.get(each) ?? 0;
  return near.reduce((best, each) => (count(each) > count(best) ? each : best), word);
}
