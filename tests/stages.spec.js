import { readFileSync } from "node:fs";
import { join } from "node:path";
import { command, expect, test } from "./support/page.js";
import { ROOT } from "./support/site.js";

const sauceMaker = () => JSON.parse(readFileSync(join(ROOT, "examples/sauce-maker.json"), "utf8"));

test("a plant with stages gets the command's profits, and says what to buy and when things arrive", async ({ app }) => {
  await app.open(sauceMaker());
  const profits = await app.profits();
  const { results } = JSON.parse(command(["solve", "--json"], sauceMaker()));
  for (const { method, expected_profit } of results) expect(profits[method] / expected_profit.mean).toBeCloseTo(1, 4);
  await expect(app.cell(/^Pasta sauce.*, Make$/)).toHaveValue("1,500");
  await expect(app.table("What to make in the coming period").getByRole("row", { name: /Pasta sauce/ })).toContainText("Jar line, then Case packer");
  await app.click("Buy");
  await expect(app.table("What to buy in the coming period").getByRole("row", { name: /Jars/ })).toContainText("Week 20");
  await expect(app.table("Starts and arrivals")).toContainText("3,400");
  await expect(app.table("Stock of components")).toContainText("Tomato base");
  await expect(app.table("Overtime used")).toContainText("Kettles");
  await app.click("Where should I add capacity?");
  await expect(app.table("Why products run short")).not.toContainText("Jars");
});

test("a shop that only buys is planned without any machine, and is told when it is too late", async ({ app }) => {
  const product = { name: "Lamp", margin: 30, unit_cost: 12, lead_time: 2, demand: { kind: "poisson", mean: 20 } };
  await app.open({ periods: 3, machines: [], products: [product] });
  await app.says("plan at least 4 periods");
  await expect(app.table("What to buy in the coming period")).toContainText("Lamp");
  await expect(app.table("What to make in the coming period")).toHaveCount(0);
  await app.click("Questions", /capacity/);
  await app.says("Too late: nothing started now arrives by periods 1 to 2");
});

test("a kit, which has components and no machine, is made and not bought", async ({ app, page }) => {
  const kit = { name: "Kit", margin: 9, firm_orders: 5, unit_cost: 0.5, components: { Screw: 4 } };
  await app.open({ periods: 2, machines: [], products: [kit, { name: "Screw", unit_cost: 0.1 }] });
  expect((await app.row("What to make in the coming period", "Kit"))[1]).toBe("No machine");
  await app.click("Buy");
  await expect(app.table("What to buy in the coming period").getByRole("rowheader")).toHaveText(["Screw"]);
  await app.click("Inputs");
  await expect(page.locator(".flow-card.bought")).toHaveText([/Screw/]);
  await app.says("Made without a machine");
});
