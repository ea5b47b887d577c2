//! A proof by cases, and a case in which the goal fails, as graphs of labels.

use std::time::Duration;

use foldhash::HashMap;
use serde::Serialize;

use super::chase::{Chase, Ending, Instance, Limits, Reason, Task};
use super::clauses::var;
use super::search::Cases;
use super::split::{Node, Prover, Step};
use super::theory::Look;
use crate::base::{Budget, StopReason};
use crate::graph::{AtomId, Graph, Label};
use crate::kb::{ConstantId, EQUALS, FALSE, Kind, StatementId, atom_text};
use crate::mus::{Derivation, GroupCnf, GroupId, post_order};
use crate::program::Program;

/// A refutation that takes more than this is of no use to a reader.
const MOST_FAILURES: usize = 20_000;
const TIME_FOR_PROOF: Duration = Duration::from_secs(3);
const MOST_DRAWN: usize = 3000;

/// One disjunction, and the side of it that a case takes.
#[derive(Serialize)]
pub(crate) struct Side {
    #[serde(skip)]
    pub statement: Option<StatementId>,
    pub among: String,
    pub chosen: String,
}

/// A model of the statements in which the goal does not hold.
#[derive(Default)]
pub(crate) struct FailingCase {
    pub sides: Vec<Side>,
    /// What holds in it beside the stated facts.
    pub facts: Vec<String>,
    /// What goes on for ever: mostly elements that do as an earlier one does.
    pub repeats: Vec<String>,
    pub derivation: Derivation,
}

/// Puts atoms and instances into words. Nulls are numbered as they are met.
struct Wording<'a> {
    program: &'a Program,
    chase: &'a Chase,
    nulls: HashMap<ConstantId, String>,
}

impl Wording<'_> {
    fn look(&self, atom: AtomId) -> Look {
        self.chase.theory.predicates[self.chase.state.store.predicate(atom)].look
    }

    fn constant(&mut self, constant: ConstantId) -> String {
        let (constants, number) = (&self.chase.theory.constants, self.nulls.len() + 1);
        if constants.is_null(constant) {
            self.nulls.entry(constant).or_insert_with(|| format!("_Y{number}")).clone()
        } else {
            constants[constant].into()
        }
    }

    fn atom(&mut self, atom: AtomId) -> String {
        let (store, theory) = (&self.chase.state.store, &self.chase.theory);
        let (predicate, arguments) = (&theory.predicates[store.predicate(atom)], store.arguments(atom));
        let terms: Vec<_> = arguments.iter().map(|&own| self.constant(own)).collect();
        match predicate.look {
            _ if store.predicate(atom) == theory.answer => theory.goal.to_string(),
            Look::Equation => atom_text(EQUALS, terms[terms.len() - 2..].iter().map(String::as_str)),
            _ => atom_text(&predicate.name, terms.iter().map(String::as_str)),
        }
    }

    fn conjunction(&mut self, atoms: &[AtomId]) -> String {
        let shown: Vec<_> = atoms.iter().copied().filter(|&atom| self.look(atom) != Look::Hidden).collect();
        shown.into_iter().map(|atom| self.atom(atom)).collect::<Vec<_>>().join(", ")
    }

    fn disjunction(&mut self, instance: &Instance) -> String {
        instance.cases.iter().map(|case| self.conjunction(case)).collect::<Vec<_>>().join(" | ")
    }

    fn fact(&mut self, atom: AtomId) -> Label {
        let (text, store) = (self.atom(atom), &self.chase.state.store);
        let arguments = store.arguments(atom);
        let words = arguments
            .iter()
            .all(|&own| self.program.constants.is_stated(own))
            .then(|| self.program.fact_words(store.predicate(atom), arguments));
        Label { words: words.flatten().unwrap_or_else(|| text.clone()), text, ..Label::default() }
    }

    /// Completes the label of what an instance concludes.
    fn by(&mut self, instance: &Instance, mut label: Label) -> Label {
        let (program, law) = (self.program, instance.law.map(|id| &self.chase.theory.laws[id]));
        let equates = instance.premises.iter().any(|&atom| {
            self.look(atom) == Look::Equation
                || Some(self.chase.state.store.predicate(atom)) == self.chase.theory.equals
        });
        let (manner, sign) = match instance.statement {
            Some(id)
                if instance.premises.iter().all(|&atom| self.look(atom) == Look::Hidden)
                    && program.kb.kind(id) == Kind::Fact =>
            {
                ("stated in", "")
            }
            Some(_) => ("by", ""),
            None if law.is_some_and(|law| law.is_supposed) => ("supposed", "if"),
            None if equates && label.text == FALSE => ("since different constants cannot be equal", "="),
            None if equates => ("by putting equals for equals", "="),
            None if instance
                .cases
                .iter()
                .flatten()
                .any(|&atom| self.chase.state.store.predicate(atom) == self.chase.theory.answer) =>
            {
                ("which is the goal", "∧")
            }
            None => ("by logic alone", "∴"),
        };
        (label.manner, label.sign) = (manner.into(), sign.into());
        let Some(rule) = law.map(|law| &law.rule) else { return label };
        let mut named = Vec::new();
        for (&name, value) in rule.variables.iter().zip(&instance.values) {
            named.push(value.map_or_else(|| program.words[name].into(), |own| self.constant(own)));
            label.substitution.extend(
                value
                    .filter(|_| &program.words[name] != "_")
                    .map(|_| (program.words[name].to_owned(), named[named.len() - 1].clone())),
            );
        }
        let term = |term: &crate::kb::Term| {
            term.variable().map_or_else(
                || &program.constants[term.constant().expect("it is no variable")],
                |own| &*named[crate::base::Id::index(own)],
            )
        };
        label.assumptions.extend(
            rule.body
                .negated
                .iter()
                .map(|atom| atom_text(&program.shown(atom.predicate), atom.terms.iter().map(term))),
        );
        let invented = rule.existentials.iter().map(|&own| &named[crate::base::Id::index(own)]);
        label.nulls.extend(
            invented
                .filter(|null| label.text.contains(*null))
                .map(|null| format!("{null} is something with no name")),
        );
        label
    }
}

