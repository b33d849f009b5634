// Keeps one whole deployment for use offline. scripts/assemble fills in the next two lines.
const build = "BUILD";
const files = ["FILES"];

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const scope = worker.registration.scope;
// Several copies of the site may share one host, and so one cache storage.
const cachePrefix = `zeroslack ${scope} `;
const cacheName = cachePrefix + build;

/** Stores all of this deployment or, if the host is half-way through another, fails and is tried again later. */
async function install() {
  const page = await fetch("index.html", { cache: "no-cache" });
  const html = await page.text();
  if (!page.ok || !html.includes(`assets/${build}/`)) throw new Error("index.html is of another deployment");
  const cache = await caches.open(cacheName);
  await cache.addAll(files.map((file) => new Request(file, { cache: file.startsWith("assets/") ? "default" : "no-cache" })));
  // A new response, because some hosts redirect index.html and a navigation refuses a redirected one.
  await cache.put(scope, new Response(html, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  // Safe at any time: open tabs ask for files by their own build's folder, and those are kept.
  await worker.skipWaiting();
}

/** Deletes older deployments, except those that an open tab still runs. Each tab holds a lock named after its cache. */
async function deleteUnusedDeployments() {
  const { held = [] } = await navigator.locks.query();
  const names = (await caches.keys()).filter((name) => name.startsWith(cachePrefix));
  // Caches are listed oldest first, and one after ours is being installed.
  const older = names.slice(0, Math.max(0, names.indexOf(cacheName)));
  const unused = older.filter((name) => !held.some((lock) => lock.name === name));
  await Promise.all(unused.map((name) => caches.delete(name)));
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const { origin, pathname } = new URL(request.url);
  const address = origin + pathname.replace(/\/index\.html$/, "/");
  const stored = await caches.match(address, { cacheName, ignoreVary: true });
  return stored ?? (await caches.match(address, { ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(respond(event.request));
});
// A tab that has taken its lock asks which deployment is the newest.
worker.addEventListener("message", (event) => {
  event.source?.postMessage({ build });
  event.waitUntil(deleteUnusedDeployments());
});
