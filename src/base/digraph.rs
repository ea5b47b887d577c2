//! Strongly connected components, reachability and shortest paths. None of them recurses.
//!
//! A graph is its adjacency lists, a `Lists<N, N>`. The components are found by Tarjan's algorithm (SIAM Journal on
//! Computing, 1972), whose invariant is that a node stays on the stack until its component is complete.

use std::collections::VecDeque;
use std::iter;

use super::budget::Budget;
use super::completeness::StopReason;
use super::ids::{Id, IdVec};
use super::lists::Lists;

/// Strongly connected components in reverse topological order: each comes after all that can be reached from it.
pub(crate) struct Components<C, N> {
    pub members: Lists<C, N>,
    pub of: IdVec<N, C>,
}

/// A node on the path of the depth-first search.
struct Frame<N, S> {
    node: N,
    unvisited: S,
    /// The lowest position on the stack that the node is known to reach.
    low_link: usize,
}

/// The strongly connected components of the nodes from 0 up to `len`.
pub(crate) fn components<C: Id, N: Id, S: Iterator<Item = N>>(
    len: usize,
    successors: impl Fn(N) -> S,
    budget: &mut Budget,
) -> Result<Components<C, N>, StopReason> {
    const UNSEEN: usize = usize::MAX - 1;
    const DONE: usize = usize::MAX;
    let mut members = Lists::default();
    let mut stack = Vec::new();
    let mut stack_position = IdVec::filled(UNSEEN, len);
    let mut path = Vec::new();
    for root in (0..len).map(N::new) {
        if stack_position[root] == UNSEEN {
            stack_position[root] = 0;
            stack.push(root);
            path.push(Frame { node: root, unvisited: successors(root), low_link: 0 });
        }
        while let Some(frame) = path.last_mut() {
            budget.tick()?;
            match frame.unvisited.next() {
                Some(next) if stack_position[next] == UNSEEN => {
                    stack_position[next] = stack.len();
                    path.push(Frame { node: next, unvisited: successors(next), low_link: stack.len() });
                    stack.push(next);
                }
                Some(next) => frame.low_link = stack_position[next].min(frame.low_link),
                None => {
                    let Frame { node, low_link, .. } = *frame;
                    path.pop();
                    if low_link == stack_position[node] {
                        members
                            .push(stack.drain(low_link..).inspect(|&member| stack_position[member] = DONE));
                    } else if let Some(parent) = path.last_mut() {
                        parent.low_link = low_link.min(parent.low_link);
                    }
                }
            }
        }
    }
    let mut of = IdVec::filled(C::new(0), len);
    for (member, component) in members.inverse() {
        of[member] = component;
    }
    Ok(Components { members, of })
}

impl<N: Id> Lists<N, N> {
    /// The strongly connected components, whose ids are of the nodes' type.
    pub fn strong_components(&self) -> Components<N, N> {
        components(self.len(), |node| self[node].iter().copied(), &mut Budget::new(None))
            .expect("nothing stops a budget without a deadline or a watcher")
    }

    /// Breadth-first search. Each node that is reached gets its predecessor on a shortest path, and a start itself.
    pub fn breadth_first_tree(&self, starts: impl Iterator<Item = N>) -> IdVec<N, Option<N>> {
        let mut predecessors = IdVec::filled(None, self.len());
        let mut queue: VecDeque<_> = starts.map(|start| (start, start)).collect();
        while let Some((from, node)) = queue.pop_front() {
            if predecessors[node].is_none() {
                predecessors[node] = Some(from);
                queue.extend(self[node].iter().map(|&next| (node, next)));
            }
        }
        predecessors
    }

    /// A shortest path with both its ends, which must be connected.
    pub fn shortest_path(&self, from: N, to: N) -> Vec<N> {
        let predecessors = self.breadth_first_tree(iter::once(from));
        let mut path: Vec<_> =
            iter::successors(Some(to), |&node| if node == from { None } else { predecessors[node] })
                .collect();
        path.reverse();
        path
    }
}
