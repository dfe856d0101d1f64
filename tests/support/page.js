// The page as its user handles it.

import { test as base, expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, serveSite } from "./site.js";

/** Runs the `hedgeplan` command on a scenario. @param {string[]} words @param {object | Buffer} input */
export function command([name, ...flags], input) {
  const program = join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "debug/hedgeplan");
  const options = { input: Buffer.isBuffer(input) ? input : JSON.stringify(input), maxBuffer: 1 << 28, stdio: /** @type {const} */ ("pipe") };
  return execFileSync(program, [name, "-", ...flags], options).toString().trim();
}

export class Workbench {
  /** @param {import("@playwright/test").Page} page @param {string} url */
  constructor(page, url) {
    this.page = page;
    this.url = url;
  }

  /** @param {object} [scenario] */
  async open(scenario) {
    await this.page.goto(this.url + (scenario ? command(["link"], scenario) : ""));
    await this.reaches("solved");
  }

  /** Opens a scenario at its inputs. @param {object} scenario */
  async edit(scenario) {
    await this.page.goto(this.url + command(["link"], scenario));
    await this.click("Inputs");
  }

  /** The open scenario, as its file has it. */
  async exported() {
    const file = await this.download("Export", /^Scenario file/);
    await this.page.keyboard.press("Escape");
    return JSON.parse(file.toString());
  }

  /** @param {string} state */
  reaches(state) {
    return expect(this.page.locator("body")).toHaveAttribute("data-state", state);
  }

  /** @param {string | RegExp} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true }).first();
  }

  /** @param {(string | RegExp)[]} names */
  async click(...names) {
    for (const name of names) await this.button(name).click();
  }

  /** A cell or field. @param {string} label */
  cell(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** @param {string} name */
  table(name) {
    return this.page.getByRole("table", { name, exact: true });
  }

  /** A row's cells after its name, whether they are text or fields. @param {string} table @param {string} name */
  row(table, name) {
    const row = this.table(table).getByRole("row").filter({ has: this.page.getByRole("rowheader", { name, exact: true }) });
    return row.getByRole("cell").evaluateAll((cells) => cells.map((cell) => cell.querySelector("input")?.value ?? cell.textContent));
  }

  /** Sorts a table by one of its headings. @param {string} table @param {string} heading */
  sort(table, heading) {
    return this.table(table).getByRole("button", { name: heading, exact: true }).click();
  }

  /** Types over a quantity of the plan, and waits for the plan that follows. @param {string} label @param {string} text */
  async lock(label, text) {
    const solves = () => this.page.evaluate(() => performance.getEntriesByName("solve").length);
    const before = await solves();
    await this.cell(label).fill(text);
    await this.page.keyboard.press("Enter");
    await expect.poll(solves).toBeGreaterThan(before);
    await this.reaches("solved");
  }

  /** @param {string | RegExp} text */
  says(text) {
    return expect(this.page.getByText(text).first()).toBeVisible();
  }

  /** Each method's headline profit, once solved. */
  async profits() {
    await this.click("Plan");
    await this.reaches("solved");
    return this.page.$$eval("[data-method]", (all) => Object.fromEntries(all.map(({ dataset }) => [dataset.method, Number(dataset.profit)])));
  }

  studyEnds() {
    return expect(this.page.locator("[data-run]").first()).toHaveAttribute("data-run", "done");
  }

  /** Pastes into whatever has the focus. @param {string} text */
  paste(text) {
    return this.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  /** @param {string} name @param {string | Buffer} contents */
  async upload(name, contents) {
    await this.click("Import");
    await this.page.locator("input[type=file]").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
  }

  /** Drops files on the page, all at once. @param {Record<string, string>} files */
  drop(files) {
    return this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      Object.entries(files).forEach(([name, text]) => dataTransfer.items.add(new File([text], name)));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, files);
  }

  /** Starts a scenario from a sales history. @param {string} csv @param {number} capacity */
  async importHistory(csv, capacity) {
    await this.upload("Sales.csv", csv);
    await this.page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
    await this.cell("Whole plant, Capacity").fill(String(capacity));
    await this.reaches("solved");
  }

  /** The file that the last of these buttons saves. @param {(string | RegExp)[]} names */
  async download(...names) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(...names)]);
    return readFileSync(await download.path());
  }
}

/** @typedef {{ site: Awaited<ReturnType<typeof serveSite>>, app: Workbench }} Fixtures */

/** @type {import("@playwright/test").Fixtures<Fixtures, {}, import("@playwright/test").PlaywrightTestArgs>} */
const fixtures = {
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await serveSite();
    await use(site);
    site.close();
  },
  // Every test also checks that nothing threw, and that no request left the page's folder.
  app: async ({ page, site }, use) => {
    /** @type {string[]} */
    const surprises = [];
    page.on("pageerror", (error) => surprises.push(error.stack ?? error.message));
    page.on("request", (request) => /^http/.test(request.url()) && !request.url().startsWith(site.url) && surprises.push(request.url()));
    await use(new Workbench(page, site.url));
    expect(surprises).toEqual([]);
  },
};

export const test = base.extend(fixtures);
export { expect };
