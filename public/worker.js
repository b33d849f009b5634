// Every Web Worker: loads the wasm module that it is named after, and answers each message in turn.

/** @type {Promise<(request: Uint8Array) => Uint8Array>} */
const loading = import(`./${self.name}.js`).then(async (module) => {
  await module.default();
  postMessage("Ready");
  return module.answer;
});

/** @param {unknown} error */
function reportFailure(error) {
  postMessage({ Failed: String(error) });
}

loading.catch(reportFailure);

// Listening starts before the module has loaded, or early messages would be lost.
self.onmessage = (/** @type {MessageEvent<Uint8Array>} */ { data }) => {
  loading
    .then((answer) => {
      const reply = answer(data);
      postMessage(reply, { transfer: [reply.buffer] });
    })
    .catch(reportFailure);
};
