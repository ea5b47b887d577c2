//! Cuts an ontology down to what one goal needs, and puts that into normal form.

use foldhash::HashMap;

use super::forms::{Form, Normal, Role, SymbolId};
use super::normalize::Normalizer;
use super::question::{inclusions, start};
use crate::kb::{Atom, Content, Expr, Goal, Name, Rule, StatementId};
use crate::ontology::claims::{Claim, claims};
use crate::ontology::doubts::entity_name;
use crate::ontology::locality::module;
use crate::program::Program;

type IsOff<'a> = &'a dyn Fn(StatementId) -> bool;

/// The statements in a goal's ⊥-module: axioms, and facts if anything leads to individuals.
struct Module {
    axioms: Vec<(StatementId, Expr)>,
    has_facts: bool,
}

impl Module {
    fn new(program: &Program, start: &[Expr], with_individuals: bool, is_off: IsOff) -> Option<Self> {
        let stated = program.kb.stated_facts().map(|(_, predicate, _)| predicate);
        let supplied: crate::kb::Predicates =
            stated.chain(program.kb.stated_rules().iter().flat_map(Rule::heads_of)).collect();
        let supplied: Vec<Name> = supplied.iter().map(|own| entity_name(program, own).into()).collect();
        let (is_in, has_facts) = module(program.kb.ontology()?, start, with_individuals, &supplied);
        let axioms = program.kb.ontology()?.axioms.iter().zip(is_in).filter(|&(own, is_in)| {
            is_in && !is_off(own.0) && matches!(program.kb.statements[own.0].content, Content::Axiom(_))
        });
        Some(Self { axioms: axioms.map(|(own, _)| own.clone()).collect(), has_facts })
    }

    /// Drops each equivalence that only gives a name to something, where nothing else has that name.
    fn drop_idle_definitions(&mut self, program: &Program, goal: &Goal) {
        let mut uses = HashMap::<Name, usize>::default();
        let count = |uses: &mut HashMap<Name, usize>, axiom: &Expr, is_added: bool| {
            axiom.each_leaf(&mut |leaf, _| {
                let own = leaf.name().map(|name| uses.entry(name.clone()).or_default());
                own.into_iter().for_each(|own| *own = if is_added { *own + 1 } else { *own - 1 });
            })
        };
        self.axioms
            .iter()
            .map(|own| &own.1)
            .chain(&goal.axiom)
            .for_each(|axiom| count(&mut uses, axiom, true));
        let of_rules =
            program.kb.stated_rules().iter().flat_map(|rule| rule.heads.iter().chain(&rule.body.atoms));
        let of_facts = program.kb.stated_facts().filter(|_| self.has_facts).map(|own| own.1);
        let elsewhere: crate::kb::Predicates = of_rules.map(|atom| atom.predicate).chain(of_facts).collect();
        let names = elsewhere
            .iter()
            .map(|own| entity_name(program, own))
            .chain(goal.body.atoms.iter().map(|own| &*own.predicate));
        names.for_each(|name| *uses.entry(name.into()).or_default() += 1);
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, self.axioms.len()) > self.axioms.len() {
            self.axioms.reverse();
            self.axioms.retain(|(_, axiom)| {
                let is_idle =
                    |own: &Expr| own.name().is_some_and(|name| uses[name] == 1 && !name.starts_with("owl:"));
                let is_definition =
                    matches!(axiom.view(), ("EquivalentClasses", both @ [_, _]) if both.iter().any(is_idle));
                if is_definition {
                    count(&mut uses, axiom, false);
                }
                !is_definition
            });
        }
        self.axioms.sort_unstable_by_key(|own| own.0);
    }

    fn normalized(
        self,
        program: &mut Program,
        is_off: IsOff,
        is_strict: bool,
        ask: impl FnOnce(&mut Normalizer),
    ) -> Normal {
        let mut constants = std::mem::take(&mut program.constants);
        let mut normalizer = Normalizer::new(&mut constants);
        normalizer.is_strict = is_strict;
        if let Some(ontology) = program.kb.ontology() {
            normalizer.has_odd_literals = ontology.has_odd_literals;
            for (_, axiom) in &ontology.axioms {
                axiom.each_leaf(&mut |leaf, sort| {
                    normalizer.data.extend(leaf.name().filter(|_| sort == b'D').cloned())
                });
            }
        }
        let axioms: Vec<(_, Vec<Claim>)> =
            self.axioms.iter().map(|(id, axiom)| (*id, claims(axiom))).collect();
        normalizer.survey(&axioms);
        axioms.iter().for_each(|(id, claims)| normalizer.axiom(*id, claims));
        for (id, predicate, arguments) in
            program.kb.stated_facts().filter(|own| self.has_facts && !is_off(own.0))
        {
            let symbol = normalizer.symbol(&Expr::named(entity_name(program, predicate)), arguments.len());
            let is_data = normalizer.normal.is_data(Role::of(symbol));
            normalizer
                .normal
                .individuals
                .extend(arguments.iter().enumerate().map(|(at, &own)| (own, is_data && at == 1)));
            normalizer.statement = Some(id);
            normalizer.emit(match *arguments {
                [member] => Form::Member(symbol, member),
                [a, b] => Form::Link(Role::of(symbol), a, b),
                _ => {
                    let terms = arguments.iter().copied().map(crate::kb::Term::Constant).collect();
                    Form::Other(super::Template::horn([], Atom { predicate: symbol, terms }))
                }
            });
        }
        (normalizer.statement, normalizer.needs) = Default::default();
        ask(&mut normalizer);
        normalizer.guard_values();
        let has_literals = normalizer.normal.individuals.iter().any(|own| own.1);
        if has_literals && !normalizer.has_odd_literals {
            normalizer.emit(Form::Different(SymbolId::literal()));
        }
        let Normalizer { mut normal, needs, .. } = normalizer;
        needs.entries.iter().for_each(|&at| normal.entries[at].owners.clear());
        // What a goal calls an individual may be known as a literal.
        let all = normal.individuals.clone();
        normal.individuals.retain(|&(constant, is_literal)| is_literal || !all.contains(&(constant, true)));
        program.constants = constants;
        Normal { is_goal_partial: needs.is_partial, ..normal }
    }
}

