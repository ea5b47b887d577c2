//! Gives a knowledge base the rules that one goal needs of its axioms.

use super::claims::{Claim, Shape, claims, shape, thing};
use super::doubts::{Anonymous, entity_name};
use super::emit::Emitter;
use super::forms::{ConceptId, Forms, NormalAtom, Sketch, bottom, top, variable};
use super::locality::module;
use super::normalize::Normalizer;
use super::roles::Role;
use super::saturate::{Saturation, individuals, nothing_given};
use super::steps::Fact;
use crate::base::{Budget, Id, StopReason};
use crate::kb::{
    Atom, ConstantId, Content, Diagnostic, Expr, FALSE, Goal, GoalTerm, NOTHING, Name, Ontology, Predicates,
    Rule, StatementId, VariableId,
};
use crate::program::Program;

/// An ontology in normal form.
pub(crate) struct Compiler {
    pub(super) forms: Forms,
    /// The axioms of which some or all is outside the supported logic, in order.
    pub unsupported: Vec<StatementId>,
    /// How many concepts the axioms have.
    stated_concepts: usize,
    /// For the rules: how they match anonymous elements, and the roles on which they join.
    rolled: Vec<Sketch>,
    joins: Vec<(Option<StatementId>, (Role, bool))>,
}

#[derive(Clone, Default)]
pub(crate) struct Focus {
    /// What to ask of the graph. It prints as the goal does.
    pub goal: Goal,
    /// The statements that may have consequences for the goal that are not drawn, in order.
    pub skipped: Vec<StatementId>,
    /// Whether that is so of these, of an import, or of the goal itself.
    pub is_partial: bool,
    /// Whether more than an import is missing.
    pub is_doubtful: bool,
}

/// What a goal comes down to.
#[derive(Default)]
struct Question {
    /// Inclusions that must all hold, beside the atoms of `sketches`.
    inclusions: Vec<(ConceptId, ConceptId)>,
    /// The ways in which it can hold, if it is not asked as it is.
    sketches: Vec<Sketch>,
    joins: Vec<(Role, bool)>,
    /// Where its module starts, if it is about no individual.
    start: Option<Vec<Expr>>,
}

fn normalizer<'a>(forms: &'a mut Forms, program: &'a mut Program) -> Normalizer<'a> {
    let has_odd_literals = program.kb.ontology().is_some_and(|ontology| ontology.has_odd_literals);
    Normalizer { forms, constants: &mut program.constants, has_odd_literals, origin: None, is_partial: false }
}

fn atoms(forms: &mut Forms, program: &Program, rule: &Rule) -> Vec<NormalAtom> {
    let atom = |atom: &Atom| match (&atom.terms[..], forms.roles.find(entity_name(program, atom.predicate))) {
        (&[term], _) => NormalAtom::Is(forms.named(&entity_name(program, atom.predicate).into()), term),
        (&[a, b], Some(role)) => NormalAtom::Link(role, a, b),
        _ => NormalAtom::Other(atom.clone()),
    };
    rule.body.atoms.iter().map(atom).collect()
}

fn individuals_in(program: &Program, goal: &Goal) -> Vec<ConstantId> {
    let terms = goal.body.atoms.iter().flat_map(|atom| &atom.terms);
    let mut names: Vec<_> = terms
        .filter_map(|term| if let GoalTerm::Constant(name) = term { Some(name.as_str()) } else { None })
        .collect();
    goal.axiom.iter().for_each(|axiom| {
        axiom.each_leaf(&mut |leaf, sort| {
            names.extend(leaf.name().filter(|_| sort == b'I').map(|name| &**name))
        })
    });
    names.into_iter().filter_map(|name| program.constants.find(name)).collect()
}

