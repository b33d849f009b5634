// Saved plans in IndexedDB. docs/sharing.md describes the records, which every later version must read.

/**
 * What the list of plans shows.
 * @typedef {object} Summary
 * @property {string} id
 * @property {number} revision goes up with every change of the content
 * @property {string} title
 * @property {string} detail
 * @property {number} savedAt Unix milliseconds
 */

/**
 * @typedef {object} Content
 * @property {number} version
 * @property {string} [document] the JSON document
 * @property {string} [text] the text area
 */

/** @typedef {{ summary: Summary, content: Content }} Plan */
/** @typedef {{ summaries: IDBObjectStore, contents: IDBObjectStore }} Stores */

const BACKUP_FORMAT = "zeroslack-plans";
/** Lets a first visit show its example without waiting for the database. */
const HINT_KEY = "zeroslack-has-plans";
const OPEN_PATIENCE_MILLISECONDS = 8000;

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/** @returns {Promise<IDBDatabase>} */
function connect() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("zeroslack", 1);
    setTimeout(() => reject(new Error("the database does not answer")), OPEN_PATIENCE_MILLISECONDS);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("summaries", { keyPath: "id" });
      request.result.createObjectStore("contents");
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
  });
}

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Gives the result of `work` once its transaction is committed.
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(stores: Stores) => Promise<T>} work
 * @returns {Promise<T>}
 */
async function transact(mode, work) {
  const begin = async () => (await (connection ??= connect())).transaction(["summaries", "contents"], mode);
  // Browsers close the connection of a tab that has been in the background.
  const transaction = await begin().catch(() => {
    connection = undefined;
    return begin();
  });
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const stores = { summaries: transaction.objectStore("summaries"), contents: transaction.objectStore("contents") };
  const worked = work(stores).catch((error) => {
    if (!transaction.error) transaction.abort();
    throw error;
  });
  return (await Promise.all([worked, committed]))[0];
}

/**
 * @param {Stores} stores
 * @param {string} id
 * @returns {Promise<Plan | undefined>}
 */
async function get({ summaries, contents }, id) {
  const [summary, content] = await Promise.all([answer(summaries.get(id)), answer(contents.get(id))]);
  return summary && content && { summary, content };
}

/**
 * @param {Stores} stores
 * @param {Plan} plan
 * @returns {Summary}
 */
function put({ summaries, contents }, { summary, content }) {
  contents.put(content, summary.id);
  summaries.put(summary);
  try {
    localStorage.setItem(HINT_KEY, "1");
  } catch {
    // Without the hint, a plan is restored a moment later.
  }
  return summary;
}

/**
 * @param {Stores} stores
 * @returns {Promise<Summary[]>}
 */
async function newestFirst({ summaries }) {
  return (await answer(summaries.getAll())).sort((a, b) => b.savedAt - a.savedAt);
}

/** @returns {boolean} */
export function expectsPlans() {
  try {
    return localStorage.getItem(HINT_KEY) !== null;
  } catch {
    return false;
  }
}

