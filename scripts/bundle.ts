// Trunk's last step. It adds to the site the scripts, styles and fonts of www/, the manual, the licence notices, and
// a service worker that lists every file of the release. Each file that holds code gets the release's stamp.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import { ANY_STAMP, STAMP as BLANK_STAMP } from "../www/glue/stamp";
import { licenceNotices } from "./licences";
import { manualPages } from "./manual";

const SITE = process.env.TRUNK_STAGING_DIR ?? "dist";
const SERVICE_WORKER = "offline";

/** What is appended to a file of each type to stamp it. None is a comment, which a host might strip. */
const STAMP_SUFFIXES: Record<string, string> = {
  ".js": `;globalThis.release="${BLANK_STAMP}";\n`,
  ".css": `:root{--release:"${BLANK_STAMP}"}\n`,
  // An empty custom section: its id, its size, the length of its name, and the name.
  ".wasm": String.fromCharCode(0, BLANK_STAMP.length + 1, BLANK_STAMP.length) + BLANK_STAMP,
  // It has a stamp in its head.
  ".html": "",
};

/** Bundles into the site, and returns the paths of the files that went in. */
function bundle(options: BuildOptions): string[] {
  const common = { bundle: true, minify: true, outdir: SITE, target: "es2022" };
  return Object.keys(buildSync({ ...common, ...options, metafile: true }).metafile.inputs);
}

/** The paths of the site's files, as in a URL. */
function listFiles(): string[] {
  return readdirSync(SITE, { recursive: true, encoding: "utf8" })
    .filter((path) => statSync(join(SITE, path)).isFile())
    .map((path) => path.replaceAll(sep, "/"))
    .toSorted();
}

function hashFiles(paths: string[]): string {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(path).update(readFileSync(join(SITE, path)));
  return hash.digest("hex").slice(0, 16);
}

function stampFile(path: string, stamp: string): void {
  // This encoding keeps every byte.
  const content = readFileSync(join(SITE, path), "latin1");
  const stamped = ANY_STAMP.test(content) ? content : content + STAMP_SUFFIXES[extname(path)];
  writeFileSync(join(SITE, path), stamped.replaceAll(new RegExp(ANY_STAMP, "g"), stamp), "latin1");
}

const pageInputs = bundle({
  entryPoints: { glue: "www/glue/index.ts", style: "www/styles/index.css", manual: "www/styles/manual.css" },
  format: "esm",
  loader: { ".woff2": "file" },
  assetNames: "[name]",
});
const scriptInputs = bundle({
  entryPoints: { boot: "www/glue/boot.ts", worker_loader: "www/glue/worker-loader.ts", manual: "www/glue/manual.ts" },
});

mkdirSync(join(SITE, "manual"), { recursive: true });
for (const [name, html] of manualPages()) writeFileSync(join(SITE, "manual", name), html);

// The byte order mark tells a browser that this is UTF-8, which many hosts do not.
writeFileSync(join(SITE, "licences.txt"), "\uFEFF" + licenceNotices([...pageInputs, ...scriptInputs]));

const allFiles = listFiles().filter((path) => path !== `${SERVICE_WORKER}.js`);
const files = allFiles.filter((path) => !path.startsWith("lessons/"));
const stampedFiles = files.filter((path) => extname(path) in STAMP_SUFFIXES);
bundle({
  entryPoints: { [SERVICE_WORKER]: "www/service-worker/offline.ts" },
  define: { FILES: JSON.stringify(files), STAMPED_FILES: JSON.stringify(stampedFiles) },
});

// The hash is taken with blank stamps, so that it is the same however often this runs.
for (const path of stampedFiles) stampFile(path, BLANK_STAMP);
const stamp = BLANK_STAMP.replace(/0+$/, hashFiles(listFiles()));
for (const path of [...stampedFiles, `${SERVICE_WORKER}.js`]) stampFile(path, stamp);
