//! Writes a statement's weight, as in `0.9 :: link(a, b).`, into the text of its file.

use leptos::prelude::*;

use super::app::AppState;
use super::editor::{TextEdit, utf16_len};
use super::fields::*;
use crate::base::Id;
use crate::kb::StatementId;
use crate::worker::client::Activity;

impl AppState {
    /// Gives a statement this weight, or none if it is empty.
    pub fn set_weight(self, statement: StatementId, weight: &str) {
        // The statements' offsets fit the text only while it answers the latest question.
        if *self.results.activity().read_untracked() != Activity::Answered {
            return;
        }
        let program_info = self.results.program_info().read_untracked();
        let index = statement.index();
        let Some(&[start, end]) = program_info.spans.get(index) else { return };
        let file = program_info.files.iter().position(|file| file.statements.contains(&index)).unwrap_or(0);
        let prefix = if weight.is_empty() { String::new() } else { format!("{weight} :: ") };

        // A statement without a label is named by its text, which is about to change.
        let old_name = program_info.text(statement);
        let new_name = prefix.clone() + strip_weight(old_name);
        self.update_document(|document| {
            let lists =
                [&mut document.without, &mut document.fix, &mut document.chosen, &mut document.preview];
            for name in lists.into_iter().flatten().filter(|name| *name == old_name) {
                name.clone_from(&new_name);
            }
        });

        // This is read from the file, since the worker gives an OWL axiom in another syntax than it is written in.
        let source = utf16_slice(self.document.read_untracked().text(file), start, end);
        let weighted = strip_label(&source);
        let edit = TextEdit {
            from: end - utf16_len(weighted),
            to: end - utf16_len(strip_weight(weighted)),
            text: prefix,
        };
        self.editor.open_file().set_if_changed(file);
        self.editor.requested_edit().set(Some(edit));
    }
}

fn utf16_slice(text: &str, start: u32, end: u32) -> String {
    let units: Vec<_> = text.encode_utf16().take(end as usize).skip(start as usize).collect();
    String::from_utf16_lossy(&units)
}

fn strip_label(statement: &str) -> &str {
    match statement.split_once(']') {
        Some((_, rest)) if statement.starts_with('[') => rest.trim_start(),
        _ => statement,
    }
}

fn strip_weight(statement: &str) -> &str {
    let starts_with_number =
        statement.starts_with(|first: char| first.is_ascii_digit() || "-−".contains(first));
    match statement.split_once("::") {
        Some((_, rest)) if starts_with_number => rest.trim_start(),
        _ => statement,
    }
}
