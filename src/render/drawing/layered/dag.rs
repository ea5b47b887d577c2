//! The graph to lay out, made acyclic, with what every layering of it needs to know.

use std::cmp::Reverse;

/// What leads to the root takes its turn as if its longest path had this many more ranks.
const HEAD_START: i32 = 5;

/// Vertices go by their indexes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    pub from: usize,
    pub to: usize,
}

/// Large vertices have even ranks and small ones odd ranks, so that a layer of small ones can be thin.
pub(crate) struct Dag {
    pub(super) is_small: Vec<bool>,
    /// In the order given, and all pointing downwards.
    pub(super) arcs: Vec<Arc>,
    pub(super) is_reversed: Vec<bool>,
    /// For each vertex, the arcs that end at it, by their sources.
    pub(super) arcs_into: Vec<Vec<usize>>,
    pub(super) out_degrees: Vec<usize>,
    /// The vertices with no arc out of them, the root first.
    pub(super) sinks: Vec<usize>,
    /// For each vertex, whether it is the root or has a path to it.
    pub leads_to_root: Vec<bool>,
    /// For each vertex, the rank at which its arcs are short, if layers may be of any width.
    pub(super) natural_ranks: Vec<i32>,
    /// For each vertex, its turn when a layer cannot take all that could be in it.
    pub(super) turns: Vec<usize>,
}

impl Dag {
    /// Of the arcs of a cycle, the last is reversed. All other ties go by the vertices' indexes. What leads to `root`
    /// is kept closest together; without one, that is the end of a longest path.
    pub fn new(is_small: Vec<bool>, arcs: &[Arc], root: Option<usize>) -> Self {
        let count = is_small.len();
        let mut dag = Self {
            is_small,
            arcs: Vec::new(),
            is_reversed: Vec::new(),
            arcs_into: vec![Vec::new(); count],
            out_degrees: vec![0; count],
            sinks: Vec::new(),
            leads_to_root: Vec::new(),
            natural_ranks: Vec::new(),
            turns: vec![0; count],
        };
        for &Arc { from, to } in arcs {
            let closes_cycle = dag.out_degrees[to] > 0 && dag.ancestors(from)[to];
            let arc = if closes_cycle { Arc { from: to, to: from } } else { Arc { from, to } };
            dag.arcs_into[arc.to].push(dag.arcs.len());
            dag.out_degrees[arc.from] += 1;
            dag.arcs.push(arc);
            dag.is_reversed.push(closes_cycle);
        }
        for arcs in &mut dag.arcs_into {
            arcs.sort_by_key(|&arc| dag.arcs[arc].from);
        }
        dag.sinks = (0..count).filter(|&vertex| dag.out_degrees[vertex] == 0).collect();
        dag.rank(root);
        dag
    }

    pub(super) fn len(&self) -> usize {
        self.is_small.len()
    }

    /// Arcs that leave one vertex in the same sense run together until they part. This numbers such bundles.
    pub(super) fn bundle(&self, arc: usize) -> usize {
        2 * self.arcs[arc].from + usize::from(self.is_reversed[arc])
    }

    pub(super) fn suits(&self, vertex: usize, rank: i32) -> bool {
        (rank & 1 == 1) == self.is_small[vertex]
    }

    fn predecessors(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.arcs_into[vertex].iter().map(|&arc| self.arcs[arc].from)
    }

    /// For each vertex, whether it is this one or has a path to it.
    fn ancestors(&self, vertex: usize) -> Vec<bool> {
        let mut is_reached = vec![false; self.len()];
        let mut stack = vec![vertex];
        while let Some(vertex) = stack.pop() {
            if !std::mem::replace(&mut is_reached[vertex], true) {
                stack.extend(self.predecessors(vertex));
            }
        }
        is_reached
    }

    /// Every vertex before its predecessors, and neighbours in the drawing near each other.
    fn bottom_up(&self) -> Vec<usize> {
        let mut waiting = self.out_degrees.clone();
        let mut stack = self.sinks.clone();
        let mut order = Vec::new();
        while let Some(vertex) = stack.pop() {
            order.push(vertex);
            for predecessor in self.predecessors(vertex) {
                waiting[predecessor] -= 1;
                if waiting[predecessor] == 0 {
                    stack.push(predecessor);
                }
            }
        }
        order
    }

    /// The highest rank that a vertex can have below its predecessors.
    fn rank_below_predecessors(&self, vertex: usize, ranks: &[i32]) -> i32 {
        let rank = self.predecessors(vertex).map(|predecessor| ranks[predecessor] + 1).max().unwrap_or(0);
        rank + i32::from(!self.suits(vertex, rank))
    }

    /// What leads to the root lies as low as it can, and all else hangs from that as high as it can.
    fn rank(&mut self, root: Option<usize>) {
        let order = self.bottom_up();
        let mut depths = vec![0; self.len()];
        for &vertex in order.iter().rev() {
            depths[vertex] = self.rank_below_predecessors(vertex, &depths);
        }
        let deepest = (0..self.len()).min_by_key(|&vertex| Reverse(depths[vertex]));
        let Some(root) = root.or(deepest) else { return };
        self.sinks.sort_by_key(|&sink| sink != root);

        let leads_to_root = self.ancestors(root);
        let mut ranks = vec![depths[root]; self.len()];
        for &vertex in order.iter().filter(|&&vertex| leads_to_root[vertex]) {
            ranks[vertex] -= i32::from(!self.suits(vertex, ranks[vertex]));
            for predecessor in self.predecessors(vertex) {
                ranks[predecessor] = ranks[predecessor].min(ranks[vertex] - 1);
            }
        }
        for &vertex in order.iter().rev().filter(|&&vertex| !leads_to_root[vertex]) {
            ranks[vertex] = self.rank_below_predecessors(vertex, &ranks);
        }
        (self.natural_ranks, self.leads_to_root) = (ranks, leads_to_root);

        // The ends of the longest paths go first. Among equals, turns are scattered, so that those which wait are
        // spread evenly among those which do not, and their arcs can pass straight between them.
        let mut by_turn: Vec<_> = order.into_iter().enumerate().collect();
        let priority = |vertex: usize| depths[vertex] + HEAD_START * i32::from(self.leads_to_root[vertex]);
        by_turn.sort_by_key(|&(index, vertex)| (Reverse(priority(vertex)), scatter(index)));
        for (turn, (_, vertex)) in by_turn.into_iter().enumerate() {
            self.turns[vertex] = turn;
        }
    }
}

/// Fibonacci hashing, which takes any run of numbers to evenly spread ones.
pub(super) fn scatter(number: usize) -> u32 {
    (number as u32).wrapping_mul(0x9E37_79B9)
}
