// CodeMirror, behind the few calls that src/ui/source/editor.rs makes. All offsets count UTF-16 units.
import { insertNewline, standardKeymap, toggleLineComment } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { ChangeSet, Compartment, EditorState, type Extension, type Text, type Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { StyleModule } from "style-mod";
import { type Names, completion } from "./completion";
import { datalog, textbook } from "./language";
import {
  type OnSwitch,
  type Outline,
  type Switch,
  changesText,
  setOutline,
  statementAt,
  statementAtCursor,
  statements,
} from "./statements";

/** An error or a warning, as src/worker/protocol.rs has it. */
interface Mark {
  from: number;
  to: number;
  severity: "Error" | "Warning";
  message: string;
  hint: string;
}

/** Drawing a longer text takes more time than explaining it. */
const MAX_PROMPT_TEXT_LENGTH = 10_000;
/** For this long the editor stays blank before it draws such a text, so that the first answer is painted first. */
const LONG_TEXT_DELAY_MS = 120;
/** Marks a change that the page has made, and need not be told of. */
const FROM_PAGE = "page";
/** A longer pause ends a run of keys. */
const MAX_PAUSE_IN_RUN_MS = 500;

// CodeMirror writes a <style> element, which the content security policy forbids. A constructed style sheet is allowed.
const styleSheet = new CSSStyleSheet();
document.adoptedStyleSheets = [styleSheet];
StyleModule.mount = (_root, modules) => {
  const rules = [modules].flat().map((module) => module.getRules());
  styleSheet.replaceSync(rules.join("\n"));
};

/** Left to the browser, replacing a selection makes inline styles, which the policy forbids, and many lines take minutes. */
const insertWithoutBrowser: Extension = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.readOnly) return false;
    if (view.state.selection.main.empty && !data.includes("\n")) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input", scrollIntoView: true });
    return true;
  },
});

function keyBindings(onSwitch: OnSwitch): Extension {
  const toggleAtCursor = (kind: Switch) => (view: EditorView) => {
    const index = statementAtCursor(view.state);
    if (index !== undefined) onSwitch(index, kind);
    return true;
  };
  return keymap.of([
    { key: "Alt-o", run: toggleAtCursor("off") },
    { key: "Alt-l", run: toggleAtCursor("lock") },
    { key: "Enter", run: insertNewline },
    { key: "Mod-/", run: toggleLineComment },
    ...standardKeymap.filter(({ key }) => key !== "Enter"),
  ]);
}

function toDiagnostic({ from, to, severity, message, hint }: Mark): Diagnostic {
  return { from, to, severity: severity === "Error" ? "error" : "warning", message: `${message}\n${hint}` };
}

/** What lies between the start and the end that two texts have in common. */
function difference(old: string, text: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  while (from < shorter && old[from] === text[from]) from++;
  let kept = 0;
  while (from + kept < shorter && old[old.length - kept - 1] === text[text.length - kept - 1]) kept++;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}

/** The updates that have arrived within one frame, and the text that their offsets refer to. */
interface Batch {
  doc: Text;
  outline: Partial<Outline>;
  marks?: Mark[];
}

const withoutOffsets = (batch: Batch | null): Partial<Outline> =>
  batch?.outline.states ? { states: batch.outline.states } : {};

/** Whether an edit is a key, and where in a run of keys. See `Keystroke` in src/editing/undo.rs. */
type Keystroke = "none" | "first" | "further";
/** `splices` has three numbers for each: from, to, and the length inserted. The last in the text comes first. */
type OnEdit = (text: string, splices: Uint32Array, keystroke: Keystroke) => void;
/** Is told the index of the statement at the cursor, if there is one and the cursor was not moved by an edit. */
type OnCursor = (index: number | undefined) => void;

class Editor {
  private readonly view: EditorView;
  private readonly readOnly = new Compartment();
  private readonly convention = new Compartment();
  private names: Names = { predicates: "", constants: "" };
  private batch: Batch | null = null;
  /** When the last key was typed, unless something else has happened since. */
  private lastKeyTime = -Infinity;
  /** While a long text is held back, the calls that wait for it. */
  private deferredCalls: (() => void)[] | null = null;

