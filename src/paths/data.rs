//! The facts with their variants, and the matches of a query among them.

use foldhash::{HashMap, HashSet};

use super::Request;
use crate::base::{Budget, Id, Lists, StopReason};
use crate::chase::variables_in;
use crate::kb::{Atom, PredicateId, Rule, StatementId, Term, Unifier, VariableId};
use crate::program::Program;

type Key = (PredicateId, Option<(usize, Term)>);
type Entry = (Atom, Option<StatementId>);
/// Takes what the atoms match, and the values of a negative query's variables.
type Found<'a> = dyn FnMut(Vec<Entry>, &[Term]) -> Result<(), StopReason> + 'a;

pub(super) struct Data {
    entries: Vec<Entry>,
    /// By predicate, and by that with one argument. The atoms of a negative query come first, and are in neither.
    index: HashMap<Key, Vec<usize>>,
    assumed: usize,
    /// How many variables the assumed atoms have. Those of a query are numbered after them.
    variables: usize,
    /// For each rule, whether it trades an atom for an equivalent one.
    equivalences: Vec<bool>,
}

/// Whether a rule gives one atom from another with the same arguments, and if so whether it turns them round.
fn renaming(rule: &Rule) -> Option<(usize, usize, bool)> {
    let ([head], [premise]) = (&rule.heads[..], &rule.body.atoms[..]) else { return None };
    let is_general = premise.variables().collect::<HashSet<_>>().len() == premise.terms.len();
    let is_turned = head.terms != premise.terms;
    let fits = !is_turned || head.terms.len() == 2 && head.terms.iter().rev().eq(&premise.terms);
    (is_general && fits).then(|| (premise.predicate.index(), head.predicate.index(), is_turned))
}

fn equivalences(program: &Program, rules: &[Rule]) -> Vec<bool> {
    // Each predicate has two nodes, for its two directions.
    let arc = |(from, to, is_turned): (usize, usize, bool), side: usize| {
        (PredicateId::new(2 * from + side), PredicateId::new(2 * to + (side ^ usize::from(is_turned))))
    };
    let arcs: Vec<_> = rules.iter().filter_map(renaming).flat_map(|own| [arc(own, 0), arc(own, 1)]).collect();
    let cycles = Lists::grouped(2 * program.predicates.len(), arcs.iter().copied()).cycles();
    rules
        .iter()
        .map(|rule| {
            renaming(rule).map(|own| arc(own, 0)).is_some_and(|(from, to)| cycles.of[from] == cycles.of[to])
        })
        .collect()
}

impl Data {
    pub fn new(
        program: &Program,
        rules: &[Rule],
        request: &Request,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let equivalences = equivalences(program, rules);
        let trades = rules
            .iter()
            .zip(&equivalences)
            .filter(|own| *own.1)
            .map(|(rule, _)| (rule.body.atoms[0].predicate, rule));
        let trades = Lists::grouped(program.predicates.len(), trades);
        let with_variants = |atom: Atom, statement| {
            let (mut all, mut done) = (vec![atom], 0);
            while let Some(known) = all.get(done).cloned() {
                for rule in &trades[known.predicate] {
                    let place = |term| {
                        rule.body.atoms[0]
                            .terms
                            .iter()
                            .position(|&own| own == term)
                            .map_or(term, |at| known.terms[at])
                    };
                    all.extend(Some(rule.heads[0].mapped(place)).filter(|variant| !all.contains(variant)));
                }
                done += 1;
            }
            all.into_iter().map(move |own| (own, statement))
        };
        let assumed = request.atoms.iter().filter(|_| request.is_negative);
        let mut entries: Vec<Entry> = assumed.flat_map(|atom| with_variants(atom.clone(), None)).collect();
        let (assumed, mut index) = (entries.len(), HashMap::<_, Vec<usize>>::default());
        for (id, predicate, arguments) in program.kb.stated_facts().filter(|own| !(request.is_off)(own.0)) {
            budget.spend(10)?;
            entries.extend(with_variants(
                Atom { predicate, terms: arguments.iter().copied().map(Term::Constant).collect() },
                Some(id),
            ));
        }
        for (at, (atom, _)) in entries.iter().enumerate().skip(assumed) {
            atom.terms
                .iter()
                .copied()
                .enumerate()
                .map(Some)
                .chain([None])
                .for_each(|key| index.entry((atom.predicate, key)).or_default().push(at));
        }
        Ok(Self {
            entries,
            index,
            assumed,
            variables: if request.is_negative { variables_in(&request.atoms) } else { 0 },
            equivalences,
        })
    }

    pub fn is_equivalence(&self, rule: usize) -> bool {
        self.equivalences[rule]
    }

    /// The facts that an atom might match.
    fn candidates(&self, atom: &Atom, unifier: &Unifier) -> &[usize] {
        let key = atom
            .terms
            .iter()
            .map(|&term| unifier.resolve(term))
            .enumerate()
            .find(|(_, term)| term.constant().is_some());
        self.index.get(&(atom.predicate, key)).map_or(&[], Vec::as_slice)
    }

    /// For a negative query, a match must use one of its atoms.
    pub fn each_match(
        &self,
        query: &[Atom],
        budget: &mut Budget,
        found: &mut Found,
    ) -> Result<(), StopReason> {
        let shift = |term: Term| {
            term.variable().map_or(term, |own| Term::Variable(VariableId::new(self.variables + own.index())))
        };
        let query: Vec<_> = query.iter().map(|atom| atom.mapped(shift)).collect();
        let may_meet =
            |atom: &Atom| self.entries[..self.assumed].iter().any(|own| own.0.predicate == atom.predicate);
        if self.assumed > 0 && !query.iter().any(may_meet) {
            return Ok(());
        }
        let mut waiting =
            vec![(Unifier::new(self.variables.max(variables_in(&query))), vec![None::<usize>; query.len()])];
        while let Some((unifier, chosen)) = waiting.pop() {
            let open = (0..query.len()).filter(|&at| chosen[at].is_none());
            let Some(next) = open.min_by_key(|&at| self.candidates(&query[at], &unifier).len()) else {
                if self.assumed == 0 || chosen.iter().flatten().any(|&own| own < self.assumed) {
                    let values: Vec<_> = (0..self.variables)
                        .map(|own| unifier.resolve(Term::Variable(VariableId::new(own))))
                        .collect();

                    found(chosen.iter().flatten().map(|&own| self.entries[own].clone()).collect(), &values)?;
                }
                continue;
            };
            for at in (0..self.assumed).chain(self.candidates(&query[next], &unifier).iter().copied()).rev() {
                budget.spend(5)?;
                if let Some(unifier) = unifier.with(&query[next], &self.entries[at].0) {
                    let mut chosen = chosen.clone();
                    chosen[next] = Some(at);
                    waiting.push((unifier, chosen));
                }
            }
        }
        Ok(())
    }
}
