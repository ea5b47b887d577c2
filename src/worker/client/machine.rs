//! The client's states and transitions: it sends questions, cancels stale work, and replaces a worker that dies.
//!
//! The search yields every few milliseconds, so a message can stop it. The chase and the layout do not yield, so the
//! only way to cancel them is to terminate the worker and start another.
//!
//! Invariants: nothing is posted to a worker before it has said that it listens, since such a message would be lost;
//! and `posted_exports` lists, in order, the files that the current worker still owes.

use std::collections::VecDeque;
use std::mem;
use std::time::Duration;

use super::messages::{
    Activity, Command, Event, Export, Incident, Input, Obstacle, Pace, Timer, WorkerFailure,
};
use crate::base::{Progress, StopReason};
use crate::worker::protocol::{Report, Request, Response, RunId};

/// The interval at which the client expects [`Event::Tick`]. The watchdog counts ticks and does not read a clock, so
/// that the time for which a computer sleeps is not held against the worker.
pub(crate) const TICK: Duration = Duration::from_secs(1);
/// A busy worker that is silent for longer is taken for dead. A browser can end a worker without an event.
pub(super) const MAX_SILENT_TICKS: u32 = 10;
/// The same for a worker that is loading, which takes long over a slow line.
pub(super) const MAX_LOADING_TICKS: u32 = 60;
/// A pause in typing this long sends the question.
const DEBOUNCE_DELAY: Duration = Duration::from_millis(140);
/// A busy worker that has not begun a new run after this long is replaced.
const ACKNOWLEDGEMENT_DELAY: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Default, PartialEq)]
enum WorkerState {
    /// There is no worker. The next question starts one.
    #[default]
    Absent,
    /// None could be started, and the next would fare no better. Only the user's request to run again tries one.
    Unavailable(Obstacle),
    /// It has been started, and does not listen yet.
    Loading {
        silent_ticks: u32,
    },
    Idle,
    Busy {
        silent_ticks: u32,
    },
}

/// How far the latest question has got.
#[derive(Clone, Copy, Default, PartialEq)]
enum RunState {
    /// No question has been asked yet.
    #[default]
    Unasked,
    /// It waits for a pause in typing.
    Debouncing,
    /// It waits for the worker to listen.
    Queued,
    /// It has been posted, and the worker has not yet acknowledged it.
    Posted,
    /// The worker is on it, and has no results yet.
    Begun,
    Answered,
    /// The user stopped the search after its first results.
    Cancelled,
    /// It ended without results: it has errors, was stopped, killed two workers, or found none.
    Abandoned,
}

/// The state of the page's conversation with its worker.
#[derive(Default)]
pub(crate) struct Client {
    input: Input,
    worker: WorkerState,
    /// The number of the latest run. Each asking of a question is a new run.
    run: RunId,
    run_state: RunState,
    /// Whether the latest run repeats one on which a worker died.
    is_retry: bool,
    /// Whether the worker owes a panel for the open topic.
    is_topic_pending: bool,
    /// Exports that wait for the worker to listen.
    queued_exports: Vec<Export>,
    posted_exports: VecDeque<Export>,
    /// The commands of the current step.
    commands: Vec<Command>,
}

impl Client {
    /// Makes one transition, and returns what is to be done. It has no other effect.
    pub fn step(&mut self, event: Event) -> Vec<Command> {
        match event {
            Event::Input(input, pace) => self.change_input(*input, pace),
            Event::Renamed(question) => self.input.question = *question,
            Event::Rerun => self.rerun(),
            Event::Stop => self.stop_run(),
            Event::Export(export) => {
                self.queued_exports.push(export);
                self.post_exports();
            }
            Event::Response(response) => self.receive_response(response),
            Event::WorkerFailed(WorkerFailure::Died) => self.recover_from_death(),
            Event::WorkerFailed(WorkerFailure::NotStarted(obstacle)) => self.do_without_worker(obstacle),
            Event::Timeout(timer) => self.handle_timeout(timer),
            Event::Tick => self.count_silence(),
        }
        mem::take(&mut self.commands)
    }

