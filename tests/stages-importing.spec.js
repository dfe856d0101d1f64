import { expect, test } from "./support/page.js";

const confirm = (page) => page.getByRole("dialog").getByRole("button", { name: "Import", exact: true });

test("a bill of materials adds its components, and says what they still need", async ({ app, page }) => {
  await app.open();
  await app.upload("bom.csv", "Level,Item,Qty per\n0,P1,\n1,Frame,1\n2,<b>Tube</b>,3\n");
  await expect(app.cell("The file holds").locator("option:checked")).toHaveText("Bill of materials");
  await app.says("Still in need of a unit cost if bought, or a machine if made: Frame, <b>Tube</b>.");
  await expect(app.cell("Put it into")).not.toContainText("A new scenario");
  await confirm(page).click();
  await app.reaches("error");
  await app.click("Undo");
  await app.reaches("solved");
});

test("open orders ask what they are, and when numbered periods begin", async ({ app, page }) => {
  await app.open();
  await app.upload("export.csv", "Item,Due date,Open qty\nP1,2026-12-15,5\nP1,2027-02-15,7\nP1,2029-01-15,9\n");
  await app.says("whether they will come in or go out");
  await app.cell("The file holds").selectOption("Open sales orders");
  await app.cell("The first period begins on").fill("2027-01-01");
  await app.says("do not say how long they are");
  await expect(confirm(page)).toBeDisabled();
  await app.cell("One period is a").selectOption("Month");
  await app.says("Read 2 lines (12 units) as firm orders");
  await app.says("Due after period 10, and so left out: 1 line");
  await confirm(page).click();
  await app.says("export.csv was imported");
});

test("lead times are left out until their unit is known", async ({ app }) => {
  await app.open();
  await app.upload("items.csv", "Item,On hand,Lead time\nP1,5,10\n");
  await app.says("Lead times were left out");
  await app.cell("Lead times are in").selectOption("Days");
  await app.cell("One period is a").selectOption("Week");
  await app.says("10 days became 2");
});