impl Compiler {
    /// `None` if the knowledge base has no axioms.
    pub fn new(program: &mut Program) -> Option<Self> {
        let (mut forms, mut unsupported) = (Forms::new(), Vec::new());
        let axioms = program
            .kb
            .ontology()?
            .axioms
            .iter()
            .filter(|(id, _)| matches!(program.kb.statements[*id].content, Content::Axiom(_)));
        let mut all: Vec<_> =
            axioms.flat_map(|(id, axiom)| claims(axiom).into_iter().map(move |claim| (*id, claim))).collect();
        all.sort_by_key(|(_, claim)| !matches!(claim, Claim::Role(..)));
        for (id, claim) in &all {
            let mut normalizer = Normalizer { origin: Some(*id), ..normalizer(&mut forms, program) };
            normalizer.take(claim, *id);
            unsupported.extend(normalizer.is_partial.then_some(*id));
        }
        let (stated_concepts, mut rolled, mut joins) = (forms.concepts.len(), Vec::new(), Vec::new());
        for rule in program.kb.stated_rules().to_vec() {
            let atoms = atoms(&mut forms, program, &rule);
            let mut normalizer = normalizer(&mut forms, program);
            let own = normalizer.roll_up(&rule, atoms);
            unsupported.extend(rule.statement.filter(|_| normalizer.is_partial));
            rolled.extend(own.sketches);
            joins.extend(own.links.into_iter().map(|link| (rule.statement, link)));
        }
        unsupported.sort_unstable();
        unsupported.dedup();
        forms.settle();
        Some(Self { forms, unsupported, stated_concepts, rolled, joins })
    }

    fn about_axiom(normalizer: &mut Normalizer, axiom: &Expr, head: Atom) -> Question {
        let (mut pairs, mut body, mut question) = (Vec::new(), Vec::new(), Question::default());
        // It stands for any class. No name that can be typed is like it.
        let any = |name: &str| Expr::named(&format!("‹{name}›"));
        let nothing = || Expr::named(NOTHING);
        for claim in claims(axiom) {
            match claim {
                Claim::Class(below, above) => pairs.extend(Normalizer::inclusions(below, &above)),
                Claim::Role(chain, above) => pairs.push((
                    chain.into_iter().rev().fold(any("any"), |inner, link| Expr::some(link, inner)),
                    Expr::some(above, any("any")),
                )),
                Claim::Member(class, member) => {
                    for (below, above) in
                        Normalizer::inclusions(Expr::of("ObjectOneOf", [member.clone()]), &class)
                    {
                        match (shape(&below), shape(&above)) {
                            (Shape::OneOf(_), _) => body
                                .push(NormalAtom::Is(normalizer.negative(&above), normalizer.term(&member))),
                            _ => pairs.push((below, above)),
                        }
                    }
                }
                Claim::Same(a, b) => {
                    body.push(NormalAtom::Link(Forms::same(), normalizer.term(&a), normalizer.term(&b)))
                }
                Claim::Different(all) => {
                    let one = |member: &Expr| Expr::of("ObjectOneOf", [member.clone()]);
                    pairs.extend(
                        (0..all.len())
                            .flat_map(|a| (0..a).map(move |b| (a, b)))
                            .map(|(a, b)| (Expr::all_of(vec![one(&all[a]), one(&all[b])]), nothing())),
                    );
                }
                // It holds if one of them is empty, and maybe otherwise.
                Claim::Apart(role, _) => {
                    normalizer.is_partial = true;
                    pairs.push((Expr::some(role, thing()), nothing()));
                }
                Claim::Key(..) | Claim::Unknown => {
                    normalizer.is_partial = true;
                    pairs.push((thing(), nothing()));
                }
            }
        }
        question.inclusions = pairs
            .iter()
            .map(|(below, above)| (normalizer.positive(below), normalizer.negative(above)))
            .collect();
        question.start = body.is_empty().then(|| {
            pairs
                .into_iter()
                .flat_map(|(below, above)| [Some(below), above.name().is_none().then_some(above)])
                .flatten()
                .collect()
        });
        question.sketches.push(Sketch::new(NormalAtom::Other(head), body, None));
        question
    }

