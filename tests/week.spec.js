import { expect, test } from "./support/page.js";

const SALES = { Pesto: 120, Plum: 60, Ragu: 90 };

/** Twenty weeks of order lines, the last on Monday 14 December 2026. */
function orderLines() {
  const monday = (week) => new Date(Date.UTC(2026, 7, 3 + 7 * week)).toISOString().slice(0, 10);
  const lines = (week) => Object.entries(SALES).map(([name, usual], k) => `${monday(week)},${name},${usual + ((7 * week + 11 * k) % 23) - 11}`);
  return ["Date,Product,Quantity", ...Array.from({ length: 20 }, (_, week) => lines(week)).flat()].join("\n");
}

test("a planner's week: from a sales history to the shop floor, and on to the next week", async ({ app, page }) => {
  await test.step("import a history", async () => {
    await app.open();
    await app.click("Import your sales");
    await page.locator("input[type=file]").setInputFiles({ name: "Sales.csv", mimeType: "text/csv", buffer: Buffer.from(orderLines()) });
    await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
  });

  await test.step("finish the checklist", async () => {
    await app.click("Add a machine");
    await expect(app.cell("Machine 2, Name")).toBeFocused();
    await page.keyboard.type("Kettle");
    await app.cell("Kettle, Capacity").fill("=5*8");
    await app.cell("Kettle, Unit").fill("hours");
    await app.click("Route many…");
    await app.cell("Usage or rate").fill("10/h");
    await app.click("Set", "Done", "Set many margins…");
    await app.cell("To").fill("3");
    await app.click("Set", "There is no opening stock");
    await app.says("The checklist is complete");
    await app.cell("Currency").fill("€");
  });

  await test.step("enter a firm order", async () => {
    await page.getByLabel("Open orders and locks").check();
    await app.click("Firm orders");
    await app.cell("Plum, Firm orders, period 2026-W52").fill("150");
    await app.click("Plan");
    await expect.poll(async () => (await app.row("What to make in the coming period", "Plum"))[3]).toBe("150");
    await app.reaches("solved");
    expect(Number(await app.cell("Plum, Make").inputValue())).toBeGreaterThanOrEqual(150);
  });

  await test.step("lock a quantity", async () => {
    await app.lock("Pesto, Make", "80");
    await app.says(/that change costs €1\d\d/);
    await expect(page.locator(".risks li").first()).toContainText(/Pesto.*in 2026-W52.*Its quantity is locked/);
  });

  await test.step("export the shop floor's sheet", async () => {
    await app.click("Sheet for the shop floor");
    await expect.poll(() => app.row("Shop floor", "Pesto")).toEqual(["80", "8", "", "hours"]);
    expect((await app.row("Shop floor", "Kettle"))[2]).toBe("40");
    expect((await app.download("Download for Excel")).toString("latin1")).toMatch(/^PK.*xl\/worksheets\/sheet1\.xml/s);
    await app.click("Back to the plan");
  });

  await test.step("close the period", async () => {
    await app.click("Close this period…");
    await expect(app.cell("Pesto, Sold")).toBeFocused();
    await app.paste("70\n150\n80\n");
    await app.click("Close the period and plan again");
    await app.says("What to make in 2026-W53");
    await app.reaches("solved");
    const { products, currency } = await app.exported();
    expect([products[0].initial_stock, products[0].history.demand.at(-1), currency]).toEqual([10, 70, "€"]);
    await expect(page.locator(".locked")).toHaveCount(0);
  });
});
