//! The parts of a rule. They are generic in how names are held: a rule has ids, and a goal has text.

use super::{ConstantId, PredicateId, StatementId, VariableId, WordId};
use crate::base::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Constant(ConstantId),
    Variable(VariableId),
}

impl Term {
    #[inline]
    pub fn variable(self) -> Option<VariableId> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    pub fn constant(self) -> Option<ConstantId> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    /// Its value, where some variables have one.
    pub fn under(self, values: &[Option<ConstantId>]) -> Option<ConstantId> {
        match self {
            Self::Constant(constant) => Some(constant),
            Self::Variable(variable) => values[variable.index()],
        }
    }
}

/// An atom, perhaps with variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom<P = PredicateId, T = Term> {
    pub predicate: P,
    pub terms: Vec<T>,
}

impl Atom {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + Clone {
        self.terms.iter().filter_map(|term| term.variable())
    }

    /// Gives its variables the values that make it the atom with these arguments, if any do.
    /// If none do, some may have been given all the same.
    pub fn bind(&self, arguments: &[ConstantId], values: &mut [Option<ConstantId>]) -> bool {
        self.terms.iter().zip(arguments).all(|(term, &argument)| match *term {
            Term::Constant(constant) => constant == argument,
            Term::Variable(variable) => *values[variable.index()].get_or_insert(argument) == argument,
        })
    }

