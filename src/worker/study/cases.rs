//! What goes with reasoning by cases: a case in which the goal fails, and an ontology's rewriting into rules.

use super::Student;
use crate::backend::Role;
use crate::base::{Outcome, counted, grouped};
use crate::ontology::alchiq::{Rewriting, Section};
use crate::worker::sheet::{Action, Part, button, group, text};

impl Student<'_> {
    pub(super) fn failing_case(&mut self) {
        let Some(case) = self.state.failing_case() else {
            let why = if self.state.is_inconsistent {
                "No consistent set of the statements gives it."
            } else {
                "A case in which it fails was too large to show."
            };
            return self.say("aside", why);
        };
        let rows = self.study.rows();
        self.add(Part::Heading("A case in which it fails".into()));
        let sides = case.sides.iter().take(rows).map(|side| {
            let how = [Part::Text(format!(
                "out of {}{}",
                side.among,
                if side.statement.is_some() { ", by " } else { "" }
            ))];
            group(
                "line met",
                [
                    text("code", &side.chosen),
                    group("how", how.into_iter().chain(side.statement.map(Part::Chip))),
                ],
            )
        });
        self.add(group("lines", sides));
        self.say(
            "aside",
            if case.facts.is_empty() {
                "Nothing holds in it but the stated facts."
            } else {
                "Beside the stated facts, just these hold in it:"
            },
        );
        let more = (case.facts.len() > rows)
            .then(|| text("aside", format!("and {} more", grouped(case.facts.len() - rows))));
        self.add(group("atoms", case.facts.iter().take(rows).map(|fact| text("code", fact)).chain(more)));
        case.repeats.iter().take(rows).for_each(|own| self.add(text("aside", format!("{own}."))));
        self.offer(if case.facts.len().max(case.sides.len()) > rows {
            Outcome::Limit
        } else {
            Outcome::Complete
        });
    }

    pub(super) fn rewriting(&mut self) {
        if self.state.kb().ontology().is_none() {
            return self.say(
                "empty",
                "There are no axioms. Type one, such as `Pet ⊑ Cat ⊔ Dog`, or open an OWL file.",
            );
        }
        let mut program = self.state.program().clone();
        let (rewriting, rows) =
            (Rewriting::new(&mut program, &|id| self.state.roles[id] == Role::Off), self.study.rows());
        let rules: usize = rewriting.sections.iter().map(|own| own.rules.len()).sum();
        self.say("lead", format!("**{}.** They give the same consistency and the same ground assertions, and their chase ends.", counted(rules, "rule")));
        let program = rewriting.program(&program);
        self.add(group(
            "buttons",
            [button("Open them as a program", Action::Open("The rewriting".into(), program))],
        ));
        let card = |Section { statement, title, rules }: &Section| {
            let line = |(form, rule): &(String, String)| {
                let form = (!form.is_empty() && form != title).then(|| text("aside", form));
                group("rewritten-rule", form.into_iter().chain([text("code", rule)]))
            };
            let most = if statement.is_some() { rows } else { rows / 5 };
            let more = (rules.len() > most)
                .then(|| text("aside", format!("and {} more", grouped(rules.len() - most))));
            let heading = statement.map_or_else(|| text("strong", title), Part::Line);
            group("class", [heading].into_iter().chain(rules.iter().take(most).map(line)).chain(more))
        };
        let (of_axioms, general): (Vec<_>, Vec<_>) =
            rewriting.sections.iter().partition(|own| own.statement.is_some());
        self.found.sheet.parts.extend(of_axioms.iter().take(rows).copied().map(card));
        self.found.sheet.parts.extend(
            (of_axioms.len() > rows)
                .then(|| text("aside", format!("And {}.", counted(of_axioms.len() - rows, "more axiom")))),
        );
        self.found.sheet.parts.extend(general.into_iter().map(card));
        if !rewriting.glossary.is_empty() {
            self.add(Part::Heading("New names".into()));
            self.add(group(
                "lines",
                rewriting
                    .glossary
                    .iter()
                    .take(rows)
                    .map(|(name, meaning)| text("code", format!("{name} stands for {meaning}"))),
            ));
        }
        if !rewriting.skipped.is_empty() {
            self.add(Part::Heading(format!(
                "{} outside ALCHIQ",
                counted(rewriting.skipped.len(), "statement")
            )));
            self.add(group("lines", rewriting.skipped.iter().take(rows).copied().map(Part::Line)));
        }
        let is_cut =
            of_axioms.len() > rows || rewriting.sections.iter().any(|own| own.rules.len() > rows / 5);
        self.offer(if is_cut { Outcome::Limit } else { Outcome::Complete });
    }
}
