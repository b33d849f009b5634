// Keeps experiments in IndexedDB, since a study's runs can outgrow localStorage. All values are text.

/** @type {Promise<IDBDatabase> | undefined} */
let opening;

/** @returns {Promise<IDBDatabase>} */
function database() {
  opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("zeroslack-experiments", 1);
    request.onupgradeneeded = () => {
      for (const store of ["runs", "shops", "drafts"]) request.result.createObjectStore(store);
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      request.result.onclose = () => (opening = undefined);
      resolve(request.result);
    };
  });
  return opening;
}

/**
 * @template Value
 * @param {string} store
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest<Value>} action
 * @returns {Promise<Value>} once it is committed
 */
async function transact(store, mode, action) {
  const transaction = (await database()).transaction(store, mode);
  const request = action(transaction.objectStore(store));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/**
 * @param {string} store
 * @param {string} [key] without it, all of them
 * @returns {Promise<string>} the values, joined
 */
export async function load(store, key) {
  return (await transact(store, "readonly", (values) => values.getAll(key))).join("");
}

/**
 * @param {string} store
 * @param {string} key
 * @param {string} [value] without it, the key is deleted
 * @returns {Promise<void>}
 */
export async function save(store, key, value) {
  if (value === undefined) await transact(store, "readwrite", (values) => values.delete(key));
  else await transact(store, "readwrite", (values) => values.put(value, key));
}
