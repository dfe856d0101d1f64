// Editing a plant with steps, materials, lead times, orders and locks.

import AxeBuilder from "@axe-core/playwright";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/page.js";
import { ROOT } from "./support/site.js";

/** @typedef {import("./support/page.js").Workbench} Workbench */

const sauces = () => JSON.parse(readFileSync(join(ROOT, "examples/sauce-maker.json"), "utf8"));

/** @param {Workbench} app */
const cards = (app) => app.page.locator(".flow-card");

test("a simple plant shows none of it, and grows stages as they are asked for", async ({ app, page }) => {
  const bread = { name: "Bread", margin: 3, demand: { kind: "poisson", mean: 40 }, usage: { Oven: 1 } };
  await app.edit({ periods: 3, machines: [{ name: "Oven", capacity: 50 }, { name: "Slicer", capacity: 90 }], products: [bread] });
  await expect(app.cell("Bread, Margin")).toBeVisible();
  await expect(page.locator("table.grid")).toHaveCount(4);
  await expect(page.getByRole("columnheader", { name: /Lead time|Yield|Unit cost|Overtime/ })).toHaveCount(0);
  await expect(app.button(/Add step|Add material/)).toHaveCount(0);

  for (const box of await page.getByRole("group", { name: "This plant also has" }).getByRole("checkbox").all()) await box.check();
  await app.cell("Bill of materials, Product in line 1").focus();
  await app.paste("Bread\tFlour\t0.5\n");
  await app.says('unknown product: "Flour"');
  await app.click("Add as materials");
  await expect(app.cell("Flour, Unit cost")).toBeFocused();
  await page.keyboard.type("0.4");
  await app.cell("Flour, Lead time").fill("1");
  await app.cell("Bread, Yield").fill("95%");
  await app.cell("Oven, Overtime").fill("10");
  await app.cell("Bread, Usage on Oven").focus();
  await app.click("Add step");
  await app.cell("Bread, step 2, Usage on Slicer").fill("2");
  await app.cell("Flour, Due in, period 1").fill("30");
  await app.click("Locked starts");
  await app.cell("Bread, Locked starts, period 1").fill("45");
  await app.cell("Flour, Name").first().fill("Rye flour");

  const { machines, products } = await app.exported();
  expect(machines[0].overtime).toBe(10);
  expect(products).toEqual([
    { ...bread, usage: undefined, steps: [{ Oven: 1 }, { Slicer: 2 }], components: { "Rye flour": 0.5 }, yield: 0.95, locked: [45, null, null] },
    { name: "Rye flour", unit_cost: 0.4, lead_time: 1, receipts: [30, 0, 0] },
  ]);
  await app.reaches("solved");
  await page.reload();
  await expect(app.cell("Bread, Quantity of Rye flour")).toHaveValue("0.5");
});

test("the example opens whole, and a loop and a lock that cannot be met are shown in their cells", async ({ app, page }) => {
  await app.open();
  await app.click("Scenarios", /^A sauce maker/);
  expect(await app.exported()).toEqual(sauces());
  await app.click("Inputs");
  await app.cell("Tomato base, kg, Component in line 7").fill("Pasta sauce, case");
  await app.says(/circular: .*"Tomato base, kg" needs "Pasta sauce, case"/);
  await expect(cards(app)).toHaveCount(10);
  await app.click("Undo", "Locked starts");
  await app.cell("Pasta sauce, case, Locked starts, period Week 18").fill("9000");
  await app.click("Due in", "Plan", "Show me");
  await expect(app.cell("Pasta sauce, case, Locked starts, period Week 18")).toBeFocused();
  await expect(page.getByRole("alert")).toContainText(/this lock cannot be met: .* short .*in Week 18/);
});

test("the flow draws names as text, follows the keyboard, and fits a phone", async ({ app, page }) => {
  await app.edit(JSON.parse(JSON.stringify(sauces()).replaceAll("Jars", "<img src=x>")));
  await expect(page.locator(".flow h3")).toHaveText(["Materials", "Intermediates", "Finished goods"]);
  await expect(page.locator(".flow path")).toHaveCount(11);
  await expect(cards(app).filter({ hasText: "Pasta sauce" })).toContainText("12 × <img src=x>");
  await app.button("Pizza sauce, pail").press("Enter");
  await expect(cards(app)).toHaveCount(5);
  await expect(app.button("Pizza sauce, pail")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(cards(app)).toHaveCount(10);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
  await page.setViewportSize({ width: 360, height: 700 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("a large plant is drawn one chain at a time", async ({ app, page }) => {
  const plant = sauces();
  plant.products.push(...Array.from({ length: 800 }, (_, k) => ({ ...plant.products[1], name: `Relish ${k}` })));
  await app.edit(plant);
  await page.getByRole("searchbox", { name: "Find a product to draw" }).fill("relish 731");
  await expect(app.button("Relish 731")).toHaveAttribute("aria-pressed", "true");
  await expect(cards(app)).toHaveCount(6);
  await app.click("Jars");
  await app.says("The chain has 779 more products");
});

test("closing a period asks for starts and orders, and turns open lots into what is due in", async ({ app }) => {
  await app.open(sauces());
  await app.click(/^Close this period/);
  await expect(app.cell("Pasta sauce, case, Started or ordered")).toHaveValue("1,500");
  await expect(app.cell("Jars, Sold")).toHaveValue("0");
  await app.cell("Pasta sauce, case, Started or ordered").focus();
  await app.paste([1500, 0, 0, 7000, 0, 0, 700, 0, 0, 0].join("\n"));
  for (const name of ["Pasta sauce, case", "Barbecue sauce, case", "Pizza sauce, pail"]) await app.cell(`${name}, Sold`).fill("200");
  await app.click("Close the period and plan again", "Inputs");
  await expect(app.cell("Sugar, kg, Due in, period Week 19")).toHaveValue("700");
  await expect(app.cell("Jars, Opening stock")).toHaveValue("22000");
  await expect(app.cell("Pasta sauce, case, Opening stock")).toHaveValue("2400");
});
