//! The ranking topic: the best explanations, by size or by cost.

use super::Student;
use crate::backend::{Listing, Order, cost};
use crate::base::{Outcome, counted};
use crate::worker::sheet::{Action, card, choice, group};

impl Student<'_> {
    pub(super) fn ranking(&mut self) {
        let order = self.study.order;
        self.add(group(
            "segments",
            [
                choice("Cheapest first", "order", "cost", order == Order::Cost),
                choice("Smallest first", "order", "size", order == Order::Size),
            ],
        ));
        if self.is_idle("there is nothing to rank") {
            return;
        }
        let weighting = match self.state.weighting(order) {
            Ok(weighting) => weighting,
            Err(error) => {
                return self.say(
                    "verdict",
                    format!("Line {}: {}; {}.", error.line(), error.message(), error.hint()),
                );
            }
        };
        let mut listing = Listing::ranked_aside(self.state, weighting, self.study.rows() / 2);
        while let Some(groups) = listing.next(self.state, self.budget) {
            let statements: Vec<_> = self.state.statements(groups).collect();
            let heading = match order {
                Order::Cost => {
                    format!(
                        "{}. Costs {}",
                        listing.given,
                        cost(self.state.program(), statements.iter().copied())
                    )
                }
                Order::Size => format!("{}.", listing.given),
            };
            self.add(card(
                heading,
                counted(statements.len(), "statement"),
                &statements,
                statements == self.chosen,
                Action::Choose,
            ));
        }
        match listing.end.map(Outcome::from).unwrap_or(Outcome::Cancelled) {
            Outcome::Complete => self.say("aside", "That is all of them."),
            Outcome::Skipped => self.say("aside", "That is all that the supported axioms give."),
            Outcome::Limit => self.offer(Outcome::Limit),
            Outcome::Bound => self.say(
                "verdict almost",
                "These are the best within a bound. There may be better ones beyond it.",
            ),
            end => {
                self.say("verdict almost", format!("The ranking stops here, because {}.", end.reason()));
                self.offer(end);
            }
        }
        if order == Order::Cost {
            self.weights();
        }
    }
}
