//! What goes with the explanations of a goal that is not known to follow: where it gets stuck and what would make it
//! hold, or a case in which it fails, or the axioms that were skipped.

use std::iter::from_fn;
use std::time::Duration;

use super::context::Presenter;
use super::parts::{button, button_about, formula, group, line};
use crate::abduction::{Finding, Hypothesis, Line, Subject};
use crate::backend::{Consistency, GoalState};
use crate::base::{Budget, shortened};
use crate::kb::{KnowledgeBase, StatementId};
use crate::render::prose::{Sentence, Tone};
use crate::render::warnings::{NOTHING_NAMED, SUPPORTED_LOGIC};
use crate::render::{failing_case, why_not as words};
use crate::service::{
    Addition, Diagnosis, HypothesesRequest, ObstacleRequest, addition, diagnosis, hypotheses, obstacles,
    skipped_statements,
};
use crate::worker::topic_panel::{Action, FieldTarget, GroupKind, LineKind, Part, Setting};

/// Through how many rules the failed derivations are unfolded. A click on a missing atom goes on from there.
const MAX_DEPTH: usize = 4;
const MAX_ABDUCIBLE_CHARACTERS: usize = 200;
/// For trying out the additions of all the hypotheses on screen.
const TIME_FOR_TRIALS: Duration = Duration::from_secs(1);

pub(super) fn present(presenter: &mut Presenter) {
    let entailed = presenter.state.entailed;
    match diagnosis(presenter.state) {
        Diagnosis::FailingCase => show_failing_case(presenter),
        Diagnosis::Axioms if presenter.state.is_partial() => show_skipped(presenter),
        Diagnosis::Axioms if entailed == Some(false) => {
            let lead = Sentence::new(Tone::Aside, "It does not follow from the axioms. The topic ");
            presenter.say(lead.strong("Classes").plain(" shows what does follow."));
        }
        Diagnosis::Undecided => presenter.advise(words::UNDECIDED),
        Diagnosis::Obstacles if entailed != Some(true) => {
            show_obstacles(presenter);
            show_hypotheses(presenter);
        }
        Diagnosis::Axioms | Diagnosis::Obstacles => {}
    }
}

fn show_failing_case(presenter: &mut Presenter) {
    let Some(case) = presenter.state.failing_case() else {
        return presenter
            .say(failing_case::absence(presenter.state.consistency == Consistency::Inconsistent));
    };
    let case = failing_case::in_words(presenter.state.kb(), &case, presenter.max_rows());
    let choices = case
        .choices
        .into_iter()
        .map(|choice| line(LineKind::Met, 0, formula(choice.disjunct), Some(choice.origin)));
    presenter.heading(failing_case::HEADING);
    presenter.add(group(GroupKind::Lines, choices));
    presenter.say_all(case.more_choices);
    presenter.say_all(case.contents);
    if case.is_cut {
        presenter.offer_more_rows();
    }
}

fn show_skipped(presenter: &mut Presenter) {
    let skipped = skipped_statements(presenter.state).to_vec();
    if skipped.is_empty() {
        presenter.heading("What was skipped");
        return presenter.advise(NOTHING_NAMED);
    }
    let max_rows = presenter.max_rows() / 4;
    presenter.list_skipped(&skipped, SUPPORTED_LOGIC, max_rows);
    if skipped.len() > max_rows {
        presenter.offer_more_rows();
    }
}

fn show_obstacles(presenter: &mut Presenter) {
    presenter.heading(if presenter.state.entailed.is_some() { "Why not?" } else { "How far it got" });
    let request = ObstacleRequest { max_depth: MAX_DEPTH, max_lines: 4 * presenter.max_rows() };
    let report = obstacles(presenter.state, request, &mut presenter.budget);
    presenter.add(group(GroupKind::Lines, report.lines.iter().map(obstacle_line)));
    if let Some(caveat) = words::obstacles_caveat(&report) {
        presenter.say(caveat.plain(" Click a missing fact to look into just that.").in_tone(Tone::Aside));
    }
}

