// SBO against HiGHS on the paper's plant: the time each needs to come within 0.1% of the true optimum.

import { paperPlant } from "../tests/support/plants.js";
import { expectedProfit, logSd } from "./expectation.js";
import { latinNormals, loadHighs, range } from "./highs.js";
import { callModule, median } from "./measuring.js";

const TRUE_OPTIMUM = 290_540;
const SEEDS = [1, 2, 3, 4, 5];
/** @type {{ periods: number, machines: { name: string, capacity: number }[], products: import("./expectation.js").Product[] }} */
const plant = paperPlant();

/** @param {number[][]} production By product and period. */
const gap = (production) => 1 - plant.products.reduce((sum, product, i) => sum + expectedProfit(product, production[i]), 0) / TRUE_OPTIMUM;

/**
 * The sample problem as one LP, in its smallest form: a stock variable and a row for each product, period and
 * path, by the paper's equation (3.5). The sample is a Latin hypercube.
 * @param {number} paths @param {number} seed
 */
function sampleProgram(paths, seed) {
  const nextPeriod = latinNormals(paths, seed);
  const [objective, rows] = /** @type {string[][]} */ ([[], []]);
  for (const [i, product] of plant.products.entries()) {
    for (const t of range(plant.periods)) {
      const made = Object.keys(product.usage).map((machine) => `x${i}_${t}_${machine}`);
      const [cost, sigma] = [(product.holding_cost + (t + 1 === plant.periods ? product.margin : 0)) / paths, logSd(product)];
      objective.push(...made.map((variable) => `+ ${product.margin} ${variable}`));
      for (const [path, z] of nextPeriod().entries()) {
        const demand = product.demand.mean * Math.exp(sigma * z - (sigma * sigma) / 2);
        objective.push(`- ${cost} s${i}_${t}_${path}`);
        rows.push(`${made.join(" + ")} ${t ? `+ s${i}_${t - 1}_${path}` : ""} - s${i}_${t}_${path} <= ${demand.toFixed(4)}`);
      }
    }
  }
  for (const { name, capacity } of plant.machines) {
    const load = (/** @type {number} */ t) => plant.products.flatMap(({ usage }, i) => (usage[name] ? [`${usage[name]} x${i}_${t}_${name}`] : []));
    rows.push(...range(plant.periods).map((t) => `${load(t).join(" + ")} <= ${capacity}`));
  }
  return `Maximize\n${objective.join("\n")}\nSubject To\n${rows.join("\n")}\nEnd`;
}

/** @typedef {{ seconds: number, production: number[][] }} Run */

/**
 * The first of these sample sizes at which the median seed is within 0.1%.
 * @param {number[]} sizes @param {(paths: number, seed: number) => Promise<Run>} run
 */
async function fewestPaths(sizes, run) {
  for (const paths of sizes) {
    const runs = [];
    for (const seed of SEEDS) runs.push(await run(paths, seed));
    if (median(runs.map(({ production }) => gap(production))) <= 0.001) return { paths, seconds: median(runs.map(({ seconds }) => seconds)) };
  }
  throw new Error("No sample size was accurate enough.");
}

/** @param {import("@playwright/test").Page} page */
export async function raceHighs(page) {
  const solve = await loadHighs(page);
  /** @type {(solver: string) => (paths: number, seed: number) => Promise<Run>} */
  const runHighs = (solver) => async (paths, seed) => {
    const { seconds, made } = await solve(sampleProgram(paths, seed), solver);
    const total = (/** @type {string} */ prefix) => made.reduce((sum, [name, value]) => sum + (name.startsWith(prefix) ? value : 0), 0);
    return { seconds, production: plant.products.map((_, i) => range(plant.periods).map((t) => total(`x${i}_${t}_`))) };
  };
  const simplex = await fewestPaths([50, 75, 100, 125, 150, 200, 250, 300, 400, 600], runHighs("simplex"));
  const interior = await fewestPaths([simplex.paths], runHighs("ipm"));

  /** @type {(settings: object) => Promise<Run>} */
  const runSbo = async (settings) => {
    const runs = [];
    for (let repeat = 0; repeat < 9; repeat++) runs.push(await callModule(page, "benchmark_sbo", { ...plant, settings }));
    const [, ...made] = runs[0];
    return { seconds: median(runs.map(([seconds]) => seconds)), production: plant.products.map((_, i) => made.slice(i * plant.periods, (i + 1) * plant.periods)) };
  };
  return {
    peer: simplex.seconds <= interior.seconds ? { ...simplex, solver: "simplex" } : { ...interior, solver: "interior point" },
    fewest: await fewestPaths([32, 64, 128, 256, 512], (paths, seed) => runSbo({ seed, first_sample: paths, max_sample: paths })),
    byDefault: await fewestPaths([1024], (_, seed) => runSbo({ seed })),
  };
}
