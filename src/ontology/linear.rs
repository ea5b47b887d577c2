//! The axioms of DL-Lite as rules with one premise, and constraints.

use super::claims::{Claim, Shape, claims, shape};
use super::forms::variable;
use crate::base::Id;
use crate::kb::{Atom, Content, Expr, FALSE, NOTHING, Rule, StatementId, THING, Term, VariableId};
use crate::program::Program;

struct Translator<'a> {
    program: &'a mut Program,
    statement: StatementId,
    variables: usize,
    rules: Vec<Rule>,
}

/// The rules of the axioms and the stated rules that are linear or constraints, and the statements of which some part is neither.
pub(crate) fn linear_rules(program: &mut Program) -> (Vec<Rule>, Vec<StatementId>) {
    let fits = |rule: &Rule| {
        let heads: Vec<_> = rule.heads_of().map(|head| &program.predicates[head]).collect();
        rule.body.has_only_atoms()
            && !rule.is_disjunctive()
            && !heads.contains(&crate::kb::EQUALS)
            && (rule.body.atoms.len() == 1 || heads == [FALSE])
    };
    let (mut rules, others): (Vec<_>, Vec<_>) = program.kb.stated_rules().iter().cloned().partition(fits);
    let mut skipped: Vec<_> = others.iter().filter_map(|rule| rule.statement).collect();
    let axioms = program
        .kb
        .ontology()
        .iter()
        .flat_map(|own| &own.axioms)
        .filter(|(id, _)| matches!(program.kb.statements[*id].content, Content::Axiom(_)))
        .cloned()
        .collect::<Vec<_>>();
    for (statement, axiom) in axioms {
        let mut translator = Translator { program, statement, variables: 2, rules: Vec::new() };
        let lost = claims(&axiom).iter().filter(|claim| translator.claim(claim).is_none()).count();
        skipped.extend((lost > 0).then_some(statement));
        rules.extend(translator.rules);
    }
    skipped.sort_unstable();
    (rules, skipped)
}

impl Translator<'_> {
    fn link(&mut self, role: &Expr, a: Term, b: Term) -> Atom {
        match role.name() {
            Some(name) => Atom { predicate: self.program.entity(name, 2), terms: vec![a, b] },
            None => self.link(&role.view().1[0], b, a),
        }
    }

    /// The atoms that say that a term is in a class.
    fn atoms(&mut self, class: &Expr, term: Term) -> Option<Vec<Atom>> {
        Some(match shape(class) {
            Shape::Named(name) if &*name == THING => Vec::new(),
            Shape::Named(name) if &*name != NOTHING => {
                vec![Atom { predicate: self.program.entity(&name, 1), terms: vec![term] }]
            }
            Shape::And(parts) => {
                parts.iter().map(|part| self.atoms(part, term)).collect::<Option<Vec<_>>>()?.concat()
            }
            Shape::Some(role, filler) => {
                let next = variable(self.variables);
                self.variables += 1;
                [vec![self.link(&role, term, next)], self.atoms(&filler, next)?].concat()
            }
            Shape::Value(role, value) => {
                let value = Term::Constant(self.program.constants.intern(&value.constant().0));
                vec![self.link(&role, term, value)]
            }
            Shape::Loop(role) => vec![self.link(&role, term, term)],
            _ => return None,
        })
    }

    /// Without heads it is a constraint.
    fn add(&mut self, heads: Option<Vec<Atom>>, atoms: Vec<Atom>) -> Option<()> {
        if atoms.is_empty() || heads.is_some() && atoms.len() > 1 {
            return None;
        }
        let heads = heads
            .unwrap_or_else(|| vec![Atom { predicate: self.program.predicate(FALSE, 0), terms: Vec::new() }]);
        let is_in = |atoms: &[Atom], wanted: &VariableId| {
            atoms.iter().flat_map(Atom::variables).any(|own| own == *wanted)
        };
        let existentials = (0..self.variables)
            .map(VariableId::new)
            .filter(|own| is_in(&heads, own) && !is_in(&atoms, own))
            .collect();
        let (body, variables) =
            (crate::kb::Body { atoms, ..Default::default() }, vec![self.program.blank(); self.variables]);
        self.rules.push(Rule {
            statement: Some(self.statement),
            heads,
            body,
            variables,
            existentials,
            ..Rule::default()
        });
        Some(())
    }

    fn conclude(&mut self, body: Vec<Atom>, class: &Expr, term: Term) -> Option<()> {
        match shape(class) {
            Shape::Named(name) if &*name == THING => Some(()),
            Shape::Named(name) if &*name == NOTHING => self.add(None, body),
            Shape::And(parts) => {
                (parts.iter().filter(|part| self.conclude(body.clone(), part, term).is_none()).count() == 0)
                    .then_some(())
            }
            Shape::Not(other) => {
                self.atoms(&other, term).and_then(|more| self.add(None, [body, more].concat()))
            }
            Shape::All(role, filler) => {
                let next = variable(self.variables);
                self.variables += 1;
                let link = self.link(&role, term, next);
                self.conclude([body, vec![link]].concat(), &filler, next)
            }
            _ => self.atoms(class, term).and_then(|heads| self.add(Some(heads), body)),
        }
    }

    fn claim(&mut self, claim: &Claim) -> Option<()> {
        let [x, y] = [0, 1].map(variable);
        match claim {
            Claim::Class(below, above) => match shape(below) {
                Shape::Or(cases) => (cases
                    .into_iter()
                    .filter(|case| self.claim(&Claim::Class(case.clone(), above.clone())).is_none())
                    .count()
                    == 0)
                    .then_some(()),
                _ => self.atoms(below, x).and_then(|body| self.conclude(body, above, x)),
            },
            Claim::Role(chain, above) => {
                let (head, body) =
                    (self.link(above, x, y), chain.iter().map(|link| self.link(link, x, y)).collect());
                self.add(Some(vec![head]), body)
            }
            Claim::Apart(a, b) => {
                let body = vec![self.link(a, x, y), self.link(b, x, y)];
                self.add(None, body)
            }
            // It can matter only beside something that makes individuals equal, which is skipped itself.
            Claim::Different(_) => Some(()),
            _ => None,
        }
    }
}
