//! The classes topic: an ontology's unsatisfiable classes, its inferred hierarchy, and what was skipped.

use super::Student;
use crate::base::{Outcome, counted, grouped};
use crate::kb::Ontology;
use crate::ontology::Hierarchy;
use crate::worker::sheet::{Action, Part, Target, button, group, text, words};

struct Browser<'a> {
    ontology: &'a Ontology,
    hierarchy: &'a Hierarchy,
    rows: usize,
    parts: Vec<Part>,
    is_cut: bool,
}

impl Browser<'_> {
    fn name(&self, class: usize) -> String {
        self.ontology.vocabulary.shown(&self.ontology.classes[class])
    }

    /// Each class leads to its own place in the hierarchy, and beside it is something to ask.
    fn list(&mut self, heading: &str, mut classes: Vec<usize>, question: &dyn Fn(&str) -> Option<String>) {
        if classes.is_empty() {
            return;
        }
        classes.sort_by_cached_key(|&class| self.name(class));
        let row = |&class: &usize| {
            let name = self.name(class);
            let why = question(&name).map(|goal| button("Why?", Action::Ask(goal.clone())).described(&goal));
            group("kin", [button(&name, Action::Set("class".into(), name.clone()))].into_iter().chain(why))
        };
        let rows: Vec<_> = classes.iter().take(self.rows).map(row).collect();
        self.is_cut |= classes.len() > self.rows;
        self.parts
            .extend([Part::Heading(format!("{heading} ({})", grouped(classes.len()))), group("lines", rows)]);
    }

    fn around(&mut self, class: usize) {
        let (hierarchy, name) = (self.hierarchy, self.name(class));
        let (parents, equals) = (hierarchy.parents(class), hierarchy.equivalents(class).collect::<Vec<_>>());
        let higher = hierarchy.above[class]
            .iter()
            .copied()
            .filter(|own| !parents.contains(own) && !equals.contains(own))
            .collect();
        self.parts
            .push(group("buttons", [button("Back to the top", Action::Set("class".into(), String::new()))]));
        if hierarchy.unsatisfiable.contains(&class) {
            self.parts.push(group(
                "",
                [Part::Text("It is unsatisfiable: ".into()), Part::Fact(format!("{name} ⊑ ⊥"))],
            ));
        }
        self.list("The same as", equals, &|other| Some(format!("{name} ≡ {other}")));
        self.list("Directly above", parents, &|other| Some(format!("{name} ⊑ {other}")));
        self.list("Directly below", hierarchy.children(Some(class)).collect(), &|other| {
            Some(format!("{other} ⊑ {name}"))
        });
        self.list("Further above", higher, &|other| Some(format!("{name} ⊑ {other}")));
    }
}

impl Student<'_> {
    pub(super) fn classes(&mut self) {
        let program = self.state.program().clone();
        let hierarchy = match self.session.hierarchy(self.budget).map_err(Outcome::from) {
            Ok(found) => found,
            Err(end) => {
                self.say(
                    "verdict almost",
                    format!("The classes are not sorted yet, because {}.", end.reason()),
                );
                return self.offer(end);
            }
        };
        let Some(ontology) = program.kb.ontology() else {
            return self
                .say("empty", "There are no axioms. Type one, such as `Cat ⊑ Animal`, or open an OWL file.");
        };
        let mut browser =
            Browser { ontology, hierarchy, rows: self.study.rows(), parts: Vec::new(), is_cut: false };
        let empty = match hierarchy.unsatisfiable.len() {
            0 if hierarchy.is_partial => "none found unsatisfiable".into(),
            0 => "none unsatisfiable".into(),
            count => format!("{} unsatisfiable", grouped(count)),
        };
        let (count, typed) = (ontology.classes.len(), self.study.class.trim());
        browser.parts.push(words(
            "lead",
            format!("**{} class{}, {empty}.**", grouped(count), if count == 1 { "" } else { "es" }),
        ));
        browser.list("Unsatisfiable", hierarchy.unsatisfiable.clone(), &|class| Some(format!("{class} ⊑ ⊥")));
        browser.parts.push(group(
            "probe",
            [Part::Field(Target::Setting("class".into()), "Go to a class".into(), typed.into())],
        ));
        let names = [typed.to_owned(), format!("'{typed}'")].map(|own| ontology.vocabulary.resolve(&own));
        match ontology.classes.iter().position(|class| names.contains(class)) {
            Some(class) => browser.around(class),
            None if typed.is_empty() => {
                browser.list("At the top", hierarchy.children(None).collect(), &|_| None)
            }
            None => {
                let wanted = typed.to_lowercase();
                let alike: Vec<_> = (0..count)
                    .filter(|&class| browser.name(class).to_lowercase().contains(&wanted))
                    .collect();
                browser
                    .parts
                    .extend(alike.is_empty().then(|| text("aside", "No class has that in its name.")));
                browser.list("With that in their name", alike, &|_| None);
            }
        }
        let Browser { mut parts, is_cut, rows, .. } = browser;
        if !hierarchy.skipped.is_empty() {
            parts.push(Part::Heading(format!("{} skipped", counted(hierarchy.skipped.len(), "statement"))));
            parts.push(text(
                "aside",
                "All or part of each is outside the supported logic, so more may follow than is shown.",
            ));
            parts.push(group("lines", hierarchy.skipped.iter().take(rows).copied().map(Part::Line)));
        } else if hierarchy.is_partial {
            parts.push(text("aside", "More may follow from imports, or from what is said of individuals."));
        }
        let is_cut = is_cut || hierarchy.skipped.len() > rows;
        self.found.sheet.parts.extend(parts);
        self.offer(if is_cut { Outcome::Limit } else { Outcome::Complete });
    }

    /// Below the explanations: what was skipped that may matter to the goal.
    pub(super) fn skipped(&mut self) {
        let Some(skipped) = self.state.is_partial().then(|| self.state.backend.skipped().to_vec()) else {
            return self.say(
                "aside",
                "No part of the axioms gives it. The topic **Classes** shows what does follow.",
            );
        };
        self.add(Part::Heading("What was skipped".into()));
        if skipped.is_empty() {
            return self.say("aside", "A missing import may matter, or the goal and the axioms meet in a way that is not supported.");
        }
        self.say(
            "aside",
            format!(
                "{} may matter here, and all or part of each is outside the supported logic.",
                counted(skipped.len(), "statement")
            ),
        );
        self.add(group("lines", skipped.iter().take(self.study.rows() / 4).copied().map(Part::Line)));
        self.offer(if skipped.len() > self.study.rows() / 4 { Outcome::Limit } else { Outcome::Complete });
    }
}
