//! Finds which concepts the elements that matter are in, with every statement on.
//!
//! A context stands for any element that is in one concept, its core. All successors with the same core share one.
//! What an element passes to a successor is a hypothesis there, and a lemma says which hypotheses it rests on.
//! No lemma is dropped for resting on more than another, since a subset of the axioms may have only that one.
//!
//! One context stands for all individuals at once. It holds whatever any of them might be in, and the chase says which is.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};

use super::forms::{ConceptId, Forms, ImplicationId, Key, Kind, Transfer, top};
use super::roles::Role;
use crate::base::{Budget, Id, IdVec, Interner, StopReason, id_type};
use crate::kb::StatementId;

id_type!(/** A kind of element. */ ContextId);
id_type!(/** A set of hypotheses. */ GivenId);
id_type!(/** An implication that waits for a premise in one context. */ WaiterId);

/// Hypotheses can combine in exponentially many ways. Beyond this many in one context, the answer is in doubt.
const MOST_UNIONS: usize = 64;
const SPARE_WAYS: usize = 50_000;

pub(super) fn individuals() -> ContextId {
    ContextId::new(0)
}

pub(super) fn nothing_given() -> GivenId {
    GivenId::new(0)
}

#[derive(Default)]
pub(super) struct Context {
    /// With the role by which the element was reached, if that has a range. `None` for the individuals.
    pub core: Option<(ConceptId, Option<Role>)>,
    pub plain: HashSet<ConceptId>,
    pub conditional: HashMap<ConceptId, Vec<GivenId>>,
    /// For each premise that is lacked, the last implication to wait for it.
    waiting: HashMap<ConceptId, WaiterId>,
    /// The sets of several hypotheses that it has.
    unions: Vec<GivenId>,
    /// Its lemmas from which a transfer starts.
    sources: Vec<(GivenId, ConceptId)>,
    /// The existential concepts that it is in, and those whose successor it is.
    pub somes: Vec<ConceptId>,
    makers: Vec<(ConceptId, Role)>,
    everies: Vec<(Role, ConceptId)>,
}

impl Context {
    pub fn givens(&self, concept: ConceptId) -> impl Iterator<Item = GivenId> {
        self.plain
            .contains(&concept)
            .then(nothing_given)
            .into_iter()
            .chain(self.conditional.get(&concept).into_iter().flatten().copied())
    }
}

/// What is known of an existential concept.
#[derive(Default)]
pub(super) struct Maker {
    pub successor: Option<ContextId>,
    holders: Vec<ContextId>,
    /// What its successor gives back, if it was passed these hypotheses.
    pub bridges: Vec<(GivenId, ConceptId)>,
}

pub(super) struct Saturation<'a> {
    pub forms: &'a Forms,
    pub contexts: IdVec<ContextId, Context>,
    by_core: HashMap<(ConceptId, Option<Role>), ContextId>,
    pub givens: Interner<GivenId, ConceptId>,
    pub makers: HashMap<ConceptId, Maker>,
    bridged: HashSet<(ConceptId, GivenId, ConceptId)>,
    /// The roles that may hold between individuals.
    pub usable: IdVec<Role, bool>,
    /// Anonymous elements that are some individual, each with that nominal.
    pub stand_ins: Vec<(ContextId, GivenId, ConceptId)>,
    /// The concepts of the individuals, in the order in which they came.
    pub of_individuals: Vec<ConceptId>,
    /// `None` stands for the goal, or for no one statement.
    pub doubts: Vec<Option<StatementId>>,
    /// The existential concepts that pass something to an individual from an anonymous element.
    pub teaching: Vec<ConceptId>,
    /// How many more choices among lemmas the steps may make, and whether any were left out.
    pub spare_ways: Cell<usize>,
    pub is_cut: Cell<bool>,
    /// Each with the one that waited for the same before it.
    waiters: IdVec<WaiterId, (ImplicationId, Option<WaiterId>)>,
    todo: Vec<(ContextId, GivenId, ConceptId)>,
    lemmas: usize,
    /// Pairs of sets of hypotheses that have been united since the budget was last told.
    joined: usize,
}

