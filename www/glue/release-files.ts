// Loads the code of the page's own release, and refuses that of any other.
import { ANY_STAMP, PAGE_MODULE, STAMP, WORKER_FILES, addressOf } from "./stamp";

/** The host has moved on to another release since the page was loaded. */
export class OtherReleaseError extends Error {}

async function fetchFile(path: string): Promise<Response> {
  const response = await fetch(addressOf(path));
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return response;
}

export async function loadScript(path: string): Promise<string> {
  const script = await (await fetchFile(path)).text();
  if (script.includes(STAMP)) return script;
  throw ANY_STAMP.test(script)
    ? new OtherReleaseError(`${path} is of another version`)
    : new Error(`${path} is damaged`);
}

export async function loadModule(path: string): Promise<WebAssembly.Module> {
  const response = await fetchFile(path);
  // Not every host knows this type, without which a browser does not compile as it downloads.
  const module = await (response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer()));
  if (WebAssembly.Module.customSections(module, STAMP).length > 0) return module;
  throw new OtherReleaseError(`${path} is of another version`);
}

/** Replaces what the browser's HTTP cache holds of the site's code. A reload alone may leave files of two releases there. */
export async function refreshHttpCache(): Promise<void> {
  const paths = ["boot.js", "glue.js", "page.js", "style.css", PAGE_MODULE, ...WORKER_FILES];
  await Promise.allSettled(paths.map(async (path) => (await fetch(addressOf(path), { cache: "reload" })).blob()));
}
