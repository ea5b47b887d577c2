//! Rolls up a conjunctive query or a rule body, so that its existential variables can match anonymous
//! elements.
//!
//! Anonymous elements form trees below the individuals. So the deepest anonymous element of a match has one
//! neighbour, its predecessor, and all atoms that lead to it must come from there: this is fork elimination.
//! The element is then rolled up into a concept of its predecessor, which may be anonymous in its turn. A
//! cycle never rolls up, and so matches only individuals. Invariant: each rewriting entails the query, and
//! every match of the query gives a match of some rewriting among the individuals.
//!
//! Source: the query rewriting of Eiter, Ortiz, Šimkus, Tran and Xiao, *Query Rewriting for Horn-SHIQ plus
//! Rules*, AAAI 2012.

use foldhash::HashSet;

use super::ids::{ConceptId, same_as};
use super::normal_form::{NormalForm, Purpose};
use super::normalize::Normalizer;
use super::role_automata::Transition;
use super::template::{RuleTemplate, TemplateAtom};
use crate::kb::owl::{Concept, PropertyExpression};
use crate::kb::{Atom, Rule, Term, VariableId};
use crate::ontology::role_hierarchy::Role;
use crate::ontology::statements::entity_name;
use crate::program::Program;

/// Each variable can double the number of rewritings.
const MAX_REWRITINGS: usize = 5000;

/// A role atom that is left after rolling up.
#[derive(Clone, Copy)]
pub(super) struct Join {
    pub role: Role,
    pub may_be_anonymous: bool,
}

pub(super) struct RolledUp {
    /// The rewritings of the rule. They come in addition to the rule itself, unless `replaces_rule`.
    pub templates: Vec<RuleTemplate>,
    pub replaces_rule: bool,
    pub joins: Vec<Join>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Rewriting {
    atoms: Vec<TemplateAtom>,
    /// Each term that fork elimination has replaced, with its replacement.
    substitution: Vec<(Term, Term)>,
    /// The variables that may still match an anonymous element.
    existentials: Vec<VariableId>,
}

impl Rewriting {
    fn is_existential(&self, term: Term) -> bool {
        term.variable().is_some_and(|variable| self.existentials.contains(&variable))
    }

    fn joins(&self) -> Vec<Join> {
        let join = |atom: &TemplateAtom| {
            let TemplateAtom::Role(role, source, target) = *atom else { return None };
            Some(Join { role, may_be_anonymous: self.is_existential(source) || self.is_existential(target) })
        };
        self.atoms.iter().filter_map(join).collect()
    }

    fn into_template(self, rule: &Rule) -> RuleTemplate {
        let substitute = |term| {
            self.substitution
                .iter()
                .find(|&&(replaced, _)| replaced == term)
                .map_or(term, |&(_, replacement)| replacement)
        };
        let heads = rule.heads.iter().map(|head| head.mapped(substitute)).collect();
        let base = Rule { heads, body: rule.body.mapped(&substitute), ..rule.clone() };
        RuleTemplate { head: None, body: self.atoms, base }
    }
}

/// A term that is joined to the centre of a star, with the role from it to the centre.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Neighbour {
    term: Term,
    role: Role,
}

/// The atoms of a query, sorted by what they say about one variable, the centre.
#[derive(Default)]
struct Star {
    concepts: Vec<ConceptId>,
    neighbours: Vec<Neighbour>,
    self_loops: Vec<Role>,
    other_atoms: Vec<TemplateAtom>,
}

impl Star {
    fn new(atoms: &[TemplateAtom], centre: VariableId) -> Self {
        let centre = Term::Variable(centre);
        let mut star = Self::default();
        for atom in atoms {
            match *atom {
                TemplateAtom::Concept(concept, member) if member == centre => star.concepts.push(concept),
                TemplateAtom::Role(role, source, target) if source == centre && target == centre => {
                    star.self_loops.push(role)
                }
                TemplateAtom::Role(role, term, target) if target == centre => {
                    star.neighbours.push(Neighbour { term, role })
                }
                TemplateAtom::Role(role, source, term) if source == centre => {
                    star.neighbours.push(Neighbour { term, role: role.inverse() });
                }
                _ => star.other_atoms.push(atom.clone()),
            }
        }
        star
    }
}

