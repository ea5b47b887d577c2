//! For a goal that does not hold: each rule that could give it, how far its body gets, and what is missing.
//! Each missing atom is then looked into in the same way.

use foldhash::HashSet;

use super::World;
use crate::base::{Budget, Id, Outcome};
use crate::graph::Values;
use crate::kb::{Atom, Body, Content, Rule, StatementId, Term, Unifier, Value, VariableId, comparison_text};

/// The search for the closest match looks at this many partial ones, and at this many open atoms in each.
const MOST_TRIES: usize = 3000;
const MOST_OPEN_ATOMS: usize = 40;

/// One line of the account. What belongs to a line follows it, one level deeper.
pub(crate) struct Line {
    pub level: usize,
    pub finding: Finding,
    /// An atom, which reads back as a goal; a comparison; or a rule.
    pub text: String,
    pub statement: Option<StatementId>,
}

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Finding {
    /// A statement that could give the atom above.
    Rule,
    /// Such a statement, which is switched off.
    Off,
    /// Such a statement, which would put a null where a given value is needed.
    OnlyNull,
    Holds,
    /// A negated atom that does not hold, as it should not.
    Absent,
    /// A negated atom that holds.
    Blocks,
    /// A comparison that is false.
    Fails,
    /// It cannot be tested until what is missing is there.
    Open,
    Missing,
    /// Missing, and no statement could give it.
    Unsupplied,
    /// Missing, and looked into on an earlier line.
    Repeated,
    /// Missing, and beyond the levels that were asked for.
    Deeper,
}

impl Finding {
    pub fn is_missing(self) -> bool {
        matches!(self, Self::Missing | Self::Unsupplied | Self::Repeated | Self::Deeper)
    }

    /// What to say after the line's text.
    pub fn words(self) -> &'static str {
        match self {
            Self::Rule => "",
            Self::Off => "is switched off",
            Self::OnlyNull => "would give only a null here, and a null is no particular value",
            Self::Holds => "holds",
            Self::Absent => "does not hold, as needed",
            Self::Blocks => "holds, and must not",
            Self::Fails => "is false",
            Self::Open => "is still open",
            Self::Missing => "is missing",
            Self::Unsupplied => "is missing, and no statement could give it",
            Self::Repeated => "is missing, as above",
            Self::Deeper => "is missing, for reasons further down",
        }
    }
}

/// A line, with the atom to look into if it is a missing one.
type Pending = (Line, Option<Atom>);

/// The account of a goal, which is given as a rule without a head. It goes `rules` rules deep, and stops as
/// [`Outcome::TooMany`] after `most` lines.
pub(crate) fn obstacles(
    world: &mut World,
    goal: &Rule,
    (rules, most): (usize, usize),
    budget: &mut Budget,
) -> (Vec<Line>, Outcome) {
    let (mut lines, mut seen) = (Vec::new(), HashSet::default());
    let facts_off =
        world.program.kb.stated_facts().map(|(id, ..)| id).filter(|&id| (world.is_off)(id)).collect();
    let mut survey = Survey { facts_off, world, budget, tries: 0 };
    let mut work = || {
        let mut waiting = survey.body(goal, 0)?;
        waiting.reverse();
        while let Some((mut line, missing)) = waiting.pop() {
            if lines.len() == most {
                return Err(Outcome::TooMany);
            }
            if let Some(atom) = missing.map(renumbered) {
                let below =
                    if seen.contains(&atom) { None } else { Some(survey.ways(&atom, line.level + 1)?) };
                match below {
                    None => line.finding = Finding::Repeated,
                    Some(below) if below.is_empty() => line.finding = Finding::Unsupplied,
                    Some(_) if line.level / 2 >= rules => line.finding = Finding::Deeper,
                    Some(below) => {
                        seen.insert(atom);
                        waiting.extend(below.into_iter().rev());
                    }
                }
            }
            lines.push(line);
        }
        Ok(())
    };
    let outcome = work().err().unwrap_or(Outcome::Complete);
    (lines, outcome)
}

/// The atom, with each variable numbered by the first column that has it.
fn renumbered(atom: Atom) -> Atom {
    let column =
        |term| Term::Variable(VariableId::new(atom.terms.iter().take_while(|&&own| own != term).count()));
    atom.mapped(|term| if term.variable().is_some() { column(term) } else { term })
}

