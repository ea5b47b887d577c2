//! Checks the calls of all the ProbLog files, once every file is loaded.
//!
//! A call to a predicate that nothing defines is an error in ProbLog. And a clause that tests a variable of its head
//! before its body binds it has one meaning if the caller gives a value, and another if not. Wherefore reads it in the
//! first way, so a call of the second kind is refused. Either fault matters only to the goals that depend on the call.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::built_in_names::is_built_in;
use crate::kb::{
    self, Diagnostic, FileId, HIDDEN_SUFFIX, Head, KnowledgeBase, Location, PredicateId, PredicateSet, Span,
    UnsupportedStatement, atom_text, nearest, sole_nearest, stem_and_extension,
};
use crate::parse::builder::Builder;
use crate::parse::limits::MAX_SUGGESTION_CANDIDATES;
use crate::parse::syntax::is_name;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub name: String,
    pub span: Span,
    pub arguments: Vec<Passed>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Passed {
    Bound,
    Unbound(Span),
    /// Whatever the caller's own caller gives in these columns.
    Parameter(Vec<usize>),
}

/// What one statement calls, and which columns of its head it tests, with the sign and the span of the first test.
#[derive(Default)]
pub(super) struct Usage {
    calls: HashSet<Call>,
    tests: BTreeMap<usize, (&'static str, Span)>,
}

impl Usage {
    pub fn add_call(&mut self, call: Call) {
        self.calls.insert(call);
    }

