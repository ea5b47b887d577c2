//! Axioms to normal forms. A class expression that does not fit one gets a symbol, which is defined in just the direction
//! in which it is used. Whatever can stand on the left of a rule is put there, so that few rules are disjunctive.

use foldhash::{HashMap, HashSet};

use super::forms::{Demand, Entry, Form, Normal, OWN, Role, Sort, Symbol, SymbolId, Template, atom, xyz};
use super::roles::Roles;
use crate::kb::{ConstantId, Constants, Expr, NOTHING, Name, SAME, StatementId, THING, Term};
use crate::ontology::claims::{Claim, Shape, shape, thing};

/// A number restriction takes as many roles as it counts, and a rule for each two of them.
const LARGEST_COUNT: u32 = 32;

/// The entries that something needs, and whether they may say less than it does.
#[derive(Clone, Default)]
pub(super) struct Needs {
    pub entries: Vec<usize>,
    pub is_partial: bool,
}

pub(super) struct Normalizer<'a> {
    pub normal: Normal,
    pub constants: &'a mut Constants,
    pub roles: Roles,
    /// Whether to keep to ALCHIQ, and to the forms of Carral and Krötzsch, whose rules are of bounded size.
    pub is_strict: bool,
    pub has_odd_literals: bool,
    pub data: HashSet<Name>,
    pub statement: Option<StatementId>,
    pub is_supposing: bool,
    pub needs: Needs,
    symbols: HashMap<(Expr, usize), SymbolId>,
    /// By whether it is the direction from the symbol to the expression.
    definitions: HashMap<(SymbolId, bool), Needs>,
}

pub(super) fn not(class: Expr) -> Expr {
    Expr::of("ObjectComplementOf", [class])
}

pub(super) fn one(individual: &Expr) -> Expr {
    Expr::of("ObjectOneOf", [individual.clone()])
}

/// Whether it only says what something is not.
fn is_negative(class: &Expr) -> bool {
    match shape(class) {
        Shape::Not(_) => true,
        Shape::Named(name) => &*name == NOTHING,
        Shape::And(parts) | Shape::Or(parts) => parts.iter().all(is_negative),
        _ => false,
    }
}

impl<'a> Normalizer<'a> {
    pub fn new(constants: &'a mut Constants) -> Self {
        let own = |(name, arity, sort)| Symbol { meaning: Expr::named(name), arity, sort };
        let mut normal = Normal { symbols: OWN.into_iter().map(own).collect(), ..Normal::default() };
        let builtin =
            [(THING, 1, SymbolId::thing()), (NOTHING, 1, SymbolId::nothing()), (SAME, 2, SymbolId::equal())];
        builtin[..2].iter().for_each(|&(name, _, id)| normal.symbols[id].meaning = Expr::named(name));
        Self {
            symbols: builtin.into_iter().map(|(name, arity, id)| ((Expr::named(name), arity), id)).collect(),
            roles: Roles::default(),
            is_strict: false,
            has_odd_literals: false,
            data: HashSet::default(),
            statement: None,
            is_supposing: false,
            needs: Needs::default(),
            definitions: HashMap::default(),
            normal,
            constants,
        }
    }

    pub fn fresh(&mut self, meaning: Expr, arity: usize, sort: Sort) -> SymbolId {
        self.normal.symbols.push(Symbol { meaning, arity, sort })
    }

    pub fn symbol(&mut self, meaning: &Expr, arity: usize) -> SymbolId {
        let sort = match meaning.name() {
            Some(name) if arity == 2 && self.data.contains(name) => Sort::Data,
            Some(_) => Sort::Stated,
            None => Sort::Defined,
        };
        let new = || self.normal.symbols.push(Symbol { meaning: meaning.clone(), arity, sort });
        *self.symbols.entry((meaning.clone(), arity)).or_insert_with(new)
    }

    pub fn role(&mut self, role: &Expr) -> Role {
        match role.view() {
            (_, [inner]) => self.role(inner).inverse(),
            _ => Role::of(self.symbol(role, 2)),
        }
    }

    pub fn individual(&mut self, individual: &Expr) -> ConstantId {
        let constant = self.constants.intern(&individual.constant().0);
        self.normal.individuals.insert((constant, matches!(individual, Expr::Literal(_))));
        constant
    }

    pub fn emit(&mut self, form: Form) {
        self.needs.entries.push(self.normal.entries.len());
        let (statement, is_supposed) = (self.statement, self.is_supposing);
        self.normal.entries.push(Entry { form, statement, owners: Vec::new(), is_supposed });
    }

