//! Turns the flags that all commands share into a knowledge base, a goal, options and a budget.

use std::slice;

use super::args::Common;
use super::failure::Failure;
use super::files::read_sources;
use super::messages;
use super::progress::Spinner;
use super::watchdog::Limits;
use crate::backend::{Consistency, GoalState, Options, QUICK_CHECK, Session, SwitchReport, load, named};
use crate::base::{Budget, nfc};
use crate::kb::{Diagnostic, Goal, Head, KnowledgeBase, Source, nearest};
use crate::parse::{ReadError, read_goal};
use crate::program::Program;
use crate::render::drawing::DrawOptions;
use crate::render::prose::{Notice, listed};
use crate::service::warnings;

/// Past an eighth of the memory limit, finding the traced edges again is cheaper than keeping them all.
const MEMORY_PER_EDGE_BYTE: usize = 8;
const MAX_QUERIES_NAMED: usize = 8;

/// One command's input, read and checked.
pub(super) struct Input {
    pub program: Program,
    /// What was odd in the files. It has been printed.
    pub read_warnings: Vec<Diagnostic>,
    /// The goal that the user gave, if any.
    pub typed_goal: Option<String>,
    pub options: Options,
    /// Those of a `.wherefore` file.
    pub draw_options: DrawOptions,
    pub wants_json: bool,
    pub budget: Budget,
    pub spinner: Spinner,
}

/// Which edges of the graph a command reads.
#[derive(Clone, Copy)]
pub(super) enum EdgesNeeded {
    None,
    Traced,
    All,
}

impl Input {
    pub fn read(mut common: Common) -> Result<Self, Failure> {
        let spinner = Spinner::default();
        let mut budget = Limits::of(&common).budget().watched(spinner.watcher());
        let mut draw_options = DrawOptions::default();
        let sources = read_sources(&mut common, &mut draw_options)?;
        let (program, read_warnings) = load(sources, &mut budget).map_err(|error| match error {
            ReadError::Stopped(reason) => Failure::from(reason),
            ReadError::Invalid(errors) => Failure::Input(errors),
        })?;
        spinner.clear();
        messages::diagnostics(&read_warnings);
        let options = Options {
            only: common.only,
            fix: split_ids(&program, &common.fix),
            without: split_ids(&program, &common.without),
            engine: common.engine,
            limit: common.limit,
            timeout: common.timeout,
            depth: common.depth,
        };
        if let Some(id) = options.unknown_name(&program) {
            return Err(unknown_id(&program.kb, &id));
        }
        Ok(Self {
            program,
            read_warnings,
            typed_goal: common.goal,
            options,
            draw_options,
            wants_json: common.json,
            budget,
            spinner,
        })
    }

    /// The text of the goal that the user gave, or else of the files' own.
    pub fn goal_text(&self) -> Option<&str> {
        self.typed_goal.as_deref().or(self.program.kb.default_goal.as_deref())
    }

    pub fn goal(&self) -> Result<Goal, Failure> {
        let kb = &self.program.kb;
        if self.goal_text().is_none()
            && let Some(query) = kb.unsupported_with(&Head::Query)
        {
            return Err(query.error.clone().into());
        }
        if self.typed_goal.is_none() {
            warn_of_other_queries(kb);
        }
        match self.goal_text() {
            Some(text) => read_goal(kb, &Source::new("--goal", text)).map_err(Failure::Input),
            None if kb.foreign().is_some() => Err(Failure::usage("there is no goal", "pass --goal 'p(a)'")),
            None => Err(Failure::usage(
                "there is no goal",
                "pass --goal 'p(a)', or add a line `?- p(a).` to a file",
            )),
        }
    }

    pub fn switches(&self) -> SwitchReport {
        SwitchReport::new(&self.program, &self.options)
    }

    /// Nothing is derived until a goal is asked.
    pub fn session(&self, edges: EdgesNeeded) -> Session {
        let mut session = Session::new(self.program.clone());
        // What survives a switch is worked out over all the edges.
        let edges = if self.options.without.is_empty() { edges } else { EdgesNeeded::All };
        session.max_edge_bytes = match edges {
            EdgesNeeded::None => 0,
            EdgesNeeded::Traced => self.budget.memory() / MEMORY_PER_EDGE_BYTE,
            EdgesNeeded::All => usize::MAX,
        };
        session
    }

    /// The last of the work of a command that traces no goal. It prints any warning.
    pub fn check_consistency(&mut self) -> Consistency {
        let consistency =
            self.session(EdgesNeeded::None).consistency(&self.options, QUICK_CHECK, &mut self.budget);
        self.spinner.end();
        messages::consistency(consistency);
        consistency
    }

    /// Traces the goal, and prints any warnings.
    pub fn ask(&mut self, edges: EdgesNeeded) -> Result<GoalState, Failure> {
        let goal = self.goal()?;
        let state = self.session(edges).ask(&goal, &self.options, &mut self.budget);
        self.spinner.clear();
        messages::reasoner_warnings(state.kb(), &warnings(&state));
        Ok(state)
    }
}

/// Splits each value at its commas, unless the whole of it names a statement.
fn split_ids(program: &Program, values: &[String]) -> Vec<String> {
    let mut ids = Vec::new();
    for value in values {
        let value = nfc(value).into_owned();
        if value.contains(',') && named(program, slice::from_ref(&value))[0].is_some() {
            ids.push(value);
        } else {
            ids.extend(value.split(',').map(str::trim).filter(|id| !id.is_empty()).map(String::from));
        }
    }
    ids
}

fn unknown_id(kb: &KnowledgeBase, id: &str) -> Failure {
    let hint = match nearest(id, kb.statements.ids().map(|statement| kb.id(statement))) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => "an id is a statement's label, or else f1, f2, … for facts and r1, r2, … for rules".into(),
    };
    Failure::usage(format!("no statement has the id `{id}`"), hint)
}

fn warn_of_other_queries(kb: &KnowledgeBase) {
    let Some([first, others @ ..]) = kb.foreign().map(|foreign| &foreign.queries[..]) else { return };
    if others.is_empty() {
        return;
    }
    let names: Vec<_> = others
        .iter()
        .take(MAX_QUERIES_NAMED)
        .map(|query| format!("`{}`", query.label.as_ref().unwrap_or(&query.text)))
        .collect();
    let goal = kb.default_goal.as_ref().unwrap_or(&first.text);
    messages::warning(&Notice::new(
        format!("the files have several queries, and this answers `{goal}`"),
        format!("pass another as --goal: {}", listed(&names, others.len())),
    ));
}
