// Collects the licence notices of all that the site contains: crates, Rust's standard library, npm packages and fonts.
// The texts are the packages' licence files. A package whose licence is missing or unknown fails the build.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** The SPDX identifiers of the licences whose terms these notices meet. Read a licence before you add it. */
const KNOWN_LICENCES = new Set([
  "0BSD",
  "Apache-2.0",
  "Bitstream-Vera",
  "BSD-2-Clause",
  "BSD-3-Clause",
  "BSL-1.0",
  "ISC",
  "MIT",
  "MPL-2.0",
  "OFL-1.1",
  "Unicode-3.0",
  "Unlicense",
  "Zlib",
]);
const LICENCE_FILE = /^(licen[cs]e|unlicense|copying|copyright|notice)/i;
const WASM = "wasm32-unknown-unknown";
const RULE = "=".repeat(100);

export interface Package {
  /** Its name and version. */
  title: string;
  /** An SPDX expression, such as `MIT OR Apache-2.0`. */
  licence: string | undefined;
  authors: string[];
  /** Where its source can be had. */
  source: string | undefined;
  /** The contents of its licence files. */
  texts: string[];
}

/** The fields that are used here of a package in the output of `cargo metadata`. */
interface CargoPackage {
  name: string;
  version: string;
  license: string | null;
  authors: string[];
  repository: string | null;
  manifest_path: string;
}

function readLicenceFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => entry.name)
    .toSorted()
    .map((name) => readFileSync(join(folder, name), "utf8"));
}

function runCargo(command: string, options: string[]): string {
  const features = ["--no-default-features", "--features=page,worker"];
  return execFileSync("cargo", [command, "--locked", ...features, ...options], { encoding: "utf8", maxBuffer: 1e8 });
}

/** The crates that are linked into the page or the worker, Wherefore among them. */
function listCrates(): Package[] {
  // `metadata` has the details. Only `tree` can leave out macros, build scripts, and what they alone depend on.
  const tree = runCargo("tree", [`--target=${WASM}`, "--edges=normal,no-proc-macro", "--prefix=none", "--color=never"]);
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  const metadata = runCargo("metadata", [`--filter-platform=${WASM}`, "--format-version=1"]);
  const crates: CargoPackage[] = JSON.parse(metadata).packages;
  return crates
    .filter((crate) => linked.has(`${crate.name} v${crate.version}`))
    .map((crate) => ({
      title: `${crate.name} ${crate.version}`,
      licence: crate.license ?? undefined,
      authors: crate.authors,
      source: crate.repository ?? undefined,
      texts: readLicenceFiles(dirname(crate.manifest_path)),
    }));
}

/** The npm packages that these files belong to. The fonts come as npm packages too. */
function listNpmPackages(bundledFiles: string[]): Package[] {
  const folders = new Set(bundledFiles.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...folders].toSorted().map((folder) => {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return {
      title: `${manifest.name} ${manifest.version}`,
      licence: manifest.license,
      authors: manifest.author ? [manifest.author.name ?? manifest.author] : [],
      source: manifest.repository?.url ?? manifest.repository,
      texts: readLicenceFiles(folder),
    };
  });
}

/** The MIT licence, without a copyright line. */
function readMitTerms(): string {
  const text = readFileSync("LICENSE-MIT", "utf8");
  return text.slice(text.indexOf("Permission is hereby granted"));
}

/** Cargo does not list the standard library, and not every toolchain has its notices. So they are kept beside this file. */
function describeStandardLibrary(): Package {
  return {
    title: "Rust's standard library",
    licence: "(MIT OR Apache-2.0) AND Unicode-3.0",
    authors: [],
    source: "https://github.com/rust-lang/rust",
    texts: [readFileSync("scripts/rust-std-notices.txt", "utf8")],
  };
}

/** The worker holds this font, to embed it in PDF files. */
function describePdfFont(): Package {
  return {
    title: "DejaVu Sans Mono 2.37",
    licence: "Bitstream-Vera",
    authors: [],
    source: "https://dejavu-fonts.github.io",
    texts: readLicenceFiles("src/render/drawing/pdf"),
  };
}

/** The texts to print for a package. Throws if its terms cannot be met. */
function licenceTexts({ title, licence, authors, source, texts }: Package): string[] {
  if (!licence) throw new Error(`${title} names no licence`);
  const words: string[] = licence.match(/[^\s()/]+/g) ?? [];
  const unknown = words.find((word) => word !== "AND" && word !== "OR" && !KNOWN_LICENCES.has(word));
  if (unknown) throw new Error(`${title} is under ${unknown}, which scripts/licences.ts does not know`);
  if (words.includes("MPL-2.0") && !source) throw new Error(`${title} is under MPL-2.0, and names no source`);
  if (texts.length > 0) return texts;
  // Crates that share a repository are often published without its licence file.
  if (!words.includes("MIT") || words.includes("AND")) throw new Error(`${title} has no licence file`);
  const holders = authors.join(", ") || `the authors of ${title}`;
  return [`MIT License\n\nCopyright (c) ${holders}\n\n${readMitTerms()}`];
}

/** Lists the packages, and then their licence texts. A text that several share is printed once. */
export function formatNotices(packages: Package[]): string {
  const sections = new Map<string, { text: string; titles: Set<string> }>();
  for (const dependency of packages) {
    for (const text of licenceTexts(dependency)) {
      const key = text.replace(/\s+/g, " ").trim();
      const section = sections.get(key) ?? { text, titles: new Set() };
      section.titles.add(dependency.title);
      sections.set(key, section);
    }
  }
  return [
    "Licences",
    "This site contains the software and fonts below, each listed with its licence and the address of its source code.\n" +
      "Those under the Mozilla Public License (MPL-2.0) are unchanged, and their source is available there on its terms.\n" +
      "The copyright notices and the texts of the licences follow the list.",
    packages.map(({ title, licence, source }) => `${title} (${licence}) ${source ?? ""}`.trimEnd()).join("\n"),
    ...[...sections.values()].map(
      ({ text, titles }) => `${RULE}\n${[...titles].join("\n")}\n${RULE}\n\n${text.replaceAll("\r", "").trimEnd()}`,
    ),
  ].join("\n\n");
}

/** The notices for a site into which esbuild has bundled these files. */
export function licenceNotices(bundledFiles: string[]): string {
  const packages = [...listCrates(), describeStandardLibrary(), describePdfFont(), ...listNpmPackages(bundledFiles)];
  return formatNotices(packages) + "\n";
}
