import { expect, test } from "./support/page.js";

test("the tour steps and plays through the solver's log", async ({ app }) => {
  await app.open();
  await app.click("How it works");
  await app.says("Sample 1: 16 futures are drawn");
  await app.click("Play");
  await app.says(/^Step 2: .* t-test/);
  for (const chapter of ["2. Over time", "3. The whole plant"]) {
    await app.click(chapter, "Step on");
    await app.cell("Step").press("End");
    await app.says("and the run ends");
  }
  await app.click("Next chapter");
  await app.says("These points average 97.4");
  await app.click("Next chapter");
  await app.studyEnds();
  expect((await app.download("Download the study as CSV")).toString()).toContain("In-sample profit");
});

test("the baker's numbers change the lesson and the solver's steps, and travel in the link", async ({ app, page, context }) => {
  await app.open();
  await app.click("How it works");
  await app.says("Bake 128, which is 28 more than the forecast");
  await app.cell("Margin").fill("1");
  await app.cell("Cost of a leftover").fill("3");
  await app.cell("Forecast").fill("1,000");
  await app.cell("Spread, %").fill("20%");
  // 1000 exp(σ z - σ² / 2), with σ² = ln 1.04 and z the lower quartile.
  await app.says("Bake 858, which is 142 fewer than the forecast");
  await app.says(/makes the forecast\. On this sample it earns 6\d\d\./);
  await app.click("Step on", "Share");
  const colleague = await context.newPage();
  await colleague.goto(await app.cell("Link").inputValue());
  await expect(colleague.getByText("Bake 858")).toBeVisible();
  await expect(colleague.getByText(/^Step 1: /)).toBeVisible();
  await page.keyboard.press("Escape");
  await app.click("2. Over time");
  await page.goBack();
  await expect(app.cell("Cost of a leftover")).toHaveValue("3");
});

test("a number that the baker cannot use is explained, and the lesson keeps the last one", async ({ app }) => {
  await app.open();
  await app.click("How it works");
  await app.cell("Margin").fill("9");
  for (const text of ["", "nine", "-2", "1e9", "4&tab=plan"]) {
    await app.cell("Margin").fill(text);
    await app.says("Enter a number from 0.1 to 1,000. The lesson still uses 9.");
    await app.says("Bake 152,");
  }
  await app.cell("Cost of a leftover").fill("0");
  await app.says("until the oven is full");
});
