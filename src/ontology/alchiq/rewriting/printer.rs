//! Gives each symbol and each individual a name in the rule language, and prints rules and normal axioms with
//! those.

use std::collections::BTreeMap;

use foldhash::HashSet;
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::base::{Id, IdVec, to_json};
use crate::kb::{ConstantId, FALSE, Term, atom_text};
use crate::ontology::alchiq::normal_form::{NamedElement, NormalAxiom, NormalForm, Restriction};
use crate::ontology::alchiq::symbol::{SymbolId, SymbolKind};
use crate::ontology::alchiq::template::{SymbolAtom, Template};
use crate::ontology::role_hierarchy::Role;
use crate::program::Program;

/// The names that are taken.
#[derive(Default)]
pub(super) struct NameSupply(HashSet<String>);

impl NameSupply {
    /// Takes `preferred`, or if that is taken, the first free one of `preferred_2`, `preferred_3`, and so on.
    pub fn fresh(&mut self, preferred: &str) -> String {
        let numbered = (2..).map(|number| format!("{preferred}_{number}"));
        let mut candidates = [preferred.to_owned()].into_iter().chain(numbered);
        candidates.find(|name| self.0.insert(name.clone())).unwrap_or_default()
    }
}

/// An identifier of the rule language that resembles the local part of `name`.
fn identifier(name: &str) -> String {
    let local = name.trim_matches(['<', '>', '\'']).rsplit(['#', '/', ':']).next().unwrap_or_default();
    let identifier = local.replace(|character| !is_xid_continue(character), "_");
    if identifier.starts_with(is_xid_start) { identifier } else { format!("n{identifier}") }
}

/// The entities of the ontology choose first, so that they keep their names.
fn name_symbols(forms: &NormalForm, supply: &mut NameSupply) -> IdVec<SymbolId, String> {
    let is_entity =
        |&id: &SymbolId| matches!(forms.symbols[id].kind, SymbolKind::Entity | SymbolKind::DataProperty);
    let (entities, others): (Vec<_>, Vec<_>) = forms.symbols.ids().partition(is_entity);
    let mut names = IdVec::filled(String::new(), forms.symbols.len());
    let mut defined_count = 0;
    for id in entities.into_iter().chain(others) {
        let symbol = &forms.symbols[id];
        let stem = identifier(symbol.meaning.name().map_or("", |name| name));
        names[id] = match (symbol.kind, id.built_in_name()) {
            _ if id == SymbolId::nothing() => FALSE.into(),
            (_, Some(name)) => supply.fresh(name),
            (SymbolKind::Defined, None) => {
                defined_count += 1;
                supply.fresh(&format!("Q{defined_count}"))
            }
            (SymbolKind::Subrole { number, .. }, None) => supply.fresh(&format!("{stem}_{number}")),
            _ => supply.fresh(&stem),
        };
    }
    names
}

/// A name goes in quotes if it would otherwise read as a variable, or not at all.
fn name_constants(program: &Program, forms: &NormalForm) -> BTreeMap<ConstantId, String> {
    let mut supply = NameSupply::default();
    let mut names = BTreeMap::new();
    for &NamedElement { constant, is_literal } in &forms.named_elements {
        let text = &program.constants[constant];
        let is_string_or_number = !text.contains(['@', '^']) && program.constants.value(constant).is_data();
        let name = if is_string_or_number {
            supply.fresh(text)
        } else if is_literal {
            to_json(&supply.fresh(text))
        } else {
            let name = supply.fresh(&identifier(text));
            if name.starts_with(char::is_uppercase) { to_json(&name) } else { name }
        };
        names.insert(constant, name);
    }
    names
}

pub(super) struct Printer<'a> {
    program: &'a Program,
    pub supply: NameSupply,
    pub names: IdVec<SymbolId, String>,
    constant_names: BTreeMap<ConstantId, String>,
    /// The predicate that links an element to each null that an existential rule makes for it.
    pub successor: String,
    /// The predicate that holds of the nulls.
    pub unnamed: String,
    /// Whether any rule needs `owl:Thing`. If none does, its atoms are left out.
    pub uses_thing: bool,
}

impl<'a> Printer<'a> {
    /// `templates` are the rules of the normal axioms.
    pub fn new(program: &'a Program, forms: &NormalForm, templates: &[Template]) -> Self {
        let mut supply = NameSupply(["not", "exists", FALSE].into_iter().map(String::from).collect());
        let needs_thing = |template: &Template| {
            template.uses(SymbolId::thing())
                || !template.is_existential && template.concludes(SymbolId::thing())
        };
        Self {
            program,
            names: name_symbols(forms, &mut supply),
            constant_names: name_constants(program, forms),
            successor: supply.fresh("succ"),
            unnamed: supply.fresh("unnamed"),
            uses_thing: templates.iter().any(needs_thing),
            supply,
        }
    }

