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

/** The bits of a state, in the order in which src/ui/editor.rs sets them. The bits above hold a shade. */
const STATES = ["off", "locked", "chosen", "linked", "pickable"];
const MOST_ON_ONE_LINE = 3;
const MOST_IN_VIEW = 2000;

export interface Outline {
  /** The index of this file's first statement. */
  first: number;
  /** The start and end of each of its statements in the last good text. */
  spans: Uint32Array;
  /** The id of a statement that has no label, or else nothing. */
  idOf: (index: number) => string;
  states: Uint8Array;
  /** The edits since that text. */
  edits: ChangeDesc;
}

export const setOutline = StateEffect.define<Partial<Outline>>();

const outline = StateField.define<Outline>({
  create: (state) => ({
    first: 0,
    spans: new Uint32Array(),
    idOf: () => "",
    states: new Uint8Array(),
    edits: ChangeSet.empty(state.doc.length).desc,
  }),
  update(value, transaction) {
    if (transaction.docChanged) value = { ...value, edits: value.edits.composeDesc(transaction.changes.desc) };
    for (const effect of transaction.effects) if (effect.is(setOutline)) value = { ...value, ...effect.value };
    return value;
  },
});

interface Statement {
  index: number;
  from: number;
  to: number;
  classes: string;
}

export function statementAt(state: EditorState, index: number): Statement | null {
  const { first, spans, states, edits } = state.field(outline);
  const at = 2 * (index - first);
  if (at < 0 || at >= spans.length) return null;
  const classes = STATES.filter((_, bit) => states[index] & (1 << bit)).map((name) => `is-${name}`);
  const shade = states[index] >> STATES.length;
  if (shade) classes.push(`shade-${shade}`);
  return {
    index,
    from: edits.mapPos(spans[at], 1),
    to: edits.mapPos(spans[at + 1], -1),
    classes: classes.join(" "),
  };
}

/** The statements that touch a range. */
export function statementsIn(state: EditorState, from: number, to: number, most: number): Statement[] {
  const { first, spans } = state.field(outline);
  let [low, high] = [first, first + spans.length / 2];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((statementAt(state, middle)?.to ?? 0) < from) low = middle + 1;
    else high = middle;
  }
  const found: Statement[] = [];
  for (
    let next = statementAt(state, low);
    next && next.from <= to && found.length < most;
    next = statementAt(state, ++low)
  ) {
    if (next.from < next.to) found.push(next);
  }
  return found;
}

/** A statement styles its lines. Only where it shares one is its text marked too, which is slower to draw. */
function decorate({ state, viewport }: EditorView): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const inView = statementsIn(state, viewport.from, viewport.to, MOST_IN_VIEW);
  inView.forEach(({ index, from, to, classes }, at) => {
    const [first, last, attributes] = [state.doc.lineAt(from), state.doc.lineAt(to), { "data-s": String(index) }];
    const shares = (inView[at - 1]?.to ?? -1) >= first.from || (inView[at + 1]?.from ?? Infinity) <= last.to;
    if (shares) ranges.push(Decoration.mark({ class: `cm-statement ${classes}`, attributes }).range(from, to));
    const style = Decoration.line(shares ? { class: classes.replace("is-off", "") } : { class: classes, attributes });
    for (
      let start = Math.max(first.from, viewport.from);
      start < Math.min(to, viewport.to);
      start = state.doc.lineAt(start).to + 1
    ) {
      ranges.push(style.range(start));
    }
  });
  return Decoration.set(ranges, true);
}

class Switches extends GutterMarker {
  constructor(readonly switches: { index: number; id: string; classes: string }[]) {
    super();
  }

  eq(other: Switches): boolean {
    return JSON.stringify(this.switches) === JSON.stringify(other.switches);
  }

  toDOM(): Node {
    const row = document.createElement("div");
    for (const { index, id, classes } of this.switches) {
      const title = classes.includes("pickable")
        ? "Pick this statement"
        : "Switch off or on. Shift-click locks it as background.";
      row.appendChild(
        Object.assign(document.createElement("span"), { className: `switch ${classes}`, textContent: id, title }),
      ).dataset.s = String(index);
    }
    return row;
  }
}

export function statements(onSwitch: (index: number, lock: boolean) => void): Extension {
  const margin = gutter({
    class: "cm-switches",
    lineMarker(view, line) {
      const { idOf } = view.state.field(outline);
      const starting = statementsIn(view.state, line.from, line.to, MOST_ON_ONE_LINE).filter(
        ({ from }) => from >= line.from,
      );
      // Pointing at a switch must not replace it, or the click would miss.
      const switches = starting.map(({ index, classes }) => ({
        index,
        id: idOf(index),
        classes: classes.replace(/ ?is-linked/, "").trim(),
      }));
      return switches.length > 0 ? new Switches(switches) : null;
    },
    lineMarkerChange: (update) => update.startState.field(outline) !== update.state.field(outline),
    domEventHandlers: {
      click(_view, _line, event) {
        const index = (event.target as HTMLElement).dataset.s;
        if (index) onSwitch(Number(index), (event as MouseEvent).shiftKey);
        return Boolean(index);
      },
    },
  });
  return [outline, margin, EditorView.decorations.of(decorate)];
}
