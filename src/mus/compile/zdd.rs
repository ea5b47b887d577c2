//! Decision diagrams. A node is a family of sets (zero-suppressed) or a Boolean function, as the operations
//! used on it have it. For a function, the two ends are false and true.
//!
//! The libraries at hand recurse once for each variable and cannot pause. This one keeps its own stack.

use super::Pace;
use crate::mus::GroupId;
use crate::mus::diagram::{Branch, Diagram};

/// A family of sets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node(u32);

impl Node {
    pub const NONE: Self = Self(0);
    /// The family whose one member is the empty set.
    pub const EMPTY_SET: Self = Self(1);
}

#[derive(Clone, Copy)]
struct Entry {
    level: u32,
    without: Node,
    with: Node,
    /// The lowest level that any of its sets holds.
    deepest: u32,
    /// The levels, modulo 64, that all of its sets hold, and that any does.
    in_all: u64,
    in_any: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    /// The minimal sets of both families. In these three, no set of an operand may hold another.
    Or = 1,
    /// The minimal unions of a set from each.
    And,
    /// The sets of the first that hold no set of the second.
    Unless,
    /// All sets of both families.
    Union,
    /// All unions of a set from each.
    Join,
    /// On functions: or, and, and the negation of the one operand, which is given twice.
    Either,
    Both,
    Not,
}

impl Operation {
    #[inline]
    fn is_on_functions(self) -> bool {
        matches!(self, Self::Either | Self::Both | Self::Not)
    }
}

/// An operation that waits for the result of another.
#[derive(Clone, Copy)]
struct Frame {
    operation: Operation,
    stage: u8,
    operands: [Node; 2],
    level: u32,
    /// Each operand's sets without and with that level.
    halves: [[Node; 2]; 2],
    saved: [Node; 2],
}

pub(super) struct Zdd {
    pub pace: Pace,
    entries: Vec<Entry>,
    /// Open addressing over `entries`, each with part of its hash. `NONE` is a free place.
    unique: Vec<(Node, u32)>,
    /// Recent results: operation, operands, result. A new one overwrites an old one.
    cache: Vec<[u32; 4]>,
    stack: Vec<Frame>,
}

