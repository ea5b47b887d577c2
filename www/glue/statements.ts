// Shows the statements' states in the editor: on their lines, and as switches in the margin.
// Only the lines in view are looked at, so the size of the program does not matter.
import {
  type ChangeDesc,
  ChangeSet,
  type EditorState,
  type Extension,
  type Range,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutter } from "@codemirror/view";

/** The class for each bit of a state, in the order of src/ui/source/editor.rs. The bits above these hold a shade. */
const STATE_CLASSES = ["is-off", "is-locked", "is-chosen", "is-highlighted", "is-pickable"];
const MAX_SWITCHES_ON_LINE = 3;
const MAX_STATEMENTS_IN_VIEW = 2000;

export type Switch = "off" | "lock";
export type OnSwitch = (index: number, kind: Switch) => void;

/** Where the open file's statements are. A statement's index counts through all files of the document. */
export interface Outline {
  /** The index of this file's first statement. */
  first: number;
  /** The start and end of each of its statements, in the last text without errors. */
  spans: Uint32Array;
  /** The edits since that text. */
  edits: ChangeDesc;
  /** The id to show beside a statement. It is empty for one that has a label. */
  marginId: (index: number) => string;
  /** The state of each statement of the document. */
  states: Uint8Array;
}

export const setOutline = StateEffect.define<Partial<Outline>>();

const outlineField = StateField.define<Outline>({
  create: (state) => ({
    first: 0,
    spans: new Uint32Array(),
    edits: ChangeSet.empty(state.doc.length).desc,
    marginId: () => "",
    states: new Uint8Array(),
  }),
  update(outline, transaction) {
    if (transaction.docChanged) outline = { ...outline, edits: outline.edits.composeDesc(transaction.changes.desc) };
    for (const effect of transaction.effects) if (effect.is(setOutline)) outline = { ...outline, ...effect.value };
    return outline;
  },
});

/** A statement, placed in the current text. */
interface Statement {
  index: number;
  from: number;
  to: number;
  classes: string[];
}

/** The statement with this index, if it is in the open file. */
export function statementAt(state: EditorState, index: number): Statement | null {
  const { first, spans, states, edits } = state.field(outlineField);
  const spanIndex = 2 * (index - first);
  if (spanIndex < 0 || spanIndex >= spans.length) return null;
  const classes = STATE_CLASSES.filter((_, bit) => states[index] & (1 << bit));
  const shade = states[index] >> STATE_CLASSES.length;
  if (shade) classes.push(`shade-${shade}`);
  return { index, from: edits.mapPos(spans[spanIndex], 1), to: edits.mapPos(spans[spanIndex + 1], -1), classes };
}

/** The first `maxCount` statements that touch a range, found by binary search. */
function statementsIn(state: EditorState, from: number, to: number, maxCount: number): Statement[] {
  const { first, spans } = state.field(outlineField);
  let low = first;
  let high = first + spans.length / 2;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((statementAt(state, middle)?.to ?? 0) < from) low = middle + 1;
    else high = middle;
  }
  const found: Statement[] = [];
  for (let index = low; found.length < maxCount; index++) {
    const statement = statementAt(state, index);
    if (!statement || statement.from > to) break;
    // One that has been deleted is empty.
    if (statement.from < statement.to) found.push(statement);
  }
  return found;
}

/** The index of the statement at the cursor. Where two meet, it is the later one. */
export function statementAtCursor(state: EditorState): number | undefined {
  const { head } = state.selection.main;
  return statementsIn(state, head, head, 2).at(-1)?.index;
}

const classesWithout = (classes: string[], omitted: string): string =>
  classes.filter((name) => name !== omitted).join(" ");

/** A statement styles its lines. Only where it shares a line is its text marked too, which is slower to draw. */
function decorate({ state, viewport }: EditorView): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const visible = statementsIn(state, viewport.from, viewport.to, MAX_STATEMENTS_IN_VIEW);
  for (const [position, { index, from, to, classes }] of visible.entries()) {
    const linesFrom = state.doc.lineAt(from).from;
    const linesTo = state.doc.lineAt(to).to;
    const sharesLine =
      (visible[position - 1]?.to ?? -1) >= linesFrom || (visible[position + 1]?.from ?? Infinity) <= linesTo;
    const attributes = { "data-statements": String(index) };
    if (sharesLine) {
      ranges.push(Decoration.mark({ class: ["cm-statement", ...classes].join(" "), attributes }).range(from, to));
    }
    const lineStyle = Decoration.line(
      sharesLine ? { class: classesWithout(classes, "is-off") } : { class: classes.join(" "), attributes },
    );
    const end = Math.min(to, viewport.to);
    for (let start = Math.max(linesFrom, viewport.from); start < end; start = state.doc.lineAt(start).to + 1) {
      ranges.push(lineStyle.range(start));
    }
  }
  return Decoration.set(ranges, true);
}

/** The switches of the statements that start on one line. */
class SwitchMarker extends GutterMarker {
  constructor(readonly switches: { index: number; id: string; classes: string }[]) {
    super();
  }

  eq(other: SwitchMarker): boolean {
    return JSON.stringify(this.switches) === JSON.stringify(other.switches);
  }

  toDOM(): Node {
    const row = document.createElement("div");
    for (const { index, id, classes } of this.switches) {
      const element = row.appendChild(document.createElement("span"));
      element.className = `switch ${classes}`;
      element.textContent = id;
      element.title = classes.includes("is-pickable")
        ? "Pick this statement"
        : "Switch off or on. Shift-click locks it as background.";
      element.dataset.statements = String(index);
    }
    return row;
  }
}

export function statements(onSwitch: OnSwitch): Extension {
  const switchGutter = gutter({
    class: "cm-switches",
    lineMarker(view, line) {
      const { marginId } = view.state.field(outlineField);
      const switches = statementsIn(view.state, line.from, line.to, MAX_SWITCHES_ON_LINE)
        .filter(({ from }) => from >= line.from)
        // Pointing at a switch must not replace its element, or the click would miss.
        .map(({ index, classes }) => ({
          index,
          id: marginId(index),
          classes: classesWithout(classes, "is-highlighted"),
        }));
      return switches.length > 0 ? new SwitchMarker(switches) : null;
    },
    lineMarkerChange: (update) => update.startState.field(outlineField) !== update.state.field(outlineField),
    domEventHandlers: {
      click(_view, _line, event) {
        const index = (event.target as HTMLElement).dataset.statements;
        if (index) onSwitch(Number(index), (event as MouseEvent).shiftKey ? "lock" : "off");
        return Boolean(index);
      },
    },
  });
  return [outlineField, switchGutter, EditorView.decorations.of(decorate)];
}
