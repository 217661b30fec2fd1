// A second Python, for the reader's code alone. An endless loop ends it, and nothing else.

/** @import {Verdict} from "./verdict.js" */
import { Python, python } from "./python.js";

/** @type {Python | undefined} */
let current;
/** One check at a time. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** It takes seconds to start, so that begins when the reader begins to type. */
export async function warmUp() {
  await python().ready;
  if (!current || current.lost) current = new Python();
  return current;
}

/**
 * @param {string} module of web/python: its `ready` gets the job, and then its `run` is timed
 * @param {unknown[]} job @param {number} seconds how long the reader's code may run
 * @param {AbortSignal} stop @param {() => void} began
 * @returns {Promise<Verdict & {late?: boolean}>}
 */
export function run(module, job, seconds, stop, began = () => {}) {
  const result = queue.then(async () => {
    const runner = await warmUp();
    const { refusal } = await runner.call(`${module}.ready`, job);
    if (refusal || stop.aborted) return { message: refusal ?? "Stopped." };
    began();
    const late = AbortSignal.timeout(1000 * seconds);
    const end = () => runner.end("Stopped.");
    for (const signal of [stop, late]) signal.addEventListener("abort", end);
    try {
      return await runner.call(`${module}.run`, [seconds]);
    } catch (error) {
      if (!runner.lost) throw error;
      warmUp().catch(() => {});
      if (stop.aborted) return { message: "Stopped." };
      const message = late.aborted
        ? `✗ Stopped after ${seconds} seconds. Is there a loop that never ends, here or in your code above?`
        : "✗ Your code brought Python down. Does it call itself, or take memory, without end?";
      return { message, late: late.aborted };
    } finally {
      for (const signal of [stop, late]) signal.removeEventListener("abort", end);
    }
  });
  queue = result.catch(() => {});
  return result;
}
