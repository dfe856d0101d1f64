// CSV files for a spreadsheet of the user's region, and the order list for an ERP.

import { command, expect, test } from "./support/page.js";

const made = (name, quantity) => ({ name, margin: 5, holding_cost: 1, firm_orders: quantity, usage: { Press: 1 } });
const plant = {
  name: "Codes",
  periods: ["May"],
  machines: [{ name: "Press", capacity: 100 }],
  products: [{ ...made("-raw", 2.5), description: "Wire", unit: "kg" }, made("a;=1+1", 3), made("007", 4)],
};
const ORDERS = ['"-raw","Press","May","May",2.5,"Wire","kg"', '"a;=1+1","Press","May","May",3,"",""', '007,"Press","May","May",4,"",""'];

async function lines(app, name) {
  const file = await app.download("Export", name);
  await app.page.keyboard.press("Escape");
  return file.toString().trim().split("\n").slice(1);
}

test.describe("in German", () => {
  test.use({ locale: "de-DE" });

  test("a plan has semicolons and decimal commas, and its names stay text", async ({ app }) => {
    await app.open(plant);
    expect(await lines(app, /^Plan as CSV/)).toEqual(["'-raw;Press;2,5", '"a;=1+1";Press;3', '"=""007""";Press;4']);
  });

  test("the order list has exact codes for an ERP, and comes as a workbook for Excel", async ({ app }) => {
    await app.open(plant);
    expect(await lines(app, /^Order list as CSV/)).toEqual(ORDERS);
    expect(command(["solve", "--orders"], plant).split("\n").slice(1)).toEqual(ORDERS);
    expect((await app.download("Export", /^Order list for Excel/)).toString("latin1")).toMatch(/^PK.*xl\/worksheets\/sheet1\.xml/s);
  });
});

test("another dialect can be chosen, and is remembered", async ({ app, page }) => {
  await app.open({ ...plant, products: plant.products.slice(0, 1) });
  expect(await lines(app, /^Plan as CSV/)).toEqual(["'-raw,Press,2.5"]);
  await app.click("Export");
  await app.cell("CSV for spreadsheets").selectOption("Semicolons, and 1.5");
  await page.reload();
  await app.reaches("solved");
  expect(await lines(app, /^Plan as CSV/)).toEqual(["'-raw;Press;2.5"]);
});
