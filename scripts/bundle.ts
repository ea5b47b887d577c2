// Trunk's last step: bundles the glue and the styles into the site, and writes a service worker that
// knows every file of this release.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import subsetFont from "subset-font";

const site: string = process.env.TRUNK_STAGING_DIR ?? "dist";
const common: BuildOptions = { bundle: true, minify: true, outdir: site, target: "es2022" };

buildSync({
  ...common,
  entryPoints: { glue: "www/glue/index.ts", boot: "www/glue/boot.ts", style: "www/styles/index.css" },
  format: "esm",
  splitting: true,
  chunkNames: "[name]",
  external: ["./page.js", "*.woff2"],
});

buildSync({ ...common, entryPoints: { worker_loader: "www/glue/worker-loader.ts" } });

// The fonts, cut down to ASCII. The system's fonts fill in the rest.
async function font(name: string, source: string, variationAxes?: object): Promise<void> {
  const kept = String.fromCodePoint(...Array(128).keys()) + "–…“”’äöüßéèëçñûî";
  const options = { targetFormat: "woff2", keepFeatures: [], noHinting: true, variationAxes };
  writeFileSync(join(site, name), await subsetFont(readFileSync(join("node_modules", source)), kept, options));
}
await font("text.woff2", "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2", {
  wght: { min: 400, max: 600 },
});
await font("mono.woff2", "@fontsource/jetbrains-mono/files/jetbrains-mono-latin-400-normal.woff2");

const files: string[] = readdirSync(site, { recursive: true, encoding: "utf8" })
  .filter((file) => statSync(join(site, file)).isFile() && file !== "offline.js")
  .toSorted();
const hash = createHash("sha256");
for (const file of files) hash.update(file).update(readFileSync(join(site, file)));

// These are no part of the first load. Code is fetched later, so it must prove that it is of this release.
const isLate = (file: string): boolean => /^(assist|qr|lessons.*\.md$)/.test(file);
const integrity = (file: string): string =>
  `sha256-${createHash("sha256")
    .update(readFileSync(join(site, file)))
    .digest("base64")}`;
buildSync({
  ...common,
  entryPoints: { offline: "www/service-worker/offline.ts" },
  define: {
    RELEASE: JSON.stringify(hash.digest("hex").slice(0, 16)),
    LATE: JSON.stringify(
      Object.fromEntries(
        files
          .filter(isLate)
          .map((file) => [file.replaceAll(sep, "/"), file.startsWith("lessons") ? "" : integrity(file)]),
      ),
    ),
    FILES: JSON.stringify(files.filter((file) => !isLate(file)).map((file) => file.replaceAll(sep, "/"))),
  },
});
