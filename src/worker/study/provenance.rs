//! The provenance topic: the goal's value in a semiring, the value of each node, and a proof for any monomial.

use super::Student;
use crate::base::{Outcome, counted, grouped};
use crate::graph::{AtomId, EdgeId};
use crate::mus::Origin;
use crate::render::drawing::NodeKey;
use crate::service::{Provenance, SemiringValue, Term, Valuation, monomial};
use crate::worker::sheet::{Action, Part, Target, choice, group, text, words};

const TERMS_ON_NODE: usize = 4;
const MOST_VARIABLES: usize = 60;

const SEMIRINGS: [(Valuation, &str); 9] = [
    (Valuation::How, "One term for each proof tree. A power says how often it uses a statement."),
    (
        Valuation::Trio,
        "Powers are dropped. A coefficient counts the proof trees that use just those statements.",
    ),
    (Valuation::Why, "The sets of statements that proofs use, minimal or not."),
    (Valuation::Lineage, "Every statement that some proof uses."),
    (Valuation::Count, "The number of proof trees."),
    (Valuation::Fuzzy, "(max, min): the weakest link of the strongest proof."),
    (Valuation::Clearance, "(min, max): the least clearance that shows all of some proof."),
    (Valuation::Tropical, "(min, +): the cost of the cheapest proof. Each use of a statement is paid for."),
    (Valuation::Viterbi, "(max, ×): the confidence of the likeliest proof."),
];

