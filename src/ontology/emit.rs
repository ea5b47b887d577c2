//! Inferences to rules. A lemma is an atom without arguments, which is named by the axiom that it amounts to.

use std::rc::Rc;

use foldhash::HashMap;

use super::forms::{ConceptId, Forms, Kind, NormalAtom, Sketch, bottom, top, variable};
use super::saturate::{Saturation, individuals};
use super::steps::{Fact, Step};
use crate::base::{Budget, Id, StopReason, shortened};
use crate::kb::{ASIDE, Atom, ConstantId, EQUALS, FALSE, PredicateId, Rule, Term, Vocabulary};
use crate::program::Program;

/// A longer name is cut, since a definition can be as long as a page.
const LONGEST_NAME: usize = 2000;

pub(super) struct Emitter<'a> {
    saturation: &'a Saturation<'a>,
    program: &'a mut Program,
    vocabulary: &'a Vocabulary,
    steps: HashMap<Fact, Rc<[Step]>>,
    predicates: HashMap<Fact, PredicateId>,
    /// Facts that have a predicate, but no rules yet.
    todo: Vec<Fact>,
    /// The lemmas of the goal, which also hold if their class is empty.
    pub roots: Vec<Fact>,
    /// Predicates for which equals are not put for equals.
    rigid: Vec<PredicateId>,
    rules: Vec<Rule>,
}

impl<'a> Emitter<'a> {
    pub fn new(saturation: &'a Saturation, program: &'a mut Program, vocabulary: &'a Vocabulary) -> Self {
        Self {
            saturation,
            program,
            vocabulary,
            steps: HashMap::default(),
            predicates: HashMap::default(),
            todo: Vec::new(),
            roots: Vec::new(),
            rigid: Vec::new(),
            rules: Vec::new(),
        }
    }

    fn steps(&mut self, fact: Fact) -> Rc<[Step]> {
        let Self { steps, saturation, roots, .. } = self;
        Rc::clone(steps.entry(fact).or_insert_with(|| {
            let mut steps = saturation.steps_into(fact);
            if let Fact::Lemma(context, given, concept) = fact
                && roots.contains(&fact)
                && concept != bottom()
                && saturation.contexts[context].plain.contains(&bottom())
            {
                steps.push(Step { statement: None, premises: vec![Fact::Lemma(context, given, bottom())] });
            }
            steps.into()
        }))
    }

    /// The premises that say something, of a fact's only step, if no statement is behind that.
    fn only_premises(&mut self, fact: Fact, depth: usize) -> Option<Vec<Fact>> {
        let is_about_individuals = matches!(fact, Fact::About(..))
            || matches!(fact, Fact::Lemma(context, ..) if context == individuals());
        match &*(depth > 0 && !is_about_individuals).then(|| self.steps(fact))? {
            [Step { statement: None, premises }] => {
                Some(premises.iter().copied().filter(|&own| !self.is_trivial(own, depth - 1)).collect())
            }
            _ => None,
        }
    }

    /// Whether it is something like `A ⊑ A`, with no other derivation.
    fn is_trivial(&mut self, fact: Fact, depth: usize) -> bool {
        self.only_premises(fact, depth).is_some_and(|premises| premises.is_empty())
    }

    fn predicate(&mut self, fact: Fact) -> PredicateId {
        if let Some(&known) = self.predicates.get(&fact) {
            return known;
        }
        let forms = self.saturation.forms;
        let (text, arity) = match fact {
            Fact::Lemma(context, _, concept) if context == individuals() => {
                match (forms.kind(concept), forms.meaning(concept)) {
                    (Kind::Named, crate::kb::Expr::Name(name)) => (Err(name), 1),
                    (_, meaning) => (Ok(self.vocabulary.predicate(&meaning)), 1),
                }
            }
            _ => {
                // One class expression can be two concepts, and the step between them would only repeat itself.
                let meaning = self.saturation.meaning(fact);
                if let Some(&[twin]) = self.only_premises(fact, 3).as_deref()
                    && !matches!(twin, Fact::About(..))
                    && self.saturation.meaning(twin) == meaning
                {
                    let predicate = self.predicate(twin);
                    return *self.predicates.entry(fact).or_insert(predicate);
                }
                (Ok(self.vocabulary.text(&meaning)), 0)
            }
        };
        let predicate = match text {
            Ok(text) => self.program.predicate(
                &format!("{}{ASIDE}{}.", shortened(&text, LONGEST_NAME), self.program.predicates.len()),
                arity,
            ),
            Err(name) => self.program.entity(&name, arity),
        };
        self.predicates.insert(fact, predicate);
        self.todo.push(fact);
        predicate
    }

