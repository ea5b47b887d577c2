//! Arranges the instances that a refutation used into a proof that people can follow.
//!
//! It searches again, in the manner of DPLL with look-ahead, among just those instances. At each split it takes the
//! disjunction with the fewest cases that do not close at once. A split is dropped if one of its cases closes without
//! its supposition, so every case that is kept is needed. The method is our own.

use foldhash::HashMap;

use crate::disjunctive::chase::Instance;
use crate::graph::AtomId;

/// How deep cases may nest. This bounds the recursion.
const MAX_DEPTH: usize = 120;
const MAX_CASES: usize = 3000;
/// How many disjunctions are tried out before one is taken.
const MAX_LOOKAHEAD: usize = 40;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Derived {
        atom: AtomId,
        instance: usize,
    },
    /// The disjunction that an instance concludes.
    Disjunction {
        instance: usize,
    },
    /// An atom of the case that has this number.
    Supposed {
        atom: AtomId,
        case: usize,
    },
    /// Its premises are a disjunction, and then the end of each case.
    ByCases {
        is_contradiction: bool,
    },
}

pub(super) struct Node {
    pub step: Step,
    pub premises: Vec<usize>,
    /// The cases on whose suppositions it rests, outermost first.
    pub cases: Vec<usize>,
}

impl Node {
    /// Whether it concludes the atom `contradiction`.
    pub fn is_contradiction(&self, contradiction: AtomId) -> bool {
        match self.step {
            Step::Derived { atom, .. } | Step::Supposed { atom, .. } => atom == contradiction,
            Step::ByCases { is_contradiction } => is_contradiction,
            Step::Disjunction { .. } => false,
        }
    }
}

pub(super) struct CaseTree {
    /// The proof is those on which the root rests.
    pub nodes: Vec<Node>,
    pub root: usize,
}

impl CaseTree {
    /// A proof in which each case ends in the contradiction or the goal. `None` if it would be too long.
    pub fn new(instances: &[&Instance], contradiction: AtomId, goal: AtomId) -> Option<Self> {
        let mut by_premise = HashMap::<_, Vec<_>>::default();
        for (index, instance) in instances.iter().enumerate() {
            for &atom in &instance.premises {
                by_premise.entry(atom).or_default().push(index);
            }
        }
        let mut prover = Prover {
            instances,
            by_premise,
            contradiction,
            goal,
            nodes: Vec::new(),
            node_of: HashMap::default(),
            trail: Vec::new(),
            propagated: 0,
            disjunctions: Vec::new(),
            case_count: 0,
        };
        for instance in 0..instances.len() {
            prover.fire(instance);
        }
        let root = prover.close_case(0)?;
        Some(Self { nodes: prover.nodes, root })
    }
}

struct Prover<'a> {
    instances: &'a [&'a Instance],
    by_premise: HashMap<AtomId, Vec<usize>>,
    contradiction: AtomId,
    goal: AtomId,
    nodes: Vec<Node>,
    /// The node that concludes each atom of the trail.
    node_of: HashMap<AtomId, usize>,
    /// The atoms that hold in the current case, and how many of them have been propagated.
    trail: Vec<AtomId>,
    propagated: usize,
    /// The disjunctive instances whose premises hold.
    disjunctions: Vec<usize>,
    case_count: usize,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    trail: usize,
    disjunctions: usize,
}

