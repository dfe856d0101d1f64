import { readFileSync } from "node:fs";
import { expect, test } from "./support/page.js";

test("a plan with lots shows its runs and set-ups, and what a minimum lot costs", async ({ app }) => {
  const product = {
    name: "Lid", margin: 10, holding_cost: 1, usage: { Press: 1 }, demand: { kind: "normal", mean: 100, sd: 0 },
    setup_cost: 150, setup_time: { Press: 20 }, min_lot: 220,
  };
  await app.open({ periods: 4, machines: [{ name: "Press", capacity: 250 }], products: [product] });
  expect(await app.profits()).toEqual({ det: 3380, sbo: 3380, dis: 3380 });
  const cells = (/** @type {string} */ table, /** @type {string} */ row) => app.table(table).getByRole("row", { name: row }).getByRole("cell");
  await expect(cells("Runs and set-ups", "Set-up time")).toHaveText(["Set-up time", "20", "0", "20", "0"]);
  await expect(cells("Lots by product", "Lid")).toHaveText(["2", "220", "220", "40", "300", ""]);
  await app.says("This holds for the present pattern of runs");
  await app.click("What do lots cost me?");
  await expect(cells("What lots cost", "No minimum lot").first()).toContainText("120");
});

test("the sauce maker fills whole pallets, and says how little is proven", async ({ app }) => {
  await app.open(JSON.parse(readFileSync("examples/sauce-maker.json", "utf8")));
  const pails = app.table("Plan for uncertainty (SBO)").getByRole("row", { name: "Pizza sauce" }).getByRole("textbox");
  await expect(pails).toHaveCount(12);
  const quantities = (await pails.evaluateAll((all) => all.map(({ value }) => value))).map((text) => Number(text.replace(",", "")));
  expect(quantities.filter((units) => units % 36 > 0)).toEqual([]);
  expect(Math.max(...quantities)).toBeGreaterThan(400);
  await app.says("not proven to be the best there is");
});
