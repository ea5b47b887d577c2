//! All simple paths between two vertices of a directed graph, by frontier-based search (Knuth's Simpath).
//!
//! The arcs are decided one by one. The choices so far leave some fragments of a path. The frontier is the vertices
//! that have both decided and undecided arcs.
//!
//! Invariant: choices whose fragments have the same ends on the frontier have the same completions, and are one state.

use foldhash::HashMap;

use super::zdd::Zdd;

/// The vertex at which all paths start.
pub(super) const SOURCE: usize = 0;

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
}

/// A state's number within its layer.
type StateIndex = u32;

/// In each layer, state 0 can finish no path, and state 1 has finished one.
const REJECTED: StateIndex = 0;
const ACCEPTED: StateIndex = 1;
/// The others are numbered from here. The first layer has only this one.
pub(super) const FIRST_STATE: StateIndex = 2;

/// The states of the next layer that follow if an arc is skipped, and if it is taken.
pub(super) struct Transition {
    pub skipped: StateIndex,
    pub taken: StateIndex,
}

/// The transitions over one arc, for each state from [`FIRST_STATE`] on.
pub(super) type Layer = Vec<Transition>;

/// Each vertex on the frontier has a slot, which holds a code of six bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State(u128);

type Slot = u8;

const SLOT_COUNT: Slot = 21;
const SOURCE_SLOT: Slot = 0;
const TARGET_SLOT: Slot = 1;

/// The code of a vertex that no chosen arc touches.
const UNTOUCHED: u8 = 0;
/// That of one which can take no further arc.
const SATURATED: u8 = 1;
/// Those of a fragment's first vertex and its last. The slot of the other end is added.
const NEEDS_ARC_IN: u8 = 2;
const NEEDS_ARC_OUT: u8 = NEEDS_ARC_IN + SLOT_COUNT;

/// What a decision leads to.
#[derive(Clone, Copy)]
enum Successor {
    Rejected,
    Accepted,
    Open(State),
}

/// How many undecided arcs a vertex has.
#[derive(Clone, Copy, Default)]
struct Degree {
    incoming: u32,
    outgoing: u32,
}

impl Degree {
    fn is_zero(self) -> bool {
        self.incoming + self.outgoing == 0
    }
}

/// An end of an arc, with the arcs that its vertex has left after that one.
#[derive(Clone, Copy)]
struct Endpoint {
    slot: Slot,
    remaining: Degree,
}

struct SlottedArc {
    from: Endpoint,
    to: Endpoint,
}

impl State {
    #[inline]
    fn code(self, slot: Slot) -> u8 {
        (self.0 >> (6 * slot)) as u8 & 63
    }

    #[inline]
    fn with_code(self, slot: Slot, code: u8) -> Self {
        Self(self.0 & !(63 << (6 * slot)) | u128::from(code) << (6 * slot))
    }

    fn with_fragment(self, first: Slot, last: Slot) -> Self {
        self.with_code(first, NEEDS_ARC_IN + last).with_code(last, NEEDS_ARC_OUT + first)
    }

    #[inline]
    fn take_arc(self, arc: &SlottedArc) -> Successor {
        let SlottedArc { from: Endpoint { slot: from, .. }, to: Endpoint { slot: to, .. } } = *arc;
        let first = match self.code(from) {
            UNTOUCHED => from,
            code @ NEEDS_ARC_OUT.. => code - NEEDS_ARC_OUT,
            _ => return Successor::Rejected,
        };
        let last = match self.code(to) {
            UNTOUCHED => to,
            code @ NEEDS_ARC_IN..NEEDS_ARC_OUT => code - NEEDS_ARC_IN,
            _ => return Successor::Rejected,
        };
        let joined = self.with_code(from, SATURATED).with_code(to, SATURATED);
        if first != to {
            return joined.with_fragment(first, last).pass_arc(arc);
        }
        // A ring closes. If no fragment is left, it is the one through the imagined arc from the target to the source.
        let has_fragment = (0..SLOT_COUNT).any(|slot| joined.code(slot) > SATURATED);
        if has_fragment { Successor::Rejected } else { Successor::Accepted }
    }

