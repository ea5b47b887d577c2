//! The evaluator of built-ins: arithmetic, comparisons and assignments.
//!
//! `values` is indexed by variable. It may be partial, as long as it binds all that is being evaluated.

use std::cmp::Ordering;

use super::body::Body;
use super::constants::Constants;
use super::expression::{Comparison, Expression, Relation};
use super::ids::{ConstantId, VariableId};
use super::number::{Number, Undefined};
use super::term::Term;
use crate::base::Id;

/// The values with which to evaluate what has no variables.
pub(crate) const NO_VALUES: &[ConstantId] = &[];

/// The result of an expression.
pub(crate) enum Evaluated {
    /// The expression is one term.
    Constant(ConstantId),
    /// It need not be among the constants.
    Number(Number),
}

impl Evaluated {
    /// The constant that it is, if there is one yet.
    pub fn find(&self, constants: &Constants) -> Option<ConstantId> {
        match self {
            Self::Constant(constant) => Some(*constant),
            Self::Number(number) => constants.find(&number.to_string()),
        }
    }

    pub fn intern(&self, constants: &mut Constants) -> ConstantId {
        match self {
            Self::Constant(constant) => *constant,
            Self::Number(number) => constants.intern(&number.to_string()),
        }
    }

    fn is_null(&self, constants: &Constants) -> bool {
        matches!(*self, Self::Constant(constant) if constants.is_null(constant))
    }

    fn into_number(self, constants: &Constants) -> Option<Number> {
        match self {
            Self::Constant(constant) => constants.number(constant),
            Self::Number(number) => Some(number),
        }
    }
}

impl Expression {
    pub fn evaluate(
        &self,
        constants: &Constants,
        values: &[impl Copy + Into<Option<ConstantId>>],
    ) -> Result<Evaluated, Undefined> {
        let value_of = |term: &Term| match *term {
            Term::Constant(constant) => constant,
            Term::Variable(variable) => values[variable.index()].into().expect("its variables are bound"),
        };
        if let Some(term) = self.term() {
            return Ok(Evaluated::Constant(value_of(term)));
        }
        let operand = |term: &Term| constants.number(value_of(term)).ok_or(Undefined::NotANumber);
        self.fold(operand, Number::apply).map(Evaluated::Number)
    }
}

impl Comparison {
    /// Numbers are ordered by value, and other constants by their text. A number has no order with what is none.
    /// A null might be anything, so all that is certain of it is that it equals itself.
    pub fn holds(
        &self,
        constants: &Constants,
        values: &[impl Copy + Into<Option<ConstantId>>],
    ) -> Result<bool, Undefined> {
        let relation = self.relation;
        let left = self.left.evaluate(constants, values)?;
        let right = self.right.evaluate(constants, values)?;
        let interned = match (&left, &right) {
            (&Evaluated::Constant(left), &Evaluated::Constant(right)) => Some((left, right)),
            _ => None,
        };
        if interned.is_some_and(|(left, right)| left == right) {
            return Ok(relation.accepts(Ordering::Equal));
        }
        if left.is_null(constants) || right.is_null(constants) {
            return Ok(false);
        }
        if interned.is_some() && !relation.is_order() {
            return Ok(relation == Relation::Unequal);
        }
        // A name comes just before the string with the same text.
        let text = |constant| (constants[constant].trim_matches('"'), constants[constant].len());
        match (left.into_number(constants), right.into_number(constants), interned) {
            (Some(left), Some(right), _) => Ok(relation.accepts(left.cmp(&right))),
            (None, None, Some((left, right))) => Ok(relation.accepts(text(left).cmp(&text(right)))),
            _ if relation.is_order() => Err(Undefined::NotANumber),
            _ => Ok(relation == Relation::Unequal),
        }
    }
}

impl Body {
    /// The first variable that an equation can give a value now, and the expression for it.
    pub fn next_assignment<V>(&self, values: &[Option<V>]) -> Option<(VariableId, &Expression)> {
        let is_bound = |variable: VariableId| values[variable.index()].is_some();
        self.comparisons().find_map(|comparison| comparison.assignment(&is_bound))
    }

    /// Given values for the variables of the positive atoms, carries out the assignments and says whether all
    /// comparisons hold. A number that is new gets depth 1.
    pub fn evaluate_built_ins(
        &self,
        constants: &mut Constants,
        values: &mut [Option<ConstantId>],
    ) -> Result<bool, Undefined> {
        while let Some((variable, expression)) = self.next_assignment(values) {
            values[variable.index()] = Some(match expression.evaluate(constants, values)? {
                Evaluated::Constant(constant) => constant,
                Evaluated::Number(number) => constants.invent_number(&number, 1),
            });
        }
        for comparison in self.comparisons() {
            if !comparison.holds(constants, values)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
