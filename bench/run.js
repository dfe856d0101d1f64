// Every benchmark, printed as a Markdown table. Arguments choose some of them by name.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { weeklyExports } from "../tests/support/exports.js";
import { crowdedMachine, slowMovers, syntheticNetwork, syntheticPlant, uniform, withSetups } from "../tests/support/plants.js";
import { serveSite } from "../tests/support/site.js";
import { raceHighsOnLots } from "./lots-peer.js";
import { callModule, measured, median, onFirstVisit } from "./measuring.js";
import { raceHighsOnNetwork } from "./network-peer.js";
import { raceHighs } from "./peer.js";
import { longestTasks } from "./tasks.js";
import { plannersWeek, sparePartSales } from "./week.js";

/** @typedef {import("../tests/support/page.js").Workbench} Workbench */

const site = await serveSite();
const digits = (/** @type {number} */ value) => Number(value.toPrecision(2)).toLocaleString("en", { maximumSignificantDigits: 2 });
const time = (/** @type {number} */ seconds) => (seconds < 1 ? `${digits(1000 * seconds)} ms` : `${digits(seconds)} s`);
const row = (/** @type {string[]} */ ...cells) => console.log(`| ${cells.join(" | ")} |`);

/** @template T @param {number} count @param {Parameters<typeof onFirstVisit<T>>[1]} measure */
async function visits(count, measure) {
  const results = [];
  while (results.length < count) results.push(await onFirstVisit(site.url, measure));
  return results;
}

/** @param {{ longestTask: number }[]} runs */
const longestTask = (runs) => {
  const longest = median(runs.map((run) => run.longestTask));
  return longest ? time(longest / 1000) : "under 50 ms";
};

/** @param {object} plant @param {number} count */
async function solvePlant(plant, count) {
  const runs = await visits(count, async (app, peakMegabytes) => {
    await app.upload("plant.json", JSON.stringify(plant));
    const run = await measured(app.page, "solve", 2);
    const quality = await app.page.getByText(/the true demand would earn|Engine: annealing/).first().textContent({ timeout: 0 });
    return { ...run, megabytes: await peakMegabytes(), gap: /no more than ([\d.]+%)/.exec(quality ?? "")?.[1] };
  });
  const [seconds, megabytes] = [median(runs.map((run) => run.seconds)), median(runs.map((run) => run.megabytes))];
  return { seconds, megabytes, gap: runs[0].gap ?? "?", task: longestTask(runs) };
}

/** @param {{ seconds: number, megabytes: number }} run */
const cost = ({ seconds, megabytes }) => `${time(seconds)}, ${digits(megabytes)} MB`;

/** @param {string} title @param {string} target @param {string} name @param {(app: Workbench) => Promise<void>} start */
async function timeStep(title, target, name, start) {
  const runs = await visits(3, (app) => start(app).then(() => measured(app.page, name, 1)));
  row(title, time(median(runs.map((run) => run.seconds))), target);
}

