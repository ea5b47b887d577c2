// The worker's entry: it gives the WebAssembly its layout library, and starts it.
import { placeInLayers } from "./layers";

declare function importScripts(path: string): void;
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

Object.assign(globalThis, { placeInLayers });
const name = location.search === "?whole" ? "whole" : "worker";
importScripts(`./${name}.js`);
wasm_bindgen({ module_or_path: `./${name}_bg.wasm` }).catch(reportError);
