// The true expected profit of a plan for a plant like the paper's: log-normal demand, the same in every period.

/** The normal distribution function, by its Taylor series about 0. @param {number} z */
export function normalCdf(z) {
  if (Math.abs(z) > 7) return z > 0 ? 1 : 0;
  let [sum, term] = [0, z];
  for (let odd = 3; Math.abs(term) > 1e-15; odd += 2) [sum, term] = [sum + term, (term * z * z) / odd];
  return 0.5 + (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

/** @typedef {{ margin: number, holding_cost: number, demand: { mean: number, sd: number }, usage: Record<string, number> }} Product */

/** @param {Product} product */
export const logSd = ({ demand }) => Math.sqrt(Math.log1p((demand.sd / demand.mean) ** 2));

/**
 * Carries the value of stock backward as a sum of hinges, each with a closed-form expectation.
 * @param {Product} product @param {number[]} production
 */
export function expectedProfit(product, production) {
  const [knots, sigma, { mean }] = [700, logSd(product), product.demand];
  const spacing = production.reduce((sum, made) => sum + made) / (knots - 1);
  const leftOver = (/** @type {number} */ supply) => {
    const z = Math.log(supply / mean) / sigma + sigma / 2;
    return supply > 0 ? supply * normalCdf(z) - mean * normalCdf(z - sigma) : 0;
  };
  let value = new Array(knots).fill(0);
  for (const made of production.toReversed()) {
    const slopes = value.slice(1).map((next, k) => (next - value[k]) / spacing);
    const hinges = slopes.map((slope, k) => slope - (slopes[k - 1] ?? 0));
    const left = Array.from({ length: 2 * knots }, (_, k) => leftOver(made + (k - knots) * spacing));
    value = value.map((_, j) => {
      const later = hinges.reduce((sum, hinge, k) => sum + hinge * left[knots + j - k], value[0]);
      return product.margin * (made + j * spacing - left[knots + j]) - product.holding_cost * left[knots + j] + later;
    });
  }
  return value[0];
}
