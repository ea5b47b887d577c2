// The worker's entry: it gives the WebAssembly its layout library, and starts it.
import { placeInLayers } from "./layers";

declare function importScripts(path: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

Object.assign(globalThis, { placeInLayers });

importScripts("./worker.js");
wasm_bindgen({ module_or_path: "./worker_bg.wasm" }).catch(reportError);
