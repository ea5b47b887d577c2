//! The guesses at whether the first rows of tables are headers, in one sentence for all the tables.

use super::prose::listed;

const MAX_TABLES_NAMED: usize = 3;

pub(crate) struct HeaderGuess<'a> {
    pub file: &'a str,
    pub is_header: bool,
}

/// Such as "a header in a.csv, b.csv, and for data in c.csv". It completes "The first row is taken for".
pub(crate) fn readings(guesses: &[HeaderGuess]) -> String {
    let reading = |is_header: bool, name: &str| {
        let files = guesses.iter().filter(|guess| guess.is_header == is_header);
        let named: Vec<_> = files.clone().take(MAX_TABLES_NAMED).map(|guess| guess.file.to_owned()).collect();
        (!named.is_empty()).then(|| format!("{name} in {}", listed(&named, files.count())))
    };
    let readings = reading(true, "a header").into_iter().chain(reading(false, "data"));
    readings.collect::<Vec<_>>().join(", and for ")
}
