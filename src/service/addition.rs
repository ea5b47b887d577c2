//! The change to the files and the switches that makes a hypothesis true.
//!
//! A fact that is only switched off is switched on. The others are written at the end of a program, in its format.
//! Formats differ in their values and their arithmetic, so the change is then tried out, on the files read afresh.

use crate::abduction::{GroundFact, Hypothesis};
use crate::backend::{Consistency, GoalState, Options, Session, load};
use crate::base::{Budget, Id};
use crate::kb::{Atom, FALSE, FileId, Kind, KnowledgeBase, Language, Source, StatementId, Term};
use crate::parse::{FactWriter, ReadError, Unwritable};

/// Files with more bytes than this are not read again for each hypothesis.
const MAX_BYTES_TRIED: usize = 1 << 20;

pub(crate) struct Addition {
    /// The file to which `text` goes, on a new line at its end.
    pub file: FileId,
    /// Whole lines. It is empty if switches are enough.
    pub text: String,
    pub switched_on: Vec<StatementId>,
}

/// Why a hypothesis cannot be added.
pub(crate) enum NoAddition {
    /// None of the files is a program.
    NoProgram,
    Unwritable {
        constant: String,
        language: Language,
    },
    /// As this format reads and computes them, its facts would not give the goal.
    Ineffective(Language),
}

/// If the budget runs out, the change is given untried.
pub(crate) fn addition(
    state: &GoalState,
    hypothesis: &Hypothesis,
    budget: &mut Budget,
) -> Result<Addition, NoAddition> {
    let kb = state.kb();
    let off: Vec<_> = kb.statements.ids().filter(|&statement| state.is_off(statement)).collect();
    let mut switched_on = Vec::new();
    let mut new_facts = Vec::new();
    for fact in &hypothesis.example {
        match off.iter().find(|&&statement| states(kb, statement, fact)) {
            Some(statement) if switched_on.contains(statement) => {}
            Some(&statement) => switched_on.push(statement),
            None => new_facts.push(fact),
        }
    }
    let mut first_failure = None;
    for file in files_by_fitness(kb, &new_facts) {
        let mut addition = Addition { file, text: String::new(), switched_on: switched_on.clone() };
        let failure = match write_facts(kb, &off, &new_facts, &mut addition) {
            Ok(()) if gives_goal(state, &off, &addition, budget) != Some(false) => return Ok(addition),
            Ok(()) => NoAddition::Ineffective(kb.languages[file]),
            Err(failure) => failure,
        };
        first_failure.get_or_insert(failure);
    }
    Err(first_failure.unwrap_or(NoAddition::NoProgram))
}

/// Whether a statement is this fact, or a conjunction that has it.
fn states(kb: &KnowledgeBase, statement: StatementId, fact: &GroundFact) -> bool {
    let is_argument = |(term, spelling): (&Term, &String)| {
        term.constant().is_some_and(|constant| kb.constants[constant] == **spelling)
    };
    let is_fact = |atom: &Atom| {
        kb.predicates[atom.predicate] == *fact.predicate
            && atom.terms.iter().zip(&fact.arguments).all(is_argument)
    };
    let conjunction =
        kb.rule(statement).filter(|rule| kb.kind(statement) == Kind::Fact && !rule.is_disjunctive());
    kb.stated_atom(statement).iter().chain(conjunction.into_iter().flat_map(|rule| &rule.heads)).any(is_fact)
}

/// The files to try, best first: the programs whose rules use the predicates of the facts, the other programs, and the
/// rest. Only the first in each format is given.
fn files_by_fitness(kb: &KnowledgeBase, facts: &[&GroundFact]) -> Vec<FileId> {
    let is_wanted = |atom: &Atom| facts.iter().any(|fact| kb.predicates[atom.predicate] == *fact.predicate);
    let users = kb.stated_rules().iter().filter(|rule| rule.body.all_atoms().any(is_wanted));
    let using = users.filter_map(|rule| Some(kb.statements[rule.statement?].file));
    let programs = kb.sources.ids().filter(|&file| FactWriter::new(kb, file).is_some());
    let mut files: Vec<FileId> = Vec::new();
    for file in using.chain(programs).chain(kb.sources.ids().take(1)) {
        if files.iter().all(|&earlier| kb.languages[earlier] != kb.languages[file]) {
            files.push(file);
        }
    }
    files
}

fn write_facts(
    kb: &KnowledgeBase,
    off: &[StatementId],
    facts: &[&GroundFact],
    addition: &mut Addition,
) -> Result<(), NoAddition> {
    let language = kb.languages[addition.file];
    for fact in facts {
        let writer = FactWriter::new(kb, addition.file).ok_or(NoAddition::NoProgram)?;
        let line = writer
            .fact(&fact.predicate, &fact.arguments)
            .map_err(|Unwritable(constant)| NoAddition::Unwritable { constant, language })?;
        // A fact with a fraction is written as a rule, which may have been added before and switched off since.
        if let Some(&statement) = off.iter().find(|&&statement| kb.typed(statement) == line) {
            addition.switched_on.push(statement);
            continue;
        }
        if addition.text.is_empty() {
            addition.text += writer.opening();
        }
        addition.text += &(line + "\n");
    }
    Ok(())
}

/// Whether the goal follows after the change, with no new contradiction. `None` if that was not found out.
fn gives_goal(
    state: &GoalState,
    off: &[StatementId],
    addition: &Addition,
    budget: &mut Budget,
) -> Option<bool> {
    let kb = state.kb();
    budget.check().ok()?;
    if kb.sources.values().iter().map(|source| source.text().len()).sum::<usize>() > MAX_BYTES_TRIED {
        return None;
    }
    let mut sources: Vec<Source> = Vec::new();
    for (file, source) in kb.sources.iter() {
        if file == addition.file && !addition.text.is_empty() {
            let text = format!("{}\n{}", source.text(), addition.text);
            sources.push(Source::with_options(source.name().into(), text, source.options().clone()));
        } else if sources.iter().all(|earlier| earlier.name() != source.name()) {
            // A file that is imported twice is among the knowledge base's twice.
            sources.push(source.clone());
        }
    }
    let program = match load(sources, budget) {
        Ok((program, _)) => program,
        Err(ReadError::Invalid(_)) => return Some(false),
        Err(ReadError::Stopped(_)) => return None,
    };
    let added_count = program.kb.statements.len().checked_sub(kb.statements.len())?;
    let new_name = |&statement: &StatementId| {
        let shift = if kb.statements[statement].file > addition.file { added_count } else { 0 };
        program.kb.id(StatementId::new(statement.index() + shift)).to_owned()
    };
    let without =
        off.iter().filter(|statement| !addition.switched_on.contains(statement)).map(new_name).collect();
    let options = Options { without, depth: state.materialization.depth, ..Options::default() };
    let after = Session::new(program).ask(state.typed_goal(), &options, budget);
    if after.untraced.is_some() {
        return after.entailed;
    }
    let breaks_constraint = after.consistency == Consistency::Inconsistent
        && !state.typed_goal().body.positive_atoms().any(|atom| atom.predicate == FALSE);
    Some(after.entailed == Some(true) && !breaks_constraint)
}
