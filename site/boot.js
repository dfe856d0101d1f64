// What must work without the wasm module: saying that it failed to load, and keeping the release for offline use.

function reportFailedStart() {
  const loading = document.getElementById("loading");
  if (!loading) return;
  loading.setAttribute("role", "alert");
  loading.textContent = "Hedgeplan could not start. Check your connection and reload. It needs a browser from 2023 or later.";
  document.body.dataset.state = "error";
}

async function keepForOffline() {
  const home = new URL(".", location.href).href;
  const links = [...document.querySelectorAll("link")].map((link) => link.href);
  const scripts = [...document.scripts].map((script) => script.src).filter(Boolean);
  // The module's file name holds a hash of it, and so names the release.
  const release = links.find((link) => link.endsWith(".js"))?.split("/").pop() ?? "";
  const files = [...links, ...scripts, `${home}worker.js?release=${release}`];

  const cache = await caches.open(home);
  for (const file of files) {
    if (!(await cache.match(file))) await cache.add(new Request(file, { cache: "force-cache" }));
  }
  // The page goes in last, and only if it is still the one that these files belong to.
  const page = await fetch(home, { cache: "no-cache" });
  if ((await page.clone().text()).includes(release)) {
    await cache.put(home, page);
    const isCurrent = (/** @type {string} */ url) => url === home || files.includes(url) || url.endsWith(release);
    for (const request of await cache.keys()) if (!isCurrent(request.url)) await cache.delete(request);
  }
  await navigator.serviceWorker.register("offline.js");
}

addEventListener("error", reportFailedStart, true);
addEventListener("unhandledrejection", reportFailedStart);
// Offline use is a convenience: where the browser refuses it, the page still works.
addEventListener("TrunkApplicationStarted", () => setTimeout(() => keepForOffline().catch(() => {}), 300));
