//! DIMACS CNF and group CNF. Variable n is the atom `xn`, a clause is a rule, and group n is the statement `gn`.
//! Group 0 is background, and the goal is `false`, so the explanations are the minimal unsatisfiable sets of groups.

use std::collections::BTreeMap;

use super::Unread;
use super::builder::statements::Builder;
use crate::base::{Budget, Id, counted, shortened};
use crate::kb::{Atom, Body, Content, Diagnostic, FALSE, FileId, Rule, Source, Span, Statement, StatementId};

/// Whether the first line that is no comment is the header.
pub(crate) fn is_dimacs(text: &str) -> bool {
    let mut lines = text.split(['\n', '\r']).map(|line| line.split_whitespace().take(3).collect::<Vec<_>>());
    let first = lines.find(|words| words.first().is_some_and(|&word| word != "c" && !word.starts_with("c-")));
    matches!(first.as_deref(), Some(["p", "cnf" | "gcnf", ..]))
}

struct Clause {
    literals: Vec<i64>,
    span: Span,
}

/// Each word with its place, less comments, up to the `%` with which some collections end a file.
fn words(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let lines = text.split(['\n', '\r']).map(str::trim).take_while(|&line| line != "%");
    let words = lines
        .filter(|line| !line.starts_with('c'))
        .flat_map(|line| line.split_whitespace().flat_map(|word| word.split_inclusive('}')));
    words.map(move |word| {
        let start = word.as_ptr() as usize - text.as_ptr() as usize;
        (word, Span::new(start, start + word.len()))
    })
}

type Groups = BTreeMap<u64, Vec<Clause>>;

/// The clauses by their group, and any warning.
fn groups(source: &Source, budget: &mut Budget) -> Result<(Groups, Option<Diagnostic>), Unread> {
    const HEADER: &str = "the header is `p cnf VARIABLES CLAUSES`, or `p gcnf VARIABLES CLAUSES GROUPS`";
    let error =
        |span, message: String, hint: &str| Unread::from(Diagnostic::error(source, span, message, hint));
    let mut words = words(source.text());
    let (start, has_groups) = match (words.next(), words.next()) {
        (Some(("p", start)), Some((kind @ ("cnf" | "gcnf"), _))) => (start, kind == "gcnf"),
        (Some(("p", _)), Some((kind, span))) => {
            return Err(error(span, format!("`{}` files are not supported", shortened(kind, 20)), HEADER));
        }
        (first, _) => {
            return Err(error(
                first.map_or(Span::default(), |own| own.1),
                "the file has no header".into(),
                HEADER,
            ));
        }
    };
    let (header, mut counts) = (source.line_around(start.start), [0u64; 3]);
    for count in &mut counts[..2 + usize::from(has_groups)] {
        let number = words.next().filter(|own| own.1.end <= header.end).and_then(|own| own.0.parse().ok());
        *count = number.ok_or_else(|| error(header, "the header lacks a number".into(), HEADER))?;
    }
    let (mut groups, mut clauses) = (Groups::new(), 0);
    while let Some((mut word, first)) = words.next() {
        let (mut span, mut literals) = (first, Vec::new());
        let mut next = |span: Span| {
            words
                .next()
                .ok_or_else(|| error(span, "this clause has no end".into(), "each clause ends with 0"))
        };
        clauses += 1;
        let mut group = clauses;
        if has_groups {
            let number = word.strip_prefix('{').and_then(|own| own.strip_suffix('}')?.parse().ok());
            group = number.ok_or_else(|| {
                error(
                    span,
                    format!("expected a group, found `{}`", shortened(word, 20)),
                    "each clause starts with its group, as in `{1} -2 3 0`",
                )
            })?;
            (word, span) = next(span)?;
        }
        loop {
            budget.tick()?;
            match word.replace('−', "-").parse::<i32>() {
                Ok(0) => break,
                Ok(literal) => literals.push(literal.into()),
                Err(_) => {
                    return Err(error(
                        span,
                        format!("expected a literal, found `{}`", shortened(word, 20)),
                        "a clause is whole numbers, and ends with 0",
                    ));
                }
            }
            (word, span) = next(span)?;
        }
        groups.entry(group).or_default().push(Clause { literals, span: first.to(span) });
    }
    let message = format!("the header promises {}, but the file has {clauses}", counted(counts[1], "clause"));
    Ok((
        groups,
        (clauses != counts[1]).then(|| {
            Diagnostic::warning(source, header, message, "it may be cut off; if not, correct the header")
        }),
    ))
}

impl Builder {
    pub fn dimacs(&mut self, source: &Source, file: FileId, budget: &mut Budget) -> Result<(), Unread> {
        let (groups, warning) = groups(source, budget)?;
        warning.into_iter().for_each(|warning| self.diagnostics.push(warning));
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|own| own.1[0].span.start);
        for (group, clauses) in groups {
            let (id, span) = (StatementId::new(self.kb.statements.len()), clauses[0].span);
            let label = self.label(&format!("g{group}"), (file, span));
            let (first, mut texts) = (Id::new(self.kb.rules.len()), Vec::new());
            for Clause { literals, .. } in &clauses {
                budget.spend(literals.len())?;
                let mut atoms = |is_positive: bool| -> Vec<_> {
                    let names = literals
                        .iter()
                        .filter(|&&own| (own > 0) == is_positive)
                        .map(|own| format!("x{}", own.abs()));
                    let names: Vec<_> = names.collect();
                    let names = names
                        .iter()
                        .map(String::as_str)
                        .chain((is_positive && names.is_empty()).then_some(FALSE));
                    names
                        .map(|name| Atom {
                            predicate: self.predicate(name, 0, (file, span)),
                            terms: Vec::new(),
                        })
                        .collect()
                };
                let (heads, body) = (atoms(true), Body { atoms: atoms(false), ..Body::default() });
                self.kb.rules.push(Rule {
                    statement: Some(id),
                    bars: (1..heads.len()).collect(),
                    heads,
                    body,
                    ..Rule::default()
                });
                let literal = |own: &i64| format!("{}x{}", if *own < 0 { "¬" } else { "" }, own.abs());
                let text = if literals.is_empty() {
                    FALSE.into()
                } else {
                    literals.iter().map(literal).collect::<Vec<_>>().join(" ∨ ")
                };
                texts.push(if clauses.len() > 1 && literals.len() > 1 { format!("({text})") } else { text });
            }
            self.kb.statements.push(Statement {
                id: Some(label),
                weight: None,
                file,
                span,
                start: span.start + 1,
                content: Content::Rule(first),
            });
            let foreign = self.kb.foreign.get_or_insert_default();
            foreign.wordings.insert(id, texts.join(" ∧ "));
            foreign.background.extend((group == 0).then_some(id));
        }
        self.predicate(FALSE, 0, (file, Span::default()));
        self.kb.default_goal.get_or_insert(FALSE.into());
        Ok(())
    }
}
