//! The nodes of decision diagrams, with the unique table that makes equal nodes one.
//!
//! Invariant: no two nodes have the same level and children, and each is newer than its children. None is ever freed.

use std::mem::replace;
use std::ops::Index;

/// A family of sets in a ZDD, or a function in a BDD.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node(pub(super) u32);

impl Node {
    /// The family with no set; or false.
    pub const EMPTY: Self = Self(0);
    /// The family whose one member is the empty set; or true.
    pub const UNIT: Self = Self(1);
}

#[derive(Clone, Copy)]
pub(super) struct NodeData {
    /// Level 0 is the top. The terminals are below all levels.
    pub level: u32,
    pub low: Node,
    pub high: Node,
    /// The deepest level that any of its sets holds.
    pub max_level: u32,
    /// A bit for each level, modulo 64, that all of its sets hold, and for each that any of them does.
    pub in_all_sets: u64,
    pub in_any_set: u64,
}

/// A bucket of the unique table. One whose node is [`Node::EMPTY`] is free.
#[derive(Clone, Copy, Default)]
struct Bucket {
    node: Node,
    hash: u32,
}

pub(super) struct NodeTable {
    nodes: Vec<NodeData>,
    /// Linear probing. The length is a power of two.
    buckets: Vec<Bucket>,
}

#[inline]
pub(super) fn hash_triple(first: Node, second: Node, tag: u32) -> u32 {
    let pair = u64::from(first.0) << 32 | u64::from(second.0);
    let mixed = pair.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) ^ u64::from(tag);
    (mixed.wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

impl NodeTable {
    pub fn new() -> Self {
        let unit = NodeData {
            level: u32::MAX,
            low: Node::EMPTY,
            high: Node::EMPTY,
            max_level: 0,
            in_all_sets: 0,
            in_any_set: 0,
        };
        let empty = NodeData { in_all_sets: u64::MAX, ..unit };
        Self { nodes: vec![empty, unit], buckets: vec![Bucket::default(); 1 << 10] }
    }

    #[inline]
    pub fn bucket_count(&self) -> usize {
        self.buckets.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.buckets[..])
    }

    /// The node with this level and these children. The caller applies the reduction rule.
    #[inline]
    pub fn intern(&mut self, level: u32, low: Node, high: Node) -> Node {
        let hash = hash_triple(low, high, level);
        let mask = self.buckets.len() - 1;
        let mut index = hash as usize & mask;
        loop {
            let bucket = self.buckets[index];
            if bucket.node == Node::EMPTY {
                break;
            }
            if bucket.hash == hash {
                let known = &self[bucket.node];
                if known.level == level && known.low == low && known.high == high {
                    return bucket.node;
                }
            }
            index = (index + 1) & mask;
        }

        let node = Node(self.nodes.len() as u32);
        let level_bit = 1 << (level % 64);
        self.nodes.push(NodeData {
            level,
            low,
            high,
            max_level: level.max(self[low].max_level).max(self[high].max_level),
            in_all_sets: self[low].in_all_sets & (self[high].in_all_sets | level_bit),
            in_any_set: self[low].in_any_set | self[high].in_any_set | level_bit,
        });
        self.buckets[index] = Bucket { node, hash };
        if self.nodes.len() * 3 > self.buckets.len() * 2 {
            self.double_buckets();
        }
        node
    }

    #[cold]
    fn double_buckets(&mut self) {
        let mask = 2 * self.buckets.len() - 1;
        for bucket in replace(&mut self.buckets, vec![Bucket::default(); mask + 1]) {
            if bucket.node != Node::EMPTY {
                let mut index = bucket.hash as usize & mask;
                while self.buckets[index].node != Node::EMPTY {
                    index = (index + 1) & mask;
                }
                self.buckets[index] = bucket;
            }
        }
    }
}

impl Index<Node> for NodeTable {
    type Output = NodeData;

    #[inline]
    fn index(&self, node: Node) -> &NodeData {
        &self.nodes[node.0 as usize]
    }
}