/// The name of each case that a proof has kept, such as `2.1`.
fn case_names(nodes: &[Node], last: usize) -> HashMap<usize, String> {
    let (mut names, mut waiting) = (HashMap::default(), vec![(last, String::new())]);
    while let Some((node, prefix)) = waiting.pop() {
        for (number, &end) in nodes[node]
            .premises
            .iter()
            .enumerate()
            .skip(1)
            .filter(|_| matches!(nodes[node].step, Step::ByCases(_)))
        {
            names.extend(nodes[end].cases.last().map(|&case| (case, format!("{prefix}{number}"))));
            waiting.push((end, format!("{prefix}{number}.")));
        }
    }
    names
}

fn proof(mut wording: Wording, instances: &[&Instance], (nodes, last): (Vec<Node>, usize)) -> Graph {
    let (chase, names, mut graph) = (wording.chase, case_names(&nodes, last), Graph::default());
    let goal = chase.theory.goal.to_string();
    // What each node has become: one step, or for one that is not shown, the steps that it rests on.
    let (mut shown, mut is_seen) = (HashMap::<usize, Vec<AtomId>>::default(), vec![false; nodes.len()]);
    for at in post_order(&[last], |at| &nodes[at].premises, |at| !std::mem::replace(&mut is_seen[at], true)) {
        let Node { step, premises, cases } = &nodes[at];
        let mut premises: Vec<_> = premises.iter().flat_map(|own| &shown[own]).copied().collect();
        let case = cases.last().and_then(|own| names.get(own)).cloned().unwrap_or_default();
        let says = |text: String| Label { words: text.clone(), text, ..Label::default() };
        let (statement, mut label) = match *step {
            Step::Derived(atom, _) | Step::Supposed(atom, _) if wording.look(atom) == Look::Hidden => {
                let is_goal = chase.state.store.predicate(atom) == chase.theory.answer;
                let is_same = |only: &[AtomId]| only.len() == 1 && chase.theory.goal.is_one_fact();
                match *step {
                    Step::Derived(_, by) if is_goal && !is_same(&premises) => {
                        (None, wording.by(instances[by], says(goal.clone())))
                    }
                    _ => {
                        premises.dedup();
                        shown.insert(at, premises);
                        continue;
                    }
                }
            }
            Step::Derived(atom, by) => {
                let label = wording.fact(atom);
                (instances[by].statement, wording.by(instances[by], label))
            }
            Step::Split(by) => {
                let label = says(wording.disjunction(instances[by]));
                (instances[by].statement, wording.by(instances[by], label))
            }
            Step::Supposed(atom, _) => (
                None,
                Label {
                    manner: format!("supposed in case {case}"),
                    sign: format!("case {case}"),
                    is_supposed: true,
                    ..wording.fact(atom)
                },
            ),
            Step::ByCases(is_contradiction) => {
                let ends = premises[1..]
                    .iter()
                    .filter_map(|&own| graph.label(own))
                    .map(|own| &own.text)
                    .filter(|text| *text != FALSE);
                let shared = ends
                    .clone()
                    .next()
                    .filter(|&first| ends.clone().all(|own| own == first))
                    .unwrap_or(&goal);
                let is_mixed = ends.count() < premises.len() - 1;
                let (text, manner) = match (is_contradiction, is_mixed) {
                    (true, _) => (FALSE, "since every case ends so"),
                    (_, true) => (&**shared, "since it holds in every case that is possible"),
                    _ => (&**shared, "since it holds in every case"),
                };
                (None, Label { manner: manner.into(), sign: "cases".into(), ..says(text.into()) })
            }
        };
        if !case.is_empty() && !label.is_supposed {
            label.manner = format!("in case {case}, {}", label.manner);
        }
        shown.insert(at, vec![graph.add_step(Label { case, ..label }, statement, &premises)]);
    }
    let end = shown.remove(&last).unwrap_or_default();
    let is_contradiction = Prover::is_contradiction(&nodes, last, chase.contradiction);
    let is_goal = |own: &Label| own.text == goal || chase.theory.goal.axiom.is_none() && !is_contradiction;
    if !matches!(end[..], [only] if graph.label(only).is_some_and(is_goal) && graph.atoms.ids().last() == Some(only))
    {
        let manner = if is_contradiction {
            "since what was supposed cannot be"
        } else {
            "since nothing else was supposed"
        };
        graph.add_step(
            Label {
                words: goal.clone(),
                text: goal,
                manner: manner.into(),
                sign: "∴".into(),
                ..Label::default()
            },
            None,
            &end,
        );
    }
    graph
}

