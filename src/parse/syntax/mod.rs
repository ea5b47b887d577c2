//! What the parsers of all formats share: the `characters` of a name, the canonical spelling of a `literal`,
//! and the `clause` that a statement is parsed into.

mod characters;
mod clause;
mod literal;

pub(crate) use characters::is_name;
pub(super) use characters::{LINE_BREAKS, continues_name, is_blank, is_variable, starts_name};
pub(super) use clause::{
    Argument, Bar, Clause, Disjunct, Label, Naming, ParsedAtom, ParsedComparison, ParsedExpression,
    ParsedLiteral,
};
pub(super) use literal::{
    LiteralError, canonical_number, canonical_string, is_number, lenient_number, name_or_string,
};
