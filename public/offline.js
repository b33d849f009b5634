// Installs the service worker, and notices when it has stored a newer deployment.

/**
 * @param {() => void} onUpdate called when a reload would open a newer deployment
 * @returns {Promise<void>}
 */
export async function workOffline(onUpdate) {
  const site = new URL("../../", import.meta.url).href;
  const build = import.meta.url.split("/").at(-2);
  if (build === "dev") return;
  try {
    const { serviceWorker, locks } = navigator;
    // Held until the tab closes. It tells the service worker to keep this deployment's files.
    await new Promise((held, refused) => {
      locks.request(`zeroslack ${site} ${build}`, { mode: "shared" }, () => new Promise(() => held(true))).catch(refused);
    });
    const askForBuild = () => serviceWorker.controller?.postMessage("build");
    serviceWorker.onmessage = ({ data }) => data.build !== build && onUpdate();
    serviceWorker.oncontrollerchange = askForBuild;
    askForBuild();

    const registration = await serviceWorker.register(`${site}service-worker.js`, { updateViaCache: "none" });
    // A tablet on the shop floor may keep one tab open for weeks. Offline, the check just fails.
    const check = () => document.hidden || registration?.update().catch(() => {});
    document.addEventListener("visibilitychange", check);
    addEventListener("online", check);
    setInterval(check, 60 * 60 * 1000);
  } catch {
    // Plain HTTP, a private window or a sandboxed frame: the page still works while it is online.
  }
}
