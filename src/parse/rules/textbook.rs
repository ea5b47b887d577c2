//! Notices rules that follow another convention for variables than the one in which they are read.
//!
//! Under the wrong convention a variable becomes a constant that no fact has, so its rule never applies. Constants
//! such as `a` and `x1` are common too, so a letter is suspect only if it is unlike those that the facts have.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::parser::Parser;
use crate::base::{Budget, StopReason};
use crate::kb::{
    ConstantId, Convention, Diagnostic, FileId, KnowledgeBase, Language, Literal, Rule, Source, Span, Term,
    Value, Vocabulary, in_single_quotes, is_letter,
};
use crate::parse::builder::safety_errors;
use crate::parse::limits::MAX_DIAGNOSTICS;
use crate::parse::syntax::{Argument, Clause};

const TEXTBOOK_HINT: &str = "if small letters are your variables, as in a textbook, pass `--format textbook`";

/// How many of a file's words are looked at, to tell whether they are meant as variables.
const MAX_WORDS: usize = 100;

/// A name in a premise that may not be what its author meant.
struct Suspect {
    name: String,
    span: Span,
    is_variable: bool,
    /// Whether its rule has it twice, as it would a variable.
    is_repeated: bool,
}

/// Watches the rules of one file as they are read.
pub(super) struct ConventionLints {
    file: FileId,
    convention: Convention,
    has_variables: bool,
    suspects: Vec<Suspect>,
    /// The first names in premises that are longer than a letter, while no rule has had a variable.
    words: Vec<Suspect>,
    /// Each suspect's name, and whether it is repeated.
    seen: HashSet<(String, bool)>,
}

/// Whether a name is like `X` or `Y2`.
fn is_capital_letter(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && is_letter(&name.to_lowercase())
}

fn initial(name: &str) -> char {
    name.chars().next().unwrap_or_default()
}

/// The arguments of a rule's positive premises that are written as bare names.
fn bare_names<'s, 'a>(clause: &'s Clause<'a>, source: &'s Source) -> impl Iterator<Item = &'s Argument<'a>> {
    let arguments = clause.body.positive_atoms().flat_map(|atom| clause.arguments(atom));
    arguments.filter(|term| {
        source.text()[term.span.range()].starts_with(char::is_alphabetic)
            && !term.text.contains([':', '<', ' '])
    })
}

impl ConventionLints {
    pub fn new(file: FileId, convention: Convention) -> Self {
        Self {
            file,
            convention,
            has_variables: false,
            suspects: Vec::new(),
            words: Vec::new(),
            seen: HashSet::default(),
        }
    }

    pub fn observe(&mut self, clause: &Clause, source: &Source) {
        self.has_variables |= clause.terms().any(Argument::is_named_variable);
        let mut uses = HashMap::<&str, usize>::default();
        for term in bare_names(clause, source) {
            let is_word = self.convention == Convention::Prolog && !is_letter(&term.text);
            if is_word && (self.has_variables || self.words.len() == MAX_WORDS) {
                continue;
            }
            if uses.is_empty() {
                clause.terms().for_each(|term| *uses.entry(&term.text).or_default() += 1);
            }
            let Argument { span, is_variable, .. } = *term;
            let is_repeated = uses[&*term.text] > 1;
            if self.seen.insert((term.text.to_string(), is_repeated)) {
                let suspects = if is_word { &mut self.words } else { &mut self.suspects };
                suspects.push(Suspect { name: term.text.to_string(), span, is_variable, is_repeated });
            }
        }
    }

    pub fn has_suspects(&self) -> bool {
        !self.suspects.is_empty() || !self.has_variables && !self.words.is_empty()
    }

    /// A word that is likely meant as a variable, as in `Busy(city) ← Train(city, goal)`. Ground rules look the same, so
    /// it takes several words in premises, of which the facts have none.
    fn word_like_variable(&self, kb: &KnowledgeBase, supplied: &SuppliedConstants) -> Option<&Suspect> {
        let is_likely = !self.has_variables
            && !supplied.constants.is_empty()
            && self.words.iter().any(|word| word.name != self.words[0].name)
            && !self.words.iter().any(|word| supplied.contains(kb, &word.name));
        self.words.iter().find(|word| is_likely && word.is_repeated)
    }

    /// At most one warning about a constant that is likely meant as a variable, and one about the reverse.
    pub fn warnings(&self, kb: &KnowledgeBase, supplied: &SuppliedConstants) -> Vec<Diagnostic> {
        let warning = |suspect: &Suspect, message: String, hint: &str| {
            Diagnostic::warning(&kb.sources[self.file], suspect.span, message, hint)
        };
        let is_supplied = |suspect: &Suspect| supplied.contains(kb, &suspect.name);
        let mut constants =
            self.suspects.iter().filter(|suspect| !suspect.is_variable && !is_supplied(suspect));
        let mut warnings = Vec::new();
        let like_variable = constants.find(|suspect| self.is_like_variable(suspect, supplied));
        if let Some(suspect) = like_variable.or_else(|| self.word_like_variable(kb, supplied)) {
            let name = &suspect.name;
            let message =
                format!("`{name}` is a constant here, which no fact has, so this rule never applies");
            let hinting = |hint| warning(suspect, message, hint);
            warnings.push(match self.convention {
                Convention::Prolog if self.has_variables || !is_letter(name) => {
                    hinting("start a variable with a capital; small letters are variables only with `--format textbook`")
                        .with_page_hint("start a variable with a capital; small letters are variables only in the Textbook format")
                }
                Convention::Prolog => {
                    Diagnostic { suggested_format: Some(Language::Textbook), ..hinting(TEXTBOOK_HINT) }
                        .with_page_hint("if small letters are your variables, choose the Textbook format")
                }
                Convention::Textbook if self.has_variables || !name.starts_with(char::is_uppercase) => {
                    hinting("in the textbook format, a variable is one small letter, as in `x`, `y2` or `z'`")
                }
                Convention::Textbook => {
                    let hint = "if your variables start with a capital, pass `--format dl`";
                    Diagnostic { suggested_format: Some(Language::Dl), ..hinting(hint) }
                        .with_page_hint("if your variables start with a capital, choose the Wherefore format")
                }
            });
        }
        let is_like_constant =
            |suspect: &&Suspect| suspect.is_variable && initial(&suspect.name) < 'u' && is_supplied(suspect);
        if let Some(suspect) = self.suspects.iter().find(is_like_constant) {
            let name = &suspect.name;
            let message = format!("`{name}` is a variable in this rule, though it is a constant in a fact");
            let constant = in_single_quotes(name);
            let hint = format!("for the constant, write `{constant}`");
            warnings.push(warning(suspect, message, &hint).fixed_by_writing(constant));
        }
        warnings
    }