impl Cases {
    /// The proof of the goal from an explanation and the background.
    pub fn prove(&mut self, program: &Program, cnf: &GroupCnf, groups: &[GroupId]) -> Derivation {
        self.switch_on(cnf, groups);
        let (limits, goal) = (Limits { failures: MOST_FAILURES, ..Limits::NONE }, self.decider.goal);
        let task = Task {
            is_off: &|id| self.is_off[id],
            goal: Some(goal),
            limits,
            is_for_proof: true,
            ..Task::PLAIN
        };
        let ending = self.decider.run(task, false, &mut Budget::new(Some(TIME_FOR_PROOF)));
        let chase = &self.decider.chase;
        let instances: Vec<_> = match ending {
            Ok(Ending::Closed(used)) => used.into_iter().map(|at| &chase.state.instances[at]).collect(),
            Ok(Ending::Open) => return Derivation::default(),
            _ => Vec::new(),
        };
        let graph = match Prover::prove(&instances, [chase.contradiction, goal]) {
            Some(nodes) => proof(Wording { program, chase, nulls: HashMap::default() }, &instances, nodes),
            None => {
                let (mut graph, text) = (Graph::default(), chase.theory.goal.to_string());
                let manner = "by more cases than can be shown".into();
                graph.add_step(
                    Label { words: text.clone(), text, manner, sign: "cases".into(), ..Label::default() },
                    None,
                    &[],
                );
                graph
            }
        };
        Derivation::exhibiting(graph, true)
    }

