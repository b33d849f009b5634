// Measures the site in dist/ in Chromium at 1280×800, and prints a JSON line per figure.
//
//   node scripts/benchmark-page.js [size] [solving] [panning] [reading]
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/support/chromium.js";
import { open, paste, randomShop, solve, upload } from "../tests/support/index.js";
import { serve } from "./lib/server.js";

/** @typedef {import("@playwright/test").Page} Page */

const BAR = "[data-testid=gantt] [data-job]";

/**
 * The tasks of the main thread that took over 50 ms during `action`, which are all that the browser reports.
 * @param {Page} page
 * @param {() => Promise<unknown>} action
 * @returns {Promise<object>}
 */
async function longTasks(page, action) {
  const durations = await page.evaluateHandle(() => {
    const seen = /** @type {number[]} */ ([]);
    new PerformanceObserver((list) => seen.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
    return seen;
  });
  const began = performance.now();
  await action();
  const seconds = Math.round(performance.now() - began) / 1000;
  await page.waitForTimeout(200);
  const seen = await durations.jsonValue();
  return { seconds, tasks_over_50_ms: seen.length, longest_task_ms: seen.length ? Math.max(...seen) : "under 50" };
}

/** @type {Record<string, (page: Page) => Promise<object>>} */
const figures = {
  /** Every file that was asked for before the first bar was in the page, gzipped. */
  async size(page) {
    await page.addInitScript((bar) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(bar)) return;
        performance.mark("first chart");
        observer.disconnect();
      });
      observer.observe(document, { childList: true, subtree: true });
    }, BAR);
    await open(page);
    await page.waitForTimeout(1500);
    const addresses = await page.evaluate(() => {
      const [{ startTime }] = performance.getEntriesByName("first chart");
      return performance.getEntriesByType("resource").filter((file) => file.startTime <= startTime).map((file) => file.name);
    });
    const paths = ["index.html", ...new Set(addresses.map((address) => address.slice(site.url.length)))];
    const sizes = paths.map((path) => gzipSync(readFileSync(`${site.folder}/${path}`)).length);
    const files = Object.fromEntries(paths.map((path, index) => [path.split("/").at(-1), sizes[index]]));
    return { gzipped_bytes: sizes.reduce((sum, size) => sum + size), files };
  },

  /** Ten seconds on ta41. */
  async solving(page) {
    await open(page, "#instance=ta41");
    return longTasks(page, () => solve(page, 10));
  },

  /** Dragging a chart of 500 jobs × 20 machines to and fro at several zooms, with a move in every frame. */
  async panning(page) {
    await open(page);
    await paste(page, randomShop(500, 20));
    const box = await page.getByTestId("gantt").boundingBox();
    if (!box) throw new Error("There is no chart.");
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    /** @type {Record<string, number>} */
    const rates = {};
    for (const presses of [1, 3, 5, 7, 9]) {
      for (let press = presses === 1 ? 1 : 0; press < 2; press++) await page.getByRole("button", { name: "Zoom in" }).click();
      await page.mouse.move(x, y);
      await page.mouse.down();
      const counter = await page.evaluateHandle(() => {
        const counter = { frames: 0, began: performance.now(), running: true };
        const count = () => counter.running && (counter.frames++, requestAnimationFrame(count));
        requestAnimationFrame(count);
        return counter;
      });
      // Each move is answered with the next frame.
      for (let move = 0; move < 90; move++) await page.mouse.move(x + 250 * Math.sin(move / 10), y);
      rates[`zoomed_in_${presses}`] = await counter.evaluate((counter) => {
        counter.running = false;
        return Math.round((1000 * counter.frames) / (performance.now() - counter.began));
      });
      await page.mouse.up();
    }
    return { lowest_frames_per_second: Math.min(...Object.values(rates)), ...rates };
  },

  /** From choosing a file of 2,000 jobs × 50 machines to its first chart. */
  async reading(page) {
    await open(page);
    await page.waitForTimeout(1500);
    const text = randomShop(2000, 50);
    return longTasks(page, () => upload(page, "large.txt", text));
  },
};

const site = await serve();
const browser = await chromium.launch(launchOptions());
try {
  for (const figure of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(figures)) {
    const page = await browser.newPage({ baseURL: site.url, serviceWorkers: "block", viewport: { width: 1280, height: 800 } });
    console.log(JSON.stringify({ figure, ...(await figures[figure](page)) }));
    await page.close();
  }
} finally {
  await browser.close();
  site.close();
}
