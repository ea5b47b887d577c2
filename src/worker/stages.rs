//! Replays the method on the user's input: the chase, the trace, the groups of clauses and splr's steps.
//! All of it is read from the records of the run that gave the explanations.

use super::protocol::{Stage, StageRow};
use crate::backend::{Encoding, GoalState, Role};
use crate::base::{Budget, Id, counted, grouped};
use crate::document::View;
use crate::graph::{EdgeId, WhatIf};
use crate::kb::StatementId;
use crate::mus::{ClauseId, Event, GroupId, Method, VarId};
use crate::render::drawing::{Drawing, Item, Layouts, Lens, Level, Picture, Subject};

const MOST_ROWS: usize = 40;
const MOST_LINES: usize = 6;

type Levels<'a> = Box<dyn Fn(Item) -> Level + 'a>;

pub(super) fn show(
    subject: Subject,
    state: &GoalState,
    layouts: &mut Layouts,
    picture: &Picture,
    stage: View,
    step: usize,
) -> (Drawing, Stage) {
    let replay = Replay { subject, state };
    let (stage, levels) = match stage {
        View::Chase => replay.chase(step),
        View::Trace => replay.trace(step),
        View::Clauses => replay.clauses(step),
        _ => replay.search(step),
    };
    let lens = |item| if subject.level(item) == Level::Lost { Level::Lost } else { levels(item) };
    (layouts.draw(&subject, picture, &lens), stage)
}

#[derive(Clone, Copy)]
struct Replay<'a> {
    subject: Subject<'a>,
    state: &'a GoalState,
}

fn stage(steps: usize, title: String, text: String, rows: impl ExactSizeIterator<Item = StageRow>) -> Stage {
    Stage {
        steps,
        title,
        text,
        more_rows: rows.len().saturating_sub(MOST_ROWS),
        rows: rows.take(MOST_ROWS).collect(),
    }
}

/// The level of something that belongs to step `own`, when step `now` is shown.
fn by_step(own: Option<usize>, now: usize, not_yet: Level) -> Level {
    match own {
        Some(own) if own < now => Level::Traced,
        Some(own) if own == now => Level::Chosen,
        _ => not_yet,
    }
}

impl<'a> Replay<'a> {
    fn edge_row(self, edge: EdgeId, tag: &str) -> StageRow {
        let Subject { program, graph, .. } = self.subject;
        let premises: Vec<_> =
            graph.body(edge).iter().take(MOST_ROWS).map(|&atom| graph.text(program, atom)).collect();
        let line = format!(
            "{}{}{}",
            premises.join(", "),
            if premises.is_empty() { "" } else { " → " },
            graph.text(program, graph.edge(edge).head)
        );
        StageRow { statement: graph.edge(edge).statement, lines: vec![line], tag: tag.into() }
    }

    fn nothing(self, text: &str) -> (Stage, Levels<'a>) {
        (stage(1, "Nothing to show".into(), text.into(), std::iter::empty()), Box::new(|_| Level::Whole))
    }

    fn chase(self, step: usize) -> (Stage, Levels<'a>) {
        let graph = self.subject.graph;
        let Some(last) = graph.rounds.len().checked_sub(1) else {
            return self.nothing("The program states no facts.");
        };
        let round = step.min(last);
        let (start, end) = (
            round.checked_sub(1).map(|before| graph.rounds[before]).unwrap_or_default(),
            graph.rounds[round],
        );
        let mut text = match round {
            0 => format!("The chase starts from the {} stated.", counted(end.atoms, "fact")),
            _ => format!(
                "Each rule is tried on what the round before added: {}, {}. One that finds a known fact is kept too, since it is another reason for it.",
                counted(end.edges - start.edges, "application"),
                counted(end.atoms - start.atoms, "new fact"),
            ),
        };
        if round == last && graph.is_cut {
            text += " Here a bound stops it, though it could go on.";
        } else if round == last && self.state.untraced.is_none() {
            text += " No further rule applies, so the graph is complete.";
        }
        let tag = |edge| if graph.edges_into(graph.edge(edge).head)[0] == edge { "new" } else { "again" };
        let rows = (start.edges..end.edges)
            .map(EdgeId::new)
            .map(|edge| self.edge_row(edge, if round == 0 { "" } else { tag(edge) }));
        let own = move |item| match item {
            Item::Atom(atom) => Some(graph.round_of_atom(atom)),
            Item::Edge(edge) => Some(graph.round_of_edge(edge)),
            Item::Match(_) | Item::Goal => None,
        };
        (
            stage(last + 1, format!("Round {}", grouped(round)), text, rows),
            Box::new(move |item| by_step(own(item), round, Level::Later)),
        )
    }