fn obstacle_line(obstacle: &Line) -> Part {
    let kind = match obstacle.finding {
        Finding::Rule | Finding::Off | Finding::OnlyNull => LineKind::Alternative,
        Finding::Holds | Finding::Absent => LineKind::Met,
        Finding::Open => LineKind::Undecided,
        _ => LineKind::Unmet,
    };
    let subject = match obstacle.subject {
        Subject::Statement(statement) => Part::Statement(statement),
        Subject::Atom => Part::Fact(obstacle.text.clone()),
        Subject::Condition => formula(&obstacle.text),
    };
    line(kind, obstacle.level, subject, words::finding(obstacle))
}

fn show_hypotheses(presenter: &mut Presenter) {
    presenter.heading("What would make it hold?");
    let typed = &presenter.settings.abducible;
    let mut label = "Predicates whose facts may be added".to_owned();
    let request = HypothesesRequest { abducible: typed, limit: Some(presenter.max_rows() / 2) };
    match hypotheses(presenter.state, &request) {
        Err(refusal) => presenter.refuse(&refusal),
        Ok(mut stream) => {
            let found: Vec<_> = from_fn(|| stream.next(&mut presenter.budget)).collect();
            // The search may have used up the topic's time.
            let trials = &mut Budget::new(Some(TIME_FOR_TRIALS));
            let card = |(number, hypothesis)| hypothesis_card(presenter.state, number, hypothesis, trials);
            let cards: Vec<_> = (1..).zip(&found).map(card).collect();
            if typed.is_empty() && !stream.abducible.is_empty() {
                label += &format!(": {}", shortened(&stream.abducible.join(", "), MAX_ABDUCIBLE_CHARACTERS));
            }
            let summary = stream.summary();
            presenter.add_all(cards);
            presenter.say(words::summary(&summary));
            presenter.offer_more(summary.completeness);
        }
    }
    let mut controls = vec![Part::Field { target: FieldTarget::Abducible, label, value: typed.join(", ") }];
    if !typed.is_empty() {
        controls.push(button("Use those that no rule derives", Action::Set(Setting::Abducible(Vec::new()))));
    }
    presenter.add(Part::Group(GroupKind::FieldGroup { has_answer: false }, controls));
}

fn hypothesis_card(state: &GoalState, number: usize, hypothesis: &Hypothesis, budget: &mut Budget) -> Part {
    let conditions =
        words::conditions(hypothesis).map(|conditions| Part::Sentence(conditions.in_tone(Tone::Aside)));
    let mut content: Vec<_> = hypothesis.atoms.iter().map(formula).chain(conditions).collect();
    let button = match addition(state, hypothesis, budget) {
        Ok(addition) => {
            content.extend(switched_off(state.kb(), &addition.switched_on).map(Part::Sentence));
            Some(add_button(state.kb(), number, addition))
        }
        Err(reason) => {
            content.push(Part::Sentence(words::no_addition(&reason)));
            None
        }
    };
    group(GroupKind::Hypothesis, [group(GroupKind::Plain, content)].into_iter().chain(button))
}

fn switched_off(kb: &KnowledgeBase, statements: &[StatementId]) -> Option<Sentence> {
    let name = |sentence: Sentence, &statement| sentence.plain(" ").statement(kb, statement);
    (!statements.is_empty())
        .then(|| statements.iter().fold(Sentence::new(Tone::Aside, "Switched off:"), name))
}

fn add_button(kb: &KnowledgeBase, number: usize, Addition { file, text, switched_on }: Addition) -> Part {
    let verb = match (text.is_empty(), switched_on.is_empty()) {
        (true, _) => "Switch on",
        (false, true) => "Add",
        (false, false) => "Add and switch on",
    };
    let action = Action::Add { file: kb.sources[file].name().into(), text, switch_on: switched_on };
    button_about(verb, &format!("hypothesis {number}"), action)
}
