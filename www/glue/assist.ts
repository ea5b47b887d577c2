// Completes names and underlines problems. It is no part of the first load: the editor fetches it when it first has the focus or a problem.
import {
  type CompletionContext,
  type CompletionResult,
  acceptCompletion,
  autocompletion,
  completionKeymap,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { NAME } from "./language";

export { setDiagnostics } from "@codemirror/lint";

/** The names of the last good program, one to a line. */
export interface Names {
  predicates: string;
  constants: string;
}

/** Offers constants inside brackets, and predicates outside. */
function complete(context: CompletionContext, names: Names): CompletionResult | null {
  const word = context.matchBefore(NAME);
  const from = word?.from ?? context.pos;
  const before = context.state.sliceDoc(context.state.doc.lineAt(from).from, from).replace(/"(\\.|[^"\\])*"/g, "");
  if ((!word && !context.explicit) || /["%]|\[[^\]]*$/.test(before)) return null;
  const inArguments = before.lastIndexOf("(") > before.lastIndexOf(")");
  if (inArguments && /^[\p{Lu}_]/u.test(word?.text ?? "")) return null;
  const labels = (inArguments ? names.constants : names.predicates).split("\n");
  return { from, options: labels.filter((label) => label && label !== word?.text).map((label) => ({ label })) };
}

/** Enter always starts a new line, and Tab takes a completion only while one is offered. */
export function completion(names: () => Names): Extension {
  return [
    autocompletion({ override: [(context) => complete(context, names())], icons: false, defaultKeymap: false }),
    keymap.of([{ key: "Tab", run: acceptCompletion }, ...completionKeymap.filter(({ key }) => key !== "Enter")]),
  ];
}