    fn change_input(&mut self, input: Input, pace: Pace) {
        let previous = mem::replace(&mut self.input, input);
        let is_first = self.run_state == RunState::Unasked;
        let is_new_question = is_first || self.input.question != previous.question;

        if !is_first && self.input.view_options.topic != previous.view_options.topic {
            // Work on a topic that has been given extra time does not yield.
            let is_stuck = previous.view_options.topic.is_patient && self.is_topic_pending;
            self.set_topic_pending();
            if is_stuck {
                self.replace_worker();
                return self.start_run(Pace::Immediate);
            }
        }
        if is_new_question {
            self.start_run(pace);
            if pace == Pace::Immediate {
                return;
            }
        }
        if self.input.chosen != previous.chosen {
            self.post(Request::Choose(self.input.chosen.clone()));
        }
        if self.input.view_options != previous.view_options {
            self.post(Request::View(self.input.view_options.clone()));
        }
    }

    fn set_topic_pending(&mut self) {
        self.is_topic_pending = true;
        self.commands.push(Command::ShowTopicState { is_pending: true });
    }

    fn rerun(&mut self) {
        if let WorkerState::Unavailable(_) = self.worker {
            self.worker = WorkerState::Absent;
        }
        self.start_run(Pace::Immediate);
    }

    /// Asks the current question, in place of any earlier run.
    fn start_run(&mut self, pace: Pace) {
        self.run += 1;
        self.is_retry = false;
        if let WorkerState::Unavailable(obstacle) = self.worker {
            return self.abandon_run(Activity::NoWorker(obstacle));
        }
        self.commands.push(Command::ShowActivity(Activity::Working(Progress::default())));
        if self.worker == WorkerState::Absent {
            self.replace_worker();
        }
        match pace {
            Pace::Immediate => self.post_question(),
            Pace::Debounced => {
                self.run_state = RunState::Debouncing;
                self.commands.push(Command::SetTimer(Timer::Debounce(self.run), DEBOUNCE_DELAY));
            }
        }
    }

    /// Posts the whole input, or queues it until the worker listens.
    fn post_question(&mut self) {
        if !self.is_listening() {
            self.run_state = RunState::Queued;
            return;
        }
        let was_busy = self.worker != WorkerState::Idle;
        let Input { question, chosen, view_options } = self.input.clone();
        self.post(Request::Choose(chosen));
        self.post(Request::View(view_options));
        self.post(Request::Ask(self.run, question));
        self.run_state = RunState::Posted;
        if was_busy {
            self.commands.push(Command::SetTimer(Timer::Acknowledgement(self.run), ACKNOWLEDGEMENT_DELAY));
        }
    }

    fn post_exports(&mut self) {
        if self.is_listening() {
            for export in mem::take(&mut self.queued_exports) {
                self.post(export.request());
                self.posted_exports.push_back(export);
            }
        }
    }

    /// Posts a request if the worker listens. One that does not gets the whole input with its first question.
    fn post(&mut self, request: Request) {
        if self.worker == WorkerState::Idle {
            self.worker = WorkerState::Busy { silent_ticks: 0 };
        }
        if self.is_listening() {
            self.commands.push(Command::Post(request));
        }
    }

    fn is_listening(&self) -> bool {
        matches!(self.worker, WorkerState::Idle | WorkerState::Busy { .. })
    }

    fn stop_run(&mut self) {
        match self.run_state {
            RunState::Answered => {
                self.run_state = RunState::Cancelled;
                self.post(Request::Stop);
                self.commands.push(Command::ShowCancelled);
            }
            RunState::Debouncing | RunState::Queued | RunState::Posted | RunState::Begun => {
                self.replace_worker();
                self.abandon_run(Activity::Halted);
            }
            RunState::Unasked | RunState::Cancelled | RunState::Abandoned => {}
        }
    }

    fn abandon_run(&mut self, activity: Activity) {
        self.run_state = RunState::Abandoned;
        self.commands.push(Command::ShowActivity(activity));
    }

    fn handle_timeout(&mut self, timer: Timer) {
        match (timer, self.run_state) {
            (Timer::Debounce(run), RunState::Debouncing) if run == self.run => self.post_question(),
            (Timer::Acknowledgement(run), RunState::Posted) if run == self.run => {
                self.replace_worker();
                self.run_state = RunState::Queued;
            }
            _ => {}
        }
    }

