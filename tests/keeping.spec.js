import { readFileSync } from "node:fs";
import { Workbench, command, expect, test } from "./support/page.js";
import { paperPlant, syntheticPlant } from "./support/plants.js";

const title = (page) => page.getByRole("heading", { level: 1 });
const saved = (page) => page.getByRole("list", { name: "Saved scenarios" }).locator("b");

async function rename(app, name) {
  await app.click("Inputs");
  await app.cell("Scenario name").fill(name);
}

test("a link holds the open view and the seed, in 600 characters", async ({ app, page, browser }) => {
  await app.open({ ...paperPlant(), settings: { seed: 7 } });
  const mine = await app.profits();
  await app.click("Studies", "Wrong forecast", "The paper's trends", "Share");
  const link = await app.cell("Link").inputValue();
  expect(new URL(link).hash.length).toBeLessThanOrEqual(600);
  await expect(page).toHaveURL(link);
  const other = new Workbench(await browser.newPage(), link);
  await other.open();
  await expect(other.button("The paper's trends")).toHaveAttribute("aria-pressed", "true");
  expect(await other.profits()).toEqual(mine);
  await other.page.close();
});

test("a link stored in format 1 still opens", async ({ app, page }) => {
  await page.goto(app.url + readFileSync("crates/formats/tests/frozen/link-1.txt", "utf8").trim());
  expect(Object.keys(await app.profits())).toEqual(["det", "sbo", "dis", "target", "own"]);
});

