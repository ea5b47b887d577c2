// The Web Worker's entry point: it fetches the WebAssembly, and starts it. Trunk can write such a loader, but its one
// leaves a failure as an unhandled rejection, which the page never hears of. `reportError` fires the worker's `error` event.
export type {};
declare function importScripts(path: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

importScripts("./worker.js");
wasm_bindgen({ module_or_path: "./worker_bg.wasm" }).catch(reportError);
