// Solves a document in the page of dist/, as a user would, and saves the solved document.
//
//   node benchmarks/chromium.js DOCUMENT SOLVED SECONDS SEED [KEY=VALUE]…
import { readFile, writeFile } from "node:fs/promises";
import { chromium } from "@playwright/test";
import { serve } from "../scripts/lib/server.js";
import { launchOptions } from "../tests/support/chromium.js";
import { downloadDocument, open, SCREENS, setAdvanced, solve, upload } from "../tests/support/index.js";

const [source, solved, seconds, seed, ...settings] = process.argv.slice(2);
const site = await serve();
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage({ ...SCREENS.desktop, baseURL: site.url, serviceWorkers: "block" });
  await open(page);
  await upload(page, "shop.json", await readFile(source));
  await page.getByTestId("seed").fill(seed);
  await setAdvanced(page, Object.fromEntries(settings.map((pair) => pair.split("="))));
  await solve(page, Number(seconds));
  await writeFile(solved, JSON.stringify(await downloadDocument(page)));
} finally {
  await browser.close();
  site.close();
}