test("a draft and a baseline are found under the keys that a release kept them by", async ({ app, page }) => {
  const frozen = (name) => readFileSync(`crates/formats/tests/frozen/${name}.json`, "utf8");
  const kept = { draft: frozen("storage-2"), baseline: frozen("storage-2").replace('["400"]', '["380"]') };
  await page.goto(`${app.url}icon.svg`);
  await page.evaluate(async ({ draft, baseline }) => {
    const id = "00000000000000aa";
    localStorage.setItem(`hedgeplan.draft.${id}`, draft);
    localStorage.setItem(`hedgeplan.summary.${id}`, '{"name":"Kept","products":4,"saved_at":1.7e12,"revision":"00000000000000bb"}');
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = indexedDB.open("hedgeplan");
    opening.onupgradeneeded = () => opening.result.createObjectStore("shelf");
    const transaction = (await done(opening)).transaction("shelf", "readwrite");
    transaction.objectStore("shelf").put([new TextEncoder().encode(baseline)], `baseline.${id}`);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, kept);
  await app.open();
  await expect(app.table("Inputs that changed").locator("tbody tr")).toHaveText([/Lathe, Capacity\s*380\s*400/]);
  expect(await app.exported()).toEqual(JSON.parse(frozen("scenario-2")));
});

test("pasting a link keeps the work that was open, and Back and Forward walk both", async ({ app, page }) => {
  await app.open();
  await rename(app, "Mine");
  await app.cell("P1, Margin").fill("half-ty");
  await page.goto(app.url + command(["link"], { ...paperPlant(), name: "Theirs" }));
  await expect(title(page)).toHaveText("Theirs");
  await app.reaches("solved");
  await page.goBack();
  await expect(app.cell("P1, Margin")).toHaveValue("half-ty");
  await page.goForward();
  await expect(title(page)).toHaveText("Theirs");
  await app.click("Trade-off");
  await page.goBack();
  await expect(app.button("Plan")).toHaveAttribute("aria-current", "page");
});

test("a cut link says so and loses nothing", async ({ app, page }) => {
  const cut = app.url + command(["link"], paperPlant()).slice(0, -20);
  await page.goto(cut);
  await app.reaches("error");
  await app.says("cut short or damaged");
  await app.click("Carry on without it");
  await rename(app, "Mine");
  await app.reaches("solved");
  await page.goto(cut.slice(0, -1));
  await app.says("cut short or damaged");
  await expect(title(page)).toHaveText("Mine");
});

test("an edit after a cut link carries on without it, and is solved", async ({ app, page }) => {
  await page.goto(app.url + command(["link"], paperPlant()).slice(0, -20));
  await app.reaches("error");
  await app.click("Inputs");
  await app.cell("P1, Margin").fill("7");
  await app.reaches("solved");
});

test("a link too long to send offers the file, which opens again", async ({ app, page }) => {
  const plant = syntheticPlant(40, 4, 12);
  await app.open(plant);
  const file = await app.download("Share", "Download the scenario file");
  expect(JSON.parse(file)).toEqual(plant);
  await page.keyboard.press("Escape");
  await app.upload("broken.json", file.subarray(0, 500));
  await app.says(/broken.json was not opened.*not valid JSON/);
  await app.upload("plant.json", file.toString().replace("40 products", "From a file"));
  await expect(title(page)).toHaveText("From a file");
});

test("a reload keeps half-typed cells, and an example overwrites nothing", async ({ app, page }) => {
  await app.open();
  await rename(app, "Mine");
  await app.cell("P3, Spread").fill("1e");
  await page.reload();
  await expect(app.cell("P3, Spread")).toHaveValue("1e");
  await app.click("Scenarios", /^A newsvendor/, "Scenarios");
  await expect(saved(page)).toHaveText(["Mine"]);
  await app.click(/^Mine/, "Inputs");
  await expect(app.cell("P3, Spread")).toHaveValue("1e");
  await app.click("Scenarios", "Delete", "Delete for good");
  await expect(saved(page)).toHaveCount(0);
});

test("two tabs on one scenario both keep their changes", async ({ app, page, context }) => {
  await app.open();
  await rename(app, "Shared");
  await app.click("Scenarios", "Close");
  const other = new Workbench(await context.newPage(), app.url);
  await other.open();
  await expect(title(other.page)).toHaveText("Shared");
  await rename(other, "Second tab");
  await other.click("Scenarios");
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain("Second tab");
  await rename(app, "First tab");
  await app.says("kept as a separate copy");
  await expect(saved(other.page)).toHaveText(["First tab", "Second tab"]);
});

const refusals = {
  "storage is full": () => {
    Storage.prototype.setItem = IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  "blocks storage": () => ["localStorage", "indexedDB"].forEach((name) => Object.defineProperty(window, name, { get: () => JSON.parse("throws") })),
};
for (const [message, sabotage] of Object.entries(refusals)) {
  test(`"${message}" is reported, and the work stays in the tab`, async ({ app, page }) => {
    await page.addInitScript(sabotage);
    await app.open();
    await rename(app, "Mine");
    await app.says(message);
    await app.click("Scenarios", /^A newsvendor/, "Scenarios", /^Mine/);
    await expect(title(page)).toHaveText("Mine");
  });
}

for (const isGranted of [true, false]) {
  test(`lasting storage is asked for on the first save, and ${isGranted ? "a yes is silent" : "a no is told"}`, async ({ app, page }) => {
    await page.addInitScript((answer) => (navigator.storage.persist = async () => ((window.wasAsked = true), answer)), isGranted);
    await app.open();
    expect(await page.evaluate(() => window.wasAsked)).toBeUndefined();
    await rename(app, "Mine");
    await page.waitForFunction(() => window.wasAsked);
    await app.click("Scenarios");
    await expect(page.getByRole("dialog").getByText("has not promised to keep")).toHaveCount(isGranted ? 0 : 1);
  });
}

test("one file backs up every scenario, and restores those that are missing", async ({ app, page, browser }) => {
  await app.open();
  await rename(app, "First");
  await app.click("Scenarios", /^A newsvendor/);
  await rename(app, "Second");
  await app.cell("Margin-to-holding ratio").fill("half-ty");
  const backup = await app.download("Scenarios", "Back up all");
  await page.keyboard.press("Escape");
  await app.upload("backup.json", backup);
  await app.says("Restored 0 scenarios from backup.json; see Scenarios. Already here: 2.");

  const other = new Workbench(await browser.newPage(), app.url);
  await other.open();
  await other.upload("backup.json", backup.subarray(0, -9));
  await other.says("cut short or damaged");
  await other.upload("backup.json", backup);
  await other.click("Scenarios");
  await expect(saved(other.page)).toHaveText(["Second", "First"]);
  await other.click(/^Second/, "Inputs");
  await expect(other.cell("Margin-to-holding ratio")).toHaveValue("half-ty");
  await other.page.close();
});