    /// The goal for the graph, which has the `selected` variables, and what it takes.
    fn question(&mut self, program: &mut Program, goal: &Goal, selected: &[usize]) -> (Goal, Question, bool) {
        let terms = selected.iter().map(|&at| GoalTerm::Variable(VariableId::new(at))).collect();
        let called = Goal { variables: goal.variables.clone(), ..Goal::called(&goal.to_string(), terms) };
        let head = |program: &mut Program| Atom {
            predicate: program.predicate(&called.body.atoms[0].predicate, selected.len()),
            terms: selected.iter().copied().map(variable).collect(),
        };
        if let Some(axiom) = &goal.axiom {
            let head = head(program);
            let mut normalizer = normalizer(&mut self.forms, program);
            let question = Self::about_axiom(&mut normalizer, axiom, head);
            return (called, question, normalizer.is_partial);
        }
        let rule = Rule { heads: vec![head(program)], ..goal.as_rule(program) };
        let atoms = atoms(&mut self.forms, program, &rule);
        let mut normalizer = normalizer(&mut self.forms, program);
        let rolled = normalizer.roll_up(&rule, atoms.clone());
        let mut question = Question { sketches: rolled.sketches, joins: rolled.links, ..Question::default() };
        // Asked as it is, it could not tell that everything is a thing.
        let is_plain = question.sketches.is_empty()
            && !atoms.iter().any(|atom| matches!(*atom, NormalAtom::Is(concept, _) if concept == top()));
        if !is_plain && !rolled.is_rewritten {
            question.sketches.insert(0, Sketch { head: None, body: atoms, rest: rule });
        }
        (if is_plain { goal.clone() } else { called }, question, normalizer.is_partial)
    }

    /// Starts the context of the individuals with all that facts, rules and assertions could put them in.
    fn seed(&self, program: &Program, supplied: &Predicates, saturation: &mut Saturation) {
        let forms = &self.forms;
        let mut concepts = vec![top()];
        let allow = |usable: &mut crate::base::IdVec<Role, bool>, role: Role| {
            role.both_ways().into_iter().for_each(|own| usable[own] = true)
        };
        for predicate in supplied.iter() {
            let name = entity_name(program, predicate);
            concepts.extend(forms.named.get(name).filter(|_| program.arities[predicate] == 1));
            forms
                .roles
                .find(name)
                .filter(|_| program.arities[predicate] == 2)
                .into_iter()
                .for_each(|role| allow(&mut saturation.usable, role));
        }
        let (mut waiting, mut before): (Vec<_>, _) = (forms.sketches.iter().collect(), usize::MAX);
        while std::mem::replace(&mut before, waiting.len()) > waiting.len() {
            waiting.retain(|sketch| {
                let is_blocked = sketch
                    .body
                    .iter()
                    .any(|atom| matches!(*atom, NormalAtom::Link(role, ..) if !saturation.usable[role]));
                match sketch.head.as_ref().filter(|_| !is_blocked) {
                    Some(&NormalAtom::Link(role, ..)) => allow(&mut saturation.usable, role),
                    Some(&NormalAtom::Is(concept, _)) => concepts.push(concept),
                    _ => {}
                }
                is_blocked
            });
            waiting.reverse();
        }
        concepts.into_iter().for_each(|concept| saturation.derive(individuals(), nothing_given(), concept));
    }

    /// The inner error is a cycle through negation, which no goal makes or breaks.
    pub fn focus(
        &mut self,
        program: &mut Program,
        (goal, selected): (&Goal, &[usize]),
        budget: &mut Budget,
    ) -> Result<Result<Focus, Diagnostic>, StopReason> {
        let (mut asked, mut question, mut is_partial) = self.question(program, goal, selected);
        self.forms.settle();
        let supplied: Predicates = program
            .kb
            .stated_facts()
            .map(|(_, predicate, _)| predicate)
            .chain(program.kb.stated_rules().iter().flat_map(Rule::heads_of))
            .collect();
        let mut saturation = Saturation::new(&self.forms);
        self.seed(program, &supplied, &mut saturation);
        let roots: Vec<_> = question
            .inclusions
            .iter()
            .map(|&(below, above)| Fact::Lemma(saturation.context(below, None), nothing_given(), above))
            .collect();
        saturation.run(budget)?;

        let Some(vocabulary) = program.kb.ontology().map(|ontology| ontology.vocabulary.clone()) else {
            return Err(StopReason::Cancelled);
        };
        let mut doubts = self.doubts(program, (goal, selected), &question, &saturation, &supplied);
        is_partial |= !doubts.is_empty();
        let text = goal.to_string();
        let constants = individuals_in(program, goal);
        let mut emitter = Emitter::new(&saturation, program, &vocabulary);
        emitter.roots.clone_from(&roots);
        match (&roots[..], &mut question.sketches[..]) {
            (&[root], [only])
                if only.body.is_empty() && vocabulary.text(&saturation.meaning(root)) == text =>
            {
                asked.body.atoms[0].predicate = emitter.name(root);
                question.sketches.clear();
            }
            (_, [first, ..]) => first.body.extend(roots.iter().copied().map(NormalAtom::Holds)),
            _ => {}
        }
        question
            .sketches
            .iter()
            .chain(&self.rolled)
            .chain(&self.forms.sketches)
            .for_each(|sketch| emitter.add(sketch));
        let rules = emitter.finish(&constants, budget)?;
        is_partial |= saturation.is_cut.get();
        doubts.sort_unstable();
        doubts.dedup();
        Ok(program.set_implied_rules(rules).map(|()| Focus {
            goal: asked,
            skipped: doubts.into_iter().flatten().collect(),
            is_partial: is_partial || !program.kb.missing_imports.is_empty(),
            is_doubtful: is_partial,
        }))
    }

