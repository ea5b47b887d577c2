//! Whether a subset of the statements entails the goal. Where every case is finite, the rules are grounded once and splr
//! decides; elsewhere the chase does.

use std::io::{self, Write};

use super::chase::{Chase, Ending, Limits, Task};
use super::clauses::{Clauses, var};
use super::ground::{Model, Subset};
use super::theory::Theory;
use crate::base::{Budget, Completeness, Id, IdVec, Incompleteness, StopReason};
use crate::graph::AtomId;
use crate::kb::{ConstantId, RuleId, StatementId};
use crate::mus::VarId;
use crate::program::{Growth, Program};

/// Where rules feed on their own nulls: a quick try, which mostly finds a refutation or a small model, and a thorough one.
/// Each fact adds the last number to the nulls that are allowed.
const TRIES: [(u32, usize, usize); 2] = [(3, 20, 2), (50, 600, 10)];
const MOST_ATOMS: usize = 3_000_000;
const MOST_FROM_NUMBERS: usize = 300_000;

pub(super) type IsOff<'a> = &'a dyn Fn(StatementId) -> bool;

pub(crate) struct Decider {
    pub(super) chase: Chase,
    pub(super) clauses: Clauses,
    pub(super) is_ground: bool,
    pub(super) is_useful: IdVec<RuleId, bool>,
    /// The answer, where no variable is selected.
    pub(super) goal: AtomId,
    depth: Option<u32>,
    /// What splr found when it last found a model.
    pub(super) model: Option<Model>,
    /// Whether the last chase left out the rules that cannot close a case.
    pub(super) took_part: bool,
    /// Why some subset was taken not to entail the goal, though that is not known.
    pub shortfall: Option<Incompleteness>,
}

impl Decider {
    pub fn new(theory: Theory, depth: Option<u32>, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut chase = Chase::new(theory);
        let (theory, goal) =
            (&chase.theory, chase.state.store.intern(chase.theory.answer, std::iter::empty()));
        let closing =
            [theory.contradiction, theory.answer].into_iter().chain(theory.forest.map(|own| own.unsure));
        let clauses = Clauses::outline(&chase).pruned(&closing.map(var).collect::<Vec<_>>());
        let mut is_useful = IdVec::filled(false, theory.laws.len());
        clauses.tags.values().iter().filter_map(|tag| tag.law).for_each(|id| is_useful[id] = true);
        let growths: Vec<_> =
            theory.laws.iter().filter(|own| is_useful[own.0]).filter_map(|own| own.1.growth).collect();
        let may_ground = theory.forest.is_none() && !growths.contains(&Growth::Nulls);
        let mut this = Self {
            chase,
            clauses,
            is_ground: false,
            is_useful,
            goal,
            depth,
            model: None,
            took_part: false,
            shortfall: None,
        };
        let limits =
            Limits { atoms: if growths.is_empty() { usize::MAX } else { this.most_atoms() }, ..Limits::NONE };
        if may_ground
            && this.chase.ground(&Task { takes: &|id| this.is_useful[id], limits, ..Task::PLAIN }, budget)?
        {
            let closing = [this.chase.contradiction]
                .into_iter()
                .chain(this.answers_that_hold())
                .map(var)
                .collect::<Vec<_>>();
            (this.clauses, this.is_ground) =
                (Clauses::exact(&mut this.chase, budget)?.pruned(&closing), true);
        }
        Ok(this)
    }

    fn most_atoms(&self) -> usize {
        let grows = self
            .chase
            .theory
            .laws
            .values()
            .iter()
            .any(|law| matches!(law.growth, Some(Growth::Numbers { .. })));
        10 * self.chase.facts.len() + if grows { MOST_FROM_NUMBERS } else { MOST_ATOMS }
    }

    fn answers_that_hold(&self) -> Vec<AtomId> {
        self.chase.state.store.bucket(self.chase.theory.answer, None).to_vec()
    }

    pub fn theory(&self) -> &Theory {
        &self.chase.theory
    }

