//! The question on screen, and what the page has been told about it, so that only changes are sent.

use std::time::Duration;

use instant::Instant;

use super::protocol::{
    Asked, Chosen, Look, Outline, Packed, Panel, ROWS_IN_WINDOW, Report, Rows, Scene, Tally, WHOLE_LIST,
};
use super::{exercise, panels, stages};
use crate::api::export::{Format, export};
use crate::api::{Inquiry, Options, Role, Session, named};
use crate::base::{Budget, Id};
use crate::draw::{Layouts, Picture, Scope};
use crate::explain::{Derivation, GroupId, Verdict, judge};
use crate::kb::{Goal, Source};
use crate::read::read_goal;
use crate::share::View;

const LOGGED_STEPS: usize = 400;
const MOST_LOST: usize = 20;

pub(super) struct Shown {
    pub session: Session,
    pub inquiry: Inquiry,
    budget: Budget,
    layouts: Layouts,
    /// What the first report carries.
    unsent: Report,
    /// The names last chosen, and their groups if they make an explanation.
    wanted: (Vec<String>, Option<Vec<GroupId>>),
    chosen: Option<Vec<GroupId>>,
    derivation: Derivation,
    sent_list: Option<(Tally, usize, Option<Vec<GroupId>>, bool)>,
    sent_view: Option<(Look, Option<Vec<GroupId>>, Option<Tally>)>,
}

impl Shown {
    pub fn new(
        mut session: Session,
        layouts: Layouts,
        outline: Option<Outline>,
        goal: Option<Goal>,
        options: &Options,
        mut budget: Budget,
    ) -> Self {
        let goal = goal.or_else(|| last_fact(&session)).unwrap_or_default();
        let roles = options.roles(&session.kb);
        let mut inquiry = Inquiry::new(&mut session, goal, roles, &mut budget);
        inquiry.keep_log(LOGGED_STEPS);
        let asked = Asked {
            goal: inquiry.goal.to_string(),
            entailed: inquiry.entailed,
            hints: inquiry.hints(&session),
            is_inconsistent: session.is_inconsistent(&inquiry.what_if),
            roles: inquiry.roles.values().iter().map(|&role| role as u8).collect(),
            without: named(&session.kb, &options.without).into_iter().flatten().collect(),
            fix: named(&session.kb, &options.fix).into_iter().flatten().collect(),
            facts: session.graph().atoms.len(),
            lost_facts: inquiry.what_if.lost_atoms(),
            lost: lost_explanations(&mut session, &mut inquiry, options),
        };
        Self {
            unsent: Report { outline, asked: Some(asked), ..Report::default() },
            wanted: (Vec::new(), None),
            chosen: None,
            derivation: Derivation::default(),
            sent_list: None,
            sent_view: None,
            session,
            inquiry,
            budget,
            layouts,
        }
    }

    /// What the next goal can reuse.
    pub fn into_parts(self) -> (Session, Layouts) {
        (self.session, self.layouts)
    }

    /// Searches for about this long, and says whether the search goes on.
    pub fn search(&mut self, turn: Duration) -> bool {
        let start = Instant::now();
        while self.inquiry.outcome.is_none() && start.elapsed() < turn {
            self.inquiry.step(&mut self.budget);
        }
        self.inquiry.outcome.is_none()
    }

    fn tally(&self) -> Tally {
        Tally { count: self.inquiry.found.len(), outcome: self.inquiry.outcome }
    }

    /// The groups of these statements, if they are an explanation. The search need not have found it.
    fn explanation_named(&mut self, names: &[String]) -> Option<Vec<GroupId>> {
        let groups = named(&self.session.kb, names).into_iter().map(|id| self.inquiry.cnf.group(id?));
        let mut groups: Vec<_> = groups.collect::<Option<_>>().filter(|_| !names.is_empty())?;
        groups.sort_unstable();
        groups.dedup();
        let verdict = self
            .inquiry
            .with_prover(|inquiry, prover| judge(&inquiry.cnf, prover, &groups, &mut self.budget));
        matches!(verdict, Ok(Verdict::Minimal)).then_some(groups)
    }

