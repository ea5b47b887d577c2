//! The `apply` operation on zero-suppressed decision diagrams (Minato, 1993) and on BDDs (Bryant, 1986).
//!
//! A node is a family of sets or a Boolean function, depending on the operations that are used on it. Each operation
//! splits its operands at their top level, and caches its result.
//!
//! Invariant: no ZDD node has the empty family as its high child, and no BDD node has two equal children. So equal
//! families, and equal functions, are the same node.
//!
//! The libraries at hand recurse once for each variable and cannot pause. This one keeps its own stack.

use std::mem::swap;

use super::coroutine::Yielder;
use super::node_table::{Node, NodeData, NodeTable, hash_triple};
use crate::mus::cnf::GroupId;
use crate::mus::diagram::{self, Branch, Diagram};

const MAX_CACHE_LEN: usize = 1 << 22;
/// How many steps `apply` takes before it asks whether to yield.
const STEPS_PER_BATCH: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    /// The minimal sets of both families. In this and the next two, no set of an operand may hold another.
    MinimalUnion = 1,
    /// The minimal unions of a set from each.
    MinimalJoin,
    /// The sets of the left family that hold no set of the right.
    NonSupersets,
    /// All sets of both families.
    Union,
    /// All unions of a set from each.
    Join,
    /// This and the next two are on functions.
    Or,
    And,
    /// The one operand is given twice.
    Not,
}

impl Operation {
    #[inline]
    fn is_on_functions(self) -> bool {
        matches!(self, Self::Or | Self::And | Self::Not)
    }
}

/// An operand, split at some level.
#[derive(Clone, Copy)]
struct Cofactors {
    low: Node,
    high: Node,
}

/// An operation that waits for the result of another.
#[derive(Clone, Copy)]
struct Frame {
    operation: Operation,
    /// How many operations it has called.
    stage: u8,
    operands: [Node; 2],
    /// The top level of the operands, at which they are split.
    level: u32,
    left: Cofactors,
    right: Cofactors,
    /// The low child of the result, from stage 1 on.
    low: Node,
    /// The first of the two terms whose union makes the high child.
    first_term: Node,
}

/// An operation of zero marks an unused entry.
#[derive(Clone, Copy, Default)]
struct CacheEntry {
    operation: u32,
    operands: [Node; 2],
    result: Node,
}

pub(super) struct Zdd {
    pub yielder: Yielder,
    nodes: NodeTable,
    /// Direct-mapped: a new result overwrites an old one. The length is a power of two.
    cache: Vec<CacheEntry>,
    stack: Vec<Frame>,
    /// The result of the operation that ended last.
    result: Node,
}

impl Zdd {
    pub fn new(yielder: Yielder) -> Self {
        let nodes = NodeTable::new();
        let cache = vec![CacheEntry::default(); nodes.bucket_count()];
        Self { yielder, nodes, cache, stack: Vec::new(), result: Node::EMPTY }
    }

    pub fn level(&self, node: Node) -> u32 {
        self.nodes[node].level
    }

    /// The family whose one set holds just this level; or the function that is that variable.
    pub fn singleton(&mut self, level: u32) -> Node {
        self.nodes.intern(level, Node::EMPTY, Node::UNIT)
    }

    /// Yields, and reports its own memory plus `other_bytes`.
    pub async fn yield_now(&mut self, other_bytes: usize) {
        self.yielder.yield_now(self.nodes.bytes() + size_of_val(&self.cache[..]) + other_bytes).await;
    }

    pub async fn apply(&mut self, operation: Operation, left: Node, right: Node) -> Node {
        self.result = self.call(operation, left, right);
        let mut total_steps = 0;
        loop {
            let steps = self.run_batch();
            total_steps += steps;
            // Results that are lost must be worked out again, so a long operation needs a cache to match.
            self.grow_cache(self.nodes.bucket_count().max(total_steps / 4));
            if self.yielder.is_due_after(1 + steps / 2) {
                self.yield_now(size_of_val(&self.stack[..])).await;
            }
            if self.stack.is_empty() {
                return self.result;
            }
        }
    }