    fn receive_response(&mut self, response: Response) {
        if let WorkerState::Busy { silent_ticks } = &mut self.worker {
            *silent_ticks = 0;
        }
        match response {
            Response::Idle => {
                self.worker = WorkerState::Idle;
                if self.run_state == RunState::Queued {
                    self.post_question();
                }
                self.post_exports();
            }
            Response::Busy(run, progress) => {
                self.worker = WorkerState::Busy { silent_ticks: 0 };
                if run == self.run && matches!(self.run_state, RunState::Posted | RunState::Begun) {
                    self.run_state = RunState::Begun;
                    self.commands.push(Command::ShowActivity(Activity::Working(progress)));
                }
            }
            Response::Invalid { run, program, goal, languages } if run == self.run => {
                self.abandon_run(Activity::Invalid { program, goal, languages });
            }
            Response::Invalid { .. } | Response::Opened(_) => {}
            Response::Report(run, report) => self.receive_report(run, report),
            Response::File(result) => match (self.posted_exports.pop_front(), result) {
                (Some(export), Ok(text)) => self.commands.push(Command::Download(export, text)),
                (_, Err(reason)) => {
                    self.commands.push(Command::ShowIncident(Incident::ExportRefused(reason)))
                }
                (None, Ok(_)) => {}
            },
        }
    }

    /// A report holds only what has changed since the one before it, so one of an earlier run is shown too.
    fn receive_report(&mut self, run: RunId, mut report: Box<Report>) {
        if self.run_state == RunState::Cancelled
            && let Some(search_status) = &mut report.search_status
        {
            search_status.end.get_or_insert(StopReason::Cancelled.into());
        }
        let is_first_of_its_run = report.goal_info.is_some();
        if is_first_of_its_run || report.topic_panel.is_some() {
            self.is_topic_pending = report.topic_panel.is_none();
            self.commands.push(Command::ShowTopicState { is_pending: self.is_topic_pending });
        }
        self.commands.push(Command::ShowReport(report));
        if is_first_of_its_run && run == self.run {
            self.run_state = RunState::Answered;
            self.commands.push(Command::ShowActivity(Activity::Answered));
        }
    }

    fn count_silence(&mut self) {
        let (silent_ticks, max_ticks) = match &mut self.worker {
            WorkerState::Loading { silent_ticks } => (silent_ticks, MAX_LOADING_TICKS),
            WorkerState::Busy { silent_ticks } => (silent_ticks, MAX_SILENT_TICKS),
            WorkerState::Absent | WorkerState::Unavailable(_) | WorkerState::Idle => return,
        };
        *silent_ticks += 1;
        if *silent_ticks > max_ticks {
            self.recover_from_death();
        }
    }

    /// Tries the question once more. A second death ends that, so a worker that cannot load is not started in a loop.
    /// A question that the user has stopped is not tried again.
    fn recover_from_death(&mut self) {
        if self.run_state == RunState::Cancelled {
            self.replace_worker();
            self.abandon_run(Activity::Halted);
        } else if self.is_retry {
            self.give_up_worker();
            self.abandon_run(Activity::Crashed);
        } else {
            self.replace_worker();
            self.commands.push(Command::ShowIncident(Incident::Restarted));
            self.start_run(Pace::Immediate);
            self.is_retry = true;
        }
    }

    /// A download may succeed later, so after one that failed, the next question tries again.
    fn do_without_worker(&mut self, obstacle: Obstacle) {
        self.give_up_worker();
        if obstacle != Obstacle::Unreachable {
            self.worker = WorkerState::Unavailable(obstacle);
        }
        self.abandon_run(Activity::NoWorker(obstacle));
    }

    fn give_up_worker(&mut self) {
        self.worker = WorkerState::Absent;
        self.is_topic_pending = false;
        self.commands.push(Command::TerminateWorker);
        self.posted_exports.extend(self.queued_exports.drain(..));
        self.drop_posted_exports();
    }

    fn replace_worker(&mut self) {
        self.worker = WorkerState::Loading { silent_ticks: 0 };
        self.commands.push(Command::StartWorker);
        self.drop_posted_exports();
    }

    /// They are not asked for again: the question may have changed, or the export may be what killed the worker.
    fn drop_posted_exports(&mut self) {
        if !self.posted_exports.is_empty() {
            self.posted_exports.clear();
            self.commands.push(Command::ShowIncident(Incident::ExportLost));
        }
    }
}
