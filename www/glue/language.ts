// Colours for the rule language. Errors come from the real parser, in the worker.

import { EditorState, type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/u;
/** No token spans two lines. Each group's name is a class in the style sheet. */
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
const LONGEST_COLOURED = 5000;
const MARKS: Record<string, Decoration> = {};

function colour({ state, viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  let inArguments = false;
  for (let at = viewport.from; at < viewport.to; at = state.doc.lineAt(at).to + 1) {
    for (const { 0: text, index, input, groups = {} } of state.doc
      .lineAt(at)
      .text.slice(0, LONGEST_COLOURED)
      .matchAll(TOKEN)) {
      let kind = Object.keys(groups).find((name) => groups[name]);
      if ("().".includes(text)) inArguments = text === "(";
      else if (inArguments && /^[\p{Lu}_][^:]*$/u.test(text) && input[index + text.length] !== "(") kind = "variable";
      if (kind)
        marks.add(at + index, at + index + text.length, (MARKS[kind] ??= Decoration.mark({ class: `tok-${kind}` })));
    }
  }
  return marks.finish();
}

export const datalog: Extension = [
  EditorView.decorations.of(colour),
  EditorState.languageData.of(() => [{ commentTokens: { line: "%" } }]),
];