  constructor(parent: Element, onEdit: OnEdit, onCursor: OnCursor, onSwitch: OnSwitch) {
    const extensions = [
      lineNumbers(),
      datalog,
      this.convention.of([]),
      statements(onSwitch),
      this.readOnly.of([]),
      completion(() => this.names),
      keyBindings(onSwitch),
      placeholder("rain.\nwet(lawn) :- rain."),
      insertWithoutBrowser,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Rules and facts", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (update.transactions.some((transaction) => transaction.isUserEvent(FROM_PAGE))) return;
        for (const transaction of update.transactions) this.report(transaction, onEdit);
        if (update.selectionSet) onCursor(update.docChanged ? undefined : statementAtCursor(update.state));
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  /** Shows another file. */
  setText(text: string, readOnly: boolean): void {
    if (text.length > MAX_PROMPT_TEXT_LENGTH && !this.deferredCalls) {
      this.showText("", { readOnly: true });
      const calls: (() => void)[] = (this.deferredCalls = []);
      setTimeout(() => {
        this.deferredCalls = null;
        for (const call of calls) call();
      }, LONG_TEXT_DELAY_MS);
    }
    this.runInOrder(() => this.showText(text, { readOnly }));
  }

  /** Says whether variables are small letters, as in a textbook. */
  setTextbook(isTextbook: boolean): void {
    this.runInOrder(() => {
      if (this.view.state.facet(textbook) === isTextbook) return;
      this.view.dispatch({ effects: this.convention.reconfigure(textbook.of(isTextbook)) });
    });
  }

  /** Says where the statements are, and which names to complete. See `Outline` and `Names`. */
  setOutline(
    first: number,
    spans: Uint32Array,
    marginId: Outline["marginId"],
    predicates: string,
    constants: string,
  ): void {
    this.runInOrder(() => {
      this.names = { predicates, constants };
      const { length } = this.view.state.doc;
      if ((spans.at(-1) ?? 0) > length) return;
      Object.assign(this.currentBatch().outline, { first, spans, marginId, edits: ChangeSet.empty(length).desc });
    });
  }

  setStates(states: Uint8Array): void {
    this.runInOrder(() => (this.currentBatch().outline.states = states));
  }

  setMarks(marks: Mark[]): void {
    this.runInOrder(() => (this.currentBatch().marks = marks));
  }

  /** Shows a change that the page has made to the file, such as an undo. */
  updateText(text: string): void {
    this.runInOrder(() => {
      const { view } = this;
      const changes = difference(view.state.doc.toString(), text);
      const anchor = changes.from + changes.insert.length;
      this.lastKeyTime = -Infinity;
      view.dispatch({ changes, selection: { anchor }, scrollIntoView: view.hasFocus, userEvent: FROM_PAGE });
      requestAnimationFrame(() => this.reveal(Math.min(anchor, view.state.doc.length)));
    });
  }

  /** Scrolls a statement into view, unless the user is at work in the editor. */
  showStatement(index: number): void {
    const scroll = (): void => {
      const statement = statementAt(this.view.state, index);
      if (statement) this.reveal(statement.from);
    };
    this.runInOrder(() => requestAnimationFrame(scroll));
  }

  /** Puts the cursor at an offset, and takes the focus. */
  goTo(offset: number): void {
    this.runInOrder(() => {
      this.view.dispatch({ selection: { anchor: Math.min(offset, this.view.state.doc.length) }, scrollIntoView: true });
      this.view.focus();
    });
  }

  private report(transaction: Transaction, onEdit: OnEdit): void {
    if (!changesText(transaction)) {
      if (transaction.selection) this.lastKeyTime = -Infinity;
      return;
    }
    const splices: number[][] = [];
    transaction.changes.iterChanges((from, to, _fromAfter, _toAfter, { length }) => splices.push([from, to, length]));
    const isKey = ["input.type", "delete.backward", "delete.forward"].some((kind) => transaction.isUserEvent(kind));
    const place = performance.now() - this.lastKeyTime < MAX_PAUSE_IN_RUN_MS ? "further" : "first";
    this.lastKeyTime = isKey ? performance.now() : -Infinity;
    onEdit(transaction.newDoc.toString(), Uint32Array.from(splices.toReversed().flat()), isKey ? place : "none");
  }

  /** Only the editor is scrolled, since scrollIntoView would move the whole page on a phone. */
  private reveal(offset: number): void {
    const { view } = this;
    if (view.hasFocus) return;
    const { top, bottom } = view.lineBlockAt(offset);
    const { scrollTop, clientHeight } = view.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
  }

  /** Makes a call now or, while a long text is held back, once that is shown. */
  private runInOrder(call: () => void): void {
    if (this.deferredCalls) this.deferredCalls.push(call);
    else call();
  }

  /** A new `EditorState` would be simpler, but would make the view forget its measurements and draw everything twice. */
  private showText(text: string, { readOnly }: { readOnly: boolean }): void {
    const { view } = this;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: [
        this.readOnly.reconfigure(EditorState.readOnly.of(readOnly)),
        setOutline.of({ spans: new Uint32Array() }),
      ],
      userEvent: FROM_PAGE,
    });
    view.dispatch(setDiagnostics(view.state, []));
    view.scrollDOM.scrollTop = 0;
  }

  /** Each dispatch makes the browser lay out the page, so all that arrives within a frame goes into one. */
  private currentBatch(): Batch {
    const { doc } = this.view.state;
    if (!this.batch) requestAnimationFrame(() => this.flushBatch());
    if (this.batch?.doc !== doc) this.batch = { doc, outline: withoutOffsets(this.batch) };
    return this.batch;
  }

  private flushBatch(): void {
    const { batch } = this;
    const { state } = this.view;
    this.batch = null;
    // Offsets into a text that has since changed mean nothing, and newer ones are on their way.
    if (!batch) return;
    if (batch.doc !== state.doc) return this.view.dispatch({ effects: setOutline.of(withoutOffsets(batch)) });
    const diagnostics = batch.marks?.filter(({ to }) => to <= state.doc.length).map(toDiagnostic);
    this.view.dispatch(
      { effects: setOutline.of(batch.outline) },
      diagnostics ? setDiagnostics(state, diagnostics) : {},
    );
  }
}

export function createEditor(parent: Element, onEdit: OnEdit, onCursor: OnCursor, onSwitch: OnSwitch): Editor {
  return new Editor(parent, onEdit, onCursor, onSwitch);
}
