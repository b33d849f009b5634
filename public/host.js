// What the wasm modules cannot do for themselves. This file lies in the folder of their own build.

/**
 * @param {string} path
 * @returns {string}
 */
export function assetUrl(path) {
  return new URL(path, import.meta.url).href;
}

/**
 * Loads and starts another wasm module of this build.
 * @param {string} name
 * @returns {Promise<object>} its exports
 */
export async function importModule(name) {
  const module = await import(assetUrl(`${name}.js`));
  await module.default();
  return module;
}

/**
 * Copies a field's text. Pages served without https have no clipboard interface, hence the selection.
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @returns {Promise<boolean>}
 */
export async function copyField(field) {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}

/** @returns {boolean} */
export function hasShareSheet() {
  return typeof navigator.share === "function";
}

/**
 * @param {string} title
 * @param {string} url
 * @returns {Promise<boolean>} false if it failed for another reason than the user closing it
 */
export function openShareSheet(title, url) {
  return navigator.share({ title, url }).then(
    () => true,
    (error) => error.name === "AbortError",
  );
}