impl<'a> Saturation<'a> {
    pub fn new(forms: &'a Forms) -> Self {
        let mut givens = Interner::default();
        givens.intern(&[]);
        Self {
            contexts: [Context::default()].into_iter().collect(),
            by_core: HashMap::default(),
            makers: HashMap::default(),
            bridged: HashSet::default(),
            usable: IdVec::filled(false, forms.roles.all.len()),
            stand_ins: Vec::new(),
            of_individuals: Vec::new(),
            doubts: Vec::new(),
            teaching: Vec::new(),
            spare_ways: Cell::new(SPARE_WAYS),
            is_cut: Cell::new(false),
            waiters: IdVec::default(),
            todo: Vec::new(),
            lemmas: 0,
            joined: 0,
            forms,
            givens,
        }
    }

    pub fn context(&mut self, core: ConceptId, role: Option<Role>) -> ContextId {
        let forms = self.forms;
        let role = role.filter(|&own| !forms.index.ranges[own].is_empty());
        if let Some(&known) = self.by_core.get(&(core, role)) {
            return known;
        }
        let context = self.contexts.push(Context {
            core: Some((core, role)),
            plain: HashSet::with_capacity_and_hasher(56, Default::default()),
            ..Context::default()
        });
        self.by_core.insert((core, role), context);
        let ranges =
            role.iter().flat_map(|&own| &forms.index.ranges[own]).map(|&id| forms.transfers[id].target);
        [core, top()]
            .into_iter()
            .chain(ranges)
            .for_each(|concept| self.derive(context, nothing_given(), concept));
        context
    }

    #[inline]
    pub fn derive(&mut self, id: ContextId, given: GivenId, concept: ConceptId) {
        let context = &mut self.contexts[id];
        let is_new = if given == nothing_given() {
            context.plain.insert(concept)
        } else {
            let known = context.conditional.entry(concept).or_default();
            !known.contains(&given) && {
                known.push(given);
                true
            }
        };
        if is_new {
            self.todo.push((id, given, concept));
        }
    }

    pub fn run(&mut self, budget: &mut Budget) -> Result<(), StopReason> {
        while let Some((context, given, concept)) = self.todo.pop() {
            self.lemmas += 1;
            budget.progress.count = self.lemmas;
            budget.spend(1 + std::mem::take(&mut self.joined))?;
            budget.hold(48 * (self.lemmas + self.todo.len() + self.bridged.len()) + self.givens.bytes())?;
            self.process(context, given, concept);
        }
        Ok(())
    }

    fn process(&mut self, context: ContextId, given: GivenId, concept: ConceptId) {
        let (forms, is_anonymous) = (self.forms, context != individuals());
        forms.index.told[concept].iter().for_each(|&conclusion| self.derive(context, given, conclusion));
        forms.index.watching[concept].iter().for_each(|&id| self.attempt((context, given, concept), id));
        let mut next = self.contexts[context].waiting.get(&concept).copied();
        while let Some((id, before)) = next.map(|waiter| self.waiters[waiter]) {
            self.attempt((context, given, concept), id);
            next = before;
        }
        if !is_anonymous {
            self.spread(concept);
        } else if !forms.index.starting[concept].is_empty() {
            self.contexts[context].sources.push((given, concept));
            for at in 0..self.contexts[context].makers.len() {
                self.pull(self.contexts[context].makers[at], given, concept);
            }
        }
        match forms.index.kinds[concept] {
            Kind::Some(_, filler) if !is_anonymous && matches!(forms.kind(filler), Kind::Nominal(_)) => {}
            Kind::Some(role, filler) => self.hold(context, given, (concept, role, filler)),
            Kind::Every(role, passed) => {
                if !self.contexts[context].everies.contains(&(role, passed)) {
                    self.contexts[context].everies.push((role, passed));
                }
                for some in self.contexts[context].somes.clone() {
                    if matches!(forms.kind(some), Kind::Some(own, _) if own == role) {
                        self.pass(some, passed);
                        let bridges = self.makers[&some]
                            .bridges
                            .iter()
                            .filter(|&&(needs, _)| self.givens[needs].contains(&passed));
                        bridges
                            .copied()
                            .collect::<Vec<_>>()
                            .into_iter()
                            .for_each(|bridge| self.cross(context, some, bridge));
                    }
                }
            }
            Kind::Nominal(_) if is_anonymous => {
                self.stand_ins.push((context, given, concept));
                for own in self.of_individuals.clone() {
                    self.derive(context, given, own);
                }
            }
            Kind::Doubt(statement, excepts_individuals) if is_anonymous || !excepts_individuals => {
                self.doubts.push(statement)
            }
            _ => {}
        }
    }

