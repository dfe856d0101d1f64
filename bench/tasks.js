// The main thread's tasks, from a Chromium trace.

/** @typedef {{ name: string, pid: number, tid: number, ts: number, tdur?: number }} TraceEvent */

// The tasks of "toplevel" leave out the promises that are settled at their end, where most of the page's work is.
const CATEGORIES = ["disabled-by-default-devtools.timeline", "blink.user_timing"];
const MARK = "action: ";

/**
 * Runs named actions one after another, and gives the longest main-thread task from the start of each to the start of
 * the next, in milliseconds. Those are the thread's own CPU time, which other work on the machine does not add to.
 * @param {import("@playwright/test").Page} page @param {[string, () => Promise<unknown>][]} actions
 * @returns {Promise<Map<string, number>>}
 */
export async function longestTasks(page, actions) {
  const browser = /** @type {import("@playwright/test").Browser} */ (page.context().browser());
  await browser.startTracing(page, { categories: CATEGORIES });
  for (const [name, act] of actions) {
    await page.evaluate((mark) => void performance.mark(mark), MARK + name);
    await act();
  }
  /** @type {TraceEvent[]} */
  const events = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const marks = events.filter(({ name }) => name.startsWith(MARK)).sort((a, b) => a.ts - b.ts);
  if (marks.length !== actions.length) throw new Error("The trace is not complete.");
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && marks.some((mark) => mark.pid === pid && mark.tid === tid));
  return new Map(
    marks.map((mark, k) => {
      const own = tasks.filter(({ ts }) => ts >= mark.ts && ts < (marks[k + 1]?.ts ?? Infinity));
      return [mark.name.slice(MARK.length), own.reduce((longest, { tdur = 0 }) => Math.max(longest, tdur / 1000), 0)];
    }),
  );
}
