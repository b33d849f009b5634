// Runs before the first paint: sets the theme, so that a dark page never flashes white, then starts the page.
{
  const assets = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;

  /** @param {string} [chosen] "light" or "dark"; anything else follows the system */
  const applyTheme = (chosen = root.dataset.chosenTheme ?? "") => {
    const dark = chosen === "dark" || (chosen !== "light" && system.matches);
    root.dataset.chosenTheme = chosen;
    root.dataset.theme = dark ? "dark" : "light";
    document.querySelector("meta[name=theme-color]")?.setAttribute("content", dark ? "#171a21" : "#ffffff");
  };

  try {
    applyTheme(localStorage.getItem("zeroslack.theme") ?? "");
  } catch {
    applyTheme();
  }
  system.addEventListener("change", () => applyTheme());
  addEventListener("themechosen", () => applyTheme());

  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  const start = async () => {
    const wasm = fetch(new URL("zeroslack-page_bg.wasm", assets));
    const [page] = await Promise.all([import(new URL("zeroslack-page.js", assets).href), parsed]);
    await page.default({ module_or_path: wasm });
    document.getElementById("splash")?.remove();
  };
  start().catch(async (error) => {
    console.error(error);
    await parsed;
    const advice =
      "WebAssembly" in self
        ? "Zeroslack could not be loaded. Check your connection, then reload the page."
        : "Zeroslack needs WebAssembly, which is switched off in this browser.";
    document.querySelector("#splash [role=status]")?.replaceChildren(advice);
  });
}
