// The service worker. The build puts SITE before this: a version, its pages and its files.
//
// A file's name holds a hash of its content, so a page can get only the files that it was built
// with. Pages come from the network, or else from the last version that was stored whole.

/** @type {ServiceWorkerGlobalScope} */
const worker = /** @type {any} */ (self);
const { scope } = worker.registration;
const FILES = `histlab files ${scope}`;
const PAGES = `histlab pages ${scope} `;
const LIST = `${scope}list`;
const TIMEOUT = 4000; // ms, after which a stored page is better than a slow network

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(tidy()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "");
  const page = SITE.pages.find((each) =>
    [path, `${path}.html`, `${path}index.html`].includes(each),
  );
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  if (page) event.respondWith(newest(request, page));
  else if (path.startsWith("assets/")) event.respondWith(stored(request, path));
});

async function store() {
  const [files, pages] = [await caches.open(FILES), await caches.open(PAGES + SITE.version)];
  const jobs = [
    ...SITE.files.map((path) => async () => {
      // A page that is fetching the same file holds this lock.
      await navigator.locks.request(scope + path, async () => {
        if (!(await files.match(scope + path))) await files.add(scope + path);
      });
    }),
    ...SITE.pages.map((path) => async () => {
      const text = await (await fetch(scope + path, { cache: "no-cache" })).text();
      if (!text.includes(SITE.version)) throw new Error(`${path} is of another version.`);
      const headers = { "content-type": "text/html; charset=utf-8" };
      await pages.put(scope + path, new Response(text, { headers }));
    }),
  ];
  const work = async () => {
    for (let job = jobs.pop(); job; job = jobs.pop()) await job();
  };
  await Promise.all([work(), work(), work()]);
  await worker.skipWaiting();
}

/** The files of the version before stay, since a page of it may still be open. */
async function tidy() {
  const files = await caches.open(FILES);
  const now = [...SITE.files, ...SITE.optional, ...Object.keys(SITE.smaller)].map(
    (path) => scope + path,
  );
  const before = (await (await files.match(LIST))?.json()) ?? [];
  const wanted = new Set([...now, ...before]);
  for (const { url } of await files.keys()) if (!wanted.has(url)) await files.delete(url);
  await files.put(LIST, new Response(JSON.stringify(now)));
  for (const name of await caches.keys()) {
    if (name.startsWith(PAGES) && name !== PAGES + SITE.version) await caches.delete(name);
  }
  await worker.clients.claim();
}

/** @param {Request} request @param {string} page */
async function newest(request, page) {
  const cached = await caches.match(scope + page, { cacheName: PAGES + SITE.version });
  if (!cached) return fetch(request);
  // The browser's own cache may hold the page of a version whose files never arrived.
  const asked = fetch(request, { cache: "no-cache" });
  const fresh = asked.then((response) => (response.status < 500 ? response : cached));
  const late = new Promise((resolve) => setTimeout(resolve, TIMEOUT, cached));
  return Promise.race([fresh.catch(() => cached), late]);
}

/** A figure of a page that was never opened has a smaller copy. @param {Request} request @param {string} path */
async function stored(request, path) {
  const cached = (/** @type {string} */ name) =>
    caches.match(scope + name, { cacheName: FILES, ignoreVary: true });
  const otherwise = async () =>
    (request.destination === "image" && (await cached(SITE.smaller[path]))) || Response.error();
  return (await cached(path)) ?? fetch(request).catch(otherwise);
}
