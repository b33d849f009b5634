import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { serve } from "../../scripts/lib/server.js";
import { SMALL_SHOP } from "../support/index.js";
import { findProgram } from "../support/programs.js";
import { withWebKit } from "../support/webkit.js";

test.describe.configure({ timeout: 120_000 });

/** Paste, solve, chart and link. */
async function smokeTest({ goto, evaluate, click }) {
  const site = await serve();
  const shown = () =>
    evaluate(() => {
      const hook = (name) => document.querySelector(`[data-testid=${name}]`);
      const drawn = (selector) => [...(hook("gantt")?.querySelectorAll(selector) ?? [])].filter((bar) => bar.getBoundingClientRect().width > 5).length;
      return {
        state: hook("status")?.dataset.state,
        makespan: hook("makespan")?.dataset.value,
        bars: drawn("[data-job]"),
        hasCriticalPath: drawn("[data-job][data-critical=true]") > 1,
        link: hook("share-link")?.value,
      };
    });
  const see = (expected) => expect.poll(shown, { timeout: 45_000 }).toMatchObject(expected);
  try {
    await goto(site.url);
    await see({ makespan: "40", bars: 41 });
    await evaluate((text) => {
      document.querySelector("[data-testid=instance-text]").focus();
      document.activeElement.select();
      document.execCommand("insertText", false, text);
    }, SMALL_SHOP);
    await see({ state: "idle", bars: 8 });
    await click("solve");
    await see({ state: "done", makespan: "11", bars: 8, hasCriticalPath: true });
    await click("share");
    await see({ link: expect.stringContaining("#v1.") });

    // Another origin, so that nothing comes from the first one's storage.
    const visitor = await serve();
    try {
      await goto(visitor.url + new URL((await shown()).link).hash);
      await see({ makespan: "11", bars: 8, hasCriticalPath: true });
    } finally {
      visitor.close();
    }
  } finally {
    site.close();
  }
}

test("WebKit", async () => {
  test.skip(!findProgram("WebKitWebDriver") || !findProgram("Xvfb"), "WebKitWebDriver or Xvfb is not installed");
  await withWebKit(smokeTest);
});

test("Firefox", async () => {
  const executablePath = findProgram("firefox-esr", "firefox");
  test.skip(!executablePath, "Firefox is not installed");
  // Playwright drives only its own build of Firefox, or the very newest.
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: { width: 1280, height: 800 } });
  try {
    const page = await browser.newPage();
    await smokeTest({
      goto: (url) => page.goto(url),
      evaluate: (script, argument) => page.evaluate(script, argument),
      click: (hook) => page.click(`[data-testid=${hook}]`),
    });
  } finally {
    await browser.close();
  }
});