/// `None` if the goal is of a kind that has no normal form.
pub(crate) fn for_goal(
    program: &mut Program,
    goal: &Goal,
    selected: &[usize],
    is_off: IsOff,
) -> Option<Normal> {
    let parts = match &goal.axiom {
        Some(axiom) => Some(inclusions(axiom)?),
        None if goal.body.has_only_atoms() && !goal.is_empty() => None,
        None => return None,
    };
    let start = parts.as_ref().map(|(pairs, others)| start(pairs, others));
    let mut module = Module::new(program, start.as_deref().unwrap_or_default(), start.is_none(), is_off)?;
    module.drop_idle_definitions(program, goal);
    Some(module.normalized(program, is_off, false, |normalizer| match parts {
        Some(parts) => normalizer.ask_axiom(parts),
        None => normalizer.ask_query(goal, selected),
    }))
}

/// All that bears on the named classes, with the symbol of each.
pub(crate) fn for_classes(program: &mut Program) -> Option<(Normal, Vec<SymbolId>)> {
    let (classes, mut symbols): (Vec<_>, _) =
        (program.kb.ontology()?.classes.iter().cloned().map(Expr::Name).collect(), Vec::new());
    let normal = Module::new(program, &classes, false, &|_| false)?.normalized(
        program,
        &|_| false,
        false,
        |normalizer| {
            normalizer.someone();
            symbols.extend(classes.iter().map(|class| normalizer.symbol(class, 1)));
        },
    );
    Some((normal, symbols))
}

/// Every axiom and fact that is on, in the forms of Carral and Krötzsch.
pub(super) fn for_rewriting(program: &mut Program, is_off: IsOff) -> Normal {
    let axioms = program.kb.ontology().into_iter().flat_map(|ontology| &ontology.axioms);
    let axioms = axioms
        .filter(|own| !is_off(own.0) && matches!(program.kb.statements[own.0].content, Content::Axiom(_)));
    Module { axioms: axioms.cloned().collect(), has_facts: true }.normalized(program, is_off, true, |_| ())
}