    /// Step 0 marks the goal. Each later step takes the edges into the atoms that the step before reached.
    fn trace(self, step: usize) -> (Stage, Levels<'a>) {
        let Subject { graph, trace, program, .. } = self.subject;
        if trace.waves.is_empty() {
            return self.nothing(if !self.state.backend.has_exact_trace() {
                "The graph holds only what follows outright, and the goal is not in it. It is decided case by case."
            } else {
                "The goal is not in the graph, so there is nothing to trace."
            });
        }
        let (last, step) = (trace.waves.len(), step.min(trace.waves.len()));
        let step_of = move |edge| trace.wave(graph.edge(edge).head).map(|wave| wave + 1);
        let within = |step| trace.edges.partition_point(|&edge| step_of(edge) < Some(step));
        let edges = &trace.edges[within(step)..within(step + 1)];
        let (title, mut text) = match step {
            0 => (
                "The goal".into(),
                "The trace starts at the goal, and will follow every edge backwards.".to_owned(),
            ),
            _ => (
                format!("{} back", counted(step, "step")),
                format!(
                    "It takes every way to get the facts just reached: {}.",
                    counted(edges.len(), "edge")
                ),
            ),
        };
        if step == last {
            text += &format!(
                " That is all. It has kept {} of {}; the rest cannot matter to this goal.",
                grouped(trace.atoms.len()),
                counted(graph.atoms.len(), "fact")
            );
        }
        let goals = trace.atoms[..trace.waves[0]]
            .iter()
            .map(|&atom| StageRow { lines: vec![graph.text(program, atom)], ..StageRow::default() });
        let stage = match step {
            0 => stage(last + 1, title, text, goals),
            _ => stage(last + 1, title, text, edges.iter().map(|&edge| self.edge_row(edge, ""))),
        };
        let own = move |item| match item {
            Item::Atom(atom) => trace.wave(atom),
            Item::Edge(edge) => step_of(edge),
            Item::Match(_) | Item::Goal => Some(0),
        };
        (stage, Box::new(move |item| by_step(own(item), step, Level::Whole)))
    }

    fn variable(self, var: VarId) -> String {
        self.state.cnf.atoms[var]
            .map_or("the goal".into(), |atom| self.subject.graph.text(self.subject.program, atom))
    }

    fn clause(self, id: ClauseId) -> String {
        let cnf = &self.state.cnf;
        let denied = cnf.bodies[id].iter().take(MOST_ROWS).map(|&var| format!("¬{} ∨ ", self.variable(var)));
        denied.collect::<String>() + &self.variable(cnf.clauses[id].head)
    }

    fn clause_lines(self, clauses: &[ClauseId]) -> Vec<String> {
        let more = (clauses.len() > MOST_LINES)
            .then(|| format!("… and {} more", grouped(clauses.len() - MOST_LINES)));
        clauses.iter().take(MOST_LINES).map(|&id| self.clause(id)).chain(more).collect()
    }

