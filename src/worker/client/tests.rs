//! Plays events to the client, and compares its commands, each written as a few words.

use super::machine::{Client, MAX_LOADING_TICKS, MAX_SILENT_TICKS};
use super::messages::{
    Activity, Command, Event, Export, FileKind, Input, Obstacle, Pace, Timer, WorkerFailure,
};
use crate::base::{Completeness, Progress};
use crate::render::export::Format;
use crate::worker::protocol::{GoalInfo, Report, Request, Response, RunId, SearchStatus};
use crate::worker::topic_panel::TopicPanel;

fn describe(command: &Command) -> String {
    match command {
        Command::StartWorker => "start worker".into(),
        Command::TerminateWorker => "terminate worker".into(),
        Command::Post(Request::Ask(run, question)) => format!("ask {run} {}", question.goal),
        Command::Post(Request::Choose(_)) => "choose".into(),
        Command::Post(Request::View(_)) => "view".into(),
        Command::Post(Request::Stop) => "stop".into(),
        Command::Post(Request::Export(format, _)) => format!("export {}", format.extension()),
        Command::Post(Request::Open(_)) => "open".into(),
        Command::SetTimer(timer, _) => format!("{timer:?}"),
        Command::ShowActivity(Activity::Working(_)) => "working".into(),
        Command::ShowActivity(Activity::Answered) => "answered".into(),
        Command::ShowActivity(Activity::Invalid { .. }) => "invalid".into(),
        Command::ShowActivity(Activity::Halted) => "halted".into(),
        Command::ShowActivity(Activity::Crashed) => "crashed".into(),
        Command::ShowActivity(Activity::NoWorker(obstacle)) => format!("{obstacle:?}"),
        Command::ShowReport(report) => {
            match report.search_status.as_ref().and_then(|search_status| search_status.end) {
                Some(end) => format!("report {:?}", end.outcome()),
                None => "report".into(),
            }
        }
        Command::ShowCancelled => "cancelled".into(),
        Command::ShowTopicState { is_pending: true } => "topic pending".into(),
        Command::ShowTopicState { is_pending: false } => "topic ready".into(),
        Command::ShowIncident(incident) => format!("{incident:?}"),
        Command::Download(export, text) => format!("download {} {text}", export.file_name()),
    }
}

#[track_caller]
fn expect(client: &mut Client, event: Event, commands: &str) {
    assert_eq!(client.step(event).iter().map(describe).collect::<Vec<_>>().join(", "), commands);
}

fn input(goal: &str) -> Box<Input> {
    let mut input = Box::<Input>::default();
    input.question.goal = goal.into();
    input
}

fn ask(goal: &str) -> Event {
    Event::Input(input(goal), Pace::Immediate)
}

fn type_goal(goal: &str) -> Event {
    Event::Input(input(goal), Pace::Debounced)
}

fn death() -> Event {
    Event::WorkerFailed(WorkerFailure::Died)
}

fn not_started(obstacle: Obstacle) -> Event {
    Event::WorkerFailed(WorkerFailure::NotStarted(obstacle))
}

fn idle() -> Event {
    Event::Response(Response::Idle)
}

fn busy(run: RunId) -> Event {
    Event::Response(Response::Busy(run, Progress::default()))
}

fn invalid(run: RunId) -> Event {
    Event::Response(Response::Invalid { run, program: Vec::new(), goal: Vec::new(), languages: Vec::new() })
}

fn first_report(run: RunId) -> Event {
    let report = Report { goal_info: Some(GoalInfo::default()), ..Report::default() };
    Event::Response(Response::Report(run, Box::new(report)))
}

fn topic_report(run: RunId) -> Event {
    let report = Report { topic_panel: Some(TopicPanel::default()), ..Report::default() };
    Event::Response(Response::Report(run, Box::new(report)))
}

fn status_report(run: RunId, end: Option<Completeness>) -> Event {
    let report =
        Report { search_status: Some(SearchStatus { end, ..SearchStatus::default() }), ..Report::default() };
    Event::Response(Response::Report(run, Box::new(report)))
}

fn export(stem: &'static str, kind: FileKind) -> Event {
    Event::Export(Export { stem, kind, scope: None })
}

fn file(text: &str) -> Event {
    Event::Response(Response::File(Ok(text.into())))
}

/// A client whose worker is loading, with run 1, on the goal `a`, queued.
fn loading() -> Client {
    let mut client = Client::default();
    expect(&mut client, ask("a"), "working, start worker");
    client
}

/// A client whose worker has begun run 1, and has no results.
fn chasing() -> Client {
    let mut client = loading();
    expect(&mut client, idle(), "choose, view, ask 1 a");
    expect(&mut client, busy(1), "working");
    client
}