    /// Applies an implication of which one premise has come.
    fn attempt(&mut self, (context, given, concept): (ContextId, GivenId, ConceptId), id: ImplicationId) {
        let forms = self.forms;
        let (others, conclusion) = (
            forms.implications[id].premises.iter().copied().filter(|&own| own != concept),
            forms.implications[id].conclusion,
        );
        if forms.index.has_hypotheses {
            self.join(context, given, others, conclusion);
        } else if let Some(lacking) = others.clone().find(|own| !self.contexts[context].plain.contains(own)) {
            let before = self.contexts[context].waiting.insert(lacking, WaiterId::new(self.waiters.len()));
            self.waiters.push((id, before));
        } else {
            self.derive(context, given, conclusion);
        }
    }

    /// Takes in that some individual may be in a concept.
    fn spread(&mut self, concept: ConceptId) {
        let forms = self.forms;
        for transfer in forms.index.starting[concept].iter().map(|&(_, id)| &forms.transfers[id]) {
            if self.is_usable(transfer) {
                self.derive(individuals(), nothing_given(), transfer.target);
            }
        }
        let is_shared = match forms.kind(concept) {
            Kind::Listed | Kind::Doubt(..) => false,
            Kind::Nominal(_) => self.usable[Forms::same()],
            _ => concept != top(),
        };
        if is_shared {
            self.of_individuals.push(concept);
            for (context, given, _) in self.stand_ins.clone() {
                self.derive(context, given, concept);
            }
        }
    }

    pub fn is_usable(&self, transfer: &Transfer) -> bool {
        !transfer.is_upward && self.usable[transfer.roles[0]]
    }

    pub fn union(&self, a: GivenId, b: GivenId) -> Vec<ConceptId> {
        let mut both = [&self.givens[a], &self.givens[b]].concat();
        both.sort_unstable();
        both.dedup();
        both
    }

    /// Derives a conclusion from each way in which the premises hold, on top of `given`.
    fn join(
        &mut self,
        context: ContextId,
        given: GivenId,
        premises: impl Iterator<Item = ConceptId> + Clone,
        conclusion: ConceptId,
    ) {
        if premises.clone().any(|premise| self.contexts[context].givens(premise).next().is_none()) {
            return;
        }
        let mut unions = vec![given];
        for premise in premises {
            let ways: Vec<_> = self.contexts[context]
                .givens(premise)
                .flat_map(|own| unions.iter().map(move |&other| (own, other)))
                .collect();
            self.joined += ways.len();
            unions = ways.into_iter().map(|(a, b)| self.givens.intern(&self.union(a, b)).0).collect();
            unions.sort_unstable();
            unions.dedup();
            unions.retain(|&union| self.admits(context, union));
        }
        unions.into_iter().for_each(|union| self.derive(context, union, conclusion));
    }

    /// Whether a context has room for a set of hypotheses. If not, the answer is in doubt.
    fn admits(&mut self, context: ContextId, union: GivenId) -> bool {
        let known = &mut self.contexts[context].unions;
        if self.givens[union].len() < 2 || known.contains(&union) {
            return true;
        } else if known.len() < MOST_UNIONS {
            known.push(union);
            return true;
        }
        self.doubts.extend((self.doubts.last() != Some(&None)).then_some(None));
        false
    }

