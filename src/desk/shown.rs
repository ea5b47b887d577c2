//! The question on screen, and what the page has been told about it, so that only changes are sent.

use std::time::Duration;

use instant::Instant;
use num_bigint::BigUint;

use super::list::{self, Uses};
use super::protocol::{Asked, Look, Outline, Packed, Panel, ROWS_ON_PAGE, Report, Rows, Scene};
use super::{exercise, panels, stages};
use crate::api::export::{Content, Format, export};
use crate::api::{Inquiry, Listing, Options, Role, Session, named};
use crate::base::{Budget, Id, Outcome};
use crate::draw::{Layouts, Picture, Scope};
use crate::explain::{Derivation, GroupId, Verdict, judge};
use crate::kb::{Goal, Source};
use crate::read::read_goal;
use crate::share::View;

const LOGGED_STEPS: usize = 400;
const MOST_LOST: usize = 20;
/// Lost explanations are looked for among this many.
const MOST_TRIED: usize = 200;
/// They hold up the answer itself, but a worker that has just started needs this long even for a few.
const TIME_FOR_LOST: Duration = Duration::from_millis(300);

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
    uses: Uses,
    sent_tally: Option<Standing>,
    sent_rows: Option<(Standing, String, usize, bool)>,
    sent_view: Option<(Look, Option<Vec<GroupId>>, Option<Standing>)>,
}

/// How far the search has got.
type Standing = (BigUint, Option<Outcome>);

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
        let mut inquiry = Inquiry::new(&mut session, goal, options, &mut budget);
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
            uses: Uses::default(),
            sent_tally: None,
            sent_rows: None,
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
            self.inquiry.step(&self.session, &mut self.budget);
        }
        self.inquiry.outcome.is_none()
    }

    fn standing(&self) -> Standing {
        (self.inquiry.found.count(), self.inquiry.outcome)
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
        let (is_secret, standing) = (look.attempt.is_some(), self.standing());
        let mut report = std::mem::take(&mut self.unsent);
        let chosen = self
            .wanted
            .1
            .clone()
            .or_else(|| self.inquiry.found.window(&BigUint::ZERO, 1).pop())
            .filter(|_| !is_secret);
        if chosen != self.chosen || report.asked.is_some() {
            self.derivation =
                chosen.as_ref().map(|groups| self.inquiry.derive(&self.session, groups)).unwrap_or_default();
            report.chosen = Some(self.inquiry.statements(chosen.as_deref().unwrap_or_default()).collect());
            self.chosen = chosen;
        }
        if is_news(&mut self.sent_tally, standing.clone()) {
            // The table is a nicety, and on a family of thousands of digits it would hold up the list.
            let budget = &mut Budget::new(Some(Duration::from_secs(1)));
            self.uses = self.inquiry.found.tally(self.inquiry.cnf.groups.len(), budget).unwrap_or_default();
            report.tally = Some(list::tally(&self.inquiry));
        }
        if is_news(&mut self.sent_rows, (standing, look.start.clone(), look.first_row, is_secret)) {
            report.rows =
                Some(if is_secret { Rows::default() } else { list::rows(&self.inquiry, &self.uses, look) });
        }
        report
    }

    /// The graph and the panel that the open view shows.
    pub fn view(&mut self, look: &Look) -> Report {
        let follows_search = matches!(look.view, View::Table | View::Search).then(|| self.standing());
        if !is_news(
            &mut self.sent_view,
            (Look { first_row: 0, ..look.clone() }, self.chosen.clone(), follows_search),
        ) {
            return Report::default();
        }
        let picture = self.picture(look);
        let Self { session, inquiry, layouts, derivation, budget, uses, .. } = self;
        let (scene, panel) = match (&look.attempt, look.view) {
            (Some(attempt), _) => exercise::show(session, inquiry, layouts, attempt, budget),
            (_, View::Graph) => (
                Some(panels::scene(inquiry.subject(session, derivation), layouts, picture, look)),
                Panel::Nothing,
            ),
            (_, View::Proof) => (None, panels::tree(inquiry.proof(session, derivation))),
            (_, View::Sentences) => (None, panels::sentences(inquiry.proof(session, derivation), look.place)),
            (_, View::Table) => (None, panels::table(inquiry, uses, look)),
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
        let listing = &mut Listing::found(&self.inquiry).at_most(ROWS_ON_PAGE);
        let content =
            Content { chosen: self.chosen.as_deref(), picture: &picture, listing, budget: &mut self.budget };
        export(&self.session, &mut self.inquiry, format, content, &mut file).expect("memory takes any bytes");
        String::from_utf8(file).expect("every format is text")
    }
}

/// Stores a state, and says whether it differs from the one before.
fn is_news<T: PartialEq>(slot: &mut Option<T>, state: T) -> bool {
    let is_news = slot.as_ref() != Some(&state);
    *slot = Some(state);
    is_news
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
    let all_on = Options { without: Vec::new(), limit: Some(MOST_TRIED), ..options.clone() };
    let budget = &mut Budget::new(Some(TIME_FOR_LOST));
    let mut before = Inquiry::new(session, inquiry.goal.clone(), &all_on, budget);
    before.finish(session, budget);
    inquiry.with_prover(|now, prover| {
        let sets = before
            .found
            .window(&BigUint::ZERO, MOST_TRIED)
            .into_iter()
            .map(|groups| before.statements(&groups).collect::<Packed>());
        sets.filter(|set| !prover.assume(&now.cnf, set.statements().filter_map(|id| now.cnf.group(id))))
            .take(MOST_LOST)
            .collect()
    })
}
