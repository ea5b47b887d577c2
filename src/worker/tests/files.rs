//! Documents of several files, and what the worker says of them.

use std::cell::RefCell;
use std::rc::Rc;

use crate::document::{Attachment, Document};
use crate::kb::Language;
use crate::worker::protocol::{EditorDiagnostic, Question, Request, Response};
use crate::worker::server::Worker;
use crate::worker::topic_panel::{Button, Part};

/// Each file is a name and a text. One that is called `textbook.dl` is in that format.
pub fn document(files: &[(&str, &str)], goal: &str) -> Document {
    let attachment = |&(name, text): &(&str, &str)| Attachment {
        name: name.into(),
        text: text.to_owned().into(),
        ..Attachment::default()
    };
    let (name, text) = files[0];
    Document {
        name: name.into(),
        program: text.into(),
        format: (name == "textbook.dl").then_some(Language::Textbook),
        files: files[1..].iter().map(attachment).collect(),
        goal: goal.into(),
        ..Document::default()
    }
}

/// The errors in the files and in the goal, or else the warnings.
pub fn problems(document: &Document) -> Vec<EditorDiagnostic> {
    let found = Rc::new(RefCell::new(Vec::new()));
    let sink = Rc::clone(&found);
    let mut worker = Worker::new(move |response| match response {
        Response::Invalid { program, goal, .. } => sink.borrow_mut().extend([program, goal].concat()),
        Response::Report(_, report) => {
            sink.borrow_mut().extend(report.program_info.iter().flat_map(|info| info.warnings.clone()))
        }
        _ => {}
    });
    worker.receive(Request::Ask(1, Question::of(document)));
    while worker.take_turn() {}
    found.take()
}

/// The parts, and all the parts inside them.
pub fn all_parts(parts: &[Part]) -> Vec<Part> {
    let with_inner = |part: &Part| match part {
        Part::Group(_, inner) | Part::Button(Button { parts: inner, .. }) => {
            [vec![part.clone()], all_parts(inner)].concat()
        }
        _ => vec![part.clone()],
    };
    parts.iter().flat_map(with_inner).collect()
}
