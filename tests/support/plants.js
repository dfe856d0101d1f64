// Scenarios for tests and benchmarks.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./site.js";

export const paperPlant = () => JSON.parse(readFileSync(join(ROOT, "examples/five-by-five.json"), "utf8"));

/** Uniform numbers between 0 and 1, from Lehmer's generator. @param {number} seed */
export function uniform(seed) {
  let state = 7919 * seed + 104_729;
  const next = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  next();
  return next;
}

/**
 * A seasonal plant with capacity for 95% of its mean load. Volumes span about three orders of magnitude,
 * and each product can use up to three machines.
 * @param {number} productCount @param {number} machineCount @param {number} periods
 */
export function syntheticPlant(productCount, machineCount, periods) {
  const random = uniform(1);
  const between = (/** @type {number} */ low, /** @type {number} */ high) => Number((low + (high - low) * random()).toPrecision(3));
  const skewed = (/** @type {number} */ sigma) => Math.exp(sigma * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
  const machines = Array.from({ length: machineCount }, (_, k) => ({ name: `Line ${k + 1}`, capacity: 0 }));
  const products = Array.from({ length: productCount }, (_, k) => {
    const [volume, margin, peak] = [100 * skewed(1.2), 20 * skewed(0.7), between(0.2, 0.5)];
    const used = [...new Set(Array.from({ length: 1 + Math.floor(3 * random()) }, () => machines[Math.floor(machineCount * random())]))];
    const usage = Object.fromEntries(used.map((machine) => [machine.name, between(0.5, 2)]));
    for (const machine of used) machine.capacity += Math.round((0.95 * volume * usage[machine.name]) / used.length);
    const mean = Array.from({ length: periods }, (_, t) => Number((volume * (1 + 0.4 * Math.cos(2 * Math.PI * (t / periods - peak)))).toFixed(1)));
    return {
      name: `Item ${k + 1}`,
      margin: Number(margin.toFixed(2)),
      holding_cost: Number((margin / between(12, 60)).toFixed(3)),
      initial_stock: Math.round(volume * random()),
      demand: { kind: "lognormal", mean, cv: between(0.3, 1.5) },
      usage,
    };
  });
  return { version: 1, name: `${productCount} products`, periods, machines, products };
}

/**
 * A quarter ahead, for products with so many weeks of sales behind them. Fields are in the order of a scenario file.
 * @param {number} productCount @param {number} weeks @param {number} seed
 */
export function plantWithHistory(productCount, weeks, seed) {
  const random = uniform(seed);
  const monday = (/** @type {number} */ week) => new Date(Date.UTC(2025, 0, 6 + 7 * week)).toISOString().slice(0, 10);
  const series = (/** @type {number} */ length, /** @type {number} */ level) => Array.from({ length }, () => Math.ceil(level * (0.5 + random())));
  const products = Array.from({ length: productCount }, (_, k) => {
    const level = 20 * 100 ** random();
    const forecast = { mean: series(13, level), cv: series(13, 40).map((percent) => percent / 100) };
    return { name: `Item ${k + 1}`, margin: 5, demand: { kind: "gamma", ...forecast }, usage: { Line: 1 }, history: { demand: series(weeks, level), ...forecast } };
  });
  return {
    version: 1,
    name: `${productCount} products`,
    periods: Array.from({ length: 13 }, (_, t) => monday(weeks + t)),
    machines: [{ name: "Line", capacity: 500 * productCount }],
    products,
    history: { periods: Array.from({ length: weeks }, (_, t) => monday(t)), cycle: 52 },
  };
}

/**
 * Three levels: goods are filled and packed from blends, which are mixed from bought materials. Each machine has its mean
 * load as capacity, and 15% more as overtime.
 * @param {number} goodCount @param {number} periods
 */
export function syntheticNetwork(goodCount, periods) {
  const random = uniform(1);
  const between = (/** @type {number} */ low, /** @type {number} */ high) => Number((low + (high - low) * random()).toPrecision(3));
  const anyOf = (/** @type {string} */ kind, /** @type {number} */ share) => `${kind} ${1 + Math.floor(Math.ceil(goodCount * share) * random())}`;
  /** @type {(kind: string, share: number, fields: () => Partial<Staged>) => Staged[]} */
  const level = (kind, share, fields) =>
    Array.from({ length: Math.ceil(goodCount * share) }, (_, k) => ({
      name: `${kind} ${k + 1}`, steps: [], components: {}, lead_time: 0, yield: 1, unit_cost: 0, holding_cost: 0, end_value: 0, initial_stock: 0, receipts: [], ...fields(),
    }));
  const materials = level("Material", 1 / 4, () => ({ unit_cost: between(1, 3), lead_time: random() < 0.5 ? 1 : 2 }));
  const blends = level("Blend", 1 / 3, () => ({
    steps: [{ [anyOf("Mixer", 1 / 24)]: between(0.5, 1.5) }], lead_time: random() < 0.5 ? 0 : 1, yield: between(0.9, 1),
    components: { [anyOf("Material", 1 / 4)]: between(0.3, 1), [anyOf("Material", 1 / 4)]: between(0.3, 1) },
  }));
  const goods = level("Good", 1, () => {
    const [volume, peak] = [20 * 25 ** random(), between(0.5, 0.8)];
    const mean = Array.from({ length: periods }, (_, t) => Math.round(volume * (1 + 0.35 * Math.cos(2 * Math.PI * (t / periods - peak)))));
    return {
      steps: [{ [anyOf("Filler", 1 / 12)]: between(0.5, 2), [anyOf("Filler", 1 / 12)]: between(0.5, 2) }, { [anyOf("Packer", 1 / 24)]: between(0.3, 1) }],
      components: { [anyOf("Blend", 1 / 3)]: between(0.5, 2) }, demand: { kind: "lognormal", mean, cv: between(0.25, 0.9) },
    };
  });
  const products = [...goods, ...blends, ...materials];
  const [cost, flow, load] = /** @type {Record<string, number>[]} */ ([{}, {}, {}]);
  for (const product of products.toReversed()) {
    const own = Object.entries(product.components).reduce((sum, [name, count]) => sum + count * cost[name], product.unit_cost || 1);
    [cost[product.name], product.holding_cost, product.end_value] = [own, own * between(0.03, 0.06), 0.2 * own];
    if (product.demand) product.margin = own * between(1.8, 3.5);
  }
  for (const product of products) {
    const wanted = flow[product.name] ?? (product.demand?.mean ?? []).reduce((sum, mean) => sum + mean / periods, 0);
    for (const [name, count] of Object.entries(product.components)) flow[name] = (flow[name] ?? 0) + (count * wanted) / product.yield;
    for (const step of product.steps.map(Object.entries)) {
      for (const [name, usage] of step) load[name] = (load[name] ?? 0) + (usage * wanted) / product.yield / step.length;
    }
    product.initial_stock = Math.round(wanted * between(0.3, 1));
    product.receipts = Array.from({ length: periods }, (_, t) => (t < product.lead_time ? Math.round(wanted * between(0.6, 1.1)) : 0));
  }
  const machines = Object.entries(load).map(([name, mean]) => ({ name, capacity: Math.round(mean), overtime: Math.round(0.15 * mean), overtime_cost: 1.5 }));
  return { version: 1, name: `${goodCount} goods in three levels`, periods, machines, products };
}

/**
 * @typedef {object} Staged
 * @property {string} name @property {Record<string, number>[]} steps @property {Record<string, number>} components
 * @property {number} lead_time @property {number} yield @property {number} unit_cost @property {number[]} receipts
 * @property {number} holding_cost @property {number} end_value @property {number} initial_stock
 * @property {number} [margin] @property {{ kind: string, mean: number[], cv: number }} [demand]
 */

/**
 * Spare parts on one machine: each has its observed monthly counts as its demand, most of them 0.
 * @param {number} productCount
 */
export function slowMovers(productCount) {
  const [random, months] = [uniform(1), 51];
  let total = 0;
  const products = Array.from({ length: productCount }, (_, k) => {
    const [chance, lumpiness] = [0.04 + 0.55 * random() ** 2, 0.6 * random()];
    const count = (/** @type {number} */ month) => (month > 0 && random() > chance ? 0 : 1 + Math.floor(Math.log(random()) / Math.log(lumpiness)));
    const counts = Array.from({ length: months }, (_, month) => count(month));
    const values = [...new Set(counts)];
    total += counts.reduce((sum, own) => sum + own) / months;
    const weights = values.map((value) => counts.filter((own) => own === value).length);
    return { name: `Part ${k + 1}`, demand: { kind: "discrete", values, weights }, usage: { Plant: 1 } };
  });
  return { version: 1, name: `${productCount} slow movers`, periods: 12, machines: [{ name: "Plant", capacity: Math.round(1.1 * total) }], products };
}

/**
 * Certain demand on one machine, in the manner of Trigeiro, Thomas and McClain: making each period's demand in it, with
 * every set-up, would on average just fill the machine.
 * @param {number} productCount @param {number} periods
 */
export function crowdedMachine(productCount, periods) {
  const random = uniform(1);
  const upTo = (/** @type {number} */ most) => 1 + Math.floor(most * random());
  const products = Array.from({ length: productCount }, (_, k) => {
    const mean = Array.from({ length: periods }, (_, t) => (t < 4 && random() < 0.25 ? 0 : 74 + upTo(51)));
    return {
      name: `Item ${k + 1}`, margin: 500, holding_cost: upTo(5), usage: { Line: 1 }, demand: { kind: "normal", mean, sd: 0 },
      setup_cost: 200 * upTo(5), setup_time: { Line: 10 * upTo(5) },
    };
  });
  const load = products.flatMap(({ demand, setup_time: time }) => demand.mean.map((units) => units && units + time.Line));
  return { version: 1, periods, machines: [{ name: "Line", capacity: Math.round(load.reduce((sum, own) => sum + own) / periods) }], products };
}

/**
 * Each run costs one to four periods of holding its mean demand, and takes a tenth to three tenths of that demand's time.
 * @param {ReturnType<typeof syntheticPlant>} plant
 */
export function withSetups(plant) {
  const random = uniform(2);
  const products = plant.products.map((product) => {
    const mean = product.demand.mean.reduce((sum, own) => sum + own) / plant.periods;
    const times = Object.entries(product.usage).map(([machine, usage]) => [machine, usage * mean * (0.1 + 0.2 * random())]);
    return { ...product, setup_cost: product.holding_cost * mean * (1 + 3 * random()), setup_time: Object.fromEntries(times) };
  });
  return { ...plant, products };
}

/** Three years as CSV. Bolt has a spike in 2025-10, Lolly sells in summer, and Old has stopped. */
export function monthlySales() {
  const random = uniform(1);
  const around = (/** @type {number} */ mean) => Math.round(mean * (0.8 + 0.4 * random()));
  const month = (/** @type {number} */ t) => `${2023 + Math.floor(t / 12)}-${String((t % 12) + 1).padStart(2, "0")}`;
  const row = (/** @type {number} */ t) => [month(t), around(t === 33 ? 1500 : 100), around(300 - 220 * Math.cos((t * Math.PI) / 6)), around(t < 20 ? 60 : 0)];
  return ["Month,Bolt,Lolly,Old", ...Array.from({ length: 36 }, (_, t) => row(t))].join("\n");
}