    /// Step 0 is the group that is always there, and each later step is one statement's.
    fn clauses(self, step: usize) -> (Stage, Levels<'a>) {
        let (cnf, subject) = (&self.state.cnf, self.subject);
        let step = step.min(cnf.groups.len());
        let row = |at: usize| {
            let tag = if at == step { format!("group {at}") } else { String::new() };
            if let Encoding::Ground(decider) | Encoding::Outline(decider) = self.state.backend.encoding() {
                let statement = at.checked_sub(1).map(|at| cnf.groups[GroupId::new(at)]);
                let (mut lines, all) = decider
                    .clause_lines(&|own| own.filter(|&id| cnf.group(id).is_some()) == statement, MOST_LINES);
                lines.extend((all > MOST_LINES).then(|| format!("… and {} more", grouped(all - MOST_LINES))));
                lines.splice(..0, ["¬the goal", "¬false"].map(String::from).into_iter().filter(|_| at == 0));
                return StageRow { statement, lines, tag };
            }
            match at.checked_sub(1).map(GroupId::new) {
                Some(group) => StageRow {
                    statement: Some(cnf.groups[group]),
                    lines: self.clause_lines(&cnf.by_group[group]),
                    tag,
                },
                None => {
                    let hard: Vec<_> =
                        cnf.clauses.ids().filter(|&id| cnf.clauses[id].group.is_none()).collect();
                    StageRow {
                        statement: None,
                        lines: [vec!["¬the goal".into()], self.clause_lines(&hard)].concat(),
                        tag,
                    }
                }
            }
        };
        let statement = step.checked_sub(1).map(|at| cnf.groups[GroupId::new(at)]);
        let (title, text) = match statement {
            _ if !self.state.backend.has_exact_trace() => (
                statement.map_or("Group 0".into(), |id| format!("Group {}: {}", grouped(step), subject.program.kb.id(id))),
                if matches!(self.state.backend.encoding(), Encoding::Ground(_)) {
                    "Each application of a rule is a clause. One with several atoms that are not negated is a split into cases, so the formula is not Horn. An explanation is a minimal set of groups that contradicts group 0."
                } else {
                    "The rules may invent values without end, so these clauses are only an outline, by predicate. splr proposes seeds from it, and the chase decides each."
                }.into(),
            ),
            None => ("Group 0".into(), "Each traced edge is a clause. This group denies the goal and holds any background. It is always there, so the whole formula is unsatisfiable just when the goal follows.".into()),
            Some(id) => (
                format!("Group {}: {}", grouped(step), subject.program.kb.id(id)),
                format!("One statement is one group, however often it applies: here {}. An explanation is a minimal set of groups that contradicts group 0.", counted(cnf.by_group[GroupId::new(step - 1)].len(), "clause")),
            ),
        };
        let rows = (step / MOST_ROWS * MOST_ROWS..cnf.groups.len() + 1).map(row);
        let level = move |item| match (item, subject.level(item).min(Level::Traced)) {
            (Item::Edge(edge), Level::Traced) if subject.graph.edge(edge).statement == statement => {
                Level::Chosen
            }
            (_, level) => level,
        };
        (stage(cnf.groups.len() + 1, title, text, rows), Box::new(level))
    }

