//! What the page says of each topic, and where the manual has more.

use crate::document::Topic;

/// In the order of their tabs. Those that come and go are last.
pub(super) const TOPICS: [Topic; 9] = [
    Topic::Explanations,
    Topic::Repairs,
    Topic::Provenance,
    Topic::Classes,
    Topic::Probability,
    Topic::Termination,
    Topic::Blame,
    Topic::Paths,
    Topic::Rewriting,
];

pub(super) struct Description {
    pub name: &'static str,
    pub summary: &'static str,
    /// A page and a section, within the site's `manual/`.
    pub manual: &'static str,
}

pub(super) fn description(topic: Topic) -> Description {
    let (name, summary, manual) = match topic {
        Topic::Explanations => (
            "Explanations",
            "Each set of statements that is just enough for the goal.",
            "page.html#explanations",
        ),
        Topic::Ranking => ("Ranking", "The best explanations first.", "provenance.html#ranking"),
        Topic::Repairs => {
            ("Repairs", "What to remove so that the goal no longer follows.", "provenance.html#repairs")
        }
        Topic::Provenance => (
            "Provenance",
            "All proofs as one formula: a product for each, and their sum.",
            "provenance.html#semirings",
        ),
        Topic::Probability => (
            "Probability",
            "How likely the goal is, if the statements are uncertain.",
            "provenance.html#probability",
        ),
        Topic::Blame => ("Blame", "How much each statement matters to the goal.", "provenance.html#blame"),
        Topic::Termination => (
            "Termination",
            "Whether applying the rules, which is called the chase, is sure to end.",
            "language.html#rules-that-go-on-for-ever",
        ),
        Topic::Classes => (
            "Classes",
            "Which classes are below which, and which can have no member.",
            "ontologies.html#classes",
        ),
        Topic::Paths => {
            ("Paths", "How the axioms lead from the goal back to facts.", "ontologies.html#paths")
        }
        Topic::Rewriting => ("Rewriting", "The axioms, translated into rules.", "cases.html#the-rewriting"),
    };
    Description { name, summary, manual }
}
