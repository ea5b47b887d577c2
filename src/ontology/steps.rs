//! Every inference that concludes a fact of a saturation. They are found backwards, and only where they are wanted.

use super::forms::{ConceptId, Kind, top};
use super::roles::Role;
use super::saturate::{ContextId, GivenId, Saturation, individuals, nothing_given};
use crate::base::Id;
use crate::kb::{ConstantId, Expr, StatementId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Fact {
    /// In the context of the individuals, it is about any one of them.
    Lemma(ContextId, GivenId, ConceptId),
    /// What has a successor of this kind, and passes it these hypotheses, is in the last concept.
    Bridge(ConceptId, GivenId, ConceptId),
    /// The first, which is no inverse, is included in the second.
    Role(Role, Role),
    About(ConceptId, ConstantId),
}

impl Fact {
    fn role((below, above): (Role, Role)) -> Self {
        if below.is_inverse() {
            Self::Role(below.inverse(), above.inverse())
        } else {
            Self::Role(below, above)
        }
    }

    pub fn of_individuals(concept: ConceptId) -> Self {
        Self::Lemma(individuals(), nothing_given(), concept)
    }
}

#[derive(Clone)]
pub(super) struct Step {
    pub statement: Option<StatementId>,
    pub premises: Vec<Fact>,
}

const MOST_WAYS: usize = 256;
const TRIVIAL: Step = Step { statement: None, premises: Vec::new() };

impl Saturation<'_> {
    /// Of the individuals, it leaves out what passes between them.
    pub fn steps_into(&self, fact: Fact) -> Vec<Step> {
        let (forms, mut steps) = (self.forms, Vec::new());
        match fact {
            Fact::Lemma(context, given, concept) => return self.steps_into_lemma(context, given, concept),
            Fact::Role(below, above) => {
                steps.extend((below == above).then_some(TRIVIAL));
                let lasts = forms.roles.all[above]
                    .below
                    .iter()
                    .filter(|&&(last, _)| forms.roles.is_below(below, last));
                steps.extend(lasts.map(|&(last, statement)| Step {
                    statement: Some(statement),
                    premises: vec![Fact::Role(below, last)],
                }));
            }
            Fact::Bridge(some, given, concept) => {
                let (Kind::Some(role, _), Some(successor)) = (forms.kind(some), self.makers[&some].successor)
                else {
                    return steps;
                };
                for transfer in forms.index.into[concept].iter().map(|&id| &forms.transfers[id]) {
                    if self.goes_back(some, transfer)
                        && self.contexts[successor].givens(transfer.source).any(|own| own == given)
                    {
                        let roles = transfer.roles.iter().map(|&above| Fact::role((role.inverse(), above)));
                        steps.push(Step {
                            statement: transfer.statement,
                            premises: [Fact::Lemma(successor, given, transfer.source)]
                                .into_iter()
                                .chain(roles)
                                .collect(),
                        });
                    }
                }
            }
            Fact::About(..) => {}
        }
        steps
    }

    fn steps_into_lemma(&self, id: ContextId, given: GivenId, concept: ConceptId) -> Vec<Step> {
        let (forms, context, mut steps) = (self.forms, &self.contexts[id], Vec::new());
        match context.core {
            Some((core, role)) if given == nothing_given() => {
                steps.extend((concept == core || concept == top()).then_some(TRIVIAL));
                for (role, &transfer) in role
                    .into_iter()
                    .flat_map(|role| forms.index.ranges[role].iter().map(move |own| (role, own)))
                {
                    let transfer = &forms.transfers[transfer];
                    steps.extend((transfer.target == concept).then(|| Step {
                        statement: transfer.statement,
                        premises: vec![Fact::role((role, transfer.roles[0]))],
                    }));
                }
            }
            _ => steps.extend((self.givens[given] == [concept]).then_some(TRIVIAL)),
        }
        let mut add = |premises: &[ConceptId], statement, rest: &mut dyn Iterator<Item = Fact>| {
            if premises.iter().all(|&premise| context.givens(premise).next().is_some()) {
                let rest: Vec<_> = rest.collect();
                steps.extend(
                    self.ways(id, premises, given)
                        .into_iter()
                        .map(|way| Step { statement, premises: [way, rest.clone()].concat() }),
                );
            }
        };
        for implication in forms.index.concluding[concept].iter().map(|&own| &forms.implications[own]) {
            add(
                &implication.premises,
                implication.statement,
                &mut implication.roles.iter().copied().map(Fact::role),
            );
        }
        for &some in context.somes.iter().filter(|_| !forms.index.into[concept].is_empty()) {
            for &(needs, _) in self.makers[&some].bridges.iter().filter(|bridge| bridge.1 == concept) {
                self.premises(some, needs).into_iter().for_each(|premises| {
                    add(&premises, None, &mut [Fact::Bridge(some, needs, concept)].into_iter())
                });
            }
        }
        for &(.., nominal) in
            self.stand_ins.iter().filter(|own| (own.0, own.1) == (id, given) && own.2 != concept)
        {
            if let (Kind::Nominal(constant), true) =
                (forms.kind(nominal), self.of_individuals.contains(&concept))
            {
                steps.push(Step {
                    statement: None,
                    premises: vec![Fact::Lemma(id, given, nominal), Fact::About(concept, constant)],
                });
            }
        }
        steps
    }

    /// The ways to choose a lemma for each premise, so that together they rest on just these hypotheses.
    fn ways(&self, context: ContextId, premises: &[ConceptId], given: GivenId) -> Vec<Vec<Fact>> {
        let (wanted, mut ways) = (&self.givens[given], vec![Vec::new()]);
        for &premise in premises {
            let lemmas = self.contexts[context]
                .givens(premise)
                .filter(|&own| self.givens[own].iter().all(|part| wanted.contains(part)));
            ways = lemmas
                .flat_map(|own| {
                    ways.iter().map(move |way: &Vec<Fact>| {
                        [&way[..], &[Fact::Lemma(context, own, premise)]].concat()
                    })
                })
                .collect();
            // Under hypotheses the choices multiply. Once too many have been made, each step gets only the first.
            let most = self.spare_ways.get().clamp(1, MOST_WAYS);
            self.is_cut.set(self.is_cut.get() || ways.len() > most);
            ways.truncate(most);
            self.spare_ways.set(self.spare_ways.get().saturating_sub(ways.len().saturating_sub(1)));
        }
        let rests_on = |way: &[Fact], part| {
            way.iter().any(|fact| matches!(*fact, Fact::Lemma(_, own, _) if self.givens[own].contains(part)))
        };
        ways.retain(|way| wanted.iter().all(|part| rests_on(way, part)));
        ways
    }

    /// The axiom that a fact amounts to. It must not be about individuals.
    pub fn meaning(&self, fact: Fact) -> Expr {
        let forms = self.forms;
        let (below, above) = match fact {
            Fact::Lemma(context, given, concept) => {
                let (core, role) = self.contexts[context].core.unwrap_or((top(), None));
                let reached = role.map(|own| forms.restriction("ObjectSomeValuesFrom", own.inverse(), top()));
                let core = (core.index() > 0).then(|| forms.meaning(core));
                (
                    core.into_iter()
                        .chain(reached)
                        .chain(self.givens[given].iter().map(|&own| forms.meaning(own)))
                        .collect(),
                    concept,
                )
            }
            Fact::Bridge(some, needs, concept) => (
                self.premises(some, needs).into_iter().flatten().map(|own| forms.meaning(own)).collect(),
                concept,
            ),
            Fact::Role(below, above) => {
                return Expr::of("SubObjectPropertyOf", [below, above].map(|own| forms.roles.expr(own)));
            }
            Fact::About(concept, _) => (Vec::new(), concept),
        };
        Expr::of("SubClassOf", [Expr::all_of(below), forms.meaning(above)])
    }
}