    fn search(self, step: usize) -> (Stage, Levels<'a>) {
        let (cnf, roles, subject) = (&self.state.cnf, &self.state.roles, self.subject);
        let is_horn = matches!(self.state.backend.encoding(), Encoding::Horn);
        let log = self.state.backend.log();
        let Some(last) = log.len().checked_sub(1) else { return self.nothing("splr has taken no step.") };
        let step = step.min(last);
        let row = |statement: StatementId, tag: &str| StageRow {
            statement: Some(statement),
            lines: vec![subject.program.kb.text(statement)],
            tag: tag.into(),
        };
        let rows = |groups: &[GroupId], tag: &dyn Fn(&GroupId) -> &'static str| -> (usize, Vec<_>) {
            (
                groups.len(),
                groups.iter().take(MOST_ROWS).map(|group| row(cnf.groups[*group], tag(group))).collect(),
            )
        };
        let number = log[..=step].iter().filter(|event| matches!(event, Event::Explanation(_))).count();
        let (title, mut text, (total, rows), lit): (String, String, _, &[GroupId]) = match &log[step] {
            Event::Seed { groups, entails, is_from_splr } if !is_horn => {
                let proposer = if *is_from_splr {
                    "splr proposes a set that is not yet explored. Grown as far as it can be without holding a known explanation, it has"
                } else {
                    "The search starts from all"
                };
                let decider = if matches!(self.state.backend.encoding(), Encoding::Ground(_)) { "splr" } else { "The chase" };
                let outcome = if *entails { "every case is closed" } else { "some case stays open, so the goal does not follow" };
                let text = format!("{proposer} {}. {decider} finds that {outcome}.", counted(groups.len(), "statement"));
                ("Seed".into(), text, rows(groups, &|_| ""), groups)
            }
            Event::Repair(groups) => (
                "Repair".into(),
                "The seed lacks only these, so removing them is a repair. Every explanation has one of them, and so must each later seed.".into(),
                rows(groups, &|_| ""),
                groups,
            ),
            Event::Seed { groups, entails, is_from_splr } => { let proposer = match (is_from_splr, step) {
                    (false, _) => {
                        "This trace is large, so the search does not wait for the SAT solver, and starts from all"
                    }
                    (true, 0) => {
                        "The SAT solver, splr, looks for statements that seem to prove the goal. It proposes"
                    }
                    (true, _) => "splr steers clear of the explanations found so far, and proposes",
                };
                let outcome = if *entails {
                    "the goal does follow from them"
                } else {
                    "the goal does not follow: the proposal leaned on a cycle"
                };
                let text = format!(
                    "{proposer} {}. Unit propagation shows that {outcome}.",
                    counted(groups.len(), "statement")
                );
                ("Seed".into(), text, rows(groups, &|_| ""), groups)
            }
            Event::Shrink { used, explanation } => {
                let text = match used.len() - explanation.len() {
                    0 => format!(
                        "The seed's proof uses {}, and the goal is lost if any one of them is dropped.",
                        counted(used.len(), "statement")
                    ),
                    spare => format!(
                        "The seed's proof uses {}. The goal still follows without {spare} of them.",
                        counted(used.len(), "statement")
                    ),
                };
                (
                    "Shrink".into(),
                    text,
                    rows(used, &|group| {
                        if explanation.binary_search(group).is_ok() { "" } else { "dropped" }
                    }),
                    used,
                )
            }
            Event::Explanation(groups) => (
                "Explanation".into(),
                format!("Nothing more can be dropped. That makes {} so far.", counted(number, "explanation")),
                rows(groups, &|_| ""),
                groups,
            ),
            Event::Block(groups) => {
                let literals: Vec<_> = groups
                    .iter()
                    .take(200)
                    .map(|&group| format!("¬{}", subject.program.kb.id(cnf.groups[group])))
                    .collect();
                let line = if groups.is_empty() {
                    "the empty clause".into()
                } else {
                    literals.join(" ∨ ") + if groups.len() > 200 { " ∨ …" } else { "" }
                };
                let text = "splr gets this clause, so that no later seed holds all of these statements.";
                (
                    "Blocking clause".into(),
                    text.into(),
                    (1, vec![StageRow { lines: vec![line], ..StageRow::default() }]),
                    groups,
                )
            }
            Event::Escape { grown, exits } => {
                let text = format!(
                    "The seed is grown to {} from which the goal still does not follow. Any proof must step outside what they derive, so splr now requires one of these edges.",
                    counted(grown.len(), "statement")
                );
                let exit = |&id: &ClauseId| StageRow {
                    statement: cnf.clauses[id].group.map(|group| cnf.groups[group]),
                    lines: vec![self.clause(id)],
                    ..StageRow::default()
                };
                (
                    "Leave the cycle".into(),
                    text,
                    (exits.len(), exits.iter().take(MOST_ROWS).map(exit).collect()),
                    grown,
                )
            }
            Event::Unsatisfiable => (
                "Unsatisfiable".into(),
                format!(
                    "splr finds no further seed, which proves the list complete: {}.",
                    counted(number, "explanation")
                ),
                (0, Vec::new()),
                &[],
            ),
        };
        if step == last && !matches!(log[step], Event::Unsatisfiable) {
            text += &match self.state.method {
                Method::Sat => " The record of the search ends here.".into(),
                other => format!(" There was much more to do, and {} finished the list first.", other.name()),
            };
        }
        let mut lit: Vec<_> = self.state.statements(lit).collect();
        lit.sort_unstable();
        let is_off = |id| roles[id] != Role::Background && lit.binary_search(&id).is_err();
        let seed = WhatIf::within(subject.graph, subject.what_if, &is_off, &mut Budget::new(None))
            .unwrap_or_default();
        let level = move |item| {
            let is_met = |id| subject.matches[id].iter().all(|&atom| seed.holds(atom));
            let follows = match item {
                Item::Atom(atom) => seed.holds(atom),
                Item::Edge(edge) => seed.fires(edge),
                Item::Match(id) => is_met(id),
                Item::Goal => subject.matches.ids().any(is_met),
            };
            match subject.level(item).min(Level::Traced) {
                Level::Traced if follows => Level::Chosen,
                level => level,
            }
        };
        (Stage { steps: last + 1, title, text, more_rows: total - rows.len(), rows }, Box::new(level))
    }
}
