// Colours and completion for the rule language. Errors come from the real parser, in the worker.
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/u;
const TOKENS: [RegExp, string][] = [
  [/^%.*/, "comment"],
  [/^\[[^[\]]*\]?/, "labelName"],
  [/^("(\\.|[^"\\])*"?|[“”„][^“”]*[“”]?)/, "string"],
  [/^(:-|<-|->|\?-|::|[←→∧])/, "operator"],
  [/^-?\d+(\.\d+)?([eE][+-]?\d+)?/, "number"],
];

function token(stream: StringStream, state: { inArguments: boolean }): string | null {
  for (const [pattern, name] of TOKENS) if (stream.match(pattern)) return name;
  if (stream.match(NAME)) {
    if (!state.inArguments) return "typeName";
    return /^[\p{Lu}\p{Lt}_]/u.test(stream.current()) ? "variableName" : null;
  }
  const sign = stream.next() ?? "";
  if ("().".includes(sign)) state.inArguments = sign === "(";
  return null;
}

export const datalog: Extension = [
  StreamLanguage.define({
    startState: () => ({ inArguments: false }),
    token,
    languageData: { commentTokens: { line: "%" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "tok-comment" },
      { tag: tags.labelName, class: "tok-label" },
      { tag: [tags.string, tags.number], class: "tok-value" },
      { tag: tags.operator, class: "tok-arrow" },
      { tag: tags.typeName, class: "tok-predicate" },
      { tag: tags.variableName, class: "tok-variable" },
    ]),
  ),
];

/** The names of the last good program, one to a line. */
export interface Names {
  predicates: string;
  constants: string;
}

/** Offers constants inside brackets, and predicates outside. */
export function complete(context: CompletionContext, names: Names): CompletionResult | null {
  const word = context.matchBefore(NAME);
  const from = word?.from ?? context.pos;
  const before = context.state.sliceDoc(context.state.doc.lineAt(from).from, from).replace(/"(\\.|[^"\\])*"/g, "");
  if ((!word && !context.explicit) || /["%]|\[[^\]]*$/.test(before)) return null;
  const inArguments = before.lastIndexOf("(") > before.lastIndexOf(")");
  if (inArguments && /^[\p{Lu}_]/u.test(word?.text ?? "")) return null;
  const labels = (inArguments ? names.constants : names.predicates).split("\n");
  return { from, options: labels.filter((label) => label && label !== word?.text).map((label) => ({ label })) };
}
