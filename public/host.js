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
