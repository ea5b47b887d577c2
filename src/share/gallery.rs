//! The examples that come with the page. They are built in, so that the first one needs no request.
//!
//! An example's opening comment gives its title, in the first line, and then its notes.

use super::Document;

macro_rules! examples {
    ($($name:literal),* $(,)?) => { [$(($name, include_str!(concat!("../../www/examples/", $name, ".dl")))),*] };
}

/// Names and texts. The page opens on the first.
pub(crate) const EXAMPLES: [(&str, &str); 9] = examples![
    "lawn",
    "figure-1",
    "figure-2",
    "figure-3",
    "access",
    "metro",
    "allergy",
    "pointers",
    "dependencies"
];

pub(crate) fn example(name: &str) -> Option<Document> {
    let (_, text) = EXAMPLES.iter().find(|(known, _)| *known == name)?;
    let (comment, program) = text.split_once("\n\n")?;
    let mut lines = comment.lines().map(|line| line.trim_start_matches('%').trim());
    let (title, notes) = (lines.next()?.to_owned(), lines.collect::<Vec<_>>().join(" "));
    Some(Document { title, notes, program: program.to_owned(), ..Document::default() })
}