/// A client whose worker has results for run 1, and searches on.
fn searching() -> Client {
    let mut client = chasing();
    expect(&mut client, first_report(1), "topic pending, report, answered");
    expect(&mut client, topic_report(1), "topic ready, report");
    client
}

/// A client whose worker has finished run 1.
fn finished() -> Client {
    let mut client = searching();
    expect(&mut client, idle(), "");
    client
}

#[test]
fn a_loading_worker_gets_only_the_latest_question() {
    let mut client = loading();
    expect(&mut client, type_goal("b"), "working, Debounce(2)");
    expect(&mut client, Event::Timeout(Timer::Debounce(2)), "");
    expect(&mut client, idle(), "choose, view, ask 2 b");
    expect(&mut client, idle(), "");
}

#[test]
fn typing_is_sent_after_the_last_key() {
    let mut client = finished();
    expect(&mut client, type_goal("b"), "working, Debounce(2)");
    expect(&mut client, type_goal("bc"), "working, Debounce(3)");
    expect(&mut client, Event::Timeout(Timer::Debounce(2)), "");
    expect(&mut client, Event::Timeout(Timer::Debounce(3)), "choose, view, ask 3 bc");
}

#[test]
fn only_what_has_changed_is_posted() {
    let mut client = finished();
    let mut changed = input("a");
    expect(&mut client, Event::Input(changed.clone(), Pace::Immediate), "");
    changed.chosen = vec!["f1".into()];
    expect(&mut client, Event::Input(changed.clone(), Pace::Immediate), "choose");
    changed.view_options.first_row = 8;
    expect(&mut client, Event::Input(changed, Pace::Immediate), "view");
}

#[test]
fn a_new_question_cancels_a_search_by_message() {
    let mut client = searching();
    expect(&mut client, ask("b"), "working, choose, view, ask 2 b, Acknowledgement(2)");
    expect(&mut client, busy(2), "working");
    expect(&mut client, Event::Timeout(Timer::Acknowledgement(2)), "");
}

#[test]
fn a_worker_that_is_deaf_to_a_new_question_is_replaced() {
    let mut client = chasing();
    expect(&mut client, ask("b"), "working, choose, view, ask 2 b, Acknowledgement(2)");
    expect(&mut client, ask("c"), "working, choose, view, ask 3 c, Acknowledgement(3)");
    expect(&mut client, busy(1), "");
    expect(&mut client, Event::Timeout(Timer::Acknowledgement(2)), "");
    expect(&mut client, Event::Timeout(Timer::Acknowledgement(3)), "start worker");
    expect(&mut client, idle(), "choose, view, ask 3 c");
}

#[test]
fn late_answers_do_not_answer_the_latest_question() {
    let mut client = chasing();
    client.step(ask("b"));
    expect(&mut client, invalid(1), "");
    expect(&mut client, first_report(1), "topic pending, report");
    expect(&mut client, busy(2), "working");
    expect(&mut client, invalid(2), "invalid");
    expect(&mut client, busy(2), "");
}

#[test]
fn stop_keeps_the_worker_and_its_results_once_there_are_some() {
    let mut client = searching();
    expect(&mut client, Event::Stop, "stop, cancelled");
    expect(&mut client, status_report(1, None), "report Cancelled");
    expect(&mut client, status_report(1, Some(Completeness::COMPLETE)), "report Complete");
    expect(&mut client, idle(), "");
    expect(&mut client, Event::Rerun, "working, choose, view, ask 2 a");
    expect(&mut client, status_report(2, None), "report");
}

#[test]
fn a_worker_that_does_not_heed_stop_is_replaced_and_not_asked_again() {
    let mut client = searching();
    expect(&mut client, Event::Stop, "stop, cancelled");
    for _ in 0..MAX_SILENT_TICKS {
        expect(&mut client, Event::Tick, "");
    }
    expect(&mut client, Event::Tick, "start worker, halted");
    expect(&mut client, idle(), "");
}

#[test]
fn stop_replaces_a_worker_that_has_no_results() {
    let mut client = chasing();
    expect(&mut client, Event::Stop, "start worker, halted");
    expect(&mut client, idle(), "");
    expect(&mut client, Event::Rerun, "working, choose, view, ask 2 a");
}

#[test]
fn a_stopped_question_is_never_sent() {
    let mut client = loading();
    expect(&mut client, Event::Stop, "start worker, halted");
    expect(&mut client, idle(), "");
    client.step(type_goal("b"));
    expect(&mut client, Event::Stop, "start worker, halted");
    expect(&mut client, idle(), "");
    expect(&mut client, Event::Timeout(Timer::Debounce(2)), "");
}

