// Drafts in IndexedDB: large ones, the last edit, several tabs, what earlier releases stored, and storage that fails.

import { readFileSync } from "node:fs";
import { Workbench, expect, test } from "./support/page.js";
import { plantWithHistory } from "./support/plants.js";
import { notes, saveAsEarlierRelease, shelfKeys, stallShelf } from "./support/storage.js";

const frozen = (name) => readFileSync(`crates/formats/tests/frozen/${name}.json`, "utf8");
const title = (page) => page.getByRole("heading", { level: 1 });
const saved = (page) => page.getByRole("list", { name: "Saved scenarios" }).locator("b");
const kinds = async (page) => (await shelfKeys(page)).map((key) => key.split(".")[0]);
const draftCount = async (page) => (await kinds(page)).filter((kind) => kind === "draft").length;

async function rename(app, name) {
  await app.click("Inputs");
  await app.cell("Scenario name").fill(name);
}

/** Waits until so many drafts are on the shelf, with nothing left in local storage. */
async function shelves(page, count) {
  await expect.poll(() => draftCount(page)).toBe(count);
  await expect.poll(() => notes(page)).toEqual([]);
}

/** A scenario on the shelf, and open. */
async function startWith(app, name) {
  await app.open();
  await rename(app, name);
  await shelves(app.page, 1);
}

async function openFile(app, scenario) {
  await app.upload("plant.json", JSON.stringify(scenario));
  await expect(title(app.page)).toHaveText(scenario.name);
}

test("three scenarios of 3,000 products with 104 weeks of history survive a reload, to the last keystroke", async ({ app, page }) => {
  test.slow();
  const plants = [1, 2, 3].map((seed) => ({ ...plantWithHistory(3000, 104, seed), name: `Site ${seed}` }));
  await app.open();
  for (const plant of plants) await openFile(app, plant);
  await shelves(page, 3);
  await app.click("Inputs");
  await stallShelf(page);
  await app.cell("Item 1, Margin").fill("77");
  plants[2].products[0].margin = 77;
  await page.reload();
  await expect(app.cell("Item 1, Margin")).toHaveValue("77");
  for (const plant of plants) {
    await app.click("Scenarios");
    await expect(saved(page)).toHaveText(["Site 3", "Site 2", "Site 1"]);
    await app.click(new RegExp(`^${plant.name}`));
    await expect(title(page)).toHaveText(plant.name);
    await expect(page.getByRole("dialog")).toHaveCount(0);
    // Compared as one text, since a report of their differences would take minutes.
    expect(JSON.stringify(await app.exported()) === JSON.stringify(plant)).toBe(true);
  }
  await shelves(page, 3);
});

test("a large plant is kept though the page is reloaded before it reaches the shelf, and a second asks first", async ({ app, page }) => {
  await app.open();
  await stallShelf(page);
  await openFile(app, { ...plantWithHistory(3000, 104, 1), name: "First" });
  await app.click("Scenarios");
  await expect(saved(page)).toHaveText(["First"]);
  await page.reload();
  await expect(title(page)).toHaveText("First");
  await shelves(page, 1);

  await page.evaluate(() => localStorage.setItem("another site's", "x".repeat(4_000_000)));
  await stallShelf(page);
  await openFile(app, { ...plantWithHistory(3000, 104, 2), name: "Second" });
  await app.click("Scenarios");
  await expect(saved(page)).toHaveText(["Second", "First"]);
  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");
});

test("a reload finds the last edit though the server is slow, and the address changes meanwhile", async ({ app, page }) => {
  await page.addInitScript(() => Object.defineProperty(window, "caches", { value: undefined }));
  await app.open();
  await page.route(app.url, (route) => setTimeout(() => route.continue(), 1000));
  await rename(app, "Mine");
  await page.reload();
  await expect(app.cell("Scenario name")).toHaveValue("Mine");
});

