//! Turns the flags that all commands share into a knowledge base, a goal and options.

use super::args::Common;
use super::progress::Spinner;
use super::{Failure, style};
use crate::backend::{GoalState, Listing, Materialization, Options, Session, load};
use crate::base::{Budget, StopReason};
use crate::kb::{Diagnostic, Goal, Source, StatementId, nearest};
use crate::parse::{ReadError, lint, read_goal};
use crate::program::Program;

/// Past an eighth of the memory limit, finding the traced edges again is cheaper than keeping them all.
const SHARE_FOR_EDGES: usize = 8;

/// Under `ulimit -v`, a share that leaves room for growing, so that a run stops by itself before an allocation fails.
fn usual_memory() -> usize {
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let cap = limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space")?.split_whitespace().next()?.parse().ok());
    cap.map_or(usize::MAX, |bytes: usize| bytes / 5 * 2)
}

/// One command's input, read and checked.
pub(super) struct Run {
    pub program: Program,
    /// Set if reading was stopped, which leaves `program` empty.
    pub unread: Option<StopReason>,
    pub warnings: Vec<Diagnostic>,
    /// Whether the command needs the edges outside the trace too.
    pub needs_all_edges: bool,
    pub points_out_slips: bool,
    pub options: Options,
    pub common: Common,
    pub budget: Budget,
    pub spinner: Spinner,
}

/// A goal, traced and ready for the search.
pub(super) struct Traced {
    pub state: GoalState,
    pub budget: Budget,
    pub spinner: Spinner,
    pub json: bool,
}

impl Run {
    pub fn new(mut common: Common) -> Result<Self, Failure> {
        let memory = common.memory.map_or_else(usual_memory, |megabytes| megabytes.saturating_mul(1 << 20));
        let budget = Budget::new(common.timeout).with_memory(memory);
        let sources = super::files::sources(&mut common)?;
        let spinner = Spinner::new();
        let mut budget = budget.watched(spinner.watcher());
        let (program, warnings, unread) = match load(sources, &mut budget) {
            Ok((program, warnings)) => (program, warnings, None),
            Err(ReadError::Stopped(outcome)) => (Program::default(), Vec::new(), Some(outcome)),
            Err(ReadError::Invalid(errors)) => return Err(Failure::Input(errors)),
        };
        spinner.clear();
        style::diagnostics(&warnings);
        let (fix, without) = (ids(&program, &common.fix), ids(&program, &common.without));
        let options = Options {
            only: common.only,
            fix,
            without,
            engine: common.engine,
            limit: common.limit,
            timeout: common.timeout,
            depth: common.depth,
        };
        if let Some(id) = options.unknown_name(&program).filter(|_| unread.is_none()) {
            let hint =
                match nearest(&id, program.kb.statements.ids().map(|statement| program.kb.id(statement))) {
                    Some(other) => format!("did you mean `{other}`?"),
                    None => {
                        "an id is a statement's label, or else f1, f2, … for facts and r1, r2, … for rules"
                            .into()
                    }
                };
            return Err(Failure::Usage(format!("no statement has the id `{id}`"), hint));
        }
        Ok(Self {
            program,
            unread,
            warnings,
            needs_all_edges: false,
            points_out_slips: !common.json,
            options,
            common,
            budget,
            spinner,
        })
    }

    pub fn goal(&self) -> Result<Goal, Failure> {
        if let Some([first, others @ ..]) = self
            .program
            .kb
            .foreign()
            .map(|own| &own.queries[..])
            .filter(|own| own.len() > 1 && self.common.goal.is_none())
        {
            let texts: Vec<_> = others
                .iter()
                .take(8)
                .map(|own| format!("`{}`", own.label.as_ref().unwrap_or(&own.text)))
                .collect();
            let goal = self.program.kb.default_goal.as_ref().unwrap_or(&first.text);
            style::warning(
                &format!("the files have several queries, and this answers `{goal}`"),
                &format!("pass another as --goal: {}", crate::service::listed(&texts, others.len())),
            );
        }
        match self.common.goal.as_ref().or(self.program.kb.default_goal.as_ref()) {
            Some(text) => read_goal(&self.program.kb, &Source::new("--goal", text)).map_err(Failure::Input),
            None if self.unread.is_some() => Ok(Goal::default()),
            None => Err(Failure::Usage(
                "there is no goal".into(),
                if self.program.kb.foreign().is_some() {
                    "pass --goal 'p(a)'"
                } else {
                    "pass --goal 'p(a)', or add a line `?- p(a).` to a file"
                }
                .into(),
            )),
        }
    }

    /// Nothing is derived until a goal is asked.
    pub fn session(&mut self) -> Session {
        self.session_with(self.budget.memory() / SHARE_FOR_EDGES)
    }

    /// The same with this many bytes for edges, unless all are needed.
    pub fn session_with(&mut self, room: usize) -> Session {
        let needs_all_edges = self.needs_all_edges || !self.options.without.is_empty();
        let room = if needs_all_edges { usize::MAX } else { room };
        let mut session = Session::new(self.program.clone());
        session.edge_room = room;
        session.stopped_reading = self.unread;
        session
    }

    pub fn trace(mut self) -> Result<Traced, Failure> {
        let goal = self.goal()?;
        let state = self.session().ask(&goal, &self.options, &mut self.budget);
        self.spinner.clear();
        warn(
            &state.materialization,
            state.backend.skipped(),
            state.is_bounded(),
            state.is_inconsistent && !state.goal().is_false(),
        );
        // A slip in a rule is a common reason for a goal not to follow.
        if state.entailed == Some(false) && self.points_out_slips {
            style::diagnostics(&lint(state.kb()).into_iter().take(5).collect::<Vec<_>>());
        }
        Ok(Traced { state, budget: self.budget, spinner: self.spinner, json: self.common.json })
    }
}

/// Says what the chase ran into. A bound is mentioned only if it bears on the answer.
pub(super) fn warn(
    materialization: &Materialization,
    skipped: &[StatementId],
    is_bounded: bool,
    is_inconsistent: bool,
) {
    let notices =
        materialization.chase.notices.iter().filter(|notice| is_bounded || !notice.is_bound()).take(10);
    style::diagnostics(
        &notices
            .filter_map(|notice| notice.warning(&materialization.program, "pass --depth N"))
            .collect::<Vec<_>>(),
    );
    if !skipped.is_empty() {
        let first: Vec<_> =
            skipped.iter().take(5).map(|&id| materialization.program.kb.id(id).to_owned()).collect();
        let (count, ids) =
            (crate::base::counted(skipped.len(), "statement"), crate::service::listed(&first, skipped.len()));
        style::warning(
            &format!("skipped all or part of {count} that may matter: {ids}"),
            "they are outside the supported logic; `classify` and `explain --json` list them",
        );
    }
    if is_inconsistent {
        style::warning("the knowledge base is inconsistent", "ask why with --goal false");
    }
}

impl Traced {
    /// Runs the search to its end, and gives what it found.
    pub fn finish(&mut self) -> Listing {
        self.state.finish(&mut self.budget);
        self.spinner.end();
        Listing::found(&self.state)
    }
}

/// Splits each value at its commas, unless the whole of it names a statement.
fn ids(program: &Program, values: &[String]) -> Vec<String> {
    let split = |value: &String| -> Vec<String> {
        let value = crate::base::nfc(value).into_owned();
        if value.contains(',') && crate::backend::named(program, std::slice::from_ref(&value))[0].is_some() {
            return vec![value];
        }
        value.split(',').map(str::trim).filter(|id| !id.is_empty()).map(String::from).collect()
    };
    values.iter().flat_map(split).collect()
}
