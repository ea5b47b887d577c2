//! Which topics and views apply to a question. The page gives those a tab, and keeps the others in a menu.

use crate::document::{Topic, View};
use crate::worker::protocol::{ProgramInfo, SearchStatus};

/// All that decides which controls the page offers.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Offers {
    pub has_weights: bool,
    has_axioms: bool,
    chase_may_not_end: bool,
    has_explanation: bool,
    has_several_explanations: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Prominence {
    Tab,
    Menu,
    /// It has nothing to say of this kind of knowledge base.
    Absent,
}

impl Offers {
    /// `None` while the search may yet change them.
    pub fn of(program: &ProgramInfo, search: &SearchStatus) -> Option<Self> {
        let count = search.capped();
        (search.end.is_some() || count > 1).then_some(Self {
            has_weights: program.has_weights,
            has_axioms: program.has_axioms,
            chase_may_not_end: program.chase_may_not_end,
            has_explanation: count > 0,
            has_several_explanations: count > 1,
        })
    }

    pub fn topic(self, topic: Topic) -> Prominence {
        match topic {
            Topic::Explanations | Topic::Repairs | Topic::Provenance => Prominence::Tab,
            // It is an order of the explanations.
            Topic::Ranking => Prominence::Absent,
            Topic::Termination if self.has_axioms => Prominence::Absent,
            Topic::Classes | Topic::Paths | Topic::Rewriting if !self.has_axioms => Prominence::Absent,
            Topic::Classes => Prominence::Tab,
            Topic::Probability => tab_if(self.has_weights),
            Topic::Termination => tab_if(self.chase_may_not_end),
            Topic::Blame | Topic::Paths | Topic::Rewriting => Prominence::Menu,
        }
    }

    pub fn view(self, view: View) -> Prominence {
        tab_if(match view {
            View::Graph => true,
            View::Proof => self.has_explanation,
            View::Table => self.has_several_explanations,
            _ => false,
        })
    }
}

fn tab_if(applies: bool) -> Prominence {
    if applies { Prominence::Tab } else { Prominence::Menu }
}