    fn term_text(&self, term: Term) -> &str {
        match term {
            Term::Variable(variable) => ["X", "Y", "Z"][variable.index()],
            Term::Constant(constant) => match self.constant_names.get(&constant) {
                Some(name) => name,
                None => &self.program.constants[constant],
            },
        }
    }

    pub fn atom_text(&self, atom: &SymbolAtom) -> String {
        atom_text(&self.names[atom.predicate], atom.terms.iter().map(|&term| self.term_text(term)))
    }

    fn conjunction_text(&self, atoms: &[SymbolAtom]) -> String {
        let needed = atoms.iter().filter(|atom| self.uses_thing || atom.predicate != SymbolId::thing());
        needed.map(|atom| self.atom_text(atom)).collect::<Vec<_>>().join(", ")
    }

    pub fn rule_text(&self, template: &Template) -> String {
        let disjuncts: Vec<_> = template.disjuncts.iter().map(|atoms| self.conjunction_text(atoms)).collect();
        let mut text = disjuncts.join(" | ");
        if template.is_existential {
            text = format!("exists Y: {text}, {}(X, Y), {}(Y)", self.successor, self.unnamed);
        }
        if !template.body.is_empty() {
            text += &format!(" :- {}", self.conjunction_text(&template.body));
        }
        // Two nulls are never known to differ, so only a rule about named individuals can test for that.
        if template.distinct.is_some()
            && template.body.first().is_some_and(|atom| atom.predicate == SymbolId::equal())
        {
            text += ", X != Y";
        }
        text + "."
    }

    fn class_text(&self, class: SymbolId) -> &str {
        if class == SymbolId::thing() {
            "⊤"
        } else if class == SymbolId::nothing() {
            "⊥"
        } else {
            &self.names[class]
        }
    }

    fn role_text(&self, role: Role) -> String {
        format!("{}{}", self.names[SymbolId::of_role(role)], if role.is_inverse() { "⁻" } else { "" })
    }

    /// In the notation of description logics. Empty for an axiom that its rule says just as well.
    pub fn axiom_text(&self, axiom: &NormalAxiom) -> String {
        let restriction = |quantifier: &str, &Restriction { class, role, filler }: &Restriction| {
            format!(
                "{} ⊑ {quantifier}{}.{}",
                self.class_text(class),
                self.role_text(role),
                self.class_text(filler)
            )
        };
        let side = |classes: &[SymbolId], sign: &str, if_empty: &str| match classes {
            [] => if_empty.to_owned(),
            _ => classes.iter().map(|&class| self.class_text(class)).collect::<Vec<_>>().join(sign),
        };
        match axiom {
            NormalAxiom::Clause { body, head } => {
                format!("{} ⊑ {}", side(body, " ⊓ ", "⊤"), side(head, " ⊔ ", "⊥"))
            }
            NormalAxiom::ForAll(parts) => restriction("∀", parts),
            NormalAxiom::Exists(parts) => restriction("∃", parts),
            NormalAxiom::AtMostOne(parts) => restriction("≤1 ", parts),
            NormalAxiom::RoleCover { counted, subroles } => {
                let subroles: Vec<_> = subroles.iter().map(|&role| self.role_text(role)).collect();
                format!("{} ⊑ {}", self.role_text(counted.role), subroles.join(" ⊔ "))
            }
            NormalAxiom::RoleInclusion { sub, sup } => {
                format!("{} ⊑ {}", self.role_text(*sub), self.role_text(*sup))
            }
            NormalAxiom::DisjointRoles([first, second]) => {
                format!("{} ⊓ {} ⊑ ⊥", self.role_text(*first), self.role_text(*second))
            }
            NormalAxiom::Transitive(_)
            | NormalAxiom::ConceptAssertion { .. }
            | NormalAxiom::RoleAssertion { .. }
            | NormalAxiom::AllDifferent(_)
            | NormalAxiom::Rule(_) => String::new(),
        }
    }
}

/// Writes `_` for each of `X`, `Y` and `Z` that occurs only once in a rule, so that reading it back gives no
/// warning.
pub(super) fn hide_singleton_variables(rule: &str) -> String {
    if !rule.contains(":-") || rule.contains('"') {
        return rule.to_owned();
    }
    fn word(piece: &str) -> &str {
        piece.trim_end_matches([')', ',', ' ', '.', ':'])
    }
    let pieces: Vec<_> = rule.split_inclusive(['(', ')', ',', ' ', '.', ':']).collect();
    let is_singleton = |piece: &str| {
        matches!(word(piece), "X" | "Y" | "Z")
            && pieces.iter().filter(|other| word(other) == word(piece)).count() == 1
    };
    pieces
        .iter()
        .map(|&piece| if is_singleton(piece) { format!("_{}", &piece[1..]) } else { piece.to_owned() })
        .collect()
}
