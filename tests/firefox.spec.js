// One pass through the page in an ordinary Firefox. Puppeteer drives it, since Playwright needs a build of its own.

import { writeFileSync } from "node:fs";
import puppeteer from "puppeteer-core";
import { command, expect, test } from "./support/page.js";
import { syntheticPlant } from "./support/plants.js";
import { findBrowser } from "./support/site.js";

test("Firefox solves, prints, keeps an edit and imports", async ({ site }) => {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: findBrowser("FIREFOX", ["firefox", "firefox-esr"]) });
  try {
    const [page, plant] = [await browser.newPage(), syntheticPlant(40, 1, 4)];
    const click = (/** @type {string} */ name) =>
      page.waitForFunction((name) => {
        const button = [...document.querySelectorAll("button")].find((own) => own.checkVisibility() && own.textContent?.trim().startsWith(name));
        button?.click();
        return Boolean(button);
      }, {}, name);
    const says = (/** @type {string} */ text) => page.waitForFunction((text) => document.body.innerText.includes(text), {}, text);

    await page.goto(site.url + command(["link"], plant));
    await page.waitForSelector("body[data-state=solved]");
    const profit = await page.$eval("[data-method=sbo]", (figure) => Number(figure.getAttribute("data-profit")));
    expect(profit / JSON.parse(command(["solve", "--json"], plant)).results[1].expected_profit.mean).toBeCloseTo(1, 4);

    // No dialog can be answered here, so the rows are counted at the moment of the call.
    await says("How near the best");
    await page.evaluate(() => {
      window.print = () => (window.printed = document.querySelectorAll('table[aria-label="Results by product"] tbody th').length);
    });
    await click("Export");
    await click("Print");
    await expect.poll(() => page.evaluate(() => window.printed)).toBe(40);

    await click("Inputs");
    await page.locator("::-p-aria(Scenario name)").fill("Mine");
    await page.reload();
    await says("Mine");
    // Once the edit is in IndexedDB, local storage has only its summary.
    await page.waitForFunction(() => !Object.keys(localStorage).some((key) => /draft|journal/.test(key)));
    await page.reload();
    await says("Mine");
    await click("Import");
    const sales = test.info().outputPath("sales.csv");
    writeFileSync(sales, "Product,Jan,Feb\nA,1,3\n");
    await (await page.waitForSelector("input[type=file]"))?.uploadFile(sales);
    await says("1 product over 2 periods");
    await page.reload();
    await page.waitForFunction(() => document.querySelector("h1")?.textContent === "Mine");
  } finally {
    await browser.close();
  }
});
