//! All simple paths between two vertices of a directed graph, by frontier-based search (Knuth's Simpath).
//!
//! The arcs are decided one by one. The choices so far leave some fragments of a path, and all that
//! matters about them is where they end. Choices that agree on that are one state.

use foldhash::HashMap;

use super::zdd::Zdd;

/// For each state before an arc, the states that follow if it is skipped and if it is taken.
pub(super) type Level = Vec<[u32; 2]>;

/// State 0 of each level can finish no path, and state 1 has finished one.
const DEAD: u32 = 0;
const FINISHED: u32 = 1;
pub(super) const START: usize = 2;

/// Each vertex on the frontier has a slot, and six bits of the state.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State(u128);

const SLOTS: u8 = 21;
const UNTOUCHED: u8 = 0;
/// It can take no further arc.
const FULL: u8 = 1;
/// Added to the slot of the fragment's other end.
const NEEDS_ARC_IN: u8 = 2;
const NEEDS_ARC_OUT: u8 = NEEDS_ARC_IN + SLOTS;

impl State {
    #[inline]
    fn get(self, slot: u8) -> u8 {
        (self.0 >> (6 * slot)) as u8 & 63
    }

    #[inline]
    fn with(self, slot: u8, code: u8) -> Self {
        Self(self.0 & !(63 << (6 * slot)) | u128::from(code) << (6 * slot))
    }

    fn with_fragment(self, first: u8, last: u8) -> Self {
        self.with(first, NEEDS_ARC_IN + last).with(last, NEEDS_ARC_OUT + first)
    }

    /// The state with one more arc, or else `DEAD` or `FINISHED`.
    #[inline]
    fn take(self, from: u8, to: u8) -> Result<Self, u32> {
        let first = match self.get(from) {
            UNTOUCHED => from,
            code @ NEEDS_ARC_OUT.. => code - NEEDS_ARC_OUT,
            _ => return Err(DEAD),
        };
        let last = match self.get(to) {
            UNTOUCHED => to,
            code @ NEEDS_ARC_IN..NEEDS_ARC_OUT => code - NEEDS_ARC_IN,
            _ => return Err(DEAD),
        };
        let joined = self.with(from, FULL).with(to, FULL);
        if first != to {
            return Ok(joined.with_fragment(first, last));
        }
        // A ring closes. If no fragment is left, it is the one through the arc from the target to the source.
        Err(if (0..SLOTS).all(|slot| joined.get(slot) <= FULL) { FINISHED } else { DEAD })
    }

    /// Takes into account that a vertex has no more arcs in, or no more out.
    #[inline]
    fn settle(self, slot: u8, Arcs { into, out }: Arcs) -> Result<Self, u32> {
        match self.get(slot) {
            NEEDS_ARC_IN..NEEDS_ARC_OUT if into == 0 => Err(DEAD),
            NEEDS_ARC_OUT.. if out == 0 => Err(DEAD),
            // The slot is left blank for the next vertex.
            _ if into + out == 0 => Ok(self.with(slot, UNTOUCHED)),
            UNTOUCHED if into == 0 || out == 0 => Ok(self.with(slot, FULL)),
            _ => Ok(self),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Arcs {
    into: u32,
    out: u32,
}

/// The paths from vertex 0 to `target`, as a level for each arc. `None` if the frontier is too wide.
/// No arc may enter vertex 0, leave the target, or be a loop, and some arc must touch each of the two.
pub(super) async fn simple_paths(
    arcs: &[(usize, usize)],
    vertices: usize,
    target: usize,
    zdd: &mut Zdd,
) -> Option<Vec<Level>> {
    let mut left = vec![Arcs::default(); vertices];
    for &(from, to) in arcs {
        left[from].out += 1;
        left[to].into += 1;
    }
    let (mut slots, mut free) = (vec![None; vertices], (2..SLOTS).rev().collect::<Vec<_>>());
    (slots[0], slots[target]) = (Some(0), Some(1));
    let mut steps = Vec::new();
    for &(from, to) in arcs {
        left[from].out -= 1;
        left[to].into -= 1;
        for vertex in [from, to] {
            slots[vertex] = Some(slots[vertex].or_else(|| free.pop())?);
        }
        let ends = [(slots[from]?, left[from]), (slots[to]?, left[to])];
        free.extend(ends.iter().filter(|(_, arcs)| arcs.into + arcs.out == 0).map(|&(slot, _)| slot));
        steps.push(ends);
    }

    let (mut levels, mut bytes) = (Vec::new(), 0);
    let mut states = vec![State::default().with_fragment(1, 0)];
    for [(from, left_at_from), (to, left_at_to)] in steps {
        let (mut next, mut level) = (Vec::new(), Level::with_capacity(states.len()));
        let mut numbers = HashMap::with_capacity_and_hasher(states.len(), Default::default());
        bytes += size_of::<[u32; 2]>() * states.len();
        for &state in &states {
            level.push([Ok(state), state.take(from, to)].map(|state| {
                match state.and_then(|state| state.settle(from, left_at_from)?.settle(to, left_at_to)) {
                    Ok(state) => *numbers.entry(state).or_insert_with(|| {
                        next.push(state);
                        (START + next.len() - 1) as u32
                    }),
                    Err(end) => end,
                }
            }));
            if zdd.pace.is_due(3) {
                zdd.pause(bytes + 16 * (states.len() + next.len()) + 33 * numbers.capacity()).await;
            }
        }
        levels.push(level);
        states = next;
    }
    Some(levels)
}
