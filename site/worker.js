// Starts a wasm module in this worker and hands it every later message, in order.
// The first message says which module; for solving it is the page's own, already compiled.
// Tabs of earlier releases load this file too, so that message must keep its fields.

/** @typedef {{ script: string, module: WebAssembly.Module | string }} Start */
/** @type {Promise<(message: unknown) => void> | undefined} */
let started;

/** @param {Start} start */
async function load({ script, module }) {
  const exports = await import(script);
  await exports.default({ module_or_path: module });
  return exports.handle_message;
}

self.onmessage = ({ data }) => {
  // A rejected promise would not reach the page, where a reported error does.
  if (started) started.then((handle) => handle(data)).catch(reportError);
  else (started = load(data)).catch(reportError);
};
