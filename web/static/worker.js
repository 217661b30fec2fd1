// Python, in a worker. The first message says where its parts are, and each later one is a job.

/** @import {Runtime} from "./site.js" */
import { fetchCached } from "./cache.js";
import { storedPhoto } from "./photo-store.js";

/** @type {Promise<any>} */
let started;

addEventListener("message", async ({ data }) => {
  if (data.runtime) {
    started = start(data.root, data.runtime, data.photo);
    started.then(() => postMessage({ ready: true }), fail);
    return;
  }
  try {
    const { answer, fetchSamples } = await started;
    await fetchSamples(data.text);
    const result = answer(data.job, data.text, data.bytes && new Uint8Array(data.bytes));
    const [text, arrays] = result.toJs({ dict_converter: Object.fromEntries });
    result.destroy();
    const transfer = Object.values(arrays).map((array) => array.buffer);
    postMessage({ id: data.id, text, arrays }, { transfer });
  } catch (error) {
    const { name, message } = /** @type {Error} */ (error);
    if (name !== "PythonError") fail(error);
    else postMessage({ id: data.id, error: message.trim().split("\n").at(-1) });
  }
});

/** @param {any} error */
function fail(error) {
  postMessage({ failed: `${error?.message ?? error}`.trim().split("\n").at(-1) });
}

/** @param {string} root @param {Runtime} runtime @param {{name: string, srgb: boolean}} photo */
async function start(root, { files, large, lock }, photo) {
  if (typeof WebAssembly !== "object") throw new Error("WebAssembly is turned off in this browser");
  const total = Object.values(files).reduce((sum, file) => sum + file.size, 0);
  let loaded = 0;
  const arrived = (/** @type {number} */ bytes) => {
    loaded += bytes;
    postMessage({ loaded, total });
  };
  /** @param {string} name */
  const part = async (name, type = "") => {
    const packed = await fetchCached(
      root,
      root + files[name].path.slice(1),
      arrived,
      files[name].size,
    );
    const stream = packed.stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(stream, { headers: { "content-type": type } }).blob();
  };
  /** @param {string} name */
  const module = async (name) => import(URL.createObjectURL(await part(name, "text/javascript")));
  const archives = Promise.all(["libraries", "course", "samples"].map((name) => part(name)));
  archives.catch(fail);
  const [{ loadPyodide }, { default: createPyodideModule }, wasm, stdlib] = await Promise.all([
    module("loader"),
    module("module"),
    part("wasm"),
    part("stdlib"),
  ]);
  const pyodide = await withWasm(wasm, () =>
    loadPyodide({
      indexURL: root,
      createPyodideModule,
      stdLibURL: URL.createObjectURL(stdlib),
      lockFileContents: lock,
      packageBaseUrl: root,
      stdin: () => null,
    }),
  );
  for (const archive of await archives) {
    pyodide.unpackArchive(await archive.arrayBuffer(), "zip", { extractDir: "/course" });
  }
  const copies = photo.name && (await storedPhoto().catch(() => undefined));
  if (copies)
    pyodide.FS.writeFile(`/course/data/${photo.name}`, photo.srgb ? copies.srgb : copies.plain);
  const absent = new Map(Object.entries(large));
  /** Python cannot wait for a file, so get each large sample that a job names. @param {string} job */
  const fetchSamples = async (job) => {
    for (const [name, { path, size, file: place }] of absent) {
      const plain = name.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
      if (!new RegExp(`["'/]${plain}\\\\?["']`).test(job)) continue;
      // If it does not come, Python says so where the sample is needed.
      const file = await fetchCached(root, root + path.slice(1), () => {}, size).catch(
        () => undefined,
      );
      if (!file) continue;
      const bytes = new Uint8Array(await file.arrayBuffer());
      pyodide.FS.mkdirTree(`/course/${place}`.replace(/[^/]*$/, ""));
      pyodide.FS.writeFile(`/course/${place}`, bytes);
      absent.delete(name);
    }
  };
  const answer = pyodide.runPython(`
import os, sys
os.makedirs("/course/notebooks", exist_ok=True)
os.chdir("/course/notebooks")
sys.path[:0] = ["/course", "/course/notebooks"]
sys.dont_write_bytecode = True
import histlab.levels
from web.python import answer
answer`);
  return { answer, fetchSamples };
}

/**
 * Pyodide has no option for its WebAssembly's bytes, and only warns if they do not compile.
 * @param {Blob} wasm @param {() => Promise<any>} load
 */
async function withWasm(wasm, load) {
  const [fetched, compiled] = [fetch, await WebAssembly.compile(await wasm.arrayBuffer())];
  const { instantiateStreaming } = WebAssembly;
  globalThis.fetch = async (url) => (`${url}`.endsWith(".wasm") ? new Response() : fetched(url));
  try {
    return await new Promise((resolve, reject) => {
      WebAssembly.instantiateStreaming = async (_, imports) => {
        const instance = WebAssembly.instantiate(compiled, imports);
        instance.catch(reject);
        return { module: compiled, instance: await instance };
      };
      load().then(resolve, reject);
    });
  } finally {
    globalThis.fetch = fetched;
    WebAssembly.instantiateStreaming = instantiateStreaming;
  }
}
