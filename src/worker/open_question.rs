//! The question on screen, and what the page has been told about it, so that only changes are sent.

use std::cell::OnceCell;
use std::time::Duration;

use num_bigint::BigUint;
use web_time::Instant;

use super::goal_info::{find_statements, goal_info};
use super::list::{search_status, visible_rows};
use super::panels::{self, ViewContent};
use super::presenter::{Presentation, Presenter, RepairCache, TopicInputs, present, time_limit};
use super::protocol::{Panel, ProgramInfo, Question, ROWS_ON_PAGE, Report, Rows, TopicOptions, ViewOptions};
use crate::backend::{GoalState, Session};
use crate::base::{Budget, Completeness, Id, StopReason};
use crate::document::{Files, Topic, View};
use crate::kb::{Goal, StatementId};
use crate::mus::{Derivation, GroupId};
use crate::program::Program;
use crate::render::drawing::{
    AnnotatedGraph, DrawOptions, Emphasis, LayoutCache, NodeKey, Scope, Survey, drawn_nodes,
};
use crate::render::export::{ExportRequest, Format, dlgp, export, export_drawing, statements_on};
use crate::render::replay::Stage;
use crate::service::replay::record_search;
use crate::service::{
    Occurrences, Proof, ask_what_if, find_named_explanation, proof_or_failing_case, proofs_share_graph,
    suggest_goal,
};

/// On a family whose size has thousands of digits, counting each statement's explanations would hold up the list.
const OCCURRENCES_TIME: Duration = Duration::from_secs(1);

pub(super) struct OpenQuestion {
    question: Question,
    program_info: ProgramInfo,
    session: Session,
    state: GoalState,
    budget: Budget,
    layouts: LayoutCache,
    /// Of the question without its preview.
    repairs: Option<RepairCache>,
    /// The statements of the repair that is previewed, sorted.
    preview: Vec<StatementId>,
    choice: Choice,
    /// Taken when the graph is first drawn, and again after the first explanation and at the end of the search.
    survey: OnceCell<Survey>,
    occurrences: Occurrences,
    presentation: Presentation,
    /// What only the first report carries.
    first_report: Option<Report>,
    sent: Sent,
}

/// What a question starts from: its goal, and a program that is newly read or taken over from the last question.
pub(super) struct Start {
    session: Session,
    /// `None` if one is to be suggested.
    goal: Option<Goal>,
    program_info: ProgramInfo,
    /// Whether the page has that, at its revision.
    is_program_info_sent: bool,
    layouts: LayoutCache,
    repairs: Option<RepairCache>,
}

/// The explanation whose proof is shown.
#[derive(Default)]
struct Choice {
    /// The names that the page last sent, and their groups if they are an explanation.
    names: Vec<String>,
    named: Option<Vec<GroupId>>,
    /// That explanation, or else the first. `None` if there is none, and in an exercise.
    shown: Option<Vec<GroupId>>,
    derivation: Derivation,
}

/// For each part of a report, all that it depended on when it was last sent.
#[derive(Default)]
struct Sent {
    search_status: Option<SearchProgress>,
    rows: Option<RowsKey>,
    topic_panel: Option<TopicPanelKey>,
    view: Option<ViewKey>,
}

#[derive(Clone, PartialEq)]
struct SearchProgress {
    count: BigUint,
    end: Option<Completeness>,
}

#[derive(PartialEq)]
struct RowsKey {
    progress: SearchProgress,
    list_start: String,
    first_row: usize,
    is_exercise: bool,
}

/// A field that the open topic does not depend on is left empty.
#[derive(Clone, PartialEq)]
struct TopicPanelKey {
    has_topic_panel: bool,
    options: TopicOptions,
    drawn: Vec<NodeKey>,
    chosen: Vec<StatementId>,
    search_end: Option<Completeness>,
}

#[derive(PartialEq)]
struct ViewKey {
    options: ViewOptions,
    chosen: Option<Vec<GroupId>>,
    /// Only for a view that follows the search.
    progress: Option<SearchProgress>,
    /// The relevant subgraph is settled when the search ends.
    search_end: Option<Completeness>,
}

/// Stores a key, and says whether it differs from the last.
fn update_key<T: PartialEq>(last: &mut Option<T>, key: T) -> bool {
    let has_changed = last.as_ref() != Some(&key);
    *last = Some(key);
    has_changed
}

impl Start {
    pub fn new(program: Program, program_info: ProgramInfo, goal: Option<Goal>) -> Self {
        Self {
            session: Session::new(program),
            goal,
            program_info,
            is_program_info_sent: false,
            layouts: LayoutCache::default(),
            repairs: None,
        }
    }
}