    /// For a rule that ALCHIQ lacks.
    fn emit_beyond(&mut self, template: Template) {
        if self.is_strict { self.needs.is_partial = true } else { self.emit(Form::Other(template)) }
    }

    /// Takes in all that an axiom claims.
    pub fn axiom(&mut self, statement: StatementId, claims: &[Claim]) {
        self.statement = Some(statement);
        claims.iter().for_each(|claim| self.claim(claim));
        self.statement = None;
        let Needs { mut entries, is_partial } = std::mem::take(&mut self.needs);
        entries.sort_unstable();
        entries.dedup();
        entries.into_iter().for_each(|at| self.normal.entries[at].owners.push(statement));
        self.normal.skipped.extend(is_partial.then_some(statement));
    }

    fn claim(&mut self, claim: &Claim) {
        match claim {
            Claim::Class(below, above) => {
                self.include(vec![below.clone()], vec![above.clone()], Vec::new(), Vec::new())
            }
            Claim::Role(chain, above) => {
                let (chain, above): (Vec<_>, _) =
                    (chain.iter().map(|link| self.role(link)).collect(), self.role(above));
                match chain[..] {
                    [below] => self.emit(Form::Below(below, above)),
                    [a, b] if a == above && b == above => self.emit(Form::Transitive(above)),
                    _ => {
                        let at = |at| Term::Variable(crate::base::Id::new(at));
                        let body =
                            chain.iter().enumerate().map(|(from, link)| link.link(at(from), at(from + 1)));
                        self.needs.is_partial = true;
                        self.emit_beyond(Template::horn(body, above.link(at(0), at(chain.len()))));
                    }
                }
            }
            Claim::Apart(a, b) => {
                let form = Form::Apart(self.simple(a), self.simple(b));
                self.emit(form);
            }
            Claim::Member(class, member) => {
                let member = self.individual(member);
                let form = match shape(class) {
                    Shape::Value(role, value) => {
                        Form::Link(self.role(&role), member, self.individual(&value))
                    }
                    _ => Form::Member(self.positive(class), member),
                };
                self.emit(form);
            }
            Claim::Same(a, b) => {
                let form = Form::Link(Role::of(SymbolId::equal()), self.individual(a), self.individual(b));
                self.emit(form);
            }
            Claim::Different(all) => {
                let class = self.fresh(Expr::named("different"), 1, Sort::Hidden);
                let members: Vec<_> = all.iter().map(|member| self.individual(member)).collect();
                if members.iter().collect::<HashSet<_>>().len() < members.len() {
                    self.emit(Form::Member(SymbolId::nothing(), members[0]));
                }
                members.into_iter().for_each(|member| self.emit(Form::Member(class, member)));
                self.emit(Form::Different(class));
            }
            Claim::Key(..) | Claim::Unknown => self.needs.is_partial = true,
        }
    }

    /// A role that must not be transitive, or above one that is.
    fn simple(&mut self, role: &Expr) -> Role {
        let role = self.role(role);
        self.needs.is_partial |= !self.roles.is_simple(role);
        role
    }

    /// What is in all of `left` and `body` is in one of `right` and `head`.
    pub fn include(
        &mut self,
        mut left: Vec<Expr>,
        mut right: Vec<Expr>,
        mut body: Vec<SymbolId>,
        mut head: Vec<SymbolId>,
    ) {
        let (mut lefts, mut rights) = (Vec::new(), Vec::new());
        let counting =
            |construct, count, role, filler| Expr::of(construct, [Expr::Count(count), role, filler]);
        while let Some((class, is_left)) =
            left.pop().map(|own| (own, true)).or_else(|| right.pop().map(|own| (own, false)))
        {
            match (shape(&class), is_left) {
                (Shape::Named(name), _) if &*name == if is_left { NOTHING } else { THING } => return,
                (Shape::Named(name), _) if [THING, NOTHING].contains(&&*name) => {}
                (Shape::Named(name), true) => body.push(self.symbol(&Expr::Name(name), 1)),
                (Shape::Named(name), false) => head.push(self.symbol(&Expr::Name(name), 1)),
                (Shape::And(parts), true) => left.extend(parts.into_iter().rev()),
                (Shape::Or(parts), false) => right.extend(parts.into_iter().rev()),
                (Shape::OneOf(all), false) if all.len() > 1 => right.extend(all.iter().rev().map(one)),
                (Shape::Some(role, filler), false) if filler.view().0 == "ObjectOneOf" => {
                    right.extend(filler.view().1.iter().rev().map(|own| Expr::some(role.clone(), one(own))))
                }
                (Shape::Not(other), true) => right.push(other),
                (Shape::Not(other), false) => left.push(other),
                (Shape::All(role, filler), true) => right.push(Expr::some(role, not(filler))),
                (Shape::AtLeast(count, role, filler), true) => {
                    right.push(counting("ObjectMaxCardinality", count - 1, role, filler))
                }
                (Shape::AtMost { count, role, filler, .. }, true) => {
                    right.push(counting("ObjectMinCardinality", count.saturating_add(1), role, filler))
                }
                (_, true) => lefts.push(class),
                (_, false) => rights.push(class),
            }
        }
        if rights.len() + head.len() > 1 {
            rights.retain(|class| match shape(class) {
                Shape::All(role, filler) if is_negative(&filler) => {
                    lefts.push(Expr::some(role, not(filler)));
                    false
                }
                _ => true,
            });
        }
        if let ([only], [], [], [] | [_]) = (&lefts[..], &body[..], &rights[..], &head[..]) {
            return self.recognise(only, head.pop().unwrap_or(SymbolId::nothing()));
        }
        body.extend(lefts.iter().map(|class| self.negative(class)).collect::<Vec<_>>());
        if let ([only], [] | [_], []) = (&rights[..], &body[..], &head[..]) {
            return self.restrict(body.pop().unwrap_or(SymbolId::thing()), only);
        }
        head.extend(rights.iter().map(|class| self.positive(class)).collect::<Vec<_>>());
        self.clause(body, head);
    }

