//! Reads guided lessons. `docs/teaching.md` describes the file format.
//!
//! A lesson looks like Markdown, but is read line by line and not as CommonMark. Its prose is full of `_`, `*`, `<` and
//! `[…]` from rules, all of which stay text, and a step's prose may follow its settings without a blank line.

use super::model::{Document, SettingError};
use super::shared_text::SharedText;

const FENCE: &str = "```";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lesson {
    pub title: String,
    /// At least one.
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LessonStep {
    pub title: String,
    pub text: String,
    /// What the page shows at this step.
    pub document: Document,
    /// The explanations that the step claims there are. Only tests read it.
    pub expect: Option<String>,
    /// Words that the step's topic must show. Only tests read them.
    pub says: Vec<String>,
}

impl Lesson {
    /// The error is a message with a line number.
    pub fn read(text: &str) -> Result<Self, String> {
        let mut lesson = Self::default();
        // A program holds for every step until the next program.
        let mut program = SharedText::default();
        let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        while let Some((line, number)) = lines.next() {
            let error = |message: &str| format!("line {number}: {message}");
            if let Some(title) = line.strip_prefix("# ") {
                lesson.title = title.trim().into();
            } else if let Some(title) = line.strip_prefix("## ") {
                let document =
                    Document { program: program.clone(), title: lesson.title.clone(), ..Document::default() };
                lesson.steps.push(LessonStep {
                    title: title.trim().into(),
                    document,
                    ..LessonStep::default()
                });
            } else if line.starts_with(FENCE) {
                program = read_fenced_block(lines.by_ref().map(|(line, _)| line))
                    .ok_or_else(|| error("this program is never closed with ```"))?
                    .into();
                if let Some(step) = lesson.steps.last_mut() {
                    step.document.program.clone_from(&program);
                }
            } else if let Some(step) = lesson.steps.last_mut() {
                step.add_line(line).map_err(|message| error(&message))?;
            } else if !line.trim().is_empty() {
                return Err(error("text must be inside a step, which starts with `## `"));
            }
        }
        if lesson.title.is_empty() || lesson.steps.is_empty() {
            return Err("line 1: a lesson has a `# title` and at least one `## step`".into());
        }
        Ok(lesson)
    }
}

impl LessonStep {
    /// Adds a line of prose or, before any prose, a setting of the form `- field: value`.
    fn add_line(&mut self, line: &str) -> Result<(), String> {
        let is_before_prose = self.text.trim().is_empty();
        match line.strip_prefix("- ").and_then(|setting| setting.split_once(':')) {
            Some((field, value)) if is_before_prose => self.add_setting(field, value.trim())?,
            _ => self.text.extend([line, "\n"]),
        }
        Ok(())
    }

    fn add_setting(&mut self, field: &str, value: &str) -> Result<(), String> {
        match field {
            "expect" => self.expect = Some(value.into()),
            "says" => self.says.push(value.into()),
            _ => self.document.set_field(field, value).map_err(|error| match error {
                SettingError::UnknownField => format!("there is no setting `{field}`"),
                SettingError::BadValue(message) => message,
            })?,
        }
        Ok(())
    }
}

/// The lines up to the closing fence, or `None` if there is no such fence.
fn read_fenced_block<'a>(lines: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut block = String::new();
    for line in lines {
        if line.starts_with(FENCE) {
            return Some(block);
        }
        block.extend([line, "\n"]);
    }
    None
}

/// The names and titles in `lessons/index.txt`, which has a line `name: title` for each lesson.
pub(crate) fn lesson_index(text: &str) -> Vec<(String, String)> {
    text.lines()
        .filter_map(|line| line.split_once(':'))
        .map(|(name, title)| (name.trim().into(), title.trim().into()))
        .collect()
}
