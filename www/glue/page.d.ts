// The script that wasm-bindgen writes for the page.
export default function start(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