impl OpenQuestion {
    /// Traces the goal.
    pub fn new(mut question: Question, start: Start, mut budget: Budget) -> Self {
        let Start { mut session, goal, mut program_info, is_program_info_sent, layouts, repairs } = start;
        let page_lacks_it = !is_program_info_sent || program_info.revision != question.revision;
        program_info.revision = question.revision;
        let new_program_info = page_lacks_it.then(|| program_info.clone());
        question.resolve_anchors(&program_info);
        let options = question.options();
        let goal = goal.or_else(|| suggest_goal(&mut session, &options, &mut budget)).unwrap_or_default();
        let mut preview = find_statements(&session.program, &question.preview);
        preview.sort_unstable();
        let (mut state, what_if) =
            ask_what_if(&mut session, &goal, &question.options_with_preview(), &mut budget);
        state.switches.mark_previewed(&preview);
        record_search(&mut state);
        let goal_info = Some(goal_info(&question, &state, what_if));
        Self {
            question,
            program_info,
            session,
            state,
            budget,
            layouts,
            repairs,
            preview,
            choice: Choice::default(),
            survey: OnceCell::new(),
            occurrences: Occurrences::default(),
            presentation: Presentation::default(),
            first_report: Some(Report { program_info: new_program_info, goal_info, ..Report::default() }),
            sent: Sent::default(),
        }
    }

    pub fn has_files(&self, files: &Files) -> bool {
        self.question.files == *files
    }

    pub fn program(&self) -> &Program {
        &self.session.program
    }

    /// Hands on all that still holds to the next question about the same files.
    pub fn into_start(self, next: &Question, goal: Option<Goal>) -> Start {
        let is_same_but_for_preview = Question { preview: next.preview.clone(), ..self.question } == *next;
        Start {
            session: self.session,
            goal,
            program_info: self.program_info,
            is_program_info_sent: true,
            layouts: self.layouts,
            repairs: if is_same_but_for_preview { self.repairs } else { None },
        }
    }

    /// Searches for about this long, and says whether the search goes on.
    pub fn search_for(&mut self, time: Duration) -> bool {
        let start = Instant::now();
        let was_searching = self.state.end.is_none();
        let had_none = was_searching && self.state.found.count() == BigUint::ZERO;
        while self.state.end.is_none() && start.elapsed() < time {
            self.state.step(&mut self.budget);
        }
        if was_searching && self.state.end.is_some() || had_none && self.state.found.count() != BigUint::ZERO
        {
            self.survey.take();
        }
        self.state.end.is_none()
    }

    pub fn cancel_search(&mut self) {
        self.state.stop(StopReason::Cancelled);
        self.survey.take();
    }

    fn progress(&self) -> SearchProgress {
        SearchProgress { count: self.state.found.count(), end: self.state.end }
    }

    /// What has changed of the count, the rows on screen and the chosen explanation. An exercise gets only the count.
    pub fn report_list(&mut self, chosen_names: &[String], options: &ViewOptions) -> Report {
        let is_exercise = options.attempt.is_some();
        let is_first = self.first_report.is_some();
        let mut report = self.first_report.take().unwrap_or_default();

        if self.choice.names != chosen_names {
            self.choice.names = chosen_names.to_vec();
            self.choice.named = find_named_explanation(&self.state, chosen_names, &mut self.budget);
        }
        let first_found = || self.state.found.window(&BigUint::ZERO, 1).pop();
        let shown = if is_exercise { None } else { self.choice.named.clone().or_else(first_found) };
        if is_first || shown != self.choice.shown {
            self.choice.derivation = if is_exercise {
                Derivation::default()
            } else {
                proof_or_failing_case(&self.state, shown.as_deref())
            };
            self.choice.shown = shown;
            report.chosen = Some(self.chosen_statements());
        }

        let progress = self.progress();
        if update_key(&mut self.sent.search_status, progress.clone()) {
            self.occurrences = Occurrences::count(&self.state, &mut Budget::new(Some(OCCURRENCES_TIME)));
            report.search_status = Some(search_status(&self.state));
        }
        let key = RowsKey {
            progress,
            list_start: options.list_start.clone(),
            first_row: options.first_row,
            is_exercise,
        };
        if update_key(&mut self.sent.rows, key) {
            report.rows = Some(if is_exercise {
                Rows::default()
            } else {
                visible_rows(&self.state, &self.occurrences, options)
            });
        }
        report
    }

