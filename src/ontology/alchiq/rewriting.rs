//! An ontology as a program of the rule language, on which the Datalog-first restricted chase ends.
//!
//! Each element without a name settles, case by case, which classes it is in. Two of one type are twins, and share their
//! successors, so the existential rules are satisfied for the second before they can fire. Where neighbours are counted, a
//! type takes in the parent's classes and the edge from it, and the depth modulo 3, so that sharing makes no cycle
//! shorter than three, on which the roles of two edges would mix.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::forms::{Demand, Form, Literal, Normal, OWN, Role, Sort, SymbolId, Template, atom, xyz};
use super::module::for_rewriting;
use crate::base::{Id, IdVec};
use crate::kb::{ConstantId, Expr, StatementId, Term};
use crate::program::Program;

/// The rules of one axiom, or some that serve them all.
pub(crate) struct Section {
    pub statement: Option<StatementId>,
    pub title: String,
    /// Each rule, after its normal form if it has one.
    pub rules: Vec<(String, String)>,
}

pub(crate) struct Rewriting {
    pub sections: Vec<Section>,
    /// The statements of which all or part is left out, in order.
    pub skipped: Vec<StatementId>,
    /// What each name stands for that is not simply an entity's own.
    pub glossary: Vec<(String, String)>,
}

struct Writer<'a> {
    program: &'a Program,
    normal: &'a Normal,
    taken: HashSet<String>,
    names: IdVec<SymbolId, String>,
    individuals: BTreeMap<ConstantId, String>,
    /// What an existential rule says of the element that it makes, beside its role and its class.
    marks: String,
    /// Whether anything needs to know what is a thing.
    has_things: bool,
}

/// A name of the rule language that is like the given one.
fn word(name: &str) -> String {
    let local = name.trim_matches(['<', '>', '\'']).rsplit(['#', '/', ':']).next().unwrap_or_default();
    let word: String =
        local.chars().map(|own| if unicode_ident::is_xid_continue(own) { own } else { '_' }).collect();
    if word.starts_with(unicode_ident::is_xid_start) { word } else { format!("n{word}") }
}

fn unique(taken: &mut HashSet<String>, wish: &str) -> String {
    let candidates = [wish.to_owned()].into_iter().chain((2..).map(|number| format!("{wish}_{number}")));
    candidates.into_iter().find(|name| taken.insert(name.clone())).unwrap_or_default()
}

impl<'a> Writer<'a> {
    fn new(program: &'a Program, normal: &'a Normal) -> Self {
        let mut taken: HashSet<_> = ["not", "exists", "false"].into_iter().map(String::from).collect();
        let mut names = IdVec::filled(String::new(), normal.symbols.len());
        let is_stated = |id: &SymbolId| matches!(normal.symbols[*id].sort, Sort::Stated | Sort::Data);
        let (stated, others): (Vec<_>, Vec<_>) = normal.symbols.ids().partition(is_stated);
        let mut defined = 0;
        for id in stated.into_iter().chain(others) {
            let (symbol, mut leaves) = (&normal.symbols[id], Vec::new());
            Expr::of("ObjectUnionOf", [symbol.meaning.clone()])
                .each_leaf(&mut |leaf, _| leaves.push(leaf.to_string()));
            let stem = word(leaves.first().map_or("", String::as_str));
            names[id] = match (symbol.sort, OWN.get(id.index())) {
                _ if id == SymbolId::nothing() => crate::kb::FALSE.into(),
                (_, Some(own)) => unique(&mut taken, own.0),
                (Sort::Defined, _) => {
                    defined += 1;
                    unique(&mut taken, &format!("Q{defined}"))
                }
                (Sort::Part(number), _) => unique(&mut taken, &format!("{stem}_{number}")),
                _ => unique(&mut taken, &stem),
            };
        }
        let mut constants = HashSet::default();
        let individual = |&(constant, is_literal): &(ConstantId, bool)| {
            let text = &program.constants[constant];
            let is_plain = !text.contains(['@', '^'])
                && (text.starts_with('"') || program.constants.number(constant).is_some());
            let name = match unique(
                &mut constants,
                &if is_literal || is_plain { text.to_owned() } else { word(text) },
            ) {
                name if is_plain || !is_literal && name.starts_with(|first: char| !first.is_uppercase()) => {
                    name
                }
                name => crate::base::to_json(&name),
            };
            (constant, name)
        };
        Self {
            individuals: normal.individuals.iter().map(individual).collect(),
            marks: String::new(),
            has_things: false,
            program,
            normal,
            taken,
            names,
        }
    }

