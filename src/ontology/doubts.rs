//! Where constructs that are each supported meet in a way that is not, so that an answer may be incomplete.

use foldhash::HashSet;

use super::forms::{ConceptId, Kind};
use super::roles::Role;
use super::saturate::Saturation;
use crate::kb::{ASIDE, Atom, Expr, Ontology, PredicateId, Rule, StatementId};
use crate::program::Program;

pub(super) fn entity_name(program: &Program, predicate: PredicateId) -> &str {
    program.predicates[predicate].split(ASIDE).next().unwrap_or_default()
}

/// What the anonymous elements of a saturation are like.
pub(super) struct Anonymous<'a> {
    saturation: &'a Saturation<'a>,
    /// The roles by which they hang, and those by which one of them has an individual.
    hanging: HashSet<Role>,
    valued: HashSet<Role>,
}

impl<'a> Anonymous<'a> {
    pub fn new(saturation: &'a Saturation) -> Self {
        let (forms, mut this) =
            (saturation.forms, Self { saturation, hanging: HashSet::default(), valued: HashSet::default() });
        for &some in saturation.makers.keys() {
            if let Kind::Some(role, filler) = forms.kind(some) {
                if matches!(forms.kind(filler), Kind::Nominal(_)) {
                    &mut this.valued
                } else {
                    &mut this.hanging
                }
                .insert(role);
            }
        }
        this
    }

    fn have(&self, concept: ConceptId) -> bool {
        self.saturation.contexts.values()[1..].iter().any(|context| context.givens(concept).next().is_some())
    }

    /// Whether a join on this role might hold in a way that is not found: by a chain that goes through anonymous elements, or
    /// by an edge that leaves their tree. `is_open` says whether it is on a variable that may be anonymous.
    pub fn may_hide(&self, (role, is_open): (Role, bool)) -> bool {
        let forms = self.saturation.forms;
        let (parts, is_chained) = (forms.roles.parts(role), !forms.roles.is_simple(role));
        let is_part = |own: &Role| parts.binary_search(own).is_ok();
        let touches = |own: &Role| own.both_ways().iter().any(is_part);
        let leaves_tree = self.valued.iter().any(touches)
            || is_open && forms.loops.iter().any(|(concept, own)| touches(own) && self.have(*concept));
        (is_chained || is_open) && leaves_tree
            || is_chained
                && self
                    .hanging
                    .iter()
                    .any(|own| if is_open { touches(own) } else { own.both_ways().iter().all(is_part) })
    }

    /// Whether a rule could conclude something of an anonymous element. `with_any` counts the variables of its body too.
    pub fn may_fire(&self, program: &Program, rule: &Rule, with_any: bool) -> bool {
        let forms = self.saturation.forms;
        let may_hold = |atom: &Atom| match atom.terms.len() {
            1 => forms
                .named
                .get(entity_name(program, atom.predicate))
                .is_some_and(|&concept| self.have(concept)),
            2 => forms.roles.find(entity_name(program, atom.predicate)).is_some_and(|role| {
                let edges = self
                    .hanging
                    .iter()
                    .chain(&self.valued)
                    .chain(forms.loops.iter().filter(|own| self.have(own.0)).map(|own| &own.1));
                let parts = forms.roles.parts(role);
                edges.flat_map(|own| own.both_ways()).any(|own| parts.contains(&own))
            }),
            _ => false,
        };
        let variables = if with_any {
            rule.body.atoms.iter().flat_map(Atom::variables).collect()
        } else {
            rule.frontier()
        };
        variables.into_iter().any(|variable| {
            let mut atoms =
                rule.body.atoms.iter().filter(|atom| atom.variables().any(|own| own == variable)).peekable();
            atoms.peek().is_some() && atoms.all(may_hold)
        })
    }

    /// The statements, or with `None` the goal, of which the saturation knows that it has not drawn every consequence.
    pub fn doubts(&self, ontology: &Ontology) -> Vec<Option<StatementId>> {
        fn holds(whole: &Expr, part: &Expr) -> bool {
            whole == part || whole.view().1.iter().any(|own| holds(own, part))
        }
        let mut teaching = self.saturation.teaching.clone();
        teaching.sort_unstable();
        teaching.dedup();
        let user = |some| {
            ontology
                .axioms
                .iter()
                .find(|(_, axiom)| holds(axiom, &self.saturation.forms.concepts[some].meaning))
                .map(|&(id, _)| id)
        };
        self.saturation.doubts.iter().copied().chain(teaching.into_iter().take(100).map(user)).collect()
    }
}
