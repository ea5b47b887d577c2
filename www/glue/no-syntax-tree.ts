// Stands in for @codemirror/language and @lezer/common, which the editor's commands import for languages
// that have a syntax tree. Ours has none, and they would add 13 kB to the download.

import { Facet } from "@codemirror/state";

const INDENT = "  ";

export const indentUnit: Facet<string, string> = Facet.define({ combine: () => INDENT });
export const getIndentUnit = (): number => INDENT.length;
export const indentString = (_state: unknown, columns: number): string => " ".repeat(columns);

/** Only commands that the editor has no key for need these. */
function absent(): never {
  throw new Error("the editor has no syntax tree");
}

export {
  absent as IndentContext,
  absent as NodeProp,
  absent as getIndentation,
  absent as matchBrackets,
  absent as syntaxTree,
};
