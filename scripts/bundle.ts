// Trunk's last step. It adds to the site the scripts, styles and fonts of www/, the licence notices, and a service
// worker that lists every file of the release.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import { licenceNotices } from "./licences";

const SITE = process.env.TRUNK_STAGING_DIR ?? "dist";
const SERVICE_WORKER = "offline";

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

const pageInputs = bundle({
  entryPoints: { glue: "www/glue/index.ts", boot: "www/glue/boot.ts", style: "www/styles/index.css" },
  format: "esm",
  external: ["./page.js"],
  loader: { ".woff2": "file" },
  assetNames: "[name]",
});
const workerInputs = bundle({ entryPoints: { worker_loader: "www/glue/worker-loader.ts" } });

// The byte order mark tells a browser that this is UTF-8, which many hosts do not.
writeFileSync(join(SITE, "licences.txt"), "\uFEFF" + licenceNotices([...pageInputs, ...workerInputs]));

const files = listFiles().filter((path) => path !== `${SERVICE_WORKER}.js`);
bundle({
  entryPoints: { [SERVICE_WORKER]: "www/service-worker/offline.ts" },
  define: { RELEASE: JSON.stringify(hashFiles(files)), FILES: JSON.stringify(files) },
});
