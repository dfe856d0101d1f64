// Serving the built site from a sub-path, as a plain static host would, and finding a browser to open it in.

import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const FOLDER = "/some/sub-path/";

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

/**
 * `rewrite` may change a file on its way out, or return null to answer 404.
 * @returns {Promise<{ url: string, served: Map<string, Buffer>, rewrite: (name: string, body: Buffer) => Buffer | string | null, close: () => void }>}
 */
export async function serveSite() {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname;
    const name = path.slice(FOLDER.length) || "index.html";
    const file = path.startsWith(FOLDER) ? await readFile(join(ROOT, "dist", name)).catch(() => null) : null;
    const body = file && site.rewrite(name, file);
    if (body === null) return response.writeHead(404).end();
    site.served.set(name, Buffer.from(body));
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  /** @type {Awaited<ReturnType<typeof serveSite>>} */
  const site = {
    url: `http://127.0.0.1:${port}${FOLDER}`,
    served: new Map(),
    rewrite: (_, body) => body,
    close: () => server.close().closeAllConnections(),
  };
  return site;
}

/** @param {string} variable The environment variable that may name it. @param {string[]} names */
export function findBrowser(variable, names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`No ${names[0]} found on PATH; set ${variable} to its location.`);
  return found;
}

export function launchOptions() {
  const executablePath = findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  return { executablePath, args: ["--disable-quic", "--disable-gpu"] };
}
