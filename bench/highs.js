// HiGHS in the page's own browser, and samples for its programs.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { uniform } from "../tests/support/plants.js";
import { ROOT } from "../tests/support/site.js";
import { normalCdf } from "./expectation.js";

export const range = (/** @type {number} */ count) => [...Array(count).keys()];

/** @param {number} chance */
function normalQuantile(chance) {
  let [low, high] = [-7, 7];
  while (high - low > 1e-9) [low, high] = normalCdf((low + high) / 2) < chance ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return low;
}

/** Each call gives one standard normal value from each of `paths` slices, in a new order. @param {number} paths @param {number} seed */
export function latinNormals(paths, seed) {
  const [random, normals] = [uniform(seed), range(paths).map((k) => normalQuantile((k + 0.5) / paths))];
  return () => normals.map((z) => [random(), z]).sort((a, b) => a[0] - b[0]).map(([, z]) => z);
}

/**
 * Gives a function that solves a program in LP format. `made` has the variables whose names begin with x.
 * @param {import("@playwright/test").Page} page
 * @returns {Promise<(program: string, solver: string, timeLimit?: number) => Promise<{ seconds: number, status: string, objective: number, made: [string, number][] }>>}
 */
export async function loadHighs(page) {
  const folder = join(ROOT, "node_modules/highs/build");
  const files = [readFileSync(join(folder, "highs.js"), "utf8"), readFileSync(join(folder, "highs.wasm")).toString("base64")];
  const highs = await page.evaluateHandle(([script, wasm]) => new Function(`${script}; return Module`)()({ locateFile: () => `data:application/wasm;base64,${wasm}` }), files);
  return (program, solver, timeLimit = 1e6) =>
    highs.evaluate(
      (highs, { program, solver, timeLimit }) => {
        const started = performance.now();
        const { Columns, Status: status, ObjectiveValue: objective } = highs.solve(program, { solver, time_limit: timeLimit });
        const seconds = (performance.now() - started) / 1000;
        return { seconds, status, objective, made: Object.keys(Columns).flatMap((name) => (name[0] === "x" ? [/** @type {[string, number]} */ ([name, Columns[name].Primal])] : [])) };
      },
      { program, solver, timeLimit },
    );
}
