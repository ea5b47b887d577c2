//! Edits documents as the page does, with the real worker as their reader.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use super::splice::utf16_len;
use super::{Direction, EditSession, Keystroke, Switch, TextChange, TextEdit};
use crate::document::{Attachment, Document, Link, encode, example};
use crate::kb::StatementId;
use crate::worker::Worker;
use crate::worker::protocol::{ProgramInfo, Question, Request, Response};

const ROADS: &str = "road(a, b). road(b, d). road(a, c). road(c, d).
route(X, Y) :- road(X, Y).
route(X, Z) :- route(X, Y), road(Y, Z).
?- route(a, d).
";

#[derive(Default)]
struct Page {
    document: Document,
    session: EditSession,
}

/// What a worker makes of a question without errors.
struct Reading {
    program: ProgramInfo,
    off: Vec<StatementId>,
}

impl Page {
    fn open(mut document: Document) -> Self {
        let mut session = EditSession::default();
        session.open(&mut document, &Document::default());
        let mut page = Self { document, session };
        page.read();
        page
    }

    fn with_program(program: &str) -> Self {
        Self::open(Document { program: program.into(), ..Document::default() })
    }

    fn ask(&self) -> Option<Reading> {
        let reading = Rc::new(RefCell::new(None));
        let sink = Rc::clone(&reading);
        let mut worker = Worker::new(move |response| {
            if let Response::Report(_, report) = response
                && let (Some(program), Some(goal_info)) = (report.program_info, report.goal_info)
            {
                sink.replace(Some(Reading { program, off: goal_info.without }));
            }
        });
        let revision = self.session.outline().revision();
        worker.receive(Request::Ask(1, Question { revision, ..Question::of(&self.document) }));
        worker.take_turn();
        reading.take()
    }

    /// Checks that the worker and the page have the same statements off.
    fn read(&mut self) {
        if let Some(Reading { program, off }) = self.ask() {
            self.session.receive(&mut self.document, Arc::new(program));
            assert_eq!(self.session.switches(&self.document).off, off);
            assert_eq!(self.document.anchors, []);
        }
    }

    /// The first statement, as last read, whose text contains this.
    fn statement(&self, part: &str) -> Option<StatementId> {
        let program = self.session.outline().program()?;
        program.statements().find(|&statement| program.text(statement).contains(part))
    }

    fn switch_off(&mut self, part: &str) {
        let statement = self.statement(part).unwrap();
        self.session.toggle(&mut self.document, statement, Switch::Off);
    }

    /// The texts of the statements that are off, once the files are read.
    fn off(&mut self) -> Vec<String> {
        self.read();
        let program = self.session.outline().current_program().expect("the text has no error");
        self.session.switches(&self.document).off.into_iter().map(|off| program.text(off).into()).collect()
    }

    /// Replaces the first occurrence of `old` in the program.
    fn replace(&mut self, old: &str, new: &str) {
        let start = self.document.program.find(old).unwrap();
        self.replace_bytes(start, start + old.len(), new, Keystroke::None);
    }

    fn replace_bytes(&mut self, start: usize, end: usize, new: &str, keystroke: Keystroke) {
        let old = &self.document.program;
        let edit = TextEdit { from: utf16_len(&old[..start]), to: utf16_len(&old[..end]), text: new.into() };
        let change = TextChange { file: 0, text: edit.apply(old), splices: vec![edit.splice()], keystroke };
        self.session.change_text(&mut self.document, change);
    }

    fn paste_over(&mut self, text: &str) {
        self.replace_bytes(0, self.document.program.len(), text, Keystroke::None);
    }

    fn undo(&mut self) {
        self.session.go(&mut self.document, Direction::Undo);
    }
}

