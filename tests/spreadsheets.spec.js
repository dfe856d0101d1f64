import { command, expect, test } from "./support/page.js";
import { paperPlant } from "./support/plants.js";

const confirm = (page) => page.getByRole("dialog").getByRole("button", { name: "Import", exact: true });

test("a history leads to a plan, asking for capacity on the way", async ({ app, page, site }) => {
  await app.open();
  expect([...site.served.keys()].filter((name) => name.includes("sheets"))).toEqual([]);
  const months = Array.from({ length: 24 }, (_, k) => `${2024 + Math.floor(k / 12)}-${(k % 12) + 1};${1000 + 40 * k + (k % 3) * 9},5;${k % 4 ? 0 : 12}`);
  await app.upload("Sales.csv", Buffer.from(`Monat;Größe;007\r\n${months.join("\r\n")}`, "latin1"));
  await app.says("2 products over 24 months");
  await expect(app.table("Computed forecasts")).toContainText("intermittent");
  await app.cell("Plan for").selectOption("The average of the whole history");
  await expect(app.table("Demand per period")).toContainText("demand is often zero");
  await page.getByLabel("Follow the trend found in 1 product").check();
  await confirm(page).click();
  await app.click("Enter capacity");
  await expect(app.cell("Whole plant, Capacity")).toBeFocused();
  await app.reaches("error");
  await page.keyboard.type("2500");
  await expect(app.cell("Größe, Forecast, period 2026-01")).toHaveValue(/^197\d/);
  const profits = await app.profits();
  expect(profits.det).toBeGreaterThan(20_000);
});

test("an ambiguous file is asked about, and nothing changes until it is imported", async ({ app, page }) => {
  await app.open();
  await app.click("Inputs", "Import");
  await page.getByLabel("Or paste cells").focus();
  await app.paste("Product\tMargin\nP1\t1.234\nP9\t2.345\n");
  await app.says("could have a thousands separator or three decimals");
  await expect(confirm(page)).toBeDisabled();
  await app.cell("Numbers").selectOption("1.234,5");
  await app.says("Not in the scenario, and so left out: P9.");
  await expect(app.cell("P1, Margin")).toHaveValue("36");
  await confirm(page).click();
  await expect(app.cell("P1, Margin")).toHaveValue("1234");
  await app.click("Undo");
  await expect(app.cell("P1, Margin")).toHaveValue("36");
  await expect(app.button("Undo")).toBeDisabled();
});

test("a dropped file that cannot be read names its cell and changes nothing", async ({ app, page }) => {
  await app.open();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["Product,Jan,Feb\nP1,1,lots\nP2,3,few\nP3,5,6\n"], "forecast.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await app.says('row 2, column C: "lots" is not a number');
  await app.click("Cancel");
  await expect(app.button("Undo")).toBeDisabled();
});

test("the workbook opens again as the same scenario, here and in the command", async ({ app, page }) => {
  const plant = { ...paperPlant(), name: "=Round trip" };
  await app.open(plant);
  const profits = await app.profits();
  const workbook = await app.download("Export", /^Excel workbook/);
  expect(JSON.parse(command(["convert", "-"], workbook))).toEqual(plant);
  await app.click("Close", "Scenarios", /^A newsvendor/);
  await app.upload("plan.xlsx", workbook);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(plant.name);
  expect(await app.profits()).toEqual(profits);
});

test("cancelled lines are left out, and any column can filter or keep apart", async ({ app, page }) => {
  const lines = ["Leeds,Shipped,10", "York,Shipped,4", "York,Cancelled,100"];
  const months = ["2026-01", "2026-02"].flatMap((month) => lines.map((line) => `Bolt,${month},${line}`));
  const fitted = app.table("Computed forecasts").locator("tbody :is(th, td:nth-of-type(1))");
  await app.open();
  await app.upload("orders.csv", ["Product,Month,Store,Status,Quantity", ...months].join("\n"));
  await app.says('Left out 2 lines where "Status" is "Cancelled"');
  await expect(fitted).toHaveText(["Bolt", /^14/]);
  await page.getByRole("checkbox", { name: /Cancelled/ }).check();
  await expect(fitted).toHaveText(["Bolt", /^114/]);
  await app.cell("Plan apart for each").selectOption("Store");
  await expect(fitted).toHaveText(["Bolt / Leeds", /^10/, "Bolt / York", /^104/]);
  await app.cell("Filter lines by").selectOption("Store");
  await page.getByRole("checkbox", { name: /York/ }).uncheck();
  await expect(fitted).toHaveText(["Bolt / Leeds", /^10/]);
});
