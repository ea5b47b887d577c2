//! The page's reasoner: turns requests into a stream of answers, in short turns, so that it can be
//! interrupted. It knows nothing of browsers; `entry.rs` carries its messages.

pub(crate) mod client;
#[cfg(feature = "worker")]
mod entry;
mod exercise;
mod files;
mod list;
mod opening;
mod outline;
mod packed;
mod panels;
pub(crate) mod protocol;
pub(crate) mod sheet;
mod shown;
mod stages;
mod study;
#[cfg(test)]
mod tests;

#[cfg(feature = "worker")]
pub use entry::start;

use std::rc::Rc;
use std::time::Duration;

use opening::{Opening, Preview};
use protocol::{Answer, Look, Question, Report, Request, Run};
use shown::Shown;
use web_time::Instant;

use crate::backend::{Options, Session, load};
use crate::base::{Budget, Progress};
use crate::document::Attachment;
use crate::kb::{Diagnostic, Goal, Source};
use crate::parse::{ReadError, read_goal};
use crate::program::Program;
use crate::render::drawing::Scope;
use crate::render::export::Format;

/// The search runs this long before the desk looks at its messages again.
const TURN: Duration = Duration::from_millis(25);
const BETWEEN_REPORTS: Duration = Duration::from_millis(150);

pub(crate) struct Desk {
    send: Rc<dyn Fn(Answer)>,
    run: Run,
    question: Option<Question>,
    chosen: Vec<String>,
    look: Look,
    exports: Vec<(Format, Option<Scope>)>,
    stop: bool,
    /// The last question without errors.
    shown: Option<(Question, Shown)>,
    /// When the next report of a running search is due. `None` is at once.
    due: Option<Instant>,
}

impl Desk {
    pub fn new(send: impl Fn(Answer) + 'static) -> Self {
        let (chosen, exports) = (Vec::new(), Vec::new());
        Self {
            send: Rc::new(send),
            run: 0,
            question: None,
            chosen,
            look: Look::default(),
            exports,
            stop: false,
            shown: None,
            due: None,
        }
    }

    /// Only takes note, so that of several requests of one kind the last alone is worked on.
    pub fn receive(&mut self, request: Request) {
        self.due = None;
        match request {
            Request::Ask(run, question) => {
                (self.run, self.question, self.stop) = (run, Some(question), false)
            }
            Request::Choose(names) => self.chosen = names,
            Request::Look(look) => self.look = look,
            Request::Stop => self.stop = true,
            Request::Open(files) => (self.send)(Answer::Opened(files::open(files, &mut self.budget()))),
            Request::Export(format, scope) => self.exports.push((format, scope)),
        }
    }

    /// Takes one turn, and says whether there is more to do.
    pub fn work(&mut self) -> bool {
        if let Some(question) = self.question.take() {
            (self.send)(Answer::Busy(self.run, Progress::default()));
            self.ask(question);
        }
        let (mut is_searching, for_study) = (false, self.budget());
        if let Some((_, shown)) = &mut self.shown {
            if std::mem::take(&mut self.stop) {
                shown.inquiry.stop(crate::base::StopReason::Cancelled);
            }
            is_searching = shown.search(TURN);
            if !is_searching || self.due.is_none_or(|due| Instant::now() >= due) {
                // The list goes first, because laying out the graph can take longer than all else.
                (self.send)(Answer::Report(self.run, Box::new(shown.list(&self.chosen, &self.look))));
                let view: Report = shown.view(&self.look, for_study.within(self.look.study.time()));
                (self.send)(Answer::Report(self.run, Box::new(view)));
                self.due = Some(Instant::now() + BETWEEN_REPORTS);
            }
            for (format, scope) in self.exports.drain(..) {
                (self.send)(Answer::File(shown.export(format, scope, &self.look)));
            }
        }
        if !is_searching {
            (self.send)(Answer::Idle);
        }
        is_searching
    }

    /// A budget whose only limit is memory, and which shows the page that the worker is alive.
    fn budget(&self) -> Budget {
        let (send, run, mut last) = (Rc::clone(&self.send), self.run, Instant::now());
        Budget::new(None).watched(move |progress| {
            if last.elapsed() > BETWEEN_REPORTS {
                last = Instant::now();
                send(Answer::Busy(run, progress));
            }
            true
        })
    }

    fn ask(&mut self, question: Question) {
        let Question { files, goal, only, fix, without, preview, depth } = question.clone();
        let options = Options { only, fix, without, depth, ..Options::default() };
        let mut budget = self.budget();
        let sources = || files.iter().map(Attachment::source).collect::<Vec<_>>();
        let known = self
            .shown
            .as_ref()
            .filter(|(known, _)| known.files == files)
            .map(|(_, shown)| &shown.reasoner.program);
        let (fresh, goal) = match known {
            Some(program) => (None, goal_in(program, &goal)),
            None => match load(sources(), &mut budget) {
                Ok((program, warnings)) => {
                    let goal = goal_in(&program, &goal);
                    (Some((program, warnings)), goal)
                }
                Err(ReadError::Invalid(errors)) => {
                    let languages = crate::parse::detect_languages(&sources());
                    return self.refuse(outline::marks(&files, &errors), Vec::new(), languages);
                }
                Err(ReadError::Stopped(end)) => {
                    let error = Diagnostic::error(
                        &Source::new("", ""),
                        Default::default(),
                        format!("reading stopped because {}", crate::base::Outcome::from(end).reason()),
                        "the command line can take more",
                    );
                    return self.refuse(outline::marks(&files, &[error]), Vec::new(), Vec::new());
                }
            },
        };
        let goal = match goal {
            Ok(goal) => goal,
            Err(errors) => return self.refuse(Vec::new(), outline::marks(&Vec::new(), &errors), Vec::new()),
        };
        // The old graph is let go before a new one is built.
        let kept = self.shown.take().filter(|_| fresh.is_none());
        let (session, layouts, outline, repairs) = match (kept, fresh) {
            (Some((last, Shown { reasoner: session, layouts, repairs, .. })), _) => {
                let is_same = Question { preview: preview.clone(), ..last } == question;
                // An ontology has a graph of its own for each goal.
                let layouts = if session.program.kb.ontology().is_some() && !is_same {
                    Default::default()
                } else {
                    layouts
                };
                (session, layouts, None, repairs.filter(|_| is_same))
            }
            (None, fresh) => {
                let (program, warnings) = fresh.unwrap_or_default();
                let outline = outline::outline(&files, &program, warnings);
                (Session::new(program), Default::default(), Some(outline), None)
            }
        };
        let preview = Preview {
            names: &preview,
            study: &self.look.study,
            repairs,
            budget: self.budget().within(self.look.study.time()),
        };
        let mut opening = Opening::new(session, &files, goal, &options, preview, &mut budget);
        opening.report.outline = outline;
        self.shown = Some((question, Shown::new(opening, layouts, budget)));
    }

    fn refuse(
        &mut self,
        program: Vec<protocol::Mark>,
        goal: Vec<protocol::Mark>,
        languages: Vec<crate::kb::Language>,
    ) {
        self.stop = true;
        (self.send)(Answer::Invalid { run: self.run, program, goal, languages });
    }
}

/// The goal that was typed, or else the program's own.
fn goal_in(program: &Program, typed: &str) -> Result<Option<Goal>, Vec<Diagnostic>> {
    let text = Some(typed).filter(|typed| !typed.trim().is_empty()).or(program.kb.default_goal.as_deref());
    text.map(|text| read_goal(&program.kb, &Source::new("goal", text))).transpose()
}
