//! Combines the normal forms that act on each other, and indexes them all. A goal may add forms, so this can run again.

use super::forms::{ConceptId, Forms, ImplicationId, Key, Kind, Transfer, TransferId, bottom, top};
use super::roles::Role;
use crate::base::{Id, IdVec, Lists};

#[derive(Default)]
pub(super) struct Index {
    sizes: [usize; 4],
    /// Whether any element passes a concept to a successor on a condition. If not, an implication is under just one premise.
    pub has_hypotheses: bool,
    /// The conclusions of the implications with one premise, and the others, which the saturation's inner loop reads apart.
    pub told: Lists<ConceptId, ConceptId>,
    pub watching: Lists<ConceptId, ImplicationId>,
    /// For each transfer from a concept, its first role.
    pub starting: Lists<ConceptId, (Option<Role>, TransferId)>,
    pub kinds: IdVec<ConceptId, Kind>,
    pub concluding: Lists<ConceptId, ImplicationId>,

    pub into: Lists<ConceptId, TransferId>,
    /// The transfers that reach every successor by a role.
    pub ranges: Lists<Role, TransferId>,
}

impl Forms {
    fn sizes(&self) -> [usize; 4] {
        [self.concepts.len(), self.implications.len(), self.transfers.len(), self.roles.all.len()]
    }

    pub fn settle(&mut self) {
        if self.index.sizes == self.sizes() {
            return;
        }
        self.merge_successors();
        self.close_loops();
        let ranges = self.pass_down();
        let (len, mut uses) = (self.concepts.len(), IdVec::filled(0u32, self.concepts.len()));
        self.implications
            .values()
            .iter()
            .flat_map(|own| &own.premises)
            .for_each(|&premise| uses[premise] += 1);
        let has_hypotheses =
            self.concepts.values().iter().any(|concept| matches!(concept.kind, Kind::Every(..)));
        let watched =
            self.implications.iter().filter(|(_, own)| own.premises.len() > 1).flat_map(|(id, own)| {
                let rarest = own.premises.iter().min_by_key(|&&premise| uses[premise]);
                own.premises
                    .iter()
                    .filter(move |&premise| has_hypotheses || Some(premise) == rarest)
                    .map(move |&premise| (premise, id))
            });
        self.index = Index {
            sizes: self.sizes(),
            has_hypotheses,
            watching: Lists::grouped(len, watched),
            told: Lists::grouped(
                len,
                self.implications
                    .values()
                    .iter()
                    .filter(|own| own.premises.len() == 1)
                    .map(|own| (own.premises[0], own.conclusion)),
            ),
            kinds: self.concepts.values().iter().map(|own| own.kind).collect(),
            concluding: Lists::grouped(len, self.implications.iter().map(|(id, own)| (own.conclusion, id))),
            starting: Lists::grouped(
                len,
                self.transfers.iter().map(|(id, own)| (own.source, (own.roles.first().copied(), id))),
            ),
            into: Lists::grouped(len, self.transfers.iter().map(|(id, own)| (own.target, id))),
            ranges: Lists::grouped(self.roles.all.len(), ranges.iter().copied()),
        };
    }

    /// Where there can be only one neighbour, each is what the successor is. That says all unless the merge would give an edge more roles.
    fn merge_successors(&mut self) {
        for (at, other) in (0..self.limits.len())
            .flat_map(|at| (0..self.somes.len()).map(move |other| (at, other)))
            .filter(|&(at, other)| self.roles.is_below(self.somes[other].1, self.limits[at].role))
            .collect::<Vec<_>>()
        {
            let ((some, below, filler), limit) = (self.somes[other], &self.limits[at]);
            let (premises, role, statement, origin, is_plain) =
                (vec![limit.concept, some], limit.role, limit.statement, limit.origin, limit.is_plain);
            if !self.combined.insert((0, at, other)) {
                continue;
            }
            if !is_plain
                || !self.roles.are_twins(below, role)
                || matches!(self.kind(filler), Kind::Nominal(_))
            {
                let doubt = self.doubt(origin, false);
                self.imply(premises.clone(), doubt, None, &[]);
            }
            if is_plain && filler != top() {
                let spread = self.once(Key::Spread(role, filler), |this| {
                    let source =
                        this.concept(this.restriction("ObjectAllValuesFrom", role, filler), Kind::Helper);
                    this.transfers.push(Transfer {
                        source,
                        roles: vec![role],
                        target: filler,
                        statement: None,
                        is_upward: false,
                    });
                    source
                });
                self.imply(premises, spread, statement, &[(below, role)]);
            }
        }
    }

