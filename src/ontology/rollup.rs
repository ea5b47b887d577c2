//! Lets the variables of a query stand for anonymous elements, by turning the parts that they cover into concepts.
//!
//! Anonymous elements hang in trees below the individuals. So the deepest one of a match has a single neighbour, its
//! parent, and all atoms that lead to it must come from there: this is the fork condition. It is folded into a concept of
//! that parent, which may be anonymous in its turn. A cycle never folds, and so matches only individuals.

use foldhash::HashSet;

use super::forms::{ConceptId, Forms, Key, Kind, NormalAtom, Sketch};
use super::normalize::Normalizer;
use super::roles::Role;
use crate::kb::{Atom, Expr, Rule, Term, VariableId};

/// Each variable can double the number of ways.
const MOST_WAYS: usize = 5000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Way {
    atoms: Vec<NormalAtom>,
    /// What each term has been replaced by, where forks have made two terms one.
    merged: Vec<(Term, Term)>,
    /// The variables that may still be anonymous.
    open: Vec<VariableId>,
}

impl NormalAtom {
    fn mapped(&self, change: &dyn Fn(Term) -> Term) -> Self {
        match self {
            Self::Is(concept, term) => Self::Is(*concept, change(*term)),
            Self::Link(role, a, b) => Self::Link(*role, change(*a), change(*b)),
            Self::Other(pattern) => Self::Other(pattern.mapped(change)),
            other => other.clone(),
        }
    }
}

/// The atoms around one variable.
struct Star {
    concepts: Vec<ConceptId>,
    /// Each with the role from there to the variable.
    neighbours: Vec<(Role, Term)>,
    loops: Vec<Role>,
    rest: Vec<NormalAtom>,
}

impl Star {
    fn new(atoms: &[NormalAtom], centre: VariableId) -> Self {
        let (centre, mut star) = (
            Term::Variable(centre),
            Self { concepts: Vec::new(), neighbours: Vec::new(), loops: Vec::new(), rest: Vec::new() },
        );
        for atom in atoms {
            match *atom {
                NormalAtom::Is(concept, term) if term == centre => star.concepts.push(concept),
                NormalAtom::Link(role, a, b) if a == centre && b == centre => star.loops.push(role),
                NormalAtom::Link(role, a, b) if b == centre => star.neighbours.push((role, a)),
                NormalAtom::Link(role, a, b) if a == centre => star.neighbours.push((role.inverse(), b)),
                _ => star.rest.push(atom.clone()),
            }
        }
        star
    }
}

pub(super) struct Rolled {
    /// The ways in which the rule can apply, beside the plain one; or all, if `is_rewritten`.
    pub sketches: Vec<Sketch>,
    pub is_rewritten: bool,
    /// The roles on which it still joins, and whether it does so on a variable that may be anonymous.
    pub links: Vec<(Role, bool)>,
}

