// What must work without the wasm module: saying that it failed to load, and keeping the release for later use.

const isFile = location.protocol === "file:";
const links = () => [...document.querySelectorAll("link")].map((link) => link.href);
const ownScript = () => links().find((link) => link.endsWith(".js")) ?? "";

function reportFailedStart() {
  const loading = document.getElementById("loading");
  if (!loading) return;
  loading.setAttribute("role", "alert");
  loading.textContent = isFile
    ? "Browsers do not run Hedgeplan from a file on disk. Put this folder on any web server, or run “python3 -m http.server” in it and open http://localhost:8000."
    : "Hedgeplan could not start. Check your connection and reload. It needs a browser from 2023 or later.";
  document.body.dataset.state = "error";
}

// Every new worker loads the module's script, which the next release takes off the server.
async function keepScriptForThisTab() {
  const response = await fetch(ownScript(), { cache: "force-cache" });
  if (!response.ok) return;
  const copy = new Blob([await response.text()], { type: "text/javascript" });
  Object.assign(globalThis, { hedgeplanScript: URL.createObjectURL(copy) });
}

async function keepForOffline() {
  const home = new URL(".", location.href).href;
  const scripts = [...document.scripts].map((script) => script.src).filter(Boolean);
  // The module's file name holds a hash of it, and so names the release.
  const release = ownScript().split("/").pop() ?? "";
  const files = [...links(), ...scripts, `${home}worker.js?release=${release}`];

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
if (isFile) addEventListener("DOMContentLoaded", reportFailedStart);
// Both are conveniences: where the browser refuses them, the page still works.
addEventListener("TrunkApplicationStarted", () => {
  keepScriptForThisTab().catch(() => {});
  setTimeout(() => keepForOffline().catch(() => {}), 300);
});