/** @type {Record<string, () => Promise<void>>} */
const benchmarks = {
  async visit() {
    site.served.clear();
    const runs = await visits(5, (app) => measured(app.page, "solve", 1));
    const bytes = [...site.served.values()].reduce((sum, body) => sum + gzipSync(body).length, 0);
    row("First visit, gzipped", `${Math.ceil(bytes / 1000).toLocaleString("en")} kB`, "1,200 kB");
    row("Five-by-five, three methods and scoring, on a first visit", time(median(runs.map((run) => run.seconds))), "200 ms");
    row("Longest main-thread task during that solve", longestTask(runs), "50 ms");
  },
  async stop() {
    const delays = await visits(3, async (app) => {
      await app.upload("plant.json", JSON.stringify(syntheticPlant(500, 20, 52)));
      await app.page.waitForTimeout(2000);
      return app.button("Stop").evaluate(async (/** @type {HTMLElement} */ button) => {
        const started = performance.now();
        button.click();
        do await new Promise(requestAnimationFrame);
        while (document.body.dataset.state !== "stopped");
        return (performance.now() - started) / 1000;
      });
    });
    row("Stop, on 500 x 20 x 52", time(median(delays)), "200 ms");
  },
  async kernel() {
    const runs = await visits(5, (app) => callModule(app.page, "benchmark_kernel", syntheticPlant(50, 8, 12)));
    const [sharp, rounded] = [0, 1].map((k) => Math.min(...runs.map((run) => run[k])));
    row("Simulation and gradient, per product-period-path", `${digits(sharp)} ns; ${digits(rounded)} ns with rounded corners`, "0.5 ns");
  },
  async peer() {
    const [{ peer, fewest, byDefault }] = await visits(1, (app) => raceHighs(app.page));
    row("Five-by-five to 0.1%: HiGHS", `${time(peer.seconds)} (${peer.solver}, ${peer.paths} paths)`, "");
    for (const [title, { seconds, paths }] of Object.entries({ "fewest paths": fewest, "default settings": byDefault })) {
      row(`Five-by-five to 0.1%: SBO, ${title}`, `${time(seconds)} (${paths} paths): ${digits(peer.seconds / seconds)}x faster`, title === "fewest paths" ? "200x" : "");
    }
  },
  async sbo() {
    for (const [products, machines, target] of [[50, 8, 0.3], [500, 20, 2]]) {
      const runs = await visits(3, (app) => callModule(app.page, "benchmark_sbo", syntheticPlant(products, machines, 12)));
      row(`${products} x ${machines} x 12, SBO alone`, time(median(runs.map(([seconds]) => seconds))), time(target));
    }
  },
  async plants() {
    const [small, medium] = [await solvePlant(syntheticPlant(50, 8, 12), 1), await solvePlant(syntheticPlant(500, 20, 12), 3)];
    const [long, large] = [await solvePlant(syntheticPlant(500, 20, 52), 1), await solvePlant(syntheticPlant(5000, 50, 12), 1)];
    row("500 x 20 x 12, three methods and scoring", cost(medium), "1.5 s");
    row("500 x 20 x 52, the same", cost(long), "30 s, 500 MB");
    row("5,000 x 50 x 12, the same", `${cost(large)}: ${digits(large.seconds / medium.seconds)}x and ${digits(large.megabytes / medium.megabytes)}x those of 500 x 20 x 12`, "15x and 12x");
    row("Longest main-thread task during those three solves", [medium, long, large].map((run) => run.task).join("; "), "50 ms");
    row("SBO's gap to the true optimum, upper 95% limit: 50 x 8 x 12, then those three", [small, medium, long, large].map((run) => run.gap).join("; "), "0.15%");
  },
  async slow() {
    row("2,700 slow movers over 12 periods, three methods and scoring", cost(await solvePlant(slowMovers(2700), 1)), "10 s");
  },
  async stages() {
    const [small, large] = [await solvePlant(syntheticNetwork(48, 12), 3), await solvePlant(syntheticNetwork(480, 12), 1)];
    row("48 goods in three levels over 12 periods, three methods and scoring", cost(small), "2 s");
    row("480 goods, the same", `${cost(large)}: ${digits(large.megabytes / small.megabytes)}x the memory`, "20 s, 12x");
    const [{ highs, sbo }] = await visits(1, (app) => raceHighsOnNetwork(app.page, syntheticNetwork(48, 12), 64));
    row("48 goods on 64 paths: HiGHS on one LP; SBO", `${time(highs)}; ${time(sbo)}: ${digits(highs / sbo)}x faster`, "");
  },
  async lots() {
    row("24 x 1 x 30 with set-ups and certain demand, three methods and scoring", cost(await solvePlant(crowdedMachine(24, 30), 1)), "5 s");
    row("500 x 20 x 12 with set-ups, the same", cost(await solvePlant(withSetups(syntheticPlant(500, 20, 12)), 1)), "30 s");
    row("2,700 slow movers in whole units, the same", cost(await solvePlant({ ...slowMovers(2700), whole_units: true }, 1)), "15 s");
  },
  async "lots-peer"() {
    const [results] = await visits(1, (app) => raceHighsOnLots(app.page, crowdedMachine(12, 30), [1, 5, 30]));
    const shown = (/** @type {number} */ cost) => (Number.isFinite(cost) && cost > 0 ? Math.round(cost).toLocaleString("en") : "no plan");
    for (const { limit, highs, search } of results) row(`12 x 1 x 30 with set-ups, cost after ${limit} s: HiGHS; the search`, `${shown(highs)}; ${shown(search)}`, "");
  },
  async studies() {
    const openAt = (/** @type {string} */ study) => async (/** @type {Workbench} */ app) => {
      await app.page.evaluate((study) => {
        history.replaceState(`${history.state}tab=studies&study=${study}`, "");
        dispatchEvent(new PopStateEvent("popstate"));
      }, study);
    };
    await timeStep("Trade-off curve on five-by-five", "1.5 s", "study", (app) => app.click("Trade-off"));
    await timeStep("The 84 cases, plans held", "4 s", "study", openAt("grid"));
    await timeStep("Rolling horizon on five-by-five", "10 s", "study", openAt("rolling"));
    await timeStep("The same, over all ten periods", "", "study", openAt("rolling&scored=10"));
  },
  async week() {
    const sales = process.env.SALES ? readFileSync(process.env.SALES) : sparePartSales();
    const folder = mkdtempSync(join(tmpdir(), "hedgeplan-"));
    const runs = await visits(Number(process.env.VISITS ?? 3), (app) => longestTasks(app.page, plannersWeek(app.page, sales, folder)));
    rmSync(folder, { recursive: true });
    for (const action of runs[0].keys()) {
      row(`Longest main-thread task at 2,674 products: ${action[0].toLowerCase()}${action.slice(1)}`, time(median(runs.map((run) => run.get(action) ?? NaN)) / 1000), "50 ms");
    }
  },
  async imports() {
    const random = uniform(1);
    const whole = (/** @type {number} */ below) => Math.floor(below * random());
    const weeks = Array.from({ length: 104 }, (_, k) => `${2024 + Math.floor(k / 52)}-W${String((k % 52) + 1).padStart(2, "0")}`);
    const wide = [`Product,${weeks}`, ...Array.from({ length: 3000 }, (_, k) => `Item ${k},${weeks.map(() => 50 + whole(400))}`)].join("\n");
    const day = () => new Date(Date.UTC(2024, 0, 1 + whole(731))).toISOString().slice(0, 10);
    const lines = Array.from({ length: 500_000 }, (_, k) => `${k},${day()},Customer ${whole(900)},Item ${whole(3000)},${1 + whole(50)},${whole(9000) / 100}`);
    await timeStep("Import and forecast of 3,000 products by 104 weeks", "3 s", "import", (app) => app.upload("wide.csv", wide));
    await timeStep("Import and forecast of 500,000 order lines", "5 s", "import", (app) => app.upload("orders.csv", `Order,Date,Customer,Product,Quantity,Price\n${lines.join("\n")}`));
  },
  async refresh() {
    const products = Array.from({ length: 3000 }, (_, k) => `P${k}`);
    const folder = mkdtempSync(join(tmpdir(), "hedgeplan-"));
    const [thisWeek, nextWeek] = [103, 104].map((weeks) =>
      Object.entries(weeklyExports({ products, weeks, linesAWeek: 4808 })).map(([name, text]) => {
        const path = join(folder, `${weeks} ${name}`);
        writeFileSync(path, text);
        return path;
      }),
    );
    const runs = await visits(3, async (app) => {
      const choose = async (/** @type {string[]} */ files) => {
        await app.click("Import");
        await app.page.getByRole("dialog").locator("input[type=file]").setInputFiles(files);
      };
      await app.open();
      await choose(thisWeek);
      await app.cell("A product's machines are").selectOption("Steps: it needs each");
      await app.click("Load the plant", "Stop");
      await app.page.waitForSelector("body:not([data-state=solving])", { timeout: 120_000 });
      await app.page.evaluate(() => performance.clearMeasures("import"));
      await choose(nextWeek);
      return (await measured(app.page, "import", 1)).seconds;
    });
    rmSync(folder, { recursive: true });
    row("Next week's seven exports: 3,000 products, 500,000 order lines", time(median(runs)), "5 s");
  },
};

const [browser] = await visits(1, async (app) => app.page.context().browser()?.version());
console.log(`Measured in Chromium ${browser?.split(".")[0]} on ${availableParallelism()} cores (${cpus()[0].model.trim()}). Five-by-five is the paper's plant.\n`);
row("Work (products x machines x periods)", "Measured", "Target");
row("---", "---", "---");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks)) await benchmarks[name]();
site.close();
