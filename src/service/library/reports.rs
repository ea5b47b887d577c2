//! The library's reports. Each is a service's report, with statements as their ids and an [`Outcome`].

use crate::base::{Completeness, Outcome, StopReason};
use crate::kb::{KnowledgeBase, StatementId};
use crate::service::analyze::{AnalysisReport, Termination};
use crate::service::classify::Taxonomy;
use crate::service::paths::RewritingPath;

/// How many explanations a goal has. See [`Reasoner::count`](crate::Reasoner::count).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// Whether the goal follows. `None` if a limit or a skipped axiom left that unknown.
    pub entailed: Option<bool>,
    /// The number in decimal digits, since it may not fit any integer type.
    pub count: String,
    /// Unless it is [`Outcome::Complete`], there may be more.
    pub outcome: Outcome,
}

/// The statements that bear on a goal, by id and in source order. See [`Reasoner::relevant`](crate::Reasoner::relevant).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relevance {
    /// Whether the goal follows. `None` if a limit or a skipped axiom left that unknown.
    pub entailed: Option<bool>,
    /// Those in some proof.
    pub traced: Vec<String>,
    /// Those in some explanation.
    pub relevant: Vec<String>,
    /// Those in every explanation.
    pub necessary: Vec<String>,
    /// Unless it is [`Outcome::Complete`], the lists may lack some.
    pub outcome: Outcome,
}

/// The ways to end an entailment. See [`Reasoner::repairs`](crate::Reasoner::repairs).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repairs {
    /// Whether the goal follows. `None` if a limit or a skipped axiom left that unknown.
    pub entailed: Option<bool>,
    /// The smallest first.
    pub repairs: Vec<Repair>,
    /// Unless it is [`Outcome::Complete`], there may be more.
    pub outcome: Outcome,
}

/// A minimal set of statements without which the goal does not follow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The statements' ids, in source order.
    pub statements: Vec<String>,
}

/// How much each statement has to do with a goal. See [`Reasoner::blame`](crate::Reasoner::blame).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blame {
    /// Whether the goal follows. `None` if a limit or a skipped axiom left that unknown.
    pub entailed: Option<bool>,
    /// One for each statement that is in a proof or a repair, the most responsible first.
    pub entries: Vec<BlameEntry>,
    /// Unless it is [`Outcome::Complete`], entries or their figures may be missing.
    pub outcome: Outcome,
}

/// How much one statement has to do with a goal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlameEntry {
    /// The statement's id.
    pub statement: String,
    /// One over the size of the smallest repair that holds it, or 0 if none does. `None` if that is unknown.
    pub responsibility: Option<f64>,
    /// The share of the explanations that hold it, from 0 to 1. `None` if that is unknown.
    pub share: Option<f64>,
}

/// The certain answers to a query. See [`Reasoner::query`](crate::Reasoner::query).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answers {
    /// The name of each column.
    pub variables: Vec<String>,
    /// A value for each variable, with strings out of their quotes. The rows are sorted.
    pub rows: Vec<Vec<String>>,
    /// Unless it is [`Outcome::Complete`], there may be more.
    pub outcome: Outcome,
}

/// What would make a goal hold. See [`Reasoner::why_not`](crate::Reasoner::why_not).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hypotheses {
    /// Whether the goal follows already. `None` if a limit or a skipped axiom left that unknown.
    pub entailed: Option<bool>,
    /// The smallest first. A goal that follows has one, which is empty.
    pub hypotheses: Vec<Hypothesis>,
    /// Unless it is [`Outcome::Complete`], there may be more.
    pub outcome: Outcome,
}

/// A minimal set of facts with which the goal would follow, and no constraint would be broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hypothesis {
    /// The facts, which may have variables.
    pub atoms: Vec<String>,
    /// The comparisons and negated atoms that those variables must meet.
    pub constraints: Vec<String>,
}

