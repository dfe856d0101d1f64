// A plant's weekly exports, as an ERP would write them.

import { uniform } from "./plants.js";

const FIRST_MONDAY = Date.UTC(2025, 0, 6);
const DAY = 864e5;

/** The date so many weeks and days after the history begins. @param {number} week */
export function dayOf(week, day = 0) {
  return new Date(FIRST_MONDAY + (7 * week + day) * DAY).toISOString().slice(0, 10);
}

/**
 * The files of one Monday morning. A history of more weeks begins with the same lines.
 * @param {{ products: string[], weeks: number, linesAWeek: number }} plant
 * @returns {Record<string, string>}
 */
export function weeklyExports({ products, weeks, linesAWeek }) {
  const random = uniform(3);
  const table = (/** @type {string} */ header, /** @type {(string | number)[][]} */ rows) => [header, ...rows].join("\n");
  const sale = (/** @type {number} */ week, /** @type {number} */ line) => {
    const product = products[(week * linesAWeek + line) % products.length];
    return [`SO${week}-${line}`, dayOf(week, line % 5), product, 5 + Math.floor(20 * random())];
  };
  const sales = Array.from({ length: weeks }, (_, week) => Array.from({ length: linesAWeek }, (_, line) => sale(week, line))).flat();
  const hours = Math.ceil(linesAWeek / 4);
  return {
    "sales.csv": table("Order,Date,Item No,Qty sold", sales),
    "items.csv": table("Item No,Description,Unit Price,Unit Cost", [...products.map((name) => [name, `Paint ${name}`, 12, 7]), ["RESIN", "Resin", "", 2]]),
    "bom.csv": table("Parent Item,Component Item,Qty Per,UOM", products.map((name) => [name, "RESIN", 0.5, "KG"])),
    "routing.csv": table("Item No,Work Center,Minutes per unit", products.flatMap((name) => [[name, "MIXER", 0.6], [name, "FILLER", 0.3]])),
    "workcenters.csv": table("Work Center,Hours per week", [["MIXER", hours], ["FILLER", hours]]),
    "stock.csv": table("Item No,Location,Qty on Hand", [...products.slice(weeks % 2).map((name) => [name, "MAIN", weeks]), ["RESIN", "MAIN", 10 * linesAWeek]]),
    "open_po.csv": table("PO Number,Item No,Vendor,Open Qty,Due Date", [[`PO${weeks}`, "RESIN", "Chemco", 100 + weeks, dayOf(weeks + 1, 2)]]),
  };
}
