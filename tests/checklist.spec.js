import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/page.js";
import { paperPlant } from "./support/plants.js";

const PRODUCTS = [
  ["Pesto", "Sauces", 6],
  ["Plum", "Jams", 4],
  ["Ragu", "Sauces", 5],
  ["Fig", "Jams", 8],
];

function orderLines() {
  const months = Array.from({ length: 12 }, (_, k) => `2026-${String(k + 1).padStart(2, "0")}`);
  const lines = months.flatMap((month, k) => PRODUCTS.map(([name, family, price]) => `${month},${name},${family},${100 + 7 * (k % 3)},${price}`));
  return ["Month,Product,Category,Quantity,Unit price", ...lines].join("\n");
}

const checklist = (page) => page.getByRole("region", { name: "Checklist" });
const confirm = (page) => page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();

test("the checklist leads from an import to real machines, margins and stock", async ({ app, page }) => {
  await app.open();
  await app.upload("Sales.csv", orderLines());
  await confirm(page);
  await expect(checklist(page)).toBeInViewport();
  await expect(app.cell("Fig, Family")).toHaveValue("Jams");

  await app.click("Add a machine");
  await expect(app.cell("Machine 2, Name")).toBeFocused();
  await page.keyboard.type("Kettle");
  await app.cell("Kettle, Capacity").fill("=4*60");
  await app.cell("Kettle, Unit").fill("minutes");
  await app.click("Route many…");
  await app.cell("For").selectOption("Jams (2)");
  await app.cell("Usage or rate").fill("120/day");
  await app.click("Set");
  await app.says("a rate per day does not fit this machine");
  await app.cell("Usage or rate").fill("120/h");
  await app.click("Set");
  await expect(checklist(page)).toContainText("2 of 4 products routed");
  await app.cell("For").selectOption("All 4 products");
  await app.cell("Usage or rate").fill("0.25");
  await app.click("Set", "Done");
  await expect(app.cell("Whole plant, Capacity")).toHaveCount(0);

  await app.click("Set many margins…");
  await page.getByLabel("Find by name or family").first().fill("sauce");
  await app.cell("To").fill("3");
  await app.click("Set", "Undo");
  await expect(checklist(page)).toContainText("0 of 4 margins entered");
  await app.click("Redo", "Plan");
  await app.says("2 of 4 margins entered. The other 2 count as 1, and lose capacity to those entered.");
  await app.click("Finish the checklist", "Enter margins");
  await expect(app.cell("Plum, Margin")).toBeFocused();
  await page.keyboard.type("2");
  await app.click("The rest do earn 1", "There is no opening stock");
  await app.says("The checklist is complete");

  const { machines, products } = await app.exported();
  expect(machines).toEqual([{ name: "Kettle", capacity: 240, unit: "minutes" }]);
  expect(products.map(({ margin, usage }) => [margin, usage.Kettle])).toEqual([[3, 0.25], [2, 0.5], [3, 0.25], [1, 0.5]]);
  await app.click("Plan");
  await app.says("Needs attention");
  await expect(app.button("Finish the checklist")).toHaveCount(0);
  await app.click("Inputs");
  await expect(app.cell("Fig, Family")).toBeVisible();
  await expect(checklist(page)).toHaveCount(0);
});

test("margins come from prices only when asked, and one capacity can be the whole truth", async ({ app, page }) => {
  await app.open();
  await app.upload("Sales.csv", orderLines());
  await app.cell("Margins from the file's prices").selectOption('A share of "Unit price"');
  await app.cell("Share that is margin").fill("150");
  await page.keyboard.press("Tab");
  await app.says("Until then it stays 30%");
  await app.cell("Share that is margin").fill("25");
  await page.keyboard.press("Tab");
  await app.says('"Pesto" sells for 6 and earns 1.5');
  await confirm(page);
  await expect(app.cell("Fig, Margin")).toHaveValue("2");
  await app.says("in a period. Demand averages 4");
  await app.cell("Whole plant, Capacity").fill("500");
  await app.click("One capacity for the whole plant is right", "There is no opening stock");
  await app.says("The checklist is complete");
  await expect(page.getByText("the units that you can make")).toHaveCount(0);
});

test("a complete plant has no checklist, even while a margin is typed afresh", async ({ app, page }) => {
  await app.edit(paperPlant());
  await app.cell("P1, Margin").fill("");
  await expect(app.cell("P1, Holding cost")).toBeVisible();
  await expect(checklist(page)).toHaveCount(0);
  await expect(app.cell("P1, Family")).toHaveCount(0);
  await app.click("Plan");
  await app.says("4 of 5 margins entered");
});

test("a sorted grid holds still while it is typed in, and takes a paste as it is shown", async ({ app, page }) => {
  await app.edit(paperPlant());
  const first = app.table("Products").locator("tbody input").first();
  await app.table("Products").getByRole("button", { name: "Forecast" }).click();
  await expect(first).toHaveValue("P3");
  await app.cell("P3, Forecast").fill("=10+5");
  await app.says("This comes to 15.");
  await expect(first).toHaveValue("P3");
  await app.cell("P3, Margin").focus();
  await app.paste("7\n8\n");
  expect((await app.exported()).products.map(({ margin }) => margin)).toEqual([36, 8, 7, 36, 36]);
  await app.click("Add product");
  await expect(app.table("Products").getByLabel("Product 6, Name")).toBeFocused();

  await page.getByLabel("Product families").check();
  await page.getByLabel("Find by name or family").first().fill("zz");
  await app.says('Nothing matches "zz".');
});

test("periods are named from a date, and the currency is kept", async ({ app }) => {
  await app.edit(paperPlant());
  await app.cell("Currency").fill("kr.");
  await app.click("Name the periods by date…");
  await app.cell("The first period begins on").fill("2026-12-28");
  await app.cell("One period is a").selectOption("Week");
  await app.says("will be called 2026-W53 to 2027-W09");
  await app.click("Rename the periods");
  await expect(app.button("Name the periods by date…")).toBeFocused();
  const { periods, currency } = await app.exported();
  expect([periods[1], currency]).toEqual(["2027-W01", "kr."]);
});

test.describe("on a phone, in the dark", () => {
  test.use({ colorScheme: "dark", viewport: { width: 375, height: 800 } });

  test("the checklist and its tools have no serious axe finding, and do not scroll sideways", async ({ app, page }) => {
    await app.open();
    await app.importHistory(orderLines(), 500);
    await app.click("Add a machine", "Route many…", "Set many margins…", "Name the periods by date…");
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical").map(({ nodes }) => nodes[0].html)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  });
});
