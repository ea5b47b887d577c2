//! Causes of incompleteness: constructs that are each supported, but meet in a way that is not.
//!
//! They all involve anonymous elements, so each test looks at the contexts that a saturation has actually
//! made.

use foldhash::HashSet;

use super::ids::ConceptId;
use super::normal_form::ConceptKind;
use super::rolling_up::Join;
use super::saturation::Saturation;
use crate::kb::owl::{Concept, Ontology};
use crate::kb::{Atom, Rule, StatementId, VariableId};
use crate::ontology::role_hierarchy::Role;
use crate::ontology::statements::entity_name;
use crate::program::Program;

/// Finding the axiom that holds a concept takes a pass over the ontology, so it is done for at most this
/// many.
const MAX_TRACED_CONCEPTS: usize = 100;

/// Which variables of a rule to test for matching an anonymous element.
#[derive(Clone, Copy)]
pub(super) enum Variables {
    /// Rolling up deals with the others, as long as the frontier matches individuals.
    Frontier,
    /// For a question about classes, in which every element is anonymous.
    All,
}

pub(super) struct AnonymousElements<'a> {
    saturation: &'a Saturation<'a>,
    /// The roles of the edges that lead to anonymous elements.
    tree_roles: HashSet<Role>,
    /// The roles of the edges that lead from anonymous elements to individuals or literals.
    value_roles: HashSet<Role>,
}

impl<'a> AnonymousElements<'a> {
    pub fn new(saturation: &'a Saturation) -> Self {
        let mut elements =
            Self { saturation, tree_roles: HashSet::default(), value_roles: HashSet::default() };
        for &existential in saturation.edges.keys() {
            if let ConceptKind::Existential { role, filler } = saturation.forms.kind(existential) {
                if saturation.forms.is_nominal(filler) {
                    elements.value_roles.insert(role);
                } else {
                    elements.tree_roles.insert(role);
                }
            }
        }
        elements
    }

    fn may_be_in(&self, concept: ConceptId) -> bool {
        let anonymous_contexts = &self.saturation.contexts.values()[1..];
        anonymous_contexts.iter().any(|context| context.may_have(concept))
    }

    /// Whether one of them may have an edge to itself, with a role that passes `test`.
    fn may_have_self_loop(&self, test: impl Fn(&Role) -> bool) -> bool {
        self.saturation
            .forms
            .self_loops
            .iter()
            .any(|self_loop| test(&self_loop.role) && self.may_be_in(self_loop.concept))
    }

    /// Whether a role atom may have a match that rolling up does not find: along a chain through anonymous
    /// elements, or along an edge that is not part of their tree.
    pub fn may_hide_match(&self, Join { role, may_be_anonymous }: Join) -> bool {
        let roles = &self.saturation.forms.roles;
        let path_roles = roles.roles_on_paths(role);
        let is_on_path = |role: &Role| path_roles.binary_search(role).is_ok();
        let either_way = |role: &Role| role.with_inverse().iter().any(is_on_path);
        let both_ways = |role: &Role| role.with_inverse().iter().all(is_on_path);
        let has_chain = !roles.is_simple(role);
        if may_be_anonymous {
            self.value_roles.iter().any(either_way)
                || self.may_have_self_loop(either_way)
                || has_chain && self.tree_roles.iter().any(either_way)
        } else {
            // A path between individuals that enters a tree must come back out of it.
            has_chain && (self.value_roles.iter().any(either_way) || self.tree_roles.iter().any(both_ways))
        }
    }

    fn may_satisfy(&self, program: &Program, atom: &Atom) -> bool {
        let forms = self.saturation.forms;
        let name = entity_name(program, atom.predicate);
        match atom.terms.len() {
            1 => forms.find_class(name).is_some_and(|class| self.may_be_in(class)),
            2 => forms.find_role(name).is_some_and(|role| {
                let path_roles = forms.roles.roles_on_paths(role);
                let either_way =
                    |role: &Role| role.with_inverse().iter().any(|role| path_roles.contains(role));
                self.tree_roles.iter().chain(&self.value_roles).any(either_way)
                    || self.may_have_self_loop(either_way)
            }),
            _ => false,
        }
    }

    /// Whether a stated rule could apply to an anonymous element. The chase applies it only to individuals.
    pub fn may_match(&self, program: &Program, rule: &Rule, variables: Variables) -> bool {
        let variables = match variables {
            Variables::Frontier => rule.frontier(),
            Variables::All => rule.body.positive_atoms().flat_map(Atom::variables).collect(),
        };
        let may_be_anonymous = |wanted: VariableId| {
            let atoms = rule.body.positive_atoms();
            let mut atoms =
                atoms.filter(|atom| atom.variables().any(|variable| variable == wanted)).peekable();
            atoms.peek().is_some() && atoms.all(|atom| self.may_satisfy(program, atom))
        };
        variables.into_iter().any(may_be_anonymous)
    }
}

/// The statements of which the saturation knows that it has not drawn every consequence. `None` stands for
/// the goal.
pub(super) fn incomplete_statements(
    saturation: &Saturation,
    ontology: &Ontology,
) -> Vec<Option<StatementId>> {
    let mut concepts = saturation.incomplete_values.clone();
    concepts.sort_unstable();
    concepts.dedup();
    concepts.truncate(MAX_TRACED_CONCEPTS);
    let mut statements = saturation.incomplete.clone();
    // Each concept is blamed on the first axiom in which it occurs.
    for stated in &ontology.axioms {
        if concepts.is_empty() {
            return statements;
        }
        for class in stated.axiom.class_expressions() {
            let outer = Concept::from(class);
            let found = concepts
                .extract_if(.., |&mut concept| outer.contains(&saturation.forms.concepts[concept].meaning));
            statements.extend(found.map(|_| Some(stated.statement)));
        }
    }
    statements.extend(concepts.iter().map(|_| None));
    statements
}
