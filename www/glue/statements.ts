// Shows the statements' states in the editor: on their lines, and as switches. The first statement of a line has
// its switch in the margin, and any other just before it.
// Only the lines in view are looked at, so the size of the program does not matter.
import {
  type ChangeDesc,
  ChangeSet,
  type EditorState,
  type Extension,
  type Range,
  StateEffect,
  StateField,
  type Transaction,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, WidgetType, gutter } from "@codemirror/view";

/** The class for each bit of a state, in the order of src/ui/source/editor.rs. The bits above these hold a shade. */
const STATE_CLASSES = ["is-off", "is-locked", "is-chosen", "is-highlighted", "is-pickable"];
const MAX_STATEMENTS_IN_VIEW = 2000;

export type Switch = "off" | "lock";
export type OnSwitch = (index: number, kind: Switch) => void;

/** Where the open file's statements are. A statement's index counts through all files of the document. */
export interface Outline {
  /** The index of this file's first statement. */
  first: number;
  /** The start and end of each of its statements, in the text that the page last sent them for. */
  spans: Uint32Array;
  /** The edits since that text. */
  edits: ChangeDesc;
  /** The id to show beside a statement. It is empty for one that has a label, or is a row of data. */
  marginId: (index: number) => string;
  /** The state of each statement of the document. */
  states: Uint8Array;
}

export const setOutline = StateEffect.define<Partial<Outline>>();

/** Pasting a text over itself is no change. */
export const changesText = ({ docChanged, newDoc, startState }: Transaction): boolean =>
  docChanged && !newDoc.eq(startState.doc);

const outlineField = StateField.define<Outline>({
  create: (state) => ({
    first: 0,
    spans: new Uint32Array(),
    edits: ChangeSet.empty(state.doc.length).desc,
    marginId: () => "",
    states: new Uint8Array(),
  }),
  update(outline, transaction) {
    if (changesText(transaction)) outline = { ...outline, edits: outline.edits.composeDesc(transaction.changes.desc) };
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
    if ((visible[position - 1]?.from ?? -1) >= linesFrom) {
      const widget = new InlineSwitch(describeSwitch(state, { index, from, to, classes }));
      ranges.push(Decoration.widget({ widget, side: 1 }).range(from));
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

/** All that a switch shows. */
interface SwitchLook {
  index: number;
  id: string;
  classes: string;
}

function describeSwitch(state: EditorState, { index, classes }: Statement): SwitchLook {
  // Pointing at a switch must not replace its element, or the click would miss.
  return { index, id: state.field(outlineField).marginId(index), classes: classesWithout(classes, "is-highlighted") };
}

const looksSame = (left: SwitchLook, right: SwitchLook): boolean => JSON.stringify(left) === JSON.stringify(right);

/** The style sheet writes the id, so that it is no part of the line's text. */
function drawSwitch({ index, id, classes }: SwitchLook): HTMLElement {
  const element = document.createElement("span");
  element.className = `switch ${classes}`;
  element.title = classes.includes("is-pickable")
    ? "Pick this statement"
    : "Switch off or on. Shift-click locks it as background.";
  Object.assign(element.dataset, { id, statements: String(index) });
  return element;
}

class MarginSwitch extends GutterMarker {
  constructor(readonly look: SwitchLook) {
    super();
  }

  eq(other: MarginSwitch): boolean {
    return looksSame(this.look, other.look);
  }

  toDOM(): Node {
    return drawSwitch(this.look);
  }
}

class InlineSwitch extends WidgetType {
  constructor(readonly look: SwitchLook) {
    super();
  }

  eq(other: InlineSwitch): boolean {
    return looksSame(this.look, other.look);
  }

  toDOM(): HTMLElement {
    return drawSwitch(this.look);
  }

  ignoreEvent(): boolean {
    return false;
  }
}

const switchAt = ({ target }: Event): string | undefined =>
  target instanceof HTMLElement && target.matches(".switch") ? target.dataset.statements : undefined;

export function statements(onSwitch: OnSwitch): Extension {
  const flip = (event: Event): boolean => {
    const index = switchAt(event);
    if (index) onSwitch(Number(index), (event as MouseEvent).shiftKey ? "lock" : "off");
    return Boolean(index);
  };
  const margin = gutter({
    class: "cm-switches",
    lineMarker({ state }, line) {
      const first = statementsIn(state, line.from, line.to, 2).find(({ from }) => from >= line.from);
      return first ? new MarginSwitch(describeSwitch(state, first)) : null;
    },
    lineMarkerChange: (update) => update.startState.field(outlineField) !== update.state.field(outlineField),
    domEventHandlers: { click: (_view, _line, event) => flip(event) },
  });
  // Pressing a switch within the text does not move the cursor.
  const inText = EditorView.domEventHandlers({ mousedown: (event) => Boolean(switchAt(event)), click: flip });
  return [outlineField, margin, inText, EditorView.decorations.of(decorate)];
}