#[test]
fn a_question_is_retried_after_one_death_but_not_after_two() {
    let mut client = chasing();
    expect(&mut client, death(), "start worker, Restarted, working");
    expect(&mut client, idle(), "choose, view, ask 2 a");
    expect(&mut client, death(), "terminate worker, crashed");
    for _ in 0..=MAX_LOADING_TICKS {
        expect(&mut client, Event::Tick, "");
    }
    expect(&mut client, ask("b"), "working, start worker");
    expect(&mut client, death(), "start worker, Restarted, working");
}

#[test]
fn a_silent_worker_is_taken_for_dead() {
    for (mut client, max_ticks) in [(chasing(), MAX_SILENT_TICKS), (loading(), MAX_LOADING_TICKS)] {
        for _ in 0..max_ticks {
            expect(&mut client, Event::Tick, "");
        }
        expect(&mut client, Event::Tick, "start worker, Restarted, working");
    }
}

#[test]
fn a_worker_that_reports_or_is_idle_is_not_taken_for_dead() {
    let mut client = searching();
    for _ in 0..2 * MAX_SILENT_TICKS {
        expect(&mut client, Event::Tick, "");
        client.step(status_report(1, None));
    }
    client.step(idle());
    for _ in 0..2 * MAX_LOADING_TICKS {
        expect(&mut client, Event::Tick, "");
    }
}

#[test]
fn leaving_a_topic_that_was_given_extra_time_replaces_the_worker_only_while_it_is_at_work() {
    let patient = || {
        let mut input = input("a");
        input.view_options.topic.is_patient = true;
        Event::Input(input, Pace::Immediate)
    };
    let mut client = finished();
    expect(&mut client, patient(), "topic pending, view");
    expect(&mut client, topic_report(1), "topic ready, report");
    expect(&mut client, ask("a"), "topic pending, view");
    expect(&mut client, patient(), "topic pending, view");
    expect(&mut client, ask("a"), "topic pending, start worker, working");
    expect(&mut client, idle(), "choose, view, ask 2 a");
}

#[test]
fn files_are_matched_with_exports_in_order() {
    let mut client = finished();
    expect(&mut client, export("trace", FileKind::Text(Format::Gcnf)), "export gcnf");
    expect(&mut client, export("graph", FileKind::Png), "export svg");
    expect(
        &mut client,
        Event::Response(Response::File(Err("too large".into()))),
        r#"ExportRefused("too large")"#,
    );
    expect(&mut client, file("<svg>"), "download graph.png <svg>");
}

#[test]
fn an_export_waits_for_the_worker_to_listen_and_follows_the_question() {
    let mut client = loading();
    expect(&mut client, export("graph", FileKind::Text(Format::Dot)), "");
    expect(&mut client, idle(), "choose, view, ask 1 a, export dot");
    expect(&mut client, file("digraph"), "download graph.dot digraph");
}

#[test]
fn an_export_lost_in_a_restart_is_reported_and_gives_its_name_to_no_other_file() {
    let mut client = finished();
    client.step(export("graph", FileKind::Png));
    client.step(ask("b"));
    expect(&mut client, Event::Timeout(Timer::Acknowledgement(2)), "start worker, ExportLost");
    expect(&mut client, idle(), "choose, view, ask 2 b");
    client.step(export("proof", FileKind::Text(Format::Dot)));
    expect(&mut client, file("digraph"), "download proof.dot digraph");
}

#[test]
fn an_export_is_given_up_with_a_worker_that_cannot_load() {
    let mut client = loading();
    client.step(export("graph", FileKind::Png));
    expect(&mut client, death(), "start worker, Restarted, working");
    expect(&mut client, death(), "terminate worker, ExportLost, crashed");
    client.step(Event::Rerun);
    expect(&mut client, idle(), "choose, view, ask 3 a");
}

#[test]
fn where_no_worker_can_start_that_is_said_at_once_and_only_the_user_tries_again() {
    for obstacle in [Obstacle::Forbidden, Obstacle::Outdated] {
        let mut client = loading();
        expect(&mut client, not_started(obstacle), &format!("terminate worker, {obstacle:?}"));
        expect(&mut client, type_goal("b"), &format!("{obstacle:?}"));
        expect(&mut client, Event::Stop, "");
        for _ in 0..=MAX_LOADING_TICKS {
            expect(&mut client, Event::Tick, "");
        }
        expect(&mut client, Event::Rerun, "working, start worker");
        expect(&mut client, idle(), "choose, view, ask 3 b");
    }
}

#[test]
fn a_failed_download_is_tried_again_with_the_next_question() {
    let mut client = loading();
    client.step(export("graph", FileKind::Png));
    expect(&mut client, not_started(Obstacle::Unreachable), "terminate worker, ExportLost, Unreachable");
    expect(&mut client, Event::Tick, "");
    expect(&mut client, ask("b"), "working, start worker");
    expect(&mut client, idle(), "choose, view, ask 2 b");
}
