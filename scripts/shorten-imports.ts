// wasm-bindgen ends each import's name with a hash. Hashes do not compress, and each is downloaded twice.

import { readFileSync, writeFileSync } from "node:fs";

const IMPORT_SECTION = 2;
const FUNCTION = 0;

function leb128(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)];
}

/** Numbers those imports, in a module and in the script that supplies them. */
export function shortenImports(wasmFile: string, scriptFile: string): void {
  const wasm = readFileSync(wasmFile);
  let [at, script] = [8, readFileSync(scriptFile, "utf8")];
  const number = (): number => (wasm[at] < 128 ? wasm[at++] : (wasm[at++] & 127) + 128 * number());
  const bytes = (length: number): Buffer => wasm.subarray(at, (at += length));
  while (wasm[at++] !== IMPORT_SECTION) bytes(number());
  const start = at;
  number();
  const count = number();
  const section: number[] = leb128(count);
  for (let index = 0; index < count; index++) {
    const [module, name] = [bytes(number()), bytes(number()).toString()];
    if (wasm[at++] !== FUNCTION) throw new Error(`the import ${name} is no function`);
    const short = Buffer.from(name.startsWith("__wb") ? `$${index}` : name);
    script = script.split(new RegExp(`\\b${name}\\b`)).join(short.toString());
    section.push(...leb128(module.length), ...module, short.length, ...short, FUNCTION, ...leb128(number()));
  }
  writeFileSync(
    wasmFile,
    Buffer.concat([wasm.subarray(0, start), Buffer.from([...leb128(section.length), ...section]), wasm.subarray(at)]),
  );
  writeFileSync(scriptFile, script);
}
