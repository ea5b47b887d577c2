// The worker's entry: it fetches the WebAssembly, and starts it.
export type {};
declare function importScripts(path: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

importScripts("./worker.js");
wasm_bindgen({ module_or_path: "./worker_bg.wasm" }).catch(reportError);