    /// What an edge from an element to itself gives, and which edges cannot be.
    fn close_loops(&mut self) {
        for (concept, own) in self.loops.clone() {
            for role in own.both_ways() {
                let pair = 2 * concept.index() + usize::from(role != own);
                for id in self.transfers.ids() {
                    let Transfer { source, ref roles, target, statement, is_upward } = self.transfers[id];
                    if let Some(&above) =
                        roles.first().filter(|&&above| !is_upward && self.roles.is_below(role, above))
                        && self.combined.insert((1, pair, id.index()))
                    {
                        self.imply(vec![concept, source], target, statement, &[(role, above)]);
                    }
                }
                for (test, above) in self.loop_tests.clone() {
                    if self.roles.is_below(role, above) && self.combined.insert((2, pair, test.index())) {
                        self.imply(vec![concept], test, None, &[(role, above)]);
                    }
                }
            }
        }
        for (at, (a, b, statement)) in self.aparts.clone().into_iter().enumerate() {
            let ways = |above| {
                self.loops
                    .iter()
                    .flat_map(|&(concept, own)| own.both_ways().map(|role| (concept, role)))
                    .filter(|&(_, role)| self.roles.is_below(role, above))
                    .collect::<Vec<_>>()
            };
            let (firsts, seconds) = (ways(a), ways(b));
            let loops = firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| (first, second)));
            let edges = self.somes.iter().flat_map(|&(concept, own, _)| {
                own.both_ways().map(|role| ((concept, role), (concept, role)))
            });
            let clashes: Vec<_> =
                loops
                    .chain(edges.filter(|&((_, role), _)| {
                        self.roles.is_below(role, a) && self.roles.is_below(role, b)
                    }))
                    .collect();
            for ((first, one), (second, other)) in clashes {
                let key = (first.index() * 2 + one.index() % 2, second.index() * 2 + other.index() % 2);
                if self.clashed.insert((at, key)) {
                    self.imply(vec![first, second], bottom(), statement, &[(one, a), (other, b)]);
                }
            }
        }
    }

    /// Makes implications for what an element passes to its successors, and gives what all successors get.
    fn pass_down(&mut self) -> Vec<(Role, TransferId)> {
        let downward =
            self.transfers.iter().filter(|(_, own)| !own.is_upward).map(|(id, own)| (own.roles[0], id));
        let by_role = Lists::grouped(self.roles.all.len(), downward);
        let (mut roles, mut ranges): (Vec<_>, _) =
            (self.somes.iter().map(|&(_, role, _)| role).collect(), Vec::new());
        roles.sort_unstable();
        roles.dedup();
        for role in roles {
            for above in self.roles.supers(role).to_vec() {
                for &id in &by_role[above] {
                    let Transfer { source, target, statement, .. } = self.transfers[id];
                    if source == top() {
                        ranges.push((role, id));
                    } else if self.combined.insert((3, role.index(), id.index())) {
                        let every = self.once(Key::Every(role, target), |this| {
                            this.concept(
                                this.restriction("ObjectAllValuesFrom", role, target),
                                Kind::Every(role, target),
                            )
                        });
                        self.imply(vec![source], every, statement, &[(role, above)]);
                    }
                }
            }
        }
        ranges
    }
}