    fn term(&self, term: Term) -> &str {
        match term {
            Term::Variable(variable) => ["X", "Y", "Z"][variable.index()],
            Term::Constant(constant) => {
                self.individuals.get(&constant).map_or(&self.program.constants[constant], |own| own)
            }
        }
    }

    fn atoms(&self, atoms: &[Literal]) -> String {
        let text = |own: &Literal| {
            crate::kb::atom_text(&self.names[own.predicate], own.terms.iter().map(|&term| self.term(term)))
        };
        atoms
            .iter()
            .filter(|own| self.has_things || own.predicate != SymbolId::thing())
            .map(text)
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn rule(&self, template: &Template) -> String {
        let mut head = template.cases.iter().map(|case| self.atoms(case)).collect::<Vec<_>>().join(" | ");
        if template.invents {
            head = format!("exists Y: {head}{}", self.marks);
        }
        // Nulls are never known to differ, so only the rule about names can ask for that.
        let is_about_names = template.body.first().is_some_and(|own| own.predicate == SymbolId::equal());
        let distinct = if template.distinct.is_some() && is_about_names { ", X != Y" } else { "" };
        format!(
            "{head}{}{}{distinct}.",
            if template.body.is_empty() { "" } else { " :- " },
            self.atoms(&template.body)
        )
    }

    /// Empty for one that is an atom as it stands.
    fn form(&self, form: &Form) -> String {
        let class = |id: SymbolId| match id {
            _ if id == SymbolId::thing() => "⊤",
            _ if id == SymbolId::nothing() => "⊥",
            _ => &self.names[id],
        };
        let role = |own: Role| format!("{}{}", self.names[own.symbol], if own.is_inverse { "⁻" } else { "" });
        let demand = |own: &Demand, sign| {
            format!("{} ⊑ {sign}{}.{}", class(own.class), role(own.role), class(own.filler))
        };
        let joined = |ids: &[SymbolId], sign, none: &str| {
            if ids.is_empty() {
                none.into()
            } else {
                ids.iter().map(|&id| class(id)).collect::<Vec<_>>().join(sign)
            }
        };
        match form {
            Form::Clause(below, above) => {
                format!("{} ⊑ {}", joined(below, " ⊓ ", "⊤"), joined(above, " ⊔ ", "⊥"))
            }
            Form::All(own) => demand(own, "∀"),
            Form::Some(own) => demand(own, "∃"),
            Form::AtMostOne(own) => demand(own, "≤1 "),
            Form::Spread(own, parts) => format!(
                "{} ⊑ {}",
                role(own.role),
                parts.iter().copied().map(role).collect::<Vec<_>>().join(" ⊔ ")
            ),
            Form::Below(below, above) => format!("{} ⊑ {}", role(*below), role(*above)),
            Form::Apart(a, b) => format!("{} ⊓ {} ⊑ ⊥", role(*a), role(*b)),
            _ => String::new(),
        }
    }

    fn name(&mut self, wish: &str) -> String {
        unique(&mut self.taken, wish)
    }

    /// A chain of rules that compare two elements in one respect after another, and the predicate that ends it.
    fn comparison(
        &mut self,
        stem: &str,
        start: Option<String>,
        respects: &[[String; 2]],
        rules: &mut Vec<String>,
    ) -> Option<String> {
        let mut last = start;
        for (number, both) in (1..).zip(respects) {
            let (next, before) = (
                self.name(&format!("{stem}{number}")),
                last.map_or_else(String::new, |own| format!("{own}(X, Y), ")),
            );
            rules.extend(both.iter().map(|own| format!("{next}(X, Y) :- {before}{own}(X), {own}(Y).")));
            last = Some(next);
        }
        last
    }

    /// The sections that make the chase end.
    fn twins(&mut self, [succ, unnamed]: &[String; 2]) -> Vec<(&'static str, Vec<String>)> {
        let (normal, minds_parents) = (self.normal, self.normal.minds_parents());
        let (mut guesses, mut comparisons, mut sharing) = (Vec::new(), Vec::new(), Vec::new());
        let mut settled = |this: &mut Self, name: String| {
            let lacks = this.name(&format!("not_{name}"));
            guesses.extend([
                format!("{lacks}(X) | {name}(X) :- {unnamed}(X)."),
                format!("false :- {lacks}(X), {name}(X)."),
            ]);
            [name, lacks]
        };
        let mut classes: Vec<_> = normal.shared(1).map(|id| self.names[id].clone()).collect();
        // A literal is no thing, and must not be the twin of one.
        classes.extend(
            (self.has_things && normal.symbols.values().iter().any(|own| own.sort == Sort::Data))
                .then(|| self.names[SymbolId::thing()].clone()),
        );
        let classes: Vec<_> = classes.into_iter().map(|name| settled(self, name)).collect();
        let ([x, y, _], twin, mut edges, mut marking) = (xyz(), self.name("twin"), Vec::new(), Vec::new());
        let roles: Vec<_> = normal.shared(2).map(Role::of).flat_map(|role| [role, role.inverse()]).collect();
        for &role in roles.iter().filter(|_| minds_parents) {
            let mark = self.name(&format!(
                "{}_{}",
                if role.is_inverse { "up" } else { "down" },
                self.names[role.symbol]
            ));
            let link = self.atoms(&[role.link(x, y)]);
            marking.extend([
                format!("{mark}(Y) :- {succ}(X, Y), {link}."),
                format!("{link} :- {succ}(X, Y), {mark}(Y)."),
            ]);
            edges.push(settled(self, mark));
        }
        let start = self.name("sameClasses0");
        if minds_parents {
            let levels = [0, 1, 2].map(|level| self.name(&format!("level{level}")));
            marking.push(format!("{}(Y) :- {succ}(X, Y), {}(X).", levels[0], self.names[SymbolId::named()]));
            marking.extend(
                (0..3).map(|at| format!("{}(Y) :- {succ}(X, Y), {}(X).", levels[(at + 1) % 3], levels[at])),
            );
            comparisons
                .extend(levels.iter().map(|level| format!("{start}(X, Y) :- {level}(X), {level}(Y).")));
        } else {
            // A class holds of named individuals too, and those have no twins.
            comparisons.push(format!("{start}(X, Y) :- {unnamed}(X), {unnamed}(Y)."));
        }
        let alike = self.comparison("sameClasses", Some(start), &classes, &mut comparisons);
        let whole = self.comparison("sameEdge", alike.clone(), &edges, &mut comparisons).unwrap_or_default();
        let parents = format!(", {succ}(V, X), {succ}(W, Y), {}(V, W)", alike.unwrap_or_default());
        comparisons
            .push(format!("{twin}(X, Y) :- {whole}(X, Y){}.", if minds_parents { &parents } else { "" }));
        sharing.push(format!("{succ}(Z, Y) :- {twin}(X, Z), {succ}(X, Y)."));
        for role in roles.into_iter().filter(|_| !minds_parents) {
            let [from, to] = [x, xyz()[2]].map(|own| self.atoms(&[role.link(own, y)]));
            sharing.push(format!("{to} :- {twin}(X, Z), {succ}(X, Y), {from}."));
        }
        vec![
            ("The edge by which an element hangs from its parent, and its depth modulo 3", marking),
            ("Each element without a name settles its type", guesses),
            ("Two of one type are twins", comparisons),
            ("Twins share their successors, so the chase ends", sharing),
        ]
    }

    /// The rules by which all that is stated of something makes it a thing, and the facts that say who has a name.
    fn domain(&self, templates: &[Template]) -> Vec<String> {
        let is_used = |symbol| templates.iter().flat_map(|own| &own.body).any(|own| own.predicate == symbol);
        let (normal, [x, y, _], mut rules) = (self.normal, xyz(), Vec::new());
        let state =
            |symbol, &constant: &ConstantId| Template::horn([], atom(symbol, &[Term::Constant(constant)]));
        let those =
            |literals: bool| normal.individuals.iter().filter(move |own| own.1 == literals).map(|own| &own.0);
        if is_used(SymbolId::named()) || normal.minds_parents() {
            rules.extend(those(false).chain(those(true)).map(|own| state(SymbolId::named(), own)));
        }
        if is_used(SymbolId::literal()) {
            rules.extend(those(true).map(|own| state(SymbolId::literal(), own)));
        }
        if is_used(SymbolId::thing()) {
            rules.extend(those(false).map(|own| state(SymbolId::thing(), own)));
            for (id, symbol) in normal
                .symbols
                .iter()
                .filter(|own| own.1.sort == Sort::Stated && (1..=2).contains(&own.1.arity))
            {
                let terms = &[x, y][..symbol.arity];
                rules.extend(
                    terms
                        .iter()
                        .map(|&term| Template::horn([atom(id, terms)], atom(SymbolId::thing(), &[term]))),
                );
            }
        }
        let mut rules: Vec<_> = rules.iter().map(|own| self.rule(own)).collect();
        if is_used(SymbolId::thing()) && those(false).next().is_none() {
            let marks =
                [SymbolId::thing(), SymbolId::named()].map(|own| format!("{}(something).", self.names[own]));
            rules.extend(marks);
        }
        rules
    }
}

/// A variable that occurs once is written `_`.
fn tidied(rule: &str) -> String {
    let is_variable = |piece: &str| matches!(piece, "X" | "Y" | "Z");
    let pieces: Vec<_> = rule.split_inclusive(['(', ')', ',', ' ', '.', ':']).collect();
    let name = |piece: &'_ str| piece.trim_end_matches([')', ',', ' ', '.', ':']).to_owned();
    let is_single = |piece: &str| {
        is_variable(&name(piece)) && pieces.iter().filter(|other| name(other) == name(piece)).count() == 1
    };
    let has_variables = rule.contains(":-") && !rule.contains('"');
    pieces
        .iter()
        .map(
            |&piece| {
                if has_variables && is_single(piece) { format!("_{}", &piece[1..]) } else { piece.to_owned() }
            },
        )
        .collect()
}

