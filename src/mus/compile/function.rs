//! The goal as a Boolean function of the statements, in a binary decision diagram. Its probability is one
//! pass over that, and its repairs are another.

use std::rc::Rc;

use super::order::Order;
use super::zdd::{Node, Operation};
use super::{Circuit, Job, Pace, Solver};
use crate::base::{Budget, IdVec, StopReason};
use crate::mus::diagram::Branch;
use crate::mus::{Diagram, GroupId};

/// The probability of one atom, or of the goal.
pub(crate) struct Chance {
    pub value: f64,
    /// For each group: the probability if it were absent, and if it were certain.
    pub given: IdVec<GroupId, [f64; 2]>,
}

async fn solved<'a>(circuit: &'a Circuit, order: &'a Order, pace: Pace) -> Solver<'a> {
    let mut solver = Solver::new(circuit, order, [Operation::Either, Operation::Both], pace);
    solver.solve(Circuit::suits_paths).await;
    solver
}

/// For each wanted variable, where each group is there independently, with its own probability.
pub(crate) fn chances(
    circuit: Circuit,
    of: &IdVec<GroupId, f64>,
    budget: &mut Budget,
) -> Result<Vec<Chance>, StopReason> {
    let necessary = circuit.necessary.clone();
    let job = Job::new(async move |mut pace| {
        let order = Order::new(&circuit, true, &mut pace).await;
        let (mut solver, mut diagrams) = (solved(&circuit, &order, pace).await, Vec::new());
        for &var in &circuit.wanted {
            diagrams.push(solver.zdd.extract(solver.supports[var], &order.groups, Vec::new()).await);
        }
        diagrams
    });
    Ok(job.finish(budget)?.iter().map(|diagram| chance(diagram.as_ref(), &necessary, of)).collect())
}

fn chance(diagram: Option<&Diagram>, necessary: &[GroupId], of: &IdVec<GroupId, f64>) -> Chance {
    let branches = diagram.map_or(&[][..], Diagram::branches);
    let mut below = vec![0.0, f64::from(u8::from(diagram.is_some()))];
    for &Branch { group, without, with } in branches {
        below.push((1.0 - of[group]) * below[without as usize] + of[group] * below[with as usize]);
    }
    // How much the whole changes with each group: the chance to reach a branch, times what hangs on it.
    let (mut above, mut slopes) = (vec![0.0; below.len()], IdVec::filled(0.0, of.len()));
    above[below.len() - 1] = 1.0;
    for &Branch { group, without, with } in branches.iter().rev() {
        let reach = above.pop().unwrap_or_default();
        slopes[group] += reach * (below[with as usize] - below[without as usize]);
        above[without as usize] += reach * (1.0 - of[group]);
        above[with as usize] += reach * of[group];
    }
    let (rest, shared) = (below[below.len() - 1], necessary.iter().map(|&group| of[group]).product::<f64>());
    let ends = |(group, slope): (GroupId, &f64)| {
        [-of[group], 1.0 - of[group]].map(|way| (shared * (rest + way * slope)).clamp(0.0, 1.0))
    };
    let mut given: IdVec<_, _> = slopes.iter().map(ends).collect();
    // Each necessary group gets the product of all the others, those before it and those after.
    let (mut before, mut after) = (rest, 1.0);
    necessary.iter().for_each(|&group| (given[group], before) = ([0.0, before], before * of[group]));
    necessary
        .iter()
        .rev()
        .for_each(|&group| (given[group][1], after) = (given[group][1] * after, after * of[group]));
    Chance { value: shared * rest, given }
}

/// The minimal sets of groups without which the goal is false. `None` if there is no such set.
pub(in crate::mus) fn repairs(circuit: Rc<Circuit>) -> Job<Option<Diagram>> {
    Job::new(async move |mut pace| {
        let order = Order::new(&circuit, true, &mut pace).await;
        let Solver { mut zdd, supports, .. } = solved(&circuit, &order, pace).await;
        let function = zdd.extract(supports[circuit.wanted[0]], &order.groups, Vec::new()).await;
        // Rauzy's minimal solutions, which hold for a function that is not monotone too.
        let mut below = vec![Node::EMPTY_SET, if function.is_some() { Node::NONE } else { Node::EMPTY_SET }];
        for &Branch { group, without, with } in function.iter().flat_map(Diagram::branches) {
            let single = zdd.single(order.levels[group]);
            let removing = zdd.apply(Operation::And, single, below[without as usize]).await;
            below.push(zdd.apply(Operation::Or, below[with as usize], removing).await);
        }
        let (groups, mut singles) = ([&order.groups[..], &circuit.necessary].concat(), Node::NONE);
        for level in (order.groups.len()..groups.len()).rev() {
            let single = zdd.single(level as u32);
            singles = zdd.apply(Operation::Or, single, singles).await;
        }
        let all = zdd.apply(Operation::Or, below[below.len() - 1], singles).await;
        zdd.extract(all, &groups, Vec::new()).await
    })
}