    fn chosen_statements(&self) -> Vec<StatementId> {
        self.state.statements(self.choice.shown.as_deref().unwrap_or_default()).collect()
    }

    /// The topic panel, the graph and the panel of the open topic and view, unless none of them has changed.
    pub fn report_view(&mut self, options: &ViewOptions, topic_budget: Budget) -> Report {
        let has_new_topic_panel = self.update_topic_panel(options, topic_budget);
        let key = ViewKey {
            // Scrolling the list changes no view.
            options: ViewOptions { first_row: 0, ..options.clone() },
            chosen: self.choice.shown.clone(),
            progress: matches!(options.view, View::Table | View::Search).then(|| self.progress()),
            search_end: self.state.end.filter(|_| options.view == View::Graph),
        };
        if !update_key(&mut self.sent.view, key) && !has_new_topic_panel {
            return Report::default();
        }
        let ViewContent { graph, panel } = self.view_content(options);
        Report {
            graph,
            panel: Some(panel),
            topic_panel: Some(self.presentation.panel.clone()),
            ..Report::default()
        }
    }

    fn view_content(&mut self, options: &ViewOptions) -> ViewContent {
        let draw_options = self.draw_options(options);
        let Self {
            state,
            layouts,
            budget,
            survey,
            occurrences,
            presentation,
            choice: Choice { derivation, .. },
            ..
        } = self;
        if let Some(attempt) = &options.attempt {
            return panels::exercise(state, attempt, &draw_options, layouts, budget);
        }
        let stage = match options.view {
            View::Graph => {
                let annotated = AnnotatedGraph::new(state, derivation)
                    .with_survey(survey.get_or_init(|| Survey::new(state)));
                // The nodes that a topic highlights are those of the chase's graph, and not of a proof by cases.
                let highlighted =
                    if annotated.graph.is_labelled() { None } else { presentation.lit.as_ref() };
                let annotated = AnnotatedGraph {
                    notes: &presentation.notes,
                    lights_trace: highlighted.is_some(),
                    ..annotated
                };
                let highlight = |key| match highlighted {
                    Some(nodes) if nodes.contains(&key) => Emphasis::Chosen,
                    Some(_) => annotated.emphasis(key).min(Emphasis::Traced),
                    None => annotated.emphasis(key),
                };
                return panels::graph(
                    &annotated,
                    layouts,
                    &draw_options,
                    options,
                    &highlight,
                    &presentation.panel.shades,
                );
            }
            View::Proof => return panels::tree(Proof::new(state, derivation)).into(),
            View::Sentences => {
                return panels::sentences(Proof::new(state, derivation), options.position).into();
            }
            View::Table => return panels::table(state, occurrences, options).into(),
            View::Facts => return panels::facts(state, &options.search).into(),
            View::Chase => Stage::Chase,
            View::Trace => Stage::Trace,
            View::Clauses => Stage::Clauses,
            View::Search => Stage::Search,
        };
        panels::replay_step(state, derivation, stage, options.position, &draw_options, layouts)
    }

    /// The page's options, less any atoms that it remembers from an earlier graph.
    fn draw_options(&self, options: &ViewOptions) -> DrawOptions {
        let atom_count = AnnotatedGraph::new(&self.state, &self.choice.derivation).graph.atoms.len();
        let mut draw_options = options.draw.clone();
        draw_options.expanded.retain(|atom| atom.index() < atom_count);
        draw_options
    }

    /// The list of explanations has a topic panel only if there is something to say of what is missing from it.
    fn has_topic_panel(&self, options: &ViewOptions) -> bool {
        let state = &self.state;
        let has_gap = (state.entailed != Some(true) || state.is_partial())
            && !state.goal().is_empty()
            && state.untraced.is_none();
        options.attempt.is_none()
            && !options.view.is_stage()
            && (options.topic.topic != Topic::Explanations || has_gap)
    }

    fn topic_panel_key(&self, options: &ViewOptions) -> TopicPanelKey {
        let topic = options.topic.topic;
        let has_topic_panel = self.has_topic_panel(options);
        let annotated = AnnotatedGraph::new(&self.state, &self.choice.derivation);
        let writes_on_graph = has_topic_panel
            && options.view == View::Graph
            && self.choice.derivation.case_graph().is_none()
            && matches!(topic, Topic::Provenance | Topic::Probability | Topic::Blame);
        let reads_explanations = matches!(topic, Topic::Ranking | Topic::Provenance | Topic::Blame)
            || !proofs_share_graph(&self.state);
        TopicPanelKey {
            has_topic_panel,
            options: options.topic.clone(),
            drawn: if writes_on_graph {
                let annotated = annotated.with_survey(self.survey.get_or_init(|| Survey::new(&self.state)));
                let draw_options = self.draw_options(options);
                // What the topic lights up is not known yet, and may widen the scope.
                let nodes =
                    |lights_trace| drawn_nodes(&AnnotatedGraph { lights_trace, ..annotated }, &draw_options);
                Vec::from_iter(&nodes(false) | &nodes(true))
            } else {
                Vec::new()
            },
            chosen: if topic == Topic::Ranking { self.chosen_statements() } else { Vec::new() },
            search_end: if has_topic_panel && reads_explanations { self.state.end } else { None },
        }
    }