    /// A model of these groups and the background in which the goal does not hold, if one is found.
    pub fn failing_case(
        &mut self,
        program: &Program,
        cnf: &GroupCnf,
        groups: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Option<FailingCase>, StopReason> {
        self.switch_on(cnf, groups);
        let (is_off, decider) = (&|id| self.is_off[id], &mut self.decider);
        if decider.is_ground && decider.refute(is_off, Some(decider.goal), budget)?.is_some() {
            return Ok(None);
        }
        // splr's model spares the chase any search. An atom that no clause needs can do no harm.
        let is_harmless: Vec<_> = decider
            .model
            .take()
            .iter()
            .flat_map(|model| {
                model.iter().take(decider.clauses.atoms).map(|(own, &holds)| {
                    holds
                        || decider.clauses.by_body[own].is_empty()
                            && own != var(decider.goal)
                            && own != var(decider.chase.contradiction)
                })
            })
            .collect();
        let guide = |atom| is_harmless.get(crate::base::Id::index(atom)) != Some(&false);
        let task = Task {
            is_off,
            goal: Some(decider.goal),
            guide: decider.is_ground.then_some(&guide),
            ..Task::PLAIN
        };
        Ok(matches!(decider.run(task, true, budget)?, Ending::Open).then(|| {
            let mut case = failing_case(program, &mut decider.chase);
            let note =
                "Rules that cannot lead to the goal go on for ever, and what they give is left out here";
            case.repeats.extend(decider.took_part.then(|| note.into()));
            case
        }))
    }
}

/// Reads the model off a chase that has just found one.
fn failing_case(program: &Program, chase: &mut Chase) -> FailingCase {
    let trigger = |reason| match reason {
        Reason::Stated(_) => None,
        Reason::Fired(trigger) => Some(trigger),
        Reason::Chosen(depth) => chase.state.choices[depth].trigger,
    };
    let triggers: Vec<_> = chase.state.reasons.iter().copied().map(trigger).collect();
    let instances: Vec<_> = triggers
        .into_iter()
        .enumerate()
        .map(|(place, own)| Some(chase.instance(own?, chase.is_in_fold(place))))
        .collect();
    let (chase, mut case, mut graph) = (&*chase, FailingCase::default(), Graph::default());
    let (mut wording, mut drawn, mut splits) =
        (Wording { program, chase, nulls: HashMap::default() }, HashMap::default(), HashMap::default());
    let (trail, reasons) = (&chase.state.store.trail, &chase.state.reasons);
    for (place, instance) in instances.iter().enumerate() {
        let (atom, Some(instance)) = (trail[place], instance) else { continue };
        let look = wording.look(atom);
        if look == Look::Hidden {
            continue;
        }
        let label = wording.fact(atom);
        case.facts.extend(
            (look != Look::Auxiliary && !case.facts.ends_with(std::slice::from_ref(&label.text)))
                .then(|| label.text.clone()),
        );
        let is_drawn = graph.atoms.len() < MOST_DRAWN;
        let mut premises = Vec::new();
        for &premise in instance.premises.iter().filter(|_| is_drawn) {
            if let (Some(Reason::Stated(Some(statement))), None) =
                (chase.state.store.place(premise).map(|own| reasons[own]), drawn.get(&premise))
                && wording.look(premise) != Look::Hidden
            {
                drawn.insert(
                    premise,
                    graph.add_step(
                        Label { manner: "stated in".into(), ..wording.fact(premise) },
                        Some(statement),
                        &[],
                    ),
                );
            }
            premises.extend(drawn.get(&premise));
        }
        let (statement, label) = if let Reason::Chosen(depth) = reasons[place] {
            let split = *splits.entry(depth).or_insert_with(|| {
                let own = trail[place..]
                    .iter()
                    .zip(&reasons[place..])
                    .take_while(|own| matches!(own.1, Reason::Chosen(other) if *other == depth));
                let (chosen, among) = (
                    wording.conjunction(&own.map(|own| *own.0).collect::<Vec<_>>()),
                    wording.disjunction(instance),
                );
                case.sides.push(Side { statement: instance.statement, among: among.clone(), chosen });
                let label =
                    wording.by(instance, Label { words: among.clone(), text: among, ..Label::default() });
                is_drawn.then(|| graph.add_step(label, instance.statement, &premises))
            });
            premises = split.into_iter().collect();
            (
                None,
                Label {
                    manner: "chosen in this case".into(),
                    sign: "case".into(),
                    is_supposed: true,
                    ..label
                },
            )
        } else {
            (instance.statement, wording.by(instance, label))
        };
        drawn.extend(is_drawn.then(|| (atom, graph.add_step(label, statement, &premises))));
    }
    let (nulls, store) = (&chase.state.nulls, &chase.state.store);
    let twins =
        chase.theory.forest.map(|forest| super::blocking::blocked(forest, store, nulls)).unwrap_or_default();
    let parents: foldhash::HashSet<_> = nulls.iter().map(|own| own.1).collect();
    for &(null, _) in nulls.iter().filter(|own| !parents.contains(&own.0)) {
        if let Some(twin) = twins.get(&null).copied().flatten().filter(|twin| parents.contains(twin)) {
            case.repeats.push(format!(
                "{} goes on as {} does",
                wording.constant(null),
                wording.constant(twin)
            ));
        }
    }
    FailingCase {
        derivation: if graph.is_labelled() {
            Derivation::exhibiting(graph, false)
        } else {
            Derivation::default()
        },
        ..case
    }
}