#[inline]
fn mix(a: u32, b: u32, c: u32) -> u32 {
    let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
        ^ u64::from(c);
    (mixed.wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

impl Zdd {
    pub fn new(pace: Pace) -> Self {
        let end = |in_all| Entry {
            level: u32::MAX,
            without: Node::NONE,
            with: Node::NONE,
            deepest: 0,
            in_all,
            in_any: 0,
        };
        Self {
            pace,
            entries: vec![end(u64::MAX), end(0)],
            unique: vec![(Node::NONE, 0); 1 << 10],
            cache: vec![[0; 4]; 1 << 10],
            stack: Vec::new(),
        }
    }

    #[inline]
    fn entry(&self, node: Node) -> &Entry {
        &self.entries[node.0 as usize]
    }

    pub fn level(&self, node: Node) -> u32 {
        self.entry(node).level
    }

    pub fn single(&mut self, level: u32) -> Node {
        self.node(level, Node::NONE, Node::EMPTY_SET)
    }

    /// Pauses, with this many bytes held outside the diagram.
    pub async fn pause(&mut self, other_bytes: usize) {
        let own =
            size_of_val(&self.entries[..]) + size_of_val(&self.unique[..]) + size_of_val(&self.cache[..]);
        self.pace.pause(own + other_bytes).await;
    }

    #[inline]
    fn node(&mut self, level: u32, without: Node, with: Node) -> Node {
        if with == Node::NONE {
            return without;
        }
        self.unique(level, without, with)
    }

    #[inline]
    fn unique(&mut self, level: u32, without: Node, with: Node) -> Node {
        let (hash, mask) = (mix(without.0, with.0, level), self.unique.len() - 1);
        let mut place = hash as usize & mask;
        while let (node @ Node(1..), known) = self.unique[place] {
            if known == hash
                && matches!(self.entry(node), entry if (entry.level, entry.without, entry.with) == (level, without, with))
            {
                return node;
            }
            place = (place + 1) & mask;
        }
        let (node, low, high, bit) =
            (Node(self.entries.len() as u32), self.entry(without), self.entry(with), 1 << (level % 64));
        let (in_all, in_any) = (low.in_all & (high.in_all | bit), low.in_any | high.in_any | bit);
        self.entries.push(Entry {
            level,
            without,
            with,
            deepest: level.max(low.deepest).max(high.deepest),
            in_all,
            in_any,
        });
        self.unique[place] = (node, hash);
        if self.entries.len() * 3 > self.unique.len() * 2 {
            self.grow();
        }
        node
    }

    #[cold]
    fn grow(&mut self) {
        let mask = 2 * self.unique.len() - 1;
        for (node, hash) in std::mem::replace(&mut self.unique, vec![(Node::NONE, 0); mask + 1])
            .into_iter()
            .filter(|(node, _)| *node != Node::NONE)
        {
            let mut place = hash as usize & mask;
            while self.unique[place].0 != Node::NONE {
                place = (place + 1) & mask;
            }
            self.unique[place] = (node, hash);
        }
        self.grow_cache(mask + 1);
    }

    /// A result's place in a cache of twice the size is its old one, or that plus the old size.
    fn grow_cache(&mut self, len: usize) {
        const LARGEST: usize = 1 << 22;
        while self.cache.len() < len.min(LARGEST) {
            self.cache.extend_from_within(..);
        }
    }

    #[inline]
    fn cached(&mut self, operation: Operation, [a, b]: [Node; 2]) -> &mut [u32; 4] {
        let mask = self.cache.len() - 1;
        &mut self.cache[mix(a.0, b.0, operation as u32) as usize & mask]
    }

    /// The result, if it is known at once. Otherwise a frame is pushed, and what is returned means nothing.
    #[inline]
    fn call(&mut self, operation: Operation, mut a: Node, mut b: Node) -> Node {
        if operation == Operation::Unless {
            loop {
                if a == Node::NONE || b == Node::EMPTY_SET || a == b {
                    return Node::NONE;
                }
                let (kept, barred) = (self.entry(a), self.entry(b));
                if barred.in_all & !kept.in_any != 0
                    || kept.deepest < barred.level
                    || barred.deepest < kept.level
                {
                    return a;
                }
                // Sets with a level that the first family lacks bar nothing.
                if barred.level >= kept.level {
                    break;
                }
                b = barred.without;
            }
        } else {
            match (operation, a.min(b)) {
                (Operation::Or | Operation::Either | Operation::Union, Node::NONE)
                | (Operation::And | Operation::Both | Operation::Join, Node::EMPTY_SET) => return a.max(b),
                (Operation::Not, end @ (Node::NONE | Node::EMPTY_SET)) => return Node(1 - end.0),
                (_, least @ (Node::NONE | Node::EMPTY_SET)) if operation != Operation::Union => return least,
                _ if a == b && !matches!(operation, Operation::Join | Operation::Not) => return a,
                _ if (self.level(b), b) < (self.level(a), a) => std::mem::swap(&mut a, &mut b),
                _ => {}
            }
        }
        let [known_operation, known_a, known_b, result] = *self.cached(operation, [a, b]);
        if (known_operation, known_a, known_b) == (operation as u32, a.0, b.0) {
            return Node(result);
        }
        let (first, second) = (self.entry(a), self.entry(b));
        let halves = [
            [first.without, first.with],
            if second.level == first.level {
                [second.without, second.with]
            } else {
                [b, if operation.is_on_functions() { b } else { Node::NONE }]
            },
        ];
        self.stack.push(Frame {
            operation,
            stage: 0,
            operands: [a, b],
            level: first.level,
            halves,
            saved: [Node::NONE; 2],
        });
        Node::NONE
    }

    pub async fn apply(&mut self, operation: Operation, a: Node, b: Node) -> Node {
        let mut result = self.call(operation, a, b);
        let mut steps = 0;
        loop {
            let (last, taken) = self.run(result);
            (result, steps) = (last, steps + taken);
            // Results that are lost must be worked out again, so a long operation needs a cache to match.
            self.grow_cache(steps / 4);
            if self.pace.is_due(1 + taken / 2) {
                self.pause(size_of_val(&self.stack[..])).await;
            }
            if self.stack.is_empty() {
                return result;
            }
        }
    }

    /// Takes some steps, given the latest result. It gives back the latest result and the number of steps.
    fn run(&mut self, mut last: Node) -> (Node, usize) {
        use Operation::{And, Both, Either, Join, Not, Or, Union, Unless};
        const MOST_STEPS: usize = 10_000;
        for steps in 0..MOST_STEPS {
            let Some(frame) = self.stack.last_mut() else { return (last, steps) };
            let Frame { operation, stage, operands, level, halves: [[a0, a1], [b0, b1]], saved } = *frame;
            frame.stage += 1;
            if stage == 1 || stage == 2 + u8::from(matches!(operation, And | Join)) {
                frame.saved[usize::from(stage > 1)] = last;
            }
            // Stage 0 finds the sets without the level. The others find those with it, less any that hold one of these.
            let (next, a, b) = match (operation, stage) {
                (_, 0) => (operation, a0, b0),
                (Or, 1) => (Unless, a1, b0),
                (Or, 2) => (Unless, b1, a0),
                (Or, 3) => (Or, saved[1], last),
                (Unless, 1) => (Unless, a1, b1),
                (Unless, 2) => (Unless, last, b0),
                (And, 1) => (Or, b0, b1),
                (And, 2) => (And, a1, last),
                (And, 3) => (And, a0, b1),
                (And, 4) => (Or, saved[1], last),
                // If one operand lies wholly above the other, no union can hold another.
                (And, 5) if self.entry(operands[0]).deepest >= self.level(operands[1]) => {
                    (Unless, last, saved[0])
                }
                (Union | Either | Both | Not, 1) => (operation, a1, b1),
                (Join, 1) => (Union, b0, b1),
                (Join, 2) => (Join, a1, last),
                (Join, 3) => (Join, a0, b1),
                (Join, 4) => (Union, saved[1], last),
                _ => {
                    last = match operation.is_on_functions() {
                        true if saved[0] == last => last,
                        true => self.unique(level, saved[0], last),
                        false => self.node(level, saved[0], last),
                    };
                    *self.cached(operation, operands) =
                        [operation as u32, operands[0].0, operands[1].0, last.0];
                    self.stack.pop();
                    continue;
                }
            };
            last = self.call(next, a, b);
        }
        (last, MOST_STEPS)
    }

    /// One family alone, with its levels turned back into groups. `None` if it has no set.
    pub async fn extract(
        &mut self,
        root: Node,
        groups: &[GroupId],
        necessary: Vec<GroupId>,
    ) -> Option<Diagram> {
        // A node is newer than its children, so one pass down finds all that are needed, and one pass up numbers them.
        let mut numbers = vec![0; root.0 as usize + 2];
        numbers[root.0 as usize] = 1;
        for at in (2..=root.0 as usize).rev() {
            if numbers[at] == 1 {
                let Entry { without, with, .. } = self.entries[at];
                (numbers[without.0 as usize], numbers[with.0 as usize]) = (1, 1);
            }
        }
        (numbers[0], numbers[1]) = (0, 1);
        let mut diagram = Diagram::new(necessary);
        for at in 2..=root.0 as usize {
            if numbers[at] == 1 {
                let Entry { level, without, with, .. } = self.entries[at];
                let [without, with] = [without, with].map(|child| numbers[child.0 as usize]);
                numbers[at] = diagram.push(Branch { group: groups[level as usize], without, with });
            }
            if self.pace.is_due(1) {
                self.pause(0).await;
            }
        }
        (root != Node::NONE).then_some(diagram)
    }
}
