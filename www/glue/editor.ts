// CodeMirror, behind the few calls that src/ui/editor.rs makes.

import { history, historyKeymap, insertNewline, standardKeymap, toggleLineComment } from "@codemirror/commands";

import type { Diagnostic } from "@codemirror/lint";
import { ChangeSet, Compartment, EditorState, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { StyleModule } from "style-mod";
import type * as Assist from "./assist";
import { datalog } from "./language";
import { type Outline, setOutline, statementAt, statements, statementsIn } from "./statements";

interface Mark {
  from: number;
  to: number;
  severity: "Error" | "Warning";
  message: string;
  hint: string;
}

export interface Editor {
  setText(text: string, readOnly: boolean): void;
  setOutline(
    first: number,
    spans: Uint32Array,
    idOf: (index: number) => string,
    predicates: string,
    constants: string,
  ): void;
  setStates(states: Uint8Array): void;
  replace(from: number, to: number, text: string): void;
  setMarks(marks: Mark[]): void;
  showStatement(index: number): void;
  goTo(offset: number): void;
}

// CodeMirror writes a <style> element, which the content security policy forbids. A constructed sheet is allowed.
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [sheet];
StyleModule.mount = (_root, modules) =>
  sheet.replaceSync(
    [modules]
      .flat()
      .map((module) => module.getRules())
      .join("\n"),
  );

function diagnostic({ from, to, severity, message, hint }: Mark): Diagnostic {
  return { from, to, severity: severity === "Error" ? "error" : "warning", message: `${message}\n${hint}` };
}

/**
 * Drawing a long text takes longer than explaining it. So the editor stays blank for a moment, in
 * which the first answer is painted, and the calls that arrive meanwhile wait.
 */
function unhurried(editor: Editor): Editor {
  const [LONG_TEXT, MOMENT] = [10_000, 120];
  let waiting: (() => void)[] | null = null;
  const inTurn =
    <Given extends unknown[]>(call: (...given: Given) => void) =>
    (...given: Given): void =>
      waiting ? void waiting.push(() => call(...given)) : call(...given);
  return {
    setText(text, readOnly) {
      if (text.length > LONG_TEXT && !waiting) {
        editor.setText("", true);
        const calls: (() => void)[] = (waiting = []);
        setTimeout(() => {
          waiting = null;
          for (const call of calls) call();
        }, MOMENT);
      }
      inTurn(editor.setText)(text, readOnly);
    },
    setOutline: inTurn(editor.setOutline),
    setStates: inTurn(editor.setStates),
    replace: inTurn(editor.replace),
    setMarks: inTurn(editor.setMarks),
    showStatement: inTurn(editor.showStatement),
    goTo: inTurn(editor.goTo),
  };
}

export function createEditor(
  parent: Element,
  onEdit: (text: string) => void,
  onCursor: (index: number) => void,
  onSwitch: (index: number, lock: boolean) => void,
): Editor {
  let names: Assist.Names = { predicates: "", constants: "" };
  const atCursor = (state: EditorState): number =>
    statementsIn(state, state.selection.main.head, state.selection.main.head, 2).at(-1)?.index ?? -1;
  const switchAtCursor = (view: EditorView, lock: boolean): boolean => (onSwitch(atCursor(view.state), lock), true);
  const keys = [
    { key: "Alt-o", run: (view: EditorView) => switchAtCursor(view, false) },
    { key: "Alt-l", run: (view: EditorView) => switchAtCursor(view, true) },
    { key: "Enter", run: insertNewline },
    { key: "Mod-/", run: toggleLineComment },
    ...standardKeymap.filter(({ key }) => key !== "Enter"),
    ...historyKeymap,
  ];
  /** What starts afresh with each document. */
  const ofDocument = new Compartment();
  const completing = new Compartment();
  const extensions = [
    lineNumbers(),
    datalog,
    statements(onSwitch),
    ofDocument.of(history()),
    completing.of([]),
    keymap.of(keys),
    placeholder("rain.\nwet(lawn) :- rain."),
    // Left to the browser, replacing a selection makes inline styles, which the policy forbids, and many lines take minutes.
    EditorView.domEventHandlers({
      beforeinput({ inputType, data }, view) {
        const isPlain = view.state.readOnly || (view.state.selection.main.empty && !data?.includes("\n"));
        if (inputType !== "insertText" || !data || isPlain) return false;
        view.dispatch(view.state.replaceSelection(data), { userEvent: "input", scrollIntoView: true });
        return true;
      },
    }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Rules and facts", tabindex: "0" }),
    EditorView.updateListener.of((update) => {
      if (update.transactions.some((transaction) => transaction.isUserEvent("open"))) return;
      if (update.docChanged) onEdit(update.state.doc.toString());
      if (update.selectionSet) onCursor(update.docChanged ? -1 : atCursor(update.state));
    }),
  ];
  const view = new EditorView({ parent, extensions });
  let assist: typeof Assist | undefined;
  // Offline before it was fetched, the editor does without, and the problems are still listed below it.
  const fetchAssist = (): Promise<void> =>
    import("./assist").then(
      (fetched) => {
        if (!assist) view.dispatch({ effects: completing.reconfigure(fetched.completion(() => names)) });
        assist = fetched;
      },
      () => {},
    );
  view.contentDOM.addEventListener("focus", fetchAssist, { once: true });
  /** The marks that wait for it. */
  let unshown: Mark[] | undefined;

  // Each dispatch makes the browser lay the page out, so all that arrives within a frame goes in one.
  let pending: { doc: Text; outline: Partial<Outline>; marks?: Mark[] } | null = null;
  const flush = (): void => {
    const { state } = view;
    // Offsets into a text that has since changed mean nothing, and newer ones are on their way.
    if (pending?.doc === state.doc) {
      const marks = pending.marks?.filter(({ to }) => to <= state.doc.length).map(diagnostic);
      view.dispatch(
        { effects: setOutline.of(pending.outline) },
        marks && assist ? assist.setDiagnostics(state, marks) : {},
      );
    }
    pending = null;
  };
  const next = (): NonNullable<typeof pending> => {
    if (!pending) requestAnimationFrame(flush);
    return (pending = pending?.doc === view.state.doc ? pending : { doc: view.state.doc, outline: {} });
  };

  return unhurried({
    // A new state would make the editor forget its measurements, and draw everything twice.
    setText(insert, readOnly) {
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert },
        selection: { anchor: 0 },
        effects: [ofDocument.reconfigure([]), setOutline.of({ spans: new Uint32Array() })],
        userEvent: "open",
      });
      view.dispatch({ effects: ofDocument.reconfigure([history(), EditorState.readOnly.of(readOnly)]) });
      view.scrollDOM.scrollTop = 0;
    },
    setOutline(first, spans, idOf, predicates, constants) {
      names = { predicates, constants };
      if ((spans.at(-1) ?? 0) > view.state.doc.length) return;
      Object.assign(next().outline, { first, spans, idOf, edits: ChangeSet.empty(view.state.doc.length).desc });
    },
    replace(from, to, insert) {
      if (to <= view.state.doc.length && !view.state.readOnly)
        view.dispatch({ changes: { from, to, insert }, userEvent: "input" });
    },
    setStates: (states) => void (next().outline.states = states),
    setMarks(marks) {
      const { doc } = view.state;
      next().marks = unshown = marks;
      if (!assist && marks.length > 0)
        void fetchAssist().then(() => view.state.doc === doc && (next().marks = unshown));
    },
    showStatement(index) {
      // Scrolling the editor alone, since scrollIntoView would move the whole page on a phone.
      const scroller = view.scrollDOM;
      requestAnimationFrame(() => {
        const statement = statementAt(view.state, index);
        if (!statement || view.hasFocus) return;
        const [{ top, bottom }, height] = [view.lineBlockAt(statement.from), scroller.clientHeight];
        if (top < scroller.scrollTop || bottom > scroller.scrollTop + height) scroller.scrollTop = top - height / 3;
      });
    },
    goTo(offset) {
      view.dispatch({ selection: { anchor: Math.min(offset, view.state.doc.length) }, scrollIntoView: true });
      view.focus();
    },
  });
}
