// The end of the Web Worker's script, after what wasm-bindgen writes. The page's first message is the compiled WebAssembly.
// `reportError` fires the worker's `error` event; of an unhandled rejection, the page would never hear.
export type {};
declare const wasm_bindgen: (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>;

// If a page of an early release runs this file alone, it fails here, and does not wait for a module.
const start = wasm_bindgen;
addEventListener("message", ({ data }) => start({ module_or_path: data }).catch(reportError), { once: true });
addEventListener("messageerror", () => reportError(new Error("a message from the page could not be read")));