    /// Moves the frontier past an arc, whether or not it was taken.
    #[inline]
    fn pass_arc(self, arc: &SlottedArc) -> Successor {
        match self.pass_endpoint(arc.from).and_then(|state| state.pass_endpoint(arc.to)) {
            Some(state) => Successor::Open(state),
            None => Successor::Rejected,
        }
    }

    /// `None` if the vertex needs an arc of a kind that it has no more of.
    #[inline]
    fn pass_endpoint(self, Endpoint { slot, remaining }: Endpoint) -> Option<Self> {
        match self.code(slot) {
            NEEDS_ARC_IN..NEEDS_ARC_OUT if remaining.incoming == 0 => None,
            NEEDS_ARC_OUT.. if remaining.outgoing == 0 => None,
            // The vertex leaves the frontier, and its slot is left blank for the next.
            _ if remaining.is_zero() => Some(self.with_code(slot, UNTOUCHED)),
            UNTOUCHED if remaining.incoming == 0 || remaining.outgoing == 0 => {
                Some(self.with_code(slot, SATURATED))
            }
            _ => Some(self),
        }
    }
}

/// Gives each vertex a slot for as long as it is on the frontier. `None` if there are too few.
fn assign_slots(arcs: &[Arc], vertex_count: usize, target: usize) -> Option<Vec<SlottedArc>> {
    let mut remaining = vec![Degree::default(); vertex_count];
    for arc in arcs {
        remaining[arc.from].outgoing += 1;
        remaining[arc.to].incoming += 1;
    }
    let mut slots = vec![None; vertex_count];
    slots[SOURCE] = Some(SOURCE_SLOT);
    slots[target] = Some(TARGET_SLOT);
    let mut free_slots: Vec<_> = (TARGET_SLOT + 1..SLOT_COUNT).rev().collect();
    let mut slotted = Vec::new();
    for arc in arcs {
        remaining[arc.from].outgoing -= 1;
        remaining[arc.to].incoming -= 1;
        let mut endpoint = |vertex: usize| {
            slots[vertex] = slots[vertex].or_else(|| free_slots.pop());
            Some(Endpoint { slot: slots[vertex]?, remaining: remaining[vertex] })
        };
        let from = endpoint(arc.from)?;
        let to = endpoint(arc.to)?;
        free_slots.extend([from, to].iter().filter(|end| end.remaining.is_zero()).map(|end| end.slot));
        slotted.push(SlottedArc { from, to });
    }
    Some(slotted)
}

/// The paths from [`SOURCE`] to `target`, as a layer for each arc. `None` if the frontier is too wide.
///
/// No arc may enter the source, leave the target, or be a loop, and some arc must touch each of the two.
/// `zdd` is only for yielding.
pub(super) async fn simple_paths(
    arcs: &[Arc],
    vertex_count: usize,
    target: usize,
    zdd: &mut Zdd,
) -> Option<Vec<Layer>> {
    let mut layers = Vec::new();
    let mut layer_bytes = 0;
    // With an imagined arc from the target to the source, a path is a ring.
    let mut states = vec![State::default().with_fragment(TARGET_SLOT, SOURCE_SLOT)];
    for arc in assign_slots(arcs, vertex_count, target)? {
        let mut layer = Layer::with_capacity(states.len());
        layer_bytes += size_of::<Transition>() * states.len();
        let mut next_states = Vec::new();
        let mut indexes = HashMap::with_capacity_and_hasher(states.len(), Default::default());
        for &state in &states {
            let mut index_of = |successor| match successor {
                Successor::Rejected => REJECTED,
                Successor::Accepted => ACCEPTED,
                Successor::Open(state) => *indexes.entry(state).or_insert_with(|| {
                    next_states.push(state);
                    FIRST_STATE + next_states.len() as StateIndex - 1
                }),
            };
            layer.push(Transition {
                skipped: index_of(state.pass_arc(&arc)),
                taken: index_of(state.take_arc(&arc)),
            });
            if zdd.yielder.is_due_after(3) {
                let state_bytes = size_of::<State>() * (states.len() + next_states.len());
                let index_bytes = (1 + size_of::<(State, StateIndex)>()) * indexes.capacity();
                zdd.yield_now(layer_bytes + state_bytes + index_bytes).await;
            }
        }
        layers.push(layer);
        states = next_states;
    }
    Some(layers)
}
