import { Workbench, expect, test } from "./support/page.js";
import { paperPlant } from "./support/plants.js";

test("a newcomer makes their own plant, and a colleague sees the same numbers", async ({ app, page, browser }) => {
  await app.open();
  await app.click("Inputs", "Start a small plant of your own");
  await app.cell("Scenario name").fill("Bakery");
  await app.table("Products").getByLabel("Product A, Name").click();
  for (const text of ["Rye", "80", "50%", "3"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  await app.click("Add product");
  await expect(app.table("Products").getByLabel("Product 3, Name")).toBeFocused();
  await page.keyboard.type("Buns");
  await app.cell("Line 1, Capacity").fill("330");
  const mine = await app.profits();
  await app.click("Share");
  const link = await app.cell("Link").inputValue();

  const colleague = new Workbench(await browser.newPage(), link);
  await colleague.open();
  expect(await colleague.profits()).toEqual(mine);
  await expect(colleague.table("What to make in the coming period").locator("tbody th")).toHaveText(["Rye", "Product B", "Buns"]);
  await colleague.page.close();
});

test("grids answer to arrows, Enter, Tab, Escape, paste, fill, undo and redo", async ({ app, page }) => {
  await app.open();
  await app.click("Inputs");
  const forecast = (product, period) => app.cell(`${product}, Forecast, period ${period}`);
  await forecast("P1", 1).click();
  for (const [key, product, period] of [["ArrowRight", "P1", 2], ["Enter", "P2", 2], ["Tab", "P2", 3], ["ArrowUp", "P1", 3], ["Shift+Tab", "P1", 2]]) {
    await page.keyboard.press(key);
    await expect(forecast(product, period)).toBeFocused();
  }
  await page.keyboard.type("999");
  await page.keyboard.press("Escape");
  await expect(forecast("P1", 2)).toHaveValue("200");

  await app.paste("1,100\t120\r\n130\t140\r\n");
  await expect(forecast("P2", 3)).toHaveValue("140");
  await page.getByRole("button", { name: "Fill row" }).last().click();
  await expect(forecast("P1", 10)).toHaveValue("1,100");
  await page.keyboard.press("Control+z");
  await page.keyboard.press("Control+z");
  await expect(forecast("P2", 3)).toHaveValue("250");
  await app.click("Redo");
  await expect(forecast("P1", 3)).toHaveValue("120");

  await forecast("P1", 1).click();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(app.table("By period").locator(":focus")).toHaveCount(0);
});

test("products, machines and periods are added, renamed, duplicated and removed", async ({ app }) => {
  await app.open();
  await app.click("Inputs");
  await app.table("Products").getByLabel("P5, Name").click();
  await app.click("Duplicate product", "Remove product");
  await app.table("Machines").getByLabel("M1, Name").fill("Press");
  await app.click("Duplicate machine", "Add period");
  await app.cell("Name of period 11").fill("Xmas");
  await app.cell("P1, Forecast, period 1").click();
  await app.click("Remove period");
  await app.reaches("solved");
  const saved = JSON.parse(await app.download("Export", /^Scenario file/));
  expect(saved.products.map((product) => product.name)).toEqual(["P1", "P2", "P3", "P4", "P5 2"]);
  expect(saved.products[0].usage).toEqual({ Press: 1, "Press 2": 1 });
  expect([saved.periods.length, saved.periods.at(-1)]).toEqual([10, "Xmas"]);
});

test("a bad cell is marked and kept, and the results are marked out of date", async ({ app, page }) => {
  await app.open();
  await app.click("Inputs");
  await app.cell("P2, Margin").fill("3x");
  await app.reaches("error");
  await expect(app.cell("P2, Margin")).toHaveAttribute("aria-invalid", "true");
  await app.click("Plan");
  await app.says('P2, Margin: "3x" is not a number');
  await expect(page.locator(".stale")).toBeVisible();
  await app.click("Show me");
  await expect(app.cell("P2, Margin")).toBeFocused();
  await page.keyboard.type("30");
  await app.profits();
  await expect(page.locator(".stale")).toHaveCount(0);
});

test("demand can be low, likely and high, and costs only a ratio", async ({ app }) => {
  await app.open();
  await app.click("Inputs", "Use the ratio for every holding cost");
  await app.cell("Margin-to-holding ratio").fill("12");
  await expect(app.cell("P1, Holding cost")).toHaveAttribute("placeholder", "3");
  await app.cell("P1, Demand type").selectOption("Low / likely / high");
  await app.cell("P1, Low").fill("100");
  await app.cell("P1, High").fill("400");
  await app.says("Demand averages 230. In 8 periods out of 10 it lies between 100 and 400.");
});

test("a pinned baseline shows what an edit changed, and Advanced changes the engine", async ({ app }) => {
  await app.open();
  await app.click("Pin as baseline", "Inputs");
  await app.cell("M1, Capacity").fill("100");
  await app.page.getByText("Advanced").click();
  await app.cell("Engine").selectOption("Cutting planes");
  await app.profits();
  await expect(app.table("Changes since the baseline").getByRole("row").nth(2)).toContainText(/-2\d,\d+ ± /);
  await app.says("Engine: cutting planes");
});

test("closing a period carries the stock forward and plans again", async ({ app, page }) => {
  await app.open();
  await app.click("Close this period…");
  await expect(app.cell("P1, Sold")).toBeFocused();
  await app.paste("301\n200\n200\n100\n50\n");
  await app.click("Close the period and plan again");
  await app.says("P1: 301 sold, but only 300");
  await app.cell("P1, Sold").fill("120");
  await app.click("Close the period and plan again");
  await expect(page.getByRole("heading", { name: "What to make in period 2" })).toBeVisible();
  await app.click("Inputs");
  await expect(app.cell("P1, Opening stock")).toHaveValue("180");
});

test("every example solves", async ({ app, page }) => {
  await app.open();
  for (let example = 0; example < 8; example++) {
    await app.click("Scenarios");
    await page.getByRole("list", { name: "Examples" }).getByRole("button").nth(example).click();
    const profits = await app.profits();
    expect(profits.sbo).toBeGreaterThan(profits.det);
  }
});

test("names stay text on the page, in CSV and in pictures", async ({ app, page }) => {
  const names = ["<b>A&B</b>", "=1+1", "Größe 10½"];
  const plant = { ...paperPlant(), name: "<img src=x onerror=alert(1)>" };
  names.forEach((name, k) => (plant.products[k].name = name));
  await app.open(plant);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(plant.name);
  await expect(app.table("Results by product").locator("tbody th")).toHaveText([...names, "P4", "P5"]);
  const csv = (await app.download("Download the plan as CSV")).toString();
  expect(csv).toMatch(/^\ufeffProduct,Machine,1,.*\n<b>A&B<\/b>,M1,300,.*\n'=1\+1,M2,[^]*\nGröße 10½,/);

  await app.click(names[0]);
  const chart = page.getByRole("figure").filter({ hasText: "production against demand" });
  const save = async (format) => {
    await chart.getByRole("button", { name: "Download" }).click();
    return app.download(format);
  };
  const svg = (await save("SVG")).toString();
  expect(await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("text").textContent, svg)).toContain("<b>A&B</b>");
  expect((await save("PNG")).subarray(1, 4).toString()).toBe("PNG");
  await expect(page.locator("img[src=x], main td b:not(.flag)")).toHaveCount(0);
});

test("a pasted block with headings is matched by heading and name", async ({ app }) => {
  await app.open();
  await app.click("Inputs");
  await app.cell("P1, Name").first().focus();
  await app.paste("Product\tMargin\tColour\np3\t7\tred\nP9\t8\tblue\n");
  await app.says("Added: P9. This table has no column for: Colour.");
  for (const [cell, text] of [["P3, Margin", "7"], ["P9, Margin", "8"], ["P1, Forecast", "200"]]) await expect(app.cell(cell)).toHaveValue(text);
});

test.describe("where a comma marks decimals", () => {
  test.use({ locale: "de-DE" });
  test("1.200 is twelve hundred, and decimals are shown with a comma", async ({ app }) => {
    const plant = paperPlant();
    plant.products[0].margin = 0.125;
    await app.open(plant);
    await app.click("Inputs");
    await expect(app.cell("P1, Margin")).toHaveValue("0,125");
    await app.cell("P2, Margin").fill("1.200");
    await app.cell("P3, Margin").fill("1,200");
    await app.reaches("solved");
    const { products } = JSON.parse(await app.download("Export", /^Scenario file/));
    expect(products.slice(0, 3).map(({ margin }) => margin)).toEqual([0.125, 1200, 1.2]);
  });
});

test("a baseline is not compared with a plan for other periods", async ({ app }) => {
  await app.open();
  await app.click("Pin as baseline");
  await expect(app.table("Changes since the baseline")).toBeVisible();
  await app.click(/^Close this period/);
  await app.cell("P1, Sold").focus();
  await app.paste("Product\tSold\nP5\t5\nP4\t4\nP3\t3\nP2\t2\nP1\t1\n");
  await expect(app.cell("P2, Sold")).toHaveValue("2");
  await app.click("Close the period and plan again");
  await app.says("The baseline covers period 1 to period 10 and this plan period 2 to period 11");
  await expect(app.table("Changes since the baseline")).toBeHidden();
  await app.reaches("solved");
  await app.click("Pin this plan instead");
  await expect(app.table("Changes since the baseline")).toContainText("none");
});
