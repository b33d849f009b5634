// Solves library instances or files in Chromium with the site in dist/, as a user would, and prints a JSON line per run.
//
//   node scripts/solve-in-browser.js ta01 ta41… [--time-limit 10] [--seeds 1,2,3] [--algorithm auto]
//                                               [--islands N] [--work N] [--documents FOLDER]
//
// --documents also saves each run's document, for `zeroslack check`.
import { existsSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, parse } from "node:path";
import { parseArgs } from "node:util";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/support/chromium.js";
import { downloadDocument, open, setAdvanced, upload } from "../tests/support/index.js";
import { serve } from "./lib/server.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "time-limit": { type: "string", default: "" },
    seeds: { type: "string", default: "1" },
    algorithm: { type: "string", default: "auto" },
    islands: { type: "string", default: "" },
    work: { type: "string", default: "" },
    documents: { type: "string" },
  },
});
const site = await serve();
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage({ baseURL: site.url, serviceWorkers: "block", viewport: { width: 1280, height: 800 } });
  for (const instance of positionals) {
    const isFile = existsSync(instance);
    await open(page, isFile ? "" : `#instance=${instance}`);
    if (isFile) await upload(page, basename(instance), await readFile(instance));
    await page.getByLabel("Algorithm").selectOption(values.algorithm);
    await page.getByTestId("time-limit").fill(values["time-limit"]);
    await setAdvanced(page, { islands: values.islands, work: values.work });
    for (const seed of values.seeds.split(",")) {
      // Another seed starts afresh.
      await page.getByTestId("seed").fill(seed);
      await page.getByTestId("solve").click();
      // Looking more often would take time from the solver.
      await page.waitForFunction(() => !document.querySelector("[data-state=solving]"), null, { polling: 250, timeout: 0 });
      const status = page.getByTestId("status");
      if ((await status.getAttribute("data-state")) !== "done") throw new Error(`${instance}: ${await status.textContent()}`);
      const solved = await downloadDocument(page);
      console.log(JSON.stringify({ instance, makespan: solved.schedule.makespan, ...solved.run }));
      if (values.documents) {
        await mkdir(values.documents, { recursive: true });
        await writeFile(`${values.documents}/${parse(instance).name}-${seed}.json`, JSON.stringify(solved));
      }
    }
  }
} finally {
  await browser.close();
  site.close();
}