/// The positive atoms of a rule's body, over concepts and roles. Every unary predicate is taken for a class.
pub(super) fn body_atoms(forms: &mut NormalForm, program: &Program, rule: &Rule) -> Vec<TemplateAtom> {
    let translate = |atom: &Atom| {
        let name = entity_name(program, atom.predicate);
        match (&atom.terms[..], forms.find_role(name)) {
            (&[member], _) => TemplateAtom::Concept(forms.class(&name.into()), member),
            (&[source, target], Some(role)) => TemplateAtom::Role(role, source, target),
            _ => TemplateAtom::Plain(atom.clone()),
        }
    };
    rule.body.positive_atoms().map(translate).collect()
}

/// The variables that occur only in the concept and role atoms of the body, sorted.
fn existential_variables(rule: &Rule, atoms: &[TemplateAtom]) -> Vec<VariableId> {
    let plain_atoms = atoms
        .iter()
        .filter_map(|atom| if let TemplateAtom::Plain(plain) = atom { Some(plain) } else { None });
    let elsewhere =
        rule.heads.iter().chain(rule.body.negated_atoms()).chain(plain_atoms).flat_map(Atom::variables);
    let bound: Vec<_> =
        elsewhere.chain(rule.body.comparisons().flat_map(|comparison| comparison.variables())).collect();
    let mut variables: Vec<_> = rule
        .body
        .positive_atoms()
        .flat_map(Atom::variables)
        .filter(|variable| !bound.contains(variable))
        .collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// `atoms` are the rule's [`body_atoms`].
pub(super) fn roll_up(normalizer: &mut Normalizer, rule: &Rule, atoms: Vec<TemplateAtom>) -> RolledUp {
    let has_anonymous_elements = !normalizer.forms.existentials.is_empty();
    let existentials = if has_anonymous_elements { existential_variables(rule, &atoms) } else { Vec::new() };
    let mut first = Rewriting { atoms, substitution: Vec::new(), existentials };
    let replaces_rule = roll_up_leaves(normalizer, &mut first);
    let joins = first.joins();
    let mut rewritings = vec![first];
    let mut seen = HashSet::default();
    let mut expanded_count = 0;
    while expanded_count < rewritings.len() && rewritings.len() < MAX_REWRITINGS {
        let rewriting = rewritings[expanded_count].clone();
        let next = rewriting
            .existentials
            .iter()
            .filter_map(|&deepest| eliminate_variable(normalizer, &rewriting, deepest));
        rewritings.extend(next.filter(|next| seen.insert(next.clone())));
        expanded_count += 1;
    }
    normalizer.is_approximate |= expanded_count < rewritings.len();
    let new_rewritings = rewritings.into_iter().skip(usize::from(!replaces_rule));
    RolledUp {
        templates: new_rewritings.map(|rewriting| rewriting.into_template(rule)).collect(),
        replaces_rule,
        joins,
    }
}

/// A role that is not simple can span several edges, which fork elimination does not allow for. If the query
/// has one, each existential variable with a single neighbour becomes an existential restriction. Returns
/// whether any did.
fn roll_up_leaves(normalizer: &mut Normalizer, query: &mut Rewriting) -> bool {
    if query.joins().iter().all(|join| normalizer.forms.roles.is_simple(join.role)) {
        return false;
    }
    let find_leaf = |query: &Rewriting| {
        let mut stars =
            query.existentials.iter().map(|&variable| (variable, Star::new(&query.atoms, variable)));
        stars.find(|(_, star)| star.neighbours.len() == 1 && star.self_loops.is_empty())
    };
    let count_before = query.existentials.len();
    while let Some((leaf, star)) = find_leaf(query) {
        let Neighbour { term: neighbour, role } = star.neighbours[0];
        let forms = &mut *normalizer.forms;
        let filler = forms.conjunction(star.concepts);
        let restriction = forms.add_auxiliary(forms.exists_meaning(role, filler));
        normalizer.add_transition(Transition {
            source: filler,
            role: role.inverse(),
            target: restriction,
            statement: None,
        });
        query.atoms = star.other_atoms;
        query.atoms.push(TemplateAtom::Concept(restriction, neighbour));
        query.existentials.retain(|&variable| variable != leaf);
    }
    query.existentials.len() < count_before
}

/// The rewriting for the matches in which `deepest` is the deepest anonymous element, or `None` if there can
/// be none.
fn eliminate_variable(
    normalizer: &mut Normalizer,
    query: &Rewriting,
    deepest: VariableId,
) -> Option<Rewriting> {
    let Star { mut concepts, mut neighbours, self_loops, other_atoms } = Star::new(&query.atoms, deepest);
    neighbours.sort_unstable();
    let mut roles: Vec<_> = neighbours.iter().map(|neighbour| neighbour.role).collect();
    roles.sort_unstable();
    roles.dedup();
    let forms = &*normalizer.forms;
    let has_such_edge = forms
        .existentials
        .iter()
        .any(|existential| roles.iter().all(|&sup| forms.roles.is_subrole(existential.role, sup)));
    if !has_such_edge || !self_loops.is_empty() && forms.self_loops.is_empty() {
        return None;
    }
    for role in self_loops {
        let role = normalizer.forms.property(role);
        concepts.push(normalizer.name_negative(&Concept::HasSelf { role }));
    }
    let forms = &mut *normalizer.forms;
    let filler = forms.conjunction(concepts);
    let mut next = Rewriting {
        atoms: other_atoms,
        substitution: query.substitution.clone(),
        existentials: query.existentials.iter().copied().filter(|&variable| variable != deepest).collect(),
    };
    let mut terms: Vec<_> = neighbours.iter().map(|neighbour| neighbour.term).collect();
    terms.dedup();
    if let Some((&predecessor, others)) = terms.split_first() {
        next.atoms.push(TemplateAtom::Concept(has_child(forms, roles, filler), predecessor));
        eliminate_fork(&mut next, predecessor, others);
    } else {
        // The variable now stands for the individual at the root of the tree.
        next.atoms.push(TemplateAtom::Concept(has_descendant(forms, filler), Term::Variable(deepest)));
        next.atoms.sort_unstable();
    }
    Some(next)
}

/// Identifies each of `others` with `predecessor`.
fn eliminate_fork(query: &mut Rewriting, predecessor: Term, others: &[Term]) {
    let (constants, variables): (Vec<Term>, Vec<Term>) =
        others.iter().partition(|term| term.constant().is_some());
    // Two names can be one individual.
    query
        .atoms
        .extend(constants.into_iter().map(|constant| TemplateAtom::Role(same_as(), predecessor, constant)));
    let substitute = |term| if variables.contains(&term) { predecessor } else { term };
    let bound: Vec<_> = variables.iter().copied().filter(|&term| !query.is_existential(term)).collect();
    query.existentials.retain(|&variable| {
        let term = Term::Variable(variable);
        !variables.contains(&term) && (term != predecessor || bound.is_empty())
    });
    for (_, replacement) in &mut query.substitution {
        *replacement = substitute(*replacement);
    }
    query.substitution.extend(bound.into_iter().map(|term| (term, predecessor)));
    query.substitution.sort_unstable();
    query.atoms = query.atoms.iter().map(|atom| atom.substitute(&substitute)).collect();
    query.atoms.sort_unstable();
    query.atoms.dedup();
}

fn has_child(forms: &mut NormalForm, roles: Vec<Role>, filler: ConceptId) -> ConceptId {
    forms.define_once(Purpose::HasChild { roles: roles.clone(), filler }, |forms| {
        let meaning =
            Concept::intersection(roles.iter().map(|&role| forms.exists_meaning(role, filler)).collect());
        let concept = forms.add_auxiliary(meaning);
        forms.propagate_upward(filler, roles.iter().map(|role| role.inverse()).collect(), concept);
        concept
    })
}

fn has_descendant(forms: &mut NormalForm, filler: ConceptId) -> ConceptId {
    forms.define_once(Purpose::HasDescendant(filler), |forms| {
        let universal_role = PropertyExpression::Named("owl:topObjectProperty".into());
        let concept = forms.add_auxiliary(Concept::exists(universal_role, forms.meaning(filler)));
        forms.propagate_upward(filler, Vec::new(), concept);
        forms.propagate_upward(concept, Vec::new(), concept);
        concept
    })
}