    fn grow_cache(&mut self, min_len: usize) {
        while self.cache.len() < min_len.min(MAX_CACHE_LEN) {
            // An entry's index in a cache of twice the length is its old one, or that plus the old length.
            self.cache.extend_from_within(..);
        }
    }

    #[inline]
    fn cache_entry(&mut self, operation: Operation, [left, right]: [Node; 2]) -> &mut CacheEntry {
        let mask = self.cache.len() - 1;
        &mut self.cache[hash_triple(left, right, operation as u32) as usize & mask]
    }

    /// Starts an operation, and gives its result if that is known at once. Otherwise it pushes a frame, and what it
    /// returns means nothing.
    #[inline]
    fn call(&mut self, operation: Operation, mut left: Node, mut right: Node) -> Node {
        use Operation::{And, Join, MinimalJoin, MinimalUnion, NonSupersets, Not, Or, Union};
        if operation == NonSupersets {
            loop {
                if left == Node::EMPTY || right == Node::UNIT || left == right {
                    return Node::EMPTY;
                }
                let sets = &self.nodes[left];
                let subsets = &self.nodes[right];
                if !may_hold_any(sets, subsets) {
                    return left;
                }
                if subsets.level >= sets.level {
                    break;
                }
                // No set on the left has this level, so those on the right that have it rule out nothing.
                right = subsets.low;
            }
        } else {
            // The terminals are the least nodes.
            match (operation, left.min(right)) {
                (MinimalUnion | Or | Union, Node::EMPTY) | (MinimalJoin | And | Join, Node::UNIT) => {
                    return left.max(right);
                }
                (Not, Node::EMPTY) => return Node::UNIT,
                (Not, Node::UNIT) => return Node::EMPTY,
                (_, absorbing @ (Node::EMPTY | Node::UNIT)) if operation != Union => return absorbing,
                _ if left == right && !matches!(operation, Join | Not) => return left,
                _ if (self.level(right), right) < (self.level(left), left) => swap(&mut left, &mut right),
                _ => {}
            }
        }
        let operands = [left, right];
        let cached = *self.cache_entry(operation, operands);
        if cached.operation == operation as u32 && cached.operands == operands {
            return cached.result;
        }

        // The left operand has the top level.
        let NodeData { level, low, high, .. } = self.nodes[left];
        let right_data = &self.nodes[right];
        let right_cofactors = if right_data.level == level {
            Cofactors { low: right_data.low, high: right_data.high }
        } else {
            Cofactors { low: right, high: if operation.is_on_functions() { right } else { Node::EMPTY } }
        };
        self.stack.push(Frame {
            operation,
            stage: 0,
            operands,
            level,
            left: Cofactors { low, high },
            right: right_cofactors,
            low: Node::EMPTY,
            first_term: Node::EMPTY,
        });
        Node::EMPTY
    }

