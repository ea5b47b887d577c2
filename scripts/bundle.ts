// Trunk's last step: bundles the glue and the styles into the site, and writes a service worker that
// knows every file of this release.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";

const site: string = process.env.TRUNK_STAGING_DIR ?? "dist";
const common: BuildOptions = { bundle: true, minify: true, outdir: site, target: "es2022" };

buildSync({
  ...common,
  entryPoints: { glue: "www/glue/index.ts", boot: "www/glue/boot.ts", style: "www/styles/index.css" },
  format: "esm",
  external: ["./page.js"],
  loader: { ".woff2": "file" },
  assetNames: "[name]",
});
// wasm-bindgen's own scripts, minified in place.
buildSync({ ...common, bundle: false, allowOverwrite: true, entryPoints: [join(site, "page.js"), join(site, "worker.js")] });

const files: string[] = readdirSync(site, { recursive: true, encoding: "utf8" })
  .filter((file) => statSync(join(site, file)).isFile() && file !== "offline.js")
  .toSorted();
const hash = createHash("sha256");
for (const file of files) hash.update(file).update(readFileSync(join(site, file)));

buildSync({
  ...common,
  entryPoints: { offline: "www/service-worker/offline.ts" },
  define: {
    RELEASE: JSON.stringify(hash.digest("hex").slice(0, 16)),
    FILES: JSON.stringify(files.map((file) => file.replaceAll(sep, "/"))),
  },
});