    /// The statements that can help to close a case, in order.
    pub fn statements(&self) -> Vec<StatementId> {
        let mut all: Vec<_> = self.clauses.tags.values().iter().filter_map(|tag| tag.statement).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The first disjunctive statement that can help.
    pub fn first_split(&self) -> Option<StatementId> {
        let mut laws =
            self.clauses.tags.values().iter().filter_map(|tag| Some(&self.chase.theory.laws[tag.law?].rule));
        laws.find_map(|rule| rule.statement.filter(|_| rule.is_disjunctive()))
    }

    /// The predicates that some rule negates.
    pub fn negated(&self) -> crate::kb::Predicates {
        let laws = self.chase.theory.laws.values().iter();
        laws.flat_map(|law| &law.rule.body.negated).map(|atom| atom.predicate).collect()
    }

    pub(super) fn subset<'a>(&'a self, is_off: IsOff<'a>, denied: &'a [VarId]) -> Subset<'a> {
        Subset { clauses: &self.clauses, is_off, denied }
    }

    /// Some statements that leave no case open, if those that are on do not. Without a goal, it asks about consistency.
    pub(super) fn refute(
        &mut self,
        is_off: IsOff,
        goal: Option<AtomId>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StatementId>>, StopReason> {
        if self.is_ground {
            let denied: Vec<_> = [self.chase.contradiction].into_iter().chain(goal).map(var).collect();
            let solved = self.subset(is_off, &denied).solve(budget)?;
            return Ok(solved.map(|model| self.model = Some(model)).err());
        }
        Ok(match self.run(Task { is_off, goal, ..Task::PLAIN }, false, budget)? {
            Ending::Closed(used) => Some(used.into_iter().map(StatementId::new).collect()),
            Ending::Open => None,
            Ending::Unsure(why) => {
                self.shortfall.get_or_insert(why);
                None
            }
        })
    }

    /// Runs the chase within the limits. With `wants_all`, a model holds more than what bears on the goal, if that can be had.
    pub(super) fn run(
        &mut self,
        task: Task,
        wants_all: bool,
        budget: &mut Budget,
    ) -> Result<Ending, StopReason> {
        let (theory, atoms, facts) = (&self.chase.theory, self.most_atoms(), self.chase.facts.len());
        let is_supposed: IdVec<RuleId, bool> =
            theory.laws.values().iter().map(|law| law.is_supposed).collect();
        let grows = theory.laws.values().iter().any(|law| law.growth.is_some());
        let limits: Vec<_> = match (grows, self.depth) {
            (false, _) => vec![Limits {
                atoms: if theory.laws.values().iter().any(|law| law.is_for_names) {
                    atoms
                } else {
                    usize::MAX
                },
                ..task.limits
            }],
            (_, Some(depth)) => vec![Limits { depth, atoms: atoms.saturating_mul(4), ..task.limits }],
            _ => TRIES
                .map(|(depth, nulls, each)| Limits {
                    depth,
                    nulls: nulls + each * facts,
                    atoms,
                    ..task.limits
                })
                .into(),
        };
        // A rule that cannot close a case may still satisfy another, and so be what ends the chase.
        let with_all = wants_all || grows && !self.is_ground;
        let is_all_useful =
            theory.laws.iter().all(|(id, law)| self.is_useful[id] || law.rule.heads.is_empty());
        let mut ending = Ending::Unsure(Incompleteness::Bound);
        for limits in limits {
            for takes_all in
                [true, false].into_iter().filter(|&all| if all { with_all && !is_all_useful } else { true })
            {
                let takes =
                    |id| (takes_all || self.is_useful[id]) && (task.goal.is_some() || !is_supposed[id]);
                ending = self.chase.run(&Task { takes: &takes, limits, ..task }, budget)?;
                self.took_part = !takes_all && !is_all_useful;
                if !matches!(ending, Ending::Unsure(_)) {
                    return Ok(ending);
                }
            }
        }
        Ok(ending)
    }

    /// Whether the statements that are on are known to contradict each other.
    pub fn is_inconsistent(&mut self, budget: &mut Budget) -> Result<bool, StopReason> {
        Ok(self.refute(&|_| false, None, budget)?.is_some())
    }

    /// The rows of names for which the goal holds in every case, less those that are known, and why there may be more.
    /// The rows come from one model, and each further model that is met rules out more of them.
    pub fn answers(
        &mut self,
        program: &mut Program,
        is_known: &dyn Fn(&[ConstantId]) -> bool,
        budget: &mut Budget,
    ) -> Result<(Vec<Vec<ConstantId>>, Completeness), StopReason> {
        let possible = self.answers_that_hold();
        if self.is_inconsistent(budget)? {
            return Ok((Vec::new(), Incompleteness::Inconsistent.into()));
        }
        // What the chase has computed or invented is no constant of the knowledge base yet.
        let mut row = |this: &Self, atom| -> Vec<_> {
            this.chase
                .state
                .store
                .arguments(atom)
                .iter()
                .map(|&own| program.constant(&this.chase.theory.constants[own]))
                .collect()
        };
        let (mut open, mut rows) =
            (if self.is_ground { possible } else { self.answers_that_hold() }, Vec::new());
        let is_named = |this: &Self, atom| {
            this.chase
                .state
                .store
                .arguments(atom)
                .iter()
                .all(|&own| !this.chase.theory.constants[own].starts_with(['_', '‹']))
        };
        open.retain(|&atom| is_named(self, atom) && self.still_holds(atom) && !is_known(&row(self, atom)));
        while let Some(atom) = open.pop() {
            let before = self.shortfall.take();
            match self.refute(&|_| false, Some(atom), budget) {
                Ok(Some(_)) => rows.push(row(self, atom)),
                Ok(None) if self.shortfall.is_none() => open.retain(|&other| self.still_holds(other)),
                Ok(None) => {}
                Err(end) => return Ok((rows, end.into())),
            }
            self.shortfall = before.or(self.shortfall);
        }
        Ok((rows, self.shortfall.into()))
    }

    /// Whether an atom is in the last model found.
    fn still_holds(&self, atom: AtomId) -> bool {
        match &self.model {
            Some(model) => model[var(atom)],
            None => self.chase.state.store.place(atom).is_some(),
        }
    }

    /// The clauses of a statement, or with `None` those of no statement in `listed`, as text.
    pub fn clause_lines(
        &self,
        is_wanted: &dyn Fn(Option<StatementId>) -> bool,
        most: usize,
    ) -> (Vec<String>, usize) {
        let wanted = self.clauses.tags.iter().filter(|own| is_wanted(own.1.statement));
        (
            wanted.clone().take(most).map(|(id, _)| self.clauses.text(id, &|at| self.name(at))).collect(),
            wanted.count(),
        )
    }

    fn name(&self, variable: usize) -> String {
        let (store, theory) = (&self.chase.state.store, &self.chase.theory);
        let (predicate, arguments) = if self.is_ground {
            (store.predicate(AtomId::new(variable)), store.arguments(AtomId::new(variable)))
        } else {
            (Id::new(variable), &[][..])
        };
        let name = if predicate == theory.answer { "the goal" } else { &theory.predicates[predicate].name };
        crate::kb::atom_text(name, arguments.iter().map(|&own| &theory.constants[own]))
    }

    /// Whether the clauses are the whole truth, and not an outline.
    pub fn is_ground(&self) -> bool {
        self.is_ground
    }

    /// The ground clauses in group DIMACS, from the line `p gcnf` on, with a comment for each variable before it.
    pub fn write_gcnf(
        &self,
        (groups, group): (usize, &dyn Fn(StatementId) -> usize),
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Clauses { tags, bodies, heads, by_body, by_head, variables, atoms } = &self.clauses;
        let is_used = |own: &VarId| !by_body[*own].is_empty() || !by_head[*own].is_empty();
        for own in (0..*atoms).map(VarId::new).filter(is_used) {
            writeln!(out, "c variable {}: {}", own.index() + 1, self.name(own.index()))?;
        }
        writeln!(out, "p gcnf {variables} {} {groups}", tags.len() + 2)?;
        [self.chase.contradiction, self.goal]
            .iter()
            .try_for_each(|own| writeln!(out, "{{0}} -{} 0", own.index() + 1))?;
        for (id, tag) in tags.iter() {
            write!(out, "{{{}}}", tag.statement.map_or(0, group))?;
            bodies[id].iter().try_for_each(|own| write!(out, " -{}", own.index() + 1))?;
            heads[id].iter().try_for_each(|own| write!(out, " {}", own.index() + 1))?;
            writeln!(out, " 0")?;
        }
        Ok(())
    }
}

impl Task<'_> {
    pub const PLAIN: Self = Self {
        is_off: &|_| false,
        takes: &|_| true,
        supposed: &[],
        goal: None,
        limits: Limits::NONE,
        is_for_proof: false,
        guide: None,
    };
}