    /// Works on the stack until it is empty or the batch is over, and gives the number of steps.
    ///
    /// Stage 0 of each operation finds the low child, and the later stages the high child. With `l` and `r` for the
    /// operands, 0 and 1 for their cofactors, `+` for union, `*` for join and `\` for non-supersets, that is:
    ///
    /// | operation | high child |
    /// |---|---|
    /// | `MinimalUnion` | `(l1 \ r0) + (r1 \ l0)` |
    /// | `NonSupersets` | `(l1 \ r1) \ r0` |
    /// | `Join` | `l1 * (r0 + r1) + l0 * r1` |
    /// | `MinimalJoin` | the same, `\` the low child |
    /// | the others | the operation on `l1` and `r1` |
    fn run_batch(&mut self) -> usize {
        use Operation::{And, Join, MinimalJoin, MinimalUnion, NonSupersets, Not, Or, Union};
        let mut last = self.result;
        let mut steps = 0;
        while steps < STEPS_PER_BATCH
            && let Some(frame) = self.stack.last_mut()
        {
            steps += 1;
            match (frame.operation, frame.stage) {
                (_, 1) => frame.low = last,
                (MinimalUnion, 2) | (MinimalJoin | Join, 3) => frame.first_term = last,
                _ => {}
            }
            let Frame { operation, stage, operands, level, left, right, low, first_term } = *frame;
            frame.stage += 1;
            let (next_operation, next_left, next_right) = match (operation, stage) {
                (_, 0) => (operation, left.low, right.low),
                (MinimalUnion, 1) => (NonSupersets, left.high, right.low),
                (MinimalUnion, 2) => (NonSupersets, right.high, left.low),
                (MinimalUnion, 3) => (MinimalUnion, first_term, last),
                (NonSupersets, 1) => (NonSupersets, left.high, right.high),
                (NonSupersets, 2) => (NonSupersets, last, right.low),
                (MinimalJoin, 1) => (MinimalUnion, right.low, right.high),
                (MinimalJoin, 2) => (MinimalJoin, left.high, last),
                (MinimalJoin, 3) => (MinimalJoin, left.low, right.high),
                (MinimalJoin, 4) => (MinimalUnion, first_term, last),
                // If one operand lies wholly above the other, no union can hold another, and this stage is skipped.
                (MinimalJoin, 5) if self.nodes[operands[0]].max_level >= self.level(operands[1]) => {
                    (NonSupersets, last, low)
                }
                (Join, 1) => (Union, right.low, right.high),
                (Join, 2) => (Join, left.high, last),
                (Join, 3) => (Join, left.low, right.high),
                (Join, 4) => (Union, first_term, last),
                (Union | Or | And | Not, 1) => (operation, left.high, right.high),
                _ => {
                    let high = last;
                    let is_redundant =
                        if operation.is_on_functions() { high == low } else { high == Node::EMPTY };
                    last = if is_redundant { low } else { self.nodes.intern(level, low, high) };
                    *self.cache_entry(operation, operands) =
                        CacheEntry { operation: operation as u32, operands, result: last };
                    self.stack.pop();
                    continue;
                }
            };
            last = self.call(next_operation, next_left, next_right);
        }
        self.result = last;
        steps
    }

    /// Copies out the nodes below `root`, with the group that `groups` has for each level. `None` if it is empty.
    pub async fn extract(
        &mut self,
        root: Node,
        groups: &[GroupId],
        necessary: Vec<GroupId>,
    ) -> Option<Diagram> {
        if root == Node::EMPTY {
            return None;
        }
        // A node is newer than its children, so one pass down finds all that are needed, and one pass up copies them.
        let candidates = (diagram::FIRST_BRANCH..=root.0).map(Node);
        let mut is_needed = vec![false; root.0 as usize + 1];
        is_needed[root.0 as usize] = true;
        for node in candidates.clone().rev() {
            if is_needed[node.0 as usize] {
                let NodeData { low, high, .. } = self.nodes[node];
                is_needed[low.0 as usize] = true;
                is_needed[high.0 as usize] = true;
            }
        }
        let mut diagram = Diagram::new(necessary);
        let mut copies = vec![diagram::EMPTY; is_needed.len()];
        copies[Node::UNIT.0 as usize] = diagram::UNIT;
        for node in candidates {
            if is_needed[node.0 as usize] {
                let NodeData { level, low, high, .. } = self.nodes[node];
                let branch = Branch {
                    group: groups[level as usize],
                    low: copies[low.0 as usize],
                    high: copies[high.0 as usize],
                };
                copies[node.0 as usize] = diagram.push(branch);
            }
            if self.yielder.is_due_after(1) {
                self.yield_now(0).await;
            }
        }
        Some(diagram)
    }
}

/// A quick test, which is false only if no set of the first family holds one of the second.
#[inline]
fn may_hold_any(sets: &NodeData, subsets: &NodeData) -> bool {
    subsets.in_all_sets & !sets.in_any_set == 0
        && subsets.level <= sets.max_level
        && sets.level <= subsets.max_level
}
