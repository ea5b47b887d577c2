//! Puts the rewriting together: a section for each statement, then those that serve them all.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::blocking::blocking_rules;
use super::printer::{NameSupply, Printer, hide_singleton_variables};
use crate::kb::{KnowledgeBase, StatementId, Term};
use crate::ontology::alchiq::module::normalize_for_rewriting;
use crate::ontology::alchiq::normal_form::{NamedElement, NormalForm};
use crate::ontology::alchiq::symbol::{SymbolId, SymbolKind};
use crate::ontology::alchiq::template::{Template, atom, xyz};
use crate::program::Program;

/// The normal axiom that a rule stands for, which is empty if there is none worth showing, and the text of
/// the rule.
type RewrittenRule = (String, String);

pub(crate) struct Section {
    /// `None` for rules that serve all statements.
    pub statement: Option<StatementId>,
    pub title: String,
    pub rules: Vec<RewrittenRule>,
}

pub(crate) struct Rewriting {
    pub sections: Vec<Section>,
    /// The statements of which all or part is left out, sorted.
    pub skipped: Vec<StatementId>,
    /// Each predicate whose name does not show what it stands for, with what it does stand for.
    pub glossary: Vec<(String, String)>,
}

/// The facts that say what is named and what is a literal, and the rules that put everything in `owl:Thing`,
/// as far as `templates` need them.
fn domain_rules(forms: &NormalForm, printer: &Printer, templates: &[Template]) -> Vec<String> {
    let is_used = |symbol| templates.iter().any(|template| template.uses(symbol));
    let (literals, individuals): (Vec<NamedElement>, Vec<NamedElement>) =
        forms.named_elements.iter().partition(|element| element.is_literal);
    let needs_named = is_used(SymbolId::named()) || forms.needs_pairwise_blocking();
    let needs_thing = is_used(SymbolId::thing());
    let mut rules = Vec::new();
    for (symbol, is_needed, elements) in [
        (SymbolId::named(), needs_named, &individuals),
        (SymbolId::named(), needs_named, &literals),
        (SymbolId::literal(), is_used(SymbolId::literal()), &literals),
        (SymbolId::thing(), needs_thing, &individuals),
    ] {
        if is_needed {
            let facts = elements.iter().map(|element| atom(symbol, &[Term::Constant(element.constant)]));
            rules.extend(facts.map(|fact| printer.rule_text(&Template::horn([], fact))));
        }
    }
    if !needs_thing {
        return rules;
    }
    for (id, symbol) in forms.symbols.iter() {
        if symbol.kind == SymbolKind::Entity && (1..=2).contains(&symbol.arity) {
            let terms = &xyz()[..symbol.arity];
            for &term in terms {
                rules.push(
                    printer.rule_text(&Template::horn([atom(id, terms)], atom(SymbolId::thing(), &[term]))),
                );
            }
        }
    }
    // The domain is never empty.
    if individuals.is_empty() {
        rules.extend(
            [SymbolId::thing(), SymbolId::named()]
                .map(|symbol| format!("{}(something).", printer.names[symbol])),
        );
    }
    rules
}

/// The sections that belong to no statement. `unblamed` are the rules of the normal axioms that no statement
/// needs.
fn general_sections(
    forms: &NormalForm,
    printer: &mut Printer,
    mut templates: Vec<Template>,
    unblamed: Vec<RewrittenRule>,
) -> Vec<Section> {
    let has_nulls = templates.iter().any(|template| template.is_existential);
    let equality_templates = forms.equality_rules();
    let mut equality: Vec<_> = unblamed.into_iter().map(|(_, text)| text).collect();
    equality.extend(equality_templates.iter().map(|template| printer.rule_text(template)));
    if has_nulls && !equality_templates.is_empty() {
        equality.push(format!(
            "{0}(Z, X) :- {1}(Y, Z), {0}(Y, X).",
            printer.successor,
            printer.names[SymbolId::equal()]
        ));
    }
    templates.extend(equality_templates);
    let mut sections = vec![
        ("The individuals. Any that you add needs the same facts", domain_rules(forms, printer, &templates)),
        ("Equality, as an ordinary predicate", equality),
    ];
    if has_nulls {
        let blocking = blocking_rules(forms, printer);
        sections.extend([
            ("The edge by which an element hangs from its parent, and its depth modulo 3", blocking.marking),
            ("Each element without a name settles its type", blocking.guessing),
            ("Two of one type are twins", blocking.comparing),
            ("Twins share their successors, so the chase ends", blocking.sharing),
        ]);
    }
    sections.retain(|(_, rules)| !rules.is_empty());
    let rule = |text: &String| (String::new(), hide_singleton_variables(text));
    sections
        .into_iter()
        .map(|(title, rules)| Section {
            statement: None,
            title: title.into(),
            rules: rules.iter().map(rule).collect(),
        })
        .collect()
}