impl Normalizer<'_> {
    /// `atoms` are the rule's premises. The variables of its heads, negations and comparisons stand for individuals.
    pub fn roll_up(&mut self, rule: &Rule, atoms: Vec<NormalAtom>) -> Rolled {
        let others = atoms
            .iter()
            .filter_map(|atom| if let NormalAtom::Other(pattern) = atom { Some(pattern) } else { None });
        let kept: Vec<_> = rule
            .heads
            .iter()
            .chain(&rule.body.negated)
            .chain(others)
            .flat_map(Atom::variables)
            .chain(rule.body.comparisons.iter().flat_map(|test| test.variables()))
            .collect();
        let mut open: Vec<_> = rule
            .body
            .atoms
            .iter()
            .flat_map(Atom::variables)
            .filter(|own| !kept.contains(own) && !self.forms.somes.is_empty())
            .collect();
        open.sort_unstable();
        open.dedup();
        let mut first = Way { atoms, merged: Vec::new(), open };
        let is_rewritten = self.fold_paths(&mut first);
        let is_open = |term: Term| term.variable().is_some_and(|own| first.open.contains(&own));
        let links = first
            .atoms
            .iter()
            .filter_map(|atom| {
                if let NormalAtom::Link(role, a, b) = *atom {
                    Some((role, is_open(a) || is_open(b)))
                } else {
                    None
                }
            })
            .collect();
        let (mut ways, mut seen, mut done) = (vec![first], HashSet::default(), 0);
        while let Some(way) = ways.get(done).cloned().filter(|_| ways.len() < MOST_WAYS) {
            ways.extend(
                way.open
                    .iter()
                    .filter_map(|&centre| self.fold(&way, centre))
                    .filter(|next| seen.insert(next.clone())),
            );
            done += 1;
        }
        self.is_partial |= done < ways.len();
        let sketch = |way: Way| {
            let change = |term| way.merged.iter().find(|own| own.0 == term).map_or(term, |own| own.1);
            let rest = Rule {
                heads: rule.heads.iter().map(|head| head.mapped(change)).collect(),
                body: rule.body.mapped(&change),
                ..rule.clone()
            };
            Sketch { head: None, body: way.atoms, rest }
        };
        Rolled {
            sketches: ways.into_iter().skip(usize::from(!is_rewritten)).map(sketch).collect(),
            is_rewritten,
            links,
        }
    }

    /// A role that includes a chain can span several edges. If there is one, each variable with one neighbour is folded for good.
    fn fold_paths(&mut self, way: &mut Way) -> bool {
        let is_chained = way
            .atoms
            .iter()
            .any(|atom| matches!(*atom, NormalAtom::Link(role, ..) if !self.forms.roles.is_simple(role)));
        let before = way.open.len();
        let leaf = |way: &Way| {
            way.open
                .iter()
                .map(|&own| (own, Star::new(&way.atoms, own)))
                .find(|(_, star)| star.neighbours.len() == 1 && star.loops.is_empty())
        };
        while let Some((centre, Star { concepts, neighbours, rest, .. })) =
            is_chained.then(|| leaf(way)).flatten()
        {
            let ((role, parent), source) = (neighbours[0], self.forms.both(concepts));
            let target = self
                .forms
                .concept(self.forms.restriction("ObjectSomeValuesFrom", role, source), Kind::Helper);
            self.transfer(source, role.inverse(), target, None);
            way.atoms = rest.into_iter().chain([NormalAtom::Is(target, parent)]).collect();
            way.open.retain(|&own| own != centre);
        }
        way.open.len() < before
    }

    /// The way in which a variable is the deepest anonymous element, if it can be.
    fn fold(&mut self, way: &Way, centre: VariableId) -> Option<Way> {
        let Star { mut concepts, mut neighbours, loops, mut rest } = Star::new(&way.atoms, centre);
        neighbours.sort_unstable_by_key(|&(role, term)| (term, role));
        let mut roles: Vec<_> = neighbours.iter().map(|&(role, _)| role).collect();
        roles.sort_unstable();
        roles.dedup();
        let fits =
            |&(_, own, _): &(_, Role, _)| roles.iter().all(|&above| self.forms.roles.is_below(own, above));
        if !self.forms.somes.iter().any(fits) || !loops.is_empty() && self.forms.loops.is_empty() {
            return None;
        }
        concepts.extend(
            loops
                .into_iter()
                .map(|role| self.negative(&Expr::of("ObjectHasSelf", [self.forms.roles.expr(role)]))),
        );
        let source = self.forms.both(concepts);
        let mut next = Way {
            atoms: Vec::new(),
            merged: way.merged.clone(),
            open: way.open.iter().copied().filter(|&own| own != centre).collect(),
        };
        let Some(&(_, parent)) = neighbours.first() else {
            rest.push(NormalAtom::Is(self.forms.somewhere(source), Term::Variable(centre)));
            rest.sort_unstable();
            return Some(Way { atoms: rest, ..next });
        };
        rest.push(NormalAtom::Is(self.forms.child(roles, source), parent));
        let mut others: Vec<_> =
            neighbours.iter().map(|&(_, term)| term).filter(|&term| term != parent).collect();
        others.dedup();
        // Two names can be one individual.
        rest.extend(
            others
                .extract_if(.., |term| term.constant().is_some())
                .map(|other| NormalAtom::Link(Forms::same(), parent, other)),
        );
        let change = |term| if others.contains(&term) { parent } else { term };
        let is_open = |term: &Term| term.variable().is_some_and(|own| way.open.contains(&own));
        next.open.retain(|&own| {
            !others.contains(&Term::Variable(own))
                && (Term::Variable(own) != parent || others.iter().all(is_open))
        });
        next.merged.iter_mut().for_each(|own| own.1 = change(own.1));
        next.merged.extend(others.iter().filter(|own| !is_open(own)).map(|&own| (own, parent)));
        next.merged.sort_unstable();
        next.atoms = rest.iter().map(|atom| atom.mapped(&change)).collect();
        next.atoms.sort_unstable();
        next.atoms.dedup();
        Some(next)
    }
}

impl Forms {
    /// Has a successor of its own, by all these roles, that is in a concept.
    fn child(&mut self, roles: Vec<Role>, source: ConceptId) -> ConceptId {
        self.once(Key::Child(roles.clone(), source), |this| {
            let meaning = Expr::all_of(
                roles.iter().map(|&role| this.restriction("ObjectSomeValuesFrom", role, source)).collect(),
            );
            let target = this.concept(meaning, Kind::Helper);
            this.raise(source, roles.iter().map(|role| role.inverse()).collect(), target);
            target
        })
    }

    /// Has an anonymous element somewhere below it that is in a concept.
    fn somewhere(&mut self, source: ConceptId) -> ConceptId {
        self.once(Key::Somewhere(source), |this| {
            let target = this.concept(
                Expr::some(Expr::named("owl:topObjectProperty"), this.meaning(source)),
                Kind::Helper,
            );
            [source, target].into_iter().for_each(|own| this.raise(own, Vec::new(), target));
            target
        })
    }
}
