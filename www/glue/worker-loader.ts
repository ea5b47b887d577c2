// The worker's entry: it gives the WebAssembly its layout library, and starts it.
import { placeInLayers } from "./layers";

/** Which of the two workers this starts. */
declare const WORKER: string;
declare function importScripts(path: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

Object.assign(globalThis, { placeInLayers });

importScripts(`./${WORKER}.js`);
wasm_bindgen({ module_or_path: `./${WORKER}_bg.wasm` }).catch(reportError);
