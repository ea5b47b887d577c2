//! The goal as a Boolean function of the groups, in a binary decision diagram (Bryant, 1986).
//!
//! Its probability is a weighted model count, in one pass up the diagram; a pass down gives the partial derivatives.
//! Its repairs are the minimal solutions of its negation, in the manner of Rauzy's minimal cut sets (1993).

use std::rc::Rc;

use super::bottom_up::{Compiler, Target, suits_paths};
use super::coroutine::{Coroutine, Yielder};
use super::node_table::Node;
use super::zdd::Operation;
use crate::base::{Budget, IdVec, StopReason};
use crate::mus::circuit::Circuit;
use crate::mus::cnf::GroupId;
use crate::mus::diagram::{Branch, Diagram};

/// The probability of one output of a circuit.
pub(crate) struct Probability {
    pub value: f64,
    pub conditionals: IdVec<GroupId, Conditional>,
}

/// The probability of an output, given that one group is absent and given that it is there.
#[derive(Clone, Copy)]
pub(crate) struct Conditional {
    pub if_absent: f64,
    pub if_present: f64,
}

async fn compile_functions(circuit: &Circuit, yielder: Yielder) -> Compiler<'_> {
    let mut compiler = Compiler::new(circuit, Target::Function, yielder).await;
    compiler.compile(suits_paths).await;
    compiler
}

/// The probability of each output, if each group is there independently with the probability in `weights`.
pub(crate) fn probabilities(
    circuit: Circuit,
    weights: &IdVec<GroupId, f64>,
    budget: &mut Budget,
) -> Result<Vec<Probability>, StopReason> {
    let necessary = circuit.necessary.clone();
    let compilation = Coroutine::new(async move |yielder| {
        let mut compiler = compile_functions(&circuit, yielder).await;
        let mut functions = Vec::new();
        for &output in &circuit.outputs {
            functions.push(compiler.extract(output, Vec::new()).await);
        }
        functions
    });
    let functions = compilation.run_to_end(budget)?;
    Ok(functions.iter().map(|function| probability(function.as_ref(), &necessary, weights)).collect())
}

/// The probability that the function is true and all `necessary` groups are there. `None` is the constant false.
fn probability(
    function: Option<&Diagram>,
    necessary: &[GroupId],
    weights: &IdVec<GroupId, f64>,
) -> Probability {
    let ModelCount { value, derivatives } = match function {
        Some(function) => count_models(function, weights),
        None => ModelCount { value: 0.0, derivatives: IdVec::filled(0.0, weights.len()) },
    };
    let all_necessary: f64 = necessary.iter().map(|&group| weights[group]).product();
    // The value is linear in each weight.
    let with_weight = |group: GroupId, weight: f64| {
        (all_necessary * (value + (weight - weights[group]) * derivatives[group])).clamp(0.0, 1.0)
    };
    let mut conditionals: IdVec<_, _> = weights
        .ids()
        .map(|group| Conditional { if_absent: with_weight(group, 0.0), if_present: with_weight(group, 1.0) })
        .collect();

    // A necessary group gets the product of all the others: first those before it, and then those after.
    let mut before = value;
    for &group in necessary {
        conditionals[group] = Conditional { if_absent: 0.0, if_present: before };
        before *= weights[group];
    }
    let mut after = 1.0;
    for &group in necessary.iter().rev() {
        conditionals[group].if_present *= after;
        after *= weights[group];
    }
    Probability { value: all_necessary * value, conditionals }
}

struct ModelCount {
    value: f64,
    /// The partial derivative of the value by each group's weight.
    derivatives: IdVec<GroupId, f64>,
}

fn count_models(function: &Diagram, weights: &IdVec<GroupId, f64>) -> ModelCount {
    let root = function.root() as usize;
    let mut values = vec![0.0, 1.0];
    for &Branch { group, low, high } in function.branches() {
        values.push((1.0 - weights[group]) * values[low as usize] + weights[group] * values[high as usize]);
    }
    // Each branch adds the probability of reaching it, times the difference that its group makes there.
    let mut derivatives = IdVec::filled(0.0, weights.len());
    let mut reach_by_node = vec![0.0; root + 1];
    reach_by_node[root] = 1.0;
    for &Branch { group, low, high } in function.branches().iter().rev() {
        let reach = reach_by_node.pop().unwrap_or_default();
        derivatives[group] += reach * (values[high as usize] - values[low as usize]);
        reach_by_node[low as usize] += reach * (1.0 - weights[group]);
        reach_by_node[high as usize] += reach * weights[group];
    }
    ModelCount { value: values[root], derivatives }
}

/// A ZDD of the minimal sets of groups without which the goal is false. `None` if there is no such set.
pub(in crate::mus) fn compile_repairs(circuit: Rc<Circuit>) -> Coroutine<Option<Diagram>> {
    Coroutine::new(async move |yielder| {
        let mut compiler = compile_functions(&circuit, yielder).await;
        let function = compiler.extract(circuit.goal(), Vec::new()).await;
        let Compiler { mut zdd, order, .. } = compiler;

        // False is repaired by the empty set, and true by none. A repair of a branch keeps its group and repairs the
        // high child, or removes it and repairs the low one. That holds for a function that is not monotone too.
        let mut repairs = Node::UNIT;
        if let Some(function) = function {
            let mut by_node = vec![Node::UNIT, Node::EMPTY];
            for &Branch { group, low, high } in function.branches() {
                let removed = zdd.singleton(order.levels[group]);
                let removing = zdd.apply(Operation::MinimalJoin, removed, by_node[low as usize]).await;
                by_node.push(zdd.apply(Operation::MinimalUnion, by_node[high as usize], removing).await);
            }
            repairs = by_node[function.root() as usize];
        }

        // Each necessary group is a repair by itself. They get the levels below all others.
        let groups = [&order.groups[..], &circuit.necessary].concat();
        let mut singletons = Node::EMPTY;
        for level in (order.groups.len()..groups.len()).rev() {
            let singleton = zdd.singleton(level as u32);
            singletons = zdd.apply(Operation::MinimalUnion, singleton, singletons).await;
        }
        let all = zdd.apply(Operation::MinimalUnion, repairs, singletons).await;
        zdd.extract(all, &groups, Vec::new()).await
    })
}
