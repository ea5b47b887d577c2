//! Guided lessons. `docs/teaching.md` describes the file format.

use super::Document;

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
    /// What the step claims about the explanations, for the tests to check.
    pub expect: Option<String>,
    /// Words that its topic must show, for the same.
    pub says: Vec<String>,
}

impl Lesson {
    /// The error is a message with a line number.
    pub fn read(text: &str) -> Result<Self, String> {
        let (mut lesson, mut program) = (Self::default(), String::new());
        let mut lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
        while let Some((line, number)) = lines.next() {
            let fault = |fault: &str| format!("line {number}: {fault}");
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
            } else if line.starts_with("```") {
                program.clear();
                loop {
                    match lines.next().ok_or_else(|| fault("this program is never closed with ```"))?.0 {
                        line if line.starts_with("```") => break,
                        line => program.extend([line, "\n"]),
                    }
                }
                lesson
                    .steps
                    .last_mut()
                    .into_iter()
                    .for_each(|step| step.document.program.clone_from(&program));
            } else if let Some(step) = lesson.steps.last_mut() {
                // Settings stand at the head of a step, before its text.
                match line
                    .strip_prefix("- ")
                    .and_then(|line| line.split_once(':'))
                    .filter(|_| step.text.trim().is_empty())
                {
                    Some(("expect", value)) => step.expect = Some(value.trim().into()),
                    Some(("says", value)) => step.says.push(value.trim().into()),
                    Some((field, value))
                        if step.document.set(field, value.trim()).map_err(|error| fault(&error))? => {}
                    Some((field, _)) => return Err(fault(&format!("there is no setting `{field}`"))),
                    None => step.text.extend([line, "\n"]),
                }
            } else if !line.trim().is_empty() {
                return Err(fault("text must be inside a step, which starts with `## `"));
            }
        }
        if lesson.title.is_empty() || lesson.steps.is_empty() {
            return Err("line 1: a lesson has a `# title` and at least one `## step`".into());
        }
        Ok(lesson)
    }
}

/// The names and titles in `lessons/index.txt`, which has a line `name: title` for each.
pub(crate) fn lesson_index(text: &str) -> Vec<(String, String)> {
    text.lines()
        .filter_map(|line| line.split_once(':'))
        .map(|(name, title)| (name.trim().into(), title.trim().into()))
        .collect()
}