/// The probability of a goal. See [`Reasoner::probability`](crate::Reasoner::probability).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probability {
    /// Whether the goal follows with every statement there. `None` if a limit or a skipped axiom left that unknown.
    pub entailed: Option<bool>,
    /// `None` if the run ended without one.
    pub value: Option<f64>,
    /// Unless it is [`Outcome::Complete`], the value leaves out some proofs.
    pub outcome: Outcome,
}

/// The inferred hierarchy of an ontology's classes. See [`Reasoner::classify`](crate::Reasoner::classify).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// The satisfiable classes.
    pub classes: Vec<NamedClass>,
    /// The names of the classes that can have no member.
    pub unsatisfiable: Vec<String>,
    /// The ids of the axioms of which all or part is outside the supported logic.
    pub skipped: Vec<String>,
    /// Under [`Outcome::Skipped`], more may follow. If the run was stopped, the lists are empty.
    pub outcome: Outcome,
}

/// A class, and its place in the hierarchy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedClass {
    /// Its name, as a goal would write it.
    pub name: String,
    /// The classes above it with none strictly between.
    pub parents: Vec<String>,
    /// The other classes that have the same members.
    pub equivalents: Vec<String>,
}

/// What kind of rules a knowledge base has. See [`Reasoner::analyze`](crate::Reasoner::analyze).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// Every class that is tested, whether the rules are in it or not. Later versions may test more.
    pub classes: Vec<RuleClass>,
    /// Whether the chase is sure to end, so that no answer is cut short by a bound.
    pub terminates: bool,
}

/// A class of rule sets, and whether the rules are in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleClass {
    /// Its key in the command line's JSON, such as `weakly_acyclic` or `linear`.
    pub name: String,
    /// The id of a statement that keeps the rules out of the class. `None` if they are in it.
    pub broken_by: Option<String>,
}

/// One way in which a query is rewritten until it matches the data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeductivePath {
    /// The ids of the axioms that its steps use, in order. A unification uses none.
    pub steps: Vec<String>,
    /// The query that it starts from, and the one after each step.
    pub queries: Vec<String>,
    /// The atoms that the last query matches: facts, or atoms that are equivalent to them.
    pub seed: Vec<String>,
    /// The ids of those facts.
    pub facts: Vec<String>,
}

pub(super) fn ids(kb: &KnowledgeBase, statements: &[StatementId]) -> Vec<String> {
    statements.iter().map(|&statement| kb.id(statement).to_owned()).collect()
}

impl Classification {
    pub(super) fn new(taxonomy: &Taxonomy) -> Self {
        let hierarchy = taxonomy.hierarchy;
        let name = |class| taxonomy.name(class).to_owned();
        let named_class = |class| NamedClass {
            name: name(class),
            parents: hierarchy.parents(class).into_iter().map(name).collect(),
            equivalents: hierarchy.equivalents(class).map(name).collect(),
        };
        Self {
            classes: taxonomy.satisfiable().map(named_class).collect(),
            unsatisfiable: hierarchy.unsatisfiable.iter().copied().map(name).collect(),
            skipped: ids(taxonomy.kb(), &hierarchy.skipped),
            outcome: taxonomy.completeness.outcome(),
        }
    }

    pub(super) fn stopped(reason: StopReason) -> Self {
        let outcome = Completeness::from(reason).outcome();
        Self { classes: Vec::new(), unsatisfiable: Vec::new(), skipped: Vec::new(), outcome }
    }
}

impl Analysis {
    pub(super) fn new(kb: &KnowledgeBase, report: &AnalysisReport) -> Self {
        let classes = report.classes.iter().map(|class| RuleClass {
            name: class.key.into(),
            broken_by: class.breach.as_ref().map(|(statement, _)| kb.id(*statement).into()),
        });
        Self { classes: classes.collect(), terminates: report.termination == Termination::Certain }
    }
}

impl DeductivePath {
    pub(super) fn new(kb: &KnowledgeBase, path: RewritingPath) -> Self {
        Self {
            steps: path.axioms().map(|axiom| kb.id(axiom).into()).collect(),
            seed: path.matched_atoms().map(String::from).collect(),
            facts: ids(kb, &path.facts),
            queries: path.queries.into_iter().map(|step| step.query).collect(),
        }
    }
}
