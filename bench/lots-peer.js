// The search for lots against HiGHS: the cost that each has reached after some seconds.

import { loadHighs, range } from "./highs.js";
import { callModule } from "./measuring.js";

/** @typedef {ReturnType<typeof import("../tests/support/plants.js").crowdedMachine>} Plant */

/**
 * The facility-location form, which is far tighter than the usual one: z is the share of a period's demand that an
 * earlier period makes, and y a set-up.
 * @param {Plant} plant
 */
function program({ periods, machines: [{ capacity }], products }) {
  const [objective, rows, whole, loads] = /** @type {[string[], string[], string[], string[][]]} */ ([[], [], [], range(periods).map(() => [])]);
  for (const [i, { demand, holding_cost: holding, setup_cost: cost, setup_time: time }] of products.entries()) {
    for (const t of range(periods)) {
      objective.push(`+ ${cost} y${i}_${t}`);
      loads[t].push(`+ ${time.Line} y${i}_${t}`);
      whole.push(`y${i}_${t}`);
      if (!demand.mean[t]) continue;
      for (const run of range(t + 1)) {
        objective.push(`+ ${holding * (t - run) * demand.mean[t]} z${i}_${run}_${t}`);
        loads[run].push(`+ ${demand.mean[t]} z${i}_${run}_${t}`);
        rows.push(`z${i}_${run}_${t} - y${i}_${run} <= 0`);
      }
      rows.push(`${range(t + 1).map((run) => `+ z${i}_${run}_${t}`).join(" ")} = 1`);
    }
  }
  rows.push(...loads.map((load) => `${load.join(" ")} <= ${capacity}`));
  return `Minimize\n${objective.join("\n")}\nSubject To\n${rows.join("\n")}\nBinary\n${whole.join("\n")}\nEnd`;
}

/** Set-ups, holding and lost margins. @param {Plant} plant @param {number[]} starts By product, and then period. */
function costOf({ periods, products }, starts) {
  let cost = 0;
  for (const [i, product] of products.entries()) {
    let stock = 0;
    for (const [t, wanted] of product.demand.mean.entries()) {
      const position = stock + starts[i * periods + t] - wanted;
      stock = Math.max(position, 0);
      cost += (starts[i * periods + t] > 0 ? product.setup_cost : 0) + product.holding_cost * stock + product.margin * (stock - position);
    }
  }
  return cost;
}

/**
 * The search counts steps and not seconds, so it gets the most that a halving finds to end in time.
 * @param {import("@playwright/test").Page} page @param {Plant} plant @param {number[]} limits
 */
export async function raceHighsOnLots(page, plant, limits) {
  const solve = await loadHighs(page);
  const results = [];
  for (const limit of limits) {
    const highs = await solve(program(plant), "choose", limit);
    let [steps, run] = [1000 * limit, [Infinity]];
    for (; run[0] > limit && steps >= 1; steps = Math.floor(steps / 2)) run = await callModule(page, "benchmark_sbo", { ...plant, settings: { max_steps: steps } });
    results.push({ limit, highs: highs.objective, search: costOf(plant, run.slice(1)) });
  }
  return results;
}