    /// The name of a fact's predicate.
    pub fn name(&mut self, fact: Fact) -> String {
        let predicate = self.predicate(fact);
        self.program.predicates[predicate].to_owned()
    }

    fn pattern(&mut self, atom: &NormalAtom) -> Atom {
        let (predicate, terms) = match *atom {
            NormalAtom::Is(concept, term) => (self.predicate(Fact::of_individuals(concept)), vec![term]),
            NormalAtom::Holds(Fact::About(concept, constant)) => {
                return self.pattern(&NormalAtom::Is(concept, Term::Constant(constant)));
            }
            NormalAtom::Holds(Fact::Lemma(context, _, concept)) if context == individuals() => {
                return self.pattern(&NormalAtom::Is(concept, variable(0)));
            }
            NormalAtom::Holds(fact) => (self.predicate(fact), Vec::new()),
            NormalAtom::Link(role, a, b) => (
                self.program.entity(&self.saturation.forms.roles.all[role].name, 2),
                if role.is_inverse() { vec![b, a] } else { vec![a, b] },
            ),
            NormalAtom::Other(ref pattern) => return pattern.clone(),
            NormalAtom::False => (self.program.predicate(FALSE, 0), Vec::new()),
        };
        Atom { predicate, terms }
    }

    /// Makes it a rule, unless it has a premise that cannot hold.
    pub fn add(&mut self, sketch: &Sketch) {
        let may_hold = |atom: &NormalAtom| match *atom {
            NormalAtom::Is(concept, _) => self.saturation.contexts[individuals()].plain.contains(&concept),
            NormalAtom::Link(role, ..) => self.saturation.usable[role],
            _ => true,
        };
        if !sketch.body.iter().all(may_hold) {
            return;
        }
        let mut rule = sketch.rest.clone();
        rule.body.atoms = sketch.body.iter().map(|atom| self.pattern(atom)).collect();
        rule.heads.extend(sketch.head.iter().map(|head| self.pattern(head)));
        rule.body.order.clear();
        if rule.variables.is_empty() {
            let count = rule
                .body
                .atoms
                .iter()
                .flat_map(Atom::variables)
                .map(|own| own.index() + 1)
                .max()
                .unwrap_or(0);
            rule.variables = (0..count).map(|_| self.program.blank()).collect();
        }
        self.rules.push(rule);
    }

    fn add_transfers(&mut self, concept: ConceptId) {
        let (forms, [x, y]) = (self.saturation.forms, [0, 1].map(variable));
        for transfer in forms.index.into[concept]
            .iter()
            .map(|&id| &forms.transfers[id])
            .filter(|own| self.saturation.is_usable(own))
        {
            let body = (transfer.source != top())
                .then_some(NormalAtom::Is(transfer.source, x))
                .into_iter()
                .chain([NormalAtom::Link(transfer.roles[0], x, y)]);
            self.add(&Sketch::new(NormalAtom::Is(concept, y), body.collect(), transfer.statement));
        }
        if forms.kind(concept) == Kind::Listed || concept == top() {
            let predicate = self.predicate(Fact::of_individuals(concept));
            self.rigid.push(predicate);
        }
    }

