//! Axioms to normal form. Of an axiom that is not Horn, the part that is stays.

use super::claims::{Claim, Shape, shape};
use super::forms::{ConceptId, Forms, Key, Kind, Limit, NormalAtom, Sketch, bottom, top, variable};
use super::roles::Role;
use crate::kb::{Constants, Expr, NOTHING, StatementId, Term};

pub(super) struct Normalizer<'a> {
    pub forms: &'a mut Forms,
    pub constants: &'a mut Constants,
    pub has_odd_literals: bool,
    /// The statement in hand, and whether a part of its meaning has been lost.
    pub origin: Option<StatementId>,
    pub is_partial: bool,
}

impl Normalizer<'_> {
    pub fn role(&mut self, expr: &Expr) -> Role {
        self.forms.roles.role(expr)
    }

    /// OWL 2 allows only such a role here.
    fn simple_role(&mut self, expr: &Expr) -> Role {
        let role = self.role(expr);
        self.is_partial |= !self.forms.roles.is_simple(role);
        role
    }

    pub fn term(&mut self, individual: &Expr) -> Term {
        Term::Constant(self.constants.intern(&individual.constant().0))
    }

    fn sketch(&mut self, head: NormalAtom, body: Vec<NormalAtom>, statement: Option<StatementId>) {
        self.forms.sketches.push(Sketch::new(head, body, statement));
    }

    /// Inclusions of roles must all be taken before anything else.
    pub fn take(&mut self, claim: &Claim, id: StatementId) {
        let (statement, [x, y]) = (Some(id), [0, 1].map(variable));
        match claim {
            Claim::Class(below, above) => self.include(below, above, statement),
            Claim::Role(chain, above) => {
                let (chain, above) =
                    (chain.iter().map(|link| self.role(link)).collect::<Vec<_>>(), self.role(above));
                self.forms.roles.include(&chain, above, id);
                let links = chain
                    .iter()
                    .enumerate()
                    .map(|(at, &link)| NormalAtom::Link(link, variable(at), variable(at + 1)));
                self.sketch(NormalAtom::Link(above, x, variable(chain.len())), links.collect(), statement);
            }
            Claim::Apart(a, b) => {
                let [a, b] = [a, b].map(|role| self.simple_role(role));
                self.forms.aparts.push((a, b, statement));
                self.sketch(
                    NormalAtom::False,
                    vec![NormalAtom::Link(a, x, y), NormalAtom::Link(b, x, y)],
                    statement,
                );
            }
            Claim::Member(class, member) => {
                let head = NormalAtom::Is(self.positive(class), self.term(member));
                self.sketch(head, Vec::new(), statement);
            }
            Claim::Same(a, b) => {
                let head = NormalAtom::Link(Forms::same(), self.term(a), self.term(b));
                self.sketch(head, Vec::new(), statement);
            }
            Claim::Different(all) => {
                let listed = self.forms.concept(Expr::of("ObjectOneOf", all.clone()), Kind::Listed);
                let mut seen = foldhash::HashSet::default();
                for member in all {
                    let head = if seen.insert(member) {
                        NormalAtom::Is(listed, self.term(member))
                    } else {
                        NormalAtom::False
                    };
                    self.sketch(head.clone(), Vec::new(), statement.filter(|_| head == NormalAtom::False));
                }
                self.sketch(
                    NormalAtom::False,
                    vec![
                        NormalAtom::Link(Forms::same(), x, y),
                        NormalAtom::Is(listed, x),
                        NormalAtom::Is(listed, y),
                    ],
                    statement,
                );
            }
            Claim::Key(class, keys) => {
                let class = self.negative(class);
                let mut body = vec![NormalAtom::Is(class, x), NormalAtom::Is(class, y)];
                for (at, key) in keys.iter().enumerate() {
                    let key = self.role(key);
                    body.extend([x, y].map(|own| NormalAtom::Link(key, own, variable(2 + at))));
                }
                self.is_partial |= self.has_odd_literals;
                self.forms.sketches.push(
                    Sketch::new(NormalAtom::Link(Forms::same(), x, y), body, statement).unless_equal(x, y),
                );
            }
            Claim::Unknown => self.is_partial = true,
        }
    }

    fn include(&mut self, below: &Expr, above: &Expr, statement: Option<StatementId>) {
        match shape(below) {
            Shape::Or(cases) => cases.iter().for_each(|case| self.include(case, above, statement)),
            Shape::Some(role, filler) => {
                let (source, role, target) = (self.negative(&filler), self.role(&role), self.positive(above));
                self.transfer(source, role.inverse(), target, statement);
            }
            _ => {
                let premises = self.conjuncts(below);
                self.conclude(&premises, above, statement);
            }
        }
    }

    fn conjuncts(&mut self, class: &Expr) -> Vec<ConceptId> {
        match shape(class) {
            Shape::And(parts) => parts.iter().flat_map(|part| self.conjuncts(part)).collect(),
            _ => vec![self.negative(class)],
        }
    }

    fn conclude(&mut self, premises: &[ConceptId], class: &Expr, statement: Option<StatementId>) {
        match (shape(class), premises) {
            (Shape::And(parts), _) => parts.iter().for_each(|part| self.conclude(premises, part, statement)),
            (Shape::Not(other), _) => {
                let premises = [premises, &self.conjuncts(&other)].concat();
                self.forms.imply(premises, bottom(), statement, &[]);
            }
            (Shape::All(role, filler), &[source]) => {
                let (role, target) = (self.role(&role), self.positive(&filler));
                self.transfer(source, role, target, statement);
            }
            (Shape::AtMost { count: 1, role, filler, is_data }, &[concept]) => {
                self.limit(concept, (&role, &filler, is_data), statement)
            }
            _ => {
                let conclusion = self.positive(class);
                if conclusion != top() {
                    self.forms.imply(premises.to_vec(), conclusion, statement, &[]);
                }
            }
        }
    }

    fn limit(
        &mut self,
        concept: ConceptId,
        (role, filler, is_data): (&Expr, &Expr, bool),
        statement: Option<StatementId>,
    ) {
        let (role, filler, [x, y, z]) =
            (self.simple_role(role), self.negative(filler), [0, 1, 2].map(variable));
        if is_data && self.has_odd_literals {
            self.is_partial = true;
            return;
        }
        let mut body = vec![NormalAtom::Link(role, x, y), NormalAtom::Link(role, x, z)];
        body.extend(
            [(concept, x), (filler, y), (filler, z)]
                .into_iter()
                .filter(|own| own.0 != top())
                .map(|(own, term)| NormalAtom::Is(own, term)),
        );
        let head = if is_data { NormalAtom::False } else { NormalAtom::Link(Forms::same(), y, z) };
        self.forms.sketches.push(Sketch::new(head, body, statement).unless_equal(y, z));
        self.forms.limits.push(Limit {
            concept,
            role,
            is_plain: filler == top() && !is_data,
            statement,
            origin: self.origin,
        });
    }

    fn once(&mut self, key: Key, make: impl FnOnce(&mut Self) -> ConceptId) -> ConceptId {
        let (concept, is_partial) = self.forms.known.get(&key).copied().unwrap_or_else(|| {
            let before = std::mem::take(&mut self.is_partial);
            let made = (make(self), std::mem::replace(&mut self.is_partial, before));
            self.forms.known.insert(key, made);
            made
        });
        self.is_partial |= is_partial;
        concept
    }

    /// A class of which nothing is known but that it is itself.
    fn opaque(&mut self, class: &Expr) -> ConceptId {
        self.is_partial = true;
        self.forms.once(Key::Opaque(class.normalized()), |forms| forms.concept(class.clone(), Kind::Helper))
    }

    fn nominal(&mut self, individual: &Expr) -> ConceptId {
        let constant = self.constants.intern(&individual.constant().0);
        self.is_partial |= !individual.constant().1;
        self.forms.once(Key::Nominal(constant), |forms| {
            let nominal =
                forms.concept(Expr::of("ObjectOneOf", [individual.clone()]), Kind::Nominal(constant));
            forms.sketches.push(Sketch::new(
                NormalAtom::Is(nominal, Term::Constant(constant)),
                Vec::new(),
                None,
            ));
            nominal
        })
    }

    /// A concept from which all follows that follows from the class.
    pub fn positive(&mut self, class: &Expr) -> ConceptId {
        let (shape, x) = (shape(class), variable(0));
        if let Shape::Named(name) = &shape {
            return self.forms.named(name);
        }
        self.once(Key::Positive(class.clone()), |this| match shape {
            Shape::Some(role, filler) => {
                let kind = Kind::Some(this.role(&role), this.positive(&filler));
                this.forms.concept(class.clone(), kind)
            }
            Shape::Value(role, value) => {
                let (role, nominal, value) = (this.role(&role), this.nominal(&value), this.term(&value));
                let concept = this.forms.concept(class.clone(), Kind::Some(role, nominal));
                this.sketch(NormalAtom::Link(role, x, value), vec![NormalAtom::Is(concept, x)], None);
                concept
            }
            Shape::And(_) | Shape::Not(_) | Shape::All(..) | Shape::AtMost { count: 1, .. } => {
                let concept = this.forms.concept(class.clone(), Kind::Helper);
                this.conclude(&[concept], class, None);
                concept
            }
            Shape::Loop(role) => {
                let (role, concept) =
                    (this.simple_role(&role), this.forms.concept(class.clone(), Kind::Helper));
                this.forms.loops.push((concept, role));
                this.sketch(NormalAtom::Link(role, x, x), vec![NormalAtom::Is(concept, x)], None);
                concept
            }
            Shape::OneOf(members) if members.len() == 1 => {
                let (concept, member) =
                    (this.forms.concept(class.clone(), Kind::Helper), this.term(&members[0]));
                // An anonymous element learns from the individual that it is, but does not teach it.
                for conclusion in [this.nominal(&members[0]), this.forms.doubt(this.origin, true)] {
                    this.forms.imply(vec![concept], conclusion, None, &[]);
                }
                this.forms.sketches.push(
                    Sketch::new(
                        NormalAtom::Link(Forms::same(), x, member),
                        vec![NormalAtom::Is(concept, x)],
                        None,
                    )
                    .unless_equal(x, member),
                );
                concept
            }
            Shape::Or(_) | Shape::OneOf(_) => {
                this.is_partial = true;
                this.negative(class)
            }
            Shape::AtLeast(_, role, filler) => {
                let concept = this.opaque(class);
                this.conclude(&[concept], &Expr::some(role, filler), None);
                concept
            }
            _ => this.opaque(class),
        })
    }

    /// A concept that follows whenever the class does.
    pub fn negative(&mut self, class: &Expr) -> ConceptId {
        let shape = shape(class);
        match &shape {
            Shape::Named(name) => return self.forms.named(name),
            Shape::OneOf(members) if members.len() == 1 => return self.nominal(&members[0]),
            Shape::Not(_) | Shape::All(..) | Shape::AtLeast(..) | Shape::AtMost { .. } | Shape::Opaque => {
                return self.opaque(class);
            }
            _ => {}
        }
        self.once(Key::Negative(class.clone()), |this| {
            let concept = this.forms.concept(class.clone(), Kind::Helper);
            let mut ways = Vec::new();
            match shape {
                Shape::Or(cases) => ways.extend(cases.iter().map(|case| this.conjuncts(case))),
                Shape::OneOf(members) => ways.extend(members.iter().map(|member| vec![this.nominal(member)])),
                Shape::Some(role, filler) => {
                    let (source, role) = (this.negative(&filler), this.role(&role));
                    this.transfer(source, role.inverse(), concept, None);
                }
                Shape::Value(role, value) => {
                    let (source, role) = (this.nominal(&value), this.role(&role));
                    this.transfer(source, role.inverse(), concept, None);
                }
                Shape::Loop(role) => {
                    let role = this.simple_role(&role);
                    this.forms.loop_tests.push((concept, role));
                    this.sketch(
                        NormalAtom::Is(concept, variable(0)),
                        vec![NormalAtom::Link(role, variable(0), variable(0))],
                        None,
                    );
                }
                _ => ways.push(this.conjuncts(class)),
            }
            ways.into_iter().for_each(|premises| this.forms.imply(premises, concept, None, &[]));
            concept
        })
    }

    /// Pairs of a class that can be assumed and one that can be derived, whose inclusions together say that `below ⊑ above`.
    pub fn inclusions(below: Expr, above: &Expr) -> Vec<(Expr, Expr)> {
        match (shape(&below), shape(above)) {
            (Shape::Or(cases), _) => {
                cases.into_iter().flat_map(|case| Self::inclusions(case, above)).collect()
            }
            (_, Shape::And(parts)) => {
                parts.iter().flat_map(|part| Self::inclusions(below.clone(), part)).collect()
            }
            (_, Shape::Not(other)) => match shape(&other) {
                Shape::Or(cases) => cases
                    .into_iter()
                    .map(|case| (Expr::all_of(vec![below.clone(), case]), Expr::named(NOTHING)))
                    .collect(),
                _ => vec![(Expr::all_of(vec![below, other]), Expr::named(NOTHING))],
            },
            (_, Shape::All(role, filler)) => Self::inclusions(Expr::some(role.inverse(), below), &filler),
            _ => vec![(below, above.clone())],
        }
    }
}