    pub fn add_test(&mut self, columns: &[usize], sign: &'static str, span: Span) {
        for &column in columns {
            self.tests.entry(column).or_insert((sign, span));
        }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Signature {
    pub name: String,
    pub arity: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Position {
    predicate: Signature,
    column: usize,
}

#[derive(Clone)]
pub(super) enum Caller {
    Clause(Signature),
    Query,
    Evidence,
}

struct UnboundArgument {
    caller: Caller,
    position: Position,
    location: Location,
}

#[derive(Default)]
pub(super) struct Calls {
    first_calls: BTreeMap<Signature, Location>,
    pub dynamic: HashSet<Signature>,
    pub unknown_fails: bool,
    /// A library may define any name.
    pub has_library: bool,
    /// The positions that some clause tests, with the sign and the place of the test.
    tested: BTreeMap<Position, (&'static str, Location)>,
    /// For each position, those of the clauses that hand their own argument on to it.
    handed_on_from: HashMap<Position, Vec<Position>>,
    unbound: Vec<UnboundArgument>,
}

impl Calls {
    pub fn add(&mut self, caller: &Caller, usage: Usage, file: FileId) {
        let in_caller = |column| match caller {
            Caller::Clause(predicate) => Some(Position { predicate: predicate.clone(), column }),
            Caller::Query | Caller::Evidence => None,
        };
        for (column, (sign, span)) in usage.tests {
            self.tested.extend(in_caller(column).map(|position| (position, (sign, Location { file, span }))));
        }
        let mut calls = Vec::from_iter(usage.calls);
        calls.sort_by_key(|call| call.span.start);
        for Call { name, span, arguments } in calls {
            let predicate = Signature { name, arity: arguments.len() };
            for (column, argument) in arguments.into_iter().enumerate() {
                let position = || Position { predicate: predicate.clone(), column };
                match argument {
                    Passed::Bound => {}
                    Passed::Unbound(span) => {
                        let location = Location { file, span };
                        self.unbound.push(UnboundArgument {
                            caller: caller.clone(),
                            position: position(),
                            location,
                        });
                    }
                    Passed::Parameter(columns) => {
                        let sources = columns.into_iter().filter_map(in_caller);
                        self.handed_on_from.entry(position()).or_default().extend(sources);
                    }
                }
            }
            self.first_calls.entry(predicate).or_insert(Location { file, span });
        }
    }

    pub fn check(mut self, builder: &mut Builder) {
        self.check_definitions(builder);
        self.check_unbound_arguments(builder);
    }

    fn check_definitions(&self, builder: &mut Builder) {
        // A statement with an error may have been the definition.
        if self.first_calls.is_empty() || !builder.diagnostics.errors.is_empty() {
            return;
        }
        let kb = &builder.kb;
        let stated = kb.stated_facts().map(|(_, predicate, _)| predicate);
        let defined: PredicateSet =
            stated.chain(kb.rules.values().iter().flat_map(kb::Rule::head_predicates)).collect();
        let mut undefined = Vec::new();
        for (signature @ Signature { name, arity }, &Location { file, span }) in &self.first_calls {
            let Some(predicate) = kb.overload(name, *arity) else { continue };
            if defined.contains(predicate)
                || self.dynamic.contains(signature)
                || may_be_defined_elsewhere(kb, name)
            {
                continue;
            }
            let source = &kb.sources[file];
            let error = if is_built_in(name) {
                let hint = "leave it out, or define it by facts and rules";
                Diagnostic::unsupported(source, span, &format!("the built-in `{name}/{arity}`"), hint)
            } else if builder.has_documents || self.unknown_fails && !self.has_library {
                continue;
            } else {
                let message = format!("nothing defines `{name}/{arity}`");
                let hint = undefined_hint(kb, signature, &defined, undefined.len());
                let meant = meant_predicate(kb, signature, &defined, undefined.len());
                let error = Diagnostic::error(source, span, message, hint).fixed_by_respelling(name, meant);
                Diagnostic { is_unsupported: true, ..error }
            };
            undefined.push((error, Head::Predicate(kb.predicates[predicate].into())));
        }
        for (error, head) in undefined {
            refuse_dependents(builder, error, head);
        }
    }

    fn check_unbound_arguments(&mut self, builder: &mut Builder) {
        let mut pending: Vec<_> = self.tested.keys().cloned().collect();
        while let Some(position) = pending.pop() {
            for source in self.handed_on_from.remove(&position).unwrap_or_default() {
                let test = self.tested[&position];
                self.tested.entry(source.clone()).or_insert(test);
                pending.push(source);
            }
        }
        let mut seen = HashSet::default();
        for UnboundArgument { caller, position, location } in &self.unbound {
            let Some(&(sign, test)) = self.tested.get(position) else { continue };
            if !seen.insert((location.file, location.span.start)) {
                continue;
            }
            let line = builder.describe_line(test, location.file);
            let hint =
                format!("in that clause, put the `{sign}` after an atom that gives the variable its value");
            let head = match caller {
                Caller::Clause(predicate) => Head::Predicate(predicate.name.clone()),
                Caller::Evidence => Head::Evidence,
                Caller::Query => {
                    let message = format!(
                        "ProbLog gives this no value before the `{sign}` on {line}, but here each value is asked about by itself"
                    );
                    builder.warn_at(*location, message, hint);
                    continue;
                }
            };
            let construct = format!("an unbound argument that reaches the `{sign}` on {line}");
            let error =
                Diagnostic::unsupported(&builder.kb.sources[location.file], location.span, &construct, hint);
            refuse_dependents(builder, error, head);
        }
    }
}

/// Whether a skipped statement, a declaration or a table without rows may stand for the predicate.
fn may_be_defined_elsewhere(kb: &KnowledgeBase, name: &str) -> bool {
    let is_its_table = |(file, source): (FileId, &kb::Source)| {
        kb.languages[file].is_table() && stem_and_extension(source.name()).0 == name
    };
    kb.unsupported.iter().any(|statement| statement.defines(name))
        || kb.foreign().is_some_and(|foreign| foreign.sorts.contains_key(name))
        || kb.sources.iter().any(is_its_table)
}

/// The predicates among which to look for one that is spelt like an undefined one. `earlier` is how many were undefined
/// before, since only the first few are worth the search.
fn suggestion_candidates(defined: &PredicateSet, earlier: usize) -> impl Iterator<Item = PredicateId> {
    const MAX_SUGGESTIONS: usize = 20;
    defined.iter().take(if earlier < MAX_SUGGESTIONS { MAX_SUGGESTION_CANDIDATES } else { 0 })
}

fn plain_name(kb: &KnowledgeBase, predicate: PredicateId) -> &str {
    kb.predicates[predicate].split(HIDDEN_SUFFIX).next().unwrap_or_default()
}

/// The one name that is spelt like that of an undefined predicate, if it is defined with the same arity.
fn meant_predicate<'a>(
    kb: &'a KnowledgeBase,
    Signature { name, arity }: &Signature,
    defined: &PredicateSet,
    earlier: usize,
) -> Option<&'a str> {
    let names = || suggestion_candidates(defined, earlier).map(|predicate| plain_name(kb, predicate));
    let meant = sole_nearest(name, names()).filter(|_| names().all(|other| other != name))?;
    (is_name(meant) && defined.contains(kb.overload(meant, *arity)?)).then_some(meant)
}

fn undefined_hint(
    kb: &KnowledgeBase,
    Signature { name, arity }: &Signature,
    defined: &PredicateSet,
    earlier: usize,
) -> String {
    let empty = atom_text(name, vec!["_"; *arity].into_iter());
    let declaration = format!(
        "for a predicate that holds of nothing, write `{empty} :- fail.`, or `:- unknown(fail).` for all"
    );
    let plain_name = |predicate| plain_name(kb, predicate);
    let candidates = || suggestion_candidates(defined, earlier);
    let near = candidates().find(|&other| plain_name(other) == name).or_else(|| {
        let near = nearest(name, candidates().map(plain_name))?;
        candidates().find(|&other| plain_name(other) == near)
    });
    match near {
        Some(near) => format!("did you mean `{}/{}`? Or, {declaration}", plain_name(near), kb.arities[near]),
        None => declaration,
    }
}

/// Makes it an error for all that depends on `head`, and a warning for the rest.
fn refuse_dependents(builder: &mut Builder, error: Diagnostic, head: Head) {
    builder.diagnostics.push(error.clone().into_warning());
    let precedes = builder.next_statement();
    builder.kb.unsupported.push(UnsupportedStatement { error, heads: vec![head], kind: None, precedes });
}
