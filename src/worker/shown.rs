//! The question on screen, and what the page has been told about it, so that only changes are sent.

use std::time::Duration;

use num_bigint::BigUint;
use web_time::Instant;

use super::opening::Opening;
use super::protocol::{Look, Panel, ROWS_ON_PAGE, Report, Rows, Study};
use super::study::{Findings, RepairRows, Student};
use super::{exercise, list, panels, stages};
use crate::backend::{GoalState, Listing, Session};
use crate::base::{Budget, Id, Outcome};
use crate::document::{Topic, View};
use crate::kb::StatementId;
use crate::mus::{Derivation, GroupId};
use crate::render::drawing::{
    AnnotatedGraph, DrawOptions, Emphasis, LayoutCache, NodeKey, Scope, drawn_nodes,
};
use crate::render::export::{Content, Format, export};
use crate::service::{Occurrences, find_named_explanation, proof_or_failing_case, proofs_share_graph};

pub(super) struct Shown {
    pub reasoner: Session,
    pub inquiry: GoalState,
    pub layouts: LayoutCache,
    pub repairs: Option<RepairRows>,
    preview: Vec<StatementId>,
    budget: Budget,
    /// What the first report carries.
    unsent: Report,
    /// The names last chosen, and their groups if they make an explanation.
    wanted: (Vec<String>, Option<Vec<GroupId>>),
    chosen: Option<Vec<GroupId>>,
    derivation: Derivation,
    uses: Occurrences,
    findings: Findings,
    sent_tally: Option<Standing>,
    sent_rows: Option<(Standing, String, usize, bool)>,
    sent_study: Option<Basis>,
    sent_view: Option<(Look, Option<Vec<GroupId>>, Option<Standing>)>,
}

/// What a sheet rests on: its settings, the nodes drawn, the chosen explanation, and how the search ended.
type Basis = (Study, Vec<NodeKey>, Vec<StatementId>, Option<Outcome>);

/// How far the search has got.
type Standing = (BigUint, Option<Outcome>);

impl Shown {
    pub fn new(
        Opening { session: reasoner, state: inquiry, report, repairs, preview }: Opening,
        layouts: LayoutCache,
        budget: Budget,
    ) -> Self {
        Self {
            unsent: report,
            wanted: (Vec::new(), None),
            chosen: None,
            derivation: Derivation::default(),
            uses: Occurrences::default(),
            findings: Findings::default(),
            sent_tally: None,
            sent_rows: None,
            sent_study: None,
            sent_view: None,
            reasoner,
            inquiry,
            budget,
            layouts,
            repairs,
            preview,
        }
    }

    /// Searches for about this long, and says whether the search goes on.
    pub fn search(&mut self, turn: Duration) -> bool {
        let start = Instant::now();
        while self.inquiry.end.is_none() && start.elapsed() < turn {
            self.inquiry.step(&mut self.budget);
        }
        self.inquiry.end.is_none()
    }

    fn standing(&self) -> Standing {
        (self.inquiry.found.count(), self.inquiry.end.map(Outcome::from))
    }

    /// The count, the rows on screen and the chosen explanation.
    pub fn list(&mut self, names: &[String], look: &Look) -> Report {
        if self.wanted.0 != names {
            self.wanted = (names.to_vec(), find_named_explanation(&self.inquiry, names, &mut self.budget));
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
            self.derivation = if is_secret {
                Derivation::default()
            } else {
                proof_or_failing_case(&self.inquiry, chosen.as_deref())
            };
            report.chosen = Some(self.inquiry.statements(chosen.as_deref().unwrap_or_default()).collect());
            self.chosen = chosen;
        }
        if is_news(&mut self.sent_tally, standing.clone()) {
            // The table is a nicety, and on a family of thousands of digits it would hold up the list.
            let budget = &mut Budget::new(Some(Duration::from_secs(1)));
            self.uses = Occurrences::count(&self.inquiry, budget);
            report.tally = Some(list::tally(&self.inquiry));
        }
        if is_news(&mut self.sent_rows, (standing, look.start.clone(), look.first_row, is_secret)) {
            report.rows = Some(if is_secret {
                Rows::default()
            } else {
                list::visible_rows(&self.inquiry, &self.uses, look)
            });
        }
        report
    }

    /// Whether there is a sheet to write.
    pub fn has_study(&self, look: &Look) -> bool {
        let is_open = (self.inquiry.entailed != Some(true) || self.inquiry.is_partial())
            && !self.inquiry.goal().is_empty()
            && self.inquiry.untraced.is_none();
        look.attempt.is_none()
            && !look.view.is_stage()
            && (look.study.topic != Topic::Explanations || is_open)
    }