    /// Whether an axiom or a rule uses what a rule concludes. If not, its conclusions about anonymous elements are not missed.
    pub(super) fn is_read(&self, program: &Program, rule: &Rule) -> bool {
        rule.heads_of().any(|head| {
            let name = entity_name(program, head);
            [FALSE, crate::kb::EQUALS].contains(&name)
                || self.forms.named.get(name).is_some_and(|concept| concept.index() < self.stated_concepts)
                || self.forms.roles.find(name).is_some()
                || program
                    .kb
                    .stated_rules()
                    .iter()
                    .flat_map(|rule| &rule.body.atoms)
                    .any(|atom| atom.predicate == head)
        })
    }

    fn doubts(
        &self,
        program: &Program,
        (goal, selected): (&Goal, &[usize]),
        question: &Question,
        saturation: &Saturation,
        supplied: &Predicates,
    ) -> Vec<Option<StatementId>> {
        let Some(ontology) = program.kb.ontology() else { return Vec::new() };
        let anonymous = Anonymous::new(saturation);
        let mut doubts = anonymous.doubts(ontology);
        let joins = question.joins.iter().map(|&link| (None, link)).chain(self.joins.iter().copied());
        doubts.extend(joins.filter(|&(_, link)| anonymous.may_hide(link)).map(|(statement, _)| statement));
        let is_about_classes = !question.inclusions.is_empty();
        let is_asked = |name: &str| {
            let is_open =
                |term: &GoalTerm| matches!(term, GoalTerm::Variable(own) if !selected.contains(&own.index()));
            let mut is_asked =
                goal.body.atoms.iter().any(|atom| atom.predicate == name && atom.terms.iter().any(is_open));
            goal.axiom.iter().for_each(|axiom| axiom.each_leaf(&mut |leaf, _| is_asked |= leaf.is(name)));
            is_asked
        };
        let is_doubtful = |rule: &&Rule| {
            let matters = self.is_read(program, rule)
                || rule.heads_of().any(|head| is_asked(entity_name(program, head)));
            matters && anonymous.may_fire(program, rule, is_about_classes)
                || !rule.existentials.is_empty() && saturation.usable[Forms::same()]
        };
        doubts.extend(program.kb.stated_rules().iter().filter(is_doubtful).map(|rule| rule.statement));
        doubts.extend(
            self.in_module(program, ontology, question.start.as_deref(), supplied).into_iter().map(Some),
        );
        doubts
    }

    /// The unsupported statements that are in a goal's module.
    fn in_module(
        &self,
        program: &Program,
        ontology: &Ontology,
        start: Option<&[Expr]>,
        supplied: &Predicates,
    ) -> Vec<StatementId> {
        if self.unsupported.is_empty() {
            return Vec::new();
        }
        let supplied: Vec<Name> = supplied.iter().map(|own| entity_name(program, own).into()).collect();
        let (is_in, _) = module(ontology, start.unwrap_or_default(), start.is_none(), &supplied);
        let place = |id: &StatementId| ontology.axioms.binary_search_by_key(id, |own| own.0).ok();
        self.unsupported.iter().copied().filter(|id| place(id).is_none_or(|at| is_in[at])).collect()
    }

    /// Whether any class can be empty at all.
    pub fn has_bottom(&self) -> bool {
        !self.forms.index.concluding[bottom()].is_empty()
            || self.forms.index.into[bottom()].len() > 1
            || self.forms.somes.iter().any(|own| own.2 == bottom())
    }
}
