import { command, expect, test } from "./support/page.js";
import { paperPlant, syntheticPlant } from "./support/plants.js";

const certain = (name, mean, rest) => ({ name, margin: 10, holding_cost: 1, usage: { Press: 1 }, demand: { kind: "normal", mean, sd: 0 }, ...rest });
const press = (...products) => ({ periods: ["May", "June", "July"], currency: "€", machines: [{ name: "Press", capacity: 100, unit: "hours" }], products });

test.describe("at 1280 by 800", () => {
  test.use({ viewport: { width: 1280, height: 800 } });

  test("the first screen has the verdict, the profits, the plan, its risks and the ways on", async ({ app, page }) => {
    await app.open();
    const inSight = [
      page.getByRole("heading", { name: /^Planning for uncertainty earns/ }),
      ...["det", "sbo", "dis"].map((method) => page.locator(`[data-method=${method}]`)),
      page.locator("label", { hasText: "(SBO)" }).getByText("Recommended"),
      app.cell("P5, Make"),
      page.locator(".risks li").first(),
      ...["Import your sales", "See a realistic plant", "Learn how it works"].map((name) => app.button(name)),
    ];
    for (const part of inSight) await expect(part).toBeInViewport({ ratio: 1 });
    await page.getByRole("heading", { name: "How near the best" }).scrollIntoViewIfNeeded();
    await expect(app.button("Inputs")).toBeInViewport({ ratio: 1 });
    await app.click("See a realistic plant");
    await app.says("What to make and buy in");
    await expect(app.button("Import your sales")).toBeHidden();
  });

  test("twelve months fit, and more say that they lie beyond", async ({ app, page }) => {
    const months = (count) => ({ ...syntheticPlant(4, 2, count), periods: Array.from({ length: count }, (_, t) => `${2027 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, "0")}`) });
    const schedule = page.locator("section", { has: page.getByRole("heading", { name: "Schedule" }) });
    const more = schedule.getByRole("button", { name: "More columns" });
    await app.open(months(12));
    await app.says("How near the best");
    for (const view of ["By machine", "By product"]) {
      await app.click(view);
      await expect(schedule.getByRole("columnheader", { name: "2027-12" })).toBeInViewport({ ratio: 1 });
      await expect(more).toBeHidden();
    }
    await app.open(months(19));
    await more.click();
    await expect(schedule.getByRole("columnheader", { name: "2028-07" })).toBeInViewport({ ratio: 1 });
    await expect(more).toBeHidden();
  });
});

test("a typed quantity is locked, the rest is planned again, and the page says what that cost", async ({ app, page }) => {
  await app.open(press(certain("Lid", 60), certain("Pin", 30)));
  // Ten of June's lids can be made in May instead, and held for a period. The other ten are lost.
  await app.lock("Lid, start in June", "=20+20");
  await expect(app.cell("Lid, Make")).toHaveValue(/^(70|80)(\.0)?$/);
  await expect(app.cell("Lid, start in June")).toHaveAttribute("title", /^Locked/);
  await app.says(/that change costs €110(\.\d+)? ± 0(\.0+)? of expected profit/);
  await app.says(/Having 1 start locked costs €110/);
  expect((await app.exported()).products[0].locked).toEqual([null, 40, null]);

  for (const key of ["Escape", "Control+z"]) {
    await app.cell("Pin, Make").fill("7");
    await page.keyboard.press(key);
    await expect(app.cell("Pin, Make")).toHaveValue(/^30/);
    await expect(app.cell("Lid, start in June")).toHaveValue("=20+20");
  }
  await app.cell("Pin, Make").fill("500");
  await page.keyboard.press("Enter");
  await app.reaches("error");
  await expect(page.locator(".now .hint")).toContainText(/Pin, Locked starts.*Press/);
  // Without it the plant is as it was, and so is the plan.
  await app.cell("Pin, Make").fill("");
  await page.keyboard.press("Enter");
  await app.reaches("solved");
  await app.click("Unlock all");
  await app.says(/that change gains €110/);
});

