import { command, expect, test } from "./support/page.js";
import { paperPlant, syntheticPlant } from "./support/plants.js";

test("opens on the paper's plant, solved in workers, with the command's numbers", async ({ app, page }) => {
  await app.open();
  const expected = JSON.parse(command(["solve", "--json"], paperPlant())).results;
  const profits = await app.profits();
  expect(Object.keys(profits)).toEqual(["det", "sbo", "dis"]);
  for (const result of expected) expect(profits[result.method]).toBeCloseTo(result.expected_profit.mean, 1);
  await app.says(/Planning for uncertainty earns 2[01],\d+ ± \d+ \(7\.\d%\) more/);
  await app.says("held unchanged for the whole horizon");
  await expect(app.table("Machine load, in percent of capacity")).toContainText("full");
  await app.click("Difference from DET");
  await expect(app.table("Difference in units made").getByRole("row").nth(1)).toContainText("+100");
  await app.says(/Proven within 0\.0\d+% .* the true demand would earn about/);
  expect(page.workers().length).toBeGreaterThan(0);
  expect(await page.evaluate(() => performance.getEntriesByName("solve").length)).toBe(1);
});

test("says when there is no clear difference", async ({ app }) => {
  const certain = paperPlant();
  for (const product of certain.products) product.demand.sd = 0;
  await app.open(certain);
  await app.says("There is no clear difference");
});

test("the number of workers changes no figure", async ({ app, page }) => {
  const found = [];
  for (const cores of [1, 5]) {
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }), cores);
    await page.goto("about:blank");
    await app.open(syntheticPlant(40, 12, 6));
    found.push(await app.profits());
  }
  expect(found[0]).toEqual(found[1]);
});

/** A tolerance this tight keeps the solver busy for minutes. */
const endless = () => ({ ...syntheticPlant(200, 8, 12), settings: { tolerance: 1e-6, first_sample: 4096 } });

test("Stop keeps and scores the best plan so far", async ({ app, page }) => {
  await page.goto(app.url + command(["link"], endless()));
  await expect.poll(() => page.getByRole("progressbar").evaluate((bar) => bar.value)).toBeGreaterThan(0.01);
  // The bar also moves for DET, before SBO has a plan to keep, so a slow machine gets longer runs.
  for (const wait of [1000, 3000, 9000]) {
    await page.waitForTimeout(wait);
    await app.click("Stop");
    await app.reaches("stopped");
    await app.says(/Stopped (early|before)/);
    if (await page.locator("[data-method=sbo]").count()) break;
    await app.click("Solve");
    await app.says("Planning…");
  }
  await app.says("These are the best plans found so far");
  expect(Number(await page.locator("[data-method=sbo]").getAttribute("data-profit"))).toBeGreaterThan(1e6);
  await app.says("stopped early, with the best plan so far");
});

test("a newer scenario replaces a run in progress for good", async ({ app, page }) => {
  await page.goto(app.url + command(["link"], endless()));
  await app.says("Planning…");
  await page.evaluate((fragment) => (location.hash = fragment), command(["link"], paperPlant()));
  expect((await app.profits()).det).toBeLessThan(300_000);
  expect(await page.evaluate(() => performance.getEntriesByName("solve").length)).toBe(1);
});

for (const [failure, script] of [["fails to load", null], ["crashes", "onmessage = () => { throw new Error('broken') }"], ["never answers", ""]]) {
  test(`a worker that ${failure} gives a message, and then a fresh one works`, async ({ app, page, site }) => {
    await page.addInitScript(() => Object.defineProperty(window, "caches", { value: undefined }));
    site.rewrite = (name, body) => (name === "worker.js" ? script : body);
    await page.goto(app.url);
    await app.reaches("error");
    await app.says("The solve failed");
    site.rewrite = (_, body) => body;
    await app.click("Try again");
    await app.reaches("solved");
  });
}

test("2,000 products are windowed, searchable and sortable", async ({ app, page }) => {
  await app.open();
  await app.upload("large.json", JSON.stringify({ ...syntheticPlant(2000, 30, 4), settings: { first_sample: 32, scoring_paths: 200 } }));
  await app.says("2000 products");
  await app.reaches("solved");
  await app.sort("Results by product", "Lost sales per period");
  const lost = await app.table("Results by product").locator("tbody td:nth-of-type(4)").allTextContents();
  const numbers = lost.map((text) => Number(text.replaceAll(",", "")));
  expect(numbers.length).toBeLessThan(30);
  expect(numbers).toEqual(numbers.toSorted((a, b) => b - a));
  await page.locator(".now").getByRole("checkbox").uncheck();
  await app.cell("Filter: What to make in the coming period").fill("item 1999");
  await expect(app.table("What to make in the coming period").locator("tbody th")).toHaveText(["Item 1999"]);

  await app.click("Inputs");
  expect(await page.locator("input").count()).toBeLessThan(1000);
  await app.cell("Item 1, Margin").click();
  await app.table("Products").evaluate((table) => table.parentElement.scrollTo(0, 3000));
  await expect(app.cell("Item 95, Margin")).toBeVisible();
  await app.click("Remove product");
  await app.says('Removed "Item 1"');
  await app.cell("Item 95, Margin").click();
  await page.keyboard.press("Control+ArrowDown");
  await expect(app.cell("Item 2000, Margin")).toBeFocused();
});

test("inputs that look unfinished get a reminder beside the answer", async ({ app }) => {
  const plant = paperPlant();
  for (const machine of plant.machines) machine.capacity = 20;
  for (const product of plant.products) [product.margin, product.holding_cost, product.demand.sd] = [undefined, 0.01, 0.3];
  await app.open(plant);
  await app.says("only 10.5% of the forecast would be made");
  await app.says("Every margin is 1");
  await app.says("The spread of P1 is less than one unit");
});
