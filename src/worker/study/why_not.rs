//! In place of explanations, for a goal that has none: where it gets stuck, and what would make it hold.

use super::Student;
use crate::abduction::{Finding, Hypothesis, Line};
use crate::base::Outcome;
use crate::worker::sheet::{Action, Part, Target, button, group, text};

/// A click on a missing atom asks about that, and so goes on to any depth.
const DEEPEST_RULE: usize = 4;

fn line(Line { level, finding, text: shown, statement }: Line) -> Part {
    let is_atom = finding.is_missing()
        || matches!(finding, Finding::Absent | Finding::Blocks)
        || finding == Finding::Holds && shown.ends_with(')');
    let what =
        statement.map_or_else(|| if is_atom { Part::Fact(shown) } else { text("code", shown) }, Part::Line);
    let class = match finding {
        Finding::Rule | Finding::Off | Finding::OnlyNull => "line way",
        Finding::Holds | Finding::Absent => "line met",
        Finding::Open => "line undecided",
        _ => "line unmet",
    };
    let how = (finding != Finding::Rule).then(|| text("how", finding.words()));
    Part::Group(class.into(), level as u16, [what].into_iter().chain(how).collect())
}

fn hypothesis(number: usize, Hypothesis { atoms, constraints, example }: Hypothesis) -> Part {
    let mut parts: Vec<_> = atoms.iter().map(|atom| text("code", atom)).collect();
    parts.extend(
        (!constraints.is_empty())
            .then(|| group("aside", [Part::Text("where ".into()), text("code", constraints.join(", "))])),
    );
    let facts: String = example.iter().map(|atom| format!("{atom}.\n")).collect();
    let add = button("Add", Action::Append(facts)).described(&format!("hypothesis {number}"));
    group("hypothesis", [group("", parts), add])
}

impl Student<'_> {
    pub(super) fn why_not(&mut self) {
        if self.state.entailed == Some(true) {
            return;
        }
        self.add(Part::Heading(
            if self.state.entailed.is_some() { "Why not?" } else { "How far it got" }.into(),
        ));
        let (lines, end) = self.state.obstacles((DEEPEST_RULE, 4 * self.study.rows()), self.budget);
        self.add(group("lines", lines.into_iter().map(line)));
        if end != Outcome::Complete {
            self.say("aside", "There is more. Click a missing fact to look into just that.");
        }

        self.add(Part::Heading("What would make it hold?".into()));
        let names = &self.study.abducible;
        let mut label = "Predicates that may be assumed".to_owned();
        match self.state.hypotheses(names, Some(self.study.rows() / 2)) {
            Err((message, hint)) => self.say("verdict", format!("Here {message}: {hint}")),
            Ok(mut list) => {
                while let Some(found) = list.next(self.state, self.budget) {
                    self.add(hypothesis(list.given, found));
                }
                let summary = list.summary(self.state);
                self.add(text("aside", summary));
                self.offer(list.outcome.unwrap_or(Outcome::Cancelled));
                if names.is_empty() && !list.abducibles.is_empty() {
                    label += &format!(": {}", crate::base::shortened(&list.abducibles.join(", "), 200));
                }
            }
        }
        let reset = (!names.is_empty()).then(|| {
            button("Use those that no rule derives", Action::Set("abducible".into(), String::new()))
        });
        self.add(group(
            "probe",
            [Part::Field(Target::Setting("abducible".into()), label, names.join(", "))]
                .into_iter()
                .chain(reset),
        ));
    }
}
