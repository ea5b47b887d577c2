//! Warnings about rules that are legal, but probably not what their author meant.

use foldhash::HashMap;

use super::dates::is_unordered_date;
use super::prolog::replacement_of_built_in;
use super::textbook::{ConventionLints, SuppliedConstants};
use crate::kb::{
    Comparison, Convention, Diagnostic, FileId, KnowledgeBase, Language, Location, PredicateId, PredicateSet,
    Rule, Source, Span, Value, nearest, sole_nearest,
};
use crate::parse::error::Diagnostics;
use crate::parse::limits::{MAX_DIAGNOSTICS, MAX_SUGGESTION_CANDIDATES};
use crate::parse::syntax::{Clause, is_name};

const MAX_CODE_LENGTH: usize = 40;

/// Watches the rules as they are read. It finds singleton variables, premises whose predicate nothing supplies,
/// variables that are read as constants, and texts that are read as numbers.
#[derive(Default)]
pub(super) struct RuleLints {
    /// The warnings that need only one rule.
    found: Diagnostics,
    premises: Vec<Premise>,
    /// For each file.
    conventions: Vec<ConventionLints>,
    /// The numbers and the arithmetic that could be codes, such as `007` and `2031-11`.
    codes: Vec<Location>,
}

struct Premise {
    predicate: PredicateId,
    location: Location,
    is_negated: bool,
}

impl RuleLints {
    pub fn start_file(&mut self, file: FileId, source: &Source) {
        self.conventions.push(ConventionLints::new(file, Convention::of(source)));
    }

    /// Call it for each statement with a body, once `kb` has it. `clauses` are the alternatives of what is `written`.
    pub fn observe(&mut self, kb: &KnowledgeBase, written: &Clause, clauses: &[Clause], file: FileId) {
        let source = &kb.sources[file];
        // Books name every variable, and a name of one letter is seldom misspelt.
        if written.language != Language::Textbook && self.found.warnings.len() <= MAX_DIAGNOSTICS {
            lint_singleton_variables(written, source, &mut self.found);
        }
        lint_ordered_dates(written, source, &mut self.found);
        if let Some(convention) = self.conventions.last_mut() {
            convention.observe(written, source);
        }
        for number in written.terms().filter(|term| term.is_number()) {
            let rest = &source.text()[number.span.start as usize..];
            let tail = &rest[number.span.range().len()..];
            let tail_len = tail
                .bytes()
                .take(MAX_CODE_LENGTH)
                .take_while(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'/'))
                .count();
            let span = Span { end: number.span.end + tail_len as u32, ..number.span };
            if source.text()[span.range()] != *number.text {
                self.codes.push(Location { file, span });
            }
        }
        for Clause { body, .. } in clauses {
            let positive = body.positive_atoms().map(|atom| (atom, false));
            for (atom, is_negated) in positive.chain(body.negated_atoms().map(|atom| (atom, true))) {
                if let Some(predicate) = kb.overload(&atom.predicate, atom.arguments.len()) {
                    self.premises.push(Premise {
                        predicate,
                        location: Location { file, span: atom.span },
                        is_negated,
                    });
                }
            }
        }
    }

    /// The gravest come first, since a long list is cut short.
    pub fn warnings(self, kb: &KnowledgeBase) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.conventions.iter().any(ConventionLints::has_suspects) {
            let supplied = SuppliedConstants::new(kb);
            warnings.extend(self.conventions.iter().flat_map(|file| file.warnings(kb, &supplied)));
        }
        warnings.extend(self.codes.iter().filter_map(|&code| code_warning(kb, code)));
        if !self.premises.is_empty() {
            let supplied = supplied_predicates(kb);
            let missed = self.premises.iter().filter(|premise| !supplied.contains(premise.predicate));
            let is_built_in =
                |premise: &Premise| replacement_of_built_in(&kb.predicates[premise.predicate]).is_some();
            // Rules without any facts are meant to get them later, unless they lack only built-ins.
            if kb.facts.len() > 0 || missed.clone().all(is_built_in) {
                let warning = |premise| unsupplied_warning(kb, &supplied, premise);
                warnings.extend(missed.take(MAX_DIAGNOSTICS + 1).map(warning));
            }
        }
        warnings.extend(self.found.warnings);
        warnings
    }
}