impl Rewriting {
    pub fn new(program: &mut Program, is_off: &dyn Fn(StatementId) -> bool) -> Self {
        let normal = &for_rewriting(program, is_off);
        let (program, mut writer) = (&*program, Writer::new(program, normal));
        let own = [writer.name("succ"), writer.name("unnamed")];
        writer.marks = format!(", {}(X, Y), {}(Y)", own[0], own[1]);
        let (mut by_axiom, mut templates) = (
            BTreeMap::<_, Vec<_>>::new(),
            normal.entries.iter().map(|entry| normal.template(entry)).collect::<Vec<_>>(),
        );
        let is_thing = |own: &Literal| own.predicate == SymbolId::thing();
        writer.has_things = templates.iter().any(|own| {
            own.body.iter().any(is_thing) || !own.invents && own.cases.iter().flatten().any(is_thing)
        });
        for (entry, template) in normal.entries.iter().zip(&templates) {
            let home = entry.statement.or(entry.owners.first().copied());
            by_axiom
                .entry(home)
                .or_default()
                .push((writer.form(&entry.form), tidied(&writer.rule(template))));
        }
        let equality = normal.equality();
        let mut of_equality: Vec<_> = by_axiom.remove(&None).into_iter().flatten().map(|own| own.1).collect();
        of_equality.extend(equality.iter().map(|own| writer.rule(own)));
        let invents = templates.iter().any(|own| own.invents);
        if invents && !equality.is_empty() {
            of_equality.push(format!(
                "{0}(Z, X) :- {1}(Y, Z), {0}(Y, X).",
                own[0],
                writer.names[SymbolId::equal()]
            ));
        }
        templates.extend(equality);
        let mut general =
            vec![("The individuals. Any that you add needs the same facts", writer.domain(&templates))];
        general.push(("Equality, as an ordinary predicate", of_equality));
        general.extend(invents.then(|| writer.twins(&own)).into_iter().flatten());

        let of_axiom = |(statement, rules): (Option<StatementId>, _)| Section {
            statement,
            title: statement.map(|id| program.kb.text(id)).unwrap_or_default(),
            rules,
        };
        let general = general.into_iter().filter(|own| !own.1.is_empty()).map(|(title, rules)| Section {
            statement: None,
            title: title.into(),
            rules: rules.iter().map(|rule| (String::new(), tidied(rule))).collect(),
        });
        let mut skipped = normal.skipped.clone();
        skipped.extend(
            program.kb.stated_rules().iter().filter_map(|rule| rule.statement).filter(|&id| !is_off(id)),
        );
        skipped.sort_unstable();
        skipped.dedup();
        let meaning = |(id, symbol): (SymbolId, &super::forms::Symbol)| {
            let text = program.kb.ontology()?.vocabulary.text(&symbol.meaning);
            let is_news = matches!(symbol.sort, Sort::Stated | Sort::Data | Sort::Defined)
                && text != writer.names[id]
                && text != "⊤";
            is_news.then(|| (writer.names[id].clone(), text))
        };
        Self {
            sections: by_axiom.into_iter().map(of_axiom).chain(general).collect(),
            glossary: normal.symbols.iter().filter_map(meaning).collect(),
            skipped,
        }
    }

