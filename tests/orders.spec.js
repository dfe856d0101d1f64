import { command, expect, test } from "./support/page.js";

const lid = { name: "Lid", margin: 10, holding_cost: 1, usage: { Press: 0.5 }, demand: { kind: "normal", mean: [100, 0, 60], sd: 0 } };
const plant = { periods: ["May", "June", "July"], machines: [{ name: "Press", capacity: 250 }], products: [lid] };

test("the shop floor gets one period's sheet, on its own and for Excel", async ({ app }) => {
  await app.open(plant);
  await app.click("Sheet for the shop floor");
  await expect(app.page.getByRole("table")).toHaveCount(1);
  await expect(app.table("Shop floor").getByRole("row")).toHaveText([/Machine/, /Press\s*50\s*250/, /Lid\s*100\s*50/]);
  expect((await app.download("Download for Excel")).toString("latin1")).toMatch(/^PK.*xl\/worksheets\/sheet1\.xml/s);
  await app.page.getByLabel("Period", { exact: true }).selectOption("June");
  await app.says("No machine has anything to make");
  await app.click("Back to the plan");
  await app.says("What to make in");
});

test("the order list is the same from the page and from the command", async ({ app }) => {
  await app.open(plant);
  const lines = "Product,Machine,Start,Due,Quantity\nLid,Press,May,May,100\nLid,Press,July,July,60\n";
  expect((await app.download("Export", /^Order list/)).toString()).toContain(lines);
  expect(command(["solve", "--orders"], plant)).toBe(lines.trim());
});
