// The service worker. The page comes from the network when there is one, so a new release always wins.
// Everything else has the release in its name, and so may come from the cache. boot.js fills and prunes that.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = worker.registration.scope;
const NETWORK_PATIENCE_MS = 4000;

/** @param {Request} request */
async function page(request) {
  const kept = await (await caches.open(home)).match(home);
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  if (!kept) return fresh;
  /** @type {Promise<Response>} */
  const tooSlow = new Promise((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status < 500 ? response : kept)).catch(() => kept), tooSlow]);
}

/** @param {Request} request */
async function asset(request) {
  const cache = await caches.open(home);
  const kept = await cache.match(request, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  if (response.ok && request.url.includes("?release=")) cache.put(request, response.clone()).catch(() => {});
  return response;
}

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(home)) return;
  const isPage = [home, `${home}index.html`].includes(request.url.split(/[?#]/)[0] ?? "");
  if (!isPage) event.respondWith(asset(request));
  // boot.js fetches the page too, to keep it, and must get the network's.
  else if (request.mode === "navigate") event.respondWith(page(request));
});
