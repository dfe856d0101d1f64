// A whole plant from its exports, and next week's.

import { weeklyExports } from "./support/exports.js";
import { expect, test } from "./support/page.js";

const thisWeek = weeklyExports({ products: ["P1", "P2", "P3"], weeks: 20, linesAWeek: 15 });
const nextWeek = weeklyExports({ products: ["P1", "P2", "P4"], weeks: 21, linesAWeek: 15 });

/** @param {import("./support/page.js").Workbench} app */
async function loadThisWeek(app) {
  await app.open();
  await app.drop(thisWeek);
  await app.says('"P1" has MIXER and FILLER');
  await expect(app.button("Load the plant")).toBeDisabled();
  await app.cell("A product's machines are").selectOption("Steps: it needs each");
  await app.says("4 products on 2 machines, planned from 2025-W22 to 2025-W33.");
  expect(await app.row("What was read", "stock.csv")).toEqual(["Stock on hand", "4", "0", "210", "210"]);
  await app.click("Load the plant");
  await app.reaches("solved");
}

/** @param {any} scenario @param {string} name */
const product = (scenario, name) => scenario.products.find((/** @type {any} */ each) => each.name === name);

test("next week takes one drop and one click, and one Undo takes it back", async ({ app, page }) => {
  await loadThisWeek(app);
  await app.click("Inputs");
  await app.cell("P2, Holding cost").fill("0.5");
  const before = await app.exported();
  expect(product(before, "P1")).toMatchObject({ margin: 6, price: 12, initial_stock: 20, steps: [{ MIXER: 0.01 }, { FILLER: 0.005 }] });

  await page.reload();
  await app.reaches("solved");
  await app.drop(nextWeek);
  await app.says("The history closes 2025-W22.");
  await expect(page.getByRole("group", { name: "New products to take on" }).getByLabel("P4")).toBeChecked();
  await expect(page.getByRole("group", { name: /No longer listed/ }).getByLabel("P3")).not.toBeChecked();
  await app.click("Update the plant");
  await app.reaches("solved");
  const after = await app.exported();
  expect([after.periods[0], after.history.periods.length]).toEqual(["2025-W23", 21]);
  expect(["P1", "P2", "P4"].map((name) => product(after, name).initial_stock)).toEqual([0, 21, 21]);
  expect(product(after, "RESIN").receipts.slice(0, 3)).toEqual([0, 121, 0]);
  expect([product(after, "P2").holding_cost, product(after, "P4").steps.length]).toEqual([0.5, 2]);

  await app.click("Undo");
  expect(await app.exported()).toEqual(before);
});

test("a vanished product can be retired, and a changed source is asked about", async ({ app, page }) => {
  await loadThisWeek(app);
  await app.drop({ ...nextWeek, "stock.csv": nextWeek["stock.csv"].replace("Qty on Hand", "Unrestricted") });
  await app.says('it no longer has "Qty on Hand", and now has "Unrestricted"');
  await app.click("It is the same table");
  await page.getByRole("group", { name: /No longer listed/ }).getByLabel("P3").check();
  await app.says("4 products on 2 machines");
  await app.click("Update the plant");
  const after = await app.exported();
  expect([product(after, "P3"), product(after, "P2").initial_stock]).toEqual([undefined, 21]);
});

test("any column's role can be changed, and the scenario remembers it", async ({ app, page }) => {
  await loadThisWeek(app);
  await app.upload("export.csv", "Kode,Eins,Zwei\nP1,3,8\nP2,4,9\n");
  await app.says("it is not clear what the table holds");
  await app.cell("The file holds").selectOption("Product table");
  await app.cell("Role of Zwei").selectOption("Holding cost");
  await app.says('"Zwei" as holding cost');
  await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();

  await app.drop({ "other name.csv": "Zwei,Kode,Eins\n2,P1,3\n1,P2,4\n" });
  await app.says("Product table, read as last time");
  await app.click("Update the plant");
  expect(product(await app.exported(), "P1").holding_cost).toBe(2);
});
