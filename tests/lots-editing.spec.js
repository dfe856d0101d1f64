// Entering and importing set-ups, minimum lots, multiples and whole units.

import AxeBuilder from "@axe-core/playwright";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/page.js";
import { ROOT } from "./support/site.js";

const pumps = () => JSON.parse(readFileSync(join(ROOT, "crates/formats/tests/every-lot-field.json"), "utf8"));
const bread = { name: "Bread", margin: 3, demand: { kind: "poisson", mean: 40 }, usage: { Oven: 1 } };
const bakery = { periods: 3, machines: [{ name: "Oven", capacity: 90 }, { name: "Slicer", capacity: 90 }], products: [bread] };

/** @param {import("@playwright/test").Page} page */
const confirmImport = (page) => page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();

test("a simple plant shows no lots, and keeps those that are entered", async ({ app, page }) => {
  await app.edit(bakery);
  await expect(app.cell("Bread, Margin")).toBeVisible();
  await expect(page.getByRole("columnheader", { name: /Set-up|lot/i })).toHaveCount(0);
  await expect(app.cell("Set-up times")).toHaveCount(0);

  for (const name of ["Set-ups", "Lot sizes", "Plan in whole units"]) await app.cell(name).check();
  await expect(app.cell("Bread, Lot multiple")).toHaveAttribute("placeholder", "1");
  await expect(app.cell("Bread, Set-up time on Slicer")).not.toBeEditable();
  await app.cell("Bread, Set-up cost").focus();
  await app.paste("25\t30\t6");
  await app.cell("Bread, Set-up time on Oven").fill("4");
  await app.cell("Oven, Name").first().fill("Kiln");
  await app.click("Remove machine", "Undo");
  await app.reaches("solved");
  await page.reload();

  const { whole_units, products } = await app.exported();
  expect(whole_units).toBe(true);
  expect(products).toEqual([{ ...bread, usage: { Kiln: 1 }, setup_cost: 25, setup_time: { Kiln: 4 }, min_lot: 30, lot_multiple: 6 }]);
  await app.cell("Plan in whole units").uncheck();
  await app.click("Undo");
  await expect(app.cell("Plan in whole units")).toBeChecked();
});

test("a plant with lots opens whole, shows its faults where they are, and fits a phone", async ({ app, page }) => {
  await app.edit(pumps());
  expect(await app.exported()).toEqual({ version: 1, ...pumps() });
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
  await app.cell("Paste, Set-up time on Press").fill("240");
  await app.click("Plan", "Show me");
  await expect(app.cell("Paste, Set-up time on Press")).toBeFocused();
  await app.says("the set-up takes 240, but this machine has at most 200");
  await page.setViewportSize({ width: 360, height: 700 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("an import says what it took set-up times to be in, and can be told otherwise", async ({ app, page }) => {
  await app.edit(bakery);
  await app.upload("Items.csv", "Item,Changeover time,MOQ,Pallet qty\nBread,45,20,10\n");
  await app.says("Set-up times name no unit, and were taken to be in hours");
  await app.cell("Unit of Changeover time").selectOption("in minutes");
  await app.says("45 minutes became 0.75");
  await confirmImport(page);
  await expect(app.cell("Bread, Set-up time on Oven")).toHaveValue("0.75");
  await expect(app.cell("Bread, Minimum lot")).toHaveValue("20");
  await expect(app.cell("Bread, Lot multiple")).toHaveValue("10");
});

test("a history of whole numbers starts a plant in whole units, and leaves an open one as it is", async ({ app, page }) => {
  const history = (name) => `Product,2026-01,2026-02,2026-03,2026-04\n${name},3,0,4,2\n`;
  await app.edit(bakery);
  await app.upload("Sales.csv", history("Bread"));
  await app.says("1 name matched");
  await confirmImport(page);
  await expect(app.cell("Plan in whole units")).not.toBeChecked();
  await app.upload("Sales.csv", history("Gasket"));
  await app.says("the new scenario plans in whole units");
  await confirmImport(page);
  await expect(app.cell("Plan in whole units")).toBeChecked();
  await app.cell("Whole plant, Capacity").fill("0.5");
  await app.click("Plan", "Show me");
  await expect(app.cell("Plan in whole units")).toBeFocused();
});
