//! A goal in normal form: what is supposed for its sake, and the rules that conclude its answer.

use super::forms::{Demand, Form, Literal, Role, Sort, SymbolId, Template, atom};
use super::normalize::{Normalizer, one};
use crate::base::Id;
use crate::kb::{Expr, FALSE, Goal, GoalTerm, NOTHING, Term, VariableId};
use crate::ontology::claims::{Claim, Shape, claims, shape, thing};

/// The name of the individual of which an inclusion is shown.
const SOMEONE: &str = "‹x›";

/// It stands for any class or property. No name that can be typed is like it.
fn any() -> Expr {
    Expr::named("‹any›")
}

/// The inclusions that an axiom comes down to. A disjointness of properties has none, and is left in the second list.
type Parts = (Vec<(Expr, Expr)>, Vec<Claim>);

pub(super) fn inclusions(axiom: &Expr) -> Option<Parts> {
    let (mut pairs, mut others) = (Vec::new(), Vec::new());
    for claim in claims(axiom) {
        match claim {
            Claim::Class(below, above) => pairs.push((below, above)),
            Claim::Role(chain, above) => pairs.push((
                chain.into_iter().rev().fold(any(), |inner, link| Expr::some(link, inner)),
                Expr::some(above, any()),
            )),
            Claim::Member(class, member) => pairs.push((one(&member), class)),
            Claim::Same(a, b) => pairs.push((one(&a), one(&b))),
            Claim::Different(all) => {
                let each_two = (0..all.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
                pairs.extend(
                    each_two
                        .map(|(a, b)| (Expr::all_of(vec![one(&all[a]), one(&all[b])]), Expr::named(NOTHING))),
                )
            }
            Claim::Apart(..) => others.push(claim),
            Claim::Key(..) | Claim::Unknown => return None,
        }
    }
    Some((pairs, others))
}

impl Normalizer<'_> {
    pub fn someone(&mut self) -> crate::kb::ConstantId {
        let someone = self.individual(&Expr::named(SOMEONE));
        *self.normal.someone.insert(someone)
    }

    fn conclude(&mut self, body: Vec<Literal>, terms: &[Term]) {
        let answer = self
            .normal
            .answer
            .unwrap_or_else(|| self.fresh(Expr::named("answer"), terms.len(), Sort::Hidden));
        self.normal.answer = Some(answer);
        self.emit(Form::Other(Template::horn(body, atom(answer, terms))));
    }

    /// An axiom holds if each of its inclusions does, so there is a case for each, in which someone is supposed to be on its left.
    pub fn ask_axiom(&mut self, (pairs, others): Parts) {
        let (someone, mut cases) = (self.someone(), Vec::new());
        let is_single = pairs.len() + others.len() == 1;
        for (below, above) in pairs {
            let (mut supposed, member) = match shape(&below) {
                Shape::OneOf(all) if all.len() == 1 => (Vec::new(), self.individual(&all[0])),
                _ => (vec![self.positive(&below)], someone),
            };
            let marker = self.fresh(above.clone(), 1, Sort::Hidden);
            let met = match shape(&above) {
                Shape::Named(_) => self.negative(&above),
                _ => {
                    let met = self.fresh(above.clone(), 1, Sort::Own);
                    self.include(vec![above], Vec::new(), vec![marker], vec![met]);
                    met
                }
            };
            let of_member = |class| atom(class, &[Term::Constant(member)]);
            self.conclude(vec![of_member(marker), of_member(met)], &[]);
            self.normal.symbols[marker].sort =
                if is_single || !supposed.is_empty() { Sort::Hidden } else { Sort::Own };
            self.normal.symbols[marker].meaning = Expr::named("‹in question›");
            supposed.push(marker);
            cases.push(supposed.into_iter().map(of_member).collect());
        }
        for claim in others {
            let Claim::Apart(a, b) = claim else { continue };
            let (both, marker) = (
                Role::of(self.fresh(any(), 2, Sort::Defined)),
                self.fresh(Expr::named("‹in question›"), 1, Sort::Own),
            );
            for role in [self.role(&a), self.role(&b)] {
                self.needs.is_partial |= !self.roles.is_simple(role) || self.normal.is_data(role);
                self.emit(Form::Below(both, role));
            }
            self.emit(Form::Some(Demand { class: marker, role: both, filler: SymbolId::thing() }));
            self.conclude(vec![atom(SymbolId::nothing(), &[])], &[]);
            cases.push(vec![atom(marker, &[Term::Constant(someone)])]);
        }
        if cases.is_empty() {
            return self.conclude(Vec::new(), &[]);
        }
        self.is_supposing = true;
        self.emit(Form::Other(Template { cases, ..Template::default() }));
        self.is_supposing = false;
    }

    /// A variable that may have no name is rolled up into a class of its one neighbour. Any that is left is matched as it is,
    /// which may miss something.
    pub fn ask_query(&mut self, goal: &Goal, selected: &[usize]) {
        self.someone();
        let is_open =
            |term: &GoalTerm| matches!(term, GoalTerm::Variable(own) if !selected.contains(&own.index()));
        let mut atoms: Vec<(Expr, Vec<GoalTerm>)> = Vec::new();
        for own in &goal.body.atoms {
            let (name, terms) =
                (Expr::named(if own.predicate == FALSE { NOTHING } else { &own.predicate }), &own.terms);
            let constant =
                |term: &GoalTerm| if let GoalTerm::Constant(text) = term { Some(text.clone()) } else { None };
            atoms.push(match &terms[..] {
                [a, b] if !name.is(crate::kb::SAME) && constant(a).or(constant(b)).is_some() => {
                    let (role, from, to) =
                        if constant(b).is_some() { (name, a, b) } else { (name.inverse(), b, a) };
                    let is_literal = role.name().is_some_and(|own| self.data.contains(own));
                    let value = self.constants.intern(goal.term_text(to));
                    self.normal.individuals.insert((value, is_literal));
                    let role_id = self.role(&role);
                    if self.roles.is_simple(role_id) && !is_open(from) {
                        (Expr::named(&own.predicate), terms.clone())
                    } else {
                        (Expr::some(role, one(&Expr::named(goal.term_text(to)))), vec![from.clone()])
                    }
                }
                _ => (name, terms.clone()),
            });
        }
        let is_leaf = |atoms: &[(Expr, Vec<GoalTerm>)], term: &GoalTerm| {
            is_open(term)
                && atoms
                    .iter()
                    .filter(|own| own.1.len() > 1)
                    .flat_map(|own| &own.1)
                    .filter(|&own| own == term)
                    .count()
                    == 1
        };
        let ends = |at: usize| [(at, 1), (at, 0)];
        while let Some((at, end)) = (0..atoms.len()).flat_map(ends).find(|&(at, end)| {
            atoms[at].1.len() == 2 && !atoms[at].0.is(crate::kb::SAME) && is_leaf(&atoms, &atoms[at].1[end])
        }) {
            let (role, terms) = atoms.remove(at);
            let classes = atoms.extract_if(.., |own| own.1 == terms[end..=end]).map(|own| own.0).collect();
            let role = if end == 1 { role } else { role.inverse() };
            atoms.push((Expr::some(role, Expr::all_of(classes)), vec![terms[1 - end].clone()]));
        }
        let mut body = Vec::new();
        for (predicate, terms) in atoms {
            let symbol = match terms.len() {
                0 if predicate.is(NOTHING) => SymbolId::nothing(),
                1 => self.negative(&predicate),
                arity => self.symbol(&predicate, arity),
            };
            let may_stray = !self.roles.is_simple(Role::of(symbol)) && !self.roles.values.is_empty();
            self.needs.is_partial |= terms.len() > 1 && (terms.iter().any(is_open) || may_stray);
            let terms: Vec<_> = terms.iter().map(|term| self.term(term)).collect();
            body.push(atom(symbol, &terms));
        }
        let selected: Vec<_> = selected.iter().map(|&at| Term::Variable(VariableId::new(at))).collect();
        self.conclude(body, &selected);
    }

    fn term(&mut self, term: &GoalTerm) -> Term {
        match term {
            GoalTerm::Variable(variable) => Term::Variable(*variable),
            GoalTerm::Constant(text) => {
                let constant = self.constants.intern(text);
                self.normal.individuals.insert((constant, false));
                Term::Constant(constant)
            }
        }
    }
}

/// The class expressions from which the module of some inclusions starts. A name on the right need not be among them.
pub(super) fn start(pairs: &[(Expr, Expr)], others: &[Claim]) -> Vec<Expr> {
    let sides =
        pairs.iter().flat_map(|(below, above)| [Some(below), above.name().is_none().then_some(above)]);
    let roles =
        others.iter().flat_map(|claim| if let Claim::Apart(a, b) = claim { vec![a, b] } else { Vec::new() });
    sides.flatten().cloned().chain(roles.map(|role| Expr::some(role.clone(), thing()))).collect()
}
