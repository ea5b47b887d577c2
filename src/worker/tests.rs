//! Runs the gallery, the lessons and the stored formats through the worker, as the page does.

mod additions;
mod depth;
mod exercises;
mod facts_as_goals;
mod files;
mod layouts;
mod offers;
mod problems;
mod scopes;
mod switches;

use std::cell::{Ref, RefCell};
use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use super::protocol::{
    Attempt, Panel, Question, Report, Request, Response, TopicOptions, Verdict, ViewOptions,
};
use super::server::Worker;
use super::topic_panel::{Button, GroupKind, Part};
use crate::backend::{Only, Order};
use crate::base::{Completeness, Id};
use crate::document::{
    Attachment, Document, Draft, EXAMPLES, Lesson, Link, Shade, Topic, View, example, lesson_index,
};
use crate::kb::{Language, Source, StatementId};
use crate::render::contrast::Digest;
use crate::render::drawing::{Emphasis, Scope};
use crate::service::{PathOrder, SemiringKind};

const VIEWS: [View; 9] = [
    View::Graph,
    View::Proof,
    View::Sentences,
    View::Table,
    View::Facts,
    View::Chase,
    View::Trace,
    View::Clauses,
    View::Search,
];

/// A worker, with the latest of each part that it has reported.
struct Screen {
    worker: Worker,
    latest: Rc<RefCell<Report>>,
    /// The last export.
    file: Rc<RefCell<String>>,
}

impl Screen {
    fn open(document: &Document) -> Self {
        let latest = Rc::new(RefCell::new(Report::default()));
        let sink = Rc::clone(&latest);
        let file = Rc::new(RefCell::new(String::new()));
        let file_sink = Rc::clone(&file);
        let worker = Worker::new(move |response| match response {
            Response::Report(_, new) => {
                let old = sink.take();
                sink.replace(Report {
                    program_info: new.program_info.or(old.program_info),
                    goal_info: new.goal_info.or(old.goal_info),
                    search_status: new.search_status.or(old.search_status),
                    rows: new.rows.or(old.rows),
                    chosen: new.chosen.or(old.chosen),
                    graph: new.graph.or(old.graph),
                    panel: new.panel.or(old.panel),
                    topic_panel: new.topic_panel.or(old.topic_panel),
                });
            }
            Response::Invalid { program, goal, .. } => panic!("{program:?} {goal:?}"),
            Response::File(text) => drop(file_sink.replace(text.unwrap())),
            _ => {}
        });
        let mut screen = Self { worker, latest, file };
        screen.send(Request::Choose(document.chosen.clone()));
        screen
            .send(Request::View(ViewOptions { topic: TopicOptions::of(document), ..ViewOptions::default() }));
        screen.send(Request::Ask(1, Question::of(document)));
        screen
    }

    fn send(&mut self, request: Request) -> Ref<'_, Report> {
        self.worker.receive(request);
        while self.worker.take_turn() {}
        self.latest.borrow()
    }

    fn explanations(&self) -> BTreeSet<BTreeSet<String>> {
        let Report {
            program_info: Some(program_info),
            rows: Some(rows),
            search_status: Some(search_status),
            ..
        } = &*self.latest.borrow()
        else {
            panic!("no report")
        };
        assert_eq!(
            (search_status.end, search_status.capped()),
            (Some(Completeness::COMPLETE), rows.rows.len())
        );
        rows.rows
            .iter()
            .map(|row| row.statements.iter().copied().map(|id| program_info.id(id).to_owned()).collect())
            .collect()
    }

    /// The topic panel's words, with a space between its parts.
    fn topic_panel(&self) -> String {
        fn words(part: &Part, id: &dyn Fn(StatementId) -> String) -> String {
            match part {
                Part::Sentence(sentence) | Part::Justification(sentence) => sentence.to_string(),
                Part::Label(_, text)
                | Part::Heading(text)
                | Part::Fact(text)
                | Part::Field { value: text, .. } => text.clone(),
                Part::Digest(Digest { distinctive, shared, .. }) => distinctive
                    .iter()
                    .chain(shared)
                    .map(|&statement| id(statement))
                    .collect::<Vec<_>>()
                    .join(" "),
                Part::Shared { statements, .. } => {
                    statements.iter().map(|&statement| id(statement)).collect::<Vec<_>>().join(" ")
                }
                Part::Weight(statement)
                | Part::Statement(statement)
                | Part::Variable { statement, power: 1 } => id(*statement),
                Part::Variable { statement, power } => format!("{}^{power}", id(*statement)),
                Part::Group(_, parts) | Part::Button(Button { parts, .. }) => {
                    parts.iter().map(|part| words(part, id)).collect::<Vec<_>>().join(" ")
                }
            }
        }
        let Report { program_info: Some(program_info), topic_panel: Some(topic_panel), .. } =
            &*self.latest.borrow()
        else {
            panic!("no topic panel")
        };
        words(&Part::Group(GroupKind::Plain, topic_panel.parts.clone()), &|id| program_info.id(id).to_owned())
    }

    fn judge(&mut self, picked: &[usize]) -> Verdict {
        let attempt =
            Attempt { picked: picked.iter().copied().map(StatementId::new).collect(), is_handed_in: true };
        let report =
            self.send(Request::View(ViewOptions { attempt: Some(attempt), ..ViewOptions::default() }));
        assert!(report.rows.as_ref().unwrap().rows.is_empty(), "the answers are not sent");
        let Some(Panel::Verdict(verdict)) = &report.panel else { panic!("no verdict") };
        verdict.clone()
    }
}

