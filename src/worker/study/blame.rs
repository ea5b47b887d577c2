//! The blame topic, which shades the graph and the editor.

use super::Student;
use crate::base::{Id, IdVec, Outcome};
use crate::document::Shade;
use crate::render::drawing::NodeKey;
use crate::service::{Blame, BlameEntry, Standing, percent};
use crate::worker::sheet::{Part, choice, group, text};

/// What a statement is shaded by, from 0 to 1, and in words.
fn measure(charge: &BlameEntry, shade: Shade) -> (f64, String) {
    match shade {
        Shade::Responsibility => (charge.responsibility.unwrap_or(0.0), charge.responsibility_text()),
        Shade::Share => charge.uses.as_ref().map_or((0.0, "?".into()), |&(_, share)| (share, percent(share))),
        Shade::Standing => ([0.25, 0.0, 0.5, 1.0][charge.standing as usize], charge.standing.name().into()),
    }
}

impl Student<'_> {
    pub(super) fn blame(&mut self) {
        let shade = self.study.shade;
        let ways = [
            ("Responsibility", "responsibility", Shade::Responsibility),
            ("Share", "share", Shade::Share),
            ("Standing", "standing", Shade::Standing),
        ];
        self.add(group(
            "segments",
            ways.map(|(label, value, own)| choice(label, "shade", value, own == shade)),
        ));
        if self.is_idle("nothing is to blame") {
            return;
        }
        self.say("aside", match shade {
            Shade::Responsibility => "One over the size of the smallest repair that holds the statement.",
            Shade::Share => "The share of the explanations that hold the statement.",
            Shade::Standing => "**Necessary**: in every explanation. **Relevant**: in some. **Traced**: only in roundabout proofs.",
        });
        let Blame { mut charges, outcome } = self.state.blame(self.budget);
        if outcome != Outcome::Complete {
            let reason = if self.state.end.is_none() {
                "the search for explanations is still going on"
            } else {
                outcome.reason()
            };
            self.say("verdict almost", format!("This is not all, because {reason}."));
            self.offer(if charges.iter().any(|own| own.responsibility.is_none()) {
                Outcome::Timeout
            } else {
                outcome
            });
        }
        if charges.iter().any(|own| own.standing == Standing::Shielding) {
            self.say(
                "aside",
                "A **shielding** statement is in no proof, but keeps a negated atom from holding.",
            );
        }
        charges.sort_by_cached_key(|own| ((1.0 - measure(own, shade).0) * 1e9) as usize);

        let mut labels = IdVec::filled(None, self.state.kb().statements.len());
        self.found.sheet.shades = vec![0; labels.len()];
        for (at, charge) in charges.iter().enumerate() {
            self.found.sheet.shades[charge.statement.index()] = (measure(charge, shade).0 * 4.0).ceil() as u8;
            labels[charge.statement] = Some(at);
        }
        let (program, graph) = (self.state.program(), self.state.graph());
        for edge in self
            .drawn
            .iter()
            .filter_map(|item| if let NodeKey::Edge(edge) = item { Some(*edge) } else { None })
        {
            let item = if graph.is_stated(program, edge) {
                NodeKey::Atom(graph.edge(edge).head)
            } else {
                NodeKey::Edge(edge)
            };
            let at = graph.edge(edge).statement.and_then(|id| labels[id]);
            self.found.notes.extend(at.map(|at| (item, measure(&charges[at], shade).1)));
        }

        let most = 2 * self.study.rows();
        for charge in charges.iter().take(most) {
            let (size, figure) = measure(charge, shade);
            let details = format!(
                "{} · in {} of explanations · responsibility {}",
                charge.standing.name(),
                measure(charge, Shade::Share).1,
                charge.responsibility_text()
            );
            let parts = vec![Part::Line(charge.statement), text("figure", figure), text("aside", details)];
            self.add(Part::Group("charge".into(), (size * 100.0) as u16, parts));
        }
        if charges.len() > most {
            self.offer(Outcome::Limit);
        }
    }
}
