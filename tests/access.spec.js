import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/page.js";
import { syntheticPlant } from "./support/plants.js";

const VIEWS = [
  ["Plan", "Pin as baseline"],
  ["Sheet for the shop floor"],
  ["Back to the plan", /^See all/],
  ["Back to the plan", "By machine", "Download"],
  ["Inputs"],
  ["Forecast"],
  ["Trade-off"],
  ["Questions"],
  ["Where should I add capacity?"],
  ["I promised 95%"],
  ["Studies", "Wrong forecast"],
  ["How it works", "2. Over time"],
  ["Share"],
  ["Close", "Scenarios"],
];

for (const [colorScheme, width] of [["light", 1280], ["dark", 375]]) {
  test.describe(`${colorScheme}, ${width} px`, () => {
    test.use({ colorScheme, viewport: { width, height: 800 } });

    test("no view has a serious axe finding or scrolls sideways", async ({ app, page }) => {
      test.slow();
      const audit = async (view) => {
        await expect(page.locator("[data-run=running], [data-run=idle]")).toHaveCount(0);
        const { violations } = await new AxeBuilder({ page }).analyze();
        const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
        expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), view).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(width);
      };
      await app.open();
      await app.click("Scenarios", /^A seasonal/);
      await app.says("Cloudy lemonade");
      await app.says("How near the best");
      for (const clicks of VIEWS) {
        await app.click(...clicks);
        await audit(clicks.join());
      }
      await app.click("Close");
      await app.upload("sales.csv", "Product,Jan,Feb,Mar\nA,1,2,4\n");
      await app.says("1 product over 3 periods");
      await audit("Import");
    });
  });
}

test.describe("at 2x", () => {
  test.use({ deviceScaleFactor: 2 });

  test("charts are sharp, drawn, and readable on focus and as a table", async ({ app, page }) => {
    await app.open();
    const figure = page.getByRole("figure").filter({ hasText: "Spread of profit" });
    const facts = () =>
      figure.locator("canvas").evaluate((canvas) => {
        const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
        return [canvas.width / canvas.clientWidth, pixels.includes(0xffb27200)];
      });
    await expect.poll(facts).toEqual([2, true]);
    await figure.getByRole("group").focus();
    await page.keyboard.press("ArrowRight");
    await expect(figure.locator(".tip")).toContainText(/SBO.*9 futures in 10/);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expect(figure.getByRole("table")).toBeVisible();
  });
});

test("print gets every row and period, from the button and from the browser, and no controls", async ({ app, page }) => {
  await app.open(syntheticPlant(40, 1, 30));
  await app.says("How near the best");
  // The browser takes the page as it stands once the listeners of `beforeprint` have run.
  await page.evaluate(() => {
    const tables = () => [...document.querySelectorAll('table[aria-label="Plan for uncertainty (SBO)"]')];
    const last = () => [...tables().at(-1).tHead.rows[0].cells].map((cell) => cell.textContent);
    window.printed = [];
    addEventListener("beforeprint", () => window.printed.push([tables().map((table) => table.querySelectorAll("tbody th").length), last()]));
  });
  // Each block has the 40 products and their total.
  const whole = [[41, 41, 41], ["Product", "27", "28", "29", "30"]];
  await page.pdf();
  await app.click("Export", /^Print/);
  await expect.poll(() => page.evaluate(() => window.printed)).toEqual([whole, whole]);
  await page.emulateMedia({ media: "print" });
  await expect(app.button("Share")).toBeHidden();
});