test("edits that never reached the shelf are there after the tab is closed, and another tab does not overwrite them", async ({ app, page, context }) => {
  await startWith(app, "Shared");
  const other = new Workbench(await context.newPage(), app.url);
  await other.open();
  await stallShelf(other.page);
  await rename(other, "Closed tab");
  await other.click("Scenarios", "Close");
  await other.cell("P3, Spread").fill("1e");
  await other.page.goto("about:blank");
  await rename(app, "First tab");
  await app.says("kept as a separate copy");
  await app.click("Scenarios");
  await expect(saved(page)).toHaveText(["First tab", "Closed tab"]);
  await app.click(/^Closed tab/);
  await expect(title(page)).toHaveText("Closed tab");
  await app.click("Inputs");
  await expect(app.cell("P3, Spread")).toHaveValue("1e");
  await shelves(page, 2);
});

for (const isClosing of [false, true]) {
  test(`a copy keeps its baseline${isClosing ? ", though it is made as its tab closes" : ""}`, async ({ app, page, context }) => {
    await app.open();
    await app.click("Pin as baseline");
    await expect.poll(() => kinds(page)).toEqual(["baseline-result", "baseline", "draft", "summary"]);
    const other = new Workbench(await context.newPage(), app.url);
    await other.open();
    await rename(other, "Second tab");
    await other.click("Scenarios");
    await app.click("Scenarios");
    await expect(saved(page)).toHaveText(["Second tab"]);
    await app.click("Close", "Inputs");
    if (isClosing) await stallShelf(page);
    await app.cell("M1, Capacity").fill("290");
    if (!isClosing) await shelves(page, 2);
    await page.reload();
    await app.click("Plan");
    await expect(app.table("Inputs that changed").locator("tbody tr")).toHaveText([/M1, Capacity\s*300\s*290/]);
    await shelves(page, 2);
  });
}

test("two tabs both keep their changes where local storage cannot tell them of each other", async ({ app, page, context }) => {
  await context.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("throws") }));
  await app.open();
  await rename(app, "Shared");
  await expect.poll(() => draftCount(page)).toBe(1);
  const other = new Workbench(await context.newPage(), app.url);
  await other.open();
  await rename(other, "Second tab");
  await other.click("Scenarios");
  await rename(app, "First tab");
  await expect.poll(() => draftCount(page)).toBe(2);
  await page.reload();
  await expect(title(page)).toHaveText("First tab");
  await app.click("Scenarios");
  await expect(saved(page)).toHaveText(["First tab", "Second tab"]);
});

test("a scenario that another tab deletes is kept again, whole, by its next edit", async ({ app, page, context }) => {
  await startWith(app, "Mine");
  const other = new Workbench(await context.newPage(), app.url);
  await other.open();
  await app.click("Scenarios");
  await other.click("Scenarios", "Delete", "Delete for good");
  await expect(saved(page)).toHaveCount(0);
  expect(await shelfKeys(page)).toEqual([]);
  await app.click("Close");
  await stallShelf(page);
  await app.cell("P3, Spread").fill("1e");
  await page.reload();
  await expect(title(page)).toHaveText("Mine");
  await expect(app.cell("P3, Spread")).toHaveValue("1e");
});

