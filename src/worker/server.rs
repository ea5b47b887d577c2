//! Turns requests into a stream of responses. It works in short turns, so that it can be interrupted.

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use super::diagnostics::locate;
use super::files::{open_files, reading_stopped};
use super::open_question::{OpenQuestion, Start};
use super::presenter::time_limit;
use super::program_info::program_info;
use super::protocol::{EditorDiagnostic, Question, Request, Response, RunId, ViewOptions};
use crate::backend::load;
use crate::base::{Budget, Progress};
use crate::document::Attachment;
use crate::kb::{Diagnostic, Goal, Language, Source};
use crate::parse::{ReadError, detect_languages, read_goal};
use crate::program::Program;
use crate::render::drawing::Scope;
use crate::render::export::Format;

/// The search runs this long before the worker looks at its messages again.
const TURN: Duration = Duration::from_millis(25);
const REPORT_INTERVAL: Duration = Duration::from_millis(150);

pub(crate) struct Worker {
    send: Rc<dyn Fn(Response)>,
    run: RunId,
    /// The statements of the explanation to show, by name.
    chosen: Vec<String>,
    view_options: ViewOptions,
    pending: Pending,
    /// The last question without errors.
    open: Option<OpenQuestion>,
    /// When the next report of a running search is due. `None` is at once.
    report_due: Option<Instant>,
}

/// What has been requested and not yet done.
#[derive(Default)]
struct Pending {
    question: Option<Question>,
    stop: bool,
    exports: Vec<Export>,
}

struct Export {
    format: Format,
    scope: Option<Scope>,
}

/// The errors in a question.
#[derive(Default)]
struct Errors {
    program: Vec<EditorDiagnostic>,
    goal: Vec<EditorDiagnostic>,
    languages: Vec<Language>,
}

impl Worker {
    pub fn new(send: impl Fn(Response) + 'static) -> Self {
        Self {
            send: Rc::new(send),
            run: 0,
            chosen: Vec::new(),
            view_options: ViewOptions::default(),
            pending: Pending::default(),
            open: None,
            report_due: None,
        }
    }

    /// It opens files at once. Of all else it only takes note, so that a request can replace an earlier one.
    pub fn receive(&mut self, request: Request) {
        self.report_due = None;
        match request {
            Request::Ask(run, question) => {
                self.run = run;
                self.pending.question = Some(question);
                self.pending.stop = false;
            }
            Request::Choose(names) => self.chosen = names,
            Request::View(view_options) => self.view_options = view_options,
            Request::Stop => self.pending.stop = true,
            Request::Open(files) => (self.send)(Response::Opened(open_files(files, &mut self.budget()))),
            Request::Export(format, scope) => self.pending.exports.push(Export { format, scope }),
        }
    }

    /// Does a short piece of work, and says whether there is more to do.
    pub fn take_turn(&mut self) -> bool {
        if let Some(question) = self.pending.question.take() {
            (self.send)(Response::Busy(self.run, Progress::default()));
            if let Err(Errors { program, goal, languages }) = self.open_question(question) {
                self.pending.stop = true;
                (self.send)(Response::Invalid { run: self.run, program, goal, languages });
            }
        }
        let is_searching = self.search_and_report();
        if !is_searching {
            (self.send)(Response::Idle);
        }
        is_searching
    }

    /// Says whether the search goes on.
    fn search_and_report(&mut self) -> bool {
        let topic_budget = self.budget();
        let Some(open) = &mut self.open else { return false };
        if std::mem::take(&mut self.pending.stop) {
            open.cancel_search();
        }
        let is_searching = open.search_for(TURN);
        if !is_searching || self.report_due.is_none_or(|due| Instant::now() >= due) {
            // The list goes first, because laying out the graph can take longer than all else.
            let list = open.report_list(&self.chosen, &self.view_options);
            (self.send)(Response::Report(self.run, Box::new(list)));
            let view = open
                .report_view(&self.view_options, topic_budget.within(time_limit(&self.view_options.topic)));
            (self.send)(Response::Report(self.run, Box::new(view)));
            self.report_due = Some(Instant::now() + REPORT_INTERVAL);
        }
        for Export { format, scope } in self.pending.exports.drain(..) {
            let topic_budget = Budget::new(Some(time_limit(&self.view_options.topic)));
            (self.send)(Response::File(open.export(format, scope, &self.view_options, topic_budget)));
        }
        is_searching
    }

    /// A budget whose only limit is memory, and which shows the page that the worker is alive.
    fn budget(&self) -> Budget {
        let send = Rc::clone(&self.send);
        let run = self.run;
        let mut last_sent = Instant::now();
        Budget::new(None).watched(move |progress| {
            if last_sent.elapsed() > REPORT_INTERVAL {
                last_sent = Instant::now();
                send(Response::Busy(run, progress));
            }
        })
    }

    /// Replaces the open question, unless the new one has errors. Files that have not changed are not read again.
    fn open_question(&mut self, question: Question) -> Result<(), Errors> {
        let mut budget = self.budget();
        // Either way, the old question's graph is let go before a new one is built.
        let start = if let Some(open) = &self.open
            && open.has_files(&question.files)
        {
            let goal = parse_goal(open.program(), &question)?;
            self.open.take().expect("it was just read").into_start(&question, goal)
        } else {
            let (program, warnings) = read_files(&question, &mut budget)?;
            let goal = parse_goal(&program, &question)?;
            self.open = None;
            let program_info = program_info(&question.files, &program, warnings);
            Start::new(program, program_info, goal)
        };
        self.open = Some(OpenQuestion::new(question, start, budget));
        Ok(())
    }
}

/// The program, with its warnings.
fn read_files(question: &Question, budget: &mut Budget) -> Result<(Program, Vec<Diagnostic>), Errors> {
    let sources = || question.files.iter().map(Attachment::source).collect::<Vec<_>>();
    load(sources(), budget).map_err(|error| match error {
        ReadError::Invalid(errors) => Errors {
            program: locate(&question.files, &errors),
            languages: detect_languages(&sources()),
            ..Errors::default()
        },
        ReadError::Stopped(reason) => {
            let hint = "the command line can take more";
            let error =
                Diagnostic::error(&Source::new("", ""), Default::default(), reading_stopped(reason), hint);
            Errors { program: locate(&question.files, &[error]), ..Errors::default() }
        }
    })
}

/// The goal that was typed, or else the program's default goal, if it has one.
fn parse_goal(program: &Program, question: &Question) -> Result<Option<Goal>, Errors> {
    let typed = question.goal.as_str();
    let text = if typed.trim().is_empty() { program.kb.default_goal.as_deref() } else { Some(typed) };
    let goal = text.map(|text| read_goal(&program.kb, &Source::new("goal", text))).transpose();
    goal.map_err(|errors| match errors.iter().any(|error| error.is_unsupported) {
        // These are about statements that the goal depends on.
        true => Errors {
            program: locate(&question.files, &errors)
                .into_iter()
                .map(|error| EditorDiagnostic { is_error_for_goal: true, ..error })
                .collect(),
            languages: detect_languages(&question.files.iter().map(Attachment::source).collect::<Vec<_>>()),
            ..Errors::default()
        },
        false => Errors { goal: locate(&[], &errors), ..Errors::default() },
    })
}
