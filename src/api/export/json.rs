//! JSON, written piece by piece, so that a long list never becomes one value in memory.

use std::io::{self, Write};

use serde::Serialize;

use crate::api::{Inquiry, Session};
use crate::base::{IdVec, Lists, Outcome};
use crate::explain::GroupId;
use crate::kb::{Kind, KnowledgeBase, StatementId};

/// Writes the members of the one object that a command prints, each on its own line.
pub(crate) struct Members<'a> {
    out: &'a mut dyn Write,
    has_member: bool,
    has_item: bool,
}

impl<'a> Members<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, has_member: false, has_item: false }
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.has_member, true) { "," } else { "{" };
        write!(self.out, "{before}\n  \"{key}\": ")
    }

    pub fn put(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        self.key(key)?;
        self.value(value)
    }

    fn value(&mut self, value: impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.out, &value).map_err(io::Error::from)
    }

    /// `complete`, and in `outcome` the reason.
    pub fn outcome(&mut self, outcome: Outcome) -> io::Result<()> {
        self.put("complete", outcome == Outcome::Complete)?;
        self.put("outcome", outcome)
    }

    pub fn list(&mut self, key: &str, items: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
        self.open(key, "[")?;
        for item in items {
            self.next_item()?;
            self.value(item)?;
        }
        self.close("]")
    }

    fn open(&mut self, key: &str, bracket: &str) -> io::Result<()> {
        self.key(key)?;
        self.has_item = false;
        self.out.write_all(bracket.as_bytes())
    }

    fn next_item(&mut self) -> io::Result<()> {
        self.out.write_all(if std::mem::replace(&mut self.has_item, true) { b",\n    " } else { b"\n    " })
    }

    fn close(&mut self, bracket: &str) -> io::Result<()> {
        write!(self.out, "{}{bracket}", if self.has_item { "\n  " } else { "" })
    }

    pub fn end(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
}

/// The member `statements`, which says what each id stands for.
pub(crate) fn statements_json(
    json: &mut Members,
    kb: &KnowledgeBase,
    statements: impl Iterator<Item = StatementId>,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Entry<'a> {
        kind: Kind,
        text: String,
        file: &'a str,
        line: usize,
    }
    json.open("statements", "{")?;
    for id in statements {
        let (file, line) = kb.place(id);
        json.next_item()?;
        json.value(kb.id(id))?;
        json.out.write_all(b": ")?;
        json.value(Entry { kind: kb.kind(id), text: kb.text(id), file, line })?;
    }
    json.close("}")
}

/// The output of `explain`. What is known only at the end comes last, so that explanations can stream.
pub(crate) struct ExplanationsJson<'a> {
    json: Members<'a>,
    session: &'a Session,
    with_proofs: bool,
    /// Each group's id, quoted once and for all.
    quoted: Lists<GroupId, u8>,
    is_used: IdVec<StatementId, bool>,
    line: Vec<u8>,
}

impl<'a> ExplanationsJson<'a> {
    pub fn begin(
        session: &'a Session,
        inquiry: &Inquiry,
        with_proofs: bool,
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        let mut json = Members::new(out);
        json.put("goal", inquiry.goal.to_string())?;
        json.put("entailed", inquiry.entailed)?;
        json.open("explanations", "[")?;
        let mut quoted = Lists::default();
        for &statement in inquiry.cnf.groups.values() {
            quoted.push(serde_json::to_vec(session.kb.id(statement))?);
        }
        let is_used = IdVec::filled(false, session.kb.statements.len());
        Ok(Self { json, session, with_proofs, quoted, is_used, line: Vec::new() })
    }

    pub fn push(&mut self, inquiry: &mut Inquiry, groups: &[GroupId]) -> io::Result<()> {
        self.line.clear();
        self.line.extend(b"{\"statements\":[");
        for &group in groups {
            self.is_used[inquiry.cnf.groups[group]] = true;
            self.line.extend_from_slice(&self.quoted[group]);
            self.line.push(b',');
        }
        self.line.truncate(self.line.len() - groups.len().min(1));
        self.line.push(b']');
        self.json.next_item()?;
        self.json.out.write_all(&self.line)?;
        if self.with_proofs {
            self.proof(inquiry, groups)?;
        }
        self.json.out.write_all(b"}")
    }

    fn proof(&mut self, inquiry: &mut Inquiry, groups: &[GroupId]) -> io::Result<()> {
        #[derive(Serialize)]
        struct Step<'a> {
            fact: String,
            statement: &'a str,
            premises: Vec<usize>,
            #[serde(serialize_with = "as_object")]
            substitution: Vec<(String, String)>,
        }
        fn as_object<S: serde::Serializer>(
            pairs: &[(String, String)],
            serializer: S,
        ) -> Result<S::Ok, S::Error> {
            serializer.collect_map(pairs.iter().map(|(variable, value)| (variable, value)))
        }
        let derivation = inquiry.derive(self.session, groups);
        let proof = inquiry.proof(self.session, &derivation);
        for step in (0..proof.len()).map(|index| proof.step(index)) {
            self.is_used[step.statement] = true;
            self.json.out.write_all(if step.index == 0 { b",\"proof\":[" } else { b"," })?;
            let (statement, substitution) = (self.session.kb.id(step.statement), step.substitution);
            self.json.value(Step { fact: step.fact, statement, premises: step.premises, substitution })?;
        }
        self.json.out.write_all(b"]")
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.json.out.flush()
    }

    pub fn end(mut self, inquiry: &Inquiry) -> io::Result<()> {
        self.json.close("]")?;
        statements_json(&mut self.json, &self.session.kb, self.is_used.ids().filter(|&id| self.is_used[id]))?;
        self.json.put("hints", inquiry.hints(self.session))?;
        self.json.outcome(inquiry.outcome.unwrap_or(Outcome::Cancelled))?;
        self.json.end()
    }

    /// Writes all that the inquiry has found.
    pub fn all(
        session: &'a Session,
        inquiry: &mut Inquiry,
        with_proofs: bool,
        out: &'a mut dyn Write,
    ) -> io::Result<()> {
        let mut json = Self::begin(session, inquiry, with_proofs, out)?;
        inquiry.each_found(|inquiry, _, groups| json.push(inquiry, groups))?;
        json.end(inquiry)
    }
}
