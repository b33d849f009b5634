// A static host on loopback that, like the plainest real one, sends no special headers.
// Run as a program, it serves dist/ on the port given, or on a free one if that is taken.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = process.env.ZEROSLACK_SITE ?? fileURLToPath(new URL("../../dist", import.meta.url));

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * @typedef {object} Site
 * @property {string} url
 * @property {string} folder may be changed, to deploy another build
 * @property {() => void} close
 */

/**
 * @param {{ folder?: string, base?: string, port?: number }} [options]
 * @returns {Promise<Site>}
 */
export async function serve({ folder = DIST, base = "/some/sub-path/", port = 0 } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url ?? "", site.url).pathname);
      if (!path.startsWith(base)) throw new Error("outside the site");
      // Normalising from the root drops any "..".
      const file = normalize(`/${path.slice(base.length)}${path.endsWith("/") ? "index.html" : ""}`);
      const body = await readFile(join(site.folder, file));
      response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "text/plain; charset=utf-8" }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", () => resolve(port)));
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  const site = { url: `http://127.0.0.1:${address.port}${base}`, folder, close: () => server.close().closeAllConnections() };
  return site;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const site = await serve({ base: "/", port: Number(process.argv[2] ?? 0) }).catch(() => serve({ base: "/" }));
  console.log(`Zeroslack is running at ${site.url}`);
}
