//! The examples that come with the page. They are built in, so that the first one needs no request.
//!
//! An example's opening comment gives its title, in the first line, and then its notes and settings.

use super::model::Document;

macro_rules! examples {
    ($($name:literal),* $(,)?) => { [$(($name, include_str!(concat!("../../www/examples/", $name, ".dl")))),*] };
}

/// The name and the text of each example. The page opens on the first.
pub(crate) const EXAMPLES: &[(&str, &str)] = &examples![
    "lawn",
    "figure-1",
    "figure-2",
    "figure-3",
    "access",
    "metro",
    "allergy",
    "pointers",
    "dependencies",
    "journeys",
    "discounts",
    "estate",
    "nature",
    "child",
    "nulls",
    "ancestors",
    "mayors",
    "fork",
    "students",
    "penguins",
    "knights"
];

/// The example of this name, as a document.
pub(crate) fn example(name: &str) -> Option<Document> {
    let (_, text) = EXAMPLES.iter().find(|(known, _)| *known == name)?;
    let (comment, program) = text.split_once("\n\n")?;
    let (settings, prose): (Vec<_>, _) = comment
        .lines()
        .map(|line| line.trim_start_matches('%').trim())
        .partition(|line| line.starts_with("- "));
    let mut lines = prose.into_iter();
    let (title, notes) = (lines.next()?.to_owned(), lines.collect::<Vec<_>>().join(" "));
    let mut document = Document { title, notes, program: program.into(), ..Document::default() };
    for (field, value) in settings.iter().filter_map(|line| line[2..].split_once(": ")) {
        document.set_field(field, value).ok()?;
    }
    Some(document)
}
