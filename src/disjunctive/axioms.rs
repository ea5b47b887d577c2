//! The normal forms of an ontology as a theory.

use super::theory::{Forest, Law, Look, Predicate, Theory};
use crate::base::{Id, IdVec};
use crate::kb::{ASIDE, Atom, Body, Expr, Goal, PredicateId, Rule, StatementId, VariableId, WordId};
use crate::ontology::alchiq::{Literal, Normal, Sort, SymbolId, Template, for_goal};
use crate::program::Program;

type Predicates = IdVec<SymbolId, PredicateId>;

fn law(template: &Template, predicates: &Predicates, blank: WordId) -> Law {
    let pattern = |own: &Literal| Atom { predicate: predicates[own.predicate], terms: own.terms.clone() };
    let (heads, atoms): (Vec<_>, Vec<_>) =
        (template.cases.iter().flatten().map(pattern).collect(), template.body.iter().map(pattern).collect());
    let variables = heads.iter().chain(&atoms).flat_map(Atom::variables).map(|own| own.index() + 1).max();
    let ends = template.cases.iter().scan(0, |end, case| {
        *end += case.len();
        Some(*end)
    });
    let rule = Rule {
        bars: ends.take(template.cases.len() - 1).collect(),
        body: Body { atoms, ..Body::default() },
        variables: vec![blank; variables.unwrap_or(0)],
        existentials: template.invents.then(|| VariableId::new(1)).into_iter().collect(),
        sort: template.is_for_nulls.then(|| (VariableId::new(0), true)),
        statement: None,
        heads,
    };
    Law { distinct: template.distinct, ..Law::new(rule) }
}

impl Theory {
    /// `None` if the goal has no normal form.
    pub fn of_axioms(
        program: &mut Program,
        (goal, selected): (&Goal, &[usize]),
        is_off: &dyn Fn(StatementId) -> bool,
    ) -> Option<Self> {
        let normal = for_goal(program, goal, selected, is_off)?;
        Some(Self::of_forms(program, goal, &normal, is_off).0)
    }

    pub(super) fn of_forms(
        program: &mut Program,
        goal: &Goal,
        normal: &Normal,
        is_off: &dyn Fn(StatementId) -> bool,
    ) -> (Self, Predicates) {
        let (blank, mut this) = (program.blank(), Self::empty(program, goal));
        let predicates: Predicates =
            normal.symbols.ids().map(|id| this.predicate(program, normal, id)).collect();
        (this.equals, this.skipped, this.is_goal_partial) =
            (None, normal.skipped.clone(), normal.is_goal_partial);
        this.forest = Some(Forest {
            same: predicates[SymbolId::same()],
            unsure: predicates[SymbolId::unsure()],
            minds_parents: normal.minds_parents(),
        });
        // Rules take part as far as they are Datalog, but conclude only about individuals with names.
        for rule in program.kb.stated_rules() {
            let is_on = !rule.statement.is_some_and(is_off);
            let is_datalog = rule.existentials.is_empty()
                && rule.body.negated.is_empty()
                && rule.heads_of().all(|head| &program.predicates[head] != crate::kb::EQUALS);
            this.laws.push(if is_on && is_datalog {
                Law { is_for_names: true, ..Law::new(rule.clone()) }
            } else {
                Law::default()
            });
            this.skipped.extend(rule.statement.filter(|_| is_on));
        }
        this.skipped.sort_unstable();
        this.skipped.dedup();
        for entry in &normal.entries {
            let mut law = law(&normal.template(entry), &predicates, blank);
            if let ([], [only], false) = (&law.rule.body.atoms[..], &law.rule.heads[..], entry.is_supposed) {
                this.facts.push((
                    entry.statement,
                    only.predicate,
                    only.terms.iter().filter_map(|term| term.constant()).collect(),
                ));
                continue;
            }
            law.rule.statement = entry.statement;
            this.laws.push(Law { owners: entry.owners.clone(), is_supposed: entry.is_supposed, ..law });
        }
        normal.equality().iter().for_each(|template| _ = this.laws.push(law(template, &predicates, blank)));
        for &(constant, is_literal) in &normal.individuals {
            let kinds = [SymbolId::named(), if is_literal { SymbolId::literal() } else { SymbolId::thing() }];
            this.facts.extend(kinds.map(|kind| (None, predicates[kind], vec![constant])));
        }
        (this, predicates)
    }

    fn predicate(&mut self, program: &Program, normal: &Normal, id: SymbolId) -> PredicateId {
        let (symbol, vocabulary) = (&normal.symbols[id], program.kb.ontology().map(|own| &own.vocabulary));
        let text = |expr: &Expr| vocabulary.map_or_else(|| expr.to_string(), |own| own.predicate(expr));
        let (name, look) = match symbol.sort {
            _ if id == SymbolId::nothing() => return self.contradiction,
            _ if Some(id) == normal.answer => return self.answer,
            _ if id == SymbolId::same() || id == SymbolId::equal() => (String::new(), Look::Equation),
            Sort::Stated | Sort::Data => {
                let names =
                    [symbol.meaning.to_string(), format!("{}{ASIDE}{}", symbol.meaning, symbol.arity)];
                let known = names
                    .iter()
                    .filter_map(|name| program.predicates.find(name))
                    .find(|&own| program.arities[own] == symbol.arity);
                if let Some(known) = known {
                    return known;
                }
                (text(&symbol.meaning), Look::Plain)
            }
            Sort::Hidden => (String::new(), Look::Hidden),
            Sort::Part(number) => {
                let role =
                    if let ("DataUnionOf", [role]) = symbol.meaning.view() { role } else { &symbol.meaning };
                let lowered = number
                    .to_string()
                    .bytes()
                    .filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0')))
                    .collect::<String>();
                (text(role) + &lowered, Look::Auxiliary)
            }
            Sort::Defined | Sort::Own => (text(&symbol.meaning), Look::Auxiliary),
        };
        let construct = symbol.meaning.view().0;
        let is = |kind: &str| construct.contains(kind);
        let cost = if is("AllValues") || is("Complement") {
            0
        } else if is("Max") {
            2
        } else if construct.is_empty() {
            1
        } else {
            3
        };
        self.predicates.push(Predicate { name, look, cost })
    }
}