    pub fn clause(&mut self, mut body: Vec<SymbolId>, mut head: Vec<SymbolId>) {
        if head.iter().any(|class| body.contains(class)) {
            return;
        }
        while self.is_strict && (body.len() > 2 || body.len() == 2 && head.len() > 1) {
            let (both, first) = (self.fresh(thing(), 1, Sort::Defined), body.drain(..2).collect());
            self.emit(Form::Clause(first, vec![both]));
            body.insert(0, both);
        }
        while self.is_strict && head.len() > 2 {
            let rest = self.fresh(thing(), 1, Sort::Defined);
            self.emit(Form::Clause(std::mem::replace(&mut body, vec![rest]), vec![head.remove(0), rest]));
        }
        self.emit(Form::Clause(body, head));
    }

    /// A symbol whose members are all in the class.
    pub fn positive(&mut self, class: &Expr) -> SymbolId {
        self.define(class, true)
    }

    /// A symbol that has all the members of the class.
    pub fn negative(&mut self, class: &Expr) -> SymbolId {
        self.define(class, false)
    }

    fn define(&mut self, class: &Expr, is_positive: bool) -> SymbolId {
        if let Shape::Named(name) = shape(class) {
            return self.symbol(&Expr::Name(name), 1);
        }
        let symbol = self.symbol(class, 1);
        if !self.definitions.contains_key(&(symbol, is_positive)) {
            let outer = (
                self.statement.take(),
                std::mem::take(&mut self.is_supposing),
                std::mem::take(&mut self.needs),
            );
            let (own, class) = (vec![symbol], vec![class.clone()]);
            if is_positive {
                self.include(Vec::new(), class, own, Vec::new())
            } else {
                self.include(class, Vec::new(), Vec::new(), own)
            }
            self.definitions.insert((symbol, is_positive), std::mem::take(&mut self.needs));
            (self.statement, self.is_supposing, self.needs) = outer;
        }
        let needs = &self.definitions[&(symbol, is_positive)];
        self.needs.entries.extend(&needs.entries);
        self.needs.is_partial |= needs.is_partial;
        symbol
    }

    /// A data range is a class of which nothing is known.
    fn opaque(&mut self, range: &Expr) -> SymbolId {
        self.needs.is_partial = true;
        self.symbol(range, 1)
    }

    /// Puts the members of a class that can stand on the left into `target`.
    fn recognise(&mut self, class: &Expr, target: SymbolId) {
        let head = || if target == SymbolId::nothing() { Vec::new() } else { vec![target] };
        match shape(class) {
            Shape::Or(parts) => {
                parts.into_iter().for_each(|part| self.include(vec![part], Vec::new(), Vec::new(), head()))
            }
            Shape::OneOf(all) => all.iter().for_each(|member| {
                let member = self.individual(member);
                self.emit(Form::Member(target, member))
            }),
            Shape::Some(role, filler) => {
                let (class, role) = (self.negative(&filler), self.role(&role).inverse());
                self.all(Demand { class, role, filler: target });
            }
            Shape::Value(role, value) => {
                let (class, role) = (self.negative(&one(&value)), self.role(&role).inverse());
                self.all(Demand { class, role, filler: target });
            }
            Shape::Loop(role) => {
                let (role, [x, ..]) = (self.simple(&role), xyz());
                self.emit_beyond(Template::horn([role.link(x, x)], atom(target, &[x])));
            }
            _ => {
                let range = self.opaque(class);
                self.clause(vec![range], head());
            }
        }
    }

