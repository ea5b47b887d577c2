//! Arranges the instances that a refutation used into a proof that people can follow. At each split it takes the
//! disjunction with the fewest cases that do not close at once, and it drops a split that some case has no use for.

use foldhash::HashMap;

use super::chase::Instance;
use crate::graph::AtomId;

const DEEPEST: usize = 120;
const MOST_CASES: usize = 3000;
/// How many disjunctions are tried out before one is taken.
const MOST_COMPARED: usize = 40;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Derived(AtomId, usize),
    /// The disjunction that an instance concludes.
    Split(usize),
    /// An atom of the case that has this number.
    Supposed(AtomId, usize),
    /// Its premises are a split and the end of each case. The flag says whether all are contradictions.
    ByCases(bool),
}

pub(super) struct Node {
    pub step: Step,
    pub premises: Vec<usize>,
    /// The cases on whose suppositions it rests, outermost first.
    pub cases: Vec<usize>,
}

pub(super) struct Prover<'a> {
    instances: &'a [&'a Instance],
    uses: HashMap<AtomId, Vec<usize>>,
    closing: [AtomId; 2],
    pub nodes: Vec<Node>,
    holding: HashMap<AtomId, usize>,
    trail: Vec<AtomId>,
    taken: usize,
    /// The disjunctive instances whose premises hold.
    splits: Vec<usize>,
    cases: usize,
}

type Mark = [usize; 2];

impl<'a> Prover<'a> {
    /// The nodes and the last step, unless the proof is too long. A case ends in `closing`: a contradiction, or the goal.
    pub fn prove(instances: &'a [&'a Instance], closing: [AtomId; 2]) -> Option<(Vec<Node>, usize)> {
        let mut uses = HashMap::<_, Vec<_>>::default();
        for (at, instance) in instances.iter().enumerate() {
            instance.premises.iter().for_each(|&atom| uses.entry(atom).or_default().push(at));
        }
        let mut this = Self {
            instances,
            uses,
            closing,
            nodes: Vec::new(),
            holding: HashMap::default(),
            trail: Vec::new(),
            taken: 0,
            splits: Vec::new(),
            cases: 0,
        };
        (0..instances.len()).for_each(|at| this.fire(at));
        let last = this.close(0)?;
        Some((this.nodes, last))
    }

    fn node(&mut self, step: Step, premises: Vec<usize>) -> usize {
        let mut cases: Vec<_> = premises.iter().flat_map(|&own| &self.nodes[own].cases).copied().collect();
        cases.extend(if let Step::Supposed(_, case) = step { Some(case) } else { None });
        cases.sort_unstable();
        cases.dedup();
        self.nodes.push(Node { step, premises, cases });
        self.nodes.len() - 1
    }

    fn hold(&mut self, atom: AtomId, step: Step, premises: &[usize]) {
        if !self.holding.contains_key(&atom) {
            let node = self.node(step, premises.to_vec());
            self.holding.insert(atom, node);
            self.trail.push(atom);
        }
    }

    fn premises(&self, at: usize) -> Option<Vec<usize>> {
        self.instances[at].premises.iter().map(|atom| self.holding.get(atom).copied()).collect()
    }

    fn fire(&mut self, at: usize) {
        let Some(premises) = self.premises(at) else { return };
        match &self.instances[at].cases[..] {
            [only] => only.iter().for_each(|&atom| self.hold(atom, Step::Derived(atom, at), &premises)),
            _ => self.splits.push(at),
        }
    }

    /// Derives all that it can, and gives the end of the case if it meets one. The goal is the better end.
    fn propagate(&mut self) -> Option<usize> {
        while let Some(atom) =
            self.trail.get(self.taken).filter(|_| !self.holding.contains_key(&self.closing[1]))
        {
            self.uses.get(atom).cloned().into_iter().flatten().for_each(|at| self.fire(at));
            self.taken += 1;
        }
        let [contradiction, goal] = self.closing.map(|atom| self.holding.get(&atom).copied());
        // A goal that is only met by way of the contradiction adds nothing to it.
        goal.filter(|&node| contradiction.is_none_or(|own| !self.nodes[node].premises.contains(&own)))
            .or(contradiction)
    }

    fn mark(&self) -> Mark {
        [self.trail.len(), self.splits.len()]
    }

    fn undo(&mut self, [trail, splits]: Mark) {
        self.trail.drain(trail..).for_each(|atom| _ = self.holding.remove(&atom));
        self.splits.truncate(splits);
        self.taken = trail;
    }

    fn suppose(&mut self, atoms: &[AtomId], split: &[usize]) -> usize {
        self.cases += 1;
        atoms.iter().for_each(|&atom| self.hold(atom, Step::Supposed(atom, self.cases), split));
        self.cases
    }

    fn cases_left_open(&mut self, at: usize) -> usize {
        let (mark, nodes, cases, instance) = (self.mark(), self.nodes.len(), self.cases, self.instances[at]);
        let stays_open = |atoms: &&Vec<AtomId>| {
            self.suppose(atoms, &[]);
            let is_open = self.propagate().is_none();
            self.undo(mark);
            is_open
        };
        let count = instance.cases.iter().filter(stays_open).count();
        self.nodes.truncate(nodes);
        self.cases = cases;
        count
    }

    pub fn is_contradiction(nodes: &[Node], node: usize, contradiction: AtomId) -> bool {
        match nodes[node].step {
            Step::Derived(atom, _) | Step::Supposed(atom, _) => atom == contradiction,
            Step::ByCases(is_contradiction) => is_contradiction,
            Step::Split(_) => false,
        }
    }

    fn close(&mut self, depth: usize) -> Option<usize> {
        if let Some(end) = self.propagate() {
            return Some(end);
        } else if depth > DEEPEST || self.cases > MOST_CASES {
            return None;
        }
        let is_open = |&at: &usize| {
            !self.instances[at]
                .cases
                .iter()
                .any(|case| case.iter().all(|atom| self.holding.contains_key(atom)))
        };
        let open: Vec<_> = self.splits.iter().rev().copied().filter(is_open).take(MOST_COMPARED).collect();
        let at =
            open.into_iter().min_by_key(|&at| (self.cases_left_open(at), self.instances[at].cases.len()))?;
        let (mark, instances) = (self.mark(), self.instances);
        let mut premises = vec![self.node(Step::Split(at), self.premises(at)?)];
        let first = self.cases + 1;
        for atoms in &instances[at].cases {
            let case = self.suppose(atoms, &premises[..1]);
            let end = self.close(depth + 1)?;
            self.undo(mark);
            if self.nodes[end].cases.last() != Some(&case) {
                return Some(end);
            }
            premises.push(end);
        }
        let is_contradiction =
            premises[1..].iter().all(|&end| Self::is_contradiction(&self.nodes, end, self.closing[0]));
        let node = self.node(Step::ByCases(is_contradiction), premises);
        self.nodes[node].cases.retain(|&case| case < first);
        Some(node)
    }
}
