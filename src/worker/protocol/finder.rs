//! Finds the statements that a document names: by their anchors if they have any, and else by id or text.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use super::program_info::ProgramInfo;
use crate::base::Id;
use crate::document::Anchor;
use crate::kb::StatementId;

pub(crate) struct StatementFinder<'a> {
    program: &'a ProgramInfo,
    /// Where the program's statements are in the text that the anchors refer to.
    spans: &'a [[u32; 2]],
    anchors: HashMap<&'a str, &'a Anchor>,
    /// The statements by their text without white space.
    by_text: OnceCell<HashMap<String, Vec<StatementId>>>,
}

impl<'a> StatementFinder<'a> {
    pub fn new(program: &'a ProgramInfo, spans: &'a [[u32; 2]], anchors: &'a [Anchor]) -> Self {
        let anchors = anchors.iter().map(|anchor| (anchor.name.as_str(), anchor)).collect();
        Self { program, spans, anchors, by_text: OnceCell::new() }
    }

    /// The statement that each name means.
    pub fn find(&self, names: &[String]) -> Vec<Option<StatementId>> {
        let unanchored = names.iter().map(String::as_str).filter(|name| !self.anchors.contains_key(name));
        let by_name = self.find_by_name(unanchored.collect());
        let find = |name: &String| match self.anchors.get(name.as_str()) {
            Some(anchor) => self.find_anchored(anchor),
            None => by_name.get(name.as_str()).copied(),
        };
        names.iter().map(find).collect()
    }

    /// Gives each statement its present name, and drops the names that mean none. Returns the statements.
    pub fn rename(&self, names: &mut Vec<String>) -> Vec<StatementId> {
        let mut seen = HashSet::default();
        let mut statements: Vec<_> = self.find(names).into_iter().flatten().collect();
        statements.retain(|&statement| seen.insert(statement));
        *names = statements.iter().map(|&statement| self.program.name(statement).to_owned()).collect();
        statements
    }

    /// As on the command line, an id comes before a text.
    fn find_by_name(&self, names: HashSet<&str>) -> HashMap<&'a str, StatementId> {
        let mut found = HashMap::default();
        if names.is_empty() {
            return found;
        }
        for statement in self.program.statements() {
            let (id, name) = (self.program.id(statement), self.program.name(statement));
            if names.contains(id) {
                found.insert(id, statement);
            }
            if names.contains(name) {
                found.entry(name).or_insert(statement);
            }
        }
        found
    }

    fn find_anchored(&self, anchor: &Anchor) -> Option<StatementId> {
        let file = &self.program.files.iter().find(|file| file.name == anchor.file)?.statements;
        let [from, to] = anchor.span;
        let overlap = |statement: StatementId| {
            let [start, end] = self.spans[statement.index()];
            if file.contains(&statement.index()) { end.min(to).saturating_sub(start.max(from)) } else { 0 }
        };
        let best = |candidates: &mut dyn Iterator<Item = StatementId>| {
            let overlapping = candidates.filter(|&statement| overlap(statement) > 0);
            overlapping
                .max_by_key(|&statement| (self.program.name(statement) == anchor.name, overlap(statement)))
        };
        let in_span = if anchor.is_overwritten {
            best(&mut self.with_text(&anchor.text))
        } else {
            let count = self.spans[file.clone()].partition_point(|&[start, _]| start < to);
            let earlier = (file.start..file.start + count).rev().map(StatementId::new);
            best(&mut earlier.take_while(|statement| {
                let [start, end] = self.spans[statement.index()];
                end > from || start == end
            }))
        };
        // A statement without a label that is written twice is one statement, whose span is the first.
        let repeated = || {
            let is_repeat = |&statement: &StatementId| self.program.name(statement) == anchor.text;
            self.with_text(&anchor.text).find(is_repeat).filter(|_| anchor.name == anchor.text)
        };
        in_span.or_else(repeated)
    }

    fn with_text(&self, text: &str) -> impl Iterator<Item = StatementId> {
        let by_text = self.by_text.get_or_init(|| {
            let mut by_text: HashMap<_, Vec<_>> = HashMap::default();
            for statement in self.program.statements() {
                by_text.entry(without_spaces(self.program.text(statement))).or_default().push(statement);
            }
            by_text
        });
        by_text.get(&without_spaces(text)).into_iter().flatten().copied()
    }
}

pub(crate) fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}