test("the cost of all locks takes a solve of its own only from the second lock on", async ({ app, page }) => {
  const solvesWithoutLocks = () => page.evaluate(() => performance.getEntriesByName("locks").length);
  await app.open(press(certain("Lid", 60), certain("Pin", 30)));
  await app.lock("Lid, start in June", "40");
  await app.says(/Having 1 start locked costs €110/);
  await expect(page.locator(".row", { hasText: "Having 1 start" }).locator("[data-run]")).toHaveAttribute("data-run", "none");
  expect(await solvesWithoutLocks()).toBe(0);
  await app.lock("Pin, Make", "30");
  await app.says(/Having 2 starts locked costs €110/);
  // The cost is shown before its solve has ended, and so before that is measured.
  await expect.poll(solvesWithoutLocks).toBe(1);
});

test("typing on in the next cell is not disturbed by the plan that arrives meanwhile", async ({ app, page }) => {
  await app.open();
  await app.sort("What to make in the coming period", "Make");
  const [first, second] = await app.table("What to make in the coming period").locator("tbody th").allTextContents();
  await app.lock(`${first}, Make`, "0");
  await expect(app.cell(`${second}, Make`)).toBeFocused();
  await page.keyboard.type("12");
  await page.keyboard.press("Enter");
  const locks = Object.fromEntries((await app.exported()).products.filter(({ locked }) => locked).map(({ name, locked }) => [name, locked[0]]));
  expect(locks).toEqual({ [first]: 0, [second]: 12 });
});

test("your own plan starts from any method's", async ({ app, page }) => {
  await app.open();
  await page.getByRole("radio", { name: "Three-point plan (DIS SBO)" }).check();
  await app.click("Start your own plan from this one");
  await expect(page.getByRole("radio", { name: "Your own plan" })).toBeChecked();
  await expect(app.cell("P1, Own plan on M1, period 1")).toBeVisible();
  const { own, dis } = await app.profits();
  expect(own / dis).toBeCloseTo(1, 2);
});

test("what needs attention is ranked, and its remedy leads to the cell", async ({ app, page }) => {
  await app.open(press(certain("Heap", 10, { initial_stock: 90 }), certain("Dear", 110), certain("Cheap", 40, { margin: 2 })));
  const items = page.locator(".risks li");
  await expect(items).toHaveText([/Runs out\s*Dear\s*€300 at stake/, /Cheap.*€240 at stake.*0\.0% served.*other work earns more/, /Full\s*Press.*one more hour/, /Overstock\s*Heap.*9\.0 periods/]);
  await expect(app.table("Results by product").getByRole("row", { name: "Cheap" })).toContainText("0.0% low");
  await app.click("See all 4 items");
  expect((await app.download("Download as CSV")).toString()).toContain("Cheap,Runs out,May,1,0,0,240,");
  await app.click("Back to the plan", "Check its margin, or add capacity");
  await expect(app.cell("Cheap, Margin")).toBeFocused();
});

test("the re-planned outlook follows, with the gain over tuned safety stock", async ({ app, page }) => {
  await app.open();
  await expect(page.locator(".verdict")).toContainText(/With both revised every period, the recommended plan earns [\d,]+ ± \d+ \(0\.\d%\) more than tuned safety stock/);
  await app.says(/would hold [\d,]+ units on average, \d+% less/);
  await expect(app.table("Held and re-planned").locator("tbody tr")).toHaveCount(3);
  await expect(page.getByRole("figure").filter({ hasText: "P3: stock" })).toContainText("If re-planned every period");
  await app.click("Inputs", "Plan");
  await expect(app.table("Held and re-planned").locator("tbody tr")).toHaveCount(3);
  expect(await page.evaluate(() => performance.getEntriesByName("outlook").length)).toBe(1);
});

