// A planner's week with a few thousand spare parts, action by action.
//
// Playwright's own search by role or label runs on the page's main thread, and would be counted. So these use CSS.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { uniform } from "../tests/support/plants.js";

/** The size of the car parts in Hyndman's `expsmooth` data. */
const [PARTS, MONTHS] = [2674, 51];
/** Long enough for the check, the save and any deferred view that follow an action. */
const SETTLING_MS = 1500;
const PATIENCE_MS = 300_000;

/** Monthly sales as CSV, a row for each part. Most months sell none. */
export function sparePartSales() {
  const random = uniform(1);
  const months = Array.from({ length: MONTHS }, (_, t) => `${2021 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, "0")}`);
  const row = (/** @type {number} */ k) => {
    const [chance, lumpiness] = [0.08 + 0.55 * random() ** 2, 0.6 * random()];
    return [`Part ${k + 1}`, ...months.map(() => (random() > chance ? 0 : 1 + Math.floor(Math.log(random()) / Math.log(lumpiness))))];
  };
  return [["Part", ...months], ...Array.from({ length: PARTS }, (_, k) => row(k))].join("\n");
}

/**
 * @param {import("@playwright/test").Page} page @param {string | Buffer} sales @param {string} folder Where it may write files.
 * @returns {[string, () => Promise<unknown>][]}
 */
export function plannersWeek(page, sales, folder) {
  page.setDefaultTimeout(PATIENCE_MS);
  const settle = () => page.waitForTimeout(SETTLING_MS);
  const state = (/** @type {string} */ wanted) => page.waitForFunction((wanted) => document.body.dataset.state === wanted, wanted, { polling: 100 });
  const cell = (/** @type {string} */ ending) => page.locator(`input[aria-label$="${ending}"]`).first();

  /** Waits for an enabled button whose text, or else whose title, is this. One in an open dialog comes first. @param {string} name */
  const button = (name) =>
    page.waitForFunction(
      (name) => {
        const all = [...(document.querySelector("dialog[open]") ?? document).querySelectorAll("button")];
        return all.find((own) => !own.disabled && [own, own.firstElementChild].some((part) => part?.textContent?.trim() === name));
      },
      name,
      { polling: 100 },
    );
  const press = async (/** @type {string} */ name) => (await button(name)).evaluate((own) => own?.click());
  const visit = (/** @type {string} */ name) => () => press(name).then(settle);
  const upload = async (/** @type {string} */ name, /** @type {string | Buffer} */ contents) => {
    await press("Import");
    // Given as bytes, it would be decoded on the page's thread.
    writeFileSync(join(folder, name), contents);
    await page.locator("input[type=file]").setInputFiles(join(folder, name));
  };
  const download = async (/** @type {string} */ name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), press(name)]);
    return readFileSync(await file.path());
  };
  const type = async (/** @type {string} */ ending, /** @type {string} */ text) => {
    await cell(ending).selectText();
    await page.keyboard.type(text, { delay: 150 });
    await settle();
  };
  /** Whether an edit starts a solve by itself depends on how long the last one took. */
  const stop = async () => {
    if ((await page.locator("body").getAttribute("data-state")) === "solving") await press("Stop");
    await button("Solve");
    await settle();
  };
  const results = async () => {
    if ((await page.locator("body").getAttribute("data-state")) === "stopped") await press("Solve");
    await state("solved");
    await settle();
  };
  const closing = () => page.locator("dialog[open]").waitFor({ state: "detached" }).then(settle);
  const dismiss = () => page.keyboard.press("Escape").then(settle);

  let scenarioFile = Buffer.from("");
  return [
    ["Preview the import", () => upload("Sales.csv", sales).then(() => button("Import")).then(settle)],
    ["Confirm it", () => press("Import").then(() => state("error")).then(settle)],
    ["Enter the capacity", () => type(", Capacity", "1500")],
    ["Stop the solve", stop],
    ["Type in a cell", () => type(", Margin", "12.5")],
    ["Undo", visit("Undo")],
    ["Start a solve", () => stop().then(visit("Solve"))],
    ["Receive its results", results],
    ["Open Plan", visit("Plan")],
    ["Open Forecast", () => visit("Forecast")().then(settle)],
    ["Open Questions", visit("Questions")],
    ["Open Inputs", visit("Inputs")],
    ["Export the scenario", async () => (scenarioFile = await visit("Export")().then(() => download("Scenario file (JSON)")))],
    ["Export the order list", () => download("Order list as CSV")],
    ["Export the workbook", () => download("Excel workbook").then(dismiss)],
    ["Share", () => press("Share").then(() => button("Download the scenario file")).then(dismiss)],
    ["Open Plan again", visit("Plan")],
    ["Sort what to make", visit("Make")],
    ["Pin a baseline", visit("Pin as baseline")],
    ["Lock a quantity, and receive the new plan", () => type(", Make", "3").then(() => page.keyboard.press("Enter")).then(settle).then(results)],
    ["Unpin", visit("Unpin")],
    ["Enter the period's sales", async () => {
      await visit("Close this period…")();
      await page.evaluate((count) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", "0\n".repeat(count));
        document.querySelector('input[aria-label$=", Sold"]')?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
      }, JSON.parse(String(scenarioFile)).products.length);
      await settle();
    }],
    ["Close the period", () => press("Close the period and plan again").then(closing)],
    ["Receive its results on Plan", results],
    ["Open Forecast after that", () => visit("Forecast")().then(settle)],
    ["Type over a forecast", () => page.locator('input[aria-label*=", Forecast, "]').first().fill("3").then(settle)],
    ["Open Inputs again", visit("Inputs")],
    ["Sort the products", visit("Margin")],
    ["Reload", () => page.reload().then(() => cell(", Margin").waitFor()).then(settle)],
    ["Open a scenario file", () => upload("Parts.json", scenarioFile).then(closing)],
  ];
}
