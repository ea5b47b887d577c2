//! JSON, written piece by piece, so that a long list never becomes one value in memory.

use std::io::{self, Write};

use serde::Serialize;

use crate::backend::{GoalState, Listing, cost};
use crate::base::{Budget, IdVec, Lists, Outcome, to_json};
use crate::kb::{Kind, StatementId};
use crate::mus::GroupId;
use crate::program::Program;
use crate::service::{Proof, ProofStep};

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
        self.out.write_all(to_json(&value).as_bytes())
    }

    /// `goal` and `entailed`, with which every answer about a goal starts.
    pub fn verdict(&mut self, state: &GoalState) -> io::Result<()> {
        self.put("goal", state.goal().to_string())?;
        self.put("entailed", state.entailed)
    }

    /// `case`, if the goal fails in one.
    pub fn failing_case(&mut self, state: &GoalState) -> io::Result<()> {
        let Some(case) = state.failing_case() else { return Ok(()) };
        #[derive(Serialize)]
        struct Case<'a> {
            choices: Vec<Choice<'a>>,
            facts: &'a [String],
            repeats: &'a [String],
        }
        #[derive(Serialize)]
        struct Choice<'a> {
            statement: Option<&'a str>,
            among: &'a str,
            chosen: &'a str,
        }
        let choices = case.sides.iter().map(|own| Choice {
            statement: own.statement.map(|id| state.kb().id(id)),
            among: &own.among,
            chosen: &own.chosen,
        });
        self.put("case", Case { choices: choices.collect(), facts: &case.facts, repeats: &case.repeats })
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

    /// A list whose items are JSON already. Those that are slow to come are written out at once.
    pub fn raw_list(&mut self, key: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
        self.open(key, "[")?;
        let mut flushed = instant::Instant::now();
        for item in items {
            self.next_item()?;
            self.out.write_all(item.as_bytes())?;
            if flushed.elapsed().as_millis() > 20 {
                self.out.flush()?;
                flushed = instant::Instant::now();
            }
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
    program: &Program,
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
        let (file, line) = program.kb.place(id);
        json.next_item()?;
        json.value(program.kb.id(id))?;
        json.out.write_all(b": ")?;
        json.value(Entry { kind: program.kb.kind(id), text: program.kb.formal_text(id), file, line })?;
    }
    json.close("}")
}

/// What to give with each explanation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras {
    pub proofs: bool,
    pub cost: bool,
}

/// The output of `explain`. What is known only at the end comes last, so that explanations can stream.
pub(crate) fn explanations_json(
    state: &mut GoalState,
    listing: &mut Listing,
    extras: Extras,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut json = Members::new(out);
    json.verdict(state)?;
    json.open("explanations", "[")?;
    // Each group's id is quoted once and for all.
    let mut quoted = Lists::<GroupId, u8>::default();
    for &statement in state.cnf.groups.values() {
        quoted.push(to_json(&state.kb().id(statement)).bytes().chain([b',']));
    }
    let (mut is_used, mut line) = (IdVec::filled(false, state.kb().statements.len()), Vec::new());
    while let Some(groups) = listing.next(state, budget) {
        line.clear();
        line.extend_from_slice(b"{\"statements\":[");
        for &group in groups {
            is_used[state.cnf.groups[group]] = true;
            line.extend_from_slice(&quoted[group]);
        }
        line.truncate(line.len() - groups.len().min(1));
        line.push(b']');
        json.next_item()?;
        json.out.write_all(&line)?;
        if extras.cost {
            write!(json.out, ",\"cost\":{}", cost(state.program(), state.statements(groups)))?;
        }
        if extras.proofs {
            let derivation = state.backend.prove(groups);
            state.proof(&derivation).statements().for_each(|id| is_used[id] = true);
            proof_json(&mut json, state.proof(&derivation))?;
        }
        json.out.write_all(b"}")?;
        if state.end.is_none() {
            json.out.flush()?;
        }
    }
    json.close("]")?;
    if state.kb().ontology().is_some() {
        let skipped = state.backend.skipped();
        json.put("skipped", skipped.iter().map(|&id| state.kb().id(id)).collect::<Vec<_>>())?;
        skipped.iter().for_each(|&id| is_used[id] = true);
    }
    json.failing_case(state)?;
    statements_json(&mut json, state.program(), is_used.ids().filter(|&id| is_used[id]))?;
    json.put("hints", state.hints())?;
    json.put("method", state.method)?;
    json.outcome(listing.end.map(Outcome::from).unwrap_or(Outcome::Cancelled))?;
    json.end()
}

fn proof_json(json: &mut Members, proof: Proof) -> io::Result<()> {
    #[derive(Serialize)]
    struct Step<'a> {
        fact: String,
        statement: Option<&'a str>,
        premises: Vec<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        case: Option<&'a str>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        assumptions: Vec<String>,
        #[serde(serialize_with = "as_object")]
        substitution: Vec<(String, String)>,
    }
    fn as_object<S: serde::Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(pairs.iter().map(|(variable, value)| (variable, value)))
    }
    for ProofStep { index, fact, statement, premises, substitution, assumptions, .. } in
        (0..proof.len()).map(|index| proof.step(index))
    {
        json.out.write_all(if index == 0 { b",\"proof\":[" } else { b"," })?;
        json.value(Step {
            fact,
            statement: statement.map(|id| proof.state.kb().id(id)),
            premises,
            assumptions,
            substitution,
            case: proof
                .derivation
                .exhibit()
                .and_then(|own| own.graph.step(proof.derivation.edges[index]))
                .map(|own| &*own.case)
                .filter(|own| !own.is_empty()),
        })?;
    }
    json.out.write_all(b"]")
}