test("every draft of an earlier release moves to the shelf and opens whole, and orphans go", async ({ app, page }) => {
  await page.goto(`${app.url}icon.svg`);
  for (const format of [1, 2, 3]) await saveAsEarlierRelease(page, `id${format}`, frozen(`storage-${format}`), { name: `Format ${format}` });
  await saveAsEarlierRelease(page, "id4", frozen("storage-4"), null);
  await saveAsEarlierRelease(page, "newer", '{"version":9}', { name: "From a newer release" });
  await shelfKeys(page, { "baseline.id1": frozen("storage-1"), "baseline.gone": "", "baseline-result.gone": "", "result.gone": "", "result.unsaved": "" });
  await page.goto(app.url);
  const ids = ["id1", "id2", "id3", "id4", "newer"];
  const kept = ["baseline.id1", ...ids.map((id) => `draft.${id}`), "result.unsaved", ...ids.map((id) => `summary.${id}`)];
  await expect.poll(() => shelfKeys(page)).toEqual(kept);
  expect(await notes(page)).toEqual([]);
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  for (const [format, name] of [[1, /^Format 1/], [2, /^Format 2/], [3, /^Format 3/], [4, /^Labels, a history/]]) {
    const scenario = JSON.parse(frozen(`scenario-${format}`));
    await app.click("Scenarios", name);
    await expect(page.getByRole("dialog")).toHaveCount(0);
    expect(await app.exported()).toEqual(scenario);
  }
  await app.click("Scenarios", /^From a newer/);
  await app.says("saved by a newer Hedgeplan");
  await app.download("Scenarios", "Back up all");
  await app.says("The backup lacks 1 scenario that could not be read.");
});

test("an earlier release's draft stays where it is while the shelf refuses it, and can still be edited", async ({ app, page }) => {
  await page.goto(`${app.url}icon.svg`);
  await saveAsEarlierRelease(page, "old", frozen("storage-2"), { name: "Kept" });
  await page.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    // As when the disk is full: the request succeeds, and then its transaction fails.
    IDBObjectStore.prototype.put = function (...given) {
      const request = put.apply(this, given);
      if (!sessionStorage.hasRoom) request.addEventListener("success", () => this.transaction.abort());
      return request;
    };
  });
  await app.open();
  expect(await app.exported()).toEqual(JSON.parse(frozen("scenario-2")));
  expect(await notes(page)).toEqual(["hedgeplan.draft.old"]);
  await rename(app, "Edited");
  await page.reload();
  await expect(title(page)).toHaveText("Edited");
  expect(await shelfKeys(page)).toEqual([]);
  await page.evaluate(() => (sessionStorage.hasRoom = "yes"));
  await page.reload();
  await expect(title(page)).toHaveText("Edited");
  await shelves(page, 1);
});

test("what a tab of an earlier release goes on saving is taken over too, beside this release's own edits", async ({ app, page, context }) => {
  const earlier = await context.newPage();
  await earlier.goto(`${app.url}icon.svg`);
  await saveAsEarlierRelease(earlier, "old", frozen("storage-2"), { name: "Before" });
  await earlier.evaluate(() => new Promise((resolve) => (Object.assign(indexedDB.open("hedgeplan"), {
    onupgradeneeded: ({ target }) => target.result.createObjectStore("shelf"),
    onsuccess: ({ target }) => resolve(void (window.held = target.result)),
  }))));
  await app.open();
  await shelves(page, 1);
  await app.click("Scenarios");
  await saveAsEarlierRelease(earlier, "old", frozen("storage-3"), { name: "After" });
  await expect(saved(page)).toHaveText(["After"]);
  await app.click("Close");
  await rename(app, "Mine");
  await app.says("kept as a separate copy");
  await app.click("Scenarios", /^After/);
  await expect(page.getByRole("dialog")).toHaveCount(0);
  expect(await app.exported()).toEqual(JSON.parse(frozen("scenario-3")));
  await shelves(page, 2);
});

for (const [advice, isRefused] of [["your work is kept", false], ["latest changes were not saved", true]]) {
  test(`after a crash the page says "${advice}" when that is so`, async ({ page, site }) => {
    // Not the fixture, which fails a test in which anything throws.
    const app = new Workbench(page, site.url);
    await startWith(app, "Mine");
    if (isRefused) {
      await page.evaluate(() => (Storage.prototype.setItem = IDBObjectStore.prototype.put = () => JSON.parse("throws")));
      await rename(app, "Lost");
      await app.says("will be lost when this tab closes");
    }
    await page.evaluate(() => (document.createElement = Node.prototype.cloneNode = () => JSON.parse("throws")));
    await app.click("Scenarios");
    await expect(page.getByText("hit a fault of its own").first()).toContainText(advice);
  });
}