    /// Works the topic panel out again if anything that it depends on has changed, and says whether it did.
    fn update_topic_panel(&mut self, options: &ViewOptions, budget: Budget) -> bool {
        let key = self.topic_panel_key(options);
        if !update_key(&mut self.sent.topic_panel, key.clone()) {
            return false;
        }
        self.presentation = if key.has_topic_panel {
            let budget = self.prepare_preview(&key.options, budget);
            let inputs = TopicInputs {
                session: &mut self.session,
                options: &self.question.options_with_preview(),
                chosen: &key.chosen,
                repairs: &mut self.repairs,
                preview: &self.preview,
            };
            present(Presenter::new(&mut self.state, &key.options, &key.drawn, budget), inputs)
        } else {
            Presentation::default()
        };
        true
    }

    /// While a repair is previewed, the list of repairs and its consequences are those of the question without it.
    /// Each gets the topic's time, and the budget comes back with that time left.
    fn prepare_preview(&mut self, topic: &TopicOptions, budget: Budget) -> Budget {
        if topic.topic != Topic::Repairs || self.preview.is_empty() {
            return budget;
        }
        self.repairs.take_if(|repairs| !repairs.serves(topic));
        if self.repairs.as_ref().is_some_and(|repairs| repairs.consequences(&self.preview).is_some()) {
            return budget;
        }
        let unrepaired =
            self.session.ask(self.state.typed_goal(), &self.question.options(), &mut self.budget);
        let mut budget = budget.within(time_limit(topic));
        let repairs = self.repairs.get_or_insert_with(|| RepairCache::new(&unrepaired, topic, &mut budget));
        budget = budget.within(time_limit(topic));
        repairs.preview(&unrepaired, &self.preview, &mut budget);
        budget.within(time_limit(topic))
    }

    /// The drawing on screen; or, in a view that has none, the one that the graph's view would show.
    fn export_screen(&mut self, format: Format, options: &ViewOptions, topic_budget: Budget) -> String {
        let options = match options.view {
            view if view == View::Graph || view.is_stage() => options,
            _ => &ViewOptions { view: View::Graph, search: String::new(), position: 0, ..options.clone() },
        };
        self.update_topic_panel(options, topic_budget);
        let ViewContent { graph, panel } = self.view_content(options);
        let step = if let Panel::Stage(step) = panel { Some(step.title) } else { None };
        export_drawing(
            &graph.unwrap_or_default().drawing,
            &options.draw.pins,
            step,
            format,
            &self.state.switches,
        )
    }

    /// The text of a file, or why it cannot be written. A drawing without a scope is of what is on screen.
    pub fn export(
        &mut self,
        format: Format,
        scope: Option<Scope>,
        options: &ViewOptions,
        topic_budget: Budget,
    ) -> Result<String, String> {
        if format == Format::Dlgp {
            return self.export_dlgp();
        }
        if format.is_drawing() && scope.is_none() {
            return Ok(self.export_screen(format, options, topic_budget));
        }
        let draw_options = DrawOptions { scope, pins: options.draw.pins.clone(), ..DrawOptions::default() };
        let request = ExportRequest {
            format,
            chosen: self.choice.shown.as_deref(),
            draw_options: &draw_options,
            max_explanations: Some(ROWS_ON_PAGE),
        };
        let mut file = Vec::new();
        export(&mut self.state, &request, &mut self.budget, &mut file).expect("memory takes any bytes");
        Ok(String::from_utf8(file).expect("every format is text"))
    }

    /// All the statements that are not off.
    fn export_dlgp(&self) -> Result<String, String> {
        let statements = statements_on(&self.state.statuses);
        dlgp(self.state.program(), &statements, Some(self.state.typed_goal()), &self.state.switches).map_err(
            |error| format!("{}, which {} needs on line {}.", error.message(), error.file(), error.line()),
        )
    }
}