fn glossary(kb: &KnowledgeBase, forms: &NormalForm, printer: &Printer) -> Vec<(String, String)> {
    let Some(ontology) = kb.ontology() else { return Vec::new() };
    let mut glossary = Vec::new();
    for (id, symbol) in forms.symbols.iter() {
        if matches!(symbol.kind, SymbolKind::Entity | SymbolKind::DataProperty | SymbolKind::Defined) {
            let meaning = ontology.vocabulary.concept_text(&symbol.meaning);
            if meaning != printer.names[id] && meaning != "⊤" {
                glossary.push((printer.names[id].clone(), meaning));
            }
        }
    }
    glossary
}

impl Rewriting {
    pub fn new(program: &mut Program, is_off: &dyn Fn(StatementId) -> bool) -> Self {
        let forms = normalize_for_rewriting(program, is_off);
        let kb = &*program.kb;
        let templates: Vec<_> = forms.entries.iter().map(|entry| forms.template(entry)).collect();
        let mut printer = Printer::new(program, &forms, &templates);
        // A definition is listed under the first statement that needs it.
        let mut rules_by_statement = BTreeMap::<_, Vec<_>>::new();
        for (entry, template) in forms.entries.iter().zip(&templates) {
            let statement = entry.statement.or(entry.needed_by.first().copied());
            rules_by_statement.entry(statement).or_default().push((
                printer.axiom_text(&entry.axiom),
                hide_singleton_variables(&printer.rule_text(template)),
            ));
        }
        let unblamed = rules_by_statement.remove(&None).unwrap_or_default();
        let mut sections: Vec<_> = rules_by_statement
            .into_iter()
            .map(|(statement, rules)| Section {
                statement,
                title: statement.map(|id| kb.text(id)).unwrap_or_default(),
                rules,
            })
            .collect();
        sections.extend(general_sections(&forms, &mut printer, templates, unblamed));
        let mut skipped = forms.skipped.clone();
        skipped.extend(
            kb.stated_rules()
                .iter()
                .filter_map(|rule| rule.statement)
                .filter(|&statement| !is_off(statement)),
        );
        skipped.sort_unstable();
        skipped.dedup();
        Self { sections, skipped, glossary: glossary(kb, &forms, &printer) }
    }

    /// The rewriting as text, with each axiom and normal axiom as a comment. The rules of an axiom are
    /// labelled after it.
    pub fn program(&self, program: &Program) -> String {
        let kb = &program.kb;
        let comment = |text: &str| format!("% {}\n", text.replace(char::is_control, " "));
        let mut text = comment(
            "The ontology as disjunctive existential rules. They give its consistency and its ground assertions.",
        );
        for &statement in &self.skipped {
            text += &comment(&format!(
                "Left out, in whole or in part: [{}] {}",
                kb.id(statement),
                kb.text(statement)
            ));
        }
        for (name, meaning) in &self.glossary {
            text += &comment(&format!("{name} stands for {meaning}"));
        }
        let mut labels = NameSupply::default();
        let mut printed = HashSet::default();
        for Section { statement, title, rules } in &self.sections {
            let id = statement.map(|statement| kb.id(statement));
            text += "\n";
            text += &comment(&id.map_or_else(|| format!("{title}."), |id| format!("[{id}] {title}")));
            for (number, (normal_axiom, rule)) in (1..).zip(rules) {
                let is_new = printed.insert(rule);
                if let Some(id) = id {
                    let suffix = if rules.len() > 1 { format!(".{number}") } else { String::new() };
                    text += &format!("[{}] ", labels.fresh(&(id.replace(['[', ']'], "_") + &suffix)));
                } else if !is_new {
                    continue;
                }
                text += rule;
                if normal_axiom.is_empty() || normal_axiom == title {
                    text += "\n";
                } else {
                    text += &format!("  {}", comment(normal_axiom));
                }
            }
        }
        text
    }
}