    /// Whether a constant that nothing supplies is likely meant as a variable.
    fn is_like_variable(&self, suspect: &Suspect, supplied: &SuppliedConstants) -> bool {
        /// Constants that are letters are taken from a stretch of the alphabet about this long.
        const NEAR: u32 = 4;
        let Suspect { ref name, is_repeated, .. } = *suspect;
        let has_facts = !supplied.constants.is_empty();
        if self.convention == Convention::Textbook {
            return is_capital_letter(name) && (is_repeated || !self.has_variables)
                || is_repeated && has_facts;
        }
        let letter = initial(name);
        let has_like = supplied.initials.iter().any(|&other| (other as u32).abs_diff(letter as u32) <= NEAR);
        if letter >= 'x' {
            !supplied.initials.contains(&letter) && (is_repeated || !self.has_variables && !has_like)
        } else {
            is_repeated && !self.has_variables && !has_like && has_facts
        }
    }
}

/// The constants that a fact has, or that a rule's head has and its body has not.
pub(super) struct SuppliedConstants {
    constants: HashSet<ConstantId>,
    /// The letters of those that a textbook would take for variables.
    initials: HashSet<char>,
}

impl SuppliedConstants {
    pub fn new(kb: &KnowledgeBase) -> Self {
        let mut constants: HashSet<_> =
            kb.stated_facts().flat_map(|(_, _, arguments)| arguments).copied().collect();
        for Rule { heads, body, .. } in kb.rules.values() {
            let in_atoms: Vec<_> = body.positive_atoms().flat_map(|atom| &atom.terms).collect();
            let compared = body.literals.iter().filter(|literal| matches!(literal, Literal::Comparison(_)));
            let terms = heads.iter().flat_map(|head| &head.terms).chain(compared.flat_map(Literal::terms));
            constants
                .extend(terms.filter(|term| !in_atoms.contains(term)).copied().filter_map(Term::constant));
        }
        for stated in kb.ontology().iter().flat_map(|ontology| &ontology.axioms) {
            stated
                .axiom
                .for_each_leaf(|leaf| constants.extend(leaf.name().and_then(|name| kb.constants.find(name))));
        }
        let initials = constants.iter().filter_map(|&constant| match kb.constants.value(constant) {
            Value::Name(name) if is_letter(name) => Some(initial(name)),
            _ => None,
        });
        Self { initials: initials.collect(), constants }
    }

    fn contains(&self, kb: &KnowledgeBase, name: &str) -> bool {
        kb.constants.find(name).is_some_and(|constant| self.constants.contains(&constant))
    }
}

/// If a file's rules seem to be in the textbook format, the first of its `errors` that this would mend says so, and
/// stands for the others.
pub(super) fn suggest_textbook(
    errors: &mut Vec<Diagnostic>,
    source: &Source,
    range: Range<usize>,
    vocabulary: Option<&Vocabulary>,
    budget: &mut Budget,
) -> Result<(), StopReason> {
    let mut parser = Parser::new(source, range, vocabulary);
    parser.set_convention(Convention::Textbook);
    let mut remaining = Vec::new();
    let mut has_letters = false;
    while let Some(parsed) = parser.next_clause() {
        budget.tick()?;
        let clause = &parser.clause;
        if let Err(error) = parsed {
            remaining.push(error);
        } else if bare_names(clause, source).any(|term| is_capital_letter(&term.text)) {
            return Ok(());
        } else {
            has_letters |=
                bare_names(clause, source).any(|term| term.is_variable && initial(&term.text) > 'e');
            remaining.extend(parser.clauses().iter().flat_map(|clause| safety_errors(clause, source)));
        }
        if remaining.len() > MAX_DIAGNOSTICS {
            return Ok(());
        }
    }
    let is_mended = |error: &Diagnostic| remaining.iter().all(|other| other.line() != error.line());
    if has_letters && let Some(mut error) = errors.iter().find(|error| is_mended(error)).cloned() {
        error.hint =
            format!("here a capital starts a variable, and a small letter a constant; {TEXTBOOK_HINT}");
        error.page_hint = Some(
            "here a capital starts a variable; if small letters are your variables, choose the Textbook format",
        );
        error.suggested_format = Some(Language::Textbook);
        error.fix = None;
        errors.retain(|error| !is_mended(error));
        errors.push(error);
    }
    Ok(())
}
