//! Writes the one JSON object that a command prints, piece by piece, so that a long list never becomes one value in memory.

use std::io::{self, Write};
use std::mem::replace;
use std::time::Duration;

use serde::Serialize;
use web_time::Instant;

use crate::backend::{Consistency, SwitchReport};
use crate::base::{Completeness, to_json};
use crate::kb::{Kind, KnowledgeBase, StatementId};

/// Items of a list that are slower to come than this are written out at once.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// Each member is on a line of its own, and so is each item of a list. The output is flushed only at the end of such a
/// line. `cli/partial_json.rs` relies on both, to close an object that a stop has cut short.
pub(crate) struct JsonObject<'a> {
    pub(super) out: &'a mut dyn Write,
    has_member: bool,
    /// Whether the list that is open has an item.
    has_item: bool,
}

impl<'a> JsonObject<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, has_member: false, has_item: false }
    }

    pub fn member(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        self.key(key)?;
        self.value(value)
    }

    /// A member whose value is already JSON, such as a number that is beyond the range of an `f64`.
    pub fn verbatim_member(&mut self, key: &str, json: &str) -> io::Result<()> {
        self.key(key)?;
        self.out.write_all(json.as_bytes())
    }

    pub fn list(&mut self, key: &str, items: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
        self.open(key, "[")?;
        for item in items {
            self.start_item()?;
            self.value(item)?;
        }
        self.close("]")
    }

    /// A list whose items are JSON already, and may be slow to come.
    pub fn streamed_list(&mut self, key: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
        self.open(key, "[")?;
        let mut last_flush = Instant::now();
        for item in items {
            self.start_item()?;
            self.out.write_all(item.as_bytes())?;
            if last_flush.elapsed() > FLUSH_INTERVAL {
                self.out.flush()?;
                last_flush = Instant::now();
            }
        }
        self.close("]")
    }

    /// The member `inconsistent`, which every command that reasons has.
    pub fn consistency(&mut self, consistency: Consistency) -> io::Result<()> {
        self.member("inconsistent", consistency.is_inconsistent())
    }

    /// The member `switches`, unless none is set.
    pub fn switches(&mut self, switches: &SwitchReport) -> io::Result<()> {
        if switches.is_empty() { Ok(()) } else { self.member("switches", switches) }
    }

    /// The member `statements`, which says what each id stands for.
    pub fn statements(
        &mut self,
        kb: &KnowledgeBase,
        statements: impl IntoIterator<Item = StatementId>,
    ) -> io::Result<()> {
        #[derive(Serialize)]
        struct Entry<'a> {
            kind: Kind,
            text: String,
            file: &'a str,
            line: usize,
        }
        self.open("statements", "{")?;
        for statement in statements {
            let (file, line) = kb.place(statement);
            self.start_item()?;
            self.value(kb.id(statement))?;
            self.out.write_all(b": ")?;
            self.value(Entry { kind: kb.kind(statement), text: kb.formal_text(statement), file, line })?;
        }
        self.close("}")
    }

    pub fn end(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")?;
        self.out.flush()
    }

    /// Ends with `complete`, and the reason in `outcome`.
    pub fn end_with(mut self, completeness: Completeness) -> io::Result<()> {
        self.member("complete", completeness.is_complete())?;
        self.member("outcome", completeness.outcome())?;
        self.end()
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let separator = if replace(&mut self.has_member, true) { "," } else { "{" };
        write!(self.out, "{separator}\n  \"{key}\": ")
    }

    pub(super) fn value(&mut self, value: impl Serialize) -> io::Result<()> {
        self.out.write_all(to_json(&value).as_bytes())
    }

    /// Starts a member whose value is a list or an object.
    pub(super) fn open(&mut self, key: &str, bracket: &str) -> io::Result<()> {
        self.key(key)?;
        self.has_item = false;
        self.out.write_all(bracket.as_bytes())
    }

    pub(super) fn start_item(&mut self) -> io::Result<()> {
        self.out.write_all(if replace(&mut self.has_item, true) { b",\n    " } else { b"\n    " })
    }

    pub(super) fn close(&mut self, bracket: &str) -> io::Result<()> {
        write!(self.out, "{}{bracket}", if self.has_item { "\n  " } else { "" })
    }
}

/// The ids by which JSON refers to statements.
pub(crate) fn ids<'a>(kb: &'a KnowledgeBase, statements: &[StatementId]) -> Vec<&'a str> {
    statements.iter().map(|&statement| kb.id(statement)).collect()
}