impl Prover<'_> {
    fn add_node(&mut self, step: Step, premises: Vec<usize>) -> usize {
        let mut cases: Vec<_> =
            premises.iter().flat_map(|&premise| &self.nodes[premise].cases).copied().collect();
        if let Step::Supposed { case, .. } = step {
            cases.push(case);
        }
        cases.sort_unstable();
        cases.dedup();
        self.nodes.push(Node { step, premises, cases });
        self.nodes.len() - 1
    }

    fn assert(&mut self, atom: AtomId, step: Step, premises: &[usize]) {
        if !self.node_of.contains_key(&atom) {
            let node = self.add_node(step, premises.to_vec());
            self.node_of.insert(atom, node);
            self.trail.push(atom);
        }
    }

    /// `None` unless they all hold.
    fn premise_nodes(&self, instance: usize) -> Option<Vec<usize>> {
        self.instances[instance].premises.iter().map(|atom| self.node_of.get(atom).copied()).collect()
    }

    /// If an instance's premises hold, asserts its conclusions, or notes that it can be split.
    fn fire(&mut self, instance: usize) {
        let Some(premises) = self.premise_nodes(instance) else { return };
        if let [conclusions] = &self.instances[instance].cases[..] {
            for &atom in conclusions {
                self.assert(atom, Step::Derived { atom, instance }, &premises);
            }
        } else {
            self.disjunctions.push(instance);
        }
    }

    /// Derives all that it can, and gives the end of the case if it meets one. The goal is the better end.
    fn propagate(&mut self) -> Option<usize> {
        while !self.node_of.contains_key(&self.goal)
            && let Some(atom) = self.trail.get(self.propagated)
        {
            for instance in self.by_premise.get(atom).cloned().unwrap_or_default() {
                self.fire(instance);
            }
            self.propagated += 1;
        }
        let contradiction = self.node_of.get(&self.contradiction).copied();
        let goal = self.node_of.get(&self.goal).copied();
        // A goal that is only met by way of the contradiction adds nothing to it.
        let rests_on_contradiction =
            |node: usize| self.nodes[node].premises.iter().any(|&premise| Some(premise) == contradiction);
        goal.filter(|&node| !rests_on_contradiction(node)).or(contradiction)
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint { trail: self.trail.len(), disjunctions: self.disjunctions.len() }
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        for atom in self.trail.drain(checkpoint.trail..) {
            self.node_of.remove(&atom);
        }
        self.disjunctions.truncate(checkpoint.disjunctions);
        self.propagated = checkpoint.trail;
    }

    /// Opens a case in which these atoms hold, and gives its number.
    fn suppose(&mut self, atoms: &[AtomId], premises: &[usize]) -> usize {
        self.case_count += 1;
        let case = self.case_count;
        for &atom in atoms {
            self.assert(atom, Step::Supposed { atom, case }, premises);
        }
        case
    }

    /// How many cases of a disjunction do not close by propagation alone.
    fn count_open_cases(&mut self, instance: usize) -> usize {
        let checkpoint = self.checkpoint();
        let node_count = self.nodes.len();
        let case_count = self.case_count;
        let mut open_cases = 0;
        for atoms in &self.instances[instance].cases {
            self.suppose(atoms, &[]);
            open_cases += usize::from(self.propagate().is_none());
            self.restore(checkpoint);
        }
        self.nodes.truncate(node_count);
        self.case_count = case_count;
        open_cases
    }

    /// The best to split of the newest disjunctions that are not satisfied.
    fn choose_disjunction(&mut self) -> Option<usize> {
        let holds = |case: &Vec<AtomId>| case.iter().all(|atom| self.node_of.contains_key(atom));
        let is_unsatisfied = |&instance: &usize| !self.instances[instance].cases.iter().any(holds);
        let newest: Vec<_> =
            self.disjunctions.iter().rev().copied().filter(is_unsatisfied).take(MAX_LOOKAHEAD).collect();
        newest
            .into_iter()
            .min_by_key(|&instance| (self.count_open_cases(instance), self.instances[instance].cases.len()))
    }

    /// The node that ends the current case, after further splits if need be.
    fn close_case(&mut self, depth: usize) -> Option<usize> {
        if let Some(end) = self.propagate() {
            return Some(end);
        }
        if depth > MAX_DEPTH || self.case_count > MAX_CASES {
            return None;
        }
        let instance = self.choose_disjunction()?;
        let checkpoint = self.checkpoint();
        let disjunction = self.add_node(Step::Disjunction { instance }, self.premise_nodes(instance)?);
        let first_case = self.case_count + 1;
        let mut ends = Vec::new();
        for atoms in &self.instances[instance].cases {
            let case = self.suppose(atoms, &[disjunction]);
            let end = self.close_case(depth + 1)?;
            self.restore(checkpoint);
            if self.nodes[end].cases.last() != Some(&case) {
                return Some(end);
            }
            ends.push(end);
        }
        let is_contradiction = ends.iter().all(|&end| self.nodes[end].is_contradiction(self.contradiction));
        let node = self.add_node(Step::ByCases { is_contradiction }, [vec![disjunction], ends].concat());
        // The suppositions of this split are discharged.
        self.nodes[node].cases.retain(|&case| case < first_case);
        Some(node)
    }
}
