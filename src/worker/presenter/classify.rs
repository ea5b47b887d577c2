//! The classes topic: an ontology's unsatisfiable classes, a browser of its inferred hierarchy, and what was skipped.

use super::context::Presenter;
use super::parts::{button, button_about, group};
use crate::backend::{Consistency, Options, Session};
use crate::base::grouped;
use crate::kb::FALSE;
use crate::render::classify::{summary, unsatisfiability};
use crate::render::prose::{Sentence, Span, Tone};
use crate::render::summary::reason;
use crate::render::warnings::SUPPORTED_LOGIC;
use crate::service::{Taxonomy, classify};
use crate::worker::topic_panel::{Action, FieldTarget, GroupKind, Part, Setting};

pub(super) fn present(presenter: &mut Presenter, session: &mut Session, options: &Options) {
    if session.ontology.is_none() {
        let words = "There are no axioms. Type one, such as `Cat ⊑ Animal`, or open an OWL file.";
        return presenter.say(Sentence::new(Tone::Empty, words));
    }
    let taxonomy = match classify(session, options, &mut presenter.budget) {
        Ok(taxonomy) => taxonomy,
        Err(stopped) => {
            let words = format!("The classes are not sorted yet, because {}.", reason(stopped));
            presenter.say(Sentence::new(Tone::Partial, &words));
            return presenter.offer_more(stopped.into());
        }
    };
    presenter.say(summary(&taxonomy));
    if taxonomy.consistency == Consistency::Inconsistent {
        let why = button("Why is it inconsistent?", Action::Ask(FALSE.into()));
        presenter.add(group(GroupKind::Buttons, [why]));
    }
    presenter.offer_more(taxonomy.completeness);
    let mut browser = Browser { presenter, taxonomy: &taxonomy, is_cut: false };
    browser.show();
    let is_cut = browser.is_cut;

    let skipped = &taxonomy.hierarchy.skipped;
    presenter.list_skipped(skipped, SUPPORTED_LOGIC, presenter.max_rows());
    if skipped.is_empty() && taxonomy.hierarchy.is_partial {
        presenter.advise("More may follow from imports, or from what is said of individuals.");
    }
    if is_cut || skipped.len() > presenter.max_rows() {
        presenter.offer_more_rows();
    }
}

struct Browser<'a, 'b> {
    presenter: &'a mut Presenter<'b>,
    taxonomy: &'a Taxonomy<'a>,
    /// Whether some list shows only its first classes.
    is_cut: bool,
}

impl Browser<'_, '_> {
    fn show(&mut self) {
        let taxonomy = self.taxonomy;
        self.list("Unsatisfiable", taxonomy.hierarchy.unsatisfiable.clone(), &|class| {
            Some(unsatisfiability(class))
        });
        let typed = self.presenter.settings.class.trim();
        let field =
            Part::Field { target: FieldTarget::Class, label: "Go to a class".into(), value: typed.into() };
        self.presenter.add(group(GroupKind::FieldGroup { has_answer: false }, [field]));
        if let Some(class) = taxonomy.find(typed) {
            self.show_neighbours(class);
        } else if typed.is_empty() {
            self.list("At the top", taxonomy.hierarchy.children(None).collect(), &|_| None);
        } else {
            let matches = taxonomy.search(typed);
            if matches.is_empty() {
                self.presenter.advise("No class has that in its name.");
            }
            self.list("With that in their name", matches, &|_| None);
        }
    }

    fn show_neighbours(&mut self, class: usize) {
        let taxonomy = self.taxonomy;
        let hierarchy = taxonomy.hierarchy;
        let name = taxonomy.label(class);
        let back = button("Back to the top", Action::Set(Setting::Class(String::new())));
        self.presenter.add(group(GroupKind::Buttons, [back]));
        if !taxonomy.is_satisfiable(class) {
            let lead = Sentence::new(Tone::Plain, "It is unsatisfiable: ");
            self.presenter.say(lead.with(Span::Fact(unsatisfiability(&name))));
        }
        let is_below = &|other: &str| Some(format!("{name} ⊑ {other}"));
        self.list("The same as", hierarchy.equivalents(class).collect(), &|other| {
            Some(format!("{name} ≡ {other}"))
        });
        self.list("Directly above", hierarchy.parents(class), is_below);
        self.list("Directly below", hierarchy.children(Some(class)).collect(), &|other| {
            Some(format!("{other} ⊑ {name}"))
        });
        self.list("Further above", taxonomy.further_above(class), is_below);
    }

    /// Each class leads to its own place in the hierarchy. `goal` gives, from its label, what to ask about it.
    fn list(&mut self, heading: &str, classes: Vec<usize>, goal: &dyn Fn(&str) -> Option<String>) {
        if classes.is_empty() {
            return;
        }
        let mut labels: Vec<_> = classes.into_iter().map(|class| self.taxonomy.label(class)).collect();
        labels.sort_unstable();
        let row = |label: &String| {
            let go_to = button(label, Action::Set(Setting::Class(label.clone())));
            let why = goal(label).map(|goal| button_about("Why?", &goal, Action::Ask(goal.clone())));
            group(GroupKind::RelatedClass, [go_to].into_iter().chain(why))
        };
        let max_rows = self.presenter.max_rows();
        self.is_cut |= labels.len() > max_rows;
        self.presenter.heading(format!("{heading} ({})", grouped(labels.len())));
        self.presenter.add(group(GroupKind::Lines, labels.iter().take(max_rows).map(row)));
    }
}
