//! Bottom-up compilation: each variable of a circuit gets a diagram, made from those of its premises.
//!
//! Components are taken premises first, and a cycle is solved as a whole: by its simple paths if it is linear and that
//! pays, and otherwise by iteration to the least fixpoint.
//!
//! Invariant: once a component is done, each of its variables that another component uses has its final diagram.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::mem::replace;

use foldhash::HashSet;

use super::coroutine::{Coroutine, Yielder};
use super::node_table::Node;
use super::order::{Placement, VariableOrder};
use super::simpath::{self, Arc, simple_paths};
use super::zdd::{Operation, Zdd};
use crate::base::IdVec;
use crate::mus::circuit::{Circuit, ComponentId};
use crate::mus::cnf::{ClauseId, GroupId, VarId};
use crate::mus::diagram::Diagram;
use crate::mus::method::Method;

/// A cycle's paths are enumerated once for each exit, so there may be at most this many.
const MAX_EXITS: usize = 24;
/// Paths pay only if they differ in their groups. So at most this many clauses may share a label, on average.
const MAX_CLAUSES_PER_LABEL: usize = 4;

/// Picks the cycles to solve by their paths. It may pick only linear ones.
type PathPolicy = fn(&Circuit, ComponentId) -> bool;

/// The usual [`PathPolicy`].
pub(in crate::mus) fn suits_paths(circuit: &Circuit, component: ComponentId) -> bool {
    #[derive(PartialEq, Eq, Hash)]
    enum Label {
        Group(GroupId),
        OuterPremise(VarId),
    }

    let mut labels = HashSet::default();
    for clause in circuit.clauses_of(component) {
        labels.extend(circuit.clauses[clause].group.map(Label::Group));
        let outer = circuit.bodies[clause].iter().filter(|&&var| circuit.component_of[var] != component);
        labels.extend(outer.copied().map(Label::OuterPremise));
    }
    circuit.is_linear(component)
        && circuit.members[component].iter().filter(|&&var| circuit.is_exit(var)).count() <= MAX_EXITS
        && circuit.clauses_of(component).count() <= MAX_CLAUSES_PER_LABEL * labels.len()
}

/// Whether a component is more than a pair of atoms that derive each other.
fn is_large_cycle(circuit: &Circuit, component: ComponentId) -> bool {
    circuit.members[component].len() > 2
}

/// Whether a large cycle must be solved by iteration, which is where the compiler is slow.
pub(in crate::mus) fn needs_iteration(circuit: &Circuit) -> bool {
    circuit
        .members
        .ids()
        .any(|component| is_large_cycle(circuit, component) && !suits_paths(circuit, component))
}

/// All explanations of a goal.
pub(in crate::mus) struct Compiled {
    pub diagram: Diagram,
    pub method: Method,
}

/// The goal must have an explanation.
pub(in crate::mus) fn compile_explanations(circuit: Circuit, uses_paths: PathPolicy) -> Coroutine<Compiled> {
    Coroutine::new(async move |yielder| {
        let mut compiler = Compiler::new(&circuit, Target::MinimalSets, yielder).await;
        let method = compiler.compile(uses_paths).await;
        let diagram = compiler.extract(circuit.goal(), circuit.necessary.clone()).await;
        Compiled { diagram: diagram.expect("the goal has an explanation"), method }
    })
}

/// What the diagram of a variable says.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// A ZDD of the minimal sets of groups that derive it. The circuit may have no negation.
    MinimalSets,
    /// A BDD of whether it holds, as a function of which groups are there.
    Function,
}

pub(super) struct Compiler<'a> {
    circuit: &'a Circuit,
    pub order: VariableOrder,
    pub zdd: Zdd,
    /// The target's disjunction and conjunction.
    sum: Operation,
    product: Operation,
    values: IdVec<VarId, Node>,
}

impl<'a> Compiler<'a> {
    pub async fn new(circuit: &'a Circuit, target: Target, mut yielder: Yielder) -> Self {
        let (placement, sum, product) = match target {
            Target::MinimalSets => (Placement::AfterAllUses, Operation::MinimalUnion, Operation::MinimalJoin),
            Target::Function => (Placement::AtOnlyUse, Operation::Or, Operation::And),
        };
        let order = VariableOrder::new(circuit, placement, &mut yielder).await;
        let values = IdVec::filled(Node::EMPTY, circuit.var_count());
        Self { circuit, order, zdd: Zdd::new(yielder), sum, product, values }
    }

