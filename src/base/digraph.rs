//! Strongly connected components, reachability and shortest paths. None of them recurses.

use super::{Budget, Id, IdVec, Lists, StopReason};

/// A component comes after all that can be reached from it.
pub(crate) struct Components<C, N> {
    pub members: Lists<C, N>,
    pub of: IdVec<N, C>,
}

/// Tarjan's algorithm, over the nodes from 0 up to `len`.
pub(crate) fn components<C: Id, N: Id, S: Iterator<Item = N>>(
    len: usize,
    successors: impl Fn(N) -> S,
    budget: &mut Budget,
) -> Result<Components<C, N>, StopReason> {
    const UNSEEN: usize = usize::MAX - 1;
    const DONE: usize = usize::MAX;
    let (mut members, mut depth) = (Lists::default(), IdVec::filled(UNSEEN, len));
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in (0..len).map(N::new) {
        if depth[root] == UNSEEN {
            depth[root] = 0;
            open.push(root);
            path.push((root, successors(root), 0));
        }
        while let Some((node, rest, lowest)) = path.last_mut() {
            budget.tick()?;
            match rest.next() {
                Some(next) if depth[next] == UNSEEN => {
                    depth[next] = open.len();
                    open.push(next);
                    path.push((next, successors(next), depth[next]));
                }
                Some(next) => *lowest = depth[next].min(*lowest),
                None => {
                    let (own, lowest) = (depth[*node], *lowest);
                    path.pop();
                    if lowest == own {
                        members.push(open.drain(own..).inspect(|&member| depth[member] = DONE));
                    } else if let Some((.., above)) = path.last_mut() {
                        *above = lowest.min(*above);
                    }
                }
            }
        }
    }
    let mut of = IdVec::filled(C::new(0), len);
    members.inverse().for_each(|(member, component)| of[member] = component);
    Ok(Components { members, of })
}

impl<N: Id> Lists<N, N> {
    /// For each node, a number that just those on a cycle with it share.
    pub fn cycles(&self) -> Components<N, N> {
        components(self.len(), |node| self[node].iter().copied(), &mut Budget::new(None))
            .expect("nothing stops a budget without a deadline or a watcher")
    }

    /// For each node that can be reached from a start, the one before it on a shortest path. A start has itself.
    pub fn reached(&self, starts: impl Iterator<Item = N>) -> IdVec<N, Option<N>> {
        let mut before = IdVec::filled(None, self.len());
        let mut waiting: std::collections::VecDeque<_> = starts.map(|start| (start, start)).collect();
        while let Some((from, node)) = waiting.pop_front() {
            if before[node].is_none() {
                before[node] = Some(from);
                waiting.extend(self[node].iter().map(|&next| (node, next)));
            }
        }
        before
    }

    /// A shortest path with both its ends, which must be connected.
    pub fn path(&self, from: N, to: N) -> Vec<N> {
        let before = self.reached(std::iter::once(from));
        let mut path: Vec<_> =
            std::iter::successors(Some(to), |&node| before[node].filter(|_| node != from)).collect();
        path.reverse();
        path
    }
}
