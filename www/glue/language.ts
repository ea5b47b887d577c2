// Syntax highlighting for the rule languages, by one regular expression over the lines in view.
// It only colours. Errors come from the real parser, in the worker.

import { EditorState, type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/u;
/** No token spans two lines. A group named `kind` gets the class `tok-kind`, and a token in no group stays plain. */
const TOKEN = new RegExp(
  [
    /<[a-z]+:[^\s<>]*>/,
    /(?<comment>%.*|^\s*#.*|(?<=^|\s)\/\/(?: \D.*|\p{L}.*|$))/u,
    /(?<label>\[[^[\]]*\]?)/,
    /(?<value>"(?:\\.|[^"\\])*"?|[“”„][^“”]*[“”]?|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)/,
    /(?<arrow>^[.@][a-z]+|:-|<-|->|\?-|::|[←→∧∃¬∀⊑≡⊓⊔∘]|(?:not|exists)(?= +\p{L}))/u,
    /\p{XID_Continue}*:\p{XID_Continue}[\p{XID_Continue}-]*/u,
    /(?<variable>\?\p{XID_Continue}+)/u,
    NAME,
    /[().]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);
/** The rest of a longer line stays plain. */
const MAX_HIGHLIGHTED_LENGTH = 5000;
const CAPITALISED_NAME = /^[\p{Lu}_][^:]*$/u;
const decorationByKind: Record<string, Decoration> = {};

/** A capitalised name is a variable only as an argument. Elsewhere it may be a class or a predicate. */
function highlight({ state, viewport }: EditorView): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  let inArguments = false;
  for (let lineStart = viewport.from; lineStart < viewport.to; lineStart = state.doc.lineAt(lineStart).to + 1) {
    const line = state.doc.lineAt(lineStart).text.slice(0, MAX_HIGHLIGHTED_LENGTH);
    for (const { 0: token, index: start, groups = {} } of line.matchAll(TOKEN)) {
      const end = start + token.length;
      let kind = Object.keys(groups).find((name) => groups[name]);
      if ("().".includes(token)) inArguments = token === "(";
      else if (inArguments && CAPITALISED_NAME.test(token) && line[end] !== "(") kind = "variable";
      if (!kind) continue;
      decorationByKind[kind] ??= Decoration.mark({ class: `tok-${kind}` });
      builder.add(lineStart + start, lineStart + end, decorationByKind[kind]);
    }
  }
  return builder.finish();
}

export const datalog: Extension = [
  EditorView.decorations.of(highlight),
  EditorState.languageData.of(() => [{ commentTokens: { line: "%" } }]),
];
