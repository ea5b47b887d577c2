//! The constants, each known by its printed form: those that statements name, then the numbers and the
//! nulls that the chase invents.

use std::cmp::Ordering;
use std::ops::Index;

use foldhash::HashMap;

use super::{Comparison, ConstantId, Expression, Number, Relation, RuleId, Term, Undefined, VariableId};
use crate::base::{Id, IdVec, Interner, Names, id_type};

id_type!(/** A value that an existential rule invents, known by its Skolem term. */ NullId);

#[derive(Clone, Default)]
pub(crate) struct Constants {
    names: Names<ConstantId>,
    /// How many the statements name.
    stated: usize,
    /// How many of those are cells of tables. They come first, and are the same with quotes and without.
    cells: usize,
    /// For each later one, how many inventions it rests on, one upon another.
    depths: Vec<u32>,
    /// A Skolem term is a rule, one of its variables, and the values of its frontier.
    skolem_terms: Interner<NullId, usize>,
    nulls: IdVec<NullId, ConstantId>,
    null_ids: HashMap<ConstantId, NullId>,
}

/// The value of an expression, which need not be among the constants.
pub(crate) enum Value {
    Constant(ConstantId),
    Number(Number),
}

impl Constants {
    pub fn find(&self, name: &str) -> Option<ConstantId> {
        self.cell(name).or_else(|| self.names.find(name))
    }

    #[inline]
    fn cell(&self, name: &str) -> Option<ConstantId> {
        if self.cells == 0 {
            return None;
        }
        let twin = match name.strip_prefix('"') {
            Some(rest) => self.names.find(rest.strip_suffix('"')?),
            None if name.starts_with(|first: char| first == '<' || first.is_alphabetic()) => {
                self.names.find(&format!("\"{name}\""))
            }
            None => None,
        };
        twin.filter(|own| own.index() < self.cells)
    }

    /// Says that all so far are cells of tables.
    pub fn seal_cells(&mut self) {
        self.cells = self.names.len();
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> ConstantId {
        self.cell(name).unwrap_or_else(|| self.names.intern(name).0)
    }

    /// Says that all which the statements name are in.
    pub fn seal(&mut self) {
        self.stated = self.names.len();
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.names.all()
    }

    pub fn stated(&self) -> impl Iterator<Item = &str> {
        self.all().take(self.stated)
    }

    pub fn is_stated(&self, constant: ConstantId) -> bool {
        constant.index() < self.stated
    }

    /// The memory that invented constants take.
    pub fn bytes(&self) -> usize {
        if self.depths.is_empty() { 0 } else { self.names.bytes() + 2 * self.skolem_terms.bytes() }
    }

    /// A null is printed like a variable, so a fact about one reads back as a goal that holds.
    #[inline]
    pub fn is_null(&self, constant: ConstantId) -> bool {
        !self.is_stated(constant) && self[constant].starts_with('_')
    }

    pub fn depth(&self, constant: ConstantId) -> u32 {
        constant.index().checked_sub(self.stated).and_then(|at| self.depths.get(at)).copied().unwrap_or(0)
    }

    pub fn invent(&mut self, name: &str, depth: u32) -> ConstantId {
        let (constant, is_new) = self.names.intern(name);
        if is_new {
            self.depths.resize(constant.index() - self.stated, 0);
            self.depths.push(depth);
        }
        constant
    }

    /// How deeply nested a null over these values would be.
    pub fn depth_over(&self, frontier: &[ConstantId]) -> u32 {
        1 + frontier
            .iter()
            .filter(|&&value| self.is_null(value))
            .map(|&null| self.depth(null))
            .max()
            .unwrap_or(0)
    }

    /// The null that a rule gives to one of its variables, which is called `name`.
    pub fn null(
        &mut self,
        rule: RuleId,
        variable: VariableId,
        name: &str,
        frontier: &[ConstantId],
    ) -> ConstantId {
        let values = frontier.iter().map(|value| value.index());
        let term: Vec<_> = [rule.index(), variable.index()].into_iter().chain(values).collect();
        let (id, is_new) = self.skolem_terms.intern(&term);
        if is_new {
            let stem =
                name.trim_start_matches(['_', '!']).trim_end_matches(|last: char| last.is_ascii_digit());
            let null = self.invent(&format!("_{stem}{}", id.index() + 1), self.depth_over(frontier));
            self.nulls.push(null);
            self.null_ids.insert(null, id);
        }
        self.nulls[id]
    }

    /// The rule, the variable and the frontier's values from which a null was made.
    pub fn origin(&self, null: ConstantId) -> Option<(RuleId, VariableId, Vec<ConstantId>)> {
        let term = &self.skolem_terms[*self.null_ids.get(&null)?];
        Some((
            RuleId::new(term[0]),
            VariableId::new(term[1]),
            term[2..].iter().copied().map(ConstantId::new).collect(),
        ))
    }

    /// The order in which equals replace each other: a null gives way to whatever comes before it.
    pub fn seniority(&self, constant: ConstantId) -> (u32, ConstantId) {
        (if self.is_null(constant) { self.depth(constant) } else { 0 }, constant)
    }

    pub fn number(&self, constant: ConstantId) -> Option<Number> {
        Number::read(&self[constant])
    }

    pub fn evaluate(
        &self,
        expression: &Expression,
        value_of: &dyn Fn(Term) -> ConstantId,
    ) -> Result<Value, Undefined> {
        if let Some(&term) = expression.term() {
            return Ok(Value::Constant(value_of(term)));
        }
        let leaf = |&term: &Term| self.number(value_of(term)).ok_or(Undefined::NotANumber);
        expression.fold(leaf, Number::apply).map(Value::Number)
    }

    /// The constant that a value is, if there is one yet.
    pub fn known(&self, value: &Value) -> Option<ConstantId> {
        match value {
            Value::Constant(constant) => Some(*constant),
            Value::Number(number) => self.find(&number.to_string()),
        }
    }

    /// Numbers are ordered by value, and names and strings by their text. A null might be anything, so
    /// all that is certain of it is that it equals itself.
    pub fn holds(&self, test: &Comparison, value_of: &dyn Fn(Term) -> ConstantId) -> Result<bool, Undefined> {
        let (left, right) = (self.evaluate(&test.left, value_of)?, self.evaluate(&test.right, value_of)?);
        let is_null = |value: &Value| matches!(*value, Value::Constant(constant) if self.is_null(constant));
        let constants = match (&left, &right) {
            (&Value::Constant(a), &Value::Constant(b)) => Some((a, b)),
            _ => None,
        };
        if constants.is_some_and(|(a, b)| a == b) {
            return Ok(test.relation.accepts(Ordering::Equal));
        } else if is_null(&left) || is_null(&right) {
            return Ok(false);
        } else if constants.is_some() && !test.relation.is_order() {
            return Ok(test.relation == Relation::Unequal);
        }
        let number = |value| match value {
            Value::Constant(constant) => self.number(constant),
            Value::Number(number) => Some(number),
        };
        let text = |constant| (self[constant].trim_matches('"'), self[constant].len());
        match (number(left), number(right), constants) {
            (Some(a), Some(b), _) => Ok(test.relation.accepts(a.cmp(&b))),
            (None, None, Some((a, b))) => Ok(test.relation.accepts(text(a).cmp(&text(b)))),
            _ if test.relation.is_order() => Err(Undefined::NotANumber),
            _ => Ok(test.relation == Relation::Unequal),
        }
    }
}

impl Index<ConstantId> for Constants {
    type Output = str;

    #[inline]
    fn index(&self, constant: ConstantId) -> &str {
        &self.names[constant]
    }
}
