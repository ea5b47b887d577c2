//! Makes a theory from the normal forms of an ALCHIQ ontology.

use super::theory::{Appearance, CompiledRule, Fact, Forest, IsOff, Predicate, Question, Theory};
use crate::base::{Id, IdVec};
use crate::kb::{ASIDE, Atom, Body, EQUALS, Expr, Goal, PredicateId, Rule, VariableId, WordId};
use crate::ontology::alchiq::{Literal, Normal, Sort, SymbolId, Template, for_goal};
use crate::program::Program;

type SymbolPredicates = IdVec<SymbolId, PredicateId>;

/// `blank` is the name of every variable.
fn compile_template(template: &Template, predicates: &SymbolPredicates, blank: WordId) -> CompiledRule {
    let to_atom =
        |literal: &Literal| Atom { predicate: predicates[literal.predicate], terms: literal.terms.clone() };
    let heads: Vec<_> = template.cases.iter().flatten().map(to_atom).collect();
    let atoms: Vec<_> = template.body.iter().map(to_atom).collect();
    let last_variable = heads.iter().chain(&atoms).flat_map(Atom::variables).max();
    let case_ends = template.cases.iter().scan(0, |end, case| {
        *end += case.len();
        Some(*end)
    });
    let rule = Rule {
        bars: case_ends.take(template.cases.len() - 1).collect(),
        body: Body { atoms, ..Body::default() },
        variables: vec![blank; last_variable.map_or(0, |variable| variable.index() + 1)],
        existentials: if template.invents { vec![VariableId::new(1)] } else { Vec::new() },
        sort: template.is_for_nulls.then(|| (VariableId::new(0), true)),
        statement: None,
        heads,
    };
    CompiledRule { distinct: template.distinct, ..CompiledRule::new(rule) }
}

/// How much work it is likely to bring, to suppose that something is in this class.
fn branching_cost(class: &Expr) -> u8 {
    match class.view().0 {
        constructor if constructor.contains("AllValues") || constructor.contains("Complement") => 0,
        "" => 1,
        constructor if constructor.contains("Max") => 2,
        _ => 3,
    }
}

fn subscript(number: impl ToString) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32(u32::from('₀') + u32::from(digit - b'0')))
        .collect()
}

impl Theory {
    /// `None` if the goal has no normal form.
    pub fn from_axioms(program: &mut Program, question: Question) -> Option<Self> {
        let Question { goal, selected, is_off } = question;
        let normal = for_goal(program, goal, selected, is_off)?;
        let (theory, _) = Self::from_normal_forms(program, goal, &normal, is_off);
        Some(theory)
    }

    /// The theory, and the predicate that it has for each symbol of the normal forms.
    pub(super) fn from_normal_forms(
        program: &mut Program,
        goal: &Goal,
        normal: &Normal,
        is_off: IsOff,
    ) -> (Self, SymbolPredicates) {
        let blank = program.blank();
        let mut theory = Self::empty(program, goal);
        let predicates: SymbolPredicates =
            normal.symbols.ids().map(|symbol| theory.declare_symbol(program, normal, symbol)).collect();
        theory.equals = None;
        theory.skipped = normal.skipped.clone();
        theory.is_goal_partial = normal.is_goal_partial;
        theory.forest = Some(Forest {
            same: predicates[SymbolId::same()],
            unsure: predicates[SymbolId::unsure()],
            needs_pairwise_blocking: normal.minds_parents(),
        });
        theory.add_dl_safe_rules(program, is_off);
        for entry in &normal.entries {
            let mut compiled = compile_template(&normal.template(entry), &predicates, blank);
            if let [head] = &compiled.rule.heads[..]
                && compiled.rule.body.atoms.is_empty()
                && !entry.is_supposed
            {
                let arguments = head.terms.iter().filter_map(|term| term.constant()).collect();
                theory.facts.push(Fact { statement: entry.statement, predicate: head.predicate, arguments });
                continue;
            }
            compiled.rule.statement = entry.statement;
            theory.rules.push(CompiledRule {
                owners: entry.owners.clone(),
                is_supposed: entry.is_supposed,
                ..compiled
            });
        }
        for template in &normal.equality() {
            theory.rules.push(compile_template(template, &predicates, blank));
        }
        for &(constant, is_literal) in &normal.individuals {
            for class in [SymbolId::named(), if is_literal { SymbolId::literal() } else { SymbolId::thing() }]
            {
                theory.facts.push(Fact {
                    statement: None,
                    predicate: predicates[class],
                    arguments: vec![constant],
                });
            }
        }
        (theory, predicates)
    }

    /// The stated rules take part as far as they are Datalog. They conclude only about named individuals, so they
    /// all count as skipped.
    fn add_dl_safe_rules(&mut self, program: &Program, is_off: IsOff) {
        for rule in program.kb.stated_rules() {
            let is_on = !rule.statement.is_some_and(is_off);
            let is_datalog = rule.existentials.is_empty()
                && rule.body.negated.is_empty()
                && rule.heads_of().all(|head| &program.predicates[head] != EQUALS);
            self.rules.push(if is_on && is_datalog {
                CompiledRule { is_dl_safe: true, ..CompiledRule::new(rule.clone()) }
            } else {
                CompiledRule::default()
            });
            if is_on {
                self.skipped.extend(rule.statement);
            }
        }
        self.skipped.sort_unstable();
        self.skipped.dedup();
    }

    /// The predicate for a symbol. It is added, unless the program has it already.
    fn declare_symbol(&mut self, program: &Program, normal: &Normal, id: SymbolId) -> PredicateId {
        let symbol = &normal.symbols[id];
        let print = |expr: &Expr| match program.kb.ontology() {
            Some(ontology) => ontology.vocabulary.predicate(expr),
            None => expr.to_string(),
        };
        let (name, appearance) = match symbol.sort {
            _ if id == SymbolId::nothing() => return self.contradiction,
            _ if Some(id) == normal.answer => return self.answer,
            _ if id == SymbolId::same() || id == SymbolId::equal() => (String::new(), Appearance::Equation),
            Sort::Stated | Sort::Data => {
                let names =
                    [symbol.meaning.to_string(), format!("{}{ASIDE}{}", symbol.meaning, symbol.arity)];
                let known = names
                    .iter()
                    .filter_map(|name| program.predicates.find(name))
                    .find(|&predicate| program.arities[predicate] == symbol.arity);
                if let Some(known) = known {
                    return known;
                }
                (print(&symbol.meaning), Appearance::Plain)
            }
            Sort::Hidden => (String::new(), Appearance::Hidden),
            Sort::Part(number) => {
                let role =
                    if let ("DataUnionOf", [role]) = symbol.meaning.view() { role } else { &symbol.meaning };
                (print(role) + &subscript(number), Appearance::Auxiliary)
            }
            Sort::Defined | Sort::Own => (print(&symbol.meaning), Appearance::Auxiliary),
        };
        self.predicates.push(Predicate { name, appearance, cost: branching_cost(&symbol.meaning) })
    }
}