/// A warning, if some statement has the text at this place as a string.
fn code_warning(kb: &KnowledgeBase, Location { file, span }: Location) -> Option<Diagnostic> {
    let source = &kb.sources[file];
    let written = &source.text()[span.range()];
    let string = Value::String(written).to_string();
    kb.constants.find(&string)?;
    let message =
        format!("`{written}` is read as a number, which differs from the text `{string}` elsewhere");
    Some(
        Diagnostic::warning(source, span, message, "to match that text, put this in double quotes")
            .fixed_by_quoting(),
    )
}

/// The predicates of the facts and of the rules' heads, those that an axiom names, and those that a skipped
/// statement may conclude.
fn supplied_predicates(kb: &KnowledgeBase) -> PredicateSet {
    let stated = kb.stated_facts().map(|(_, predicate, _)| predicate);
    let skipped = kb.arities.ids().filter(|&predicate| {
        kb.unsupported.iter().any(|statement| statement.defines(&kb.predicates[predicate]))
    });
    let mut supplied: PredicateSet =
        stated.chain(kb.rules.values().iter().flat_map(Rule::head_predicates)).chain(skipped).collect();
    for stated in kb.ontology().iter().flat_map(|ontology| &ontology.axioms) {
        stated.axiom.for_each_leaf(|leaf| {
            if let Some(predicate) = leaf.name().and_then(|name| kb.predicates.find(name)) {
                supplied.insert(predicate);
            }
        });
    }
    supplied
}

fn lint_singleton_variables(clause: &Clause, source: &Source, found: &mut Diagnostics) {
    let variables = || clause.terms().filter(|term| term.is_variable && !term.text.starts_with('_'));
    let mut uses = HashMap::<&str, usize>::default();
    for variable in variables().chain(&clause.head.existentials) {
        *uses.entry(&variable.text).or_default() += 1;
    }
    for variable in variables().filter(|variable| uses[&*variable.text] == 1) {
        let name = &*variable.text;
        let candidates = || variables().take(if name.len() > 2 { 100 } else { 0 }).map(|other| &*other.text);
        let mut in_premises = clause.body.all_atoms().flat_map(|atom| clause.arguments(atom));
        let (hint, meant) = match nearest(name, candidates()) {
            Some(other) => (
                format!("did you mean `{other}`? If any value will do, write `_`"),
                sole_nearest(name, candidates()),
            ),
            None => (
                "if any value will do, write `_`".to_owned(),
                in_premises.any(|term| term.span == variable.span).then_some("_"),
            ),
        };
        let message = format!("the variable `{name}` is used only once");
        found
            .push(Diagnostic::warning(source, variable.span, message, hint).fixed_by_respelling(name, meant));
    }
}

fn lint_ordered_dates(clause: &Clause, source: &Source, found: &mut Diagnostics) {
    let orders = clause.comparisons().filter(|comparison| comparison.relation.is_order());
    for term in orders.flat_map(Comparison::terms) {
        if matches!(Value::parse(&term.text), Value::String(text) if is_unordered_date(text)) {
            let message = format!("`{}` is compared as text, and not by time", term.text);
            found.push(Diagnostic::warning(source, term.span, message, "write dates as in `2031-05-17`"));
        }
    }
}

fn unsupplied_warning(kb: &KnowledgeBase, supplied: &PredicateSet, premise: &Premise) -> Diagnostic {
    let name = &kb.predicates[premise.predicate];
    let candidates =
        || supplied.iter().take(MAX_SUGGESTION_CANDIDATES).map(|predicate| &kb.predicates[predicate]);
    let meant = sole_nearest(name, candidates())
        .filter(|&other| is_name(other) && kb.overload(other, kb.arities[premise.predicate]).is_some());
    let hint = match (replacement_of_built_in(name), nearest(name, candidates())) {
        (_, Some(other)) => format!("did you mean `{other}`?"),
        (Some(replacement), None) => {
            format!("add a fact or a rule for it. If you mean what is built into Prolog, {replacement}")
        }
        (None, None) => "add a fact or a rule for it".to_owned(),
    };
    let effect = if premise.is_negated { "negating it changes nothing" } else { "this rule never applies" };
    let Location { file, span } = premise.location;
    Diagnostic::warning(
        &kb.sources[file],
        span,
        format!("no fact or rule supplies `{name}`, so {effect}"),
        hint,
    )
    .fixed_by_respelling(name, meant)
}
