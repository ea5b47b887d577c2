//! The knowledge base: terms, atoms and statements, each statement with its place in the source.
//!
//! Every rule in a [`KnowledgeBase`] is safe, and every predicate has one arity. Once read, it never changes.
//!
//! | Files | What they hold |
//! |---|---|
//! | `knowledge_base`, `statement`, `ids` | The whole, and its units |
//! | `term`, `expression`, `body`, `rule`, `goal`, `convention` | The syntax of rules and goals |
//! | `owl` | The syntax of OWL axioms, and the names of an ontology |
//! | `iri` | Relative IRIs, and escapes in them |
//! | `value`, `number`, `arithmetic`, `constants`, `built_ins` | The values that terms stand for, and their comparison and arithmetic |
//! | `function`, `function_values`, `clingo`, `problog` | The functions, numbers and orders of terms that clingo and ProbLog have |
//! | `dependencies`, `unifier`, `print` | Operations on rules |
//! | `source`, `diagnostic`, `fix`, `language`, `foreign` | Input files, errors in them and their mending, and what other formats add |
//! | `unsupported`, `unsupported_reach` | The statements that were skipped, and which goals can depend on them |

mod arithmetic;
mod body;
mod built_ins;
mod clingo;
mod constants;
mod convention;
mod dependencies;
mod diagnostic;
mod expression;
mod fix;
mod foreign;
mod function;
mod function_values;
mod goal;
mod ids;
pub(crate) mod iri;
mod knowledge_base;
mod language;
mod number;
pub(crate) mod owl;
mod print;
mod problog;
mod rule;
mod source;
mod statement;
mod term;
mod unifier;
mod unsupported;
mod unsupported_reach;
mod value;

pub(crate) use arithmetic::TypedNumber;
pub(crate) use body::{Body, Literal};
pub(crate) use built_ins::{Evaluated, NO_VALUES};
pub(crate) use clingo::{ClingoOperand, INFIMUM, SUPREMUM};
pub(crate) use constants::Constants;
pub(crate) use convention::{Convention, in_single_quotes, is_letter, is_subscript};
pub(crate) use dependencies::{DependencyGraph, PredicateSet};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Severity, nearest, sole_nearest};
pub(crate) use expression::{Arithmetic, Comparison, Expression, IntegerType, Operator, Relation, Symbol};
pub(crate) use foreign::{DirectiveRule, Evidence, Foreign, Iris, Query, Role, Sort};
pub(crate) use function::Function;
pub(crate) use goal::{Goal, GoalAtom, GoalTerm};
pub(crate) use ids::{
    CONJUNCTION, ConstantId, EQUALS, FALSE, FactId, HIDDEN_SUFFIX, PredicateId, RuleId, StatementId,
    VariableId, WordId,
};
pub(crate) use knowledge_base::{KnowledgeBase, TemplatePiece};
pub(crate) use language::{Language, stem_and_extension};
pub(crate) use number::{Fraction, Number, Undefined};
pub(crate) use owl::{Name, Ontology, Vocabulary, XSD, local_len};
pub(crate) use print::{atom_text, comparison_text, expression_text, formula_predicate, is_formula};
pub(crate) use problog::ProblogNumber;
pub(crate) use rule::{NullTest, Rule};
pub use source::Source;
pub(crate) use source::{FileId, Location, ReadOptions, Span};
pub(crate) use statement::{Content, Kind, Statement};
pub(crate) use term::{Atom, Term};
pub(crate) use unifier::Unifier;
pub(crate) use unsupported::{Head, UnsupportedStatement};
pub(crate) use value::{Value, unquoted, without_single_quotes};
