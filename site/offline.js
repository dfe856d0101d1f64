// The service worker. Whatever keeps its name from release to release, as the page and the workers do, comes from the
// network when there is one. The rest has a hash in its name, and so may come from the cache. boot.js fills and prunes that.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = worker.registration.scope;
const NETWORK_PATIENCE_MS = 4000;

/** The network's answer, unless that fails or is slow. @param {Promise<Response>} fresh @param {Response | undefined} kept */
function orKept(fresh, kept) {
  if (!kept) return fresh;
  /** @type {Promise<Response>} */
  const tooSlow = new Promise((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status < 500 ? response : kept)).catch(() => kept), tooSlow]);
}

/** @param {Request} request */
async function page(request) {
  const kept = await (await caches.open(home)).match(home);
  return orKept(fetch(request.url, { cache: "no-cache", redirect: "manual" }), kept);
}

/** @param {Request} request */
async function asset(request) {
  const cache = await caches.open(home);
  const kept = await cache.match(request, { ignoreVary: true });
  if (!request.url.includes("?release=")) return kept ?? fetch(request);
  const fresh = fetch(request.url, { cache: "no-cache" }).then((response) => {
    if (response.ok) cache.put(request, response.clone()).catch(() => {});
    return response;
  });
  return orKept(fresh, kept);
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