struct Survey<'a, 'w> {
    world: &'a mut World<'w>,
    budget: &'a mut Budget,
    facts_off: Vec<StatementId>,
    tries: usize,
}

/// A partial match: its missing atoms and failed tests, and its values.
type Attempt = ((usize, usize), Values);

impl Survey<'_, '_> {
    /// The statements that could give an atom, each followed by its body.
    fn ways(&mut self, atom: &Atom, level: usize) -> Result<Vec<Pending>, Outcome> {
        let mut lines = Vec::new();
        let line = |program: &crate::program::Program, finding, id| {
            (Line { level, finding, text: program.kb.text(id), statement: Some(id) }, None)
        };
        for &id in &self.facts_off {
            let Content::Fact(fact) = self.world.program.kb.statements[id].content else { continue };
            let (predicate, arguments) = self.world.program.kb.fact(fact);
            if predicate == atom.predicate && atom.bind(arguments, &mut vec![None; atom.terms.len()]) {
                lines.push(line(self.world.program, Finding::Off, id));
            }
        }
        for id in self.world.program.rules.ids() {
            self.budget.tick()?;
            let rule = &self.world.program.rules[id];
            let Some(statement) =
                rule.statement.filter(|_| rule.heads_of().any(|head| head == atom.predicate))
            else {
                continue;
            };
            let (rule, own) = (rule.clone(), rule.variables.len());
            let wanted = atom.mapped(|term| {
                term.variable().map_or(term, |at| Term::Variable(VariableId::new(own + at.index())))
            });
            for unifier in
                rule.heads.iter().filter_map(|head| Unifier::new(own + atom.terms.len()).with(&wanted, head))
            {
                let is_taken = |&null: &VariableId| {
                    let value = unifier.resolve(Term::Variable(null));
                    let mut others = (0..own).map(VariableId::new).filter(|&other| other != null);
                    value.variable().is_none()
                        || others.any(|other| unifier.resolve(Term::Variable(other)) == value)
                };
                if (self.world.is_off)(statement) {
                    lines.push(line(self.world.program, Finding::Off, statement));
                } else if rule.existentials.iter().any(is_taken) {
                    lines.push(line(self.world.program, Finding::OnlyNull, statement));
                } else {
                    lines.push(line(self.world.program, Finding::Rule, statement));
                    let body = rule.body.mapped(&|term| unifier.resolve(term));
                    lines.extend(self.body(&Rule { body, ..rule.clone() }, level + 1)?);
                }
            }
        }
        Ok(lines)
    }

    /// A line for each item of a body, under the values that take it furthest.
    fn body(&mut self, rule: &Rule, level: usize) -> Result<Vec<Pending>, Outcome> {
        let mut best = ((usize::MAX, 0), vec![None; rule.variables.len()]);
        self.tries = 0;
        self.search(&rule.body, rule.body.atoms.iter().collect(), (0, best.1.clone()), &mut best)?;
        let mut values = best.1;
        let verdicts = self.tests(&rule.body, &mut values)?;
        let mut lines = Vec::new();
        let mut add =
            |finding, text, missing| lines.push((Line { level, finding, text, statement: None }, missing));
        for atom in &rule.body.atoms {
            let (text, holds) = (
                self.world.program.pattern_text(rule, atom, &values),
                !self.holding(atom, &values)?.is_empty(),
            );
            let filled = atom.mapped(|term| term.under(&values).map_or(term, Term::Constant));
            match (holds, filled.variables().count()) {
                (true, 0) => add(Finding::Holds, text, None),
                (true, _) => add(Finding::Open, text, None),
                (false, _) => add(Finding::Missing, text, Some(filled)),
            }
        }
        let (program, (compared, negated)) =
            (&*self.world.program, verdicts.split_at(rule.body.comparisons.len()));
        for (test, &verdict) in rule.body.comparisons.iter().zip(compared) {
            let text = comparison_text(test, &|&term| program.term_text(rule, term, &values).to_owned());
            // Arithmetic inside an atom is already shown there.
            if text.split_once(" = ").is_none_or(|(left, right)| left != right) {
                add(verdict, text, None);
            }
        }
        for (atom, &verdict) in rule.body.negated.iter().zip(negated) {
            let text = program.pattern_text(rule, atom, &values);
            add(verdict, if verdict == Finding::Open { format!("not {text}") } else { text }, None);
        }
        Ok(lines)
    }