    /// Makes the members of `class` meet one restriction.
    fn restrict(&mut self, class: SymbolId, restriction: &Expr) {
        let (body, [x, ..]) = (|| if class == SymbolId::thing() { Vec::new() } else { vec![class] }, xyz());
        match shape(restriction) {
            Shape::And(parts) => {
                parts.into_iter().for_each(|part| self.include(Vec::new(), vec![part], body(), Vec::new()))
            }
            Shape::All(role, filler) => {
                let demand = Demand { class, role: self.role(&role), filler: self.positive(&filler) };
                self.all(demand);
            }
            Shape::Some(role, filler) => {
                let demand = Demand { class, role: self.role(&role), filler: self.positive(&filler) };
                self.emit(Form::Some(demand));
            }
            Shape::AtLeast(count, role, filler) => {
                self.needs.is_partial |= count > LARGEST_COUNT;
                let (parts, role, filler) =
                    (self.parts(&role, count.min(LARGEST_COUNT)), self.role(&role), self.positive(&filler));
                for (at, &part) in parts.iter().enumerate() {
                    self.emit(Form::Some(Demand { class, role: part, filler }));
                    self.emit(Form::Below(part, role));
                    parts[..at].iter().for_each(|&earlier| self.emit(Form::Apart(earlier, part)));
                }
            }
            Shape::AtMost { count, role, filler, .. } => self.at_most(class, count, &role, &filler),
            Shape::Value(role, value) => {
                let (role, value) = (self.role(&role), Term::Constant(self.individual(&value)));
                self.roles.values.push((class, role));
                self.emit_beyond(Template::horn([atom(class, &[x])], role.link(x, value)));
            }
            Shape::OneOf(all) => {
                let (member, is_in) = (Term::Constant(self.individual(&all[0])), atom(class, &[x]));
                self.emit_beyond(Template::horn(
                    [is_in, atom(SymbolId::named(), &[x])],
                    atom(SymbolId::equal(), &[x, member]),
                ));
                self.emit_beyond(unsure_if_unnamed(class));
            }
            Shape::Loop(role) => {
                let role = self.role(&role);
                self.needs.is_partial = true;
                self.emit_beyond(Template::horn([atom(class, &[x])], role.link(x, x)));
            }
            _ => {
                let range = self.opaque(restriction);
                self.clause(body(), vec![range]);
            }
        }
    }

    fn parts(&mut self, role: &Expr, count: u32) -> Vec<Role> {
        let own = self.role(role);
        let meaning =
            if self.normal.is_data(own) { Expr::of("DataUnionOf", [role.clone()]) } else { role.clone() };
        (1..=count as usize)
            .map(|number| Role::of(self.fresh(meaning.clone(), 2, Sort::Part(number))))
            .collect()
    }

    fn at_most(&mut self, class: SymbolId, count: u32, written: &Expr, filler: &Expr) {
        let role = self.simple(written);
        let is_data = self.normal.is_data(role);
        if count > LARGEST_COUNT || is_data && self.has_odd_literals {
            return self.needs.is_partial = true;
        }
        let (demand, anything) = (Demand { class, role, filler: self.negative(filler) }, SymbolId::thing());
        self.roles.counted.extend((!is_data).then_some(role));
        if count == 1 {
            return self.emit(Form::AtMostOne(demand));
        }
        let parts = self.parts(written, count);
        if !self.is_strict {
            parts.iter().for_each(|&role| {
                self.emit(Form::AtMostOne(Demand { class: anything, role, filler: anything }))
            });
            return self.emit(Form::Spread(demand, parts));
        }
        let mut rest = role;
        for (at, &part) in parts[..parts.len() - 1].iter().enumerate() {
            let next = if at + 2 == parts.len() { parts[at + 1] } else { self.parts(written, 1)[0] };
            self.emit(Form::Spread(
                Demand { class: anything, role: rest, filler: anything },
                vec![part, next],
            ));
            rest = next;
        }
        parts.iter().for_each(|&role| self.emit(Form::AtMostOne(Demand { role, ..demand })));
    }
}

pub(super) fn unsure_if_unnamed(class: SymbolId) -> Template {
    Template {
        is_for_nulls: true,
        ..Template::horn([atom(class, &xyz()[..1])], atom(SymbolId::unsure(), &[]))
    }
}
