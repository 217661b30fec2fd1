// Fetch a file once: into the cache that the service worker, offline.js, fills and serves.

/**
 * @param {string} root @param {string} url
 * @param {(bytes: number) => void} arrived called with each piece's size
 * @param {number} [size] what it must come to
 */
export async function fetchCached(root, url, arrived = () => {}, size = undefined) {
  // There is no cache on a page that is not https, nor in some private windows.
  const store = await globalThis.caches?.open(`histlab files ${root}`).catch(() => undefined);
  const get = async () => {
    const old = await store?.match(url, { ignoreVary: true });
    const response = old ?? (await fetch(url, { priority: "low" }));
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    const [pieces, reader] = [[], response.body.getReader()];
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      /** @type {BlobPart[]} */ (pieces).push(piece.value);
      arrived(piece.value.length);
    }
    const whole = new Blob(pieces, { type: response.headers.get("content-type") ?? "" });
    if (size !== undefined && whole.size !== size) {
      await store?.delete(url);
      throw new Error("a file came damaged");
    }
    if (!old) await store?.put(url, new Response(whole)).catch(() => {}); // the disk may be full
    return whole;
  };
  return store && navigator.locks ? navigator.locks.request(url, get) : get();
}
