// The stamp by which the files of one release know each other. scripts/bundle.ts puts it into all that hold code.

/** This release's stamp. The build replaces the zeros with a hash of the site. */
export const STAMP = "wherefore-release-0000000000000000";
/** The stamp of any release. */
export const ANY_STAMP = /wherefore-release-[0-9a-f]{16}/;

export const PAGE_MODULE = "page_bg.wasm";
export const WORKER_MODULE = "worker_bg.wasm";
/** One after the other, these make the Web Worker's script. */
export const WORKER_SCRIPTS = ["worker.js", "worker_loader.js"];
export const WORKER_FILES = [...WORKER_SCRIPTS, WORKER_MODULE];

/** The address of a file of the site. Those that the page's own code loads name their release, for the caches' sake. */
export function addressOf(path: string): string {
  if (path === PAGE_MODULE || WORKER_FILES.includes(path)) return `./${path}?release=${STAMP}`;
  // Some hosts redirect index.html to its folder, and a redirected response may not answer a navigation.
  return path === "index.html" ? "./" : `./${path}`;
}