    /// The program, with each axiom and normal form as a comment. The rules of an axiom are labelled after it.
    pub fn program(&self, program: &Program) -> String {
        let comment = |text: &str| format!("% {}\n", text.replace(char::is_control, " "));
        let mut text = comment(
            "The ontology as disjunctive existential rules. They give its consistency and its ground assertions.",
        );
        self.skipped.iter().for_each(|&id| {
            text += &comment(&format!(
                "Left out, in whole or in part: [{}] {}",
                program.kb.id(id),
                program.kb.text(id)
            ))
        });
        self.glossary
            .iter()
            .for_each(|(name, meaning)| text += &comment(&format!("{name} stands for {meaning}")));
        let (mut labels, mut seen) = (HashSet::default(), HashSet::default());
        for Section { statement, title, rules } in &self.sections {
            text += "\n";
            text += &comment(
                &statement
                    .map_or_else(|| format!("{title}."), |id| format!("[{}] {title}", program.kb.id(id))),
            );
            for (number, (form, rule)) in (1..).zip(rules) {
                let label = statement.map(|id| {
                    program.kb.id(id).replace(['[', ']'], "_")
                        + &if rules.len() > 1 { format!(".{number}") } else { String::new() }
                });
                let label =
                    label.map_or_else(String::new, |wish| format!("[{}] ", unique(&mut labels, &wish)));
                if seen.insert(rule) || statement.is_some() {
                    text += &format!("{label}{rule}");
                    text += &if form.is_empty() || form == title {
                        "\n".into()
                    } else {
                        format!("  {}", comment(form))
                    };
                }
            }
        }
        text
    }
}