#[test]
fn every_example_is_explained_without_warnings_in_every_view() {
    for &(name, _) in EXAMPLES {
        let mut screen = Screen::open(&example(name).unwrap());
        assert!(
            !screen.explanations().is_empty() || screen.topic_panel().contains("The list is complete"),
            "{name}"
        );
        assert_eq!(screen.latest.borrow().program_info.as_ref().unwrap().warnings, [], "{name}");
        for (view, position) in
            VIEWS.into_iter().flat_map(|view| [0, 1, 2, 3, 1000].map(|position| (view, position)))
        {
            let report = screen.send(Request::View(ViewOptions { view, position, ..ViewOptions::default() }));
            assert_eq!(report.panel == Some(Panel::Nothing), view == View::Graph, "{name} {view:?}");
        }
        for topic in <Topic as clap::ValueEnum>::value_variants().iter().copied().skip(1) {
            screen.send(Request::View(ViewOptions {
                topic: TopicOptions { topic, is_patient: true, ..TopicOptions::default() },
                ..ViewOptions::default()
            }));
            assert!(
                !screen.topic_panel().is_empty()
                    && !screen.topic_panel().contains("stopped because the time"),
                "{name} {topic:?}"
            );
        }
    }
    assert_eq!(std::fs::read_dir("www/examples").unwrap().count(), EXAMPLES.len());
}

#[test]
fn every_lesson_step_shows_what_it_expects() {
    let folder = Path::new("www/lessons");
    let index = lesson_index(&std::fs::read_to_string(folder.join("index.txt")).unwrap());
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), index.len() + 1, "every lesson is in the index");
    for (name, title) in index {
        let lesson =
            Lesson::read(&std::fs::read_to_string(folder.join(format!("{name}.md"))).unwrap()).unwrap();
        assert_eq!(lesson.title, title);
        for step in lesson.steps {
            let screen = Screen::open(&step.document);
            let (found, case) = (screen.explanations(), format!("{name}: {}", step.title));
            for words in &step.says {
                assert!(
                    screen.topic_panel().contains(words),
                    "{case}: no {words} in {}",
                    screen.topic_panel()
                );
            }
            let expect = step.expect.unwrap_or_else(|| panic!("{case} has no `expect`")).replace("none", "0");
            let set = |text: &str| {
                text.trim_end_matches([' ', '}']).split(',').map(|id| id.trim().to_owned()).collect()
            };
            match expect.parse::<usize>() {
                Ok(count) => assert_eq!(found.len(), count, "{case}"),
                Err(_) => assert_eq!(found, expect.split('{').skip(1).map(set).collect(), "{case}"),
            }
        }
    }
}

#[test]
fn a_bad_lesson_names_its_line() {
    assert_eq!(Lesson::read("# A\n## B\n- gaol: p\n"), Err("line 3: there is no setting `gaol`".into()));
    assert!(Lesson::read("# A\n```\np.\n").unwrap_err().starts_with("line 2"));
}

#[test]
fn the_graph_has_three_levels() {
    let screen = Screen::open(&example("figure-3").unwrap());
    let report = screen.latest.borrow();
    let nodes = &report.graph.as_ref().unwrap().drawing.nodes;
    let emphasis = |label| nodes.iter().find(|node| node.text == label).unwrap().emphasis;
    assert_eq!(
        ["t(a, a)", "t(a, b)", "v(c, c)"].map(emphasis),
        [Emphasis::Chosen, Emphasis::Traced, Emphasis::Whole]
    );
}

#[test]
fn an_exercise_tells_too_little_from_too_much() {
    let mut screen = Screen::open(&example("figure-1").unwrap());
    let stuck = [
        "`r3` would give `manager(alice)`, but it needs `ceo(alice)`.",
        "Nothing that you picked gives `ceo(alice)`.",
    ];
    assert_eq!(screen.judge(&[0, 3]), Verdict::NotEnough(stuck.map(String::from).into()));
    assert_eq!(
        screen.judge(&[0, 1, 2]),
        Verdict::Spare { count: 1, sentences: vec!["The goal still follows without `r2`.".into()] }
    );
    assert_eq!(screen.judge(&[0, 2, 3]), Verdict::Right);
}

