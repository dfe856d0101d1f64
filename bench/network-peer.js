// SBO against HiGHS on a plant with stages: the time each needs for a sample of the same size.

import { latinNormals, loadHighs, range } from "./highs.js";
import { callModule, median } from "./measuring.js";

/** @typedef {ReturnType<typeof import("../tests/support/plants.js").syntheticNetwork>} Network */

/**
 * The sample problem as one LP. A good has a stock variable and a row for each period and path, and a component one for
 * each period. Goods are not components here, and have no lead time.
 * @param {Network} plant @param {number} paths
 */
function sampleProgram({ periods, machines, products }, paths) {
  const [nextPeriod, objective, rows, bounds] = [latinNormals(paths, 1), .../** @type {[string[], string[], string[]]} */ ([[], [], []])];
  const term = (/** @type {number} */ factor, /** @type {string} */ variable) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${variable}`;
  for (const t of range(periods)) {
    /** @type {Record<string, string[]>} */
    const loads = Object.fromEntries(machines.map(({ name }) => [name, []]));
    for (const [i, product] of products.entries()) {
      for (const [k, step] of product.steps.entries()) {
        const made = Object.entries(step).map(([machine, usage], r) => (loads[machine].push(term(usage, `m${i}_${t}_${k}_${r}`)), `+ m${i}_${t}_${k}_${r}`));
        rows.push(`${made.join(" ")} - x${i}_${t} = 0`);
      }
      const { margin = 0, demand } = product;
      const [given, isLast] = [product.receipts[t] + (t ? 0 : product.initial_stock), t + 1 === periods];
      const holding = product.holding_cost + (isLast ? margin - product.end_value : 0);
      const arrival = t >= product.lead_time ? term(product.yield, `x${i}_${t - product.lead_time}`) : "";
      objective.push(term(margin * product.yield - product.unit_cost, `x${i}_${t}`));
      if (!demand) {
        const taken = products.flatMap(({ components }, user) => (components[product.name] ? [term(-components[product.name], `x${user}_${t}`)] : []));
        objective.push(term(-holding, `s${i}_${t}`));
        rows.push(`${arrival} ${taken.join(" ")} ${t ? `+ s${i}_${t - 1}` : ""} - s${i}_${t} = ${-given}`);
        continue;
      }
      const sigma = Math.sqrt(Math.log1p(demand.cv ** 2));
      for (const [path, z] of nextPeriod().entries()) {
        const wanted = demand.mean[t] * Math.exp(sigma * z - (sigma * sigma) / 2);
        objective.push(term(-holding / paths, `s${i}_${t}_${path}`));
        rows.push(`${arrival} ${t ? `+ s${i}_${t - 1}_${path}` : ""} - s${i}_${t}_${path} <= ${(wanted - given).toFixed(4)}`);
      }
    }
    for (const [m, machine] of machines.entries()) {
      objective.push(term(-machine.overtime_cost, `o${m}_${t}`));
      rows.push(`${loads[machine.name].join(" ")} - o${m}_${t} <= ${machine.capacity}`);
      bounds.push(`0 <= o${m}_${t} <= ${machine.overtime}`);
    }
  }
  return `Maximize\n${objective.join("\n")}\nSubject To\n${rows.join("\n")}\nBounds\n${bounds.join("\n")}\nEnd`;
}

/** Seconds for each. @param {import("@playwright/test").Page} page @param {Network} plant @param {number} paths */
export async function raceHighsOnNetwork(page, plant, paths) {
  const [solve, program] = [await loadHighs(page), sampleProgram(plant, paths)];
  const [simplex, interior] = [await solve(program, "simplex"), await solve(program, "ipm")];
  const runs = [];
  while (runs.length < 3) runs.push(await callModule(page, "benchmark_sbo", { ...plant, settings: { first_sample: paths, max_sample: paths } }));
  // Their samples differ, but both must have solved the same plant.
  const [theirs, ours] = [simplex.made.reduce((sum, [, units]) => sum + units, 0), runs[0].slice(1).reduce((sum, units) => sum + units)];
  if (simplex.status !== "Optimal" || Math.abs(ours / theirs - 1) > 0.02) throw new Error(`HiGHS is ${simplex.status} and starts ${theirs} units; SBO starts ${ours}.`);
  return { highs: Math.min(simplex.seconds, interior.seconds), sbo: median(runs.map(([seconds]) => seconds)) };
}