/** @returns {string} */
export function newId() {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

/** @returns {Promise<Summary[]>} */
export function listPlans() {
  return transact("readonly", newestFirst);
}

/**
 * @param {string | undefined} id
 * @returns {Promise<Plan | undefined>} that plan, or else the one saved last
 */
export function loadPlan(id) {
  return transact("readonly", async (stores) => {
    const wanted = id && (await get(stores, id));
    return wanted || get(stores, (await newestFirst(stores))[0]?.id ?? "");
  });
}

/**
 * Saves a plan whose summary has the revision that this tab last saw. If another tab has changed
 * it since, changed content is saved as a copy, and a mere change of view or settings not at all.
 * @param {Plan} plan
 * @param {boolean} changed whether the shop, its text or its schedule has changed
 * @returns {Promise<Summary>}
 */
export function savePlan({ summary, content }, changed) {
  return transact("readwrite", async (stores) => {
    /** @type {Summary | undefined} */
    const stored = await answer(stores.summaries.get(summary.id));
    if (!changed) return stored?.revision === summary.revision ? put(stores, { summary: stored, content }) : summary;
    const id = stored && stored.revision !== summary.revision ? newId() : summary.id;
    return put(stores, { summary: { ...summary, id, revision: summary.revision + 1, savedAt: Date.now() }, content });
  });
}

/**
 * @param {string} id
 * @param {(plan: Plan, stores: Stores) => void} change
 * @returns {Promise<Plan | undefined>} the plan as it was
 */
function withPlan(id, change) {
  return transact("readwrite", async (stores) => {
    const plan = await get(stores, id);
    if (plan) change(plan, stores);
    return plan;
  });
}

/**
 * @param {string} id
 * @param {string} title
 * @returns {Promise<unknown>}
 */
export function renamePlan(id, title) {
  return withPlan(id, ({ summary }, { summaries }) => summaries.put({ ...summary, title, revision: summary.revision + 1 }));
}

/**
 * @param {string} id
 * @returns {Promise<unknown>}
 */
export function duplicatePlan(id) {
  return withPlan(id, ({ summary, content }, stores) => {
    // Just older than its original, so that it is listed under it and never takes its place at a restart.
    put(stores, { summary: { ...summary, id: newId(), title: `${summary.title} (copy)`, savedAt: summary.savedAt - 1 }, content });
  });
}

/** @type {Plan[]} */
const deleted = [];

/**
 * @param {string} id
 * @returns {Promise<void>}
 */
export async function deletePlan(id) {
  const plan = await withPlan(id, (_, { summaries, contents }) => {
    summaries.delete(id);
    contents.delete(id);
  });
  if (plan) deleted.push(plan);
}

/** @returns {Promise<void>} */
export async function undoDelete() {
  await addPlans(deleted.slice(-1));
  deleted.pop();
}

/**
 * Never overwrites: a plan that is there already is skipped, or kept beside the other if they differ.
 * @param {Plan[]} plans
 * @returns {Promise<number>} how many were new
 */
function addPlans(plans) {
  return transact("readwrite", async (stores) => {
    let added = 0;
    for (const { summary, content } of plans) {
      const stored = await get(stores, summary.id);
      if (stored && stored.content.document === content.document && stored.content.text === content.text) continue;
      put(stores, { summary: { ...summary, id: stored ? newId() : summary.id }, content });
      added += 1;
    }
    return added;
  });
}

/** @returns {Promise<string>} */
export function exportPlans() {
  return transact("readonly", async (stores) => {
    const plans = await Promise.all((await newestFirst(stores)).map(({ id }) => get(stores, id)));
    return JSON.stringify({ format: BACKUP_FORMAT, version: 1, plans: plans.filter(Boolean) });
  });
}

/**
 * @param {Partial<Plan> | null} plan
 * @returns {boolean}
 */
function isPlan(plan) {
  const { id, title, detail, revision, savedAt } = plan?.summary ?? {};
  const { document, text } = plan?.content ?? {};
  const isCount = (/** @type {unknown} */ value) => Number.isSafeInteger(value) && Number(value) >= 0;
  const texts = [id, title, detail, document ?? text];
  return texts.every((value) => typeof value === "string") && id !== "" && isCount(revision) && isCount(savedAt);
}

/**
 * @param {File} file
 * @returns {Promise<number | string>} how many plans were added, or why the file was refused
 */
export async function importPlans(file) {
  const backup = await file.text().then(JSON.parse).catch(() => undefined);
  if (backup?.format !== BACKUP_FORMAT) return "This file was not made with “Export all”, or is damaged. To open one shop, use “Open file”.";
  if (backup.version > 1) return "These plans were exported by a newer version of Zeroslack. Reload the page and try again.";
  if (!Array.isArray(backup.plans) || !backup.plans.every(isPlan)) return "This file of plans is damaged, so nothing was imported. Export it again.";
  return addPlans(backup.plans);
}