    /// The count, the rows on screen and the chosen explanation.
    pub fn list(&mut self, names: &[String], look: &Look) -> Report {
        if self.wanted.0 != names {
            self.wanted = (names.to_vec(), self.explanation_named(names));
        }
        let is_secret = look.attempt.is_some();
        let chosen = self
            .wanted
            .1
            .clone()
            .or_else(|| self.inquiry.found.get(0).map(<[_]>::to_vec))
            .filter(|_| !is_secret);
        if chosen != self.chosen {
            self.derivation =
                chosen.as_ref().map(|groups| self.inquiry.derive(&self.session, groups)).unwrap_or_default();
            self.chosen = chosen;
        }
        let mut report = std::mem::take(&mut self.unsent);
        let state = (self.tally(), look.first_row, self.chosen.clone(), is_secret);
        let Some(before) = changed(&mut self.sent_list, state) else { return report };

        let (inquiry, found) = (&self.inquiry, &self.inquiry.found);
        let packed = |groups: &[GroupId]| inquiry.statements(groups).collect::<Packed>();
        let (first, most) = match found.len() {
            _ if is_secret => (0, 0),
            ..=WHOLE_LIST => (0, WHOLE_LIST),
            len => (look.first_row.min(len - ROWS_IN_WINDOW), ROWS_IN_WINDOW),
        };
        let shared =
            found.tally.iter().filter(|&(_, &count)| count > 0 && count == found.len() && !is_secret);
        let shared = shared.map(|(group, _)| inquiry.cnf.groups[group]).collect();
        report.rows = Some(Rows {
            first,
            rows: (first..first + most).map_while(|at| found.get(at)).map(packed).collect(),
            shared,
        });
        report.tally = Some(self.tally());
        if before.is_none_or(|(tally, _, chosen, _)| tally != self.tally() || chosen != self.chosen) {
            let position =
                self.chosen.as_ref().and_then(|chosen| found.iter().position(|groups| groups == chosen));
            report.chosen =
                Some(Chosen { position, statements: self.chosen.as_deref().map(packed).unwrap_or_default() });
        }
        report
    }

    /// The graph and the panel that the open view shows.
    pub fn view(&mut self, look: &Look) -> Report {
        let follows_search = matches!(look.view, View::Table | View::Search).then(|| self.tally());
        if changed(
            &mut self.sent_view,
            (Look { first_row: 0, ..look.clone() }, self.chosen.clone(), follows_search),
        )
        .is_none()
        {
            return Report::default();
        }
        let picture = self.picture(look);
        let Self { session, inquiry, layouts, derivation, budget, .. } = self;
        let (scene, panel) = match (&look.attempt, look.view) {
            (Some(attempt), _) => exercise::show(session, inquiry, layouts, attempt, budget),
            (_, View::Graph) => (
                Some(panels::scene(inquiry.subject(session, derivation), layouts, picture, look)),
                Panel::Nothing,
            ),
            (_, View::Proof) => (None, panels::tree(inquiry.proof(session, derivation))),
            (_, View::Sentences) => (None, panels::sentences(inquiry.proof(session, derivation), look.place)),
            (_, View::Table) => (None, panels::table(inquiry, look.place)),
            (_, View::Facts) => (None, panels::facts(session, inquiry, &look.find)),
            (_, stage) => {
                let (drawing, stage) = stages::show(
                    inquiry.subject(session, derivation),
                    inquiry,
                    layouts,
                    &picture,
                    stage,
                    look.place,
                );
                (Some(Scene { drawing, ..Scene::default() }), Panel::Stage(stage))
            }
        };
        Report { scene, panel: Some(panel), ..Report::default() }
    }

    /// The page's picture, less any atoms that it remembers from an earlier program.
    fn picture(&self, look: &Look) -> Picture {
        let expanded = look
            .picture
            .expanded
            .iter()
            .copied()
            .filter(|atom| atom.index() < self.session.graph().atoms.len());
        Picture { scope: look.picture.scope, expanded: expanded.collect() }
    }

    pub fn export(&mut self, format: Format, scope: Option<Scope>, look: &Look) -> String {
        let picture =
            if scope.is_some() { Picture { scope, expanded: Vec::new() } } else { self.picture(look) };
        let mut file = Vec::new();
        export(&self.session, &mut self.inquiry, format, self.chosen.as_deref(), &picture, &mut file)
            .expect("memory takes any bytes");
        String::from_utf8(file).expect("every format is text")
    }
}

/// Stores a state, and gives the one before it, unless they are equal.
fn changed<T: PartialEq>(slot: &mut Option<T>, state: T) -> Option<Option<T>> {
    (slot.as_ref() != Some(&state)).then(|| slot.replace(state))
}

/// With no goal given, the fact that was derived last is the most telling one.
fn last_fact(session: &Session) -> Option<Goal> {
    let atom = session.graph().atoms.ids().next_back()?;
    read_goal(&session.kb, &Source::new("goal", session.text(atom))).ok()
}

/// Some explanations that there would be with every statement on, and that no longer entail the goal.
fn lost_explanations(session: &mut Session, inquiry: &mut Inquiry, options: &Options) -> Vec<Packed> {
    if !inquiry.traced || !inquiry.roles.values().contains(&Role::Off) {
        return Vec::new();
    }
    let roles = Options { without: Vec::new(), ..options.clone() }.roles(&session.kb);
    let budget = &mut Budget::moment();
    let mut before = Inquiry::new(session, inquiry.goal.clone(), roles, budget);
    before.finish(budget);
    inquiry.with_prover(|now, prover| {
        let sets = before.found.iter().map(|groups| before.statements(groups).collect::<Packed>());
        sets.filter(|set| !prover.assume(&now.cnf, set.statements().filter_map(|id| now.cnf.group(id))))
            .take(MOST_LOST)
            .collect()
    })
}
