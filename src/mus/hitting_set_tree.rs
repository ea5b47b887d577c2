//! A depth-first walk of a hitting-set tree (Reiter, "A theory of diagnosis from first principles", 1987).
//!
//! Each node is labelled with a conflict, a set of groups of which one must be removed, and has a branch for each of
//! them. A node stands for the set of groups removed on the path to it. The caller supplies the conflicts.
//!
//! Invariant: below a branch, the groups of its earlier siblings are never removed. So no set is visited twice, and
//! only the current path needs to be stored.

use super::cnf::GroupId;
use crate::base::IdVec;

pub(super) struct HittingSetTree {
    /// The expanded nodes, from the root down.
    path: Vec<ExpandedNode>,
    is_removed: IdVec<GroupId, bool>,
    /// Whether an earlier sibling of a branch on the path removed the group.
    is_kept: IdVec<GroupId, bool>,
}

struct ExpandedNode {
    /// The group that each branch removes.
    branches: Vec<GroupId>,
    /// How many branches have been entered. The last of those is on the path.
    entered: usize,
}

impl HittingSetTree {
    /// A walk that stands at the root.
    pub fn new(group_count: usize) -> Self {
        Self {
            path: Vec::new(),
            is_removed: IdVec::filled(false, group_count),
            is_kept: IdVec::filled(false, group_count),
        }
    }

    /// How many groups are removed at the current node.
    pub fn depth(&self) -> usize {
        self.path.len()
    }

    #[inline]
    pub fn is_removed(&self, group: GroupId) -> bool {
        self.is_removed[group]
    }

    /// The groups that are removed at the current node, sorted.
    pub fn removed(&self) -> Vec<GroupId> {
        self.is_removed.ids().filter(|&group| self.is_removed[group]).collect()
    }

    /// Whether the current node may have a branch that removes this group.
    #[inline]
    pub fn may_remove(&self, group: GroupId) -> bool {
        !self.is_removed[group] && !self.is_kept[group]
    }

    /// Labels the current node with a conflict, which must have no repeats. [`Self::advance`] then enters its branches.
    pub fn expand(&mut self, mut conflict: Vec<GroupId>) {
        conflict.retain(|&group| self.may_remove(group));
        self.path.push(ExpandedNode { branches: conflict, entered: 0 });
    }

    /// Moves to the next unvisited branch, backtracking if this node has none left. If the whole tree has been
    /// visited, it returns false and stands at the root again.
    pub fn advance(&mut self) -> bool {
        while let Some(node) = self.path.last_mut() {
            if let Some(&finished) = node.branches[..node.entered].last() {
                self.is_removed[finished] = false;
                self.is_kept[finished] = true;
            }
            if let Some(&next) = node.branches.get(node.entered) {
                self.is_removed[next] = true;
                node.entered += 1;
                return true;
            }
            for &group in &node.branches {
                self.is_kept[group] = false;
            }
            self.path.pop();
        }
        false
    }
}
