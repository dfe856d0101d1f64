// Ways to time the page.

import { chromium } from "@playwright/test";
import { readFileSync } from "node:fs";
import { Workbench } from "../tests/support/page.js";
import { launchOptions } from "../tests/support/site.js";

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * Runs `measure` on a first visit in a browser of its own, so that nothing is cached or compiled beforehand.
 * @template T @param {string} url @param {(app: Workbench, peakMegabytes: () => Promise<number>) => Promise<T>} measure
 */
export async function onFirstVisit(url, measure) {
  const browser = await chromium.launch(launchOptions());
  const peakMegabytes = async () => {
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const peak = (/** @type {number} */ id) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]) / 1000;
    return process.platform === "linux" ? Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peak(id))) : NaN;
  };
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    // A browser that is still starting up would compete for the cores.
    await page.waitForTimeout(1500);
    await page.goto(url);
    await measured(page, "solve", 1);
    await page.waitForTimeout(1000);
    return await measure(new Workbench(page, url), peakMegabytes);
  } finally {
    await browser.close();
  }
}

/**
 * Waits for the page's `count`th measure of this name. Gives its seconds, and the longest main-thread task
 * that overlapped it, in milliseconds; 0 if none reached the 50 ms from which the browser reports them.
 * @param {import("@playwright/test").Page} page @param {string} name @param {number} count
 * @returns {Promise<{ seconds: number, longestTask: number }>}
 */
export function measured(page, name, count) {
  return page.evaluate(
    async ({ name, count }) => {
      const pause = () => new Promise((resolve) => setTimeout(resolve, 250));
      while (performance.getEntriesByName(name).length < count) await pause();
      const { startTime, duration } = performance.getEntriesByName(name)[count - 1];
      const observer = new PerformanceObserver(() => {});
      observer.observe({ type: "longtask", buffered: true });
      const during = observer.takeRecords().filter((task) => task.startTime < startTime + duration && task.startTime + task.duration > startTime);
      return { seconds: duration / 1000, longestTask: Math.max(0, ...during.map((task) => task.duration)) };
    },
    { name, count },
  );
}

/**
 * Calls one of the module's benchmark functions.
 * @param {import("@playwright/test").Page} page @param {string} name @param {object} scenario @returns {Promise<number[]>}
 */
export function callModule(page, name, scenario) {
  return page.evaluate(([name, text]) => [...Reflect.get(window, "wasmBindings")[name](text)], [name, JSON.stringify(scenario)]);
}