impl Student<'_> {
    pub(super) fn provenance(&mut self) {
        let chosen = self.study.semiring;
        let semirings =
            SEMIRINGS.iter().map(|&(own, _)| choice(own.name(), "semiring", own.name(), chosen == Some(own)));
        self.add(group(
            "segments semirings",
            [choice("compare", "semiring", "", chosen.is_none())].into_iter().chain(semirings),
        ));
        let valuation = chosen.unwrap_or(Valuation::How);
        match SEMIRINGS.iter().find(|&&(own, _)| Some(own) == chosen) {
            Some(&(_, meaning)) => self.single(valuation, meaning),
            None => self.comparison(),
        }
        if valuation.has_terms()
            && self.state.entailed == Some(true)
            && self.state.check_meaning(valuation).is_ok()
        {
            self.monomial(valuation);
        }
        self.label_nodes(valuation);
        if valuation.largest_weight().is_some() {
            self.weights();
        }
    }

    /// The goal's value, or else a line that says why there is none.
    pub(super) fn value(&mut self, valuation: Valuation, terms: usize) -> Option<Provenance> {
        match self.state.provenance(valuation, (&[], Some(terms)), self.budget) {
            Ok(found) if !found.amounts.is_empty() => return Some(found),
            Ok(Provenance { shortfall, .. }) => {
                let end = shortfall.unwrap_or(Outcome::Cancelled);
                self.say(
                    "verdict almost",
                    format!(
                        "No value for `{}`: the work stopped because {}.",
                        valuation.name(),
                        end.reason()
                    ),
                );
                self.offer(end);
            }
            Err(error) => {
                self.say("verdict", format!("Line {}: {}; {}.", error.line(), error.message(), error.hint()))
            }
        }
        None
    }

    fn single(&mut self, valuation: Valuation, meaning: &str) {
        self.say("aside", meaning);
        let Some(found) = self.value(valuation, self.study.rows()) else { return };
        self.show_amount(&found.amounts[0], &|_| false);
        self.qualify(&found);
        self.cycle(&found.cycle);
        if found.amounts[0] == SemiringValue::Count(None)
            && let Some(series) = self.value(Valuation::How, TERMS_ON_NODE)
        {
            self.add(Part::Heading("The smallest proof trees".into()));
            self.show_amount(&series.amounts[0], &|_| false);
        }
    }

    /// Says what a value leaves out.
    pub(super) fn qualify(&mut self, found: &Provenance) {
        match (found.shortfall, &found.terms) {
            (Some(Outcome::Bound), _) => {
                self.say("verdict almost", "This counts only the proofs within a bound. There may be more.")
            }
            (Some(Outcome::Skipped), _) => {
                self.say("verdict almost", "This counts only the proofs from the supported axioms.")
            }
            (Some(Outcome::Infinite), _) => {
                self.say("aside", "The series is infinite. These are its first terms.")
            }
            (Some(_), Some(all)) => {
                self.say("aside", format!("These are the first of {}.", counted(all, "term")))
            }
            _ => {}
        }
        found.shortfall.into_iter().for_each(|end| self.offer(end));
    }

    /// Each semiring forgets something that the one before knows.
    fn comparison(&mut self) {
        let (rows, mut cycle, mut more) = (self.study.rows() / 2, Vec::new(), None);
        let steps = [
            (Valuation::How, "A term for each proof tree"),
            (Valuation::Trio, "↓ Forget the powers: x·x = x"),
            (Valuation::Why, "↓ Forget the coefficients: x + x = x"),
            (Valuation::Lineage, "↓ From why, forget the choices: x + y = x·y"),
        ];
        for (valuation, step) in steps {
            if valuation == Valuation::Lineage {
                self.add(group(
                    "rung",
                    [
                        Part::Heading("explanations".into()),
                        text("aside", "↓ Forget what is not minimal: x + x·y = x"),
                    ],
                ));
                let sets = self.state.found.window(&0u32.into(), rows + 1);
                let term = |groups: &Vec<_>| Term {
                    statements: self.state.statements(groups).collect(),
                    coefficient: Some(1u32.into()),
                };
                let has_more =
                    sets.len() > rows || self.state.end.map(Outcome::from) != Some(Outcome::Complete);
                self.show_amount(
                    &SemiringValue::Terms(sets.iter().take(rows).map(term).collect(), has_more),
                    &|_| false,
                );
            }
            self.add(group("rung", [Part::Heading(valuation.name().into()), text("aside", step)]));
            let Some(found) = self.value(valuation, rows) else { return };
            let SemiringValue::Terms(terms, _) = &found.amounts[0] else { return };
            let holds = |term: &Term, other: &Term| {
                other != term && other.statements.iter().all(|own| term.statements.contains(own))
            };
            self.show_amount(&found.amounts[0], &|term| {
                valuation == Valuation::Why && terms.iter().any(|other| holds(term, other))
            });
            more = more.or(found.shortfall);
            cycle = if found.cycle.is_empty() { cycle } else { found.cycle };
        }
        self.qualify(&Provenance { shortfall: more, ..Provenance::default() });
        self.cycle(&cycle);
    }

    pub(super) fn show_amount(&mut self, amount: &SemiringValue, is_absorbed: &dyn Fn(&Term) -> bool) {
        let program = self.state.program();
        let (terms, has_more) = match amount {
            SemiringValue::Terms(terms, has_more) if !terms.is_empty() || *has_more => (terms, *has_more),
            other => return self.add(text("value", other.text(program))),
        };
        let asked = monomial(program, &self.study.monomial).unwrap_or_default();
        let mut parts = Vec::new();
        for term in terms {
            let factor = |(id, power): (_, usize)| {
                if power == 1 {
                    program.kb.id(id).to_owned()
                } else {
                    format!("{}^{power}", program.kb.id(id))
                }
            };
            let is_on = !asked.is_empty() && asked == term.statements;
            let name =
                if is_on { String::new() } else { term.powers().map(factor).collect::<Vec<_>>().join("·") };
            let variables = term.powers().take(MOST_VARIABLES).map(|(id, power)| Part::Variable(id, power));
            let rest = term.powers().nth(MOST_VARIABLES).map(|_| Part::Text("…".into()));
            let coefficient = Some(term.coefficient_text())
                .filter(|own| !own.is_empty())
                .map(|own| text("coefficient", own));
            let button = Part::Button {
                class: if is_absorbed(term) { "term absorbed" } else { "term" }.into(),
                is_on: Some(is_on),
                statements: term.statements.to_vec(),
                action: Action::Set("monomial".into(), name),
                parts: coefficient.into_iter().chain(variables).chain(rest).collect(),
            };
            parts.push(group("summand", [button]));
        }
        parts.extend(has_more.then(|| text("summand", "…")));
        self.add(group("polynomial", parts));
    }

    fn step(&self, depth: usize, edge: EdgeId, tail: &str) -> Part {
        let (program, graph) = (self.state.program(), self.state.graph());
        let how = [Part::Text(format!("{} ", graph.manner(program, edge)))]
            .into_iter()
            .chain(graph.edge(edge).statement.map(Part::Chip));
        let how = group("how", how.chain([Part::Text(tail.into())]));
        Part::Group(
            "line".into(),
            depth.min(14) as u16,
            vec![Part::Fact(self.state.materialization.text(graph.edge(edge).head)), how],
        )
    }

    fn cycle(&mut self, cycle: &[EdgeId]) {
        let Some(&first) = cycle.first() else { return };
        self.add(Part::Heading("The cycle that makes it infinite".into()));
        let mut lines: Vec<_> =
            cycle.iter().take(self.study.rows()).map(|&edge| self.step(0, edge, ", from")).collect();
        lines.extend(
            (cycle.len() > lines.len())
                .then(|| text("line", format!("… {} more steps, and", grouped(cycle.len() - lines.len())))),
        );
        lines.push(group(
            "line",
            [
                Part::Fact(self.state.materialization.text(self.state.graph().edge(first).head)),
                text("how", "again"),
            ],
        ));
        self.add(group("lines", lines));
        self.light(cycle.iter().copied().map(Origin::Edge));
    }

    fn light(&mut self, steps: impl Iterator<Item = Origin> + Clone) {
        let graph = self.state.graph();
        let items = |origin| match origin {
            Origin::Edge(edge) => [NodeKey::Edge(edge), NodeKey::Atom(graph.edge(edge).head)],
            Origin::Match(id) => [NodeKey::Match(id), NodeKey::Goal],
        };
        let statement =
            |origin| if let Origin::Edge(edge) = origin { graph.edge(edge).statement } else { None };
        self.found.sheet.lit = Some(steps.clone().filter_map(statement).collect());
        self.found.lit = Some(steps.flat_map(items).collect());
    }

    /// The monomial that was clicked or typed, with one proof tree that has it.
    fn monomial(&mut self, valuation: Valuation) {
        let typed = &self.study.monomial;
        let mut parts = vec![Part::Field(
            Target::Setting("monomial".into()),
            "Click a term, or test one, as in f1 r1^2".into(),
            typed.clone(),
        )];
        let asked = monomial(self.state.program(), typed);
        // Under `compare`, a term without powers may come from any of the rows.
        let readings =
            if self.study.semiring.is_none() { &[Valuation::How, Valuation::Trio][..] } else { &[valuation] };
        for &reading in readings.iter().filter(|_| !typed.trim().is_empty()) {
            parts.truncate(1);
            let statements = match &asked {
                Ok(statements) if reading == valuation || statements.is_sorted_by(|a, b| a < b) => {
                    statements.clone()
                }
                Ok(_) => {
                    parts.push(words("verdict", "**No.** No proof tree has that monomial."));
                    break;
                }
                Err((message, hint)) => {
                    parts.push(words("verdict", format!("In this monomial, {message}: {hint}")));
                    break;
                }
            };
            match self.state.membership(reading, &statements, true, self.budget) {
                Err(end) => parts.push(words(
                    "verdict almost",
                    format!("Unknown: the work stopped because {}.", end.reason()),
                )),
                Ok(found) if found.coefficient == Some(0u32.into()) => parts
                    .push(words("verdict", format!("**No.** That monomial is not in `{}`.", reading.name()))),
                Ok(found) => {
                    let trees = match &found.coefficient {
                        _ if matches!(reading, Valuation::Why | Valuation::Lineage) => String::new(),
                        Some(count) => format!(", for {}", counted(count, "proof tree")),
                        None => ", for infinitely many proof trees".into(),
                    };
                    parts.push(words(
                        "verdict right",
                        format!("**Yes.** It is in `{}`{trees}.", reading.name()),
                    ));
                    let step = |&(depth, origin): &(usize, Origin)| {
                        if let Origin::Edge(edge) = origin {
                            Some(self.step(depth - 1, edge, ""))
                        } else {
                            None
                        }
                    };
                    parts.push(group("lines", found.tree.iter().filter_map(step)));
                    self.light(found.tree.iter().map(|&(_, origin)| origin));
                    self.found.sheet.lit = Some(statements.into_iter().collect());
                    break;
                }
            }
        }
        self.add(group(if parts.len() > 1 { "probe open" } else { "probe" }, parts));
    }

    /// Writes its value on each atom, and its weight on each rule.
    pub(super) fn label_nodes(&mut self, valuation: Valuation) {
        let atoms: Vec<AtomId> = self
            .drawn
            .iter()
            .filter_map(|item| if let NodeKey::Atom(atom) = item { Some(*atom) } else { None })
            .collect();
        if atoms.is_empty() {
            return;
        }
        let Ok(found) = self.state.provenance(valuation, (&atoms, Some(TERMS_ON_NODE)), self.budget) else {
            return;
        };
        let (program, graph) = (self.state.program(), self.state.graph());
        let items = [NodeKey::Goal].into_iter().chain(atoms.into_iter().map(NodeKey::Atom));
        self.found.notes.extend(items.zip(&found.amounts).map(|(item, amount)| (item, amount.text(program))));
        for &item in self.drawn.iter().filter(|_| valuation.largest_weight().is_some()) {
            let NodeKey::Edge(edge) = item else { continue };
            let weight = graph
                .edge(edge)
                .statement
                .filter(|_| !graph.is_stated(program, edge))
                .and_then(|id| program.kb.weight(id));
            self.found.notes.extend(weight.map(|weight| (item, weight.to_owned())));
        }
    }
}