#[test]
fn another_program_takes_nothing_over_from_the_one_before_and_undo_brings_all_back() {
    let lawn = Document { depth: Some(3), goal: "wet(lawn)".into(), ..example("lawn").unwrap() };
    let mut page = Page::open(lawn);
    page.switch_off("rain.");
    let before = page.document.clone();
    page.paste_over(ROADS);
    assert_eq!(page.off(), [""; 0]);
    assert_eq!(page.document, Document { program: ROADS.into(), ..Document::default() });
    page.undo();
    page.read();
    assert_eq!(page.document, before);
}

#[test]
fn a_label_alone_does_not_carry_a_switch_into_a_pasted_text() {
    let mut page = Page::with_program("[f1] rain. [f2] snow. wet :- rain.");
    page.switch_off("rain.");
    page.paste_over("[f1] hail. [f2] snow. wet :- rain.");
    assert_eq!(page.off(), [""; 0]);
}

#[test]
fn a_title_and_a_goal_that_were_typed_for_the_new_program_stay() {
    let mut page = Page::open(example("lawn").unwrap());
    page.document.title = "Roads".into();
    page.document.goal = "route(a, c)".into();
    page.paste_over("");
    page.read();
    page.paste_over(ROADS);
    assert_eq!(
        [&page.document.title, &page.document.notes, &page.document.goal],
        ["Roads", "", "route(a, c)"]
    );
}

#[test]
fn a_new_version_of_the_program_keeps_its_title_and_its_switches() {
    let mut page =
        Page::open(Document { program: ROADS.into(), title: "Roads".into(), ..Document::default() });
    page.switch_off("road(a, c)");
    page.paste_over(&format!("road(x, y).\n{}", ROADS.replace(", ", ",")));
    assert_eq!(page.off(), ["road(a,c)."]);
    assert_eq!(page.document.title, "Roads");
}

#[test]
fn a_switch_that_a_link_sets_by_id_stays_with_its_statement() {
    let mut page =
        Page::open(Document { program: ROADS.into(), without: vec!["f1".into()], ..Document::default() });
    page.replace_bytes(0, 0, "first. ", Keystroke::None);
    assert_eq!(page.off(), ["road(a, b)."]);
}

#[test]
fn a_switch_moves_with_a_statement_that_is_cut_and_pasted() {
    let mut page = Page::with_program(ROADS);
    page.switch_off("road(a, b)");
    page.replace("road(a, b). ", "");
    assert_eq!(page.off(), [""; 0]);
    page.replace("?-", "road(a, b). ?-");
    assert_eq!(page.off(), ["road(a, b)."]);
}

#[test]
fn a_switch_stays_put_when_every_key_of_a_statement_before_it_is_read() {
    let mut page = Page::with_program(ROADS);
    page.switch_off("road(a, b)");
    for (offset, key) in "road(oslo, rome).\n".char_indices() {
        page.replace_bytes(offset, offset, &key.to_string(), Keystroke::Further);
        page.read();
    }
    assert_eq!(page.off(), ["road(a, b)."]);
}

#[test]
fn a_switch_stays_with_the_original_when_a_copy_above_it_is_changed() {
    let mut page = Page::with_program("p(1).");
    page.switch_off("p(1)");
    page.replace_bytes(0, 0, "p(1). ", Keystroke::None);
    assert_eq!(page.off(), ["p(1)."]);
    page.replace("1", "2");
    assert_eq!(page.off(), ["p(1)."]);
}

#[test]
fn a_switch_outlasts_a_moment_in_which_its_statement_is_a_repeat_or_a_comment() {
    let mut page = Page::with_program("p(1).\np(12).");
    page.switch_off("p(12)");
    page.replace("2", "");
    assert_eq!(page.off(), [""; 0]);
    page.replace_bytes(9, 9, "3", Keystroke::First);
    assert_eq!(page.off(), ["p(13)."]);
    page.replace_bytes(6, 6, "% ", Keystroke::None);
    assert_eq!(page.off(), [""; 0]);
    page.replace("% ", "");
    assert_eq!(page.off(), ["p(13)."]);
}

#[test]
fn undoing_a_paste_forgets_what_was_read_of_the_pasted_program() {
    let mut page = Page::with_program(ROADS);
    page.paste_over("rain. wet :- rain.");
    page.read();
    page.undo();
    assert!(page.session.outline().program().is_none());
}

