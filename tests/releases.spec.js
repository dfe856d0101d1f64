// The page across releases, offline, and where it cannot run.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { command, expect, test } from "./support/page.js";
import { paperPlant, syntheticPlant } from "./support/plants.js";
import { ROOT } from "./support/site.js";

const title = (page) => page.getByRole("heading", { level: 1 });
const HISTORY = "Product,Jan,Feb\nA,1,3\n";

test("after one visit it works offline, and a new release replaces the kept one", async ({ app, page, site }) => {
  const kept = () => page.evaluate(async (url) => (await caches.match(url))?.text(), app.url);
  await app.open();
  await page.evaluate(() => navigator.serviceWorker.ready);
  site.rewrite = (name, body) => (name === "index.html" ? body.toString().replace("<html", '<html data-release="next"') : body);
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-release", "next");
  await expect.poll(kept).toContain("data-release");
  site.close();
  await page.goto("about:blank");
  await app.open({ ...paperPlant(), name: "Offline" });
  await expect(page.locator("html")).toHaveAttribute("data-release", "next");
  await expect(title(page)).toHaveText("Offline");
});

test("a release of the spreadsheet worker alone reaches a returning user, who keeps it offline", async ({ app, page, site }) => {
  const importOnce = async () => {
    await page.goto("about:blank");
    await app.open();
    await app.upload("sales.csv", HISTORY);
    await app.says("1 product over 2 periods");
    // The pool ends its spare solver workers at any moment. The spreadsheet worker stays.
    return Promise.all(page.workers().map((worker) => worker.evaluate(() => self.release).catch(() => "ended")));
  };
  await app.open();
  await page.evaluate(() => navigator.serviceWorker.ready);
  expect(await importOnce()).not.toContain("next");
  site.rewrite = (name, body) => (name === "hedgeplan-sheets-worker.js" ? `${body};self.release = "next";` : body);
  expect(await importOnce()).toContain("next");
  site.close();
  expect(await importOnce()).toContain("next");
});

test("a tab left open across a release still solves, and reloads for spreadsheets without loss", async ({ app, page, site }) => {
  await app.open();
  await page.evaluate(() => navigator.serviceWorker.ready);
  // The release takes the old files off the server, another tab prunes them from the cache, and its worker is another build.
  const otherBuild = (body) => body.toString().replace("handle(data)", 'handle(isSheets ? { ...data, build: "next" } : data)');
  const newWorker = (body) => `let isSheets; addEventListener("message", ({ data }) => (isSheets ??= data.script.includes("sheets")));${otherBuild(body)}`;
  site.rewrite = (name, body) => (name.startsWith("hedgeplan-web") ? null : name === "worker.js" ? newWorker(body) : body);
  await page.evaluate((home) => caches.delete(home), app.url);
  // Stopping ends the workers that were loaded before.
  await page.evaluate((fragment) => (location.hash = fragment), command(["link"], syntheticPlant(40, 4, 52)));
  await app.click("Stop");
  await app.click("Scenarios", /^A newsvendor/, "Inputs");
  await app.cell("Scenario name").fill("Mine");
  expect((await app.profits()).sbo).toBeGreaterThan(0);

  await app.upload("sales.csv", HISTORY);
  await app.says("a newer Hedgeplan has been released");
  site.rewrite = (_, body) => body;
  await Promise.all([page.waitForEvent("load"), app.click("Reload, keeping your work")]);
  await expect(title(page)).toHaveText("Mine");
  await app.upload("sales.csv", HISTORY);
  await app.says("1 product over 2 periods");
});

test("opened from a file on disk, it says that a web server is needed", async ({ page }) => {
  await page.goto(pathToFileURL(join(ROOT, "dist/index.html")).href);
  await expect(page.getByRole("alert")).toContainText("from a file on disk");
});