    /// Takes in that the elements of a context have a successor.
    fn hold(
        &mut self,
        context: ContextId,
        given: GivenId,
        (some, role, filler): (ConceptId, Role, ConceptId),
    ) {
        if self.makers.entry(some).or_default().successor.is_none() {
            let successor = self.context(filler, Some(role));
            self.makers.entry(some).or_default().successor = Some(successor);
            self.contexts[successor].makers.push((some, role));
            if matches!(self.forms.kind(filler), Kind::Nominal(_))
                && !self.forms.index.ranges[role].is_empty()
            {
                self.teaching.push(some);
            }
            for at in 0..self.contexts[successor].sources.len() {
                let (given, concept) = self.contexts[successor].sources[at];
                self.pull((some, role), given, concept);
            }
        }
        if !self.forms.index.has_hypotheses || !self.contexts[context].somes.contains(&some) {
            self.contexts[context].somes.push(some);
            self.makers.entry(some).or_default().holders.push(context);
            for (_, passed) in
                self.contexts[context].everies.clone().into_iter().filter(|&(own, _)| own == role)
            {
                self.pass(some, passed);
            }
        }
        let bridges = std::mem::take(&mut self.makers.entry(some).or_default().bridges);
        for &(needs, conclusion) in &bridges {
            if needs == nothing_given() {
                self.derive(context, given, conclusion)
            } else {
                self.cross(context, some, (needs, conclusion))
            }
        }
        self.makers.entry(some).or_default().bridges = bridges;
    }

    /// Makes a concept a hypothesis of a successor.
    fn pass(&mut self, some: ConceptId, passed: ConceptId) {
        if let (Kind::Some(_, filler), Some(successor)) =
            (self.forms.kind(some), self.makers[&some].successor)
            && filler != passed
        {
            self.teaching.extend(matches!(self.forms.kind(filler), Kind::Nominal(_)).then_some(some));
            let given = self.givens.intern(&[passed]).0;
            self.derive(successor, given, passed);
        }
    }

    /// Whether a transfer goes from a successor of this concept back to its member.
    pub fn goes_back(&self, some: ConceptId, transfer: &Transfer) -> bool {
        matches!(self.forms.kind(some), Kind::Some(role, _) if transfer.roles.iter().all(|&above| self.forms.roles.is_below(role.inverse(), above)))
    }

    fn pull(&mut self, (some, role): (ConceptId, Role), given: GivenId, concept: ConceptId) {
        let forms = self.forms;
        let leads_back = forms.roles.above(role.inverse());
        for transfer in forms.index.starting[concept]
            .iter()
            .filter(|own| own.0.is_none_or(&leads_back))
            .map(|own| &forms.transfers[own.1])
        {
            if transfer.roles.iter().skip(1).all(|&own| leads_back(own))
                && self.bridged.insert((some, given, transfer.target))
            {
                let maker = self.makers.entry(some).or_default();
                maker.bridges.push((given, transfer.target));
                let holders = std::mem::take(&mut maker.holders);
                holders.iter().for_each(|&holder| self.cross(holder, some, (given, transfer.target)));
                self.makers.entry(some).or_default().holders = holders;
            }
        }
    }

    /// What an element must be in, to have a successor of this kind and to pass it these hypotheses.
    pub fn premises(&self, some: ConceptId, needs: GivenId) -> Option<Vec<ConceptId>> {
        let Kind::Some(role, _) = self.forms.kind(some) else { return None };
        let everies =
            self.givens[needs].iter().map(|&passed| Some(self.forms.known.get(&Key::Every(role, passed))?.0));
        [Some(some)].into_iter().chain(everies).collect()
    }

    fn cross(&mut self, context: ContextId, some: ConceptId, (needs, conclusion): (GivenId, ConceptId)) {
        if !self.forms.index.has_hypotheses {
            self.derive(context, needs, conclusion);
        } else if let Some(premises) = self.premises(some, needs) {
            self.join(context, nothing_given(), premises.into_iter(), conclusion);
        }
    }
}