#[test]
fn a_file_replaces_its_namesake_even_if_the_program_is_empty() {
    let file = |text: &str| Attachment { name: "a.dl".into(), text: text.into(), ..Attachment::default() };
    let mut document = Document { files: vec![file("old.")], ..Document::default() };
    document.attach(file("new."));
    assert_eq!(document, Document { files: vec![file("new.")], ..Document::default() });
}

#[test]
fn deleting_a_statement_does_not_switch_off_its_twin() {
    let mut page = Page::with_program("[a] rain. [b] rain.");
    page.switch_off("rain");
    page.replace("[a] rain. ", "");
    assert_eq!(page.off(), [""; 0]);
}

#[test]
fn a_link_that_is_made_while_an_edited_statement_has_an_error_keeps_its_switch() {
    let mut page = Page::with_program(ROADS);
    page.switch_off("road(a, c)");
    page.replace("a, c)", "a, (");
    let link = encode(&page.document);
    for link in [link.as_str(), include_str!("../../tests/frozen/link-v1-anchors.txt").trim()] {
        let mut other = Page::open(Link::decode(link).unwrap().document.unwrap());
        other.replace("a, (", "a, e)");
        assert_eq!(other.off(), ["road(a, e)."]);
    }
}

#[test]
fn a_file_that_is_replaced_keeps_the_switches_of_its_rows_and_comes_back_on_undo() {
    let table =
        |text: &str| Attachment { name: "road.csv".into(), text: text.into(), ..Attachment::default() };
    let mut page = Page::open(Document { files: vec![table("a,b\nb,c\nc,d\n")], ..Document::default() });
    page.switch_off("b, c");
    page.switch_off("c, d");
    let before = page.document.clone();
    page.session.change(&mut page.document, |document| document.attach(table("x,y\nz,y\nb,c\n")));
    assert_eq!(page.off(), ["road(b, c)."]);
    page.session.change(&mut page.document, |document| document.files.clear());
    assert_eq!(page.off(), [""; 0]);
    page.undo();
    page.undo();
    page.read();
    assert_eq!(page.document, before);
}

#[test]
fn a_run_of_keys_is_one_step_and_undo_leaves_the_goal_alone() {
    let mut page = Page::with_program(ROADS);
    page.switch_off("road(a, b)");
    page.replace_bytes(0, 0, "p", Keystroke::First);
    page.replace_bytes(1, 1, ".", Keystroke::Further);
    page.document.goal = "p".into();
    page.undo();
    assert_eq!((page.off(), &*page.document.program), (vec!["road(a, b).".into()], ROADS));
    page.undo();
    assert_eq!((page.off(), page.document.goal.as_str()), (Vec::new(), "p"));
}

/// A fact `p<number>_(<argument>).`, whose number no edit changes.
#[derive(Clone)]
struct Line {
    number: usize,
    is_labelled: bool,
    weight: String,
    argument: &'static str,
    is_off: bool,
}

impl Line {
    fn predicate(&self) -> String {
        format!("p{}_", self.number)
    }

    fn text(&self) -> String {
        let label = if self.is_labelled { format!("[f{}] ", self.number) } else { String::new() };
        let weight = if self.weight.is_empty() { String::new() } else { format!("{} :: ", self.weight) };
        format!("{label}{weight}{}({}).\n", self.predicate(), self.argument)
    }
}

/// The last makes an error.
const ARGUMENTS: [&str; 5] = ["a", " a", "\"😀é\"", "b, c", "("];

fn text_of(lines: &[Line]) -> String {
    lines.iter().map(Line::text).collect()
}

