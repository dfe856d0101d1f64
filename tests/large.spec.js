// Plants large enough to be checked in slices, and to have workers read, write and forecast them.

import { command, expect, test } from "./support/page.js";
import { monthlySales } from "./support/plants.js";

const COPIES = 90;

/** Three products, each many times over: 3,240 product-periods. */
function manySales() {
  const [header, ...rows] = monthlySales().split("\n").map((line) => line.split(","));
  const copies = (cells) => Array.from({ length: COPIES }, (_, k) => cells(k + 1)).flat();
  const names = copies((k) => header.slice(1).map((name) => `${name} ${k}`));
  return [["Month", ...names], ...rows.map(([month, ...sold]) => [month, ...copies(() => sold)])].join("\n");
}

/** The page does a chore itself when a worker refuses it, so only the messages show that workers can. */
async function watchWorkers(page) {
  const seen = { chores: new Set(), failures: [] };
  await page.exposeFunction("noteMessage", ({ chore, Failed }) => (chore ? seen.chores.add(chore) : seen.failures.push(Failed)));
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        this.addEventListener("message", ({ data }) => data.Failed && window.noteMessage(data));
      }
      postMessage(message) {
        if (message.chore) window.noteMessage({ chore: message.chore });
        super.postMessage(message);
      }
    };
  });
  return seen;
}

test("workers forecast, close, write and read a large plant, and nothing is lost on the way", async ({ app, page }) => {
  const seen = await watchWorkers(page);
  await app.open();
  await app.importHistory(manySales(), 50_000);
  await app.click("Forecast");
  const bolt = (period) => app.cell(`Bolt 1, Forecast, period ${period}`);
  const treated = Number(await bolt("2026-01").inputValue());
  await app.click("Overrule");
  await expect.poll(async () => Number(await bolt("2026-01").inputValue())).toBeGreaterThan(1.2 * treated);
  await bolt("2026-03").fill("250");
  await expect(app.table("Computed forecasts")).toContainText("typed over");
  await page.reload();
  await expect(bolt("2026-03")).toHaveValue("250");

  await app.profits();
  await app.click("Close this period…");
  await app.cell("Bolt 1, Sold").focus();
  await app.paste(`0\n1e6\n${"0\n".repeat(3 * COPIES - 2)}`);
  await app.click("Close the period and plan again");
  await expect(app.cell("Lolly 1, Sold")).toHaveAttribute("aria-invalid", "true");
  await app.cell("Lolly 1, Sold").fill("7");
  await app.click("Close the period and plan again");
  await app.says("Period 2026-01 is closed");
  await app.reaches("solved");

  const scenario = await app.exported();
  expect(scenario.products[1].history.demand.at(-1)).toBe(7);
  expect(scenario.products[0].demand.mean[1]).toBe(250);
  await app.upload("Again.json", JSON.stringify({ ...scenario, name: "Again" }));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Again");
  await app.click("Share");
  await expect(app.cell("Link")).toHaveValue(app.url + command(["link"], { ...scenario, name: "Again" }));
  expect([...seen.chores].sort()).toEqual(["close period", "make forecasts", "overrule", "read file", "read stored", "write file", "write link"]);
  expect(seen.failures).toEqual([]);
});

test("a large plant's check follows the last edit, and it still opens when no worker will start", async ({ app, page, site }) => {
  await app.open();
  await app.importHistory(manySales(), 50_000);
  await app.cell("Bolt 1, Margin").fill("much");
  await app.says('"much" is not a number');
  await app.reaches("error");
  await app.cell("Bolt 1, Margin").fill("3");
  await expect(page.locator("body")).not.toHaveAttribute("data-state", "error");
  site.rewrite = (name, body) => (name === "worker.js" ? "throw new Error();" : body);
  await page.reload();
  await expect(app.cell("Bolt 1, Margin")).toHaveValue("3");
  expect((await app.exported()).products[0].margin).toBe(3);
});

test("a solve that awaits the check of an edit starts when that edit is undone", async ({ app, page }) => {
  // With the page's clock standing still, every solve counts as quick, and so edits are solved unasked.
  await page.addInitScript(() => (performance.now = () => 0));
  await app.open();
  await app.importHistory(manySales(), 50_000);
  await app.cell("Bolt 1, Margin").fill("much");
  await app.reaches("error");
  await app.cell("Lolly 1, Margin").evaluate((cell) => {
    // Timers fire in order: this comes after the solve falls due at 200 ms, and before the check starts at 250.
    const UNDO_MS = 225;
    const whenValid = new MutationObserver(() => {
      if (document.body.dataset.state === "error") return;
      whenValid.disconnect();
      cell.value = "9";
      cell.dispatchEvent(new Event("input", { bubbles: true }));
      setTimeout(() => dispatchEvent(new KeyboardEvent("keydown", { key: "z", ctrlKey: true })), UNDO_MS);
    });
    whenValid.observe(document.body, { attributeFilter: ["data-state"] });
  });
  await app.cell("Bolt 1, Margin").fill("3");
  await app.reaches("solved");
  await expect(app.button("Redo")).toBeEnabled();
  await expect(app.cell("Bolt 1, Margin")).toHaveValue("3");
});