    /// Everything is a thing. Something is, even if nothing has a name.
    fn add_things(&mut self, asked: &[ConstantId]) {
        let is_individual = |&own: &ConstantId| {
            !self.program.constants[own]
                .starts_with(|first: char| first.is_ascii_digit() || "\"-".contains(first))
        };
        let mut all: Vec<_> = (0..self.program.constants.stated().count())
            .map(ConstantId::new)
            .chain(asked.iter().copied().filter(|&own| !self.program.constants.is_stated(own)))
            .filter(is_individual)
            .collect();
        all.sort_unstable();
        all.dedup();
        if all.is_empty() {
            all.push(self.program.constants.intern("_:something"));
        }
        all.into_iter().for_each(|own| {
            self.add(&Sketch::new(NormalAtom::Is(top(), Term::Constant(own)), Vec::new(), None))
        });
        for rule in self
            .program
            .kb
            .stated_rules()
            .iter()
            .filter(|rule| !rule.existentials.is_empty())
            .cloned()
            .collect::<Vec<_>>()
        {
            for (head, &null) in rule
                .heads
                .iter()
                .flat_map(|head| rule.existentials.iter().map(move |null| (head, null)))
                .filter(|(head, null)| head.variables().any(|own| own == **null))
            {
                self.add(&Sketch::new(
                    NormalAtom::Is(top(), Term::Variable(null)),
                    vec![NormalAtom::Other(head.clone())],
                    None,
                ));
            }
        }
    }

    /// Equal individuals are in the same atoms. No one is said to be the same as itself.
    fn add_sameness(&mut self) {
        let (same, [x, y, z]) = (Forms::same(), [0, 1, 2].map(variable));
        self.add(&Sketch::new(NormalAtom::Link(same, y, x), vec![NormalAtom::Link(same, x, y)], None));
        self.add(
            &Sketch::new(
                NormalAtom::Link(same, x, z),
                vec![NormalAtom::Link(same, x, y), NormalAtom::Link(same, y, z)],
                None,
            )
            .unless_equal(x, z),
        );
        let heads = self.program.kb.stated_rules().iter().chain(&self.rules).flat_map(Rule::heads_of);
        let mut predicates: Vec<_> =
            heads.chain(self.program.kb.stated_facts().map(|(_, predicate, _)| predicate)).collect();
        predicates.sort_unstable();
        predicates.dedup();
        predicates.retain(|&own| {
            !self.rigid.contains(&own) && ![crate::kb::SAME, EQUALS].contains(&&self.program.predicates[own])
        });
        for predicate in predicates {
            let arity = self.program.arities[predicate];
            for column in 0..arity {
                let atom = |own| {
                    NormalAtom::Other(Atom {
                        predicate,
                        terms: (0..arity)
                            .map(|at| if at == column { own } else { variable(2 + at) })
                            .collect(),
                    })
                };
                self.add(&Sketch::new(atom(y), vec![atom(x), NormalAtom::Link(same, x, y)], None));
            }
        }
    }

    /// The rules that were added, with all that they rest on, and all that gives an individual a named class.
    pub fn finish(mut self, asked: &[ConstantId], budget: &mut Budget) -> Result<Vec<Rule>, StopReason> {
        let saturation = self.saturation;
        for &concept in
            saturation.of_individuals.iter().filter(|&&own| saturation.forms.kind(own) == Kind::Named)
        {
            self.predicate(Fact::of_individuals(concept));
        }
        self.add(&Sketch::new(NormalAtom::False, vec![NormalAtom::Is(bottom(), variable(0))], None));
        while let Some(fact) = self.todo.pop() {
            for Step { statement, premises } in self.steps(fact).iter() {
                budget.spend(20)?;
                let premises = premises.iter().copied().filter(|&own| !self.is_trivial(own, 2));
                let sketch = Sketch::new(
                    NormalAtom::Holds(fact),
                    premises.map(NormalAtom::Holds).collect(),
                    *statement,
                );
                self.add(&sketch);
            }
            budget.hold(600 * self.rules.len())?;
            if let Fact::Lemma(context, _, concept) = fact
                && context == individuals()
            {
                self.add_transfers(concept);
                if concept == top() {
                    self.add_things(asked);
                }
            }
        }
        if saturation.usable[Forms::same()] {
            self.add_sameness();
        }
        Ok(self.rules)
    }
}
