import { expect, test } from "./support/page.js";
import { monthlySales } from "./support/plants.js";

test("a forecast can be overruled and typed over, and follows a closed period", async ({ app, page }) => {
  await app.open();
  await app.importHistory(monthlySales(), 900);
  await app.click("Forecast");
  const bolt = (period) => app.cell(`Bolt, Forecast, period ${period}`);
  const value = async (period) => Number(await bolt(period).inputValue());
  await expect(app.table("Computed forecasts")).toContainText("dormant");
  await app.says("A one-off spike in 2025-10");
  const treated = await value("2026-01");
  expect(treated).toBeLessThan(120);
  await app.click("Overrule");
  await expect.poll(() => value("2026-01")).toBeGreaterThan(1.2 * treated);
  await app.click("Treat it");
  await expect(bolt("2026-01")).toHaveValue(String(treated));

  await bolt("2026-03").fill("250");
  await expect(app.table("Computed forecasts")).toContainText("typed over");
  await app.profits();
  await app.click("Close this period…");
  await app.cell("Bolt, Sold").focus();
  await app.paste("80\n10\n0\n");
  await app.click("Close the period and plan again", "Forecast");
  await expect(app.table("Sales against the forecast in 2026-01").getByRole("row", { name: /Bolt/ })).toContainText("80");
  await expect(bolt("2026-03")).toHaveValue("250");
  await page.reload();
  await app.click("Use the computed forecast for this product");
  await expect.poll(() => value("2026-03")).toBeLessThan(120);
});

test("a replay shows every method on the planner's own past, and how little that proves", async ({ app }) => {
  await app.open();
  await app.click("Forecast");
  await app.says("Forecast from your own sales");
  await app.importHistory(monthlySales(), 900);
  await app.click("Forecast", "What would this have earned me?");
  await app.studyEnds();
  await app.says("From 2025-04 to 2025-12, planning for uncertainty would have earned");
  await expect(app.table("Replay").locator("tbody tr")).toHaveCount(4);
  await app.says("so it proves little");
  await app.cell("Replay the last").selectOption("4 periods");
  await app.says("From 2025-09 to 2025-12");
});

test("correlation is typed as a percentage, explained, and changes the plan's worth", async ({ app, page }) => {
  await app.open();
  const independent = await app.profits();
  await app.click("Inputs");
  await page.getByText("Do surprises last").click();
  await app.cell("Surprises that last").fill("100%");
  await app.says("must be from 0% to below 100%");
  await app.cell("Surprises that last").fill("60");
  await app.says("expect about 60 more in the next period");
  expect((await app.profits()).sbo).toBeLessThan(0.97 * independent.sbo);
});