    /// Works the sheet out again if anything that it rests on has changed, and says whether it did.
    fn study(&mut self, look: &Look, mut budget: Budget) -> bool {
        let (topic, has_study) = (look.study.topic, self.has_study(look));
        let writes_on_graph = has_study
            && self.derivation.exhibit().is_none()
            && look.view == View::Graph
            && matches!(topic, Topic::Provenance | Topic::Probability | Topic::Blame);
        let drawn: Vec<_> = writes_on_graph
            .then(|| drawn_nodes(&AnnotatedGraph::new(&self.inquiry, &self.derivation), &self.picture(look)))
            .into_iter()
            .flatten()
            .collect();
        let chosen: Vec<_> = self
            .inquiry
            .statements(self.chosen.as_deref().filter(|_| topic == Topic::Ranking).unwrap_or_default())
            .collect();
        let searched = self.inquiry.end.map(Outcome::from).filter(|_| {
            matches!(topic, Topic::Ranking | Topic::Provenance | Topic::Blame)
                || !proofs_share_graph(&self.inquiry)
        });
        // Without a sheet the key is one that no sheet has.
        let key = (
            look.study.clone(),
            drawn.clone(),
            chosen.clone(),
            if has_study { searched } else { Some(Outcome::Infinite) },
        );
        let is_news = is_news(&mut self.sent_study, key);
        if is_news {
            let Self { reasoner, inquiry, repairs, preview, .. } = self;
            let student = Student {
                study: &look.study,
                drawn: &drawn,
                chosen: &chosen,
                budget: &mut budget,
                found: Findings::default(),
                session: reasoner,
                state: inquiry,
                repairs,
                preview,
            };
            self.findings = if has_study { student.run() } else { Findings::default() };
        }
        is_news
    }

    /// The sheet, the graph and the panel that the open topic and view show.
    pub fn view(&mut self, look: &Look, for_study: Budget) -> Report {
        let follows_search = matches!(look.view, View::Table | View::Search).then(|| self.standing());
        let is_studied = self.study(look, for_study);
        if !is_news(
            &mut self.sent_view,
            (Look { first_row: 0, ..look.clone() }, self.chosen.clone(), follows_search),
        ) && !is_studied
        {
            return Report::default();
        }
        let sheet = Some(self.findings.sheet.clone());
        let picture = self.picture(look);
        let Self { inquiry, layouts, derivation, budget, uses, findings, .. } = self;
        let (scene, panel) = match (&look.attempt, look.view) {
            (Some(attempt), _) => exercise::show(inquiry, layouts, attempt, budget),
            (_, View::Graph) => {
                let subject =
                    AnnotatedGraph { notes: &findings.notes, ..AnnotatedGraph::new(inquiry, derivation) };
                let lens = |item| match (
                    findings.lit.as_ref().filter(|_| !subject.graph.is_labelled()),
                    subject.emphasis(item),
                ) {
                    (Some(lit), _) if lit.contains(&item) => Emphasis::Chosen,
                    (Some(_), level) => level.min(Emphasis::Traced),
                    (None, level) => level,
                };
                (Some(panels::scene(&subject, layouts, picture, look, &lens)), Panel::Nothing)
            }
            (_, View::Proof) => (None, panels::tree(inquiry.proof(derivation))),
            (_, View::Sentences) => (None, panels::sentences(inquiry.proof(derivation), look.place)),
            (_, View::Table) => (None, panels::table(inquiry, uses, look)),
            (_, View::Facts) => (None, panels::facts(inquiry, &look.find)),
            (_, stage) => stages::show(inquiry, derivation, layouts, &picture, stage, look.place),
        };
        Report { scene, sheet, panel: Some(panel), ..Report::default() }
    }

    /// The page's picture, less any atoms that it remembers from an earlier program.
    fn picture(&self, look: &Look) -> DrawOptions {
        let expanded = look.picture.expanded.iter().copied().filter(|atom| {
            atom.index() < AnnotatedGraph::new(&self.inquiry, &self.derivation).graph.atoms.len()
        });
        DrawOptions { scope: look.picture.scope, expanded: expanded.collect() }
    }

    pub fn export(&mut self, format: Format, scope: Option<Scope>, look: &Look) -> Result<String, String> {
        if format == Format::Dlgp {
            let (program, roles) = (self.inquiry.program(), &self.inquiry.roles);
            let on: Vec<_> = roles.ids().filter(|&id| roles[id] != crate::backend::Role::Off).collect();
            let words = |error: crate::kb::Diagnostic| {
                format!("{}, which {} needs on line {}.", error.message(), error.file(), error.line())
            };
            return crate::render::export::dlgp(program, &on, Some(self.inquiry.typed_goal())).map_err(words);
        }
        let picture = if scope.is_some() || !proofs_share_graph(&self.inquiry) {
            DrawOptions { scope, expanded: Vec::new() }
        } else {
            self.picture(look)
        };
        let mut file = Vec::new();
        let listing = &mut Listing::found(&self.inquiry).at_most(ROWS_ON_PAGE);
        let content =
            Content { chosen: self.chosen.as_deref(), picture: &picture, listing, budget: &mut self.budget };
        export(&mut self.inquiry, format, content, &mut file).expect("memory takes any bytes");
        Ok(String::from_utf8(file).expect("every format is text"))
    }
}

/// Stores a state, and says whether it differs from the one before.
fn is_news<T: PartialEq>(slot: &mut Option<T>, state: T) -> bool {
    let is_news = slot.as_ref() != Some(&state);
    *slot = Some(state);
    is_news
}