    /// Compiles the circuit's outputs, and says whether a large cycle was solved by its paths.
    pub async fn compile(&mut self, uses_paths: PathPolicy) -> Method {
        let circuit = self.circuit;
        let mut method = Method::Diagram;
        for component in self.order.components.clone() {
            let clauses = self.order.clauses[component].to_vec();
            match circuit.members[component] {
                [var] if var == Circuit::root() && var != circuit.goal() => {}
                [var] => self.values[var] = self.compile_var(var, &clauses).await,
                _ if uses_paths(circuit, component) && self.solve_by_paths(component, &clauses).await => {
                    if is_large_cycle(circuit, component) {
                        method = Method::Paths;
                    }
                }
                _ => self.solve_by_iteration(component, &clauses).await,
            }
        }
        method
    }

    /// The finished diagram of an output. `None` if the output never holds.
    pub async fn extract(&mut self, output: VarId, necessary: Vec<GroupId>) -> Option<Diagram> {
        self.zdd.extract(self.values[output], &self.order.groups, necessary).await
    }

    /// The product of a clause's group and premises, less the `omitted` premise.
    async fn compile_clause(&mut self, clause: ClauseId, omitted: Option<VarId>) -> Node {
        let premises = self.circuit.bodies[clause].iter().filter(|&&var| Some(var) != omitted);
        let mut factors: Vec<_> = premises.map(|&var| self.values[var]).collect();
        if let Some(group) = self.circuit.clauses[clause].group {
            factors.push(self.zdd.singleton(self.order.levels[group]));
        }
        // From the bottom up, each product only puts nodes on top of the last.
        factors.sort_by_key(|&factor| Reverse(self.zdd.level(factor)));
        let mut product = Node::UNIT;
        for factor in factors {
            product = self.zdd.apply(self.product, factor, product).await;
        }
        product
    }

    /// The value of a variable that is alone in its component.
    async fn compile_var(&mut self, var: VarId, clauses: &[ClauseId]) -> Node {
        let mut sum = Node::EMPTY;
        for &clause in clauses.iter().rev() {
            let product = self.compile_clause(clause, None).await;
            sum = self.zdd.apply(self.sum, product, sum).await;
        }
        if self.circuit.is_negation(var) { self.zdd.apply(Operation::Not, sum, sum).await } else { sum }
    }

    /// Applies the clauses of a cycle until no value changes.
    async fn solve_by_iteration(&mut self, component: ComponentId, clauses: &[ClauseId]) {
        let circuit = self.circuit;
        let mut queue: VecDeque<_> = clauses.iter().rev().copied().collect();
        let mut queued: HashSet<_> = queue.iter().copied().collect();
        while let Some(clause) = queue.pop_front() {
            queued.remove(&clause);
            let head = circuit.clauses[clause].head;
            let product = self.compile_clause(clause, None).await;
            let value = self.zdd.apply(self.sum, product, self.values[head]).await;
            if replace(&mut self.values[head], value) != value {
                for &user in &circuit.by_premise[head] {
                    if circuit.component_of_clause(user) == component && queued.insert(user) {
                        queue.push_back(user);
                    }
                }
            }
        }
    }

    /// Solves the exits of a linear cycle, and says whether it could. There a proof is a walk from outside the cycle,
    /// and any minimal set is that of a walk which visits no variable twice.
    async fn solve_by_paths(&mut self, component: ComponentId, clauses: &[ClauseId]) -> bool {
        let circuit = self.circuit;
        let members = &circuit.members[component];
        let tail_of = |clause| circuit.recursive_premises(clause).next();
        let vertex_of = |var| simpath::SOURCE + 1 + circuit.member_index(var);
        let arc_of = |&clause: &ClauseId| Arc {
            from: tail_of(clause).map_or(simpath::SOURCE, vertex_of),
            to: vertex_of(circuit.clauses[clause].head),
        };
        for &exit in members.iter().filter(|&&var| circuit.is_exit(var)) {
            let usable: Vec<_> =
                clauses.iter().copied().filter(|&clause| tail_of(clause) != Some(exit)).collect();
            let arcs: Vec<_> = usable.iter().map(arc_of).collect();
            let Some(layers) = simple_paths(&arcs, members.len() + 1, vertex_of(exit), &mut self.zdd).await
            else {
                return false;
            };
            // For each state of the layer below, the sum over all ways to finish a path from it.
            let terminals = [Node::EMPTY, Node::UNIT];
            let mut below = terminals.to_vec();
            for (layer, clause) in layers.into_iter().zip(usable).rev() {
                let label = self.compile_clause(clause, tail_of(clause)).await;
                let mut current = terminals.to_vec();
                for transition in layer {
                    let taking = self.zdd.apply(self.product, label, below[transition.taken as usize]).await;
                    current.push(self.zdd.apply(self.sum, taking, below[transition.skipped as usize]).await);
                }
                below = current;
            }
            // With no arc to take there is no layer, and no path.
            self.values[exit] = below.get(simpath::FIRST_STATE as usize).copied().unwrap_or(Node::EMPTY);
        }
        true
    }
}
