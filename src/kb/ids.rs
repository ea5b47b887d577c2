//! The ids of a knowledge base's parts, and the predicate names that have a special meaning.

use crate::base::id_type;

id_type!(/** A predicate. */ PredicateId);
id_type!(/** A constant, such as `alice`, `"Acme, Inc."`, `2024`. */ ConstantId);
id_type!(/** A variable, numbered within its rule in order of first use. */ VariableId);
id_type!(/** A rule or a fact, numbered in source order. */ StatementId);
id_type!(/** A stated atom without variables. */ FactId);
id_type!(/** A rule that a statement stands for, or that logic supplies. */ RuleId);
id_type!(/** A string that is no constant: a statement's label, a variable's name or a weight. */ WordId);

/// The predicate that a constraint derives.
pub(crate) const FALSE: &str = "false";
/// The predicate that an equality rule derives.
pub(crate) const EQUALS: &str = "=";
/// The predicate of a whole conjunction as one node of the graph. Its argument is the conjunction's text.
pub(crate) const CONJUNCTION: &str = "∃";

/// What follows this in a predicate's name is not printed. It keeps apart predicates that are spelt alike.
pub(crate) const HIDDEN_SUFFIX: char = '\0';
