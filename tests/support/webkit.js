// Drives WebKitGTK, the nearest thing to an iPad's browser that runs on Linux, over WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect } from "@playwright/test";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs `steps` with an object that has the `goto` and `evaluate` of a Playwright page, and `click` by hook. */
export async function withWebKit(steps) {
  const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  const [number] = await once(display.stdout, "data");
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${parseInt(number)}`, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  // In a process group of its own, so that the browser ends with it.
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore", detached: true });
  const call = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, body && { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    await expect(() => call("/status")).toPass();
    const session = `/session/${(await call("/session", { capabilities: {} })).sessionId}`;
    const element = async (hook) => {
      const found = await call(`${session}/element`, { using: "css selector", value: `[data-testid=${hook}]` });
      return `${session}/element/${Object.values(found)[0]}`;
    };
    await call(`${session}/window/rect`, { width: 1280, height: 900 });
    await steps({
      goto: (url) => call(`${session}/url`, { url }),
      evaluate: (script, argument = null) => call(`${session}/execute/sync`, { script: `return (${script})(...arguments)`, args: [argument] }),
      click: async (hook) => call(`${await element(hook)}/click`, {}),
    });
  } finally {
    process.kill(-driver.pid, "SIGKILL");
    display.kill();
  }
}