#[test]
fn a_family_too_large_to_list_is_paged_by_size() {
    let ways: String = (0..100)
        .map(|stop| format!("way({stop}, {0}). way({stop}, by{stop}). way(by{stop}, {0}).", stop + 1))
        .collect();
    let program = format!("at(0). at(Y) :- at(X), way(X, Y). ?- at(100). {ways}");
    let mut screen = Screen::open(&Document { program: program.into(), ..Document::default() });
    let report =
        screen.send(Request::View(ViewOptions { list_start: "101".into(), ..ViewOptions::default() }));
    let (search_status, rows) = (report.search_status.as_ref().unwrap(), report.rows.as_ref().unwrap());
    assert_eq!(search_status.count, (1u128 << 100).to_string());
    assert_eq!(
        (search_status.histogram[0].min_size, search_status.histogram.last().unwrap().max_size),
        (102, 202)
    );
    // One takes no detour, and a hundred take one.
    assert_eq!(
        [0, 1].map(|index| (rows.rows[index].number.as_str(), rows.rows[index].statements.len())),
        [("101", 103), ("102", 104)]
    );
    assert_eq!(rows.shared, [0, 1].map(StatementId::new));
}

#[test]
fn a_switch_stays_with_its_statement_when_ids_move() {
    let program = "new. a. b. goal :- a. goal :- b. ?- goal.".into();
    let screen = Screen::open(&Document { program, without: vec!["a.".into()], ..Document::default() });
    assert_eq!(screen.explanations(), [["f3", "r2"].map(String::from).into()].into());
}

#[test]
fn stored_links_and_drafts_of_version_1_open_whole() {
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    let whole = Document {
        program: "[f1] a. b. c. d(\"Zoë\").\ngoal :- a. goal :- b. goal :- c, d(_).\n".into(),
        goal: "goal".into(),
        title: "A title".into(),
        notes: "Some <notes>".into(),
        chosen: names(&["c."]),
        without: names(&["b."]),
        fix: names(&["d(\"Zoë\")."]),
        only: Some(Only::Facts),
        view: View::Table,
        scope: Some(Scope::Trace),
        exercise: true,
        ..Document::default()
    };
    let open = |link: &str| Link::decode(link.trim()).unwrap().document.unwrap();
    let least = Document { program: whole.program.clone(), goal: whole.goal.clone(), ..Document::default() };
    assert_eq!(open(include_str!("../../tests/frozen/link-v1-least.txt")), least);
    assert_eq!(open(include_str!("../../tests/frozen/link-v1.txt")), whole);
    assert_eq!(Draft::decode(include_str!("../../tests/frozen/draft-v1.json")).unwrap().document, whole);
    let with_topics = Document {
        topic: Topic::Repairs,
        semiring: Some(SemiringKind::Trio),
        monomial: "f1·r1^2".into(),
        order: Order::Size,
        shade: Shade::Share,
        preview: names(&["f1"]),
        abducible: names(&["a", "d"]),
        depth: Some(7),
        ..least
    };
    assert_eq!(open(include_str!("../../tests/frozen/link-v1-topics.txt")), with_topics);
    assert_eq!(Screen::open(&whole).latest.borrow().chosen.clone().unwrap(), [StatementId::new(2)]);
}

#[test]
fn stored_links_drafts_and_files_of_version_2_open_whole() {
    let file = |name: &str, text: &str| Attachment {
        name: name.into(),
        text: text.to_owned().into(),
        ..Attachment::default()
    };
    let table =
        Attachment { format: Some(Language::Csv), header: Some(true), ..file("rain.dat", "town\noslo\n") };
    let whole = Document {
        program: "0.5::wet(X) :- rain(X).\n".into(),
        goal: "wet(oslo)".into(),
        class: ":Cat".into(),
        negative: true,
        paths: PathOrder::Facts,
        name: "rain.txt".into(),
        format: Some(Language::Problog),
        files: vec![table, file("more.dl", "rain(\"Zoë\").\n")],
        ..Document::default()
    };
    let draft = include_str!("../../tests/frozen/draft-v2.json");
    assert_eq!(
        Link::decode(include_str!("../../tests/frozen/link-v2.txt").trim()).unwrap().document.unwrap(),
        whole
    );
    assert_eq!(Draft::decode(draft).unwrap().document, whole);
    assert_eq!(Draft::in_file(&Source::new("rain.wherefore", draft)).unwrap().unwrap(), whole);
    assert_eq!(Screen::open(&whole).explanations(), [["f1", "r1"].map(String::from).into()].into());
}