    fn holding(&mut self, atom: &Atom, values: &Values) -> Result<Vec<crate::graph::AtomId>, Outcome> {
        let mut found = self.world.chase.lookup(self.world.program, atom, values, self.budget)?;
        found.retain(|&own| self.world.what_if.holds(own));
        Ok(found)
    }

    /// Tries each open atom matched in each way, and then missing. `best` has the fewest missing, and then the fewest failed tests.
    fn search(
        &mut self,
        body: &Body,
        mut open: Vec<&Atom>,
        (mut missing, mut values): (usize, Values),
        best: &mut Attempt,
    ) -> Result<(), Outcome> {
        self.tries += 1;
        self.compute(body, &mut values);
        let unknowns = |atom: &Atom, values: &Values| {
            atom.variables().filter(|own| values[own.index()].is_none()).count()
        };
        for atom in open.extract_if(.., |atom| unknowns(atom, &values) == 0).collect::<Vec<_>>() {
            missing += usize::from(self.holding(atom, &values)?.is_empty());
        }
        if (missing, 0) >= best.0 {
            return Ok(());
        }
        let next =
            (0..open.len()).max_by_key(|&at| (open[at].terms.len() - unknowns(open[at], &values), !at));
        let Some(atom) = next.filter(|_| open.len() <= MOST_OPEN_ATOMS).map(|at| open.remove(at)) else {
            let failed = self
                .tests(body, &mut values)?
                .iter()
                .filter(|own| matches!(own, Finding::Fails | Finding::Blocks))
                .count();
            if (missing, failed) < best.0 {
                *best = ((missing, failed), values);
            }
            return Ok(());
        };
        for found in self.holding(atom, &values)? {
            if self.tries > MOST_TRIES && best.0.0 != usize::MAX {
                return Ok(());
            }
            let mut values = values.clone();
            atom.bind(self.world.chase.graph.atoms.arguments(found), &mut values);
            self.search(body, open.clone(), (missing, values), best)?;
        }
        self.search(body, open, (missing + 1, values), best)
    }

    /// Carries out the assignments that can be.
    fn compute(&mut self, body: &Body, values: &mut Values) {
        let constants = &mut self.world.program.constants;
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for test in &body.comparisons {
                let Some((target, expression)) = test.assignment(&|own| values[own.index()].is_some()) else {
                    continue;
                };
                values[target.index()] =
                    match constants.evaluate(expression, &|term| term.under(values).expect("it is bound")) {
                        Ok(Value::Constant(constant)) => Some(constant),
                        Ok(Value::Number(number)) => Some(constants.intern(&number.to_string())),
                        Err(_) => continue,
                    };
                has_grown = true;
            }
        }
    }

    /// How each comparison stands, and then each negated atom.
    fn tests(&mut self, body: &Body, values: &mut Values) -> Result<Vec<Finding>, Outcome> {
        self.compute(body, values);
        let is_known = |own: VariableId| values[own.index()].is_some();
        let mut verdicts = Vec::new();
        for test in &body.comparisons {
            verdicts.push(match test.variables().all(is_known) {
                true if self
                    .world
                    .program
                    .constants
                    .holds(test, &|term| term.under(values).expect("it is bound"))
                    == Ok(true) =>
                {
                    Finding::Holds
                }
                false if test.assignment(&is_known).is_none() => Finding::Open,
                _ => Finding::Fails,
            });
        }
        let is_to_come = |own: VariableId| {
            !is_known(own)
                && body
                    .atoms
                    .iter()
                    .flat_map(Atom::variables)
                    .chain(body.comparisons.iter().flat_map(|test| test.variables()))
                    .any(|other| other == own)
        };
        for atom in &body.negated {
            verdicts.push(match self.holding(atom, values)?.is_empty() {
                _ if atom.variables().any(is_to_come) => Finding::Open,
                true => Finding::Absent,
                false => Finding::Blocks,
            });
        }
        Ok(verdicts)
    }
}
