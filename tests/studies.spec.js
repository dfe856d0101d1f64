import { command, expect, test } from "./support/page.js";
import { paperPlant, syntheticPlant } from "./support/plants.js";

test("choosing a point on the trade-off curve adopts its ratio and its plan", async ({ app, page }) => {
  await app.open();
  await app.click("Trade-off");
  await app.studyEnds();
  const [, ...rows] = (await app.download("Download the study as CSV")).toString().trim().split("\n").map((line) => line.split(","));
  expect(rows).toHaveLength(21);
  await page.getByRole("group", { name: /^Chart: Stock against/ }).focus();
  for (let k = 0; k < 9; k++) await page.keyboard.press("ArrowRight");
  await app.says(/^Ratio 4, Plan for uncertainty/);
  await page.keyboard.press("Enter");
  await app.says("The plan now uses ratio 4");
  expect((await app.profits()).sbo).toBe(Number(rows[7][2]));
});

test("rolling, the ratio study and wrong forecasts run and show their figures", async ({ app, page }) => {
  await app.open();
  await app.click("Studies", "Re-planning each period");
  await app.cell("Score the first").selectOption("2 periods");
  const expected = JSON.parse(command(["rolling", "--periods", "2", "--json"], paperPlant())).results[0].expected_profit.mean;
  await expect(app.table("Rolling horizon")).toContainText(Math.floor(expected / 100).toString().replace(/.$/, ",$&"));
  await app.click("Profit by ratio", "Re-planned each period");
  await app.says("Up to the first 2 periods are scored");
  await app.studyEnds();
  await app.click("Wrong forecast", "Plan held", "The paper's trends");
  await expect(page.getByRole("table", { name: "Wrong forecast" })).toHaveAttribute("aria-rowcount", "37");
});

test("a click in the paper's grid opens that case", async ({ app, page }) => {
  await app.open();
  await app.click("Studies", "The paper's 84 cases");
  await app.studyEnds();
  const chart = page.getByRole("group", { name: /^Chart: increasing, capacity 200, cv 2/ });
  await chart.focus();
  const { x, y, width, height } = await chart.locator(".focus-ring").boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("One product: increasing, capacity 200, cv 2, ratio 1");
  expect((await app.profits()).sbo).toBeCloseTo(171.8, -1);
});

test("a study on a large plant waits to be asked, and can be stopped", async ({ app }) => {
  await app.open(syntheticPlant(80, 6, 12));
  await app.click("Trade-off", "Re-planned each period", "Run", "Stop");
  await app.says("What had finished is shown");
});

test("safety stock, an own plan and the ceiling are set beside SBO", async ({ app, page }) => {
  await app.open();
  await app.click("Questions");
  await app.says("more than the forecast plus safety stock");
  await app.says(/Knowing demand in advance would earn 32\d,/);
  await app.click("Start from the forecast plan");
  await app.cell("P1, Own plan on M1, period 2").fill("350");
  await app.says('it needs 350 of "M1" in period 2');
  expect(Object.keys(await app.profits())).toContain("own");
  await page.getByRole("radio", { name: "Your own plan" }).check();
  await expect(app.table("Machine load, in percent of capacity")).toContainText("117 over");
});

test("capacity, waiting customers and a promise each get their answer", async ({ app }) => {
  await app.open();
  await app.click("Where should I add capacity?");
  await app.says(/M[35] is the bottleneck/);
  await app.says("No capacity: its machines are full");
  await app.cell("Machine").selectOption("M1");
  await app.says("Profit against the capacity of M1");

  await app.click("I promised 95%");
  await app.cell("For the whole plant").fill("93%");
  await app.says(/The target can be met: this plan serves (92\.9|93\.[01])%.* It costs/);
  await app.cell("For the whole plant").fill("99");
  await app.says("Capacity makes the target impossible");
  await app.cell("For the whole plant").fill("");

  await app.click("Our customers wait");
  await app.cell("P1, Opening stock").fill("-50");
  await app.says("give it a backorder cost");
  await app.cell("P1, Backorder cost").fill("4");
  await expect(app.table("Waiting orders under SBO's plan").getByRole("row").nth(1)).toContainText("waits");
});

test("with a fill-rate target, the schedule and its export are those of the plan that meets it", async ({ app }) => {
  await app.open({ ...paperPlant(), fill_rate_target: 0.93 });
  await expect(app.cell("Plan to the fill-rate target").first()).toBeChecked();
  const expected = command(["solve", "--method", "target", "--json"], { ...paperPlant(), fill_rate_target: 0.93 });
  const lastMade = JSON.parse(expected).results[0].plan[0].quantity.at(-1);
  const firstRow = String(await app.download("Export", /^Plan as CSV/)).split("\n")[1];
  expect(Number(firstRow.split(",").at(-1))).toBeCloseTo(lastMade, 1);
});

test("a service level may be typed without its percent sign, and a bad one is shown where it was typed", async ({ app, page }) => {
  await app.open();
  await app.click("Questions");
  await app.cell("Service level").fill("95");
  await page.getByText("The safety-stock plan", { exact: true }).click();
  await app.says("service level of 95.0%");
  await app.cell("Service level").fill("20");
  await app.says("Service level: must be from 50% to 99.99%");
  await app.click("Show me");
  await expect(app.cell("Service level")).toBeFocused();
});