test("tables sort, filter, hide zero rows and add up, and long names keep their ends", async ({ app, page }) => {
  const long = (size) => `Extra virgin olive oil, cold pressed, first harvest, glass bottle ${size} ml`;
  const products = Array.from({ length: 12 }, (_, k) => certain(`Item ${k + 1}`, k, { family: k % 2 ? "Odd" : "Even" }));
  await app.open(press(...products, certain(long(500), 1), certain(long(750), 1)));
  const [title, now] = ["What to make in the coming period", page.locator(".now")];
  const names = app.table(title).locator("tbody th");
  await expect(names).toHaveCount(13);
  await now.getByLabel("Hide 1 zero row").uncheck();
  await expect(names).toHaveCount(14);
  expect((await app.row(title, "Total"))[0]).toBe("68");
  await app.cell(`Filter: ${title}`).fill("odd");
  await app.sort(title, "Make");
  await expect(names).toHaveText([12, 10, 8, 6, 4, 2].map((k) => `Item ${k}`));
  expect((await app.row(title, "Total"))[0]).toBe("36");
  await app.cell(`Filter: ${title}`).fill("nothing");
  await app.says("No row on show matches “nothing”");
  await app.cell(`Filter: ${title}`).fill("olive");
  const [first, second] = [await names.nth(0).screenshot(), await names.nth(1).screenshot()];
  expect((await names.nth(0).boundingBox()).width).toBeLessThan(330);
  expect(first.equals(second)).toBe(false);
  await expect(names).toHaveText([long(500), long(750)]);
});

test("a baseline survives a reload, names what changed, and is paired", async ({ app, page }) => {
  await app.open();
  await app.click("Pin as baseline", "Inputs");
  await app.cell("M1, Capacity").fill("290");
  await app.cell("P2, Margin").click();
  await app.click("Remove product");
  await app.profits();
  const check = async () => {
    await expect(app.table("Inputs that changed").locator("tbody tr")).toHaveText([/M1, Capacity\s*300\s*290/, /P2.*removed/]);
    await expect(app.table("Changes since the baseline")).toBeVisible();
    return app.row("Changes since the baseline", "Plan for uncertainty (SBO)");
  };
  const row = await check();
  const [before, , change] = row.slice(0, 3).map((text) => Number(text.split("± ")[1].replaceAll(",", "")));
  expect(change).toBeLessThan(before);
  await page.reload();
  expect(await check()).toEqual(row);

  // A later release cannot read this one's results, and solves the baseline again.
  await page.evaluate(async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const store = (await done(indexedDB.open("hedgeplan"))).transaction("shelf", "readwrite").objectStore("shelf");
    const [key] = (await done(store.getAllKeys())).filter((key) => key.startsWith("baseline-result."));
    await done(store.put([new Uint8Array([1, 2, 3])], key));
  });
  await page.reload();
  expect(await check()).toEqual(row);
  await app.click("Unpin");
  await app.click("Inputs", "Plan");
  await page.reload();
  await app.says("How near the best");
  await expect(page.getByText(/the baseline/)).toHaveCount(0);
});

test("a slow result survives a reload and an edit that is undone, and a lock still plans again", async ({ app, page, site }) => {
  // Workers that start late make any solve a slow one.
  await page.addInitScript(() => Object.defineProperty(window, "caches", { value: undefined }));
  site.rewrite = (name, body) => (name === "worker.js" ? `for (const end = Date.now() + 3000; Date.now() < end; );\n${body}` : body);
  await app.open();
  const profits = await app.profits();
  const kept = () =>
    page.evaluate(async () => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      return done((await done(indexedDB.open("hedgeplan"))).transaction("shelf").objectStore("shelf").count());
    });
  await expect.poll(kept).toBe(1);
  await page.reload();
  expect(await app.profits()).toEqual(profits);
  expect(await page.evaluate(() => performance.getEntriesByName("solve").length)).toBe(0);
  await app.click("Inputs");
  await app.cell("P1, Margin").fill("9");
  await app.reaches("stopped");
  await app.click("Undo");
  expect(await app.profits()).toEqual(profits);
  await app.cell("P1, Make").fill("100");
  await app.click("Close this period…");
  await expect(app.cell("P1, Made").or(app.cell("P1, Started or ordered"))).toHaveValue("100");
  await app.click("Cancel");
  expect((await app.profits()).sbo).toBeLessThan(profits.sbo);
});

test("a shared link says that it is a copy, and a reload of an example does not", async ({ app, page }) => {
  const copy = page.getByText("your own copy of a shared link");
  await app.open();
  await page.waitForURL(/#/);
  await page.reload();
  await app.says("The results match the inputs");
  await page.goto("about:blank");
  await page.goto(app.url + command(["link"], paperPlant()));
  await expect(copy).toBeVisible();
});