/// Makes one random change to both, and says whether it did.
fn change_at_random(
    page: &mut Page,
    lines: &mut Vec<Line>,
    number: usize,
    random: &mut fastrand::Rng,
) -> bool {
    let index = random.usize(..lines.len());
    let (start, line) = (text_of(&lines[..index]).len(), lines[index].clone());
    // The page offers a statement's controls only if it has been read, and not pasted over since.
    let is_placed = |statement: &StatementId| page.session.outline().anchor(*statement).is_some();
    let statement = page.statement(&line.predicate()).filter(is_placed);
    // A switch is lost if its statement is edited within a pasted text before that has been read even once.
    let is_editable = !line.is_off || page.document.anchors.iter().all(|anchor| !anchor.is_overwritten);
    match (random.u8(..7), statement) {
        (0, _) => {
            let new = Line {
                number,
                is_labelled: random.bool(),
                weight: String::new(),
                argument: "a",
                is_off: false,
            };
            page.replace_bytes(start, start, &new.text(), Keystroke::First);
            lines.insert(index, new);
        }
        (1, _) if lines.len() > 2 => {
            page.replace_bytes(start, start + line.text().len(), "", Keystroke::None);
            lines.remove(index);
        }
        (2, Some(_)) if is_editable => {
            let argument = ARGUMENTS[random.usize(..ARGUMENTS.len())];
            if argument == line.argument {
                return false;
            }
            let end = start + line.text().len() - ").\n".len();
            page.replace_bytes(end - line.argument.len(), end, argument, Keystroke::First);
            lines[index].argument = argument;
        }
        (3 | 4, Some(statement)) => {
            page.session.toggle(&mut page.document, statement, Switch::Off);
            lines[index].is_off ^= true;
        }
        (5, Some(statement)) if is_editable => {
            lines[index].weight =
                if line.weight.is_empty() || random.bool() { format!("0.{number}") } else { String::new() };
            page.session.set_weight(&mut page.document, statement, &lines[index].weight);
        }
        (6, _) if lines.iter().all(|line| line.argument != "(") => {
            lines.rotate_left(1);
            page.paste_over(&text_of(lines));
        }
        _ => return false,
    }
    true
}

#[test]
fn switches_stay_on_their_statements_through_random_edits_undos_and_late_readings() {
    for seed in crate::oracle::seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        let line = |number| Line {
            number,
            is_labelled: number % 2 == 0,
            weight: String::new(),
            argument: "a",
            is_off: false,
        };
        let mut lines: Vec<_> = (1..=4).map(line).collect();
        let mut page = Page::with_program(&text_of(&lines));
        let (mut past, mut future) = (Vec::new(), Vec::new());
        let mut on_its_way: Option<Reading> = None;
        for step in 5..45 {
            match random.u8(..10) {
                0 => on_its_way = page.ask(),
                1 => {
                    if let Some(reading) = on_its_way.take() {
                        page.session.receive(&mut page.document, Arc::new(reading.program));
                    }
                }
                2 | 3 => {
                    on_its_way = None;
                    page.read();
                }
                kind @ (4 | 5) => {
                    let (direction, from, to) = match kind {
                        4 => (Direction::Undo, &mut past, &mut future),
                        _ => (Direction::Redo, &mut future, &mut past),
                    };
                    assert_eq!(page.session.can_go(direction), !from.is_empty(), "seed {seed}, step {step}");
                    if let Some(restored) = from.pop() {
                        to.push(std::mem::replace(&mut lines, restored));
                        page.session.go(&mut page.document, direction);
                    }
                }
                _ => {
                    let before = lines.clone();
                    if change_at_random(&mut page, &mut lines, step, &mut random) {
                        past.push(before);
                        future.clear();
                    }
                }
            }
            assert_eq!(*page.document.program, text_of(&lines), "seed {seed}, step {step}");
            if let Some(Reading { program, off }) = page.ask() {
                let found: BTreeSet<_> =
                    off.into_iter().map(|off| program.lines[crate::base::Id::index(off)]).collect();
                let expected =
                    (1..).zip(&lines).filter(|(_, line)| line.is_off).map(|(number, _)| number).collect();
                assert_eq!(found, expected, "seed {seed}, step {step}: {:?}", page.document);
            }
        }
    }
}