    pub fn mapped(&self, change: impl FnMut(Term) -> Term) -> Self {
        Self { predicate: self.predicate, terms: self.terms.iter().copied().map(change).collect() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Division that rounds down to a whole number.
    Quotient,
    /// What [`Operator::Quotient`] leaves.
    Remainder,
    /// Division as in C: between whole numbers it rounds towards zero, and otherwise it is exact.
    Truncate,
    /// What rounding a quotient towards zero leaves.
    Rest,
    /// The only one with a single operand.
    Negate,
}

impl Operator {
    pub fn sign(self) -> &'static str {
        ["+", "-", "*", "/", "div", "mod", "quot", "rem", "-"][self as usize]
    }

    /// The higher, the tighter it binds.
    pub fn rank(self) -> u8 {
        [1, 1, 2, 2, 2, 2, 2, 2, 3][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol<T> {
    Term(T),
    Operator(Operator),
}

/// Arithmetic in postfix order, so that nothing recurses over it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Expression<T = Term>(pub Vec<Symbol<T>>);

impl<T> Expression<T> {
    pub fn of(term: T) -> Self {
        Self(vec![Symbol::Term(term)])
    }

    pub fn terms(&self) -> impl Iterator<Item = &T> + Clone {
        self.0.iter().filter_map(|symbol| if let Symbol::Term(term) = symbol { Some(term) } else { None })
    }

    /// The term, if there is no operator.
    pub fn term(&self) -> Option<&T> {
        if let [Symbol::Term(term)] = &self.0[..] { Some(term) } else { None }
    }

    pub fn mapped<U>(&self, change: &mut dyn FnMut(&T) -> U) -> Expression<U> {
        let symbol = |symbol: &Symbol<T>| match symbol {
            Symbol::Term(term) => Symbol::Term(change(term)),
            Symbol::Operator(operator) => Symbol::Operator(*operator),
        };
        Expression(self.0.iter().map(symbol).collect())
    }

    /// Works it out from the leaves up. A negation gets no left operand.
    pub fn fold<V, E>(
        &self,
        mut leaf: impl FnMut(&T) -> Result<V, E>,
        mut apply: impl FnMut(Option<V>, Operator, V) -> Result<V, E>,
    ) -> Result<V, E> {
        const WELL_FORMED: &str = "an operator follows its operands";
        let mut stack = Vec::new();
        for symbol in &self.0 {
            let value = match symbol {
                Symbol::Term(term) => leaf(term)?,
                Symbol::Operator(operator) => {
                    let right = stack.pop().expect(WELL_FORMED);
                    apply(if *operator == Operator::Negate { None } else { stack.pop() }, *operator, right)?
                }
            };
            stack.push(value);
        }
        Ok(stack.pop().expect(WELL_FORMED))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtLeast,
    Greater,
    AtMost,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        ["=", "!=", "<", ">=", ">", "<="][self as usize]
    }

    /// What holds of two numbers just when this does not.
    pub fn opposite(self) -> Self {
        [Self::Unequal, Self::Equal, Self::AtLeast, Self::Less, Self::AtMost, Self::Greater][self as usize]
    }

    /// The same relation, read from right to left.
    pub fn mirrored(self) -> Self {
        [Self::Equal, Self::Unequal, Self::Greater, Self::AtMost, Self::Less, Self::AtLeast][self as usize]
    }

    pub fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        [order.is_eq(), order.is_ne(), order.is_lt(), order.is_ge(), order.is_gt(), order.is_le()]
            [self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Comparison<T = Term> {
    pub left: Expression<T>,
    pub relation: Relation,
    pub right: Expression<T>,
}

impl<T> Comparison<T> {
    pub fn terms(&self) -> impl Iterator<Item = &T> + Clone {
        self.left.terms().chain(self.right.terms())
    }

    pub fn mapped<U>(&self, change: &mut dyn FnMut(&T) -> U) -> Comparison<U> {
        Comparison {
            left: self.left.mapped(change),
            relation: self.relation,
            right: self.right.mapped(change),
        }
    }
}

impl Comparison {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + Clone {
        self.terms().filter_map(|term| term.variable())
    }

    /// The variable that this gives a value to, and the expression for it, once some others are bound.
    pub fn assignment(&self, is_bound: &dyn Fn(VariableId) -> bool) -> Option<(VariableId, &Expression)> {
        let sides = [(&self.left, &self.right), (&self.right, &self.left)];
        sides.into_iter().filter(|_| self.relation == Relation::Equal).find_map(|(target, value)| {
            let target = target.term()?.variable().filter(|&target| !is_bound(target))?;
            value.terms().filter_map(|term| term.variable()).all(is_bound).then_some((target, value))
        })
    }
}

/// One item of a body as it was typed, by its place in the body's list of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    Atom(usize),
    Negated(usize),
    Comparison(usize),
}

/// What a rule, or a goal, asks for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Body<P = PredicateId, T = Term> {
    pub atoms: Vec<Atom<P, T>>,
    /// A variable that occurs only in one of these stands for any value.
    pub negated: Vec<Atom<P, T>>,
    pub comparisons: Vec<Comparison<T>>,
    /// Empty if there are only atoms. Arithmetic inside an atom is a variable named by its text, and a
    /// comparison that is not listed here.
    pub order: Vec<Literal>,
}

impl<P, T> Default for Body<P, T> {
    fn default() -> Self {
        Self { atoms: Vec::new(), negated: Vec::new(), comparisons: Vec::new(), order: Vec::new() }
    }
}

impl<P, T> Body<P, T> {
    pub fn has_only_atoms(&self) -> bool {
        self.negated.is_empty() && self.comparisons.is_empty()
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        let plain = if self.order.is_empty() { self.atoms.len() } else { 0 };
        self.order.iter().copied().chain((0..plain).map(Literal::Atom))
    }
}

impl Body {
    pub fn mapped(&self, change: &dyn Fn(Term) -> Term) -> Self {
        Self {
            atoms: self.atoms.iter().map(|atom| atom.mapped(change)).collect(),
            negated: self.negated.iter().map(|atom| atom.mapped(change)).collect(),
            comparisons: self.comparisons.iter().map(|test| test.mapped(&mut |&term| change(term))).collect(),
            order: self.order.clone(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    /// `None` for a rule that logic itself supplies, such as that equals replace each other.
    pub statement: Option<StatementId>,
    pub heads: Vec<Atom>,
    /// Where in `heads` each disjunct after the first starts. Empty unless the rule is disjunctive.
    pub bars: Vec<usize>,
    pub body: Body,
    /// The names of its variables, numbered in order of first use, the body first.
    pub variables: Vec<WordId>,
    /// The variables of the heads that stand for "some value".
    pub existentials: Vec<VariableId>,
    /// A variable for which the rule applies only if it is a null (true), or only if it is none (false).
    pub sort: Option<(VariableId, bool)>,
}

impl Rule {
    /// Whether this is positive Datalog.
    pub fn is_plain(&self) -> bool {
        self.body.has_only_atoms()
            && self.existentials.is_empty()
            && self.sort.is_none()
            && self.bars.is_empty()
    }

    pub fn is_disjunctive(&self) -> bool {
        !self.bars.is_empty()
    }

    /// The disjuncts of the head, of which most rules have one.
    pub fn cases(&self) -> impl Iterator<Item = &[Atom]> {
        let (starts, ends) = ([0].into_iter().chain(self.bars.iter().copied()), self.bars.iter().copied());
        starts.zip(ends.chain([self.heads.len()])).map(|(start, end)| &self.heads[start..end])
    }

    /// The existential variables of one disjunct.
    pub fn invented_in(&self, case: &[Atom]) -> impl Iterator<Item = VariableId> {
        let is_used = |own: &VariableId| case.iter().flat_map(Atom::variables).any(|used| used == *own);
        self.existentials.iter().copied().filter(is_used)
    }

    /// The variables that the heads take from the body, in order.
    pub fn frontier(&self) -> Vec<VariableId> {
        let in_heads =
            |variable: &VariableId| self.heads.iter().flat_map(Atom::variables).any(|own| own == *variable);
        let all = (0..self.variables.len()).map(VariableId::new);
        all.filter(|variable| !self.existentials.contains(variable) && in_heads(variable)).collect()
    }
}
